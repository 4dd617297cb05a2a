//! Links and attributes may each form groups of their own. Communities are then those of the links.

use super::chance::excess_of_links;
use super::judge::SIGNIFICANT;
use super::model::Fit;
use crate::error::Result;
use crate::network::Graph;
use crate::partition::Partition;
use crate::progress::Stage;

/// Whether the links ignore the groups of `fit`, and yet have groups.
pub(super) fn links_disagree(fit: &Fit, seed: u64, stage: Stage) -> Result<bool> {
    let observed = fit.observed;
    Ok(observed.has_links()
        && observed.trust.links == 1.0
        && fit.gain() > 2.0 * fit.gains()[0]
        && dependence(observed.links.graph, &fit.groups) < SIGNIFICANT
        && excess_of_links(observed, seed, stage)?.score > SIGNIFICANT)
}

/// Pearson's χ² for the links between each two groups, in standard deviations above chance. Links
/// that shun their own group depend on the groups too.
fn dependence(graph: &Graph, Partition { labels, count }: &Partition) -> f64 {
    let mut volumes = vec![0.0; *count];
    graph
        .nodes()
        .for_each(|node| volumes[labels[node as usize] as usize] += graph.degree(node) as f64);
    let ends = graph.edges().map(|(a, b)| (labels[a as usize], labels[b as usize]));
    let mut pairs: Vec<_> = ends.map(|(a, b)| (a.min(b) as usize, a.max(b) as usize)).collect();
    pairs.sort_unstable();
    let links = pairs.len() as f64;
    let over_expected = |same: &[(usize, usize)]| {
        let ((a, b), found) = (same[0], same.len() as f64);
        found * found * links * if a == b { 4.0 } else { 2.0 } / (volumes[a] * volumes[b])
    };
    let chi_square = pairs.chunk_by(|a, b| a == b).map(over_expected).sum::<f64>() - links;
    let linked = volumes.iter().filter(|&&volume| volume > 0.0).count() as f64;
    let freedom = (linked * (linked - 1.0) / 2.0).max(1.0);
    (chi_square - freedom) / (2.0 * freedom).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn worked_example() {
        // Chance puts 2, 4 and 2 of a ring's 8 links within one half, between, and within the other.
        let ring = Graph::unweighted(8, (0..8).map(|node| (node, (node + 1) % 8)).collect());
        for (labels, chi_square) in
            [([0, 0, 0, 0, 1, 1, 1, 1], 2.0), ([0, 1, 0, 1, 0, 1, 0, 1], 8.0)]
        {
            let found = dependence(&ring, &Partition::renumbered(labels.to_vec()));
            assert_close(found, (chi_square - 1.0) / 2_f64.sqrt(), 1e-12);
        }
    }
}
