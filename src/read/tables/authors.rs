//! Reads tables with one paper a row, as Scopus, Web of Science and PubMed export them. The authors
//! in one cell are linked to each other.

use super::link_cells::{LinkCells, note_left_out};
use super::two_modes::TwoModes;
use super::{Row, Table, column_role, names, titles};
use crate::error::{Error, Result};
use crate::read::draft::Draft;
use crate::read::titles::{has_word, is_one_of};
use crate::wording::counted;

/// Titles of a column that lists people who did something together, the surest first.
const LIST_TITLES: [&str; 2] = [
    "au author authors coauthors",
    "actors af attendees authorfullnames authorlist authornames cast characters contributors \
     creators inventors members participants",
];
/// A paper's links grow with the square of its authors, and a crowd shows no collaboration.
const MAX_AUTHORS: usize = 100;
/// A column whose cells are longer on average holds abstracts or references.
const MAX_MEAN_CELL_BYTES: usize = 200;

struct AuthorColumn {
    column: usize,
    at_commas: bool,
    /// Whether the list ends in a full stop that is no part of the last name, as PubMed's do.
    has_final_stop: bool,
}

impl AuthorColumn {
    fn new(table: &Table, column: usize) -> Self {
        let cells = table.filled(column);
        let lists: Vec<_> = cells.iter().map(|cell| names::split(cell, true)).collect();
        // "Lee, Ann" is one person, but "Ann Lee, Cy Roe" and "Ann, Cy, Di" are several.
        let is_several =
            |names: &&Vec<&str>| names.len() > 2 || names.iter().all(|name| name.contains(' '));
        let split_lists = lists.iter().filter(|names| names.len() > 1);
        let is_inverted = |cell: &&str| {
            cell.contains(',')
                && names::split(cell, false).iter().all(|name| name.matches(',').count() == 1)
                && names::split(cell, false).len() > 1
        };
        let at_commas = !cells.iter().any(|cell| cell.contains(';') || is_inverted(cell))
            && 4 * split_lists.clone().filter(is_several).count() > split_lists.clone().count();
        let has_final_stop = cells.iter().all(|cell| cell.ends_with('.'))
            && split_lists.clone().all(|names| !names[0].ends_with('.'));
        Self { column, at_commas, has_final_stop }
    }

    fn find(table: &Table) -> Option<Self> {
        let titled =
            |lexicon: &&str| table.row(0).cells().position(|title| is_one_of(title, lexicon));
        let mut columns =
            LIST_TITLES.iter().filter_map(titled).map(|column| Self::new(table, column));
        columns.find(|authors| {
            10 * table.sample().filter(|&row| authors.names(row).len() > 1).count()
                > table.sample().count()
        })
    }

    fn names<'a>(&self, row: Row<'a>) -> Vec<&'a str> {
        let cell = row.cell(self.column);
        let cell = if self.has_final_stop { cell.trim_end_matches('.') } else { cell };
        let mut names = names::split(cell, self.at_commas);
        names.sort_unstable();
        names.dedup();
        names
    }
}

pub(super) fn are_listed(table: &Table) -> bool {
    AuthorColumn::find(table).is_some()
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let has_header = draft.choices.has_header(name).unwrap_or(true);
    let titles = titles(table, has_header);
    let chosen =
        draft.choices.column("id", name, &titles).flatten().or((titles.len() == 1).then_some(0));
    let Some(authors) =
        chosen.map(|column| AuthorColumn::new(table, column)).or_else(|| AuthorColumn::find(table))
    else {
        let cause = "no column lists authors. Title it \"Authors\", or choose it as the id.";
        return Err(Error::in_file(name, cause));
    };
    let is_bulky = |&column: &usize| {
        let bytes: usize = table.filled(column).iter().map(|cell| cell.len()).sum();
        bytes > MAX_MEAN_CELL_BYTES * table.sample().count()
            || has_word(&titles[column], "author af") && !has_word(&titles[column], "keyword")
    };
    let (bulky, kept): (Vec<_>, Vec<_>) =
        (0..titles.len()).filter(|&column| column != authors.column).partition(is_bulky);
    note_left_out(&titles, &bulky, draft);
    let cells = LinkCells::new(&titles, &kept, false, draft)?;
    let has_papers = draft.choices.has_two_modes() == Some(true);
    let mut modes =
        has_papers.then(|| TwoModes::new(["author", "paper"].map(String::from), false, draft));
    let paper_column = titles.iter().position(|title| is_one_of(title, "articletitle ti title"));
    let mut crowded = 0;
    for row in table.rows().skip(has_header.into()) {
        row.require_at_most(titles.len())?;
        let names = authors.names(row);
        let mut pairs = Vec::new();
        if let Some(modes) = &mut modes {
            let title =
                paper_column.map(|column| row.cell(column)).filter(|title| !title.is_empty());
            let paper = modes.node(
                1,
                &title.map_or(format!("paper on line {}", row.line()), String::from),
                draft,
            )?;
            for name in names {
                pairs.push((modes.node(0, name, draft)?, paper));
            }
        } else if names.len() > MAX_AUTHORS {
            crowded += 1;
        } else {
            let nodes: Vec<u32> =
                names.iter().map(|name| draft.node(name)).collect::<Result<_>>()?;
            for (index, &node) in nodes.iter().enumerate() {
                pairs.extend(nodes[..index].iter().map(|&earlier| (earlier, node)));
            }
        }
        for (a, b) in pairs {
            cells.set(draft.add_edge(a, b, None)?, row, draft)?;
        }
    }
    if crowded > 0 {
        let rows = counted(crowded, "row");
        draft.note(format!(
            "left out {rows} with over {MAX_AUTHORS} names. With two modes, all rows count."
        ));
    }
    draft.links.declare_directed(false);
    draft.file().has_header = Some(has_header);
    draft.file().parts = vec![column_role("id", Some(authors.column), &titles)];
    modes.map_or(Ok(()), |modes| modes.declare(draft))
}
