//! The data that a fit sees, and the tenth that may be held out from it.
//!
//! Nodes and attributes are dealt at random into ten folds. Folds 0 and 1 are partners, as are 2
//! and 3, and so on. Held out are the pairs of nodes in partner folds, and the node–attribute pairs
//! in the same fold: a tenth of every node's data. Sums over a fold then stand for all of its
//! non-edges, so none has to be listed or sampled.

use std::borrow::Cow;

use crate::network::{BinaryFeatures, Graph};
use crate::numeric::{Lists, Random, shuffled};

pub(super) const FOLDS: usize = 10;

/// One non-zero of a sparse row or column, as `(index, value)`.
pub(super) type Entry = (u32, f32);

pub(super) fn partner_fold(fold: usize) -> usize {
    fold ^ 1
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Training,
    HeldOut,
}

impl Part {
    /// Returns this part's share of `total`, of which `held_out` is held out.
    pub fn share_of(self, total: f64, held_out: f64) -> f64 {
        if self == Self::Training { total - held_out } else { held_out }
    }
}

pub(super) struct TrainingData<'a> {
    /// The edges that the fit is trained on, without weights.
    pub graph: Cow<'a, Graph>,
    pub held_out_graph: Graph,
    /// The features include the held-out pairs, which the folds tell apart.
    pub features: &'a BinaryFeatures,
    node_folds: Vec<u8>,
    attribute_folds: Vec<u8>,
    pub fold_sizes: [f64; FOLDS],
}

impl<'a> TrainingData<'a> {
    /// Nothing is held out, since no node has a partner or shares a fold with an attribute.
    pub fn without_hold_out(graph: &'a Graph, features: &'a BinaryFeatures) -> Self {
        let node_folds = vec![0; graph.node_count()];
        Self {
            graph: match graph.is_weighted() {
                true => Cow::Owned(graph.filter_edges_unweighted(|_, _| true)),
                false => Cow::Borrowed(graph),
            },
            held_out_graph: Graph::unweighted(graph.node_count(), Vec::new()),
            features,
            fold_sizes: fold_sizes(&node_folds),
            node_folds,
            attribute_folds: vec![1; features.len()],
        }
    }

    pub fn holding_out(graph: &Graph, features: &'a BinaryFeatures, random: &mut Random) -> Self {
        let mut random_folds = |count: usize| -> Vec<u8> {
            shuffled(count, random).iter().map(|&rank| (rank as usize % FOLDS) as u8).collect()
        };
        let node_folds = random_folds(graph.node_count());
        let attribute_folds = random_folds(features.len());
        let fold = |node: u32| usize::from(node_folds[node as usize]);
        let is_held_out = |a: u32, b: u32| partner_fold(fold(a)) == fold(b);
        Self {
            graph: Cow::Owned(graph.filter_edges_unweighted(|a, b| !is_held_out(a, b))),
            held_out_graph: graph.filter_edges_unweighted(is_held_out),
            features,
            fold_sizes: fold_sizes(&node_folds),
            node_folds,
            attribute_folds,
        }
    }

    pub fn node_count(&self) -> usize {
        self.node_folds.len()
    }

    pub fn node_fold(&self, node: u32) -> usize {
        self.node_folds[node as usize].into()
    }

    pub fn attribute_fold(&self, attribute: u32) -> usize {
        self.attribute_folds[attribute as usize].into()
    }

    /// Lists the nodes that have `attribute`, where that node–attribute pair lies in `part`.
    pub fn holders(&self, attribute: u32, part: Part) -> impl Iterator<Item = u32> {
        let fold = self.attribute_fold(attribute);
        let holders = self.features.holders[attribute as usize].iter().copied();
        holders.filter(move |&node| (self.node_fold(node) == fold) == (part == Part::HeldOut))
    }

    /// Counts the nodes whose pair with `attribute` lies in `part`.
    pub fn observation_count(&self, attribute: u32, part: Part) -> f64 {
        part.share_of(self.node_count() as f64, self.fold_sizes[self.attribute_fold(attribute)])
    }

    /// Returns ε, such that 1 − exp(−ε) is the probability 1/N of an edge that no community
    /// explains.
    pub fn background_rate(&self) -> f64 {
        -libm::log1p(-1.0 / self.node_count().max(2) as f64)
    }
}

fn fold_sizes(folds: &[u8]) -> [f64; FOLDS] {
    let mut sizes = [0.0; FOLDS];
    folds.iter().for_each(|&fold| sizes[usize::from(fold)] += 1.0);
    sizes
}

/// The columns of F or of W, each sorted by fold, so that a loop can skip a fold without testing
/// each entry.
#[derive(Default)]
pub(super) struct Columns(Lists<Entry>);

impl Columns {
    /// Rebuilds the columns from `(fold, row)` pairs. The rows are numbered in the order given.
    pub fn refill<'a>(
        &mut self,
        communities: usize,
        rows: impl Iterator<Item = (usize, &'a [Entry])> + Clone,
    ) {
        let entries = rows.zip(0..).flat_map(|((fold, row), index)| {
            let list_index = move |community: u32| community as usize * FOLDS + fold;
            row.iter().map(move |&(community, value)| (list_index(community), (index, value)))
        });
        self.0.regroup(communities * FOLDS, entries);
    }

    pub fn column(&self, community: u32) -> &[Entry] {
        self.0.items_in(community as usize * FOLDS..(community as usize + 1) * FOLDS)
    }

    /// The entries of a column that lie in `part`, when `fold` is held out.
    pub fn column_part(&self, community: u32, part: Part, fold: usize) -> [&[Entry]; 2] {
        let first = community as usize * FOLDS;
        match part {
            Part::Training => [
                self.0.items_in(first..first + fold),
                self.0.items_in(first + fold + 1..first + FOLDS),
            ],
            Part::HeldOut => [&self.0[first + fold], &[]],
        }
    }
}
