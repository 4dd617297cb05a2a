//! The virtual graph, which links the pairs whose inner product is above a threshold.

use super::params::Structure;
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::numeric::{Lists, Tally, seeded, shuffled};
use crate::parallel::par_lists;
use crate::partition::Partition;
use crate::progress::Stage;

/// All pairs of this many nodes can be compared in a moment.
const MAX_SAMPLE_SIZE: usize = 8000;
/// The sample shrinks until its virtual graph has about this many edges at most.
const MAX_EDGES: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) enum Threshold {
    Median,
    /// The quantile that would give the network's own mean degree.
    EqualEdge,
}

/// A sample of the nodes, with an inverted index of their features.
pub(super) struct Sample<'a> {
    node_features: &'a Lists<u32>,
    nodes: Vec<u32>,
    /// Each feature's holders, as indices into `nodes`.
    holders: Lists<u32>,
}

/// Splits the virtual graph. Returns the partition of all nodes, and the size of the sample.
pub(super) fn cluster(
    network: &Network,
    threshold: Threshold,
    structure: Structure,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, usize)> {
    let order = shuffled(network.node_count(), &mut seeded(seed));
    let sample_of = |size: usize| Sample::new(network, order[..size.min(order.len())].to_vec());
    let mut sample = sample_of(MAX_SAMPLE_SIZE);
    let (min_product, edge_count) = sample.min_product(threshold, &network.graph, stage)?;
    if edge_count > MAX_EDGES {
        sample = sample_of((sample.nodes.len() as f64 * (MAX_EDGES / edge_count).sqrt()) as usize);
    }
    let graph = sample.graph(min_product, stage)?;
    let groups = structure.split(&graph, seed, stage)?;
    Ok((sample.extend_to_all_nodes(&graph, &groups, min_product, stage)?, sample.nodes.len()))
}

impl<'a> Sample<'a> {
    pub fn new(network: &'a Network, mut nodes: Vec<u32>) -> Self {
        nodes.sort_unstable();
        let features = network.binary_features();
        let rows: Lists<u32> = nodes
            .iter()
            .map(|&node| features.node_features[node as usize].iter().copied())
            .collect();
        Self {
            node_features: &features.node_features,
            nodes,
            holders: rows.transposed(features.len()),
        }
    }

    /// Lists the non-zero inner products of `node` with the sample's nodes before the index `end`.
    fn inner_products<'t>(
        &self,
        node: u32,
        end: usize,
        tally: &'t mut Tally,
    ) -> impl Iterator<Item = (u32, f64)> + use<'t> {
        for &feature in &self.node_features[node as usize] {
            let holders =
                self.holders[feature as usize].iter().take_while(|&&index| (index as usize) < end);
            holders.for_each(|&index| tally.add(index, 1.0));
        }
        tally.drain()
    }

    /// Returns the least inner product that is strictly above the threshold, and how many pairs
    /// reach it. Where so many pairs tie for the top that none is above, those pairs are taken.
    pub fn min_product(
        &self,
        threshold: Threshold,
        links: &Graph,
        stage: Stage,
    ) -> Result<(f64, f64)> {
        let histograms = par_lists(
            self.nodes.len(),
            stage,
            || Tally::new(self.nodes.len()),
            |index, tally, counts: &mut Vec<u32>| {
                counts.resize(self.node_features[self.nodes[index] as usize].len() + 1, 0);
                self.inner_products(self.nodes[index], index, tally)
                    .for_each(|(_, product)| counts[product as usize] += 1);
            },
        )?;
        let mut pairs_by_product =
            vec![0.0; histograms.iter().map(<[u32]>::len).max().unwrap_or(0)];
        for counts in histograms.iter() {
            pairs_by_product
                .iter_mut()
                .zip(counts)
                .for_each(|(sum, &count)| *sum += f64::from(count));
        }
        let size = self.nodes.len() as f64;
        let max_pairs = match threshold {
            Threshold::Median => size * (size - 1.0) / 4.0,
            Threshold::EqualEdge => links.edge_count() as f64 * size / links.node_count() as f64,
        };
        let mut min_product = f64::MAX;
        let mut pairs = 0.0;
        for (product, &count) in pairs_by_product.iter().enumerate().skip(1).rev() {
            if pairs > 0.0 && pairs + count > max_pairs {
                break;
            }
            (min_product, pairs) = (product as f64, pairs + count);
        }
        Ok((min_product, pairs))
    }

    pub fn graph(&self, min_product: f64, stage: Stage) -> Result<Graph> {
        let edges = par_lists(
            self.nodes.len(),
            stage,
            || Tally::new(self.nodes.len()),
            |index, tally, edges| {
                let similar = self
                    .inner_products(self.nodes[index], index, tally)
                    .filter(|&(_, product)| product >= min_product);
                edges.extend(similar.map(|(other, _)| (other, index as u32)));
            },
        )?;
        Ok(Graph::unweighted(self.nodes.len(), edges.items().to_vec()))
    }

    /// Each node outside the sample joins the group that its virtual edges favour most beyond
    /// chance. With none, it stays alone.
    fn extend_to_all_nodes(
        &self,
        graph: &Graph,
        groups: &Partition,
        min_product: f64,
        stage: Stage,
    ) -> Result<Partition> {
        let members = groups.members();
        let volume =
            |nodes: &[u32]| nodes.iter().map(|&node| graph.degree(node)).sum::<usize>() as f64;
        let volume_shares: Vec<f64> = members
            .iter()
            .map(|nodes| volume(nodes) / (2 * graph.edge_count()).max(1) as f64)
            .collect();
        let new_scratch = || (Tally::new(self.nodes.len()), Tally::new(groups.count));
        let node_count = self.node_features.len();
        let labels = par_lists(node_count, stage, new_scratch, |node, (tally, links), label| {
            let group = self
                .nodes
                .binary_search(&(node as u32))
                .map(|index| groups.labels[index])
                .ok()
                .or_else(|| {
                    let similar = self
                        .inner_products(node as u32, self.nodes.len(), tally)
                        .filter(|&(_, product)| product >= min_product);
                    let degree = similar
                        .map(|(index, _)| links.add(groups.labels[index as usize], 1.0))
                        .count() as f64;
                    let gains = links.drain().map(|(group, count)| {
                        (group, count - degree * volume_shares[group as usize])
                    });
                    gains.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(group, _)| group)
                });
            // A group's label is its first node, so it is no lone node's label.
            label.push(
                group.map_or(node as u32, |group| self.nodes[members[group as usize][0] as usize]),
            );
        })?;
        Ok(Partition::renumbered(labels.items().to_vec()))
    }
}
