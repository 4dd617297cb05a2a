//! Leiden's refinement: within each group, grow well-connected parts from single nodes.
//! Groups do not affect each other, so each is one thread's job.

use rayon::prelude::*;

use super::{Level, Partition};
use crate::error::Result;
use crate::network::GatheredLinks;
use crate::numeric::{Lists, Random, Tally, shuffled};
use crate::parallel::PerThread;
use crate::progress::Stage;

const NODES_GATHERED: usize = 256;

/// A part is named after its first node's place in the group.
#[derive(Clone, Copy)]
struct Part {
    volume: f64,
    /// The weight between the part and the rest of its group.
    cut: f64,
    is_single: bool,
}

struct Refiner<'a> {
    level: &'a Level<'a>,
    /// For each node, its place among the members of all groups in turn.
    places: Vec<u32>,
}

struct Scratch {
    links: GatheredLinks,
    /// The links within the group, by the other end's place in it.
    inner: Lists<(u32, f64)>,
    parts: Vec<Part>,
    tally: Tally,
}

pub(crate) fn refine(
    level: &Level,
    groups: &Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let order = shuffled(level.node_count(), random);
    let by_group = order.iter().map(|&node| (groups.labels[node as usize] as usize, node));
    let members = Lists::grouped(groups.count, by_group);
    let mut places = vec![0; level.node_count()];
    for (&node, place) in members.items().iter().zip(0..) {
        places[node as usize] = place;
    }
    let refiner = Refiner { level, places };
    let largest = members.iter().map(<[u32]>::len).max().unwrap_or(0);

    let mut part_of = vec![0; level.node_count()];
    let scratch = PerThread::new();
    members.split(&mut part_of).into_par_iter().enumerate().try_for_each(|(group, part_of)| {
        let make = || Scratch {
            links: GatheredLinks::default(),
            inner: Lists::default(),
            parts: Vec::new(),
            tally: Tally::new(largest),
        };
        scratch.with(make, |scratch| {
            refiner.find_inner_links(&members[group], members.span(group).start as u32, scratch);
            refiner.split(&members[group], part_of, scratch);
        });
        stage.check_cancelled()
    })?;

    let mut labels = vec![0; level.node_count()];
    for (group, nodes) in members.iter().enumerate() {
        for (&node, &part) in nodes.iter().zip(&part_of[members.span(group)]) {
            labels[node as usize] = nodes[part as usize];
        }
    }
    Ok(Partition::renumbered(labels))
}

impl Refiner<'_> {
    /// `first` is the place of the group's first member.
    fn find_inner_links(
        &self,
        group: &[u32],
        first: u32,
        Scratch { links, inner, .. }: &mut Scratch,
    ) {
        inner.clear();
        for nodes in group.chunks(NODES_GATHERED) {
            links.fill(&self.level.graph, nodes);
            links.map_through(&self.places);
            for at in 0..nodes.len() {
                let own =
                    links.of(at..at + 1).map(|(place, weight)| (place.wrapping_sub(first), weight));
                inner.push(own.filter(|&(place, _)| (place as usize) < group.len()));
            }
        }
    }

    fn split(
        &self,
        group: &[u32],
        part_of: &mut [u32],
        Scratch { inner, parts, tally, .. }: &mut Scratch,
    ) {
        part_of.iter_mut().zip(0..).for_each(|(part, place)| *part = place);
        parts.clear();
        parts.extend(group.iter().zip(inner.iter()).map(|(&node, links)| Part {
            volume: self.level.volumes[node as usize],
            cut: links.iter().map(|(_, weight)| weight).sum(),
            is_single: true,
        }));
        let whole: f64 = parts.iter().map(|part| part.volume).sum();
        let is_well_connected =
            |part: Part| self.level.gain(part.cut, part.volume, whole - part.volume) >= 0.0;
        for (place, links) in inner.iter().enumerate() {
            let own = parts[place];
            if !own.is_single || !is_well_connected(own) {
                continue;
            }
            links.iter().for_each(|&(other, weight)| tally.add(part_of[other as usize], weight));
            let (mut best, mut best_gain) = (None, 0.0);
            for (part, weight) in tally.drain() {
                let other = parts[part as usize];
                let gain = self.level.gain(weight, own.volume, other.volume);
                if gain > best_gain && is_well_connected(other) {
                    (best, best_gain) = (Some((part, weight)), gain);
                }
            }
            if let Some((part, weight)) = best {
                part_of[place] = part;
                let joined = &mut parts[part as usize];
                joined.volume += own.volume;
                joined.cut += own.cut - 2.0 * weight;
                joined.is_single = false;
            }
        }
    }
}
