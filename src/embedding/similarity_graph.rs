//! A nearest-neighbour graph over the attributes, so that a table without links can be laid out.

use super::{Attributes, embed, encode, on_principal_axes};
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::numeric::seeded;
use crate::progress::Stage;

const NEIGHBOURS: usize = 6;

/// Links each node of a sample to its nearest neighbours, and every other node to the nearest node
/// of the sample. Without attributes, it returns the network's own graph.
pub(crate) fn similarity_graph(network: &Network, stage: Stage) -> Result<Graph> {
    let (features, numbers) = encode(&network.columns, network.node_count());
    if features.len() + numbers.len() == 0 {
        return Ok(network.graph.clone());
    }
    let numbers = numbers.iter().map(Vec::as_slice).collect();
    let attributes = Attributes { features: &features, numbers };
    let mut random = seeded(1);
    let points = on_principal_axes(
        &attributes,
        &embed(&attributes, &mut random, stage)?,
        &mut random,
        stage,
    )?;
    let (sample, sampled) = points.sample(1);
    let sample_graph = sample.neighbour_graph(NEIGHBOURS, stage)?;
    let sample_edges =
        sample_graph.edges().map(|(a, b)| (sampled[a as usize], sampled[b as usize]));
    let nearest =
        points.nearest_of(&sample, stage)?.into_iter().map(|index| sampled[index as usize]);
    let other_edges = (0..).zip(nearest).filter(|(node, _)| sampled.binary_search(node).is_err());
    Ok(Graph::unweighted(network.node_count(), sample_edges.chain(other_edges).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::testing::generated;

    #[test]
    fn a_table_is_laid_out_by_links_between_alike_nodes() {
        let data = generated("lfr", "attributes=8 attribute_noise=0.1", 1);
        let communities = data.truth.unwrap().cover.primary_communities();
        let graph = similarity_graph(&data.network, Progress::default().stage()).unwrap();
        assert!(graph.nodes().all(|node| graph.degree(node) > 0));
        assert!(graph.edges().all(|(a, b)| communities[a as usize] == communities[b as usize]));
    }
}
