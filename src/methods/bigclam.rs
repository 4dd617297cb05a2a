//! BigCLAM: CESNA's model of the links, without its model of the attributes (α = 0).
//!
//! Yang and Leskovec (2013), "Overlapping community detection at scale: a nonnegative matrix
//! factorization approach". The departures are those listed in [`super::cesna`].

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::cesna::{Cesna, Count, Fitting, REMEDIES, prepared};
use super::{About, Captions, Method, Need};
use crate::cover::Detection;
use crate::error::Result;
use crate::network::{BinaryFeatures, Network};
use crate::params::Auto;
use crate::progress::Stage;

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(super) struct BigClam {
    #[serde(flatten)]
    count: Count,
    #[serde(flatten)]
    fitting: Fitting,
}

impl Method for BigClam {
    const ABOUT: About = About {
        id: "bigclam",
        title: "BigCLAM",
        summary: "Overlapping groups from the links alone.",
        reference: "Yang and Leskovec (2013). Overlapping community detection at scale: a \
                    nonnegative matrix factorization approach.",
        needs: &[Need::Links],
        uses_weights: false,
        uses_signs_and_modes: false,
        uses_direction: false,
        remedies: REMEDIES,
        bytes_per_item: 90,
        captions: Captions { objective: "Log-likelihood", step: "Sweep", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let Self { count, fitting } = *self;
        let links_only = Cesna { count, fitting, alpha: Auto::Given(0.0), ..Cesna::default() };
        let no_features = BinaryFeatures::of([], network.node_count());
        prepared(network, seed, stage, |network, stage| {
            links_only.detect(&network.graph, &no_features, seed, stage)
        })
    }
}
