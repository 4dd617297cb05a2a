//! The cosine similarity M of Eq. 3, from unit rows: Σₜ M(u, t) = x̂ᵤ · Σₜ x̂ₜ.

use crate::network::BinaryFeatures;
use crate::numeric::Tally;
use crate::numeric::sorted::intersection;

pub(super) struct Similarity<'a> {
    pub features: &'a BinaryFeatures,
    /// Each node's unit row has this value at all of its non-zeros.
    scales: Vec<f64>,
}

impl<'a> Similarity<'a> {
    pub fn new(features: &'a BinaryFeatures) -> Self {
        let scales = features
            .node_features
            .iter()
            .map(|row| 1.0 / (row.len().max(1) as f64).sqrt())
            .collect();
        Self { features, scales }
    }

    pub fn between(&self, a: u32, b: u32) -> f64 {
        let (a, b) = (a as usize, b as usize);
        let rows = &self.features.node_features;
        intersection(&rows[a], &rows[b]).count() as f64 * (self.scales[a] * self.scales[b])
    }

    /// Returns what a link between two nodes counts for in Eq. 5: (E + M) / 2, or E without
    /// attributes.
    pub fn coupling(&self, a: u32, b: u32) -> f32 {
        if self.features.len() == 0 { 1.0 } else { (1.0 + self.between(a, b) as f32) / 2.0 }
    }

    pub fn add_row(&self, node: u32, sum: &mut Tally) {
        let features = &self.features.node_features[node as usize];
        features.iter().for_each(|&feature| sum.add(feature, self.scales[node as usize]));
    }

    /// The total similarity of `node` to those whose rows make up `sum`.
    pub fn total_similarity(&self, node: u32, sum: &Tally) -> f64 {
        let features = &self.features.node_features[node as usize];
        self.scales[node as usize] * features.iter().map(|&feature| sum.get(feature)).sum::<f64>()
    }
}
