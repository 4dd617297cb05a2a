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
//! - Kernels that win too few followers for the definition are dropped, and the followers join
//!   anew.
//! - The kernel size can be chosen by modularity, which the paper leaves open.

mod auxiliary;
mod greedy;
mod similarity;
#[cfg(test)]
mod tests;
mod weba;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::locality::LocalityOrder;
use super::{About, Captions, Method, Need};
use crate::cover::{Community, Cover, Detection};
use crate::error::Result;
use crate::measure::cover_modularity;
use crate::network::{BinaryFeatures, Graph, Network};
use crate::numeric::sorted::intersection;
use crate::numeric::{Lists, Tally};
use crate::parallel::par_lists;
use crate::params::{Auto, Setting, Settings};
use crate::progress::Stage;
use crate::progress::Step;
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
}

impl Default for Kernels {
    fn default() -> Self {
        Self { kernel_size: Auto::Given(3), overlap: true, attributes: true }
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
        uses_signs_modes_and_direction: false,
        bytes_per_item: 215,
        captions: Captions {
            objective: "Share of nodes that have joined",
            step: "Wave of followers",
            terms: "",
        },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        LocalityOrder::ONE_PASS.run(network, seed, stage, |network, _, stage| {
            self.detect_at_best_size(network, seed, stage)
        })
    }
}

impl Kernels {
    fn detect_at_best_size(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let graph = &network.graph;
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
                graph,
                &similarity,
                size as usize,
                seed,
                stage.substage("Finding leaders and followers", from, to),
            )?;
            let modularity = cover_modularity(graph, &detection.cover);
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
        graph: &Graph,
        similarity: &Similarity,
        size: usize,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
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
        let kernels = strongest_disjoint(graph, similarity, &refined);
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
        let first_attempt = auxiliary::grow(graph, &kernels, self.overlap, stage)?;
        let valid_kernels: FxHashSet<&[u32]> = first_attempt
            .cover
            .communities()
            .iter()
            .filter(|community| has_enough_followers(graph, community))
            .map(|community| &community.leaders[..])
            .collect();
        if valid_kernels.is_empty() || valid_kernels.len() == kernels.len() {
            return Ok(first_attempt);
        }
        let kernels =
            kernels.iter().filter(|kernel| valid_kernels.contains(kernel)).map(<[u32]>::to_vec);
        auxiliary::grow(graph, &kernels.collect(), self.overlap, stage)
    }
}

/// The paper's third condition: followers have as many links to the kernel as it has inside. A
/// kernel whose leaders link to no other community has nobody else to follow, and passes too.
fn has_enough_followers(graph: &Graph, Community { members, leaders, .. }: &Community) -> bool {
    let links_to = |nodes: &[u32]| -> usize {
        leaders.iter().map(|&leader| intersection(graph.neighbours(leader), nodes).count()).sum()
    };
    let kernel_links = links_to(leaders);
    let community_links = links_to(members);
    community_links >= 2 * kernel_links
        || community_links == leaders.iter().map(|&leader| graph.degree(leader)).sum::<usize>()
}

/// Keeps disjoint kernels, strongest first: by the couplings among the leaders, and then by their
/// degrees. A kernel with no link inside is dropped. So is one with a leader that has more links to
/// a stronger kernel than that kernel's own members do (Eq. 1).
fn strongest_disjoint(graph: &Graph, similarity: &Similarity, kernels: &Lists<u32>) -> Lists<u32> {
    let rank = |kernel: &[u32]| {
        let pairs = kernel.iter().flat_map(|&a| kernel.iter().map(move |&b| (a, b)));
        let inner_coupling: f32 = pairs
            .filter(|&(a, b)| a < b && graph.has_edge(a, b))
            .map(|(a, b)| similarity.coupling(a, b))
            .sum();
        (inner_coupling.to_bits(), kernel.iter().map(|&node| graph.degree(node)).sum::<usize>())
    };
    let mut ranked: Vec<_> = (0..kernels.len())
        .into_par_iter()
        .map(|index| (rank(&kernels[index]), &kernels[index]))
        .collect();
    ranked.retain(|((inner_coupling, _), _)| f32::from_bits(*inner_coupling) > 0.0);
    ranked.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
    let mut kept = Lists::default();
    let mut links = Tally::new(graph.node_count());
    let mut is_taken = vec![false; graph.node_count()];
    for (_, kernel) in ranked {
        if kernel.iter().any(|&node| is_taken[node as usize]) {
            continue;
        }
        let neighbours = kernel.iter().flat_map(|&node| graph.neighbours(node));
        neighbours.for_each(|&other| links.add(other, 1.0));
        let min_inner_links = kernel.iter().map(|&node| links.get(node)).fold(f64::MAX, f64::min);
        let followers = links.drain().filter(|&(_, count)| count > min_inner_links.max(1.0));
        for node in followers.map(|(node, _)| node).chain(kernel.iter().copied()) {
            is_taken[node as usize] = true;
        }
        kept.push(kernel.iter().copied());
    }
    kept
}
