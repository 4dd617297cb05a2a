//! Files of groups, for ground truth, seeds and results: `.circles`, one group a line, an
//! `id,community` table, and our own JSON.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::columns::{cell, list};
use super::draft::Draft;
use super::files::format::Format;
use super::files::text::Text;
use super::tables::{Table, header};
use crate::error::{Error, Result};
use crate::read::formula_escape::unescape;
use crate::read::result_columns;
use crate::wording::{counted, examples};

/// Groups of the draft's nodes: each a name, which may be empty, and members with their strengths.
pub(super) type Groups = Vec<(String, Vec<(u32, f32)>)>;

/// Groups by the user's ids.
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
        Ok(Self::snap_lines(&table, has_names))
    }

    /// Seeds may well be pairs, so only a header makes them a table.
    pub fn parse_seeds(text: &Text) -> Result<Self> {
        let table = Table::parse(text)?;
        let has_header =
            table.rows().take(1).any(|top| header::id(top).or(header::community(top)).is_some());
        if has_header { Self::parse(text) } else { Ok(Self::snap_lines(&table, false)) }
    }

    fn snap_lines(table: &Table, has_names: bool) -> Self {
        let groups = table.rows().map(|row| {
            let ids = row.cells().skip(has_names.into()).filter(|id| !id.is_empty());
            let name = if has_names { row.cell(0) } else { "" };
            (name.to_owned(), ids.map(|id| (id.to_owned(), 1.0)).collect())
        });
        Self { groups: groups.collect(), ..Self::default() }
    }

    fn from_json(text: &Text) -> Result<Self> {
        #[derive(Deserialize)]
        struct Found {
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
        let found: Found = serde_json::from_str(&text.content).map_err(|error| {
            text.error(error.line(), format!("this is not the JSON of coterie detect: {error}."))
        })?;
        let groups = found.communities.into_iter().map(|Community { members, strengths }| {
            let strengths = strengths.into_iter().chain(std::iter::repeat(1.0));
            (String::new(), members.into_iter().zip(strengths).collect())
        });
        Ok(Self { groups: groups.collect(), unassigned: found.unassigned, guessed_header: None })
    }

    /// `None` unless the table has a node and its community in each row.
    fn from_table(table: &Table) -> Result<Option<Self>> {
        let Some(top_at) = table.rows().position(|row| row.width() > 1) else {
            let cause = "each row needs an id and a community, or else a community's members.";
            return Err(Error::in_file(table.text.name, cause));
        };
        let top = table.row(top_at);
        if let Some([_, _, _, all]) = result_columns::found_in(top.cells()).last() {
            return Ok(top
                .cells()
                .position(|title| title == all)
                .map(|at| Self::from_ours(table, at)));
        }
        let (id_column, community_column) = match (header::id(top), header::community(top)) {
            (Some(id), Some(community)) => (id, community),
            (None, Some(community)) => (usize::from(community == 0), community),
            (Some(id), None) if top.width() == 2 => (id, 1 - id),
            (Some(_), None) => {
                return Err(top.error("this table needs a column named \"community\"."));
            }
            _ if table.rows().all(|row| row.width() <= 2) => (0, 1),
            _ => return Ok(None),
        };
        let is_named = header::id(top).or(header::community(top)).is_some();
        let guessed_header =
            (!is_named && starts_with_other_header(table)).then(|| examples(top.cells()));
        let skipped = if is_named || guessed_header.is_some() { top_at + 1 } else { 0 };
        let strength_column =
            header::weight(top).filter(|&at| skipped > 0 && at != community_column);
        let (mut members, mut unassigned) = (Vec::new(), Vec::new());
        for row in table.rows().skip(skipped) {
            row.require_at_most(top.width())?;
            let id = unescape(row.id(id_column, "id")?);
            let strength = strength_column.and_then(|at| row.cell(at).parse().ok()).unwrap_or(1.0);
            members.push(((id.to_owned(), strength), row.cell(community_column)));
            unassigned.extend(cell::is_missing(row.cell(community_column)).then(|| id.to_owned()));
        }
        Ok(Some(Self { groups: by_label(members), unassigned, guessed_header }))
    }

    /// Our node table lists each node's communities with the strongest first.
    fn from_ours(table: &Table, column: usize) -> Self {
        let rows = table.rows().skip(1).map(|row| (unescape(row.cell(0)), row.cell(column)));
        let members = rows.clone().flat_map(|(id, all)| {
            list::items(all)
                .zip(1..)
                .map(move |(label, rank)| ((id.to_owned(), 1.0 / rank as f32), label))
        });
        let unassigned = rows.filter(|row| row.1.is_empty()).map(|row| row.0.to_owned()).collect();
        Self { groups: by_label(members), unassigned, guessed_header: None }
    }

    fn members(&self) -> impl Iterator<Item = &String> {
        self.groups.iter().flat_map(|(_, members)| members).map(|(id, _)| id)
    }

    /// For when there is no network: every id becomes a node.
    pub fn add_nodes(&self, draft: &mut Draft) -> Result<()> {
        self.members().chain(&self.unassigned).try_for_each(|id| draft.node(id).map(drop))
    }

    /// Files that share no id are of different networks, and no score of theirs would mean
    /// anything.
    pub fn require_common_node(&self, file: &str, draft: &Draft) -> Result<()> {
        let mut ids = self.members().chain(&self.unassigned);
        let is_related = draft.truth.is_none() || ids.any(|id| draft.nodes.find(id).is_some());
        if is_related {
            Ok(())
        } else {
            Err(Error::in_file(file, "this has no id in common with the ground truth."))
        }
    }

    /// Leaves out, with a note, ids that are no node. `role` says what the file was taken for.
    pub fn resolve(&self, text: &Text, role: &'static str, draft: &mut Draft) -> Result<Groups> {
        let file = text.name;
        let known = |(id, strength): &(String, f32)| Some((draft.nodes.find(id)?, *strength));
        let groups: Groups = (self.groups.iter())
            .map(|(name, members)| (name.clone(), members.iter().filter_map(known).collect()))
            .collect();
        let ids = self.members().map(String::as_str);
        let mut strangers: Vec<&str> = ids.filter(|id| draft.nodes.find(id).is_none()).collect();
        strangers.sort_unstable();
        strangers.dedup();
        if !strangers.is_empty() {
            let (count, examples) = (counted(strangers.len(), "id"), examples(strangers));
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

/// In a table of two columns, a header is a "community" of one, with a word for its name, where
/// most rows share theirs.
fn starts_with_other_header(table: &Table) -> bool {
    let labels: FxHashSet<&str> = table.rows().skip(1).map(|row| row.cell(1)).collect();
    let top = table.row(0);
    !top.cells().any(cell::is_number)
        && !labels.contains(top.cell(1))
        && 3 * labels.len() <= 2 * (table.len() - 1)
}

/// A cell may list several communities, or none.
pub(super) fn by_label<'a, Member: Clone>(
    cells: impl IntoIterator<Item = (Member, &'a str)>,
) -> Vec<(String, Vec<Member>)> {
    let mut groups: BTreeMap<&str, Vec<Member>> = BTreeMap::new();
    for (member, labels) in cells {
        list::items(labels).for_each(|label| groups.entry(label).or_default().push(member.clone()));
    }
    groups.into_iter().map(|(label, members)| (label.to_owned(), members)).collect()
}
