//! Local moving: each node goes to the neighbouring group that raises modularity most.
//!
//! Threads work out the moves of a batch against a frozen state. One thread then makes them in a
//! fixed order, checking each against the state as it has become. So every move is a true gain,
//! and the result is the same on any number of threads. Large levels go to [`super::sweeps`].

use rayon::prelude::*;

use super::groups::{Groups, Move, Scratch};
use super::sweeps::move_in_sweeps;
use super::{Level, Partition};
use crate::error::Result;
use crate::measure::Volume;
use crate::numeric::{Random, shuffled};
use crate::parallel::PerThread;
use crate::progress::Stage;

/// A pass over all nodes is cut into at least this many batches. The more batches, the fewer moves
/// go stale before they are made.
const MIN_BATCHES: usize = 64;
const NODES_PER_JOB: usize = 128;

pub(crate) fn move_nodes<V: Volume>(
    level: &Level<V>,
    start: Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let mut groups = Groups::new(level, start);
    match level.graph.is_large() {
        true => move_in_sweeps(&mut groups, random, stage)?,
        false => move_by_queue(&mut groups, random, stage)?,
    }
    Ok(Partition::renumbered(groups.labels))
}

/// Visits the nodes in random order, and then each again once a neighbour has moved.
fn move_by_queue<V: Volume>(
    groups: &mut Groups<V>,
    random: &mut Random,
    stage: Stage,
) -> Result<()> {
    let level = groups.level;
    let node_count = level.node_count();
    let scratches = PerThread::new();
    let mut serial_scratch = Scratch::default();
    let mut queue = shuffled(node_count, random);
    let mut is_queued = vec![true; node_count];
    // For each node, the last batch in which a neighbour moved.
    let mut last_neighbour_moves = vec![0_u32; node_count];
    // A node that gains an enemy in its own group may want to leave it.
    let is_signed = level.positive.is_some();
    let mut batch_number = 0;
    let mut plans = Vec::new();
    while !queue.is_empty() {
        for batch in std::mem::take(&mut queue).chunks((node_count / MIN_BATCHES).max(1)) {
            stage.check_cancelled()?;
            batch_number += 1;
            plan_batch(batch, &mut plans, &|nodes, plans| {
                scratches.with(Scratch::default, |scratch| {
                    let mut moves = groups.plan_moves(nodes, scratch).iter().peekable();
                    for (node, plan) in nodes.iter().zip(plans) {
                        *plan = moves.next_if(|each| each.0 == *node).map(|each| each.1);
                    }
                });
            });
            for (&node, &(mut planned)) in batch.iter().zip(&plans) {
                is_queued[node as usize] = false;
                if last_neighbour_moves[node as usize] == batch_number
                    || planned.is_some_and(|planned| !groups.still_improves(node, planned))
                {
                    planned =
                        groups.plan_moves(&[node], &mut serial_scratch).first().map(|each| each.1);
                }
                let Some(chosen) = planned else { continue };
                let label = groups.apply(node, chosen);
                for &other in level.graph.neighbours(node) {
                    last_neighbour_moves[other as usize] = batch_number;
                    let may_follow = groups.labels[other as usize] != label || is_signed;
                    if may_follow && !std::mem::replace(&mut is_queued[other as usize], true) {
                        queue.push(other);
                    }
                }
            }
        }
    }
    Ok(())
}

type Planner<'a> = dyn Fn(&[u32], &mut [Option<Move>]) + Sync + 'a;

fn plan_batch(batch: &[u32], plans: &mut Vec<Option<Move>>, plan: &Planner) {
    plans.resize(batch.len(), None);
    let jobs = batch.par_chunks(NODES_PER_JOB).zip(plans.par_chunks_mut(NODES_PER_JOB));
    jobs.for_each(|(nodes, plans)| plan(nodes, plans));
}
