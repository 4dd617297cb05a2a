//! A finished run in the user's terms: their ids, with names and scores.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::grouping::{Grouping, values_by_id};
use super::level::{self, Level};
use super::periods::{Cutting, Period};
use super::stability::Stability;
use super::{Community, Request};
use crate::cover::{Basis, Cover, Detection, HeldOutTrial, Term, Verdict};
use crate::dataset::{Dataset, Doubt};
use crate::error;
use crate::measure::{self, Score};
use crate::methods::About;
use crate::numeric::rounded;
use crate::params::Settings;
use crate::progress::{Progress, Stage};
use crate::scope::{Scope, Scoped};

/// The result of a run. It serialises to the JSON of `coterie detect`, and displays as that
/// command's text.
#[derive(Debug, Clone, Serialize)]
pub struct Report {
    pub(crate) method: &'static str,
    pub(crate) params: Settings,
    pub(crate) seed: u32,
    #[serde(skip_serializing_if = "Scope::is_whole")]
    pub(crate) scope: Scope,
    /// Whether the user has changed the method's communities by hand.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) edited: bool,
    pub(crate) chosen: Settings,
    #[serde(flatten)]
    pub(crate) verdict: Option<Verdict>,
    #[serde(flatten)]
    pub(crate) found: Grouping,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) levels: Vec<Level>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) level: Option<usize>,
    #[serde(rename = "by", skip_serializing_if = "Option::is_none")]
    pub(crate) cutting: Option<Cutting>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) periods: Vec<Period>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) out_of_scope: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) stability: Option<StabilityReport>,
    /// The groupings that the method combined, by name.
    pub(crate) parts: IndexMap<String, Grouping>,
    pub(crate) attribute_ranking: Vec<Term>,
    pub(crate) held_out: Vec<HeldOutTrial>,
    pub(crate) objective: Vec<f64>,
    pub(crate) notes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) doubts: Vec<Doubt>,
    #[serde(skip)]
    pub(crate) about: About,
    /// The network's fingerprint, which tells whether this is the report of a given network.
    #[serde(skip)]
    pub(crate) fingerprint: u64,
}

/// How much of the result came back in reruns.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct StabilityReport {
    pub reruns: u32,
    /// The mean of `nodes`.
    pub mean: f64,
    /// Each node's stability by its id, in the order of the nodes.
    pub nodes: IndexMap<String, f64>,
}

/// How one set of communities compares with another. It serialises to the JSON of `coterie score`,
/// and displays as that command's text.
#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub(crate) nodes: usize,
    #[serde(serialize_with = "values_by_id")]
    pub(crate) scores: Vec<Score>,
    pub(crate) notes: Vec<String>,
}

impl Comparison {
    pub(crate) fn new(dataset: Dataset, found: &Cover) -> error::Result<Self> {
        let progress = Progress::default();
        let scores =
            measure::score(&dataset.network, found, dataset.true_cover(), progress.stage())?;
        Ok(Self { nodes: found.node_count(), scores, notes: dataset.notes })
    }
}

impl Report {
    /// `detection` and `stability` are of the nodes in scope.
    pub(crate) fn new(
        scoped: &Scoped,
        request: &Request,
        detection: Detection,
        stability: Option<Stability>,
        stage: Stage,
    ) -> error::Result<Self> {
        let dataset = scoped.dataset;
        let mut found = Grouping::new(scoped, detection.cover, stage)?;
        let levels = level::describe(scoped, &detection.levels, &found, stage)?;
        let stability = stability.map(|Stability { reruns, communities, nodes }| {
            for (community, value) in found.communities.iter_mut().zip(communities) {
                community.stability = Some(round_to_four_decimals(value));
            }
            let mean = round_to_four_decimals(nodes.iter().sum::<f64>() / nodes.len() as f64);
            let ids = scoped.network.ids.iter().cloned();
            StabilityReport {
                reruns,
                mean,
                nodes: ids.zip(nodes.into_iter().map(round_to_four_decimals)).collect(),
            }
        });
        let parts = detection
            .parts
            .into_iter()
            .map(|(name, cover)| Ok((name, Grouping::new(scoped, cover, stage)?)));
        Ok(Self {
            method: request.method.id(),
            params: request.settings.clone(),
            seed: request.seed,
            edited: false,
            chosen: detection.chosen,
            verdict: detection.verdict,
            found,
            level: (!levels.is_empty()).then_some(detection.levels.shown),
            levels,
            cutting: None,
            periods: Vec::new(),
            scope: request.scope.clone(),
            out_of_scope: dataset.network.ids_of(&scoped.outside()),
            doubts: dataset.reading.doubts.clone(),
            stability,
            parts: parts.collect::<error::Result<_>>()?,
            attribute_ranking: detection.attribute_ranking,
            held_out: detection.held_out,
            objective: detection.objective.into_iter().map(rounded).collect(),
            notes: [&dataset.notes[..], &detection.notes].concat(),
            about: request.method.about,
            fingerprint: dataset.network.fingerprint(),
        })
    }

    /// The communities, largest first. They may overlap.
    pub fn communities(&self) -> &[Community] {
        &self.found.communities
    }

    /// Nested partitions, from broad to fine. Auto, Leiden and Louvain give at least one, and the
    /// other methods none.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// The index of the level that [`Self::communities`] shows, before any overlap is added.
    pub fn level(&self) -> Option<usize> {
        self.level
    }

    /// The ids of the nodes that the request's [`Scope`] left out.
    pub fn out_of_scope(&self) -> &[String] {
        &self.out_of_scope
    }

    /// The ids of the nodes that are in scope, but in no community.
    pub fn unassigned(&self) -> &[String] {
        &self.found.unassigned
    }

    /// A score by its name in the JSON, such as `"modularity"` or, with ground truth, `"f1"`.
    pub fn score(&self, name: &str) -> Option<f64> {
        self.found.scores.iter().find(|score| score.id == name).map(|score| score.value)
    }

    /// Every score with its name, in the order of the JSON.
    pub fn scores(&self) -> impl Iterator<Item = (&str, f64)> {
        self.found.scores.iter().map(|score| (score.id, score.value))
    }

    /// What the reader assumed, and then what the method has to say about the run.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the communities stand out from chance. Only Auto judges that.
    pub fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    /// Whether links, attributes or both hold the communities together. Only Auto says.
    pub fn basis(&self) -> Option<Basis> {
        self.verdict.as_ref()?.basis
    }

    /// Carries changed names of the communities over to the levels and the periods.
    pub(crate) fn share_names(&mut self) {
        self.levels.iter_mut().for_each(|level| level.copy_names(&self.found.communities));
        for community in self.periods.iter_mut().flat_map(|period| &mut period.communities) {
            let index = community.named_after.map(|index| index as usize);
            if let Some(namesake) = index.and_then(|index| self.found.communities.get(index)) {
                community.label.clone_from(&namesake.label);
            }
        }
    }

    /// Iterates over the result, and then over the groupings that the method combined into it.
    pub(crate) fn groupings_mut(&mut self) -> impl Iterator<Item = &mut Grouping> {
        std::iter::once(&mut self.found).chain(self.parts.values_mut())
    }

    /// Gives a community the user's own name. `grouping` is an index into [`Self::groupings_mut`].
    #[cfg(any(target_arch = "wasm32", test))]
    pub(crate) fn rename(
        &mut self,
        grouping: usize,
        community: usize,
        name: String,
    ) -> error::Result<()> {
        let found = self
            .groupings_mut()
            .nth(grouping)
            .and_then(|grouping| grouping.communities.get_mut(community));
        let community =
            found.ok_or_else(|| error::Error::Setting("There is no such community.".into()))?;
        community.label = name;
        community.is_named = true;
        self.share_names();
        Ok(())
    }
}

pub(crate) fn round_to_four_decimals(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}
