//! From strengths to communities.

use super::model::Model;
use super::params::CutOff;
use crate::cover::{Community, Cover};
use crate::network::heaviest_terms;

const TERMS_PER_COMMUNITY: usize = 10;

pub(super) fn cover(model: &Model, cut_off: CutOff) -> Cover {
    let graph = &model.data.graph;
    let (least_strength, smallest) = match cut_off {
        CutOff::Density => {
            ((2.0 * graph.edge_count() as f64).sqrt() / graph.node_count() as f64, 3)
        }
        CutOff::Paper => (model.data.background().sqrt(), 2),
    };
    let mut communities = vec![Community::default(); model.shape.communities];
    for node in graph.nodes() {
        for &(community, strength) in model.memberships.row(node) {
            if f64::from(strength) >= least_strength {
                communities[community as usize].members.push(node);
                communities[community as usize].strengths.push(strength);
            }
        }
    }
    let features = &model.data.features.features;
    for (community, index) in communities.iter_mut().zip(0..) {
        let weights = model.weights.whole(index).iter().filter(|&&(_, weight)| weight > 0.0);
        let named =
            weights.map(|&(attribute, weight)| (&features[attribute as usize], weight.into()));
        community.terms = heaviest_terms(named, TERMS_PER_COMMUNITY);
    }
    communities.retain(|community| community.members.len() >= smallest);
    Cover::new(graph.node_count(), communities)
}
