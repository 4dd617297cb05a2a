//! Builds the concept hierarchy, from files and from path-like values, and matches cells to it.

use std::collections::{BTreeMap, BTreeSet};

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::columns::{cell, list};
use super::tables::{Table, header};
use crate::error::{Error, Result};
use crate::network::{Column, Concept, Hierarchy, Terms, Values};
use crate::numeric::Lists;
use crate::wording::{counted, examples, quoted, with_commas};

/// A hierarchy as it is read. It is kept sorted, so that the order of the input changes nothing.
#[derive(Default)]
pub(super) struct RawHierarchy {
    /// Each link is `(child, parent)`.
    links: BTreeSet<(String, String)>,
    /// Each concept's labels, the preferred one first.
    labels: BTreeMap<String, BTreeSet<(usize, String)>>,
}

impl RawHierarchy {
    pub fn require_links(&self, file: &str) -> Result<()> {
        let cause = "this was read as a hierarchy, but puts no concept under another.";
        if self.links.is_empty() { Err(Error::in_file(file, cause)) } else { Ok(()) }
    }

    pub fn add_link(&mut self, child: &str, parent: &str) {
        if child != parent {
            self.links.insert((child.to_owned(), parent.to_owned()));
        }
    }

    pub fn add_label(&mut self, concept: &str, rank: usize, label: &str) {
        self.labels.entry(concept.to_owned()).or_default().insert((rank, label.to_owned()));
    }

    /// Reads a table with a child and its parents in each row. A top concept has no parents.
    pub fn read_table(&mut self, table: &Table) -> Result<()> {
        let header_columns = header::child_and_parent(table.row(0));
        let (child, parent) = header_columns.unwrap_or((0, 1));
        for row in table.rows().skip(header_columns.is_some().into()) {
            row.require_at_most(table.row(0).width().max(2))?;
            let concept = cell::normalised(row.id(child, "child")?);
            let parents = cell::normalised(row.cell(parent));
            list::items(&parents).for_each(|broader| self.add_link(&concept, broader));
        }
        self.require_links(table.text.name)
    }

    /// Builds the hierarchy, if there is one, and marks the columns that hold its concepts.
    pub fn finish(
        mut self,
        columns: &mut [Column],
        node_count: usize,
        notes: &mut Vec<String>,
    ) -> Option<Hierarchy> {
        let has_file = !self.links.is_empty();
        let is_path: Vec<bool> = columns.iter().map(|column| self.add_paths(column)).collect();
        let ids: BTreeSet<&String> =
            self.links.iter().flat_map(|(child, parent)| [child, parent]).collect();
        let concepts: Vec<Concept> = ids.into_iter().map(|id| self.concept(id)).collect();
        if concepts.is_empty() {
            return None;
        }
        let index_of =
            |id: &str| concepts.binary_search_by(|concept| concept.id.as_str().cmp(id)).ok();
        let by_name = self.index_by_name(&concepts);

        let mut by_column = Vec::new();
        for (column, is_path) in columns.iter_mut().zip(is_path) {
            let terms = match &column.values {
                Values::Category(terms) | Values::Tags(terms) if has_file || is_path => terms,
                Values::Name(names) if has_file && !column.is_label() => &name_terms(names),
                _ => continue,
            };
            let concept_of = |value: &str| match is_path {
                true => index_of(&path_ids(&column.name, value).pop()?),
                false => index_of(value.trim_matches(['<', '>']))
                    .or_else(|| find_by_name(&by_name, value)),
            };
            let mut unmatched = Vec::new();
            let mut occurrences = Vec::new();
            for (term, value) in terms.vocabulary.iter().enumerate() {
                match concept_of(value) {
                    Some(concept) => occurrences.extend(
                        terms
                            .holders_with_counts(term)
                            .map(|(node, count)| (node, concept as u32, count as f32)),
                    ),
                    None => unmatched.push(value.as_str()),
                }
            }
            let (total, matched) =
                (terms.vocabulary.len(), terms.vocabulary.len() - unmatched.len());
            if matched > 0 {
                by_column.push((column.name.clone(), occurrences));
                let unmatched_note = if matched < total {
                    format!(" Not matched: {}.", examples(unmatched))
                } else {
                    String::new()
                };
                let (name, values) = (quoted(&column.name), counted(total, "value"));
                notes.push(format!(
                    "Column {name}: of {values}, {} matched a concept.{unmatched_note}",
                    with_commas(matched)
                ));
            }
            column.holds_concepts = 2 * matched > total;
        }
        if by_column.is_empty() {
            notes.push(
                "No value matched a concept of the hierarchy, by IRI, local name or label.".into(),
            );
        }
        let links = self
            .links
            .iter()
            .filter_map(|(child, parent)| Some((index_of(child)?, index_of(parent)? as u32)));
        let parents = Lists::grouped(concepts.len(), links);
        let children = parents.transposed(concepts.len());
        let mut hierarchy = Hierarchy {
            concepts,
            parents,
            children,
            node_concepts: Lists::default(),
            occurrences: by_column,
        };
        hierarchy.index_by_node(node_count);
        Some(hierarchy)
    }

    /// If most values are paths, like `Europe/Western Europe`, adds them under a concept named
    /// after the column and returns true.
    fn add_paths(&mut self, column: &Column) -> bool {
        let (Values::Category(terms) | Values::Tags(terms)) = &column.values else { return false };
        let is_path = |value: &&String| {
            !value.contains("://")
                && segments(value).filter(|segment| segment.contains(char::is_alphabetic)).count()
                    > 1
        };
        // "UI/UX" beside "Sales/Marketing" is no tree: some paths must share their first segment.
        let paths = || terms.vocabulary.iter().filter(is_path);
        let first_segments: BTreeSet<&str> =
            paths().filter_map(|path| segments(path).next()).collect();
        if 2 * paths().count() <= terms.vocabulary.len() || first_segments.len() == paths().count()
        {
            return false;
        }
        for value in &terms.vocabulary {
            let ids = path_ids(&column.name, value);
            for (pair, segment) in ids.windows(2).zip(segments(value)) {
                self.add_link(&pair[1], &pair[0]);
                self.add_label(&pair[1], 0, segment);
            }
        }
        true
    }

    fn concept(&self, id: &str) -> Concept {
        let label = self.labels.get(id).and_then(BTreeSet::first).map(|(_, label)| label.clone());
        Concept { id: id.to_owned(), label: label.unwrap_or_else(|| local_name(id)) }
    }

    /// Maps each name to its concept. Local names win over labels, and then the first concept wins.
    fn index_by_name(&self, concepts: &[Concept]) -> FxHashMap<String, usize> {
        let local_names =
            concepts.iter().enumerate().map(|(index, concept)| (local_name(&concept.id), index));
        let labels = concepts.iter().enumerate().flat_map(|(index, concept)| {
            self.labels
                .get(&concept.id)
                .into_iter()
                .flatten()
                .map(move |(_, label)| (label.clone(), index))
        });
        let mut by_name = FxHashMap::default();
        local_names
            .chain(labels)
            .for_each(|(name, index)| _ = by_name.entry(name_key(&name)).or_insert(index));
        by_name
    }
}

/// Looks a value up by name, and then without its prefix, so that `dbr:Paris` finds Paris.
fn find_by_name(by_name: &FxHashMap<String, usize>, value: &str) -> Option<usize> {
    let find = |name: &str| by_name.get(&name_key(name)).copied();
    find(value).or_else(|| find(value.split_once(':')?.1))
}

fn name_key(name: &str) -> String {
    cell::normalised(name).to_lowercase().replace('_', " ")
}

/// Returns the readable end of an IRI. Any other id is returned unchanged.
fn local_name(id: &str) -> String {
    if !id.contains("://") {
        return id.to_owned();
    }
    let end = id.trim_end_matches('/').rsplit(['/', '#']).next().unwrap_or(id);
    percent_decode_str(end.strip_prefix("Category:").unwrap_or(end))
        .decode_utf8_lossy()
        .replace('_', " ")
}

fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').map(str::trim).filter(|segment| !segment.is_empty())
}

/// Returns the ids of the concepts from the column's root down to the end of `path`.
fn path_ids(column: &str, path: &str) -> Vec<String> {
    segments(path).fold(vec![column.to_owned()], |mut ids, segment| {
        ids.push(format!("{}/{segment}", ids[ids.len() - 1]));
        ids
    })
}

fn name_terms(names: &[String]) -> Terms {
    Terms::from_pairs(
        (0..).zip(names.iter().map(String::as_str)).filter(|(_, name)| !name.is_empty()),
    )
}
