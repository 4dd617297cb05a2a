//! The nodes, numbered in order of first appearance, and what the files say of each id.

mod sorted;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::columns::cell;
use super::columns::spelling::{self, Spellings};
use super::mode_prefixes::ModePrefixes;
use super::numeric_ids::{NumericIdMap, parse_numeric_id};

#[derive(Default)]
pub(super) struct Nodes {
    /// `by_number` and `by_text` are both keyed by `cell::id_key`.
    by_number: NumericIdMap,
    by_text: FxHashMap<String, u32>,
    mentions: Vec<Mentions>,
    linked_count: usize,
    /// For each node with spellings other than its key, the one that sorts first.
    other_spellings: FxHashMap<u32, String>,
    /// The nodes that have a row of attributes, in the order of the rows.
    described: Vec<u32>,
    /// This is set if ids that differ only in case, width or a final stop are one node.
    pub merged_spellings: Option<Spellings>,
    pub prefixes: ModePrefixes,
}

#[derive(Clone, Copy, Default)]
struct Mentions {
    in_edges: bool,
    has_row: bool,
    is_spelled_as_key: bool,
    is_spelled_otherwise: bool,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.mentions.len()
    }

    fn by_key(&self, key: &str) -> Option<u32> {
        parse_numeric_id(key)
            .map_or_else(|| self.by_text.get(key).copied(), |number| self.by_number.get(number))
    }

    fn key<'a>(&self, id: &'a str) -> Cow<'a, str> {
        let key = cell::id_key(id);
        if self.merged_spellings.is_some() {
            spelling::folded(&key).into_owned().into()
        } else {
            key
        }
    }

    /// Finds a node by its whole id, with any prefix of its mode.
    pub fn find_exact(&self, id: &str) -> Option<u32> {
        self.by_key(id).or_else(|| self.by_key(&self.key(id)))
    }

    pub fn find(&self, id: &str) -> Option<u32> {
        self.find_exact(id)
            .or_else(|| self.prefixes.guesses(id).find_map(|id| self.find_exact(&id)))
    }

    pub fn count_with_prefix(&self, prefix: &str) -> usize {
        self.by_text.keys().filter(|key| key.starts_with(prefix)).count()
    }

    /// Returns the node of `id` if [`Self::add`] would change nothing for it.
    fn known(&self, id: &str) -> Option<u32> {
        let is_spelled_as_key = |node: u32| {
            self.other_spellings.is_empty() || self.mentions[node as usize].is_spelled_as_key
        };
        self.by_key(id).filter(|&node| is_spelled_as_key(node) && cell::id_key(id) == id)
    }

    /// Fills `nodes` with [`Self::known`] of each id. Numbers are looked up in a loop of their own,
    /// so that the cache misses overlap.
    pub fn find_known(&self, ids: &[&str], nodes: &mut [Option<u32>]) {
        // Spellings are counted when they are to be merged, so each must be added.
        if self.merged_spellings.is_some() {
            return;
        }
        if self.other_spellings.is_empty() {
            for (node, id) in nodes.iter_mut().zip(ids) {
                *node = parse_numeric_id(id).map(|number| number as u32);
            }
            for node in &mut *nodes {
                *node = node.and_then(|number| self.by_number.get(number as usize));
            }
        }
        for (node, id) in nodes.iter_mut().zip(ids).filter(|(_, id)| !id.is_empty()) {
            *node = node.or_else(|| self.known(id));
        }
    }

    pub fn add(&mut self, id: &str) -> u32 {
        let prefixed = self.prefixes.assumed(id);
        let id = prefixed.as_deref().unwrap_or(id);
        let key = self.key(id);
        if let Some(spellings) = &mut self.merged_spellings {
            spellings.count(&key, id);
            return self.add_with_key(&key, &key);
        }
        // A graph from memory may have a node under an id that is not in its key's form.
        self.add_with_key(id, if key != id && self.by_key(id).is_some() { id } else { &key })
    }

    /// Adds `id` as a spelling of `key`. Ids with the same key are one node.
    pub fn add_with_key(&mut self, id: &str, key: &str) -> u32 {
        let node = self.by_key(key).unwrap_or_else(|| {
            let node = self.len() as u32;
            match parse_numeric_id(key) {
                Some(number) => self.by_number.insert(number, node),
                None => _ = self.by_text.insert(key.to_string(), node),
            }
            self.mentions.push(Mentions::default());
            node
        });
        let mentions = &mut self.mentions[node as usize];
        if key == id {
            mentions.is_spelled_as_key = true;
        } else if self.other_spellings.get(&node).is_none_or(|other| id < other.as_str()) {
            mentions.is_spelled_otherwise = true;
            self.other_spellings.insert(node, id.into());
        }
        node
    }

    pub fn mark_linked(&mut self, node: u32) {
        // While all nodes are linked, this saves a cache miss.
        if self.linked_count < self.len() {
            let was_linked = std::mem::replace(&mut self.mentions[node as usize].in_edges, true);
            self.linked_count += usize::from(!was_linked);
        }
    }

    pub fn is_linked(&self, node: u32) -> bool {
        self.mentions[node as usize].in_edges
    }

    pub fn mark_described(&mut self, node: u32) {
        if !std::mem::replace(&mut self.mentions[node as usize].has_row, true) {
            self.described.push(node);
        }
    }
}
