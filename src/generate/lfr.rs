//! Separate communities after Lancichinetti, Fortunato and Radicchi (2008), with Gaussian
//! attributes. Edges are drawn in proportion to the degrees, so these hold on average only.

use rand::RngExt;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{MAX_NODES, Model, SyntheticNetwork, distinct_edges};
use crate::error::{Error, Result};
use crate::numeric::{Lists, Random, rounded, shuffled};

const DEGREE_EXPONENT: f64 = 2.5;
const SIZE_EXPONENT: f64 = 1.5;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Lfr {
    /// How many nodes there are.
    #[schemars(title = "Nodes", range(min = 2, max = MAX_NODES))]
    nodes: u32,
    /// The mean number of links at a node.
    #[schemars(title = "Mean degree", range(min = 0, max = 1000))]
    degree: f64,
    /// The largest expected degree over the smallest. Raising it gives a heavier tail of hubs.
    #[schemars(title = "Spread of degrees", range(min = 2, max = 100_000), extend("advanced" = true))]
    degree_ratio: f64,
    /// The share of links that are drawn without regard to communities (μ).
    #[schemars(title = "Link noise", range(min = 0, max = 1))]
    link_noise: f64,
    /// The size of the smallest community.
    #[schemars(title = "Smallest community", range(min = 2, max = MAX_NODES))]
    smallest: u32,
    /// The size of the largest community, bar a remainder that may be added to the last.
    #[schemars(title = "Largest community", range(min = 2, max = MAX_NODES))]
    largest: u32,
    /// How many numeric columns there are.
    #[schemars(title = "Attributes", range(min = 1, max = 100))]
    attributes: u32,
    /// The standard deviation of members about their community's centre. That of the centres is 1.
    #[schemars(title = "Attribute noise", range(min = 0, max = 100))]
    attribute_noise: f64,
}

impl Default for Lfr {
    fn default() -> Self {
        Self {
            nodes: 500,
            degree: 12.0,
            degree_ratio: 10.0,
            link_noise: 0.2,
            smallest: 30,
            largest: 120,
            attributes: 4,
            attribute_noise: 0.4,
        }
    }
}

impl Model for Lfr {
    const ID: &'static str = "lfr";
    const SUMMARY: &'static str =
        "Separate communities of uneven sizes and degrees, with numeric attributes.";

    fn draw(&self, random: &mut Random) -> Result<SyntheticNetwork> {
        if self.smallest > self.largest {
            return Err(Error::Setting("smallest cannot be more than largest.".into()));
        }
        // Nodes are drawn by their indices in `members`, where each community is one range.
        let members = self.communities(random);
        let community_of_index: Vec<usize> = (0..members.len())
            .flat_map(|community| members.span(community).map(move |_| community))
            .collect();
        let mut cumulative_degrees = vec![0.0];
        (0..self.nodes as usize).for_each(|index| {
            cumulative_degrees.push(
                cumulative_degrees[index]
                    + power_law(1.0, self.degree_ratio, DEGREE_EXPONENT, random),
            )
        });
        let sample_index = |indices: std::ops::Range<usize>, random: &mut Random| {
            let point = random
                .random_range(cumulative_degrees[indices.start]..cumulative_degrees[indices.end]);
            cumulative_degrees.partition_point(|&sum| sum <= point) - 1
        };
        let edges = distinct_edges(self.nodes, self.degree, self.link_noise, |is_noise| {
            let all_indices = 0..community_of_index.len();
            let from = sample_index(all_indices.clone(), random);
            let candidates =
                if is_noise { all_indices } else { members.span(community_of_index[from]) };
            (members.items()[from], members.items()[sample_index(candidates, random)])
        })?;

        let mut rows = vec![String::new(); self.nodes as usize];
        let mut truth = Vec::new();
        for (nodes, community) in members.iter().zip(0..) {
            let centre: Vec<f64> = (0..self.attributes).map(|_| normal(random)).collect();
            for &node in nodes {
                let cell =
                    |mean: &f64| rounded(mean + self.attribute_noise * normal(random)).to_string();
                rows[node as usize] = centre.iter().map(cell).collect::<Vec<_>>().join(",");
                truth.push((node, community));
            }
        }
        Ok(SyntheticNetwork {
            edges,
            columns: (1..=self.attributes).map(|number| format!("x{number}")).collect(),
            rows,
            truth,
        })
    }
}

impl Lfr {
    fn communities(&self, random: &mut Random) -> Lists<u32> {
        let order = shuffled(self.nodes as usize, random);
        let mut members = Lists::default();
        let mut rest = &order[..];
        while !rest.is_empty() {
            let size = power_law(self.smallest.into(), self.largest.into(), SIZE_EXPONENT, random)
                .round() as usize;
            let size = if size + self.smallest as usize > rest.len() { rest.len() } else { size };
            members.push(rest[..size].iter().copied());
            rest = &rest[size..];
        }
        members
    }
}

/// Draws from a truncated power law by inverse transform sampling.
fn power_law(min: f64, max: f64, exponent: f64, random: &mut Random) -> f64 {
    let [from, to] = [min, max].map(|end| libm::pow(end, 1.0 - exponent));
    libm::pow(from + random.random::<f64>() * (to - from), 1.0 / (1.0 - exponent))
}

/// Draws a standard normal by the Box–Muller transform. `libm` makes it the same on all platforms.
fn normal(random: &mut Random) -> f64 {
    let radius = (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt();
    radius * libm::cos(std::f64::consts::TAU * random.random::<f64>())
}
