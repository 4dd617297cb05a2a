//! Kernel communities: a few leaders who hold together, and the followers who link to them.
//!
//! Maccagnola, Fersini, Djennadi and Messina (2015), "Overlapping kernel-based community detection
//! with node attributes", which revises the Greedy and WeBA of Wang, Lou, Tang and Hopcroft (2011).
//! Greedy grows small kernels, WeBA trades their members for better ones, and every other node
//! then joins the communities that it has the most links to.
//!
//! | Paper | Here |
//! |---|---|
//! | k (l in the pseudo-code) | `kernel_size` |
//! | M(u, v) | `Similarity::between` |
//! | p(u) | a node's `importance` |
//! | w, nw* | WeBA's `weights` and `neighbouring_weights` |
//! | K, A | a community's `leaders`, and its other members |
//!
//! Departures from the paper:
//! - M is never stored. Greedy looks for a node that is similar but not linked through an inverted
//!   index, with a budget.
//! - WeBA's step is bounded as in the original, since the revised bounds are zero between
//!   unlike nodes and never reach 1 between others: see [`weba`].
//! - Kernels must be disjoint, so the strongest disjoint set of them is kept, with Eq. 1 held
//!   between their leaders.
//! - Under Eq. 6 and 7 the first community to grow draws everybody in. By default, followers join
//!   in waves, and the communities then merge while modularity rises.
//! - Without that merging, kernels that win too few followers for the definition are dropped, and
//!   the followers join anew.
//! - The kernel size can be chosen by modularity, which the paper leaves open.

mod adjacency;
mod auxiliary;
mod definitions;
mod greedy;
mod merging;
mod similarity;
#[cfg(test)]
mod tests;
mod weba;

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::locality::in_locality_order;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::{Community, Cover, Detection};
use crate::error::Result;
use crate::measure::cover_modularity;
use crate::network::{BinaryFeatures, Network};
use crate::numeric::Lists;
use crate::parallel::par_lists;
use crate::params::{Auto, Setting, Settings};
use crate::progress::{Stage, Step};
use adjacency::Adjacency;
use definitions::{has_enough_followers, strongest_disjoint};
use similarity::Similarity;
use weba::Weba;

/// These are the kernel sizes that the paper's sensitivity analysis recommends.
const AUTO_SIZES: [u32; 4] = [3, 4, 5, 6];

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Kernels {
    /// How many leaders a community has (k). Raising it gives fewer communities. Auto takes the
    /// size from 3 to 6 with the highest modularity.
    #[schemars(title = "Leaders in a community", range(min = 2, max = 20))]
    kernel_size: Auto<u32>,
    /// Whether a follower joins every community that ties for its most links, or only one.
    #[schemars(title = "Let communities overlap")]
    overlap: bool,
    /// Whether leaders are chosen for being alike as well as linked.
    #[schemars(title = "Use the attributes")]
    attributes: bool,
    /// In the paper's order (Eq. 7), the first community to grow can draw everybody in. In waves,
    /// all that link to a community join at once, as in the original WeBA.
    #[schemars(title = "Followers join")]
    order: Order,
    /// Whether communities then merge while modularity rises. Without, as in the paper, one group
    /// with several kernels is split between them.
    #[schemars(title = "Merge closely linked communities")]
    merge: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Order {
    /// In waves
    Waves,
    /// The best-linked first (the paper)
    Popularity,
}

impl Default for Kernels {
    fn default() -> Self {
        Self {
            kernel_size: Auto::Given(3),
            overlap: true,
            attributes: true,
            order: Order::Waves,
            merge: true,
        }
    }
}

impl Method for Kernels {
    const ABOUT: About = About {
        id: "kernels",
        title: "Kernels",
        summary: "Groups that gather around a few leaders, and who those leaders are.",
        reference: "Maccagnola, Fersini, Djennadi and Messina (2015). Overlapping kernel-based \
                    community detection with node attributes.",
        needs: &[Need::Links],
        uses_weights: false,
        uses_signs_and_modes: false,
        uses_direction: true,
        remedies: Remedies {
            too_large: "order=waves, or a lower kernel_size",
            too_small: "merge=true, or a higher kernel_size",
        },
        bytes_per_item: 215,
        captions: Captions {
            objective: "Share of nodes that have joined",
            step: "Wave of followers",
            terms: "",
        },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        in_locality_order(network, seed, stage, |network, _, stage| {
            self.detect_at_best_size(network, seed, stage)
        })
    }
}

impl Kernels {
    fn detect_at_best_size(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let (graph, links) = (&network.graph, Adjacency::of(network));
        let no_features = BinaryFeatures::of([], network.node_count());
        let similarity =
            Similarity::new(if self.attributes { network.binary_features() } else { &no_features });
        let sizes = self.kernel_size.given().map_or(AUTO_SIZES.to_vec(), |size| vec![size]);
        let mut best_modularity = f64::MIN;
        let mut best_size = sizes[0];
        let mut best = Detection::default();
        for (&size, index) in sizes.iter().zip(0..) {
            let [from, to] = [index, index + 1].map(|done| f64::from(done) / sizes.len() as f64);
            let detection = self.detect(
                &links,
                &similarity,
                size as usize,
                seed,
                stage.substage("Finding leaders and followers", from, to),
            )?;
            stage.check_cancelled()?;
            let modularity = cover_modularity(graph, &detection.cover);
            stage.check_cancelled()?;
            if modularity > best_modularity {
                best_modularity = modularity;
                best_size = size;
                best = detection;
            }
        }
        let chosen =
            Settings::of([("kernel_size", self.kernel_size.chosen(Setting::Integer(best_size)))]);
        let lacks_attributes = self.attributes && network.binary_features().len() == 0;
        let notes = Vec::from_iter(lacks_attributes.then(|| super::ONLY_LINKS_USED.into()));
        Ok(Detection { chosen, notes, ..best })
    }

    fn detect(
        &self,
        links: &Adjacency,
        similarity: &Similarity,
        size: usize,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        let graph = links.graph;
        let candidates = greedy::kernels(graph, similarity, size, seed, stage)?;
        let action =
            "Small sets of nodes that are closely linked and alike are picked as candidates.";
        stage.record(|| Step::new(action, Cover::of_groups(graph.node_count(), candidates.iter())));
        stage.report(0.4)?;
        let new_scratch = || Weba::new(graph, similarity);
        let refined = par_lists(candidates.len(), stage, new_scratch, |index, weba, kernel| {
            weba.refine(&candidates[index], kernel)
        })?;
        stage.report(0.8)?;
        let kernels = strongest_disjoint(links, similarity, &refined, stage)?;
        let action = "Each candidate swaps members for better ones. The strongest that share no \
                      node become kernels, and their members are leaders.";
        stage.record(|| {
            let as_community = |kernel: &[u32]| Community {
                leaders: kernel.to_vec(),
                ..Community::of(kernel.to_vec())
            };
            Step::new(
                action,
                Cover::new(graph.node_count(), kernels.iter().map(as_community).collect()),
            )
        });
        self.add_followers(links, &kernels, seed, stage)
    }

    fn add_followers(
        &self,
        links: &Adjacency,
        kernels: &Lists<u32>,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        if self.merge {
            let grown = auxiliary::grow(links, kernels, self.order, false, stage)?;
            let cover = merging::merged(links, &grown.cover, kernels, self.overlap, seed, stage)?;
            let action = "Communities merge while modularity rises. The strongest kernel leads.";
            stage.record(|| Step::new(action, cover.clone()));
            return Ok(Detection { cover, ..grown });
        }
        let grow = |kernels: &Lists<u32>, stage: Stage| {
            auxiliary::grow(links, kernels, self.order, self.overlap, stage)
        };
        let trial = grow(kernels, stage.silent())?.cover;
        let valid = trial.communities().iter().filter(|found| has_enough_followers(links, found));
        let valid: FxHashSet<&[u32]> = valid.map(|community| &community.leaders[..]).collect();
        let kept = kernels.iter().filter(|kernel| valid.is_empty() || valid.contains(kernel));
        grow(&kept.map(<[u32]>::to_vec).collect(), stage)
    }
}
