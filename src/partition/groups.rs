//! The groups during local moving, and the best move of each node.
//!
//! Signed modularity also rewards a group for having fewer negative links than chance would give,
//! even if it has no positive ones. So a node joins only a group to which it has a positive link.

use super::{Level, Partition};
use crate::measure::Volume;
use crate::network::GatheredLinks;
use crate::numeric::HashTally;

/// A move must gain this share of the node's volume, so that rounding cannot cause a cycle.
const MIN_RELATIVE_GAIN: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) struct Move {
    /// The group to join, or `None` to start a new one.
    to: Option<u32>,
    weight_to_new: f64,
    weight_to_old: f64,
}

pub(super) struct Groups<'a, V: Volume> {
    level: &'a Level<'a, V>,
    pub labels: Vec<u32>,
    volumes: Vec<V>,
    sizes: Vec<u32>,
    unused_labels: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Scratch<V> {
    /// The links of the nodes being planned, with each target replaced by its group.
    links: GatheredLinks,
    /// The volume of the group at the other end of each link.
    target_volumes: Vec<V>,
    node_states: Vec<NodeState<V>>,
    /// The groups to which one node has a positive link, in ascending order, once they are needed.
    allies: Vec<u32>,
    tally: HashTally,
}

/// The facts about a node and its present group on which the gain of a move depends.
#[derive(Clone, Copy)]
struct NodeState<V> {
    group: u32,
    is_alone: bool,
    volume: V,
    group_volume: V,
}

impl<'a, V: Volume> Groups<'a, V> {
    pub fn new(level: &'a Level<V>, start: Partition) -> Self {
        let node_count = level.node_count();
        let mut sizes = vec![0; node_count];
        start.labels.iter().for_each(|&label| sizes[label as usize] += 1);
        Self {
            level,
            volumes: V::by_label(&level.volumes, &start.labels, node_count),
            sizes,
            unused_labels: (start.count as u32..node_count as u32).collect(),
            labels: start.labels,
        }
    }

    fn node_state(&self, node: u32) -> NodeState<V> {
        let group = self.labels[node as usize];
        NodeState {
            group,
            is_alone: self.sizes[group as usize] == 1,
            volume: self.level.volumes[node as usize],
            group_volume: self.volumes[group as usize],
        }
    }

    /// Writes each node's best move to `moves`, or `None` if no move raises modularity.
    pub fn plan_moves(&self, nodes: &[u32], scratch: &mut Scratch<V>, moves: &mut [Option<Move>]) {
        let Scratch { links, target_volumes, node_states, allies, tally } = scratch;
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
            allies.clear();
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
                } else if gain > best_gain
                    && (sum.total > 0.0 || self.has_positive_link(nodes[index], sum.key, allies))
                {
                    (best.to, best.weight_to_new, best_gain) = (Some(sum.key), sum.total, gain);
                }
            }
            *planned = self.improves_modularity(state, best).then_some(best);
        }
    }

    /// Fills `allies` for the node, unless an earlier call has.
    fn has_positive_link(&self, node: u32, group: u32, allies: &mut Vec<u32>) -> bool {
        let Some(positive) = &self.level.positive else { return true };
        if allies.is_empty() {
            allies.extend(positive.neighbours(node).iter().map(|&ally| self.labels[ally as usize]));
            allies.sort_unstable();
        }
        allies.binary_search(&group).is_ok()
    }

    /// Whether a move that was planned against an earlier state still raises modularity.
    pub fn still_improves(&self, node: u32, planned: Move) -> bool {
        self.improves_modularity(self.node_state(node), planned)
    }

    fn improves_modularity(
        &self,
        NodeState { is_alone, volume, group_volume, .. }: NodeState<V>,
        planned: Move,
    ) -> bool {
        if planned.to.is_none() && is_alone {
            return false;
        }
        let new_volume = planned.to.map_or(V::default(), |group| self.volumes[group as usize]);
        let joining_gain = self.level.modularity_gain(planned.weight_to_new, volume, new_volume);
        let staying_gain =
            self.level.modularity_gain(planned.weight_to_old, volume, group_volume - volume);
        joining_gain - staying_gain > MIN_RELATIVE_GAIN * volume.size()
    }

    /// Moves the node, and returns its new label.
    pub fn apply(&mut self, node: u32, chosen: Move) -> u32 {
        let old = self.labels[node as usize];
        let volume = self.level.volumes[node as usize];
        let new = chosen.to.or_else(|| self.unused_labels.pop()).unwrap_or(old);
        self.labels[node as usize] = new;
        self.volumes[old as usize] = self.volumes[old as usize] - volume;
        self.volumes[new as usize] = self.volumes[new as usize] + volume;
        self.sizes[old as usize] -= 1;
        self.sizes[new as usize] += 1;
        if self.sizes[old as usize] == 0 {
            self.volumes[old as usize] = V::default();
            self.unused_labels.push(old);
        }
        new
    }
}
