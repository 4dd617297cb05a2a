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

/// Sorted, so that the order of the user's lines changes nothing.
#[derive(Default)]
pub(super) struct RawHierarchy {
    /// `(child, parent)`.
    links: BTreeSet<(String, String)>,
    /// Each concept's labels, the preferred one first.
    labels: BTreeMap<String, BTreeSet<(usize, String)>>,
}

impl RawHierarchy {
    pub fn require_links(&self, file: &str) -> Result<()> {
        let cause = "this was read as a hierarchy, but puts no concept under another.";
        if self.links.is_empty() { Err(Error::in_file(file, cause)) } else { Ok(()) }
    }

    pub fn link(&mut self, child: &str, parent: &str) {
        if child != parent {
            self.links.insert((child.to_owned(), parent.to_owned()));
        }
    }

    pub fn label(&mut self, concept: &str, rank: usize, label: &str) {
        self.labels.entry(concept.to_owned()).or_default().insert((rank, label.to_owned()));
    }

    /// A child and its parents in each row. A top concept has none.
    pub fn read_table(&mut self, table: &Table) -> Result<()> {
        let named = header::child_and_parent(table.row(0));
        let (child, parent) = named.unwrap_or((0, 1));
        for row in table.rows().skip(named.is_some().into()) {
            row.require_at_most(table.row(0).width().max(2))?;
            let concept = cell::normalised(row.id(child, "child")?);
            let parents = cell::normalised(row.cell(parent));
            list::items(&parents).for_each(|broader| self.link(&concept, broader));
        }
        self.require_links(table.text.name)
    }

    /// `None` if there is no hierarchy. Marks the columns that hold its concepts.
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
        let number =
            |id: &str| concepts.binary_search_by(|concept| concept.id.as_str().cmp(id)).ok();
        let by_name = self.names(&concepts);

        let mut held = Vec::new();
        for (column, is_path) in columns.iter_mut().zip(is_path) {
            let terms = match &column.values {
                Values::Category(terms) | Values::Tags(terms) if has_file || is_path => terms,
                Values::Name(names) if has_file && !column.is_label() => &name_terms(names),
                _ => continue,
            };
            let concept_of = |value: &str| match is_path {
                true => number(&path_ids(&column.name, value).pop()?),
                false => number(value.trim_matches(['<', '>']))
                    .or_else(|| by_name_or_prefixed(&by_name, value)),
            };
            let mut unmatched = Vec::new();
            for (term, value) in terms.vocabulary.iter().enumerate() {
                match concept_of(value) {
                    Some(concept) => held.extend(
                        terms
                            .counted(term)
                            .map(|(node, count)| (node as usize, (concept as u32, count as f32))),
                    ),
                    None => unmatched.push(value.as_str()),
                }
            }
            let (total, matched) =
                (terms.vocabulary.len(), terms.vocabulary.len() - unmatched.len());
            if matched > 0 {
                let missed = if matched < total {
                    format!(" Not matched: {}.", examples(unmatched))
                } else {
                    String::new()
                };
                let (name, values) = (quoted(&column.name), counted(total, "value"));
                notes.push(format!(
                    "Column {name}: of {values}, {} matched a concept.{missed}",
                    with_commas(matched)
                ));
            }
            column.holds_concepts = 2 * matched > total;
        }
        if held.is_empty() {
            notes.push(
                "No value matched a concept of the hierarchy, by IRI, local name or label.".into(),
            );
        }
        held.sort_by_key(|&(node, (concept, count))| (node, concept, count.to_bits()));
        let links = self
            .links
            .iter()
            .filter_map(|(child, parent)| Some((number(child)?, number(parent)? as u32)));
        let parents = Lists::grouped(concepts.len(), links);
        let of_node = Lists::grouped(node_count, held.iter().copied());
        Some(Hierarchy { children: parents.transposed(concepts.len()), parents, of_node, concepts })
    }

    /// Adds the values under the column's name if most are paths, like `Europe/Western Europe`.
    fn add_paths(&mut self, column: &Column) -> bool {
        let (Values::Category(terms) | Values::Tags(terms)) = &column.values else { return false };
        let is_path = |value: &&String| {
            !value.contains("://")
                && steps(value).filter(|step| step.contains(char::is_alphabetic)).count() > 1
        };
        // "UI/UX" beside "Sales/Marketing" is no tree: some paths must share their first step.
        let paths = || terms.vocabulary.iter().filter(is_path);
        let first_steps: BTreeSet<&str> = paths().filter_map(|path| steps(path).next()).collect();
        if 2 * paths().count() <= terms.vocabulary.len() || first_steps.len() == paths().count() {
            return false;
        }
        for value in &terms.vocabulary {
            let ids = path_ids(&column.name, value);
            for (pair, step) in ids.windows(2).zip(steps(value)) {
                self.link(&pair[1], &pair[0]);
                self.label(&pair[1], 0, step);
            }
        }
        true
    }

    fn concept(&self, id: &str) -> Concept {
        let label = self.labels.get(id).and_then(BTreeSet::first).map(|(_, label)| label.clone());
        Concept { id: id.to_owned(), label: label.unwrap_or_else(|| local_name(id)) }
    }

    /// Local names win over labels, and of equals the first concept.
    fn names(&self, concepts: &[Concept]) -> FxHashMap<String, usize> {
        let local_names =
            concepts.iter().enumerate().map(|(at, concept)| (local_name(&concept.id), at));
        let labels = concepts.iter().enumerate().flat_map(|(at, concept)| {
            self.labels
                .get(&concept.id)
                .into_iter()
                .flatten()
                .map(move |(_, label)| (label.clone(), at))
        });
        let mut by_name = FxHashMap::default();
        local_names
            .chain(labels)
            .for_each(|(name, at)| _ = by_name.entry(name_key(&name)).or_insert(at));
        by_name
    }
}

/// `dbr:Paris` is Paris too.
fn by_name_or_prefixed(by_name: &FxHashMap<String, usize>, value: &str) -> Option<usize> {
    let find = |name: &str| by_name.get(&name_key(name)).copied();
    find(value).or_else(|| find(value.split_once(':')?.1))
}

fn name_key(name: &str) -> String {
    cell::normalised(name).to_lowercase().replace('_', " ")
}

/// The readable end of an IRI. Any other id is its own.
fn local_name(id: &str) -> String {
    if !id.contains("://") {
        return id.to_owned();
    }
    let end = id.trim_end_matches('/').rsplit(['/', '#']).next().unwrap_or(id);
    percent_decode_str(end.strip_prefix("Category:").unwrap_or(end))
        .decode_utf8_lossy()
        .replace('_', " ")
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').map(str::trim).filter(|step| !step.is_empty())
}

/// The ids from the column's own concept down to that of `path`.
fn path_ids(column: &str, path: &str) -> Vec<String> {
    steps(path).fold(vec![column.to_owned()], |mut ids, step| {
        ids.push(format!("{}/{step}", ids[ids.len() - 1]));
        ids
    })
}

fn name_terms(names: &[String]) -> Terms {
    Terms::from_pairs(
        (0..).zip(names.iter().map(String::as_str)).filter(|(_, name)| !name.is_empty()),
    )
}
