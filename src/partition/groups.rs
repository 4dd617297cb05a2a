//! The groups during local moving, and the best move of each node.
//!
//! Signed modularity also rewards a group for having fewer negative links than chance would give,
//! even if it has no positive ones. So a node joins only a group to which it has a positive link.

use std::hint::{black_box, select_unpredictable};

use super::{Level, Partition};
use crate::measure::Volume;
use crate::network::GatheredLinks;

/// A move must gain this share of the node's volume, so that rounding cannot cause a cycle.
const MIN_RELATIVE_GAIN: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) struct Move {
    from: u32,
    /// The group to join, or `None` to start a new one.
    pub to: Option<u32>,
    weight_to_new: f64,
    weight_to_old: f64,
}

impl Move {
    /// Accounts for a further link of the node into `group`.
    pub fn add_link(&mut self, group: u32, weight: f64) {
        if group == self.from {
            self.weight_to_old += weight;
        } else if Some(group) == self.to {
            self.weight_to_new += weight;
        }
    }

    pub fn may_lack_an_ally(self) -> bool {
        self.to.is_some() && self.weight_to_new <= 0.0
    }
}

pub(super) struct Groups<'a, V: Volume> {
    pub level: &'a Level<'a, V>,
    pub labels: Vec<u32>,
    volumes: Vec<V>,
    sizes: Vec<u32>,
    unused_labels: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Scratch<V> {
    /// The links of the nodes being planned, summed by the group at their other end.
    links: GatheredLinks,
    /// The volume of the group at the other end of each link.
    target_volumes: Vec<V>,
    /// Each node's group and volume.
    node_states: Vec<(u32, V)>,
    /// The groups to which one node has a positive link, in ascending order, once they are needed.
    allies: Vec<u32>,
    moves: Vec<(u32, Move)>,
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

    /// Returns those of `nodes` that can raise modularity, in order, each with its best move.
    pub fn plan_moves<'s>(&self, nodes: &[u32], scratch: &'s mut Scratch<V>) -> &'s [(u32, Move)] {
        let Scratch { links, target_volumes, node_states, allies, moves } = scratch;
        links.fill(&self.level.graph, nodes);
        links.map_through(&self.labels);
        links.merge_repeats(std::iter::repeat_n(1, nodes.len()), self.labels.len());
        target_volumes.clear();
        target_volumes.extend(links.targets.iter().map(|&group| self.volumes[group as usize]));
        node_states.clear();
        let state = |&node: &u32| (self.labels[node as usize], self.level.volumes[node as usize]);
        node_states.extend(nodes.iter().map(state));
        moves.clear();
        let is_signed = self.level.positive.is_some();
        for (index, (&node, &(from, volume))) in nodes.iter().zip(&*node_states).enumerate() {
            let span = links.span(index..index + 1);
            let (mut best, mut best_gain, mut own) = (usize::MAX, 0.0_f64.to_bits(), usize::MAX);
            allies.clear();
            let candidates = links.links_at(index..index + 1).zip(&target_volumes[span.clone()]);
            for (place, ((group, weight), &target_volume)) in span.zip(candidates) {
                // Positive floats order as their bits do, and integers are chosen without a branch.
                let gain = self.level.modularity_gain(weight, volume, target_volume).to_bits();
                let mut is_better = (gain as i64 > best_gain as i64) & (group != from);
                if is_signed && is_better && weight <= 0.0 {
                    is_better = self.has_positive_link(node, group, allies);
                }
                best_gain = select_unpredictable(is_better, gain, best_gain);
                best = select_unpredictable(is_better, place, best);
                own = select_unpredictable(group == from, place, own);
            }
            let weight_at = |place: usize| links.weights.get(place).copied().unwrap_or(0.0);
            let to = links.targets.get(best).copied();
            let planned =
                Move { from, to, weight_to_new: weight_at(best), weight_to_old: weight_at(own) };
            if self.improves_modularity(volume, planned) {
                moves.push((node, planned));
            }
        }
        moves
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
        self.improves_modularity(self.level.volumes[node as usize], planned)
    }

    fn improves_modularity(&self, volume: V, planned: Move) -> bool {
        if planned.to.is_none() && self.sizes[planned.from as usize] == 1 {
            return false;
        }
        let group_volume = self.volumes[planned.from as usize];
        let new_volume = planned.to.map_or(V::default(), |group| self.volumes[group as usize]);
        let joining_gain = self.level.modularity_gain(planned.weight_to_new, volume, new_volume);
        let staying_gain =
            self.level.modularity_gain(planned.weight_to_old, volume, group_volume - volume);
        joining_gain - staying_gain > MIN_RELATIVE_GAIN * volume.size()
    }

    /// Reads what the moves will change, so that the cache misses overlap.
    pub fn prefetch(&self, moves: impl Iterator<Item = (u32, Move)>) {
        let of_group = |group: u32| {
            u64::from(self.sizes[group as usize]) ^ self.volumes[group as usize].size().to_bits()
        };
        black_box(moves.fold(0, |sum, (node, Move { from, to, .. })| {
            let volume = self.level.volumes[node as usize].size().to_bits();
            sum ^ volume ^ of_group(from) ^ of_group(to.unwrap_or(from))
        }));
    }

    /// Moves the node, and returns its new label.
    pub fn apply(&mut self, node: u32, chosen: Move) -> u32 {
        let old = chosen.from;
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
