//! The nodes, numbered as they are met, and what the files say of each id.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::columns::cell;
use super::numbered::{Numbered, number};
use crate::network::natural_order;
use crate::wording::{counted, examples, with_commas};

#[derive(Default)]
pub(super) struct Nodes {
    /// These two are by `cell::id_key`.
    by_number: Numbered,
    by_text: FxHashMap<String, u32>,
    mentions: Vec<Mentions>,
    /// For a node with other spellings than its key, the first of those in order.
    other_spellings: FxHashMap<u32, String>,
    /// Those with a row, in the order of the rows.
    described: Vec<u32>,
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
        number(key)
            .map_or_else(|| self.by_text.get(key).copied(), |number| self.by_number.get(number))
    }

    pub fn find(&self, id: &str) -> Option<u32> {
        self.by_key(id).or_else(|| self.by_key(&cell::id_key(id)))
    }

    /// What [`Self::add`] would return, if it would change nothing.
    fn known(&self, id: &str) -> Option<u32> {
        let is_spelled_as_key = |node: u32| {
            self.other_spellings.is_empty() || self.mentions[node as usize].is_spelled_as_key
        };
        self.by_key(id).filter(|&node| is_spelled_as_key(node) && cell::id_key(id) == id)
    }

    /// [`Self::known`] for each id. Numbers are looked up in a loop of their own, so that the
    /// misses of the cache overlap.
    pub fn find_known(&self, ids: &[&str], nodes: &mut [Option<u32>]) {
        if self.other_spellings.is_empty() {
            for (node, id) in nodes.iter_mut().zip(ids) {
                *node = number(id).map(|number| number as u32);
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
        let key = cell::id_key(id);
        // A graph from memory may have a node under an id that is not in its key's form.
        self.add_with_key(id, if key != id && self.by_key(id).is_some() { id } else { &key })
    }

    /// Ids with the same key are one node.
    pub fn add_with_key(&mut self, id: &str, key: &str) -> u32 {
        let node = self.by_key(key).unwrap_or_else(|| {
            let node = self.len() as u32;
            match number(key) {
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
        self.mentions[node as usize].in_edges = true;
    }

    pub fn is_linked(&self, node: u32) -> bool {
        self.mentions[node as usize].in_edges
    }

    pub fn mark_described(&mut self, node: u32) {
        if !std::mem::replace(&mut self.mentions[node as usize].has_row, true) {
            self.described.push(node);
        }
    }

    /// The ids in their final order; the place there of each node met; and the places in the order
    /// of the user's rows.
    pub fn finish(
        self,
        has_node_table: bool,
        notes: &mut Vec<String>,
    ) -> (Vec<String>, Vec<u32>, Vec<u32>) {
        let keyed = self.by_number.iter().chain(self.by_text);
        let mut sorted: Vec<_> =
            keyed.map(|(id, met)| (id, self.mentions[met as usize], met as usize)).collect();
        // This sort makes use of the numbers' being in order already.
        sorted.par_sort_by(|a, b| natural_order(&a.0, &b.0));
        let mut number_of = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(&(_, _, met), node)| number_of[met] = node);
        notes.extend(mismatch_notes(&sorted, has_node_table));
        let rowless = (0..).zip(&sorted).filter(|(_, node)| !node.1.has_row).map(|(at, _)| at);
        let order =
            self.described.iter().map(|&met| number_of[met as usize]).chain(rowless).collect();
        let as_written = |(key, mentions, met): (String, Mentions, usize)| {
            if mentions.is_spelled_as_key {
                key
            } else {
                self.other_spellings[&(met as u32)].clone()
            }
        };
        (sorted.into_iter().map(as_written).collect(), number_of, order)
    }
}

/// Ids that are spelled differently in two tables show up here.
fn mismatch_notes(nodes: &[(String, Mentions, usize)], has_node_table: bool) -> Vec<String> {
    let ids = |test: fn(&Mentions) -> bool| -> Vec<&str> {
        nodes.iter().filter(|node| test(&node.1)).map(|node| node.0.as_str()).collect()
    };
    let some = |ids: Vec<&str>, what: &str| {
        (!ids.is_empty() && ids.len() < nodes.len())
            .then(|| format!("{} without {what} ({}).", counted(ids.len(), "node"), examples(ids)))
    };
    let (rowless, unlinked) = (ids(|node| !node.has_row), ids(|node| !node.in_edges));
    let matched = nodes.iter().filter(|node| node.1.has_row && node.1.in_edges).count();
    let matches = (has_node_table && matched < nodes.len()).then(|| {
        let (all, matched) = (counted(nodes.len(), "id"), with_commas(matched));
        format!("Of {all}, {matched} matched between the edges and the node table.")
    });
    let respelled = ids(|node| node.is_spelled_as_key && node.is_spelled_otherwise);
    let merged = (!respelled.is_empty()).then(|| {
        let count = counted(respelled.len(), "id");
        format!("Merged the spellings of {count} ({}).", examples(respelled))
    });
    let alike = cell::lookalikes(nodes.iter().map(|node| node.0.as_str()));
    let alike = alike.map(|pair| format!("{pair} count as different nodes."));
    let notes =
        [merged, alike, matches, some(rowless, "a row of attributes"), some(unlinked, "an edge")];
    notes.into_iter().flatten().collect()
}
