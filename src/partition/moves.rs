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

/// A pass over all nodes is cut into at least this many batches. The more batches, the fewer moves
/// go stale before they are made.
const MIN_BATCHES: usize = 64;
const MAX_BATCH_SIZE: usize = 8192;
const NODES_PER_JOB: usize = 128;
/// [`VisitOrder::ShuffledBlocks`] keeps this many queued nodes together, in the order of memory.
const BLOCK_SIZE: usize = 32;
/// A move must gain this share of the node's volume, so that rounding cannot cause a cycle.
const MIN_RELATIVE_GAIN: f64 = 1e-10;

#[derive(Clone, Copy)]
struct Move {
    /// The group to join, or `None` to start a new one.
    to: Option<u32>,
    weight_to_new: f64,
    weight_to_old: f64,
}

/// The last batch in which a neighbour of a node moved, and whether the node is queued. They are
/// packed, so that one look-up finds both.
#[derive(Clone, Copy)]
struct QueueMark(u32);

impl QueueMark {
    const QUEUED: Self = Self::new(0, true);

    const fn new(last_neighbour_move: u32, is_queued: bool) -> Self {
        Self(last_neighbour_move << 1 | is_queued as u32)
    }

    fn last_neighbour_move(self) -> u32 {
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
    /// The links of the nodes being planned, with each target replaced by its group.
    links: GatheredLinks,
    /// The volume of the group at the other end of each link.
    target_volumes: Vec<f64>,
    node_states: Vec<NodeState>,
    tally: HashTally,
}

/// The facts about a node and its present group on which the gain of a move depends.
#[derive(Clone, Copy)]
struct NodeState {
    group: u32,
    is_alone: bool,
    volume: f64,
    group_volume: f64,
}

/// The order in which a large level's nodes are visited. A small level's are always shuffled.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VisitOrder {
    Shuffled,
    /// Blocks of consecutive nodes are shuffled. That is quicker, but the groups come out slightly
    /// worse, unless they are refined afterwards.
    ShuffledBlocks,
}

pub(crate) fn move_nodes(
    level: &Level,
    start: Partition,
    visit_order: VisitOrder,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let node_count = level.node_count();
    let mut groups = Groups::new(level, start);
    let scratches = PerThread::new();
    let mut serial_scratch = Scratch::default();
    let batch_size = (node_count / MIN_BATCHES).clamp(1, MAX_BATCH_SIZE);
    let use_blocks = visit_order == VisitOrder::ShuffledBlocks && node_count >= LARGE_NETWORK;
    let mut queue =
        if use_blocks { level.graph.nodes().collect() } else { shuffled(node_count, random) };
    let mut marks = vec![QueueMark::QUEUED; node_count];
    let mut batch_number = 0;
    let mut moves = Vec::new();
    while !queue.is_empty() {
        let mut pass = std::mem::take(&mut queue);
        if use_blocks {
            pass = shuffle_blocks(pass, &marks, random);
        }
        for batch in pass.chunks(batch_size) {
            stage.check_cancelled()?;
            batch_number += 1;
            moves.resize(batch.len(), None);
            let jobs = batch.par_chunks(NODES_PER_JOB).zip(moves.par_chunks_mut(NODES_PER_JOB));
            jobs.for_each(|(nodes, moves)| {
                scratches
                    .with(Scratch::default, |scratch| groups.plan_moves(nodes, scratch, moves));
            });
            for (&node, planned) in batch.iter().zip(&mut moves) {
                let mark = std::mem::replace(&mut marks[node as usize], QueueMark::new(0, false));
                let is_stale = mark.last_neighbour_move() == batch_number
                    || planned.is_some_and(|planned| {
                        !groups.improves_modularity(groups.node_state(node), planned)
                    });
                if is_stale {
                    groups.plan_moves(&[node], &mut serial_scratch, std::slice::from_mut(planned));
                }
                let Some(chosen) = *planned else { continue };
                let label = groups.apply(node, chosen);
                for &other in level.graph.neighbours(node) {
                    let mark = &mut marks[other as usize];
                    let should_enqueue =
                        !mark.is_queued() && groups.labels[other as usize] != label;
                    *mark = QueueMark::new(batch_number, mark.is_queued() || should_enqueue);
                    queue.extend(should_enqueue.then_some(other));
                }
            }
        }
    }
    Ok(Partition::renumbered(groups.labels))
}

/// Sorts `queue`, cuts it into blocks and shuffles those. Exactly the nodes of `queue` must be
/// marked as queued in `marks`.
fn shuffle_blocks(mut queue: Vec<u32>, marks: &[QueueMark], random: &mut Random) -> Vec<u32> {
    if BLOCK_SIZE * queue.len() < marks.len() {
        queue.sort_unstable();
    } else {
        queue.clear();
        queue.extend((0..).zip(marks).filter(|(_, mark)| mark.is_queued()).map(|(node, _)| node));
    }
    let mut blocks: Vec<&[u32]> = queue.chunks(BLOCK_SIZE).collect();
    blocks.shuffle(random);
    blocks.concat()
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

    fn node_state(&self, node: u32) -> NodeState {
        let group = self.labels[node as usize];
        NodeState {
            group,
            is_alone: self.sizes[group as usize] == 1,
            volume: self.level.volumes[node as usize],
            group_volume: self.volumes[group as usize],
        }
    }

    /// Writes each node's best move to `moves`, or `None` if no move raises modularity.
    fn plan_moves(&self, nodes: &[u32], scratch: &mut Scratch, moves: &mut [Option<Move>]) {
        let Scratch { links, target_volumes, node_states, tally } = scratch;
        links.fill(&self.level.graph, nodes);
        links.map_through(&self.labels);
        target_volumes.clear();
        target_volumes.extend(links.targets.iter().map(|&group| self.volumes[group as usize]));
        node_states.clear();
        node_states.extend(nodes.iter().map(|&node| self.node_state(node)));
        for (index, (&state, planned)) in node_states.iter().zip(moves).enumerate() {
            let span = links.span(index..index + 1);
            let mut best = Move { to: None, weight_to_new: 0.0, weight_to_old: 0.0 };
            let mut best_gain = 0.0;
            for sum in tally.sum_by_key(
                &links.targets[span.clone()],
                &links.weights[span.clone()],
                self.labels.len(),
            ) {
                let gain = self.level.modularity_gain(
                    sum.total,
                    state.volume,
                    target_volumes[span.start + sum.first_index as usize],
                );
                if sum.key == state.group {
                    best.weight_to_old = sum.total;
                } else if gain > best_gain {
                    (best.to, best.weight_to_new, best_gain) = (Some(sum.key), sum.total, gain);
                }
            }
            *planned = self.improves_modularity(state, best).then_some(best);
        }
    }

    fn improves_modularity(
        &self,
        NodeState { is_alone, volume, group_volume, .. }: NodeState,
        planned: Move,
    ) -> bool {
        if planned.to.is_none() && is_alone {
            return false;
        }
        let new_volume = planned.to.map_or(0.0, |group| self.volumes[group as usize]);
        let joining_gain = self.level.modularity_gain(planned.weight_to_new, volume, new_volume);
        let staying_gain =
            self.level.modularity_gain(planned.weight_to_old, volume, group_volume - volume);
        joining_gain - staying_gain > MIN_RELATIVE_GAIN * volume
    }

    /// Moves the node, and returns its new label.
    fn apply(&mut self, node: u32, chosen: Move) -> u32 {
        let old = self.labels[node as usize];
        let volume = self.level.volumes[node as usize];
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
