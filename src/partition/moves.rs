//! Local moving: each node goes to the neighbouring group that raises modularity most.
//!
//! Threads work out the moves of a batch against a frozen state. One thread then makes them in a
//! fixed order, checking each against the state as it has become. So every move is a true gain,
//! and the result is the same on any number of threads.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::groups::{Groups, Move, Scratch};
use super::{Level, Partition};
use crate::error::Result;
use crate::measure::Volume;
use crate::network::LARGE_NETWORK;
use crate::numeric::{Random, shuffled};
use crate::parallel::PerThread;
use crate::progress::Stage;

/// A pass over all nodes is cut into at least this many batches. The more batches, the fewer moves
/// go stale before they are made.
const MIN_BATCHES: usize = 64;
const MAX_BATCH_SIZE: usize = 8192;
const NODES_PER_JOB: usize = 128;
/// [`VisitOrder::ShuffledBlocks`] keeps this many queued nodes together, in the order of memory.
const BLOCK_SIZE: usize = 32;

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

/// The order in which a large level's nodes are visited. A small level's are always shuffled.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VisitOrder {
    Shuffled,
    /// Blocks of consecutive nodes are shuffled. That is quicker, but the groups come out slightly
    /// worse, unless they are refined afterwards.
    ShuffledBlocks,
}

pub(crate) fn move_nodes<V: Volume>(
    level: &Level<V>,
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
    // A node that gains an enemy in its own group may want to leave it.
    let is_signed = level.positive.is_some();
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
            plan_batch(batch, &mut moves, &|nodes, moves| {
                scratches
                    .with(Scratch::default, |scratch| groups.plan_moves(nodes, scratch, moves));
            });
            for (&node, planned) in batch.iter().zip(&mut moves) {
                let mark = std::mem::replace(&mut marks[node as usize], QueueMark::new(0, false));
                let is_stale = mark.last_neighbour_move() == batch_number
                    || planned.is_some_and(|planned| !groups.still_improves(node, planned));
                if is_stale {
                    groups.plan_moves(&[node], &mut serial_scratch, std::slice::from_mut(planned));
                }
                let Some(chosen) = *planned else { continue };
                let label = groups.apply(node, chosen);
                for &other in level.graph.neighbours(node) {
                    let mark = &mut marks[other as usize];
                    let should_enqueue =
                        !mark.is_queued() && (groups.labels[other as usize] != label || is_signed);
                    *mark = QueueMark::new(batch_number, mark.is_queued() || should_enqueue);
                    queue.extend(should_enqueue.then_some(other));
                }
            }
        }
    }
    Ok(Partition::renumbered(groups.labels))
}

type Planner<'a> = dyn Fn(&[u32], &mut [Option<Move>]) + Sync + 'a;

fn plan_batch(batch: &[u32], moves: &mut Vec<Option<Move>>, plan: &Planner) {
    moves.resize(batch.len(), None);
    let jobs = batch.par_chunks(NODES_PER_JOB).zip(moves.par_chunks_mut(NODES_PER_JOB));
    jobs.for_each(|(nodes, moves)| plan(nodes, moves));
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
