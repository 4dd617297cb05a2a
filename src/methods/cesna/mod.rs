//! CESNA: communities from edge structure and node attributes.
//!
//! Yang, McAuley and Leskovec (2013), "Community detection in networks with node attributes".
//! Each node has a strength in each community. Two nodes link with probability
//! 1 − exp(−Fᵤ·Fᵥ) (Eq. 1), and a node has an attribute with probability σ(Wₖ·Fᵤ + bₖ) (Eq. 2).
//! The fit maximises (1 − α)·L_G + α·L_X − λ·|W|₁ by turns in F and in W.
//!
//! | Paper | Here |
//! |---|---|
//! | F | `memberships` |
//! | Wₖ, bₖ | an attribute's `Regression`: its `weights` and `bias` |
//! | L_G, L_X | the `links` and `attributes` of a `Likelihood` |
//! | δ | the cut-off |
//!
//! Departures from the paper:
//! - Any two nodes also link with probability 1/N, or L_G would be −∞. F and W are bounded by 10.
//! - Each step is scaled by the objective's curvature in each coordinate, and W is
//!   soft-thresholded. The maxima are the same, but are reached sooner and with exact zeros.
//! - Nodes are updated in seeded batches, not in a race, so that a result can be repeated.
//! - A node has at most its degree plus 4, and at most 64, non-zero strengths. With more than 32
//!   communities, it can join only those of its neighbours.
//! - The held-out tenth of the pairs is a pattern of blocks: see [`folds`]. Among counts
//!   whose likelihoods differ by mere noise, the one nearest Leiden's is chosen.
//! - With many attributes and enough links, the links alone choose the count and make a first fit.
//! - The links of [`hubs`] are left out.
//! - The default start and tolerance are not the paper's, but the paper's can be chosen.

mod cut_off;
mod folds;
mod hubs;
mod likelihood;
mod line_search;
mod memberships;
mod model;
mod neighbourhoods;
mod node_step;
mod params;
mod search;
mod start;
#[cfg(test)]
mod tests;
mod weight_step;

pub(super) use params::{Cesna, Count, Fitting};

use super::locality::in_locality_order;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::{Detection, Term};
use crate::error::{Error, Result};
use crate::network::{BinaryFeatures, Graph, Network, heaviest_terms};
use crate::progress::{Stage, Step, uncancellable};
use crate::wording::counted;
use folds::TrainingData;
use model::{Hyperparameters, Model, StoppingRule};
use params::{Attributes, CutOff};
use start::Initialiser;

const MAX_RANKED_ATTRIBUTES: usize = 50;

pub(super) const REMEDIES: Remedies = Remedies {
    too_large: "cutoff=density, or more communities",
    too_small: "cutoff=paper, or fewer communities",
};

impl Method for Cesna {
    const ABOUT: About = About {
        id: "cesna",
        title: "CESNA",
        summary: "Overlapping groups from links and attributes together, such as circles of \
                  friends.",
        reference: "Yang, McAuley and Leskovec (2013). Community detection in networks with node \
                    attributes.",
        needs: &[Need::Links],
        uses_weights: false,
        uses_signs_and_modes: false,
        uses_direction: false,
        remedies: REMEDIES,
        bytes_per_item: 100,
        captions: Captions {
            objective: "Penalised log-likelihood",
            step: "Sweep",
            terms: "CESNA's weights",
        },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let ego_features = match self.attributes {
            Attributes::All => None,
            Attributes::Ego => Some(network.ego_features.as_ref().ok_or_else(|| {
                let message = "attributes=ego needs the ego's own attributes. Add the network's \
                               .egofeat file, or use attributes=all.";
                Error::Unsuitable(message.into())
            })?),
        };
        prepared(network, seed, stage, |network, stage| {
            let all = network.binary_features();
            let shared_with_ego = ego_features.map(|features| all.restricted_to(features));
            let features = shared_with_ego.as_ref().unwrap_or(all);
            let mut detection = self.detect(&network.graph, features, seed, stage)?;
            if features.len() == 0 {
                detection.notes.push(super::ONLY_LINKS_USED.into());
            }
            Ok(detection)
        })
    }
}

/// Runs `detect` on the network without its hubs' links, and in an order that suits the cache.
pub(super) fn prepared(
    network: &Network,
    seed: u64,
    stage: Stage,
    detect: impl FnOnce(&Network, Stage) -> Result<Detection>,
) -> Result<Detection> {
    let (network, note) = hubs::without_hubs(network);
    let mut detection =
        in_locality_order(&network, seed, stage, |network, _, stage| detect(network, stage))?;
    detection.notes.extend(note);
    Ok(detection)
}

impl Cesna {
    pub(super) fn detect(
        &self,
        graph: &Graph,
        features: &BinaryFeatures,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        let search_share = if search::is_needed(self) { 0.75 } else { 0.0 };
        let search_stage = stage.substage("Trying settings on held-out data", 0.0, search_share);
        let fit_stage = stage.substage("Fitting the communities", search_share, 1.0);

        let all_data = TrainingData::without_hold_out(graph, features);
        let mut initialiser = Initialiser::new(&all_data.graph, self.fitting.start, seed, stage)?;
        let (hyperparameters, held_out) =
            search::choose(self, &all_data, &initialiser, seed, search_stage)?;
        let mut start = initialiser.memberships(hyperparameters.communities, fit_stage)?;
        let stopping =
            StoppingRule { tolerance: self.fitting.tolerance, max_sweeps: self.fitting.iterations };
        if search::are_attributes_dear(&all_data) && hyperparameters.alpha > 0.0 {
            let links_only = Hyperparameters { alpha: 0.0, ..hyperparameters };
            let mut model = Model::new(&all_data, links_only, start);
            model.fit(stopping, seed, fit_stage.silent(), |_, _| {})?;
            start = model.memberships;
        }
        let mut model = Model::new(&all_data, hyperparameters, start);
        let objective = model.fit(stopping, seed, fit_stage, |model, objective| {
            fit_stage.record(|| playback_step(model, objective, self.fitting.cutoff));
        })?;
        let cover = cut_off::cover(&model, self.fitting.cutoff, stage)?;

        let mut notes = Vec::new();
        if cover.communities().len() < hyperparameters.communities {
            let fitted = counted(hyperparameters.communities, "community");
            let left = cover.communities().len();
            let min_size = self.fitting.cutoff.min_size();
            notes.push(format!(
                "Of {fitted} fitted, {left} had {min_size} members or more and were distinct."
            ));
        }
        if self.count.communities.given().is_none()
            && hyperparameters.communities == search::max_count(graph)
        {
            let most = counted(hyperparameters.communities, "community");
            notes.push(format!(
                "The search for the count stops at {most} on a network of this size. To fit more, \
                 give their number."
            ));
        }
        if objective.len() == stopping.max_sweeps as usize {
            notes.push("The fit reached its limit of iterations, and might still improve.".into());
        }
        let chosen = search::chosen(self, hyperparameters);
        let attribute_ranking = rank_attributes(&model);
        Ok(Detection {
            cover,
            chosen,
            held_out,
            attribute_ranking,
            objective,
            notes,
            ..Detection::default()
        })
    }
}

/// Describes the model for the playback. `objective` has a value for each sweep so far.
fn playback_step(model: &Model, objective: &[f64], cut_off: CutOff) -> Step {
    let cover = uncancellable(|stage| cut_off::cover(model, cut_off, stage));
    let Some(&value) = objective.last() else {
        return Step::new("Each community starts from a rough guess at its members.", cover);
    };
    let action = if model.data.features.len() > 0 && model.hyperparameters.alpha > 0.0 {
        "Each node adjusts its memberships to explain its links and attributes better."
    } else {
        "Each node adjusts its memberships to explain its links better."
    };
    let overlapping_nodes =
        cover.memberships().iter().filter(|communities| communities.len() > 1).count();
    let outcome = format!(
        "After sweep {}, several communities share {}.",
        objective.len(),
        counted(overlapping_nodes, "node")
    );
    Step::new(action, cover).with_outcome(outcome).with_objective(value)
}

/// Ranks the attributes by ‖Wₖ‖₂, as in the paper's Section VI.
fn rank_attributes(model: &Model) -> Vec<Term> {
    let norms = model.regressions.iter().map(|regression| {
        let squares = regression.weights.iter().map(|&(_, weight)| f64::from(weight * weight));
        squares.sum::<f64>().sqrt()
    });
    heaviest_terms(model.data.features.features.iter().zip(norms), MAX_RANKED_ATTRIBUTES)
}
