//! Late Fusion: split the network once by its links and once by its attributes, then combine the
//! two.
//!
//! Liu, Largeron, Zaïane and Zamani Gharaghooshi (2020), "A late-fusion approach to community
//! detection in attributed networks". With D_s and D_a saying which pairs each partition puts
//! together, the communities are those of D = α·D_s + (1 − α)·D_a.
//!
//! Departures from the paper:
//! - D is never stored: see [`fuse`]. SIWO counts the triangles of nodes, which the graph of cells
//!   does not have, so Louvain stands in for it there.
//! - Steps that compare all pairs work on a sample of a large network, and the other nodes follow.
//! - Numbers are standardised, and tables may mix them with other columns.
//! - Tiny communities are folded into their neighbours, which the paper leaves open.

mod dbscan;
mod fuse;
mod params;
mod spectral;
#[cfg(test)]
mod tests;
mod virtual_graph;

pub(super) use params::LateFusion;

use super::leiden::{MAX_PASSES, leiden};
use super::louvain::louvain;
use super::siwo::Siwo;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::{Cover, Detection};
use crate::embedding::{Points, k_means};
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::params::{Setting, Settings};
use crate::partition::{Level, Objective, Partition, merge_small_groups};
use crate::progress::{Stage, Step};
use crate::wording::counted;
use params::{Clustering, Structure};
use virtual_graph::Threshold;

impl Method for LateFusion {
    const ABOUT: About = About {
        id: "late-fusion",
        title: "Late Fusion",
        summary: "Separate groups from two partitions, one by links and one by attributes. It \
                  suits numbers, and lets you see both.",
        reference: "Liu, Largeron, Zaïane and Zamani Gharaghooshi (2020). A late-fusion approach \
                    to community detection in attributed networks.",
        needs: &[Need::Links, Need::Attributes],
        uses_weights: true,
        uses_signs_and_modes: false,
        uses_direction: false,
        remedies: Remedies {
            too_large: "alpha=0.5 with fusion=threshold, or more communities",
            too_small: "a higher smallest, or fusion=weighted",
        },
        bytes_per_item: 120,
        captions: Captions { objective: "Modularity of the fused graph", step: "Level", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let mut detection = Detection::default();
        if self.structure == Structure::Siwo {
            Need::Triangles.require("SIWO", network)?;
        }
        let by_links = self.structure.split(&network.graph, seed, stage)?;
        stage.record(|| {
            Step::of_partition("The nodes are grouped by their links alone.", &by_links.labels)
        });
        stage.substage("Grouping by attributes", 0.3, 1.0).report(0.0)?;
        let by_attributes = self.cluster(network, seed, &mut detection, stage)?;
        stage.record(|| {
            Step::of_partition(
                "They are grouped again, by their attributes alone.",
                &by_attributes.labels,
            )
        });
        stage.substage("Fusing the two", 0.8, 1.0).report(0.0)?;
        let fused = fuse::fuse(self, [&by_links, &by_attributes], seed, &mut detection, stage)?;
        stage.record(|| {
            let action =
                "The two are fused: α weighs being together by links, and 1 − α by attributes.";
            Step {
                objective: detection.objective.last().copied(),
                ..Step::of_partition(action, &fused.labels)
            }
        });
        let repaired = merge_small_groups(&network.graph, fused, self.smallest as usize, stage)?;

        let parts = [("links", by_links), ("attributes", by_attributes)];
        detection.parts =
            parts.map(|(name, part)| (name.to_owned(), Cover::of_partition(&part.labels))).to_vec();
        Ok(Detection { cover: Cover::of_partition(&repaired.labels), ..detection })
    }
}

impl Structure {
    fn split(self, graph: &Graph, seed: u64, stage: Stage) -> Result<Partition> {
        match self {
            Self::Siwo => Ok(Siwo::default().split(graph, seed, stage.silent())?.0),
            _ => Ok(self.split_level(&Level::of(graph, Objective::default()), seed, stage)?.0),
        }
    }

    /// Returns the partition, and the modularity after each step.
    fn split_level(self, level: &Level, seed: u64, stage: Stage) -> Result<(Partition, Vec<f64>)> {
        match self {
            Self::Leiden => leiden(level, MAX_PASSES, seed, stage.silent()),
            _ => louvain(level, Partition::singletons(level.node_count()), seed, stage.silent()),
        }
    }
}

impl LateFusion {
    /// Partitions the nodes by their attributes, and notes in `detection` what was chosen or
    /// sampled.
    fn cluster(
        &self,
        network: &Network,
        seed: u64,
        detection: &mut Detection,
        stage: Stage,
    ) -> Result<Partition> {
        let numbers = network.standardised_numbers();
        // Only k-means and spectral clustering can give the number that was asked for.
        let (clustering, chosen_name) = match self.clustering {
            Clustering::Auto if numbers.is_empty() && self.communities.given().is_none() => {
                (Clustering::EqualEdge, Some("equal-edge"))
            }
            Clustering::Auto => (Clustering::KMeans, Some("k-means")),
            given => (given, None),
        };
        detection.chosen =
            Settings::of([("clustering", chosen_name.map(|name| Setting::Text(name.into())))]);
        let points = || Points::from_attributes(network, &numbers, seed);
        let mut cluster_count = |points: &Points| -> Result<usize> {
            let Some(given) = self.communities.given() else {
                let elbow = k_means::elbow(points, seed, stage)?;
                detection.chosen.0.insert("communities".into(), Setting::Integer(elbow as u32));
                return Ok(elbow);
            };
            Ok(given as usize)
        };
        let (partition, sample_size) = match clustering {
            Clustering::Auto | Clustering::KMeans => {
                let points = points();
                (
                    k_means::cluster(&points, cluster_count(&points)?, seed, stage)?,
                    network.node_count(),
                )
            }
            Clustering::Spectral => {
                let points = points();
                let cluster_count = cluster_count(&points)?;
                points.cluster_by_sample(seed, stage, |sample| {
                    spectral::cluster(sample, cluster_count, seed, stage)
                })?
            }
            Clustering::Dbscan => {
                let mean_degree = (2 * network.graph.edge_count()).div_ceil(network.node_count());
                points().cluster_by_sample(seed, stage, |sample| {
                    dbscan::cluster(sample, self.radius.given(), mean_degree, stage)
                })?
            }
            Clustering::Median => {
                virtual_graph::cluster(network, Threshold::Median, self.structure, seed, stage)?
            }
            Clustering::EqualEdge => {
                virtual_graph::cluster(network, Threshold::EqualEdge, self.structure, seed, stage)?
            }
        };
        if sample_size < network.node_count() {
            let sample = counted(sample_size, "node");
            detection.notes.push(format!(
                "The attributes were grouped on a sample of {sample}, \
                                          and the others joined those most like them."
            ));
        }
        Ok(partition)
    }
}
