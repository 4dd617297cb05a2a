//! Reads an incidence matrix: a row for each person and a column for each event, or the other way
//! round, with a tick or a count where one takes part in the other.

use super::two_modes::{TwoModes, collisions};
use super::{Row, Table, header, matrix, titles};
use crate::dataset::Cells;
use crate::error::{Error, Result};
use crate::read::columns::cell;
use crate::read::columns::{Kind, RawColumn};
use crate::read::draft::Draft;
use crate::read::links::weight_fault;
use crate::read::titles::{has_word, head_word, is_actor, is_event, is_one_of};
use crate::wording::{counted, examples};

/// Such a column describes the person, even if it holds 0 and 1.
const ATTRIBUTE_TITLES: &str = "age female gender grade male sex year";
const TOTAL_TITLES: &str = "sum total totals";

fn entry(cell: &str) -> Option<f64> {
    let number = || cell::parse_number(cell);
    let flag = cell::flag(cell).or(cell::is_blank(cell).then_some(false));
    let vote = || {
        [("yea", 1.0), ("nay", -1.0)].into_iter().find(|(word, _)| cell.eq_ignore_ascii_case(word))
    };
    flag.map(f64::from).or_else(number).or_else(|| Some(vote()?.1))
}

struct Layout {
    has_header: bool,
    /// The column of the rows' labels.
    labels: Option<usize>,
    events: Vec<usize>,
    /// The columns that describe the rows.
    others: Vec<usize>,
    /// Whether all entries are 0, 1 or -1.
    is_binary: bool,
}

impl Layout {
    fn of(table: &Table, has_header: Option<bool>) -> Self {
        let first_row = table.row(0);
        let is_entry = |cell| entry(cell).is_some();
        let has_header = has_header.unwrap_or_else(|| {
            let later: Vec<&str> = first_row.cells().skip(1).collect();
            first_row.cell(0).is_empty()
                || !later.iter().all(|cell| is_entry(cell))
                || later.is_sorted_by(|a, b| entry(a) < entry(b))
        });
        let is_numbering = header::is_row_number(first_row.cell(0))
            && table.holds_only(0, cell::is_number)
            && table.has_distinct_cells(1)
            && table.holds_only(1, |cell| entry(cell).is_none());
        let has_labels =
            table.has_distinct_cells(0) || !table.holds_only(0, |cell| entry(cell).is_some());
        let width = titles(table, has_header).len();
        let holds_names = |&column: &usize| {
            table.holds_only(column, |cell| entry(cell).is_none())
                && table.has_distinct_cells(column)
        };
        let labels =
            has_labels.then_some(is_numbering.into()).or_else(|| (1..width).find(holds_names));
        let first = usize::from(is_numbering);
        let columns: Vec<usize> = (first..width).filter(|&column| Some(column) != labels).collect();
        // For each column of entries: whether one is zero, and whether one is a larger amount.
        let profile = |column: usize| {
            let title = if has_header { first_row.cell(column) } else { "" };
            (!is_one_of(title, ATTRIBUTE_TITLES) && !is_one_of(title, TOTAL_TITLES))
                .then_some(())?;
            let mut entries =
                table.rows().skip(has_header.into()).map(|row| entry(row.cell(column)));
            entries.try_fold((column, false, false), |(_, has_zero, has_amount), entry| {
                entry.map(|entry| {
                    (
                        column,
                        has_zero || entry == 0.0,
                        has_amount || ![0.0, 1.0].contains(&entry.abs()),
                    )
                })
            })
        };
        let profiles: Vec<_> = columns.iter().copied().filter_map(profile).collect();
        // Among ticks, a column of amounts is an attribute such as an income.
        let tick_count = profiles.iter().filter(|(_, _, has_amount)| !has_amount).count();
        let has_counts = profiles.iter().any(|&(_, has_zero, has_amount)| has_zero && has_amount);
        let is_binary = !has_counts && 2 * tick_count > profiles.len();
        let events = profiles.iter().filter(|(_, _, has_amount)| !is_binary || !has_amount);
        let events: Vec<usize> = events.map(|profile| profile.0).collect();
        let others =
            columns.into_iter().filter(|column| events.binary_search(column).is_err()).collect();
        Self { has_header, labels, events, others, is_binary }
    }
}

/// Whether a labelled table is mostly ticks, or counts with many zeros.
pub(super) fn is_table(table: &Table) -> bool {
    let first_row = table.row(0);
    let has_few_repeats = || 10 * table.values(0).len() >= 9 * table.sample().count();
    if table.len() < 3
        || first_row.width() < 3
        || cell::is_number(first_row.cell(0))
        || !has_few_repeats()
    {
        return false;
    }
    let Layout { has_header, labels, events, others, is_binary } = Layout::of(table, None);
    let entries = table.sample().flat_map(|row| events.iter().map(move |&column| row.cell(column)));
    let zeros = entries.clone().filter(|cell| entry(cell) == Some(0.0)).count();
    let is_whole = |cell| entry(cell).is_some_and(|count| count.fract() == 0.0);
    let has_counts = || {
        events.len() > 2 && 5 * zeros >= entries.clone().count() && entries.clone().all(is_whole)
    };
    has_header
        && labels.is_some()
        && events.len() >= 2 + others.len()
        && table.rows().all(|row| row.width() <= first_row.width())
        && (is_binary || has_counts())
        && !matrix::is_matrix(table)
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let Layout { has_header, labels, events, others, .. } =
        Layout::of(table, draft.choices.has_header(name));
    if events.is_empty() {
        let cause = "no column holds only ticks or counts. Give each event a column of 0 and 1.";
        return Err(Error::in_file(name, cause));
    }
    let titles = titles(table, has_header);
    let rows: Vec<Row> = table.rows().skip(has_header.into()).collect();
    let numbers: Vec<String> =
        (1..=rows.len().max(titles.len())).map(|number| number.to_string()).collect();
    let label = |(row, number): (&Row<'_>, &'_ String)| -> Result<String> {
        labels.map_or(Ok(&**number), |column| row.id(column, "label")).map(String::from)
    };
    let row_ids: Vec<String> = rows.iter().zip(&numbers).map(label).collect::<Result<_>>()?;
    let row_ids: Vec<&str> = row_ids.iter().map(String::as_str).collect();
    let event_id =
        |(&column, number): (&usize, _)| if has_header { &*titles[column] } else { number };
    let event_ids: Vec<&str> =
        events.iter().zip(numbers.iter().map(String::as_str)).map(event_id).collect();

    let corner = labels.filter(|_| has_header).map_or("", |column| table.row(0).cell(column));
    let kind = head_word(corner);
    let names = match () {
        () if is_event(kind) => [kind, "member"],
        () if is_actor(kind) && !has_word(kind, "name") => [kind, "event"],
        () => ["row", "column"],
    };
    let ids_collide = draft.choices.has_two_modes() != Some(false)
        && !collisions(&row_ids, &event_ids).is_empty();
    let mut modes = TwoModes::new(names.map(String::from), ids_collide, draft);
    let mut add_all = |mode, ids: &[&str]| {
        ids.iter().map(|id| modes.node(mode, id, draft)).collect::<Result<Vec<u32>>>()
    };
    let (row_nodes, event_nodes) = (add_all(0, &row_ids)?, add_all(1, &event_ids)?);
    let weight = |row: &Row, column: usize| entry(row.cell(column)).unwrap_or(0.0);
    let is_tick =
        |row: &Row| events.iter().all(|&column| [0.0, 1.0].contains(&weight(row, column)));
    let is_weighted =
        !rows.iter().all(is_tick) && draft.choices.column("weight", name, &[]).is_none();
    for (row, &node) in rows.iter().zip(&row_nodes) {
        row.require_at_most(titles.len())?;
        for (&column, &event) in events.iter().zip(&event_nodes) {
            let weight = weight(row, column);
            weight_fault(weight).map_or(Ok(()), |fault| Err(row.error(fault)))?;
            if weight != 0.0 {
                draft.add_edge(node, event, is_weighted.then_some(weight))?;
            }
        }
    }
    modes.declare(draft)?;

    for &column in &others {
        let cells: Cells =
            row_nodes.iter().zip(&rows).map(|(&node, row)| (node, row.cell(column))).collect();
        let kind = is_one_of(&titles[column], TOTAL_TITLES).then_some(Kind::Ignore);
        draft.add_column(&titles[column], RawColumn { kind, ..RawColumn::new(cells) })?;
    }
    if !others.is_empty() {
        let names = examples(others.iter().map(|&column| &*titles[column]));
        draft.note(format!(
            "took {} for attributes of the rows ({names}).",
            counted(others.len(), "column")
        ));
    }
    draft.file().has_header = Some(has_header);
    Ok(())
}
