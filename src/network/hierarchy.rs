//! Concepts, each under any number of broader ones, and the concepts that each node has.

use std::cmp::Reverse;

use crate::numeric::{CompactSort, Lists};

/// A directed graph of broader and narrower concepts, which may have cycles.
#[derive(Debug, Clone)]
pub(crate) struct Hierarchy {
    /// A concept's number is its index in this list.
    pub concepts: Vec<Concept>,
    pub parents: Lists<u32>,
    pub children: Lists<u32>,
    /// For each node, its concepts and how often it has each.
    pub node_concepts: Lists<(u32, f32)>,
    /// The same concepts by the column that they come from, so that one can be left out.
    pub occurrences: Vec<(String, Vec<Occurrence>)>,
}

/// A node, one of its concepts, and how often it has that.
pub(crate) type Occurrence = (u32, u32, f32);

#[derive(Debug, Clone)]
pub(crate) struct Concept {
    /// An IRI, a path or a plain name.
    pub id: String,
    pub label: String,
}

/// A concept that can serve as a topic.
#[derive(Debug, Clone, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct TopicChoice {
    /// The concept's name in the `topics` parameter.
    pub name: String,
    pub label: String,
    /// The level is 0 for the top concepts, 1 for their children, and so on.
    pub level: usize,
}

/// The most concepts that are offered as topics.
const MAX_TOPIC_CHOICES: usize = 300;
/// Topics are offered from this many of the upper levels.
const TOPIC_CHOICE_LEVELS: usize = 3;

impl Hierarchy {
    /// Works out `node_concepts` from `occurrences`.
    pub fn index_by_node(&mut self, node_count: usize) {
        let mut all: Vec<_> =
            self.occurrences.iter().flat_map(|(_, of_column)| of_column).collect();
        all.compact_sort_by_key(|&&(node, concept, count)| (node, concept, count.to_bits()));
        let pairs = all.iter().map(|&&(node, concept, count)| (node as usize, (concept, count)));
        self.node_concepts = Lists::grouped(node_count, pairs);
    }

    /// Finds the concept with the id `name`, or else the broadest with that label, ignoring case.
    pub fn find(&self, name: &str) -> Option<u32> {
        let indexed = || self.concepts.iter().zip(0..);
        let lowercase = name.to_lowercase();
        let by_label = || {
            let matches =
                indexed().filter(|(concept, _)| concept.label.to_lowercase() == lowercase);
            matches
                .map(|(_, index)| index)
                .min_by_key(|&index| Reverse(self.descendants(index, u32::MAX).len()))
        };
        indexed().find(|(concept, _)| concept.id == name).map(|(_, index)| index).or_else(by_label)
    }

    /// Returns the concept's label if [`Self::find`] resolves that label to it, or else its id.
    pub fn name_of(&self, concept: u32) -> String {
        let Concept { id, label } = &self.concepts[concept as usize];
        let is_unambiguous = self.find(label) == Some(concept) && !label.contains(';');
        if is_unambiguous { label.clone() } else { id.clone() }
    }

    /// Lists `root` and its descendants down to `max_depth`, each with its depth. The root's is 1.
    pub fn descendants(&self, root: u32, max_depth: u32) -> Vec<(u32, u32)> {
        let mut visited = vec![(root, 1)];
        let mut seen = rustc_hash::FxHashSet::from_iter([root]);
        let mut next = 0;
        while let Some(&(concept, depth)) = visited.get(next).filter(|entry| entry.1 < max_depth) {
            let unseen =
                self.children[concept as usize].iter().filter(|&&child| seen.insert(child));
            visited.extend(unseen.map(|&child| (child, depth + 1)));
            next += 1;
        }
        visited
    }

    /// Returns the broadest ancestors of the nodes' concepts. A sole root tells no nodes apart, so
    /// its children replace it.
    pub fn top_concepts(&self) -> Vec<u32> {
        let is_used = self.concepts_in_use();
        let mut candidates: Vec<u32> =
            (0..self.concepts.len() as u32).filter(|&index| is_used[index as usize]).collect();
        // Roots come first. A cycle with no root above it is then entered at its broadest concept.
        candidates.compact_sort_by_key(|&index| {
            (!self.parents[index as usize].is_empty(), Reverse(self.children[index as usize].len()))
        });
        let mut tops = Vec::new();
        let mut is_covered = vec![false; self.concepts.len()];
        for concept in candidates {
            if !is_covered[concept as usize] {
                tops.push(concept);
                self.descendants(concept, u32::MAX)
                    .iter()
                    .for_each(|entry| is_covered[entry.0 as usize] = true);
            }
        }
        for _ in 0..self.concepts.len() {
            let [root] = tops[..] else { break };
            let children = self.internal_children(root, &is_used);
            if children.is_empty() {
                break;
            }
            tops = children;
        }
        tops.compact_sort_by_key(|&index| &self.concepts[index as usize].label);
        tops
    }

    /// Lists the upper levels of the hierarchy, each concept followed by its children.
    pub fn topic_choices(&self) -> Vec<TopicChoice> {
        let is_used = self.concepts_in_use();
        let mut listed: Vec<(u32, usize)> =
            self.top_concepts().into_iter().map(|top| (top, 0)).collect();
        for level in 1..TOPIC_CHOICE_LEVELS {
            let with_children = listed.iter().flat_map(|&(concept, concept_level)| {
                let children = if concept_level + 1 == level {
                    self.internal_children(concept, &is_used)
                } else {
                    Vec::new()
                };
                std::iter::once((concept, concept_level))
                    .chain(children.into_iter().map(move |child| (child, level)))
            });
            let deeper: Vec<_> = with_children.collect();
            if deeper.len() <= MAX_TOPIC_CHOICES {
                listed = deeper;
            }
        }
        let choice = |&(index, level): &(u32, usize)| TopicChoice {
            name: self.name_of(index),
            label: self.concepts[index as usize].label.clone(),
            level,
        };
        listed.iter().take(MAX_TOPIC_CHOICES).map(choice).collect()
    }

    /// Returns the children of `concept` that are in use and are not leaves.
    fn internal_children(&self, concept: u32, is_used: &[bool]) -> Vec<u32> {
        let children = self.children[concept as usize].iter().copied();
        children
            .filter(|&index| is_used[index as usize] && !self.children[index as usize].is_empty())
            .collect()
    }

    /// For each concept, whether some node has it or one of its descendants.
    fn concepts_in_use(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.concepts.len()];
        let mut pending: Vec<u32> =
            self.node_concepts.items().iter().map(|&(concept, _)| concept).collect();
        while let Some(concept) = pending.pop() {
            if !std::mem::replace(&mut is_used[concept as usize], true) {
                pending.extend(&self.parents[concept as usize]);
            }
        }
        is_used
    }
}
