//! The telling attributes of all communities, in each of them.

use serde::Serialize;

use crate::analysis::Grouping;
use crate::explain::facts::{Fact, Statistic};
use crate::network::{Network, Values};
use crate::numeric::sorted::intersection;
use crate::wording::short_number;

const MOST_COMMUNITIES: usize = 50;
const MOST_ATTRIBUTES: usize = 50;
const MOST_OF_EACH: usize = 3;

/// One attribute, in all nodes and in each of the largest communities.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct HeatRow {
    pub column: String,
    /// Absent for a number.
    pub value: Option<String>,
    pub overall: HeatCell,
    pub cells: Vec<HeatCell>,
}

#[derive(Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct HeatCell {
    /// A share or a median.
    pub text: String,
    /// That share, or the share of all values that lie below that median. Absent with no value.
    pub level: Option<f32>,
}

/// A numeric column, with its known values in order.
struct Scale<'a> {
    numbers: &'a [Option<f64>],
    sorted: Vec<f64>,
}

/// What facts and heat maps of one network are drawn from.
pub(crate) struct Levels<'a> {
    network: &'a Network,
    scales: Vec<(&'a str, Scale<'a>)>,
}

impl<'a> Levels<'a> {
    pub fn new(network: &'a Network) -> Self {
        let scales = network.columns.iter().filter_map(|column| {
            let Values::Number(numbers) = &column.values else { return None };
            let sorted = ascending(numbers.iter().flatten().copied());
            Some((&*column.name, Scale { numbers, sorted }))
        });
        Self { network, scales: scales.collect() }
    }

    fn scale(&self, contrast: &Fact) -> Option<&Scale<'a>> {
        let found = self.scales.iter().find(|(name, _)| *name == contrast.column);
        found.filter(|_| contrast.kind == Statistic::Median).map(|(_, scale)| scale)
    }

    /// The lengths of a fact's two bars, from 0 to 1.
    pub fn bars(&self, contrast: &Fact) -> [f32; 2] {
        let scale = self.scale(contrast);
        [contrast.inside, contrast.outside]
            .map(|figure| scale.map_or(figure as f32, |scale| scale.level(figure)))
    }

    /// Every community's best attribute is taken before any second best. Rows stand by the
    /// community that brought them, so the picture has a diagonal.
    pub fn heat(&self, Grouping { communities, cover, .. }: &Grouping) -> Vec<HeatRow> {
        let facts = communities.iter().take(MOST_COMMUNITIES).enumerate().flat_map(|(at, own)| {
            own.attributes
                .iter()
                .take(MOST_OF_EACH)
                .enumerate()
                .map(move |(rank, contrast)| (rank, at, contrast))
        });
        let mut facts: Vec<_> = facts.collect();
        facts.sort_by_key(|&(rank, ..)| rank);
        let value = |of: &Fact| (of.kind == Statistic::Share).then(|| of.value.clone());
        let mut kept: Vec<(usize, &Fact)> = Vec::new();
        for (_, at, fact) in facts {
            let is_same = |other: &Fact| other.column == fact.column && value(other) == value(fact);
            if kept.len() < MOST_ATTRIBUTES && !kept.iter().any(|each| is_same(each.1)) {
                kept.push((at, fact));
            }
        }
        kept.sort_by_key(|&(at, _)| at);
        let everyone: Vec<u32> = self.network.graph.nodes().collect();
        let row = |(_, fact): (usize, &Fact)| {
            let holders = holders(self.network, &fact.column, &fact.value);
            let cell = |members: &[u32]| match self.scale(fact) {
                Some(scale) => scale.median(members),
                None => {
                    let is_all = members.len() == everyone.len();
                    let held =
                        if is_all { holders.len() } else { intersection(members, holders).count() };
                    let share = held as f32 / members.len() as f32;
                    HeatCell { text: format!("{}%", (100.0 * share).round()), level: Some(share) }
                }
            };
            let shown = cover.communities().iter().take(MOST_COMMUNITIES);
            HeatRow {
                column: fact.column.clone(),
                value: value(fact),
                overall: cell(&everyone),
                cells: shown.map(|community| cell(&community.members)).collect(),
            }
        };
        kept.into_iter().map(row).collect()
    }
}

/// The nodes that have a category, a tag or a word.
pub(crate) fn holders<'a>(network: &'a Network, column: &str, value: &str) -> &'a [u32] {
    let binary = network.binary_features();
    let found =
        binary.features.iter().position(|each| each.column == column && each.value == value);
    found.map_or(&[], |feature| &binary.holders[feature])
}

fn ascending(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

impl Scale<'_> {
    /// Equal values count half.
    fn level(&self, value: f64) -> f32 {
        let below = self.sorted.partition_point(|&each| each < value);
        let up_to = self.sorted.partition_point(|&each| each <= value);
        (below + up_to) as f32 / (2 * self.sorted.len()) as f32
    }

    fn median(&self, members: &[u32]) -> HeatCell {
        let known = ascending(members.iter().filter_map(|&node| self.numbers[node as usize]));
        let Some(&upper) = known.get(known.len() / 2) else { return HeatCell::default() };
        let median = known[(known.len() - 1) / 2].midpoint(upper);
        HeatCell { text: short_number(median, 3), level: Some(self.level(median)) }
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
            (0..40).map(|at| format!("{at},{},{}.5\n", office(at), 10 + at)).collect();
        let input = Input::new()
            .file("edges.csv", format!("source,target\n{edges}").into_bytes())
            .file("nodes.csv", format!("id,office,age\n{nodes}").into_bytes());
        let data = input.read().unwrap();
        let report = data.detect(&Request::new("leiden").unwrap(), &Progress::default()).unwrap();
        let levels = Levels::new(&data.network);
        let rows = levels.heat(&report.found);
        let texts = |row: &HeatRow| {
            let cells = row.cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" ");
            format!("{} {}: {cells}", row.value.as_ref().unwrap_or(&row.column), row.overall.text)
        };
        let texts: Vec<String> = rows.iter().map(texts).collect();
        assert_eq!(texts, ["age 30: 20 40", "Oslo 45%: 90% 0%", "Lima 55%: 10% 100%"]);
        assert_eq!(levels.bars(&report.found.communities[0].attributes[0]), [0.25, 0.75]);
    }
}
