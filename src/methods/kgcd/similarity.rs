//! The similarity of each edge's ends under each topic (Eq. 9 and 10), as z-scores.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::topics::Topics;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::Lists;
use crate::numeric::simd::{LANES, f32x4};
use crate::numeric::sorted::matching_entries;
use crate::parallel::par_lists;
use crate::progress::Stage;

pub(super) struct Similarities {
    pub topic_count: usize,
    /// Each node's list holds, for each of its links, a z-score for each topic, padded with zeros
    /// to whole SIMD vectors.
    values: Lists<f32>,
}

impl Similarities {
    /// `nodes` gives the network's number for each node of `graph`.
    pub fn new(graph: &Graph, nodes: &[u32], topics: &Topics, stage: Stage) -> Result<Self> {
        let topic_count = topics.len();
        let width = topics.len().next_multiple_of(LANES);
        let mut values = par_lists(
            nodes.len(),
            stage,
            || (),
            |node, (), values| {
                for &other in graph.neighbours(node as u32) {
                    // The ends are sorted, so that both directions of an edge round alike.
                    let ends = [
                        nodes[node].min(nodes[other as usize]),
                        nodes[node].max(nodes[other as usize]),
                    ];
                    values.extend(topics.profiles.iter().map(|profiles| {
                        let [a, b] = ends.map(|end| &profiles[end as usize]);
                        topics.kernel.between(a, b)
                    }));
                    values.resize(values.len().next_multiple_of(width), 0.0);
                }
            },
        )?;
        standardise(values.items_mut(), width, stage)?;
        Ok(Self { topic_count, values })
    }

    pub fn width(&self) -> usize {
        self.topic_count.next_multiple_of(LANES)
    }

    /// Lists the z-scores of each link of `node`.
    pub fn of_links(&self, node: u32) -> impl Iterator<Item = &[f32]> {
        self.values[node as usize].chunks_exact(self.width())
    }
}

pub(super) fn vectors(values: &[f32]) -> impl Iterator<Item = f32x4> {
    values.as_chunks::<LANES>().0.iter().map(|&lanes| f32x4::from_array(lanes))
}

/// What the overlap of two nodes' concepts is divided by.
#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kernel {
    /// All concepts of either node
    Union,
    /// All pairs of concepts (the paper)
    Pairs,
}

impl Kernel {
    /// Compares two nodes' concepts by Eq. 10. With scores of 1, `Union` is Jaccard's index.
    pub fn between(self, a: &[(u32, f32)], b: &[(u32, f32)]) -> f32 {
        // This is Eq. 9, since 1 − |x − y| / (x + y) is 2·min / (x + y).
        let weighted_jaccard = |x: f32, y: f32| 2.0 * x.min(y) * x.min(y) / (x + y);
        let common: f32 = matching_entries(a, b).map(|(_, x, y)| weighted_jaccard(x, y)).sum();
        match self {
            _ if common == 0.0 => 0.0,
            Self::Union => {
                let intersection: f32 = matching_entries(a, b).map(|(_, x, y)| x.min(y)).sum();
                common / (a.iter().chain(b).map(|entry| entry.1).sum::<f32>() - intersection)
            }
            Self::Pairs => {
                let pairs =
                    a.iter().flat_map(|x| b.iter().map(move |y| weighted_jaccard(x.1, y.1)));
                common / pairs.sum::<f32>()
            }
        }
    }
}

/// Gives each column of a matrix the mean 0 and the variance 1. A constant one becomes 0.
fn standardise(values: &mut [f32], width: usize, stage: Stage) -> Result<()> {
    let mut moments = vec![(0.0, 0.0); width];
    for row in stage.until_cancelled(values.chunks_exact(width)) {
        for ((sum, squares), &value) in moments.iter_mut().zip(row) {
            *sum += f64::from(value);
            *squares += f64::from(value) * f64::from(value);
        }
    }
    let count = (values.len() / width) as f64;
    let mean_and_scale = |&(sum, squares): &(f64, f64)| {
        let variance = squares / count - (sum / count) * (sum / count);
        ((sum / count) as f32, if variance > 1e-10 { (1.0 / variance.sqrt()) as f32 } else { 0.0 })
    };
    let columns: Vec<(f32, f32)> = moments.iter().map(mean_and_scale).collect();
    for row in stage.until_cancelled(values.chunks_exact_mut(width)) {
        row.iter_mut()
            .zip(&columns)
            .for_each(|(value, (mean, scale))| *value = (*value - mean) * scale);
    }
    stage.check_cancelled()
}
