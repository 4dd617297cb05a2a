//! What each source shows by itself, before the model weighs them together.

use super::dependence::{COLLINEAR, Sample};
use super::model::{Links, Table, effective_count};
use super::resolution::{LinkGroups, choose_resolution};
use super::significance::{test_attributes, test_links};
use super::spaces::Space;
use crate::cover::Structure;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::partition::Partition;
use crate::progress::Stage;

pub(super) struct LinkSource {
    pub groups: LinkGroups,
    pub max_modularity: f64,
    pub structure: Structure,
}

impl LinkSource {
    pub fn of(links: &Links, by_modularity: LinkGroups, seed: u64, stage: Stage) -> Result<Self> {
        let (max_modularity, mut random) = (by_modularity.modularity, seeded(seed));
        let groups = choose_resolution(links, by_modularity, &mut random, stage)?;
        let structure = test_links(links.network, groups.evidence, &mut random, stage.silent())?;
        Ok(Self { groups, max_modularity, structure })
    }
}

pub(super) struct AttributeSource {
    pub space: Space,
    /// No link has had a say in these.
    pub clusters: Partition,
    pub structure: Structure,
    /// How much each column counts.
    pub powers: Vec<f64>,
}

impl AttributeSource {
    pub fn of(table: &Table, graph: &Graph, seed: u64, stage: Stage) -> Result<Self> {
        let mut random = seeded(seed);
        let space = Space::of(table, &mut random, stage)?;
        let clusters = space.clusters(seed, stage)?;
        let sample = Sample::of(table, &mut random);
        let count = effective_count(&clusters.sizes()).max(2);
        let powers = sample.powers(graph, f64::MIN);
        let structure = test_attributes(table, &sample, &powers, count, &mut random, stage)?;
        // Clusters make columns depend on each other too, so among them only copies are redundant.
        let powers =
            if structure == Structure::Clear { sample.powers(graph, COLLINEAR) } else { powers };
        Ok(Self { space, clusters, structure, powers })
    }
}
