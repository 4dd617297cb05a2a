//! The description length of one period's partition, and the changes that shorten it.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Tally, x_ln_x};
use crate::partition::Partition;
use crate::progress::Stage;

/// A smaller gain is a rounding error.
pub(super) const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Copy, Default)]
struct Group {
    size: u32,
    /// The weight of the links inside.
    inside: f64,
    volume: f64,
}

/// A period's partition, with the counts from which its description length follows.
pub(super) struct Description<'a> {
    graph: &'a Graph,
    /// The nodes' labels in the period before, and in the one after.
    beside: &'a [Vec<u32>; 2],
    pub labels: Vec<u32>,
    groups: Vec<Group>,
    /// For each group, the nodes that have joined it, of which some may have left again.
    joined: Vec<Vec<u32>>,
    /// For each side, how many nodes have each pair of a label here and a label there.
    contingency: [FxHashMap<(u32, u32), u32>; 2],
    total_weight: f64,
    /// The weight between the groups, and what chance would put there.
    outside: f64,
    expected_outside: f64,
}

/// How much better a Poisson count is explained by a rate of its own than by the expected one.
fn log_likelihood_ratio(observed: f64, expected: f64) -> f64 {
    let (observed, expected) = (observed.max(0.0), expected.max(NEGLIGIBLE));
    x_ln_x(observed) - observed * libm::log(expected) - observed + expected
}

impl<'a> Description<'a> {
    pub fn new(graph: &'a Graph, start: &Partition, beside: &'a [Vec<u32>; 2]) -> Self {
        let mut groups = vec![Group::default(); start.count];
        for (node, &label) in graph.nodes().zip(&start.labels) {
            let group = &mut groups[label as usize];
            group.size += 1;
            group.inside +=
                graph.links_to(node, |other| start.labels[other as usize] == label).1 / 2.0;
            group.volume += graph.strength(node);
        }
        let total_weight = groups.iter().map(|group| group.volume / 2.0).sum::<f64>();
        let table = |beside: &Vec<u32>| {
            let mut table = FxHashMap::default();
            let cells = start.labels.iter().copied().zip(beside.iter().copied());
            cells.for_each(|cell| *table.entry(cell).or_default() += 1);
            table
        };
        let mut description = Self {
            graph,
            beside,
            labels: start.labels.clone(),
            groups: vec![Group::default(); start.count],
            joined: start.members().iter().map(Vec::from).collect(),
            contingency: beside.each_ref().map(table),
            total_weight: total_weight.max(NEGLIGIBLE),
            outside: total_weight,
            expected_outside: total_weight,
        };
        groups.into_iter().zip(0..).for_each(|(group, label)| description.set_group(label, group));
        description
    }

    fn expected_inside(&self, group: Group) -> f64 {
        group.volume * group.volume / (4.0 * self.total_weight)
    }

    fn set_group(&mut self, label: u32, group: Group) {
        let before = std::mem::replace(&mut self.groups[label as usize], group);
        self.outside -= group.inside - before.inside;
        self.expected_outside -= self.expected_inside(group) - self.expected_inside(before);
    }

    /// The terms of the description length that depend on some groups, but not on the periods beside.
    /// A group's density is a parameter, which costs what it does in Schwarz's criterion.
    fn length_with(&self, labels: &[u32]) -> f64 {
        let of_group = |&label: &u32| {
            let group = self.groups[label as usize];
            let parameter = if group.size > 0 { 0.5 * libm::log1p(self.total_weight) } else { 0.0 };
            // A group with fewer links inside than chance would give is no community, and explains nothing.
            let expected = self.expected_inside(group);
            x_ln_x(group.size.into()) + parameter
                - log_likelihood_ratio(group.inside.max(expected), expected)
        };
        labels.iter().map(of_group).sum::<f64>()
            - log_likelihood_ratio(self.outside.min(self.expected_outside), self.expected_outside)
    }

    /// Moves a node, but leaves the contingency tables as they are.
    fn relabel(&mut self, node: u32, to: u32) {
        let from = std::mem::replace(&mut self.labels[node as usize], to);
        for (label, step) in [(from, -1), (to, 1)] {
            let weight = self.graph.links_to(node, |other| self.labels[other as usize] == label).1;
            let Group { size, inside, volume } = self.groups[label as usize];
            let group = Group {
                size: size.wrapping_add_signed(step),
                inside: inside + f64::from(step) * weight,
                volume: volume + f64::from(step) * self.graph.strength(node),
            };
            self.set_group(label, group);
        }
    }

    /// Counts `nodes` out of their groups and into another in the contingency tables, or with `sign`
    /// -1 undoes that. Returns the change in length.
    fn recount(&mut self, nodes: &[u32], from: &[u32], to: u32, sign: i32) -> f64 {
        let mut change = 0.0;
        for (table, labels) in self.contingency.iter_mut().zip(self.beside) {
            let there = nodes.iter().map(|&node| labels[node as usize]);
            let mut cells = Vec::from_iter(from.iter().copied().zip(there));
            cells.sort_unstable();
            for same in cells.chunk_by(|a, b| a == b) {
                let step = sign * same.len() as i32;
                for (cell, step) in [(same[0], -step), ((to, same[0].1), step)] {
                    let count = table.entry(cell).or_default();
                    change += x_ln_x((*count).into());
                    *count = count.wrapping_add_signed(step);
                    change -= x_ln_x((*count).into());
                }
            }
        }
        change
    }

    /// Moves each set of nodes to its group, and all back unless that saves at least `min_gain`.
    fn try_moves(&mut self, moves: &[(&[u32], u32)], min_gain: f64) {
        let labels_of =
            |nodes: &[u32]| Vec::from_iter(nodes.iter().map(|&node| self.labels[node as usize]));
        let origins = Vec::from_iter(moves.iter().map(|(nodes, _)| labels_of(nodes)));
        let mut touched = origins.concat();
        touched.extend(moves.iter().map(|&(_, to)| to));
        touched.sort_unstable();
        touched.dedup();
        let before = Vec::from_iter(touched.iter().map(|&label| self.groups[label as usize]));
        let outside_before = (self.outside, self.expected_outside);
        let mut change = -self.length_with(&touched);
        for (&(nodes, to), from) in moves.iter().zip(&origins) {
            self.graph.prefetched(nodes).for_each(|node| self.relabel(node, to));
            change += self.recount(nodes, from, to, 1);
        }
        if change + self.length_with(&touched) <= -min_gain {
            return moves.iter().for_each(|&(nodes, to)| self.joined[to as usize].extend(nodes));
        }
        for (&(nodes, to), from) in moves.iter().zip(origins).rev() {
            self.recount(nodes, &from, to, -1);
            nodes.iter().zip(from).for_each(|(&node, label)| self.labels[node as usize] = label);
        }
        touched.iter().zip(before).for_each(|(&label, group)| self.groups[label as usize] = group);
        (self.outside, self.expected_outside) = outside_before;
    }

    /// Tries to make a group of exactly `nodes`, which are in ascending order. If they are most of the
    /// group `nearest`, it is less work to move the others out of that, and the missing ones in.
    fn try_group(&mut self, nodes: &[u32], nearest: u32, min_gain: f64) {
        let new = self.groups.len() as u32;
        self.groups.push(Group::default());
        self.joined.push(Vec::new());
        let is_missing = |node: &u32| self.labels[*node as usize] != nearest;
        let missing = Vec::from_iter(nodes.iter().copied().filter(is_missing));
        if 2 * (nodes.len() - missing.len()) <= self.groups[nearest as usize].size as usize {
            return self.try_moves(&[(nodes, new)], min_gain);
        }
        let (mut others, mut wanted) = (self.members_of(&[nearest]), nodes.iter().peekable());
        others.retain(|member| {
            while wanted.next_if(|&node| node < member).is_some() {}
            wanted.peek() != Some(&member)
        });
        self.try_moves(&[(&others, new), (&missing, nearest)], min_gain);
    }

    /// The members of `groups`, in ascending order.
    fn members_of(&self, groups: &[u32]) -> Vec<u32> {
        let of_group = |&group: &u32| {
            let joined = self.joined[group as usize].iter().copied();
            joined.filter(move |&node| self.labels[node as usize] == group)
        };
        let mut members = Vec::from_iter(groups.iter().flat_map(of_group));
        members.sort_unstable();
        members.dedup();
        members
    }

    /// Tries to make a group of `members`, which are in ascending order. They are only roughly
    /// right, so it first tries the merge and the split of the present groups nearest to them.
    pub fn propose(&mut self, members: &[u32], min_gain: f64) {
        let mut by_label =
            Vec::from_iter(members.iter().map(|&node| (self.labels[node as usize], node)));
        by_label.sort_unstable();
        let parts = Vec::from_iter(by_label.chunk_by(|a, b| a.0 == b.0));
        let size_of = |part: &[(u32, u32)]| self.groups[part[0].0 as usize].size as usize;
        let Some(&largest) = parts.iter().max_by_key(|part| part.len()) else { return };
        // A method may cut a merged group anywhere, so a piece with much of both parts suggests it too.
        let covered =
            parts.iter().filter(|part| 2 * part.len() > size_of(part).min(members.len() / 2));
        let covered = Vec::from_iter(covered.map(|part| part[0].0));
        let candidates: [Option<Vec<u32>>; 3] = [
            (covered.len() > 1).then(|| self.members_of(&covered)),
            (largest.len() < size_of(largest)).then(|| largest.iter().map(|pair| pair.1).collect()),
            (parts.len() > 1).then(|| members.to_vec()),
        ];
        for nodes in candidates.into_iter().flatten() {
            self.try_group(&nodes, self.labels[largest[0].1 as usize], min_gain);
        }
    }

    /// Offers each node the group to which it has the most weight.
    pub fn move_single_nodes(&mut self, stage: Stage) -> Result<()> {
        let mut weights = Tally::new(self.groups.len());
        for node in self.graph.nodes() {
            stage.check_cancelled()?;
            let links = self.graph.links(node);
            links.for_each(|(other, weight)| weights.add(self.labels[other as usize], weight));
            let heaviest = weights.drain().max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((label, _)) = heaviest.filter(|best| best.0 != self.labels[node as usize]) {
                self.try_moves(&[(&[node], label)], NEGLIGIBLE);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::numeric::seeded;
    use crate::testing::random_weighted_graph;

    fn length_from_scratch(graph: &Graph, partition: &Partition, beside: &[Vec<u32>; 2]) -> f64 {
        let fresh = Description::new(graph, partition, beside);
        let cells = fresh.contingency.iter().flat_map(FxHashMap::values);
        fresh.length_with(&Vec::from_iter(0..partition.count as u32))
            - cells.map(|&count| x_ln_x(count.into())).sum::<f64>()
    }

    #[test]
    fn a_group_is_made_exactly_if_that_shortens_the_description() {
        let (graph, mut random) = (random_weighted_graph(40, 150, 1), seeded(1));
        let mut kept = 0;
        for _ in 0..300 {
            let mut labels = || Vec::from_iter((0..40).map(|_| random.random_range(0..4)));
            let (start, beside) = (Partition::renumbered(labels()), [labels(), labels()]);
            let mut description = Description::new(&graph, &start, &beside);
            for share_of_nearest in [0.9, 0.2, 0.9] {
                let before = Partition::renumbered(description.labels.clone());
                let nearest = description.labels[0];
                let share = |node: u32| {
                    if before.labels[node as usize] == 0 { share_of_nearest } else { 0.05 }
                };
                let nodes =
                    Vec::from_iter(graph.nodes().filter(|&node| random.random_bool(share(node))));
                let mut after = before.labels.clone();
                nodes.iter().for_each(|&node| after[node as usize] = 99);
                let after = Partition::renumbered(after);
                let [old, new] =
                    [&before, &after].map(|groups| length_from_scratch(&graph, groups, &beside));
                description.try_group(&nodes, nearest, NEGLIGIBLE);
                let found = Partition::renumbered(description.labels.clone());
                kept += usize::from(found != before);
                assert_eq!(found, if new < old - NEGLIGIBLE { after } else { before });
            }
        }
        assert!((20..800).contains(&kept), "{kept}");
    }
}
