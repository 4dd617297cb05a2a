//! Sets aside what programs and people put around their data: the further header rows of Qualtrics,
//! a row of units, the columns that forms and NodeXL keep for themselves, and hidden sheets.

use super::{Row, Table, header, matrix};
use crate::error::Result;
use crate::read::HIDDEN_SHEET_COMMENT;
use crate::read::columns::cell;
use crate::read::files::is_packed;
use crate::read::files::text::Text;
use crate::read::titles::{canonical, is_one_of};

/// The columns that Qualtrics, Google Forms and Microsoft Forms add to the answers.
const FORM_METADATA: &str = "completiontime distributionchannel durationinseconds emailaddress \
    enddate externaldatareference externalreference finished ipaddress lastmodifiedtime \
    locationlatitude locationlongitude progress recipientemail recipientfirstname \
    recipientlastname recordeddate responseid startdate starttime status timestamp userlanguage";
/// NodeXL's columns for its drawing, and for the measures that it computes from the links.
const NODEXL_METADATA: &str = "addyourowncolumnshere betweennesscentrality closenesscentrality \
    clusteringcoefficient color degree dynamicfilter eigenvectorcentrality id imagefile indegree \
    labelfillcolor labelfontsize labelposition labeltextcolor layoutorder locked opacity outdegree \
    pagerank polarangle polarr reciprocated reciprocatedvertexpairratio shape size style tooltip \
    visibility width x y";
/// No program adds more columns than this.
const MAX_METADATA: usize = 64;
/// What a row of units may have under a column of text.
const UNITS_OF_TEXT: &str = "category id name string text unit units";

pub(super) fn parse<'a>(text: &'a Text<'a>) -> Result<Table<'a>> {
    let mut table = Table::parse_typed(text)?.without_margins();
    if text.content.ends_with(HIDDEN_SHEET_COMMENT) {
        table.skip_reason = Some("it is a hidden sheet. Give it a role to use it.");
    }
    if table.len() == 0 {
        table.skip_reason = is_packed(text.name).then_some("it has no rows.");
        return Ok(table);
    }
    if has_bands(&table) {
        table.title_note = Some("the first row was taken for headings over the titles.".into());
        table.titles.push(table.rows.remove(0));
    }
    let is_qualtrics = drop_qualtrics_header(&mut table);
    if !is_qualtrics && has_units(&table) {
        table.rows.remove(1);
        table.header_note = Some("the row under the header was taken for units, and passed over.");
    }
    add_corner(&mut table);
    drop_row_numbers_of_matrix(&mut table);
    let first_row = table.row(0);
    let is_form = is_qualtrics
        || header::endpoints(first_row).is_none()
            && first_row.cells().take(3).any(|title| is_one_of(title, "timestamp completiontime"));
    let lexicon = match () {
        () if is_nodexl(&table) => NODEXL_METADATA,
        () if is_form => FORM_METADATA,
        () => return Ok(table),
    };
    let is_metadata = |&column: &usize| is_one_of(first_row.cell(column), lexicon);
    table.metadata = (0..first_row.width()).filter(is_metadata).take(MAX_METADATA).collect();
    Ok(table)
}

/// Whether the first row only groups the titles in the second, as in NodeXL and in many reports.
fn has_bands(table: &Table) -> bool {
    let [bands, titles, data] = [0, 1, 3].map(|index| table.row(index.min(table.len() - 1)));
    let number_count = |row: Row| row.cells().filter(|cell| cell::is_number(cell)).count();
    titles.cell(0) == "Vertex" && bands.cells().any(is_band) && table.len() > 1
        || bands.has_empty_cells_after()
            && bands.width() < titles.width()
            && number_count(bands) + number_count(titles) == 0
            && number_count(data) > 1
}

fn is_band(cell: &str) -> bool {
    cell == "Visual Properties"
}

/// Whether this is NodeXL's sheet of edges or of vertices.
pub(super) fn is_nodexl(table: &Table) -> bool {
    let has_own_column = |title| is_one_of(title, "addyourowncolumnshere dynamicfilter visibility");
    let has_bands = || table.titles().flat_map(Row::cells).any(is_band);
    table.len() > 0
        && ["Vertex", "Vertex 1"].contains(&table.row(0).cell(0))
        && (table.row(0).cells().any(has_own_column) || has_bands())
}

/// Under its ids of the questions, Qualtrics writes their text, and in CSV also their import ids.
fn drop_qualtrics_header(table: &mut Table) -> bool {
    if table.len() < 3 {
        return false;
    }
    let [ids, questions, third] = [0, 1, 2].map(|index| table.row(index));
    let is_import_ids = |row: Row| row.cell(0).starts_with("{\"ImportId\"");
    let is_restated = |(id, question): (&str, &str)| {
        ["StartDate", "ResponseId"].contains(&id)
            && id != question
            && canonical(id) == canonical(question)
    };
    let extra_rows = match is_import_ids(third) {
        true => 2,
        false if ids.cells().zip(questions.cells()).any(is_restated) => 1,
        false => return false,
    };
    // "Q7" says nothing, but an id that the author chose does.
    let title = |(column, id): (usize, &str)| {
        let is_numbered =
            id.strip_prefix('Q').is_some_and(|rest| rest.starts_with(char::is_numeric));
        let question = questions.cell(column);
        if is_numbered && !question.is_empty() {
            question.replace('\n', " ")
        } else {
            id.to_owned()
        }
    };
    let titles: Vec<String> = ids.cells().enumerate().map(title).collect();
    table.replace_header(&titles);
    table.rows.drain(1..=extra_rows);
    table.header_note = Some("the further header rows of Qualtrics were passed over.");
    true
}

/// Whether the second row has words above columns of numbers, and nothing of note above the others.
fn has_units(table: &Table) -> bool {
    if table.len() < 4 || table.rows().take(2).flat_map(Row::cells).any(cell::is_number) {
        return false;
    }
    let (titles, units) = (table.row(0), table.row(1));
    let is_over_numbers = |column: usize| {
        let below = table.sample().skip(1).map(|row| row.cell(column));
        let mut below = below.filter(|cell| !cell::is_blank(cell)).peekable();
        below.peek().is_some() && below.all(|cell| cell::is_number(cell) || cell::is_time(cell))
    };
    let is_unit = |column| {
        let unit = units.cell(column);
        !cell::is_blank(unit)
            && cell::flag(unit).is_none_or(|_| unit == "y")
            && is_over_numbers(column)
    };
    let says_nothing = |column: usize| {
        let cell = units.cell(column);
        cell::is_blank(cell) || cell.starts_with(['(', '[']) || is_one_of(cell, UNITS_OF_TEXT)
    };
    let columns = 0..titles.width();
    (says_nothing(0) || titles.width() > 2)
        && columns.clone().all(|column| says_nothing(column) || is_unit(column))
        && (columns.skip(1).any(is_unit)
            || units.cell(0).is_empty() && units.cells().all(cell::is_blank))
}

/// R writes no title over the labels of a table of numbers.
fn add_corner(table: &mut Table) {
    let first_row = table.row(0);
    let is_labelled = |row: Row| {
        row.width() == first_row.width() + 1
            && row.cells().enumerate().all(|(column, cell)| cell::is_number(cell) == (column > 0))
    };
    let has_titles = first_row.width() > 2 && !first_row.cells().any(cell::is_number);
    if has_titles && table.len() > 2 && table.rows().skip(1).all(is_labelled) {
        let titles: Vec<_> = [""].into_iter().chain(first_row.cells()).map(String::from).collect();
        table.replace_header(&titles);
    }
}

/// R numbers the rows of a data frame, even if its first column has a matrix's labels.
fn drop_row_numbers_of_matrix(table: &mut Table) {
    let is_wide = table.row(0).width() == table.len() + 1;
    if is_wide
        && header::is_row_number(table.row(0).cell(0))
        && table.rows().all(|row| row.width() > 1)
    {
        table.margin += 1;
        table.margin -= usize::from(!matrix::has_labels_on_both_sides(table));
    }
}
