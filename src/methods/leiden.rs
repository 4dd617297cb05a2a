//! Leiden: Louvain with a refinement before each merge, so that every community is connected.
//!
//! Traag, Waltman and van Eck (2019), "From Louvain to Leiden: guaranteeing well-connected
//! communities". Departures: refinement takes the best merge, which is the limit θ → 0 of the
//! paper's random choice; and passes end once one gains next to nothing.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::modularity::{self, Level, Objective, Partition, move_nodes, refine};
use super::{About, Captions, Method, Need};
use crate::cover::{Detection, Step};
use crate::error::Result;
use crate::network::Network;
use crate::numeric::{Random, seeded};
use crate::progress::Stage;

pub(super) const MOST_PASSES: usize = 10;
const LEAST_GAIN: f64 = 1e-5;

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(super) struct Leiden {
    #[serde(flatten)]
    objective: Objective,
}

impl Method for Leiden {
    const ABOUT: About = About {
        id: "leiden",
        title: "Leiden",
        summary: "Separate, well-connected groups from the links alone; fast on large networks.",
        reference: "Traag, Waltman and van Eck (2019). From Louvain to Leiden: guaranteeing \
                    well-connected communities.",
        needs: &[Need::Links],
        uses_weights: true,
        captions: Captions { objective: "Modularity at its resolution", step: "Pass", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let (partition, objective) =
            leiden(&Level::of(&network.graph, self.objective), MOST_PASSES, seed, stage)?;
        Ok(modularity::detection(&partition, objective))
    }
}

/// The partition, and its modularity after each pass.
pub(super) fn leiden(
    level: &Level,
    most_passes: usize,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, Vec<f64>)> {
    let mut random = seeded(seed);
    let mut partition = Partition::singletons(level.node_count());
    let mut values: Vec<f64> = Vec::new();
    stage.show(|| Step::all_alone(level.node_count()).scoring(level.modularity(&partition)));
    for pass in 1..=most_passes {
        partition = improve(level, partition, &mut random, stage)?;
        values.push(level.modularity(&partition));
        stage.report(pass as f64 / most_passes as f64)?;
        if matches!(values[..], [.., before, now] if now - before < LEAST_GAIN) {
            break;
        }
    }
    Ok((partition, values))
}

/// One pass through all levels, starting from `groups`.
fn improve(
    first: &Level,
    mut groups: Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let mut level = first.clone();
    let mut place_in_level = Partition::singletons(level.node_count());
    loop {
        groups = move_nodes(&level, groups, random, stage)?;
        stage.show(|| {
            let drawn = place_in_level.clone().followed_by(&groups);
            let action = if level.node_count() == first.node_count() {
                "Each node moves to the neighbouring group that raises modularity most."
            } else {
                "Each group is cut into well-connected parts, and these move as one."
            };
            Step::of_partition(action, &drawn.labels).scoring(first.modularity(&drawn))
        });
        let parts = refine(&level, &groups, random, stage)?;
        if parts.count == level.node_count() {
            return Ok(place_in_level.followed_by(&groups.split_where_disconnected(&level.graph)));
        }
        groups = groups.of_parts(&parts);
        place_in_level = place_in_level.followed_by(&parts);
        level = level.merged(&parts);
    }
}
