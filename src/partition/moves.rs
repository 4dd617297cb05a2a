//! Local moving: each node goes to the neighbouring group that raises modularity most.
//!
//! Threads work out the moves of a batch against a frozen state. One thread then makes them in a
//! fixed order, checking each against the state as it has become. So every move is a true gain,
//! and the result is the same on any number of threads.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::{Level, Partition};
use crate::error::Result;
use crate::network::{GatheredLinks, LARGE_NETWORK};
use crate::numeric::{HashTally, Random, shuffled};
use crate::parallel::PerThread;
use crate::progress::Stage;

/// The more batches, the fewer moves go stale before they are made.
const FEWEST_BATCHES: usize = 64;
const LARGEST_BATCH: usize = 8192;
const NODES_IN_A_JOB: usize = 128;
/// So many nodes that follow each other in memory.
const RUN: usize = 32;
/// A move must gain this share of the node's volume, so that rounding cannot cause a cycle.
const LEAST_GAIN: f64 = 1e-10;

#[derive(Clone, Copy)]
struct Move {
    /// `None` for a new group.
    to: Option<u32>,
    weight_to_new: f64,
    weight_to_old: f64,
}

/// The last batch in which a neighbour of a node moved, and whether the node is queued. They are
/// packed, so that one look-up finds both.
#[derive(Clone, Copy)]
struct Mark(u32);

impl Mark {
    const QUEUED: Self = Self::new(0, true);

    const fn new(last_disturbed: u32, is_queued: bool) -> Self {
        Self(last_disturbed << 1 | is_queued as u32)
    }

    fn last_disturbed(self) -> u32 {
        self.0 >> 1
    }

    fn is_queued(self) -> bool {
        self.0 & 1 == 1
    }
}

struct Groups<'a> {
    level: &'a Level<'a>,
    labels: Vec<u32>,
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    unused_labels: Vec<u32>,
}

#[derive(Default)]
struct Scratch {
    /// By the other ends' groups.
    links: GatheredLinks,
    /// Of those groups.
    volumes: Vec<f64>,
    standings: Vec<Standing>,
    sums: HashTally,
}

#[derive(Clone, Copy)]
struct Standing {
    group: u32,
    is_alone: bool,
    volume: f64,
    group_volume: f64,
}

/// In what order a large level's nodes are visited. A small one's are always shuffled.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VisitOrder {
    Shuffled,
    /// Quicker, but the groups come out a trifle worse, unless they are refined afterwards.
    ShuffledBlocks,
}

pub(crate) fn move_nodes(
    level: &Level,
    start: Partition,
    visits: VisitOrder,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let node_count = level.node_count();
    let mut groups = Groups::new(level, start);
    let (scratches, mut own_scratch) = (PerThread::new(), Scratch::default());
    let batch_size = (node_count / FEWEST_BATCHES).clamp(1, LARGEST_BATCH);
    let is_in_runs = visits == VisitOrder::ShuffledBlocks && node_count >= LARGE_NETWORK;
    let mut queue =
        if is_in_runs { level.graph.nodes().collect() } else { shuffled(node_count, random) };
    let (mut marks, mut batch_number) = (vec![Mark::QUEUED; node_count], 0);
    let mut moves = Vec::new();
    while !queue.is_empty() {
        let mut round = std::mem::take(&mut queue);
        if is_in_runs {
            round = in_shuffled_runs(round, &marks, random);
        }
        for batch in round.chunks(batch_size) {
            stage.check_cancelled()?;
            batch_number += 1;
            moves.resize(batch.len(), None);
            let jobs = batch.par_chunks(NODES_IN_A_JOB).zip(moves.par_chunks_mut(NODES_IN_A_JOB));
            jobs.for_each(|(nodes, moves)| {
                scratches.with(Scratch::default, |scratch| groups.plan(nodes, scratch, moves));
            });
            for (&node, planned) in batch.iter().zip(&mut moves) {
                let mark = std::mem::replace(&mut marks[node as usize], Mark::new(0, false));
                let is_stale = mark.last_disturbed() == batch_number
                    || planned
                        .is_some_and(|planned| !groups.is_gain(groups.standing(node), planned));
                if is_stale {
                    groups.plan(&[node], &mut own_scratch, std::slice::from_mut(planned));
                }
                let Some(chosen) = *planned else { continue };
                let label = groups.apply(node, chosen);
                for &other in level.graph.neighbours(node) {
                    let mark = &mut marks[other as usize];
                    let is_woken = !mark.is_queued() && groups.labels[other as usize] != label;
                    *mark = Mark::new(batch_number, mark.is_queued() || is_woken);
                    queue.extend(is_woken.then_some(other));
                }
            }
        }
    }
    Ok(Partition::renumbered(groups.labels))
}

/// `marks` has just the nodes of `queue` as queued.
fn in_shuffled_runs(mut queue: Vec<u32>, marks: &[Mark], random: &mut Random) -> Vec<u32> {
    if RUN * queue.len() < marks.len() {
        queue.sort_unstable();
    } else {
        queue.clear();
        queue.extend((0..).zip(marks).filter(|(_, mark)| mark.is_queued()).map(|(node, _)| node));
    }
    let mut runs: Vec<&[u32]> = queue.chunks(RUN).collect();
    runs.shuffle(random);
    runs.concat()
}

impl<'a> Groups<'a> {
    fn new(level: &'a Level, start: Partition) -> Self {
        let node_count = level.node_count();
        let mut sizes = vec![0; node_count];
        start.labels.iter().for_each(|&label| sizes[label as usize] += 1);
        Self {
            level,
            volumes: level.volumes_by_label(&start.labels, node_count),
            sizes,
            unused_labels: (start.count as u32..node_count as u32).collect(),
            labels: start.labels,
        }
    }

    fn standing(&self, node: u32) -> Standing {
        let group = self.labels[node as usize];
        Standing {
            group,
            is_alone: self.sizes[group as usize] == 1,
            volume: self.level.volumes[node as usize],
            group_volume: self.volumes[group as usize],
        }
    }

    /// The best move of each node, if it has one that gains.
    fn plan(&self, nodes: &[u32], scratch: &mut Scratch, moves: &mut [Option<Move>]) {
        let Scratch { links, volumes, standings, sums } = scratch;
        links.fill(&self.level.graph, nodes);
        links.map_through(&self.labels);
        volumes.clear();
        volumes.extend(links.targets.iter().map(|&group| self.volumes[group as usize]));
        standings.clear();
        standings.extend(nodes.iter().map(|&node| self.standing(node)));
        for (at, (&own, planned)) in standings.iter().zip(moves).enumerate() {
            let span = links.span(at..at + 1);
            let mut best = Move { to: None, weight_to_new: 0.0, weight_to_old: 0.0 };
            let mut best_gain = 0.0;
            for sum in sums.of(
                &links.targets[span.clone()],
                &links.weights[span.clone()],
                self.labels.len(),
            ) {
                let gain = self.level.gain(
                    sum.total,
                    own.volume,
                    volumes[span.start + sum.first as usize],
                );
                if sum.key == own.group {
                    best.weight_to_old = sum.total;
                } else if gain > best_gain {
                    (best.to, best.weight_to_new, best_gain) = (Some(sum.key), sum.total, gain);
                }
            }
            *planned = self.is_gain(own, best).then_some(best);
        }
    }

    fn is_gain(
        &self,
        Standing { is_alone, volume, group_volume, .. }: Standing,
        planned: Move,
    ) -> bool {
        if planned.to.is_none() && is_alone {
            return false;
        }
        let new_volume = planned.to.map_or(0.0, |group| self.volumes[group as usize]);
        let by_joining = self.level.gain(planned.weight_to_new, volume, new_volume);
        let by_staying = self.level.gain(planned.weight_to_old, volume, group_volume - volume);
        by_joining - by_staying > LEAST_GAIN * volume
    }

    /// Returns the node's new label.
    fn apply(&mut self, node: u32, chosen: Move) -> u32 {
        let (old, volume) = (self.labels[node as usize], self.level.volumes[node as usize]);
        let new = chosen.to.or_else(|| self.unused_labels.pop()).unwrap_or(old);
        self.labels[node as usize] = new;
        self.volumes[old as usize] -= volume;
        self.volumes[new as usize] += volume;
        self.sizes[old as usize] -= 1;
        self.sizes[new as usize] += 1;
        if self.sizes[old as usize] == 0 {
            self.volumes[old as usize] = 0.0;
            self.unused_labels.push(old);
        }
        new
    }
}
