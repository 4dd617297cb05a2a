//! Keeps noise from being taken for change, by minimum description length.
//!
//! Every period starts with the communities of the whole time. A change is made only where it
//! shortens the description of the period's links, under a degree-corrected planted partition
//! (Zhang and Peixoto 2020), by more than it lengthens that of the partition, given those of the
//! periods beside it. The changes that are tried come from the method's own result for the period,
//! and from those neighbours.

use rustc_hash::FxHashMap;

use crate::cover::Cover;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{DECISIVE, Lists, Tally, x_ln_x};
use crate::partition::Partition;
use crate::progress::Stage;

/// A smaller gain is a rounding error.
const NEGLIGIBLE: f64 = 1e-6;
/// A sweep goes forward and back, so a change can cross all the periods in one.
const MAX_SWEEPS: usize = 4;
/// The label of a node in a period in which it has no link.
const ABSENT: u32 = u32::MAX;

/// One period's network. Its nodes are numbered by their indices in `nodes`.
pub(super) struct Snapshot {
    /// The dataset's numbers for the nodes that have a link, in ascending order.
    pub nodes: Vec<u32>,
    graph: Graph,
    /// What the method finds in this period alone.
    found: Cover,
}

impl Snapshot {
    /// A pair that meets a hundred times is not a hundred pieces of evidence. So weights are damped,
    /// and then divided by their dispersion, as in a quasi-Poisson model.
    pub fn new(nodes: Vec<u32>, graph: &Graph, found: Cover) -> Self {
        let mut weights = Vec::from_iter(graph.weighted_edges().map(|edge| edge.2));
        weights.sort_unstable_by(f64::total_cmp);
        let median = weights.get(weights.len() / 2).copied().unwrap_or(1.0);
        let damped = |weight: f64| libm::log1p(weight / median);
        let moment = |power| weights.iter().map(|&w| libm::pow(damped(w), power)).sum::<f64>();
        let dispersion = moment(2.0) / moment(1.0);
        let edges = graph.weighted_edges().map(|(a, b, w)| (a, b, damped(w) / dispersion));
        Self { graph: Graph::weighted(nodes.len(), edges.collect()), nodes, found }
    }
}

/// `whole` has the communities of the whole time, of the dataset's nodes.
pub(super) fn steadied(
    snapshots: &[Snapshot],
    whole: &Cover,
    stage: Stage,
) -> Result<Vec<Partition>> {
    let (primary, count) = (whole.primary_communities(), whole.communities().len() as u32);
    let start = |Snapshot { nodes, .. }: &Snapshot| {
        let label = |&node: &u32| primary[node as usize].unwrap_or(count + node);
        Partition::renumbered(nodes.iter().map(label).collect())
    };
    let mut partitions = Vec::from_iter(snapshots.iter().map(start));
    for _ in 0..MAX_SWEEPS {
        let before = partitions.clone();
        for period in (0..snapshots.len()).chain((0..snapshots.len()).rev()) {
            stage.check_cancelled()?;
            let snapshot = &snapshots[period];
            let labels_in = |other: usize| {
                let label = |node: &u32| {
                    let index = snapshots.get(other)?.nodes.binary_search(node).ok()?;
                    Some(partitions[other].labels[index])
                };
                Vec::from_iter(snapshot.nodes.iter().map(|node| label(node).unwrap_or(ABSENT)))
            };
            let beside = [period.wrapping_sub(1), period + 1].map(labels_in);
            partitions[period] = improved(snapshot, &partitions[period], &beside, stage)?;
        }
        if partitions == before {
            break;
        }
    }
    Ok(partitions)
}

fn improved(
    snapshot: &Snapshot,
    start: &Partition,
    beside: &[Vec<u32>; 2],
    stage: Stage,
) -> Result<Partition> {
    let mut description = Description::new(&snapshot.graph, start, beside);
    for labels in beside {
        let present = (0..).zip(labels).filter(|(_, label)| **label != ABSENT);
        let pairs = present.map(|(node, &label)| (label as usize, node));
        let count = pairs.clone().map(|(label, _)| label + 1).max().unwrap_or(0);
        for members in Lists::<u32>::grouped(count, pairs).iter() {
            stage.check_cancelled()?;
            description.propose(members, NEGLIGIBLE);
        }
    }
    for community in snapshot.found.communities() {
        stage.check_cancelled()?;
        // A change that no neighbouring period has must win decisively.
        description.propose(&community.members, DECISIVE);
    }
    description.move_single_nodes();
    Ok(Partition::renumbered(description.labels))
}

#[derive(Clone, Copy, Default)]
struct Group {
    size: u32,
    /// The weight of the links inside.
    inside: f64,
    volume: f64,
}

/// A period's partition, with the counts from which its description length follows.
struct Description<'a> {
    graph: &'a Graph,
    /// The nodes' labels in the period before, and in the one after.
    beside: &'a [Vec<u32>; 2],
    labels: Vec<u32>,
    groups: Vec<Group>,
    /// For each group, the nodes that have joined it, of which some may have left again.
    joined: Vec<Vec<u32>>,
    /// For each side, how many nodes have each pair of a label here and a label there.
    contingency: [FxHashMap<(u32, u32), u32>; 2],
    total_weight: f64,
    /// The weight between the groups, and what chance would put there.
    outside: [f64; 2],
}

/// How much better a Poisson count is explained by a rate of its own than by the expected one.
fn log_likelihood_ratio(observed: f64, expected: f64) -> f64 {
    let (observed, expected) = (observed.max(0.0), expected.max(NEGLIGIBLE));
    x_ln_x(observed) - observed * libm::log(expected) - observed + expected
}

impl<'a> Description<'a> {
    fn new(graph: &'a Graph, start: &Partition, beside: &'a [Vec<u32>; 2]) -> Self {
        let total_weight = graph.weighted_edges().map(|edge| edge.2).sum::<f64>();
        let mut description = Self {
            graph,
            beside,
            labels: vec![ABSENT; graph.node_count()],
            groups: vec![Group::default(); start.count],
            joined: start.members().iter().map(Vec::from).collect(),
            contingency: Default::default(),
            total_weight: total_weight.max(NEGLIGIBLE),
            outside: [total_weight; 2],
        };
        for (node, &label) in graph.nodes().zip(&start.labels) {
            description.count(node, label, 1);
            description.labels[node as usize] = label;
        }
        description
    }

    fn expected_inside(&self, group: Group) -> f64 {
        group.volume * group.volume / (4.0 * self.total_weight)
    }

    /// The terms of the description length that depend on a group. Its density is a parameter, which
    /// costs what it does in Schwarz's criterion.
    fn length_with(&self, group: Group) -> f64 {
        let parameter = if group.size > 0 { 0.5 * libm::log1p(self.total_weight) } else { 0.0 };
        // A group with fewer links inside than chance would give is no community, and explains nothing.
        let (expected, [outside, expected_outside]) = (self.expected_inside(group), self.outside);
        x_ln_x(group.size.into()) + parameter
            - log_likelihood_ratio(group.inside.max(expected), expected)
            - log_likelihood_ratio(outside.min(expected_outside), expected_outside)
    }

    /// Counts a node into a group, or with `step` -1 out of it. Returns the change in length.
    fn count(&mut self, node: u32, label: u32, step: i32) -> f64 {
        let inner = self.graph.links(node).filter(|link| self.labels[link.0 as usize] == label);
        let weight = f64::from(step) * inner.map(|link| link.1).sum::<f64>();
        let before = self.groups[label as usize];
        let after = Group {
            size: before.size.wrapping_add_signed(step),
            inside: before.inside + weight,
            volume: before.volume + f64::from(step) * self.graph.strength(node),
        };
        let mut change = -self.length_with(before);
        self.groups[label as usize] = after;
        self.outside[0] -= weight;
        self.outside[1] -= self.expected_inside(after) - self.expected_inside(before);
        change += self.length_with(after);
        for (table, labels) in self.contingency.iter_mut().zip(self.beside) {
            let cell = table.entry((label, labels[node as usize])).or_default();
            change += x_ln_x((*cell).into());
            *cell = cell.wrapping_add_signed(step);
            change -= x_ln_x((*cell).into());
        }
        change
    }

    fn relabel(&mut self, node: u32, label: u32) -> f64 {
        let from = std::mem::replace(&mut self.labels[node as usize], label);
        self.count(node, from, -1) + self.count(node, label, 1)
    }

    /// Moves the nodes to a group, and back unless that saves at least `min_gain`.
    fn try_move(&mut self, nodes: &[u32], label: u32, min_gain: f64) {
        let from = Vec::from_iter(nodes.iter().map(|&node| self.labels[node as usize]));
        if nodes.iter().map(|&node| self.relabel(node, label)).sum::<f64>() > -min_gain {
            for (&node, label) in nodes.iter().zip(from) {
                self.relabel(node, label);
            }
        } else {
            self.joined[label as usize].extend(nodes);
        }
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

    /// Tries to make a group of `members`. They are only roughly right, so it first tries the merge
    /// and the split of the present groups that come nearest to them.
    fn propose(&mut self, members: &[u32], min_gain: f64) {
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
            self.groups.push(Group::default());
            self.joined.push(Vec::new());
            self.try_move(&nodes, self.groups.len() as u32 - 1, min_gain);
        }
    }

    /// Offers each node the group to which it has the most weight.
    fn move_single_nodes(&mut self) {
        let mut weights = Tally::new(self.groups.len());
        for node in self.graph.nodes() {
            let links = self.graph.links(node);
            links.for_each(|(other, weight)| weights.add(self.labels[other as usize], weight));
            let heaviest = weights.drain().max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((label, _)) = heaviest.filter(|best| best.0 != self.labels[node as usize]) {
                self.try_move(&[node], label, NEGLIGIBLE);
            }
        }
    }
}
