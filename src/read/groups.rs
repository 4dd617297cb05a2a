//! Files of groups, for ground truth, seeds and results: `.circles`, one group a line, an
//! `id,community` table, and our own JSON.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::columns::{cell, list};
use super::draft::Draft;
use super::files::text::Text;
use super::format::Format;
use super::mode_prefixes;
use super::tables::{Table, header};
use crate::error::{Error, Result};
use crate::read::formula_escape::unescape;
use crate::read::result_columns;
use crate::wording::{counted, examples};

/// Groups of the draft's nodes: each a name, which may be empty, and members with their strengths.
pub(super) type Groups = Vec<(String, Vec<(u32, f32)>)>;

/// Groups whose members are still the user's ids, and not yet nodes.
#[derive(Default)]
pub(super) struct NamedGroups {
    groups: Vec<(String, Vec<(String, f32)>)>,
    unassigned: Vec<String>,
    /// The cells of a first row that was taken for a header, though its names are unknown.
    guessed_header: Option<String>,
}

impl NamedGroups {
    pub fn parse(text: &Text) -> Result<Self> {
        if text.content.trim_start().starts_with('{') {
            return Self::from_json(text);
        }
        if matches!(Format::of(text), Format::Graph(_) | Format::Rdf) {
            let cause = "this is no table of communities. If a column of it holds them, name that.";
            return Err(Error::in_file(text.name, cause));
        }
        let table = Table::parse(text)?;
        let has_names = text.extension() == "circles";
        if !has_names && let Some(groups) = Self::from_table(&table)? {
            return Ok(groups);
        }
        Ok(Self::from_lines(&table, has_names))
    }

    /// Parses seed groups. A seed group may be a pair, so only a header makes the file a table.
    pub fn parse_seeds(text: &Text) -> Result<Self> {
        let table = Table::parse(text)?;
        let has_header = table
            .rows()
            .take(1)
            .any(|first_row| header::id(first_row).or(header::community(first_row)).is_some());
        if has_header { Self::parse(text) } else { Ok(Self::from_lines(&table, false)) }
    }

    fn from_lines(table: &Table, has_names: bool) -> Self {
        let groups = table.rows().map(|row| {
            let ids = row.cells().skip(has_names.into()).filter(|id| !id.is_empty());
            let name = if has_names { row.cell(0) } else { "" };
            (name.to_owned(), ids.map(|id| (id.to_owned(), 1.0)).collect())
        });
        Self { groups: groups.collect(), ..Self::default() }
    }

    fn from_json(text: &Text) -> Result<Self> {
        #[derive(Deserialize)]
        struct ResultJson {
            communities: Vec<Community>,
            #[serde(default)]
            unassigned: Vec<String>,
        }
        #[derive(Deserialize)]
        struct Community {
            members: Vec<String>,
            #[serde(default)]
            strengths: Vec<f32>,
        }
        let result: ResultJson = serde_json::from_str(&text.content).map_err(|error| {
            text.error(error.line(), format!("this is not the JSON of coterie detect: {error}."))
        })?;
        let groups = result.communities.into_iter().map(|Community { members, strengths }| {
            let strengths = strengths.into_iter().chain(std::iter::repeat(1.0));
            (String::new(), members.into_iter().zip(strengths).collect())
        });
        Ok(Self { groups: groups.collect(), unassigned: result.unassigned, guessed_header: None })
    }

    /// Returns `None` unless the table has a node and its community in each row.
    fn from_table(table: &Table) -> Result<Option<Self>> {
        let Some(first_row_index) = table.rows().position(|row| row.width() > 1) else {
            let cause = "each row needs an id and a community, or else a community's members.";
            return Err(Error::in_file(table.text.name, cause));
        };
        let first_row = table.row(first_row_index);
        if let Some([_, _, _, communities_title]) =
            result_columns::found_in(first_row.cells()).last()
        {
            return Ok(first_row
                .cells()
                .position(|title| title == communities_title)
                .map(|column| Self::from_exported_table(table, column)));
        }
        let (id_column, community_column) =
            match (header::id(first_row), header::community(first_row)) {
                (Some(id), Some(community)) => (id, community),
                (None, Some(community)) => (usize::from(community == 0), community),
                (Some(id), None) if first_row.width() == 2 => (id, 1 - id),
                (Some(_), None) => {
                    return Err(first_row.error("this table needs a column named \"community\"."));
                }
                _ if table.rows().all(|row| row.width() <= 2) => (0, 1),
                _ => return Ok(None),
            };
        let has_known_header = header::id(first_row).or(header::community(first_row)).is_some();
        let guessed_header = (!has_known_header && starts_with_unknown_header(table))
            .then(|| examples(first_row.cells()));
        let header_rows =
            if has_known_header || guessed_header.is_some() { first_row_index + 1 } else { 0 };
        let strength_column = header::weight(first_row)
            .filter(|&column| header_rows > 0 && column != community_column);
        let (mut members, mut unassigned) = (Vec::new(), Vec::new());
        for row in table.rows().skip(header_rows) {
            row.require_at_most(first_row.width())?;
            let id = unescape(row.id(id_column, "id")?);
            let strength =
                strength_column.and_then(|column| row.cell(column).parse().ok()).unwrap_or(1.0);
            members.push(((id.to_owned(), strength), row.cell(community_column)));
            unassigned.extend(cell::is_missing(row.cell(community_column)).then(|| id.to_owned()));
        }
        Ok(Some(Self { groups: by_label(members), unassigned, guessed_header }))
    }

    /// Reads an exported node table, which lists each node's communities with the strongest first.
    fn from_exported_table(table: &Table, column: usize) -> Self {
        let rows = table.rows().skip(1).map(|row| (unescape(row.cell(0)), row.cell(column)));
        let members = rows.clone().flat_map(|(id, labels)| {
            list::items(labels)
                .zip(1..)
                .map(move |(label, rank)| ((id.to_owned(), 1.0 / rank as f32), label))
        });
        let unassigned =
            rows.filter(|(_, labels)| labels.is_empty()).map(|(id, _)| id.to_owned()).collect();
        Self { groups: by_label(members), unassigned, guessed_header: None }
    }

    fn members(&self) -> impl Iterator<Item = &String> {
        self.groups.iter().flat_map(|(_, members)| members).map(|(id, _)| id)
    }

    /// Makes a node of every id, for use when there is no network.
    pub fn add_nodes(&self, draft: &mut Draft) -> Result<()> {
        self.members().chain(&self.unassigned).try_for_each(|id| draft.node(id).map(drop))
    }

    /// Fails if no id is in the ground truth, because a score across two networks means nothing.
    pub fn require_common_node(&self, file: &str, draft: &Draft) -> Result<()> {
        let mut ids = self.members().chain(&self.unassigned);
        let is_related = draft.truth.is_none() || ids.any(|id| draft.nodes.find(id).is_some());
        if is_related {
            Ok(())
        } else {
            Err(Error::in_file(file, "this has no id in common with the ground truth."))
        }
    }

    /// Turns ids into nodes, and leaves out unknown ids with a note. `role` says what the file was
    /// taken for.
    pub fn resolve(&self, text: &Text, role: &'static str, draft: &mut Draft) -> Result<Groups> {
        let file = text.name;
        let ids: Vec<&str> = self.members().map(String::as_str).collect();
        let mode_note = mode_prefixes::assume(&mut draft.nodes, &[file], &ids);
        draft.notes.extend(mode_note.map(|note| format!("{file}: {note}")));
        let resolve_member =
            |(id, strength): &(String, f32)| Some((draft.nodes.find(id)?, *strength));
        let groups: Groups = (self.groups.iter())
            .map(|(name, members)| {
                (name.clone(), members.iter().filter_map(resolve_member).collect())
            })
            .collect();
        let mut unknown_ids = ids;
        unknown_ids.retain(|id| draft.nodes.find(id).is_none());
        unknown_ids.sort_unstable();
        unknown_ids.dedup();
        if !unknown_ids.is_empty() {
            let (count, examples) = (counted(unknown_ids.len(), "id"), examples(unknown_ids));
            if groups.iter().all(|(_, members)| members.is_empty()) {
                let cause = format!(
                    "this was read as {role}, but names no node of the network. It has {examples}."
                );
                return Err(Error::in_file(file, cause));
            }
            draft.notes.push(format!("{file}: left out {count} not in the network ({examples})."));
        }
        let header_note =
            |cells| format!("{file}: the first row was taken for a header ({cells}).");
        draft.notes.extend(self.guessed_header.as_ref().map(header_note));
        draft.begin_file(file, role, text.preview());
        draft.file().is_table = Format::of(text) == Format::Table;
        draft.notes.extend(text.note.clone().filter(|note| !draft.notes.contains(note)));
        Ok(groups)
    }
}

/// Whether a table of two columns starts with a header of unknown titles: the first row has no
/// number, and its label is unique while most labels are shared.
fn starts_with_unknown_header(table: &Table) -> bool {
    let labels: FxHashSet<&str> = table.rows().skip(1).map(|row| row.cell(1)).collect();
    let first_row = table.row(0);
    !first_row.cells().any(cell::is_number)
        && !labels.contains(first_row.cell(1))
        && 3 * labels.len() <= 2 * (table.len() - 1)
}

/// Groups members by the labels in their cells. A cell may list several labels, or none.
pub(super) fn by_label<'a, Member: Clone>(
    cells: impl IntoIterator<Item = (Member, &'a str)>,
) -> Vec<(String, Vec<Member>)> {
    let mut groups: BTreeMap<&str, Vec<Member>> = BTreeMap::new();
    for (member, labels) in cells {
        list::items(labels).for_each(|label| groups.entry(label).or_default().push(member.clone()));
    }
    groups.into_iter().map(|(label, members)| (label.to_owned(), members)).collect()
}
