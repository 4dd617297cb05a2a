//! Cluster stability (Hennig 2007): how much of a result comes back when the method runs again
//! with other seeds and a few links missing.

use rand::RngExt;

use super::Request;
use crate::cover::Cover;
use crate::error::{Error, Result};
use crate::measure::best_jaccard_matches;
use crate::network::Network;
use crate::numeric::seeded;
use crate::progress::Stage;

/// The share of links that each rerun goes without.
const DROPPED_LINK_SHARE: f64 = 0.05;

/// The stability of each community and each node, as a mean over the reruns.
#[derive(Debug, Clone)]
pub(crate) struct Stability {
    pub reruns: u32,
    /// For each community, the Jaccard index with its best match.
    pub communities: Vec<f64>,
    /// For each node, whether it is in the best match of its primary community. An unassigned node
    /// counts as stable if it stays unassigned.
    pub nodes: Vec<f64>,
}

impl Stability {
    pub fn of(found: &Cover, network: &Network, request: &Request, stage: Stage) -> Result<Self> {
        let reruns = request.reruns;
        let mut random = seeded(request.seed.into());
        let mut perturbed = network.clone();
        let mut stability = Self::zero(found, reruns);
        for done in 0..reruns {
            stage.report(f64::from(done) / f64::from(reruns))?;
            perturbed.set_links_from(network, |_| !random.random_bool(DROPPED_LINK_SHARE));
            let rerun = match request.clone().seed(random.random()).run(&perturbed, stage.silent())
            {
                // The perturbation has removed the last link or triangle that the method needs.
                Err(Error::Unsuitable(_)) => Cover::new(found.node_count(), Vec::new()),
                detection => detection?.cover,
            };
            stability.add(found, &rerun);
        }
        Ok(stability)
    }

    fn zero(found: &Cover, reruns: u32) -> Self {
        let communities = vec![0.0; found.communities().len()];
        Self { reruns, communities, nodes: vec![0.0; found.node_count()] }
    }

    fn add(&mut self, found: &Cover, rerun: &Cover) {
        let share = 1.0 / f64::from(self.reruns);
        let matches = best_jaccard_matches(found, rerun);
        for (mean, best) in self.communities.iter_mut().zip(&matches) {
            *mean += share * best.map_or(0.0, |(jaccard, _)| jaccard);
        }
        for ((before, after), node) in
            found.primary_communities().into_iter().zip(rerun.primary_communities()).zip(0..)
        {
            let stays = |community: u32| {
                matches[community as usize].is_some_and(|(_, best)| {
                    rerun.communities()[best as usize].members.binary_search(&node).is_ok()
                })
            };
            if before.map_or(after.is_none(), stays) {
                self.nodes[node as usize] += share;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn worked_example() {
        let found = cover(8, &[&[0, 1, 2, 3], &[4, 5, 6]]);
        let mut stability = Stability::zero(&found, 2);
        stability.add(&found, &found);
        // Node 3 changes sides, and node 7 joins in.
        stability.add(&found, &cover(8, &[&[0, 1, 2], &[3, 4, 5, 6, 7]]));
        assert_eq!(stability.communities, [(1.0 + 3.0 / 4.0) / 2.0, (1.0 + 3.0 / 5.0) / 2.0]);
        assert_eq!(stability.nodes, [1.0, 1.0, 1.0, 0.5, 1.0, 1.0, 1.0, 0.5]);
    }
}
