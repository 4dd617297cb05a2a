//! The Forest Fire model of Leskovec, Kleinberg and Faloutsos (2005), with attributes that are
//! coin flips: the CESNA paper's test of speed. It plants no communities.

use rand::RngExt;
use rand::seq::SliceRandom;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{MAX_EDGES, MAX_NODES, Model, SyntheticNetwork};
use crate::error::{Error, Result};
use crate::numeric::Random;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct ForestFire {
    /// How many nodes there are.
    #[schemars(title = "Nodes", range(min = 2, max = MAX_NODES))]
    nodes: u32,
    /// The chance that the fire takes one more of the links that a burning node made.
    #[schemars(title = "Forward burning", range(min = 0, max = 0.9))]
    forward: f64,
    /// The chance that it takes one more of the links that were made to that node.
    #[schemars(title = "Backward burning", range(min = 0, max = 0.9))]
    backward: f64,
    /// How many 0/1 columns there are.
    #[schemars(title = "Attributes", range(min = 1, max = 100))]
    attributes: u32,
}

impl Default for ForestFire {
    fn default() -> Self {
        Self { nodes: 500, forward: 0.36, backward: 0.32, attributes: 10 }
    }
}

impl Model for ForestFire {
    const ID: &'static str = "forest-fire";
    const SUMMARY: &'static str =
        "A growing network with hubs and no planted communities, and random attributes.";

    fn draw(&self, random: &mut Random) -> Result<SyntheticNetwork> {
        let edges = self.grow(random)?;
        let mut row = || {
            let flips = (0..self.attributes).map(|_| if random.random() { "1" } else { "0" });
            flips.collect::<Vec<_>>().join(",")
        };
        let columns = (1..=self.attributes).map(|number| format!("a{number}")).collect();
        Ok(SyntheticNetwork {
            edges,
            columns,
            rows: (0..self.nodes).map(|_| row()).collect(),
            truth: Vec::new(),
        })
    }
}

impl ForestFire {
    /// Each new node sets fire to a random older one, and links to all that burn.
    fn grow(&self, random: &mut Random) -> Result<Vec<(u32, u32)>> {
        let count = self.nodes as usize;
        let mut out_links = vec![Vec::<u32>::new(); count];
        let mut in_links = vec![Vec::<u32>::new(); count];
        let mut burnt_by = vec![0; count];
        let mut edges = Vec::new();
        for node in 1..self.nodes {
            let mut burning = vec![random.random_range(0..node)];
            burnt_by[burning[0] as usize] = node;
            let mut next = 0;
            while let Some(&current) = burning.get(next) {
                for (links, probability) in
                    [(&mut out_links, self.forward), (&mut in_links, self.backward)]
                {
                    let mut untried = &mut links[current as usize][..];
                    let mut left_to_burn =
                        (0..).take_while(|_| random.random_bool(probability)).count();
                    while left_to_burn > 0
                        && let (&mut [other], rest) = untried.partial_shuffle(random, 1)
                    {
                        if std::mem::replace(&mut burnt_by[other as usize], node) != node {
                            burning.push(other);
                            left_to_burn -= 1;
                        }
                        untried = rest;
                    }
                }
                next += 1;
            }
            burning.iter().for_each(|&other| in_links[other as usize].push(node));
            edges.extend(burning.iter().map(|&other| (other, node)));
            out_links[node as usize] = burning;
            if edges.len() as f64 > MAX_EDGES {
                return Err(Error::Setting(format!(
                    "The fire made over {MAX_EDGES} edges. Lower forward or backward."
                )));
            }
        }
        Ok(edges)
    }
}
