//! Reads surveys with one respondent a row, who names other people: one in each of several columns,
//! or a list in one cell. The other answers describe the respondent.

mod columns;

use rustc_hash::FxHashSet;

use super::ends::{RECORD_WORDS, is_record_id};
use super::link_cells::note_left_out;
use super::{Table, column_role, end_titles, header, lists, names, titles};
use crate::dataset::Cells;
use crate::error::{Error, Result};
use crate::read::columns::{Kind, RawColumn, cell};
use crate::read::draft::Draft;
use crate::read::limits;
use crate::read::titles::{has_word, is_time};
use crate::wording::{counted, examples, quoted};
use columns::{Survey, is_asking, question};

/// A question with one of these words asks for negative ties.
const NEGATIVE_WORDS: &str = "avoid conflict dislike enemies enemy rival";

/// A table with a single name in one column may as well be an edge table, and needs more signs.
pub(super) fn is_survey(table: &Table) -> bool {
    let first_row = table.row(0);
    let may_have_header = !first_row.cells().any(cell::is_number)
        && (!table.is_split_by_white_space() || header::is_numbered(first_row))
        && table.rows().all(|row| row.width() <= first_row.width());
    let has_signs = |Survey { respondent, nominees, at_commas, .. }: Survey| {
        let has_list = |cell: &&str| names::split(cell, at_commas).len() > 1;
        let is_of_link =
            |title| is_time(title) || has_word(title, "kind relation relationship sign type");
        let is_roster = || {
            (first_row.width() > 2 || header::is_id(first_row.cell(0)))
                && table.len() > 5
                && table.has_distinct_cells(respondent.0)
                && header::weight(first_row).is_none()
                && (nominees[0] > 1 || !first_row.cells().any(is_of_link))
                && is_asking(first_row.cell(nominees[0]))
        };
        // The ids of records are no people, though small numbers are among them.
        let is_record = is_record_id(table, respondent.0)
            && table.holds_only(respondent.0, cell::is_number)
            && (has_word(first_row.cell(respondent.0), RECORD_WORDS)
                || end_titles::find(table).is_some_and(|ends| {
                    !ends.contains(&respondent.0)
                        && !nominees.contains(&ends[0])
                        && !table.has_distinct_cells(ends[0])
                }));
        let has_several = nominees.len() > 1 || table.filled(nominees[0]).iter().any(has_list);
        !is_record
            && (has_several
                || !table.metadata.is_empty() && table.has_distinct_cells(respondent.0)
                || is_roster())
    };
    may_have_header && !lists::has_header(table) && Survey::find(table, None).is_some_and(has_signs)
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let titles = titles(table, true);
    limits::CELLS.check(titles.len().saturating_mul(table.len()), name)?;
    let chosen = draft.choices.column("id", name, &titles).flatten();
    let Some(Survey { respondent, mut nominees, at_commas, .. }) = Survey::find(table, chosen)
    else {
        let cause = "no column names other respondents. Give each respondent a row, with a column \
                     for their own name and others titled \"Friend 1\", \"Friend 2\" and so on.";
        return Err(Error::in_file(name, cause));
    };
    nominees.retain(|&column| draft.choices.peek("type", &titles[column]).is_none());
    let questions: Vec<String> = nominees.iter().map(|&column| question(&titles[column])).collect();
    let has_kinds = questions.iter().any(|other| *other != questions[0] && other.len() > 1);
    let question_column = has_kinds.then(|| draft.links.columns.column("question"));
    let is_signed = has_kinds && questions.iter().any(|text| has_word(text, NEGATIVE_WORDS));

    // In coded surveys, 0 stands for nobody unless it is someone's id.
    let has_zero_id = table.rows().any(|row| row.cell(respondent.0) == "0");
    let (mut rows, mut nameless) = (Vec::new(), 0);
    let mut named = FxHashSet::default();
    for row in table.rows().skip(1) {
        row.require_at_most(titles.len())?;
        let id = respondent.name(row);
        if id.is_empty() {
            nameless += 1;
            continue;
        }
        let source = draft.described_node(&id)?;
        rows.push((source, row));
        for (&column, question) in nominees.iter().zip(&questions) {
            let sign =
                is_signed.then(|| if has_word(question, NEGATIVE_WORDS) { -1.0 } else { 1.0 });
            let ids = names::split(row.cell(column), at_commas);
            for id in ids.into_iter().filter(|&id| id != "0" || has_zero_id) {
                let target = draft.node(id)?;
                if named.insert((source, target, if has_kinds { question.as_str() } else { "" })) {
                    let link = draft.add_edge(source, target, sign)?;
                    question_column
                        .map_or(Ok(()), |column| draft.set_link_cell(link, column, question))?;
                }
            }
        }
    }
    draft.links.declare_directed(true);
    let (id_title, count) = (quoted(&titles[respondent.0]), counted(nominees.len(), "column"));
    let names = examples(nominees.iter().map(|&column| &*titles[column]));
    draft.note(format!(
        "{id_title} was taken for the respondent, who is linked to the people in {count} ({names})."
    ));
    if nameless > 0 {
        draft.note(format!("left out {} without a respondent.", counted(nameless, "row")));
    }
    let repeats = rows.len() - rows.iter().map(|&(node, _)| node).collect::<FxHashSet<_>>().len();
    if repeats > 0 {
        draft.note(format!(
            "{} repeated a respondent, and all answers were kept.",
            counted(repeats, "row")
        ));
    }

    let mut left_out = Vec::new();
    for column in (0..titles.len())
        .filter(|column| !respondent.has_column(*column) && !nominees.contains(column))
    {
        let is_bookkeeping = table.metadata.contains(&column)
            || column < respondent.0
                && (header::is_row_number(table.row(0).cell(column))
                    || header::is_id(&titles[column])
                    || table.holds_only(column, cell::is_time));
        left_out.extend(is_bookkeeping.then_some(column));
        let cells: Cells = rows.iter().map(|(node, row)| (*node, row.cell(column))).collect();
        let kind = is_bookkeeping.then_some(Kind::Ignore);
        draft.add_column(&titles[column], RawColumn { kind, ..RawColumn::new(cells) })?;
    }
    note_left_out(&titles, &left_out, draft);
    draft.file().parts = vec![column_role("id", Some(respondent.0), &titles)];
    Ok(())
}
