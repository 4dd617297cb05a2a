//! SENC: seeded estimation of network communities.
//!
//! Revelle, Domeniconi, Sweeney and Johri (2015), "Finding community topics and membership in
//! graphs". Every seed group, by default a maximal clique, is taken to lie in a community with a
//! topic of its own. EM then shares out each node's terms among the topics within its reach.
//!
//! | Paper | Here |
//! |---|---|
//! | lower bounds | `seeds` |
//! | upper bounds | `upper_bounds`, stored as the communities in each node's reach |
//! | Φ, Θ, x | `topics`, `memberships`, and `terms` by tf-idf |
//!
//! Departures from the paper:
//! - Past a budget, the seeds are a greedy cover of the edges by maximal cliques.
//! - With wide bounds, a node is in reach of the 16 other seeds that it has the most links to.
//!   Links to a hub do not count.
//! - Eq. 11 can go negative; such entries and those under 1e-4 are dropped.
//! - Eq. 11 overshoots, so by default it is damped: see [`rounds`].
//! - The membership threshold is a parameter, where the paper tunes it on the ground truth.
//! - Communities that lie mostly within others are merged, unless that is switched off.

mod bounds;
mod cliques;
mod estimate;
mod hard_memberships;
mod rounds;
#[cfg(test)]
mod tests;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{About, Captions, Method, Need, Remedies};
use crate::cover::{Cover, Detection};
use crate::error::{Error, Result};
use crate::network::triangles::{clustering, has_any, shared_neighbours};
use crate::network::{Graph, Network};
use crate::numeric::Lists;
use crate::params::{Setting, Settings};
use crate::progress::{Stage, Step, uncancellable};
use crate::wording::counted;
use estimate::Estimate;

/// Automatic bounds are tight from this clustering coefficient on. It lies halfway between the
/// paper's networks with tight bounds (0.58 and up) and with wide ones (0.42 and down).
const MIN_CLUSTERING_FOR_TIGHT: f64 = 0.5;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Senc {
    /// Who may join a seed's community. Auto is tight where the clustering coefficient is 0.5 or
    /// more, and wide for your own seeds.
    #[schemars(title = "Reach of a seed")]
    bounds: Bounds,
    /// Each node keeps its strongest memberships until their shares add up to this. Raising it
    /// gives more overlap.
    #[schemars(title = "Less ↔ More overlap", range(min = 0, max = 1))]
    threshold: f64,
    /// Whether a community that lies mostly within a larger one is merged into it. Without, there
    /// is one for nearly every clique.
    #[schemars(title = "Merge alike communities")]
    merge: bool,
    /// The share of a community's members that must be in the larger one.
    #[schemars(title = "Merge from a share of", range(min = 0.1, max = 1), extend("advanced" = true))]
    merge_share: f64,
    /// Your own seed groups come from a file with "seeds" in its name, one group a line.
    #[schemars(title = "Seeds", extend("advanced" = true))]
    seeds: Seeds,
    /// With more maximal cliques than this, a greedy cover of the edges by some of them is used.
    #[schemars(title = "Most cliques", range(min = 0, max = 1_000_000), extend("advanced" = true))]
    clique_budget: u32,
    /// The paper's Eq. 11 overshoots, so its likelihood swings and falls. Ours goes a part of the
    /// way, and only while the likelihood rises.
    #[schemars(title = "Update of the topics", extend("advanced" = true))]
    update: Update,
    /// The most rounds of EM.
    #[schemars(title = "Most iterations", range(min = 1, max = 1000), extend("advanced" = true))]
    iterations: u32,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Bounds {
    /// By the clustering coefficient
    Auto,
    /// The seed's own members
    Tight,
    /// Its members and their neighbours
    Wide,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Seeds {
    /// Your own if given, or else cliques
    Auto,
    /// Maximal cliques
    Cliques,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Update {
    /// Only upwards
    Monotone,
    /// In full (the paper)
    Paper,
}

impl Default for Senc {
    fn default() -> Self {
        Self {
            bounds: Bounds::Auto,
            threshold: hard_memberships::DEFAULT_THRESHOLD,
            merge: true,
            merge_share: 0.5,
            seeds: Seeds::Auto,
            clique_budget: 10_000,
            update: Update::Monotone,
            iterations: 10,
        }
    }
}

impl Method for Senc {
    const ABOUT: About = About {
        id: "senc",
        title: "SENC",
        summary: "Overlapping groups that grow from cliques, each with a topic. It suits free \
                  text.",
        reference: "Revelle, Domeniconi, Sweeney and Johri (2015). Finding community topics and \
                    membership in graphs.",
        needs: &[Need::Links, Need::Attributes],
        uses_weights: false,
        uses_signs_and_modes: false,
        uses_direction: false,
        remedies: Remedies {
            too_large: "a higher merge_share, or bounds=tight",
            too_small: "bounds=wide, with merge=true and a lower merge_share",
        },
        bytes_per_item: 600,
        captions: Captions {
            objective: "Log-likelihood",
            step: "Round of EM",
            terms: "Topic words",
        },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let graph = &network.graph;
        let features = network.binary_features();
        let mut notes = Vec::new();
        let user_seeds = network.seed_groups.as_ref().filter(|_| self.seeds == Seeds::Auto);
        let seeds = match user_seeds {
            Some(groups) => {
                groups.communities().iter().map(|group| group.members.iter().copied()).collect()
            }
            None => self.cliques(graph, seed, &mut notes, stage)?,
        };
        let is_wide = match self.bounds {
            Bounds::Auto => {
                user_seeds.is_some()
                    || clustering(graph, &shared_neighbours(graph, stage)?, graph.nodes())
                        < MIN_CLUSTERING_FOR_TIGHT
            }
            given => given == Bounds::Wide,
        };
        let action =
            "Each seed is a clique, in which all nodes are linked, or a group of your own.";
        stage.record(|| Step::new(action, Cover::of_groups(graph.node_count(), seeds.iter())));
        stage.report(0.2)?;
        notes.extend(is_wide.then(|| bounds::note_on_limits(graph, &seeds)).flatten());
        let upper_bounds = bounds::upper_bounds(graph, &seeds, is_wide, stage)?;
        let mut estimate = Estimate::new(features, &seeds, upper_bounds, stage)?;
        let unmerged = || (0..seeds.len() as u32).map(|seed| [seed]).collect();
        let communities = |estimate: &Estimate, seed_groups: &Lists<u32>, stage: Stage| {
            let mut found = hard_memberships::communities(
                estimate,
                &features.features,
                seed_groups,
                self.threshold,
                stage,
            )?;
            let count = found.len();
            found.retain(|community| community.members.len() > 1);
            Ok((count - found.len(), Cover::new(graph.node_count(), found)))
        };
        let record_round = |estimate: &Estimate, log_likelihoods: &[f64]| {
            stage.record(|| {
                let (_, cover) = uncancellable(|stage| communities(estimate, &unmerged(), stage));
                let action = match log_likelihoods.len() {
                    1 => "Each seed's words make a first topic, which nodes nearby may join.",
                    _ => "Each topic is learnt anew from its share of the words, and the words are shared out again.",
                };
                Step::new(action, cover)
                    .with_outcome(format!("This is round {}.", log_likelihoods.len()))
                    .with_objective(log_likelihoods[log_likelihoods.len() - 1])
            });
        };
        let fit_stage = stage.substage("Estimating topics", 0.3, 1.0);
        let objective = estimate.fit(self.update, self.iterations, fit_stage, record_round)?;
        let seed_groups = match self.merge {
            true => hard_memberships::merge(
                &estimate.memberships,
                seeds.len(),
                self.merge_share,
                stage,
            )?,
            false => unmerged(),
        };
        let (dropped, cover) = communities(&estimate, &seed_groups, stage)?;
        if dropped > 0 {
            notes.push(format!("SENC dropped {} of one member.", counted(dropped, "community")));
        }

        let bounds_name = Setting::Text(if is_wide { "wide" } else { "tight" }.into());
        let chosen =
            Settings::of([("bounds", (self.bounds == Bounds::Auto).then_some(bounds_name))]);
        Ok(Detection { cover, chosen, objective, notes, ..Detection::default() })
    }
}

impl Senc {
    fn cliques(
        &self,
        graph: &Graph,
        seed: u64,
        notes: &mut Vec<String>,
        stage: Stage,
    ) -> Result<Lists<u32>> {
        if !has_any(graph) {
            let message = "SENC needs triangles, and this network has none. Give your own groups \
                           in a file named seeds.txt, one a line, or try cesna.";
            return Err(Error::Unsuitable(message.into()));
        }
        if let Some(maximal) = cliques::maximal_cliques(graph, self.clique_budget as usize, stage)?
        {
            return Ok(maximal);
        }
        let edge_cover = cliques::greedy_edge_cover(graph, seed, stage)?;
        let budget = counted(self.clique_budget as usize, "clique");
        let used = counted(edge_cover.len(), "maximal clique");
        notes.push(format!(
            "The search passed its budget of {budget}, so the seeds are {used} \
                            that cover the edges."
        ));
        Ok(edge_cover)
    }
}
