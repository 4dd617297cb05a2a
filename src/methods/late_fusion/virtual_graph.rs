//! The virtual graph, which links the pairs whose inner product is above a threshold.

use super::params::Structure;
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::numeric::{Lists, Tally, seeded, shuffled};
use crate::parallel::par_lists;
use crate::partition::Partition;
use crate::progress::Stage;

/// All pairs of this many nodes can be compared in a moment.
const LARGEST_SAMPLE: usize = 8000;
const MOST_EDGES: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) enum Threshold {
    Median,
    /// The quantile that would give the network's own mean degree.
    EqualEdge,
}

/// Some nodes, with an inverted index of their features.
pub(super) struct Sample<'a> {
    of_node: &'a Lists<u32>,
    nodes: Vec<u32>,
    /// For each feature, the places in `nodes` of its holders.
    holders: Lists<u32>,
}

/// Returns the size of the sample too.
pub(super) fn cluster(
    network: &Network,
    threshold: Threshold,
    structure: Structure,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, usize)> {
    let order = shuffled(network.node_count(), &mut seeded(seed));
    let sample_of = |size: usize| Sample::new(network, order[..size.min(order.len())].to_vec());
    let mut sample = sample_of(LARGEST_SAMPLE);
    let (least, edge_count) = sample.least_product(threshold, &network.graph, stage)?;
    if edge_count > MOST_EDGES {
        sample = sample_of((sample.nodes.len() as f64 * (MOST_EDGES / edge_count).sqrt()) as usize);
    }
    let graph = sample.graph(least, stage)?;
    let groups = structure.split(&graph, seed, stage)?;
    Ok((sample.spread(&graph, &groups, least, stage)?, sample.nodes.len()))
}

impl<'a> Sample<'a> {
    pub fn new(network: &'a Network, mut nodes: Vec<u32>) -> Self {
        nodes.sort_unstable();
        let features = network.binary_features();
        let rows: Lists<u32> =
            nodes.iter().map(|&node| features.of_node[node as usize].iter().copied()).collect();
        Self { of_node: &features.of_node, nodes, holders: rows.transposed(features.len()) }
    }

    /// The inner products of `node` with the sample's nodes before `end` that share anything.
    fn products<'t>(
        &self,
        node: u32,
        end: usize,
        tally: &'t mut Tally,
    ) -> impl Iterator<Item = (u32, f64)> + use<'t> {
        for &feature in &self.of_node[node as usize] {
            let holders =
                self.holders[feature as usize].iter().take_while(|&&place| (place as usize) < end);
            holders.for_each(|&place| tally.add(place, 1.0));
        }
        tally.drain()
    }

    /// The least inner product that is strictly above the threshold, and how many pairs reach it.
    /// Where so many pairs tie for the top that none is above, those pairs are taken.
    pub fn least_product(
        &self,
        threshold: Threshold,
        links: &Graph,
        stage: Stage,
    ) -> Result<(f64, f64)> {
        let histograms = par_lists(
            self.nodes.len(),
            stage,
            || Tally::new(self.nodes.len()),
            |place, tally, counts: &mut Vec<u32>| {
                counts.resize(self.of_node[self.nodes[place] as usize].len() + 1, 0);
                self.products(self.nodes[place], place, tally)
                    .for_each(|(_, product)| counts[product as usize] += 1);
            },
        )?;
        let mut pairs_with = vec![0.0; histograms.iter().map(<[u32]>::len).max().unwrap_or(0)];
        for counts in histograms.iter() {
            pairs_with.iter_mut().zip(counts).for_each(|(sum, &count)| *sum += f64::from(count));
        }
        let size = self.nodes.len() as f64;
        let most_pairs = match threshold {
            Threshold::Median => size * (size - 1.0) / 4.0,
            Threshold::EqualEdge => links.edge_count() as f64 * size / links.node_count() as f64,
        };
        let (mut least, mut pairs) = (f64::MAX, 0.0);
        for (product, &count) in pairs_with.iter().enumerate().skip(1).rev() {
            if pairs > 0.0 && pairs + count > most_pairs {
                break;
            }
            (least, pairs) = (product as f64, pairs + count);
        }
        Ok((least, pairs))
    }

    pub fn graph(&self, least: f64, stage: Stage) -> Result<Graph> {
        let edges = par_lists(
            self.nodes.len(),
            stage,
            || Tally::new(self.nodes.len()),
            |place, tally, edges| {
                let alike = self
                    .products(self.nodes[place], place, tally)
                    .filter(|&(_, product)| product >= least);
                edges.extend(alike.map(|(other, _)| (other, place as u32)));
            },
        )?;
        Ok(Graph::unweighted(self.nodes.len(), edges.items().to_vec()))
    }

    /// Each node outside the sample joins the group that its virtual edges favour most beyond
    /// chance. With none, it stays alone.
    fn spread(
        &self,
        graph: &Graph,
        groups: &Partition,
        least: f64,
        stage: Stage,
    ) -> Result<Partition> {
        let members = groups.members();
        let volume =
            |nodes: &[u32]| nodes.iter().map(|&node| graph.degree(node)).sum::<usize>() as f64;
        let shares: Vec<f64> = members
            .iter()
            .map(|nodes| volume(nodes) / (2 * graph.edge_count()).max(1) as f64)
            .collect();
        let make = || (Tally::new(self.nodes.len()), Tally::new(groups.count));
        let labels = par_lists(self.of_node.len(), stage, make, |node, (tally, links), label| {
            let group = self
                .nodes
                .binary_search(&(node as u32))
                .map(|place| groups.labels[place])
                .ok()
                .or_else(|| {
                    let alike = self
                        .products(node as u32, self.nodes.len(), tally)
                        .filter(|&(_, product)| product >= least);
                    let degree = alike
                        .map(|(place, _)| links.add(groups.labels[place as usize], 1.0))
                        .count() as f64;
                    let gains = links
                        .drain()
                        .map(|(group, count)| (group, count - degree * shares[group as usize]));
                    gains.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(group, _)| group)
                });
            // A group is named after its first node, so that no name is another node's.
            label.push(
                group.map_or(node as u32, |group| self.nodes[members[group as usize][0] as usize]),
            );
        })?;
        Ok(Partition::renumbered(labels.items().to_vec()))
    }
}
