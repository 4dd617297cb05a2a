//! The heat map: the attributes that set any community apart, measured in each community.

use serde::Serialize;

use crate::analysis::Community;
use crate::cover::Cover;
use crate::explain::facts::{Fact, Statistic};
use crate::network::{Network, Values};
use crate::numeric::CompactSort;
use crate::numeric::sorted::intersection;
use crate::wording::short_number;

const MAX_COMMUNITIES: usize = 50;
const MAX_ATTRIBUTES: usize = 50;
/// Each community contributes at most this many rows.
const MAX_FACTS_PER_COMMUNITY: usize = 3;

/// One attribute, in all nodes and in each of the largest communities.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct HeatRow {
    pub column: String,
    /// The category, tag or word. It is absent for a numeric column.
    pub value: Option<String>,
    pub overall: HeatCell,
    pub cells: Vec<HeatCell>,
}

#[derive(Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct HeatCell {
    /// The share or the median, as it is shown.
    pub text: String,
    /// The share, or the median's quantile among all nodes. It is absent if no member has a value.
    pub level: Option<f32>,
}

/// A numeric column, with its known values in order.
struct Distribution<'a> {
    numbers: &'a [Option<f64>],
    sorted: Vec<f64>,
}

/// Turns the shares and medians of one network into levels from 0 to 1, for bars and heat maps.
pub(crate) struct Levels<'a> {
    network: &'a Network,
    distributions: Vec<(&'a str, Distribution<'a>)>,
}

impl<'a> Levels<'a> {
    pub fn new(network: &'a Network) -> Self {
        let distributions = network.columns.iter().filter_map(|column| {
            let Values::Number(numbers) = &column.values else { return None };
            let sorted = ascending(numbers.iter().flatten().copied());
            Some((&*column.name, Distribution { numbers, sorted }))
        });
        Self { network, distributions: distributions.collect() }
    }

    fn distribution(&self, fact: &Fact) -> Option<&Distribution<'a>> {
        let found = self.distributions.iter().find(|(name, _)| *name == fact.column);
        found.filter(|_| fact.kind == Statistic::Median).map(|(_, distribution)| distribution)
    }

    /// The lengths of a fact's two bars, from 0 to 1.
    pub fn bars(&self, fact: &Fact) -> [f32; 2] {
        let distribution = self.distribution(fact);
        [fact.inside, fact.outside].map(|statistic| {
            distribution.map_or(statistic as f32, |distribution| distribution.quantile(statistic))
        })
    }

    /// Builds the heat map. Every community's best attribute is taken before any second best. Rows
    /// are sorted by the community that contributed them, so the picture has a diagonal.
    pub fn heat(&self, communities: &[Community], cover: &Cover) -> Vec<HeatRow> {
        let facts =
            communities.iter().take(MAX_COMMUNITIES).enumerate().flat_map(|(index, community)| {
                community
                    .attributes
                    .iter()
                    .take(MAX_FACTS_PER_COMMUNITY)
                    .enumerate()
                    .map(move |(rank, fact)| (rank, index, fact))
            });
        let mut facts: Vec<_> = facts.collect();
        facts.compact_sort_by_key(|&(rank, ..)| rank);
        let value = |fact: &Fact| (fact.kind == Statistic::Share).then(|| fact.value.clone());
        let mut kept: Vec<(usize, &Fact)> = Vec::new();
        for (_, index, fact) in facts {
            let is_same = |other: &Fact| other.column == fact.column && value(other) == value(fact);
            if kept.len() < MAX_ATTRIBUTES && !kept.iter().any(|&(_, other)| is_same(other)) {
                kept.push((index, fact));
            }
        }
        kept.compact_sort_by_key(|&(index, _)| index);
        let all_nodes: Vec<u32> = self.network.graph.nodes().collect();
        let row = |(_, fact): (usize, &Fact)| {
            let holders = holders(self.network, &fact.column, &fact.value);
            let cell = |members: &[u32]| match self.distribution(fact) {
                Some(distribution) => distribution.median(members),
                None => {
                    let is_whole_network = members.len() == all_nodes.len();
                    let holder_count = if is_whole_network {
                        holders.len()
                    } else {
                        intersection(members, holders).count()
                    };
                    let share = holder_count as f32 / members.len() as f32;
                    HeatCell { text: format!("{}%", (100.0 * share).round()), level: Some(share) }
                }
            };
            let shown = cover.communities().iter().take(MAX_COMMUNITIES);
            HeatRow {
                column: fact.column.clone(),
                value: value(fact),
                overall: cell(&all_nodes),
                cells: shown.map(|community| cell(&community.members)).collect(),
            }
        };
        kept.into_iter().map(row).collect()
    }
}

/// The nodes that have a category, a tag or a word.
pub(crate) fn holders<'a>(network: &'a Network, column: &str, value: &str) -> &'a [u32] {
    let binary = network.binary_features();
    let found = binary
        .features
        .iter()
        .position(|feature| feature.column == column && feature.value == value);
    found.map_or(&[], |feature| &binary.holders[feature])
}

fn ascending(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

impl Distribution<'_> {
    /// Returns the share of the values that are below `value`. Equal values count half.
    fn quantile(&self, value: f64) -> f32 {
        let below = self.sorted.partition_point(|&other| other < value);
        let up_to = self.sorted.partition_point(|&other| other <= value);
        (below + up_to) as f32 / (2 * self.sorted.len()) as f32
    }

    fn median(&self, members: &[u32]) -> HeatCell {
        let known = ascending(members.iter().filter_map(|&node| self.numbers[node as usize]));
        let Some(&upper) = known.get(known.len() / 2) else { return HeatCell::default() };
        let median = known[(known.len() - 1) / 2].midpoint(upper);
        HeatCell { text: short_number(median, 3), level: Some(self.quantile(median)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Input, Progress, Request};

    #[test]
    fn cells_are_shares_and_medians_of_the_members() {
        let edges: String = (0..40)
            .flat_map(|a| {
                (0..a).filter(move |b| a / 20 == b / 20).map(move |b| format!("{a},{b}\n"))
            })
            .collect();
        let office = |node| if node < 18 { "Oslo" } else { "Lima" };
        let nodes: String =
            (0..40).map(|node| format!("{node},{},{}.5\n", office(node), 10 + node)).collect();
        let input = Input::new()
            .file("edges.csv", format!("source,target\n{edges}").into_bytes())
            .file("nodes.csv", format!("id,office,age\n{nodes}").into_bytes());
        let data = input.read().unwrap();
        let report = data.detect(&Request::new("leiden").unwrap(), &Progress::default()).unwrap();
        let levels = Levels::new(&data.network);
        let rows = levels.heat(report.communities(), &report.found.cover);
        let texts = |row: &HeatRow| {
            let cells = row.cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" ");
            format!("{} {}: {cells}", row.value.as_ref().unwrap_or(&row.column), row.overall.text)
        };
        let texts: Vec<String> = rows.iter().map(texts).collect();
        assert_eq!(texts, ["age 30: 20 40", "Oslo 45%: 90% 0%", "Lima 55%: 10% 100%"]);
        assert_eq!(levels.bars(&report.found.communities[0].attributes[0]), [0.25, 0.75]);
    }
}
