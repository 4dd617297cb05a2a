//! Reads mail logs, in which a sender is linked to everyone in To, Cc and Bcc.

use super::ends::is_record_id;
use super::link_cells::{LinkCells, note_left_out};
use super::{Table, column_role, header, names, titles};
use crate::error::{Error, Result};
use crate::numeric::CompactSort;
use crate::read::draft::Draft;
use crate::read::titles::{has_word, is_one_of, words};
use crate::wording::counted;

const MAX_COLUMNS_PER_FIELD: usize = 4;
const SENDER: &str = "from sender";
/// Each field of recipients, with the words that begin its title.
const FIELDS: [(&str, &str); 3] =
    [("To", "to recipient recipients receiver receivers"), ("Cc", "cc"), ("Bcc", "bcc")];

/// Returns the columns of one field, the one with addresses first. Outlook has three for each.
fn columns_of(table: &Table, lexicon: &str) -> Vec<usize> {
    let first_row = table.row(0);
    let fits = |&column: &usize| match words(first_row.cell(column))[..] {
        [field] => is_one_of(field, lexicon),
        [field, rest] => {
            is_one_of(field, lexicon)
                && has_word(rest, "addr address addresses email list name recipient type")
        }
        _ => false,
    };
    let mut columns: Vec<usize> =
        (0..first_row.width()).filter(fits).take(MAX_COLUMNS_PER_FIELD).collect();
    columns.compact_sort_by_key(|&column| {
        !has_word(first_row.cell(column), "addr address addresses email")
    });
    columns
}

/// Whether the table has copies, or cells with more than a bare address.
pub(super) fn is_log(table: &Table) -> bool {
    let [to, cc, bcc] = FIELDS.map(|(_, lexicon)| columns_of(table, lexicon));
    let has_lists = |&column: &usize| {
        let is_list = |cell: &&str| cell.contains('@') && cell.contains([',', ';', '<']);
        header::weight(table.row(0)).is_none() && table.filled(column).iter().any(is_list)
    };
    !columns_of(table, SENDER).is_empty()
        && to.first().is_some_and(|to| !cc.is_empty() || !bcc.is_empty() || has_lists(to))
}

/// Returns the addresses in a cell, as in `Lee, Ann <ann@x.org>`, or the names if it has none.
fn people(cell: &str, at_commas: bool) -> Vec<&str> {
    let mut people = Vec::new();
    for part in cell.split(';') {
        let tokens = part.split(|mark: char| mark.is_whitespace() || ",<>\"()[]{}".contains(mark));
        let addresses =
            tokens.map(|token| token.trim_matches('\'')).filter(|token| token.contains('@'));
        match part.contains('@') {
            true => people.extend(addresses),
            false => people.extend(names::split(part, at_commas)),
        }
    }
    people
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let titles = titles(table, true);
    let mut senders = columns_of(table, SENDER);
    let mut fields = FIELDS.map(|(field, lexicon)| (field, columns_of(table, lexicon)));
    senders.splice(..0, draft.choices.column("source", name, &titles).flatten());
    fields[0].1.splice(..0, draft.choices.column("target", name, &titles).flatten());
    let (Some(&sender), Some(&to)) = (senders.first(), fields[0].1.first()) else {
        return Err(Error::in_file(name, "a mail log needs the columns \"From\" and \"To\"."));
    };
    let is_field = |column: &usize| {
        senders.contains(column) || fields.iter().any(|field| field.1.contains(column))
    };
    let is_left_out =
        |&column: &usize| is_record_id(table, column) || is_one_of(&titles[column], "body content");
    let (left_out, kept): (Vec<_>, Vec<_>) =
        (0..titles.len()).filter(|column| !is_field(column)).partition(is_left_out);
    note_left_out(&titles, &left_out, draft);
    let cells = LinkCells::new(&titles, &kept, false, draft)?;
    let has_copies = fields[1..].iter().any(|field| !field.1.is_empty());
    let field_column = has_copies.then(|| draft.links.columns.column("field"));
    let at_commas =
        !table.filled(sender).iter().any(|cell| cell.contains(',') && !cell.contains('@'));
    let mut without_sender = 0;
    for row in table.rows().skip(1) {
        row.require_at_most(titles.len())?;
        let Some(&from) = people(row.cell(sender), false).last() else {
            without_sender += 1;
            continue;
        };
        let source = draft.node(from)?;
        let mut reached = rustc_hash::FxHashSet::default();
        for (field, columns) in &fields {
            for id in
                columns.first().map_or(Vec::new(), |&column| people(row.cell(column), at_commas))
            {
                let target = draft.node(id)?;
                if reached.insert(target) {
                    let link = draft.add_edge(source, target, None)?;
                    cells.set(link, row, draft)?;
                    field_column
                        .map_or(Ok(()), |column| draft.set_link_cell(link, column, field))?;
                }
            }
        }
    }
    if without_sender > 0 {
        draft.note(format!("left out {} without a sender.", counted(without_sender, "row")));
    }
    draft.links.declare_directed(true);
    draft.file().parts = vec![
        column_role("source", Some(sender), &titles),
        column_role("target", Some(to), &titles),
    ];
    Ok(())
}
