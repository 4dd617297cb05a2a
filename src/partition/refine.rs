//! Leiden's refinement: within each group, grow well-connected parts from single nodes.
//! Groups do not affect each other, so each is one thread's job.

use rand::seq::SliceRandom;

use super::{Level, Partition};
use crate::error::Result;
use crate::measure::Volume;
use crate::network::{GatheredLinks, Graph, LARGE_NETWORK};
use crate::numeric::{Lists, Random, Tally};
use crate::parallel::{PerThread, for_each_unless_cancelled};
use crate::progress::Stage;

/// The links of this many nodes are gathered at a time.
const NODES_PER_GATHER: usize = 256;
/// On a large level, joining a part that has grown gains this many times as much. Otherwise a lone
/// node wins every tie, most parts are pairs, and many costly levels follow.
const PREFERENCE_FOR_MERGED: f64 = 1.1;

/// A subset of a group. Its label is the index, within the group, of the node that it grew from.
#[derive(Clone, Copy)]
struct Part<V> {
    volume: V,
    /// The weight between the part and the rest of its group.
    cut: f64,
    is_singleton: bool,
}

struct Refiner<'a> {
    graph: &'a Graph,
    /// For each node, its index in the list of all groups' members, group after group.
    positions: Vec<u32>,
}

struct Scratch {
    links: GatheredLinks,
    /// The links within the group, each with its other end's index in the group.
    inner_links: Lists<(u32, f64)>,
    tally: Tally,
}

/// Takes a group's members, and writes the part of each.
type Splitter<'a> = dyn Fn(&[u32], &mut [u32], &mut Scratch) + Sync + 'a;

pub(crate) fn refine<V: Volume>(
    level: &Level<V>,
    groups: &Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let parts = PerThread::new();
    split_groups(&level.graph, groups, random, stage, &|group, part_of, scratch| {
        parts.with(Vec::new, |parts| split(level, group, part_of, parts, scratch));
    })
}

fn split_groups(
    graph: &Graph,
    groups: &Partition,
    random: &mut Random,
    stage: Stage,
    split: &Splitter,
) -> Result<Partition> {
    let mut order = Vec::from_iter(graph.nodes());
    // A large level is shuffled in stretches that fit the cache.
    order.chunks_mut(LARGE_NETWORK).for_each(|stretch| stretch.shuffle(random));
    let by_group = order.iter().map(|&node| (groups.labels[node as usize] as usize, node));
    let members = Lists::grouped(groups.count, by_group);
    let mut positions = vec![0; graph.node_count()];
    for (&node, position) in members.items().iter().zip(0..) {
        positions[node as usize] = position;
    }
    let refiner = Refiner { graph, positions };
    let max_group_size = members.iter().map(<[u32]>::len).max().unwrap_or(0);

    let mut part_of = vec![0; graph.node_count()];
    let scratch = PerThread::new();
    let jobs = members.split(&mut part_of).into_iter().enumerate();
    for_each_unless_cancelled(jobs, stage, |(group, part_of)| {
        let new_scratch = || Scratch {
            links: GatheredLinks::default(),
            inner_links: Lists::default(),
            tally: Tally::new(max_group_size),
        };
        scratch.with(new_scratch, |scratch| {
            refiner.find_inner_links(&members[group], members.span(group).start as u32, scratch);
            split(&members[group], part_of, scratch);
        });
    })?;

    let mut labels = vec![0; graph.node_count()];
    for (group, nodes) in members.iter().enumerate() {
        for (&node, &part) in nodes.iter().zip(&part_of[members.span(group)]) {
            labels[node as usize] = nodes[part as usize];
        }
    }
    Ok(Partition::renumbered(labels))
}

impl Refiner<'_> {
    /// Fills `inner_links` for a group whose first member has the position `start`.
    fn find_inner_links(
        &self,
        group: &[u32],
        start: u32,
        Scratch { links, inner_links, .. }: &mut Scratch,
    ) {
        inner_links.clear();
        for nodes in group.chunks(NODES_PER_GATHER) {
            links.fill(self.graph, nodes);
            links.map_through(&self.positions);
            for index in 0..nodes.len() {
                let all_links = links
                    .links_at(index..index + 1)
                    .map(|(position, weight)| (position.wrapping_sub(start), weight));
                inner_links.push(all_links.filter(|&(other, _)| (other as usize) < group.len()));
            }
        }
    }
}

fn split<V: Volume>(
    level: &Level<V>,
    group: &[u32],
    part_of: &mut [u32],
    parts: &mut Vec<Part<V>>,
    Scratch { inner_links, tally, .. }: &mut Scratch,
) {
    part_of.iter_mut().zip(0..).for_each(|(part, index)| *part = index);
    parts.clear();
    parts.extend(group.iter().zip(inner_links.iter()).map(|(&node, links)| Part {
        volume: level.volumes[node as usize],
        cut: links.iter().map(|(_, weight)| weight).sum(),
        is_singleton: true,
    }));
    let group_volume = V::total(parts.iter().map(|part| part.volume));
    let is_well_connected = |part: Part<V>| {
        level.modularity_gain(part.cut, part.volume, group_volume - part.volume) >= 0.0
    };
    let preference = if level.node_count() >= LARGE_NETWORK { PREFERENCE_FOR_MERGED } else { 1.0 };
    for (index, links) in inner_links.iter().enumerate() {
        let current = parts[index];
        if !current.is_singleton || !is_well_connected(current) {
            continue;
        }
        links.iter().for_each(|&(other, weight)| tally.add(part_of[other as usize], weight));
        let (mut best, mut best_gain) = (None, 0.0);
        for (part, weight) in tally.drain() {
            let other = parts[part as usize];
            let gain = level.modularity_gain(weight, current.volume, other.volume);
            let gain = if other.is_singleton { gain } else { preference * gain };
            // With signs, even enemies can gain from joining, but a part must hold together.
            if gain > best_gain && weight > 0.0 && is_well_connected(other) {
                (best, best_gain) = (Some((part, weight)), gain);
            }
        }
        if let Some((part, weight)) = best {
            part_of[index] = part;
            let joined = &mut parts[part as usize];
            joined.volume = joined.volume + current.volume;
            joined.cut += current.cut - 2.0 * weight;
            joined.is_singleton = false;
        }
    }
}
