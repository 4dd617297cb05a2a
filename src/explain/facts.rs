//! The attributes that set a community apart, as facts that a person can check.

use serde::Serialize;

use super::SIGNIFICANCE_LEVEL;
use super::counts::Counts;
use super::ranks::Ranks;
use crate::cover::Cover;
use crate::network::{BinaryFeatures, Feature, Modes, Network};
use crate::numeric::{CompactSort, Tally, rounded};
use crate::wording::{quoted, short_number};

const MAX_FACTS: usize = 5;
/// A smaller effect may be significant, but does not describe the members.
const MIN_EFFECT: f64 = 0.05;

/// How a community's members differ from the other nodes in one attribute.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Fact {
    /// The name of the column.
    pub column: String,
    /// A category, a tag or a word. For a median, it is "high" or "low".
    pub value: String,
    /// What `inside` and `outside` measure.
    pub kind: Statistic,
    /// The statistic over the members.
    pub inside: f64,
    /// The statistic over all other nodes.
    pub outside: f64,
    /// The effect size as Cliff's delta, from 0 to 1. For shares, it is their difference.
    pub effect: f64,
    /// The fact as a sentence.
    #[serde(rename = "fact")]
    pub text: String,
    /// The index of the feature, or of the numeric column.
    #[serde(skip)]
    source: usize,
}

/// What a [`Fact`] compares.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Statistic {
    /// The share of nodes, from 0 to 1, that have a category, a tag or a word.
    Share,
    /// The median of a column of numbers.
    Median,
}

impl Fact {
    /// The fact without its figures, such as "office = Hartford" or "high age".
    pub(crate) fn condition(&self) -> String {
        match self.kind {
            Statistic::Share => format!("{} = {}", self.column, self.value),
            Statistic::Median => format!("{} {}", self.value, self.column),
        }
    }
}

/// Every attribute that could be tested.
pub(super) struct Attributes<'a> {
    pub binary: &'a BinaryFeatures,
    pub numbers: Vec<Ranks<'a>>,
    /// For each feature, whether it is a range of one of `numbers`, and so not tested itself.
    pub is_range: Vec<bool>,
    modes: Option<&'a Modes>,
    /// The number of nodes of each mode.
    mode_sizes: [usize; 2],
    /// For each feature, the mode that all its holders have. It is compared within that mode, or
    /// it would mark any community that is rich in the mode.
    pub sole_modes: Vec<Option<usize>>,
}

impl<'a> Attributes<'a> {
    pub fn of(network: &'a Network) -> Self {
        let (binary, numbers) = (network.binary_features(), Ranks::of_numbers(network));
        let is_range = |feature: &Feature| {
            numbers.binary_search_by_key(&feature.column.as_str(), |ranks| ranks.name).is_ok()
        };
        let mut attributes = Self {
            is_range: binary.features.iter().map(is_range).collect(),
            binary,
            numbers,
            modes: network.modes.as_ref(),
            mode_sizes: [0; 2],
            sole_modes: Vec::new(),
        };
        attributes.mode_sizes = attributes.count_by_mode(network.graph.nodes());
        attributes.sole_modes = binary
            .holders
            .iter()
            .map(|nodes| attributes.sole_mode(nodes.iter().copied()))
            .collect();
        attributes
    }

    /// The index of the node's mode, if the network has two.
    pub fn mode_of(&self, node: u32) -> Option<usize> {
        Some(self.modes?.is_event[node as usize].into())
    }

    fn count_by_mode(&self, nodes: impl Iterator<Item = u32>) -> [usize; 2] {
        let mut counts = [0; 2];
        nodes.map_while(|node| self.mode_of(node)).for_each(|mode| counts[mode] += 1);
        counts
    }

    /// The mode that all of `nodes` have, if the network has two.
    pub fn sole_mode(&self, nodes: impl Iterator<Item = u32>) -> Option<usize> {
        match self.count_by_mode(nodes) {
            [0, 0] => None,
            [_, 0] => Some(0),
            [0, _] => Some(1),
            _ => None,
        }
    }

    /// The log-likelihood ratio that a test must reach. The exponential of minus the ratio bounds
    /// the p-value (Chernoff). Each feature in each community is one test, and each numeric column
    /// two (Bonferroni).
    pub fn min_log_likelihood_ratio(&self, cover: &Cover) -> f64 {
        let tests =
            self.is_range.iter().filter(|&&is_range| !is_range).count() + 2 * self.numbers.len();
        libm::log(tests as f64 * cover.communities().len() as f64 / SIGNIFICANCE_LEVEL)
    }

    /// Counts the holders of each feature that a member has. The iterator must be run to its end.
    pub fn count_features(
        &self,
        members: &[u32],
        tally: &mut Tally,
    ) -> impl Iterator<Item = (usize, Counts)> {
        let members_by_mode = self.count_by_mode(members.iter().copied());
        let features = members.iter().flat_map(|&node| &self.binary.node_features[node as usize]);
        features.for_each(|&feature| tally.add(feature, 1.0));
        let counted = tally.drain().map(|(feature, both)| (feature as usize, both));
        counted.filter(|&(feature, _)| !self.is_range[feature]).map(move |(feature, both)| {
            let [members, nodes] = match self.sole_modes[feature] {
                Some(mode) => [members_by_mode[mode], self.mode_sizes[mode]],
                None => [members.len(), self.binary.node_features.len()],
            }
            .map(|count| count as f64);
            let holders = self.binary.holders[feature].len() as f64;
            (feature, Counts { both, members, holders, nodes })
        })
    }

    /// Returns the significant facts with the largest effects, in descending order of effect.
    pub fn significant_facts(
        &self,
        members: &[u32],
        min_log_likelihood_ratio: f64,
        counts: &mut Tally,
    ) -> Vec<Fact> {
        let mut facts = self.share_facts(members, min_log_likelihood_ratio, counts);
        facts.extend(self.median_facts(members, min_log_likelihood_ratio));
        facts.compact_sort_by(|a, b| b.effect.total_cmp(&a.effect));
        facts.truncate(MAX_FACTS);
        facts
    }

    fn share_facts(
        &self,
        members: &[u32],
        min_log_likelihood_ratio: f64,
        tally: &mut Tally,
    ) -> Vec<Fact> {
        let test = |(feature, counts): (usize, Counts)| {
            let is_significant = counts.effect() >= MIN_EFFECT
                && counts.log_likelihood_ratio() >= min_log_likelihood_ratio;
            is_significant.then_some((feature, counts.inside(), counts.outside()))
        };
        let mut significant: Vec<_> =
            self.count_features(members, tally).filter_map(test).collect();
        significant.sort_by(|a, b| (b.1 - b.2).total_cmp(&(a.1 - a.2)).then(a.0.cmp(&b.0)));
        let fact = |&(source, inside, outside): &(usize, f64, f64)| {
            let Feature { column, value } = self.binary.features[source].clone();
            let [here, elsewhere] = [inside, outside].map(|share| (100.0 * share).round());
            let among =
                self.modes.zip(self.sole_modes[source]).map_or(String::new(), |(modes, mode)| {
                    format!(", within the mode {}", quoted(&modes.names[mode]))
                });
            Fact {
                text: format!("{column} = {value}: {here}% here, {elsewhere}% elsewhere{among}"),
                column,
                value,
                kind: Statistic::Share,
                inside: rounded(inside),
                outside: rounded(outside),
                effect: rounded(inside - outside),
                source,
            }
        };
        significant.iter().take(MAX_FACTS).map(fact).collect()
    }

    fn median_facts(
        &self,
        members: &[u32],
        min_log_likelihood_ratio: f64,
    ) -> impl Iterator<Item = Fact> {
        self.numbers.iter().enumerate().filter_map(move |(source, ranks)| {
            let test = ranks.mann_whitney(members)?;
            let [inside, outside] = test.medians;
            // The medians must differ in the direction of the effect, or a reader could not check
            // the fact.
            let is_significant = test.log_likelihood_ratio >= min_log_likelihood_ratio
                && test.effect.abs() >= MIN_EFFECT
                && (inside - outside) * test.effect > 0.0;
            is_significant.then(|| {
                let [here, elsewhere] = (3..=17)
                    .map(|digits| test.medians.map(|median| short_number(median, digits)))
                    .find(|[here, elsewhere]| here != elsewhere)
                    .unwrap_or_default();
                Fact {
                    column: ranks.name.to_owned(),
                    value: if inside > outside { "high" } else { "low" }.to_owned(),
                    kind: Statistic::Median,
                    inside,
                    outside,
                    effect: rounded(test.effect.abs()),
                    text: format!("{}: median {here} here, {elsewhere} elsewhere", ranks.name),
                    source,
                }
            })
        })
    }

    pub fn has(&self, node: u32, feature: usize) -> bool {
        self.binary.node_features[node as usize].binary_search(&(feature as u32)).is_ok()
    }

    /// Whether the node has the fact's value, or a number that is nearer to the members' median
    /// than to the other nodes' median.
    pub fn holds_for(&self, fact: &Fact, node: u32) -> bool {
        let &Fact { kind, source, inside, outside, .. } = fact;
        match kind {
            Statistic::Share => self.has(node, source),
            Statistic::Median => (self.numbers[source].value(node))
                .is_some_and(|value| (value - inside).abs() < (value - outside).abs()),
        }
    }
}
