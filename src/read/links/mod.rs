//! The links as the readers meet them, and the rules for their direction, signs and weights.

mod columns;
mod listing;
mod signs;

use super::choices::Choices;
use super::titles::is_distance;
use crate::dataset::{LinkRows, Links};
use crate::network::Graph;
use crate::parallel::par_for_each;
use crate::wording::{counted, quoted};
use columns::RawLinkColumns;
use listing::Listing;

/// Outside this range, sums and products of weights would overflow or underflow.
const WEIGHT_RANGE: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

/// Returns the error message for a weight that is out of range.
pub(super) fn weight_fault(weight: f64) -> Option<String> {
    (weight != 0.0 && !WEIGHT_RANGE.contains(&weight.abs()))
        .then(|| format!("the weight {weight:e} is not between 1e-100 and 1e100 in size."))
}

#[derive(Default)]
pub(super) struct RawLinks {
    ends: Vec<(u32, u32)>,
    /// The weight of each row. It stays empty until some row has a weight.
    weights: Vec<f64>,
    unweighted_count: usize,
    pub columns: RawLinkColumns,
    /// The title of the column of weights, which may say that they are distances.
    pub weight_title: Option<String>,
    /// The titles of the columns of the two ends, which name the modes if the ends never mix.
    pub end_titles: Option<[String; 2]>,
    declared_directed: Option<bool>,
}

pub(super) struct FinishedLinks {
    pub links: Links,
    pub graph: Graph,
    pub negative: Option<Graph>,
    /// How many rows are negative in the files, whatever the user chose to do with them.
    pub negative_rows: usize,
}

impl RawLinks {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn ends(&self) -> &[(u32, u32)] {
        &self.ends
    }

    pub fn reserve(&mut self, rows: usize) {
        self.ends.reserve(rows);
    }

    /// Returns the row's index, by which its cells are [set](RawLinkColumns::set).
    pub fn add(&mut self, source: u32, target: u32, weight: Option<f64>) -> usize {
        if weight.is_some() || !self.weights.is_empty() {
            self.weights.resize(self.ends.len(), 1.0);
            self.weights.push(weight.unwrap_or(1.0));
        }
        self.unweighted_count += usize::from(weight.is_none());
        self.ends.push((source, target));
        self.ends.len() - 1
    }

    /// Records what a format or a header says of direction. Otherwise the rows themselves decide.
    pub fn declare_directed(&mut self, is_directed: bool) {
        self.declared_directed = Some(is_directed || self.declared_directed == Some(true));
    }

    pub fn is_declared_directed(&self) -> bool {
        self.declared_directed == Some(true)
    }

    /// `final_index` maps the nodes as they were read to the graph's nodes.
    pub fn finish(
        mut self,
        final_index: &[u32],
        choices: &Choices,
        notes: &mut Vec<String>,
    ) -> FinishedLinks {
        let node_count = final_index.len();
        par_for_each(self.ends.chunks_mut(1 << 16), |rows| {
            for ends in rows {
                *ends = (final_index[ends.0 as usize], final_index[ends.1 as usize]);
            }
        });
        let is_legacy = choices.is_legacy();
        let columns = match is_legacy {
            true => Vec::new(),
            false => std::mem::take(&mut self.columns).finish(self.len(), choices, notes),
        };
        let distance_title = self.distance_title(choices, notes);
        let declared = choices
            .for_file("direction", "")
            .map(|value| value == "yes")
            .or(self.declared_directed);
        let mut rows = LinkRows { ends: self.ends, weights: self.weights, columns };
        if !rows.weights.is_empty() {
            note_count(notes, self.unweighted_count, "edge", |edges| {
                format!("{edges} had no weight, and got 1.")
            });
        }
        drop_void_rows(&mut rows, distance_title.is_some(), notes);
        let negative_rows = signs::apply(&mut rows, choices, notes);

        if is_legacy {
            let graph = match rows.weights.is_empty() {
                true => Graph::unweighted(node_count, rows.ends),
                false => rows.graphs(node_count, false).0,
            };
            return FinishedLinks { links: Links::default(), graph, negative: None, negative_rows };
        }
        let listing = Listing::of(&mut rows);
        let is_directed = rows.len() > 0 && declared.unwrap_or(listing.suggests_direction());
        let is_bare = rows.columns.is_empty() && !is_directed;
        if is_directed {
            notes.push("The links have a direction, which is used only on request.".into());
        } else if listing.is_symmetric {
            rows.retain(&rows.ends.iter().map(|(a, b)| a < b).collect::<Vec<_>>());
            notes.push("Every link is listed both ways, and counts once.".into());
        }
        let row_count = rows.len();
        let has_weights = !rows.weights.is_empty();
        let (graph, negative, rows) = if is_bare && !has_weights {
            (listing::counted_graph(node_count, rows.ends, &listing), None, None)
        } else {
            let (graph, negative) = rows.graphs(node_count, distance_title.is_some());
            let adds_nothing =
                is_bare && distance_title.is_none() && graph.edge_count() == row_count;
            (graph, negative, (!adds_nothing).then_some(rows))
        };
        let edge_count = graph.edge_count() + negative.as_ref().map_or(0, Graph::edge_count);
        note_count(notes, row_count - edge_count, "repeated or reversed edge", |repeats| {
            match (has_weights, graph.is_weighted()) {
                (true, _) => format!("Merged {repeats}, and added up their weights."),
                (false, true) => {
                    format!("Merged {repeats}: a pair's weight is its number of rows.")
                }
                (false, false) => format!("Merged {repeats}."),
            }
        });
        FinishedLinks {
            links: Links { rows, is_directed, distance_title, ..Links::default() },
            graph,
            negative,
            negative_rows,
        }
    }

    fn distance_title(&self, choices: &Choices, notes: &mut Vec<String>) -> Option<String> {
        if self.weights.is_empty() {
            return None;
        }
        let named =
            self.weight_title.clone().filter(|title| is_distance(title) && !choices.is_legacy());
        match choices.for_file("weights-are", "") {
            Some("distances") => named.or(Some("distance".into())),
            Some(_) => None,
            None => named.inspect(|title| {
                let title = quoted(title);
                notes.push(format!("The weights in {title} were taken for distances, so a small one is a strong link."));
            }),
        }
    }
}

/// Adds a sentence about a count of things, unless there are none.
fn note_count(
    notes: &mut Vec<String>,
    count: usize,
    noun: &str,
    sentence: impl Fn(String) -> String,
) {
    notes.extend((count > 0).then(|| sentence(counted(count, noun))));
}

/// Drops self-loops, and rows of weight zero unless that is a distance.
fn drop_void_rows(rows: &mut LinkRows, are_distances: bool, notes: &mut Vec<String>) {
    let is_zero = |row: usize| !are_distances && rows.weight(row) == 0.0;
    let loops = rows.ends.iter().filter(|(a, b)| a == b).count();
    let zeros = (0..rows.weights.len())
        .filter(|&row| is_zero(row) && rows.ends[row].0 != rows.ends[row].1)
        .count();
    note_count(notes, loops, "self-loop", |loops| format!("Dropped {loops}."));
    note_count(notes, zeros, "edge", |edges| format!("Dropped {edges} of weight zero."));
    if loops + zeros > 0 {
        let is_kept = rows.ends.iter().enumerate().map(|(row, (a, b))| a != b && !is_zero(row));
        rows.retain(&is_kept.collect::<Vec<_>>());
    }
}
