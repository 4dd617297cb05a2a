//! Local moving on a large level, where one thread could not keep up with the queue.
//!
//! Threads plan a batch of moves against a frozen state, and themselves note whom each move wakes.
//! One thread then only corrects each plan for the moves made before it, and makes it if it is still
//! a gain. The nodes are visited in shuffled blocks, so that their links are read in order.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::groups::{Groups, Move, Scratch};
use crate::error::Result;
use crate::measure::Volume;
use crate::network::Graph;
use crate::numeric::Random;
use crate::parallel::PerThread;
use crate::progress::Stage;

/// This many nodes that are due stay together, in the order of memory.
const BLOCK_SIZE: usize = 32;
/// A job has about this many links, whose gathered ends then stay in the fastest cache.
const LINKS_PER_JOB: usize = 2048;
/// A full sweep has at least this many batches, so that few plans are overtaken by other moves.
const MIN_BATCHES: usize = 32;
/// Larger batches would save no more of the time that threads take to start and to meet.
const MAX_JOBS_PER_BATCH: usize = 128;

/// One bit for each node.
#[derive(Clone)]
struct Bits(Vec<u32>);

impl Bits {
    fn contains(&self, node: u32) -> bool {
        self.0[node as usize / 32] >> (node % 32) & 1 == 1
    }

    fn flip(&mut self, node: u32) {
        self.0[node as usize / 32] ^= 1 << (node % 32);
    }

    fn insert_if(&mut self, node: u32, condition: bool) {
        self.0[node as usize / 32] |= u32::from(condition) << (node % 32);
    }

    fn nodes(&self) -> Vec<u32> {
        let mut nodes = Vec::new();
        for (&(mut word), first) in self.0.iter().zip((0..).step_by(32)) {
            while word != 0 {
                nodes.push(first + word.trailing_zeros());
                word &= word - 1;
            }
        }
        nodes
    }
}

/// A link from a node that plans to move to another node of its batch.
struct Conflict {
    other: u32,
    /// The other node's group when the plan was made.
    group: u32,
    weight: f64,
}

/// What one job has planned.
#[derive(Default)]
#[repr(align(128))]
struct Plan {
    /// Each move with its node, and the number of its `conflicts`.
    moves: Vec<(u32, Move, u32)>,
    conflicts: Vec<Conflict>,
}

pub(super) fn move_in_sweeps<V: Volume>(
    groups: &mut Groups<V>,
    random: &mut Random,
    stage: Stage,
) -> Result<()> {
    let graph = &*groups.level.graph;
    let (nodes_per_job, jobs_per_batch) = job_sizes(graph);
    let no_nodes = Bits(vec![0; graph.node_count().div_ceil(32)]);
    let (mut due, mut in_batch) = (no_nodes.clone(), no_nodes.clone());
    graph.nodes().for_each(|node| due.insert_if(node, true));
    let mut plans = Vec::from_iter((0..jobs_per_batch).map(|_| Plan::default()));
    let mut workers = PerThread::new();
    loop {
        let order = in_shuffled_blocks(&due.nodes(), random);
        if order.is_empty() {
            return Ok(());
        }
        let mut woken = no_nodes.clone();
        for batch in order.chunks(nodes_per_job * jobs_per_batch) {
            stage.check_cancelled()?;
            for &node in batch {
                due.flip(node);
                in_batch.flip(node);
            }
            let frozen = &*groups;
            for_each_job(batch, nodes_per_job, &mut plans, &|nodes, plan| {
                let new_worker = || (Scratch::default(), no_nodes.clone());
                workers.with(new_worker, |(scratch, woken)| {
                    plan.fill(frozen, frozen.plan_moves(nodes, scratch), [&due, &in_batch], woken);
                });
            });
            for plan in &plans[..batch.len().div_ceil(nodes_per_job)] {
                plan.carry_out(groups, &mut woken);
            }
            batch.iter().for_each(|&node| in_batch.flip(node));
        }
        for (_, of_worker) in workers.iter_mut() {
            let words = woken.0.iter_mut().zip(&mut of_worker.0);
            words.for_each(|(all, word)| *all |= std::mem::take(word));
        }
        due = woken;
    }
}

/// Returns the number of nodes in a job, and of jobs in a batch.
fn job_sizes(graph: &Graph) -> (usize, usize) {
    let mean_degree = 2 * graph.edge_count() / graph.node_count();
    let nodes_per_job = (LINKS_PER_JOB / (mean_degree + 1)).max(1);
    (nodes_per_job, (graph.node_count() / MIN_BATCHES / nodes_per_job).clamp(1, MAX_JOBS_PER_BATCH))
}

fn in_shuffled_blocks(nodes: &[u32], random: &mut Random) -> Vec<u32> {
    let mut blocks: Vec<&[u32]> = nodes.chunks(BLOCK_SIZE).collect();
    blocks.shuffle(random);
    blocks.concat()
}

fn for_each_job(
    batch: &[u32],
    nodes_per_job: usize,
    plans: &mut [Plan],
    job: &(dyn Fn(&[u32], &mut Plan) + Sync),
) {
    let jobs = batch.par_chunks(nodes_per_job).zip(plans).with_max_len(4);
    jobs.for_each(|(nodes, plan)| job(nodes, plan));
}

impl Plan {
    /// Wakes the neighbours that a move leaves in other groups, unless they are still `due`.
    fn fill<V: Volume>(
        &mut self,
        groups: &Groups<V>,
        moves: &[(u32, Move)],
        [due, in_batch]: [&Bits; 2],
        woken: &mut Bits,
    ) {
        self.moves.clear();
        self.conflicts.clear();
        // A node that gains an enemy in its own group may want to leave it.
        let is_signed = groups.level.positive.is_some();
        for &(node, planned) in moves {
            let earlier_conflicts = self.conflicts.len();
            for (other, weight) in groups.level.graph.links(node) {
                let group = groups.labels[other as usize];
                woken.insert_if(
                    other,
                    (is_signed | (Some(group) != planned.to)) & !due.contains(other),
                );
                if in_batch.contains(other) {
                    self.conflicts.push(Conflict { other, group, weight });
                }
            }
            self.moves.push((node, planned, (self.conflicts.len() - earlier_conflicts) as u32));
        }
    }

    /// A node whose plan has been overtaken is `woken`, whether or not it moves.
    fn carry_out<V: Volume>(&self, groups: &mut Groups<V>, woken: &mut Bits) {
        groups.prefetch(self.moves.iter().map(|&(node, planned, _)| (node, planned)));
        let mut conflicts = self.conflicts.iter();
        for &(node, mut planned, conflict_count) in &self.moves {
            let mut is_overtaken = false;
            for &Conflict { other, group, weight } in
                conflicts.by_ref().take(conflict_count as usize)
            {
                let present_group = groups.labels[other as usize];
                if present_group != group {
                    planned.add_link(group, -weight);
                    planned.add_link(present_group, weight);
                    is_overtaken = true;
                }
            }
            // The neighbours for whose sake the node would join the group may all have left it.
            let is_made = !(is_overtaken && planned.may_lack_an_ally())
                && groups.still_improves(node, planned);
            if is_made {
                groups.apply(node, planned);
            }
            woken.insert_if(node, is_overtaken || !is_made);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::numeric::seeded;
    use crate::partition::{Level, Objective, Partition, move_nodes};
    use crate::testing::{generated, on_threads, random_weighted_graph};

    fn swept(level: &Level, start: Partition, seed: u64) -> Partition {
        let mut groups = Groups::new(level, start);
        move_in_sweeps(&mut groups, &mut seeded(seed), Progress::default().stage()).unwrap();
        Partition::renumbered(groups.labels)
    }

    #[test]
    fn sweeps_do_as_well_as_the_queue_and_the_same_on_any_number_of_threads() {
        let graph = generated("lfr", "nodes=30000 degree_ratio=100", 1).network.graph;
        let level = Level::of(&graph, Objective::default());
        let start = || Partition::singletons(graph.node_count());
        let by_queue = move_nodes(&level, start(), &mut seeded(1), Progress::default().stage());
        let by_sweeps = on_threads(1, || swept(&level, start(), 1));
        assert!(!graph.is_large() && job_sizes(&graph).1 > 4);
        assert!(level.modularity(&by_sweeps) > level.modularity(&by_queue.unwrap()) - 0.01);
        assert_eq!(by_sweeps, on_threads(3, || swept(&level, start(), 1)));
    }

    /// All nodes of so small a graph are in one batch, where uncorrected plans would swap for ever.
    #[test]
    fn moves_that_overtake_each_other_still_only_raise_modularity() {
        for seed in 0..50 {
            let graph = random_weighted_graph(30, 90, seed);
            let level = Level::of(&graph, Objective::default());
            let mut groups = Partition::singletons(30);
            for round in 0..3 {
                let before = level.modularity(&groups);
                groups = swept(&level, groups, round);
                assert!(level.modularity(&groups) >= before.max(0.1) - 1e-12);
            }
        }
    }
}
