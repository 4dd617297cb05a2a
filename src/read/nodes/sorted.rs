//! Puts the nodes in the natural order of their ids, which is that of the graph.

use rayon::prelude::*;

use super::{Mentions, Nodes};
use crate::network::natural_order;
use crate::read::columns::spelling;
use crate::wording::{counted, examples, with_commas};

pub(in crate::read) struct SortedNodes {
    nodes: Nodes,
    /// The nodes as they were numbered during reading, in their final order.
    order: Vec<u32>,
    /// Their keys. Plain numbers need none to be sorted, so theirs are written later.
    keys: Option<Vec<String>>,
}

impl Nodes {
    /// Also returns the final index of each node as it was numbered during reading.
    pub fn sorted(mut self) -> (SortedNodes, Vec<u32>) {
        let (keys, order): (_, Vec<u32>) = if self.by_text.is_empty()
            && self.merged_spellings.is_none()
        {
            (None, self.by_number.iter().map(|(_, node)| node).collect())
        } else {
            let numbered = self.by_number.iter().map(|(number, node)| (number.to_string(), node));
            let spellings = self.merged_spellings.as_ref();
            let respelled = |(key, node): (String, u32)| {
                (spellings.and_then(|all| all.commonest(&key)).map_or(key, String::from), node)
            };
            let mut keyed =
                Vec::from_iter(numbered.chain(std::mem::take(&mut self.by_text)).map(respelled));
            // The numeric ids are in order already, which this merge sort exploits.
            keyed.par_sort_by(|a, b| natural_order(&a.0, &b.0));
            let (keys, order) = keyed.into_iter().unzip();
            (Some(keys), order)
        };
        let mut final_index = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&node, index)| final_index[node as usize] = index);
        (SortedNodes { nodes: self, order, keys }, final_index)
    }
}

impl SortedNodes {
    /// Returns the ids as they were written, and their indices in the order of the user's rows.
    /// Nodes without a row come last. It adds notes on ids that did not match between the files.
    pub fn finish(
        self,
        final_index: &[u32],
        has_node_table: bool,
        notes: &mut Vec<String>,
    ) -> (Vec<String>, Vec<u32>) {
        let Self { nodes, order, keys } = self;
        let mut ids = keys.unwrap_or_else(|| {
            let mut ids = Vec::with_capacity(order.len());
            ids.extend(nodes.by_number.iter().map(|(number, _)| number.to_string()));
            ids
        });
        let mentions = Vec::from_iter(order.iter().map(|&node| nodes.mentions[node as usize]));
        notes.extend(nodes.merged_spellings.and_then(|spellings| spellings.note("id")));
        notes.extend(mismatch_notes(&ids, &mentions, has_node_table));
        let mut row_order =
            Vec::from_iter(nodes.described.iter().map(|&node| final_index[node as usize]));
        for (index, (mentions, node)) in mentions.iter().zip(order).enumerate() {
            row_order.extend((!mentions.has_row).then_some(index as u32));
            if !mentions.is_spelled_as_key {
                ids[index].clone_from(&nodes.other_spellings[&node]);
            }
        }
        (ids, row_order)
    }
}

/// Writes the notes that reveal ids which are spelled differently in two tables.
fn mismatch_notes(ids: &[String], mentions: &[Mentions], has_node_table: bool) -> Vec<String> {
    let count_and_examples = |test: fn(&Mentions) -> bool| {
        let passed = ids.iter().zip(mentions).filter(|pair| test(pair.1)).map(|pair| &**pair.0);
        (passed.clone().count(), examples(passed))
    };
    let note_without = |test, what: &str| {
        let (count, examples) = count_and_examples(test);
        (1..ids.len())
            .contains(&count)
            .then(|| format!("{} without {what} ({examples}).", counted(count, "node")))
    };
    let matched = mentions.iter().filter(|node| node.has_row && node.in_edges).count();
    let match_note = (has_node_table && matched < ids.len()).then(|| {
        let (total, matched) = (counted(ids.len(), "id"), with_commas(matched));
        format!("Of {total}, {matched} matched between the edges and the node table.")
    });
    let (respelled, examples) =
        count_and_examples(|node| node.is_spelled_as_key && node.is_spelled_otherwise);
    let merge_note = (respelled > 0)
        .then(|| format!("Merged the spellings of {} ({examples}).", counted(respelled, "id")));
    let lookalike_note = spelling::lookalikes(ids.iter().map(String::as_str));
    let notes = [
        merge_note,
        lookalike_note.map(|pair| format!("{pair} {} nodes.", spelling::KEPT_APART)),
        match_note,
        note_without(|node| !node.has_row, "a row of attributes"),
        note_without(|node| !node.in_edges, "an edge"),
    ];
    notes.into_iter().flatten().collect()
}
