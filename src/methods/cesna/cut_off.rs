//! Turns membership strengths into communities, by the cut-off δ.

use super::model::Model;
use super::params::CutOff;
use crate::cover::{Community, Cover};
use crate::error::Result;
use crate::network::heaviest_terms;
use crate::progress::Stage;

const TERMS_PER_COMMUNITY: usize = 10;

impl CutOff {
    /// A community with fewer members is dropped.
    pub(super) fn min_size(self) -> usize {
        match self {
            Self::Paper => 2,
            Self::Density => 3,
        }
    }
}

pub(super) fn cover(model: &Model, cut_off: CutOff, stage: Stage) -> Result<Cover> {
    let graph = &model.data.graph;
    let min_strength = match cut_off {
        CutOff::Density => (2.0 * graph.edge_count() as f64).sqrt() / graph.node_count() as f64,
        CutOff::Paper => model.data.background_rate().sqrt(),
    };
    let mut communities = vec![Community::default(); model.hyperparameters.communities];
    for node in graph.nodes() {
        stage.check_cancelled()?;
        for &(community, strength) in model.memberships.row(node) {
            if f64::from(strength) >= min_strength {
                communities[community as usize].members.push(node);
                communities[community as usize].strengths.push(strength);
            }
        }
    }
    let features = &model.data.features.features;
    for (community, index) in communities.iter_mut().zip(0..) {
        let weights = model.weights.column(index).iter().filter(|&&(_, weight)| weight > 0.0);
        let terms =
            weights.map(|&(attribute, weight)| (&features[attribute as usize], weight.into()));
        community.terms = heaviest_terms(terms, TERMS_PER_COMMUNITY);
    }
    communities.retain(|community| community.members.len() >= cut_off.min_size());
    Ok(Cover::new(graph.node_count(), communities))
}
