//! Reads UCINET's DL. Every format of it describes matrices, and several are kinds of link.

mod header;
mod to_graph;

use rustc_hash::FxHashMap;

use super::GraphFile;
use super::graph_file::parse_number;
use super::words::{Words, count};
use crate::error::{Error, Result};
use crate::read::columns::cell::{is_missing, is_number_placeholder};
use crate::read::files::text::Text;
use crate::read::limits;
use crate::wording::{counted, quoted, with_commas};
use header::{Header, Layout};

/// UCINET writes a missing value as a number of at least this size.
const MISSING: f64 = 1e37;

struct Entry {
    /// The indices of the row and the column.
    position: [u32; 2],
    matrix: u32,
    value: f64,
}

struct Dl<'a> {
    text: &'a Text<'a>,
    header: Header<'a>,
    entries: Vec<Entry>,
    missing_count: usize,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let mut dl = Dl { text, header: Header::parse(text)?, entries: Vec::new(), missing_count: 0 };
    for axis in &dl.header.axes {
        if let Some(size) = axis.size.filter(|&size| axis.labels.len() > size) {
            let cause = format!(
                "it has {} for {}. Put quotes around a label with spaces.",
                counted(axis.labels.len(), "label"),
                counted(size, "node")
            );
            return Err(Error::in_file(text.name, cause));
        }
    }
    let has_two_modes = match dl.header.layout {
        Layout::FullMatrix | Layout::UpperHalf | Layout::LowerHalf => dl.read_matrices()?,
        _ => dl.read_lists()?,
    };
    dl.add_to(graph, has_two_modes)
}

impl<'a> Dl<'a> {
    /// `word` must be a slice of the file.
    fn error_at(&self, word: &str, cause: String) -> Error {
        let offset = word.as_ptr().addr() - self.text.content.as_ptr().addr();
        self.text.error(self.text.line_at(offset), cause)
    }

    fn add(&mut self, position: [usize; 2], matrix: usize, word: &str) -> Result<()> {
        let value = match parse_number(word) {
            Some(value) if value < MISSING => value,
            None if !is_missing(word) && !is_number_placeholder(word) => {
                return Err(self.error_at(word, format!("{} is not a number.", quoted(word))));
            }
            _ => {
                self.missing_count += 1;
                0.0
            }
        };
        let entry =
            Entry { position: position.map(|index| index as u32), matrix: matrix as u32, value };
        self.entries.extend((value != 0.0).then_some(entry));
        limits::EDGES.check(self.entries.len(), self.text.name)
    }

    /// Returns whether the rows and the columns are different nodes.
    fn read_matrices(&mut self) -> Result<bool> {
        let Header { layout, lacks_diagonal, data, ref axes, .. } = self.header;
        let [Some(rows), Some(columns)] = axes.each_ref().map(|axis| axis.size) else {
            return Err(Error::in_file(self.text.name, "a matrix needs its size, as in N=5."));
        };
        let [has_row_labels, has_column_labels] = axes.each_ref().map(|axis| axis.is_embedded);
        let skip = usize::from(lacks_diagonal);
        let span = |row: usize| match layout {
            Layout::UpperHalf => (row + skip).min(columns)..columns,
            Layout::LowerHalf => 0..(row + 1 - skip).min(columns),
            _ => 0..columns,
        };
        let is_absent = |row: usize| lacks_diagonal && span(row).contains(&row);
        let row_length =
            |row| span(row).len() - usize::from(is_absent(row)) + usize::from(has_row_labels);
        let matrix_count = self.header.matrix_count.unwrap_or(1);
        let expected =
            (0..rows).map(row_length).fold(0, usize::saturating_add).saturating_mul(matrix_count);
        let mut words = Words::new(data, ",").filter(|word| *word != "!");
        let found = words.clone().count();
        // Embedded labels of columns may stand above every matrix, above the first, or nowhere.
        let fits = |&tops: &usize| {
            (has_column_labels || tops == 0)
                && found.checked_sub(expected) == tops.checked_mul(columns)
        };
        let labelled_matrices = [0, 1, matrix_count]
            .into_iter()
            .find(fits)
            .filter(|_| expected > 0 && found >= expected);
        let labelled_matrices = labelled_matrices.ok_or_else(|| {
            let [found, expected] = [found, expected].map(with_commas);
            let cause =
                format!("the data has {found} entries, but the header calls for {expected}.");
            self.error_at(data, cause)
        })?;
        for matrix in 0..matrix_count {
            if matrix < labelled_matrices {
                self.header.axes[1].labels = words.by_ref().take(columns).collect();
            }
            if has_row_labels {
                self.header.axes[0].labels.clear();
            }
            for row in 0..rows {
                self.header.axes[0].labels.extend(words.by_ref().take(has_row_labels.into()));
                let filled = span(row).filter(|&column| column != row || !lacks_diagonal);
                for (column, word) in filled.zip(words.by_ref()) {
                    self.add([row, column], matrix, word)?;
                }
            }
        }
        let [row_labels, column_labels] = self.header.axes.each_ref().map(|axis| &axis.labels);
        let are_alike = !row_labels.is_empty() && row_labels == column_labels;
        Ok(rows != columns || self.header.is_rectangular && !are_alike)
    }

    /// Returns whether the rows and the columns are different nodes.
    fn read_lists(&mut self) -> Result<bool> {
        let Header { layout, data, is_two_mode_list, ref mut axes, .. } = self.header;
        let has_two_modes = is_two_mode_list || axes[0].size != axes[1].size;
        if !has_two_modes && axes[0].labels.is_empty() {
            axes[0].labels = std::mem::take(&mut axes[1].labels);
        }
        let mut indices: [FxHashMap<String, usize>; 2] = axes
            .each_ref()
            .map(|axis| axis.labels.iter().map(|label| label.to_lowercase()).zip(0..).collect());
        let mut index_of = |dl: &mut Self, word: &'a str, side: usize| {
            let side = side * usize::from(has_two_modes);
            dl.index_of(word, side, &mut indices[side])
        };
        let (mut matrix, mut next_row) = (0, 0);
        for line in data.lines() {
            match (layout, &Words::new(line, ",").collect::<Vec<_>>()[..]) {
                (_, []) => {}
                (_, ["!"]) => (matrix, next_row) = (matrix + 1, 0),
                (Layout::EdgeList, [_, _, _, extra, ..]) => {
                    let cause =
                        "an edge has two nodes and a value. Put quotes around a label with spaces.";
                    return Err(self.error_at(extra, cause.into()));
                }
                (Layout::EdgeList, [source, target, value @ ..]) => {
                    let position = [index_of(self, source, 0)?, index_of(self, target, 1)?];
                    self.add(position, matrix, value.first().unwrap_or(&"1"))?;
                }
                (_, [first, targets @ ..]) => {
                    let row = if layout == Layout::CountedNodeList {
                        next_row
                    } else {
                        index_of(self, first, 0)?
                    };
                    next_row += 1;
                    for target in targets {
                        let column = index_of(self, target, 1)?;
                        self.add([row, column], matrix, "1")?;
                    }
                }
            }
        }
        Ok(has_two_modes)
    }

    /// Finds a node by its number or by its label, whose case does not matter in DL.
    fn index_of(
        &mut self,
        word: &'a str,
        side: usize,
        indices: &mut FxHashMap<String, usize>,
    ) -> Result<usize> {
        let axis = &mut self.header.axes[side];
        let size = axis.size.unwrap_or(limits::NODES.max);
        if !axis.is_embedded
            && let Some(number) = count(word)
        {
            let cause = || {
                self.error_at(
                    word,
                    format!("{} is not a node's number, from 1 to {size}.", quoted(word)),
                )
            };
            return number.checked_sub(1).filter(|&index| index < size).ok_or_else(cause);
        }
        match indices.get(&word.to_lowercase()) {
            Some(&index) => Ok(index),
            None if axis.is_embedded && !word.trim().is_empty() => {
                indices.insert(word.to_lowercase(), axis.labels.len());
                axis.labels.push(word);
                Ok(axis.labels.len() - 1)
            }
            None => {
                let cause = format!(
                    "{} is no node. If it is a label, write LABELS EMBEDDED before DATA:.",
                    quoted(word)
                );
                Err(self.error_at(word, cause))
            }
        }
    }
}
