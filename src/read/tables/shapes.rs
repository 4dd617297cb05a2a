//! Recognises the tables that give links in another shape than one a row, and the sheets that only
//! accompany the data.

use super::ends::{RECORD_WORDS, is_record_id};
use super::role::{is_named_nodes, second_column_repeats_keys};
use super::{
    Role, Table, affiliations, authors, end_titles, header, mail, matrix, nominations, programs,
};
use crate::read::files::{is_packed, split_path};
use crate::read::titles::{has_word, head_word, is_event};

/// A sheet with one of these words in its name is about the data.
const COMMENTARY_WORDS: &str =
    "about codebook dashboard legend metric note readme statistic stats summary";

pub(super) struct Candidate<'a> {
    pub table: Table<'a>,
    /// The role that the user, the header or the name gives, if any does.
    pub role: Option<Role>,
    pub is_chosen: bool,
}

impl Candidate<'_> {
    fn is_open(&self) -> bool {
        !self.is_chosen && self.role.is_none_or(|role| role <= Role::Long)
    }

    fn gives_links(&self) -> bool {
        // Numeric ids repeat R's row numbers by chance.
        let has_ends = || {
            !header::is_row_number(self.table.row(0).cell(0))
                && second_column_repeats_keys(&self.table)
        };
        self.role.map_or_else(|| matrix::is_matrix(&self.table) || has_ends(), Role::has_links)
    }

    fn has_named_ends(&self) -> bool {
        self.role == Some(Role::Edges) && header::endpoints(self.table.row(0)).is_some()
    }
}

pub(super) fn recognise(candidates: &mut [Candidate], has_links: bool) {
    skip_commentary(candidates);
    for candidate in candidates.iter_mut().filter(|candidate| candidate.is_open()) {
        // Columns labelled "id1" and "id2" look like the ends of an edge.
        if matrix::has_labels_on_both_sides(&candidate.table)
            || candidate.has_named_ends() && matrix::has_other_labels(&candidate.table)
        {
            candidate.role = Some(Role::Matrix);
        } else if candidate.role != Some(Role::Nodes) && mail::is_log(&candidate.table) {
            candidate.role = Some(Role::Mail);
        }
    }
    if has_links || candidates.iter().any(Candidate::has_named_ends) {
        return;
    }
    // Beside other links, a table of any of these shapes describes the nodes.
    type Test = fn(&Table) -> bool;
    let shapes: [(Test, Role); 5] = [
        (matrix::has_other_labels, Role::Matrix),
        (authors::are_listed, Role::Authors),
        (nominations::is_survey, Role::Nominations),
        (is_edge_table, Role::Edges),
        (affiliations::is_table, Role::Affiliations),
    ];
    for (test, role) in shapes {
        let fits = |candidate: &Candidate| {
            candidate.is_open()
                && !matches!(candidate.role, Some(Role::Matrix | Role::Mail))
                && (role == Role::Nominations || !is_named_nodes(candidate.table.text))
                && test(&candidate.table)
        };
        let (fitting, others): (Vec<_>, Vec<_>) =
            candidates.iter_mut().partition(|each| fits(each));
        if !fitting.is_empty() && !others.iter().any(|other| other.gives_links()) {
            return fitting.into_iter().for_each(|candidate| candidate.role = Some(role));
        }
    }
}

/// Of NodeXL's many sheets only two are data. In other workbooks, a sheet's name may tell.
fn skip_commentary(candidates: &mut [Candidate]) {
    let nodexl = candidates.iter().filter(|candidate| programs::is_nodexl(&candidate.table));
    let books: Vec<&str> =
        nodexl.map(|candidate| split_path(candidate.table.text.name).0).collect();
    let has_declared_links = candidates.iter().any(|each| each.role.is_some_and(Role::has_links));
    for Candidate { table, role, .. } in candidates.iter_mut().filter(|each| !each.is_chosen) {
        let (book, sheet) = split_path(table.text.name);
        let is_sheet = is_packed(table.text.name) && table.text.extension().is_empty();
        let is_data = || ["Edges", "Vertices"].contains(&sheet) || programs::is_nodexl(table);
        let is_commentary = match books.contains(&book) {
            true => !is_data(),
            false => role.is_none() && has_declared_links && has_word(sheet, COMMENTARY_WORDS),
        };
        if is_sheet && is_commentary {
            table.skip_reason.get_or_insert("it is about the data. Give it a role to use it.");
            *role = Some(Role::Ignore);
        }
    }
}

/// Whether the titles show a table of links, though its first column may be a key like a node's.
fn is_edge_table(table: &Table) -> bool {
    let first_row = table.row(0);
    if header::is_numbered(first_row) || matrix::is_matrix(table) {
        return false;
    }
    let has_linked_ends = |[a, b]: [usize; 2]| {
        let [sources, targets] = [a, b].map(|column| table.values(column));
        // A table of named people may have a first and a second language.
        let are_many = || a == 0 || !header::has_label_column(first_row) && sources.len() > 2;
        match is_event(head_word(first_row.cell(b))) {
            true => 3 * sources.len() <= 2 * table.sample().count(),
            false => !sources.is_disjoint(&targets) && are_many(),
        }
    };
    has_word(first_row.cell(0), RECORD_WORDS) && is_record_id(table, 0)
        || end_titles::find(table).is_some_and(has_linked_ends)
}
