//! Reads adjacency matrices, with labels on both sides, on one, or on none.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Row, Table, affiliations, matrix_entries};
use crate::error::{Error, Result};
use crate::read::columns::cell::{self, DecimalMark};
use crate::read::draft::Draft;
use crate::read::files::split_path;
use crate::read::links::weight_fault;
use crate::read::titles::{canonical, is_distance};
use crate::wording::quoted;

/// A value of `LabelLayout::header_start` for a header whose labels are not the ids. The columns
/// are then the same nodes as the rows, in the same order.
const HEADER_IS_NOT_IDS: usize = usize::MAX;

/// Where a matrix has its labels.
#[derive(Clone, Copy)]
struct LabelLayout {
    /// The column at which the first row's labels start, if it has any.
    header_start: Option<usize>,
    has_row_labels: bool,
}

fn parse_entry(cell: &str, mark: DecimalMark) -> Option<f64> {
    match cell::canonical_boolean(cell) {
        "true" | "x" | "X" => Some(1.0),
        "false" => Some(0.0),
        blank if cell::is_missing(blank) || cell::is_number_placeholder(blank) => Some(0.0),
        number => mark.parse(number),
    }
}

impl LabelLayout {
    fn body<'a>(self, table: &'a Table) -> impl Iterator<Item = Row<'a>> + Clone {
        table.rows().skip(self.header_start.is_some().into())
    }

    fn holds_numbers(self, table: &Table) -> bool {
        let is_value =
            |cell| parse_entry(cell, DecimalMark::Point).is_some() || cell::is_number(cell);
        self.body(table).all(|row| row.cells().skip(self.has_row_labels.into()).all(is_value))
    }

    /// Detects a matrix whose first row has the labels of its first column, or most of them, with
    /// or without a corner cell.
    fn on_both_sides(table: &Table) -> Option<Self> {
        let first_row = table.row(0);
        let size = table.len() - 1;
        let is_full = table.rows().skip(1).all(|row| row.width() == size + 1);
        let start = usize::from(!(first_row.width() == size && is_full));
        let layout = Self { header_start: Some(start), has_row_labels: true };
        if size < 2 || first_row.width() < 2 + start || 2 * first_row.width() < size {
            return None;
        }
        let column_labels: FxHashSet<_> = first_row.cells().skip(start).map(cell::id_key).collect();
        let row_labels: FxHashSet<_> =
            layout.body(table).map(|row| cell::id_key(row.cell(0))).collect();
        // A few edges among numbered nodes can look like this.
        let has_corner = start == 1 && !cell::is_number(first_row.cell(0));
        let is_same = column_labels == row_labels && (size > 2 || has_corner || start == 0);
        let is_alike = has_corner
            && 2 * column_labels.intersection(&row_labels).count() > column_labels.len().max(size);
        let are_labels =
            row_labels.len() == size && column_labels.len() + start == first_row.width();
        // R rewrites the column labels, as V1, X7 or Ada.Lee.
        let is_renamed = || {
            first_row.cell(0).is_empty()
                && column_labels.len() == size
                && size > 2
                && (1..=size).all(|index| {
                    parse_entry(table.row(index).cell(index), DecimalMark::Point) == Some(0.0)
                })
        };
        match are_labels && layout.holds_numbers(table) {
            true if is_same
                || is_alike
                    && !(is_renamed() && column_labels.iter().any(|label| label.contains('.'))) =>
            {
                Some(layout)
            }
            true if is_renamed() => {
                Some(Self { header_start: Some(HEADER_IS_NOT_IDS), has_row_labels: true })
            }
            _ => None,
        }
    }

    /// Detects a square matrix whose columns are labelled otherwise than its rows: by their
    /// numbers, in short, or in any way if the entries are symmetric.
    fn with_other_labels(table: &Table) -> Option<Self> {
        let size = table.len() - 1;
        let layout = Self { header_start: Some(HEADER_IS_NOT_IDS), has_row_labels: true };
        (size > 3 && table.row(0).width() == size + 1).then_some(())?;
        let cell = |row: usize, column: usize| table.row(row).cell(column);
        let is_symmetric = || (1..=size).all(|a| (1..a).all(|b| cell(a, b) == cell(b, a)));
        let has_empty_diagonal = || {
            (1..=size).all(|index| parse_entry(cell(index, index), DecimalMark::Point) == Some(0.0))
        };
        let is_alike = |index: usize| {
            let [row, column] = [cell(index, 0), cell(0, index)].map(canonical);
            row.starts_with(&column)
                || column.ends_with(&row)
                || column.trim_start_matches(char::is_alphabetic) == index.to_string()
        };
        let is_square = || is_symmetric() || has_empty_diagonal() && (1..=size).all(is_alike);
        (table.has_distinct_cells(0) && layout.holds_numbers(table) && is_square())
            .then_some(layout)
    }

    fn of(table: &Table) -> Option<Self> {
        let first_row = table.row(0);
        let row_count = table.len();
        let width = table.rows().map(Row::width).max()?;
        let has_distinct_titles =
            first_row.cells().collect::<FxHashSet<_>>().len() == first_row.width();
        let is_symmetric =
            || (0..row_count).all(|a| (0..a).all(|b| table.row(a).cell(b) == table.row(b).cell(a)));
        let layout = match (row_count, width) {
            _ if row_count == width && (row_count > 3 || row_count == 3 && is_symmetric()) => {
                Self { header_start: None, has_row_labels: false }
            }
            _ if row_count == width + 1 && has_distinct_titles && width > 2 => {
                Self { header_start: Some(0), has_row_labels: false }
            }
            _ if row_count + 1 == width && row_count > 2 => {
                Self { header_start: None, has_row_labels: true }
            }
            _ => return Self::on_both_sides(table),
        };
        // Without labels on both sides, only its zeros tell a matrix from other tables of numbers.
        let has_zero = |row: Row| {
            row.cells().skip(layout.has_row_labels.into()).any(|cell| {
                parse_entry(cell, DecimalMark::Point) == Some(0.0)
                    || parse_entry(cell, DecimalMark::Comma) == Some(0.0)
            })
        };
        let is_matrix = || layout.holds_numbers(table) && layout.body(table).all(has_zero);
        Self::on_both_sides(table).or_else(|| is_matrix().then_some(layout))
    }
}

pub(super) fn has_labels_on_both_sides(table: &Table) -> bool {
    LabelLayout::on_both_sides(table).is_some()
}

pub(super) fn has_other_labels(table: &Table) -> bool {
    LabelLayout::with_other_labels(table).is_some()
}

pub(super) fn is_matrix(table: &Table) -> bool {
    LabelLayout::of(table).is_some()
}

/// Reads a matrix. If the user calls it one, its columns may be other nodes than its rows.
pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let first_row = table.row(0);
    let unlabelled = LabelLayout { header_start: None, has_row_labels: false };
    let is_legacy = draft.choices.is_legacy();
    let detected = LabelLayout::of(table)
        .or_else(|| LabelLayout::with_other_labels(table).filter(|_| !is_legacy));
    let has_header = draft.choices.has_header(name);
    let is_square = table.len().abs_diff(first_row.width()) <= 1 && unlabelled.holds_numbers(table);
    let has_common_label = || {
        let labels = table.values(0);
        first_row.cells().skip(1).any(|label| labels.contains(label))
    };
    let is_two_mode = draft.choices.has_two_modes().unwrap_or_else(|| {
        detected.is_none() && !is_square && has_header != Some(false) && !has_common_label()
    });
    if is_two_mode && !is_legacy {
        return affiliations::read(table, draft);
    }
    let layout = match (has_header, detected) {
        (Some(false), _) => {
            LabelLayout { has_row_labels: !unlabelled.holds_numbers(table), ..unlabelled }
        }
        (None, Some(layout)) | (_, Some(layout @ LabelLayout { header_start: Some(_), .. })) => {
            layout
        }
        (None, None) if unlabelled.holds_numbers(table) && !first_row.cell(0).is_empty() => {
            unlabelled
        }
        _ => LabelLayout { header_start: Some(1), has_row_labels: true },
    };
    let rows = layout.body(table);
    let label_columns = usize::from(layout.has_row_labels);
    let labels: Vec<Cow<str>> = match layout {
        LabelLayout { header_start: Some(start @ ..HEADER_IS_NOT_IDS), .. } => {
            first_row.cells().skip(start).map(Cow::from).collect()
        }
        LabelLayout { has_row_labels: true, .. } => {
            rows.clone().map(|row| row.cell(0).into()).collect()
        }
        _ => (1..=table.len()).map(|number| number.to_string().into()).collect(),
    };
    if labels.iter().any(|label| label.is_empty())
        || !layout.has_row_labels && labels.len() != rows.clone().count()
    {
        return Err(Error::in_file(
            name,
            "a matrix must be square, or have a label for each row and column.",
        ));
    }
    let cells = rows.clone().flat_map(|row| row.cells().skip(label_columns));
    let mark = DecimalMark::of_column(cells, name, &mut draft.notes);
    let targets: Vec<u32> = labels.iter().map(|label| draft.node(label)).collect::<Result<_>>()?;
    let mut entries = Vec::new();
    for (index, row) in rows.enumerate() {
        row.require_at_most(label_columns + labels.len())?;
        let source =
            if layout.has_row_labels { draft.node(row.id(0, "label")?)? } else { targets[index] };
        for (cell, &target) in row.cells().skip(label_columns).zip(&targets) {
            let not_a_number = || row.error(format!("{} is not a number.", quoted(cell)));
            let weight = parse_entry(cell, mark).ok_or_else(not_a_number)?;
            weight_fault(weight).map_or(Ok(()), |fault| Err(row.error(fault)))?;
            entries.extend((weight != 0.0).then_some((source, target, weight)));
        }
    }
    if layout.header_start.is_none() && !layout.has_row_labels {
        draft.note("the matrix has no labels, so its nodes are numbered from 1.");
    }
    draft.file().has_header = Some(layout.header_start.is_some());
    if is_distance(first_row.cell(0)) || is_distance(split_path(name).1) {
        draft.links.weight_title = Some("distance".into());
    }
    matrix_entries::add(entries, name, draft)
}
