//! Overlapping communities of equal size, each with tags of its own.

use rand::RngExt;
use rand::seq::IndexedRandom;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{MAX_NODES, Model, SyntheticNetwork, distinct_edges};
use crate::error::{Error, Result};
use crate::numeric::{Lists, Random, shuffled};

const TAGS_PER_COMMUNITY: u32 = 3;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Planted {
    /// How many nodes there are.
    #[schemars(title = "Nodes", range(min = 2, max = MAX_NODES))]
    nodes: u32,
    /// How many communities are planted.
    #[schemars(title = "Communities", range(min = 1, max = MAX_NODES))]
    communities: u32,
    /// The mean number of links at a node. A second community doubles a node's links.
    #[schemars(title = "Mean degree", range(min = 0, max = 1000))]
    degree: f64,
    /// The share of nodes that are in a second community.
    #[schemars(title = "Overlap", range(min = 0, max = 1))]
    overlap: f64,
    /// The share of links that join two nodes at random.
    #[schemars(title = "Link noise", range(min = 0, max = 1))]
    link_noise: f64,
    /// How many different tags there are. Each community has three, its own if there are enough.
    #[schemars(title = "Tags", range(min = 1, max = 1_000_000), extend("advanced" = true))]
    tags: u32,
    /// The chance that a member has a random tag in place of each of its community's.
    #[schemars(title = "Attribute noise", range(min = 0, max = 1))]
    attribute_noise: f64,
}

impl Default for Planted {
    fn default() -> Self {
        Self {
            nodes: 300,
            communities: 6,
            degree: 16.0,
            overlap: 0.15,
            link_noise: 0.05,
            tags: 40,
            attribute_noise: 0.3,
        }
    }
}

impl Model for Planted {
    const ID: &'static str = "planted";
    const SUMMARY: &'static str = "Overlapping communities of equal size, each with its own tags.";

    fn draw(&self, random: &mut Random) -> Result<SyntheticNetwork> {
        if self.communities > self.nodes {
            return Err(Error::Setting("There cannot be more communities than nodes.".into()));
        }
        let truth = self.memberships(random);
        let by_community = truth.iter().map(|&(node, community)| (community as usize, node));
        let members = Lists::grouped(self.communities as usize, by_community);
        let edges = distinct_edges(self.nodes, self.degree, self.link_noise, |is_noise| {
            if is_noise {
                return (random.random_range(0..self.nodes), random.random_range(0..self.nodes));
            }
            let (node, community) = truth[random.random_range(0..truth.len())];
            (node, members[community as usize].choose(random).copied().unwrap_or(node))
        })?;
        let rows = self.tag_lists(&truth, random);
        Ok(SyntheticNetwork { edges, columns: vec!["tags".into()], rows, truth })
    }
}

impl Planted {
    fn memberships(&self, random: &mut Random) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        for (node, rank) in (0..).zip(shuffled(self.nodes as usize, random)) {
            let first = rank % self.communities;
            pairs.push((node, first));
            if self.communities > 1 && random.random_bool(self.overlap) {
                pairs.push((
                    node,
                    (first + random.random_range(1..self.communities)) % self.communities,
                ));
            }
        }
        pairs
    }

    fn tag_lists(&self, memberships: &[(u32, u32)], random: &mut Random) -> Vec<String> {
        let needed = self.communities * TAGS_PER_COMMUNITY;
        let planted_tag =
            |tag: u32| if needed <= self.tags { tag } else { random.random_range(0..self.tags) };
        let planted_tags: Vec<u32> = (0..needed).map(planted_tag).collect();
        let lists = memberships.chunk_by(|a, b| a.0 == b.0).map(|node_memberships| {
            let tags = node_memberships.iter().flat_map(|&(_, community)| {
                &planted_tags[(community * TAGS_PER_COMMUNITY) as usize..]
                    [..TAGS_PER_COMMUNITY as usize]
            });
            let noisy = tags.map(|&tag| match random.random_bool(self.attribute_noise) {
                true => format!("t{}", random.random_range(0..self.tags)),
                false => format!("t{tag}"),
            });
            noisy.collect::<Vec<_>>().join(";")
        });
        lists.collect()
    }
}
