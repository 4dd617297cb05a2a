//! The topics, and what each node has under each of them (Section 3.2 and Eq. 8).

use rustc_hash::FxHashMap;

use super::Kgcd;
use super::similarity::Kernel;
use crate::error::{Error, Result};
use crate::network::{Hierarchy, Network};
use crate::numeric::{Lists, Tally};
use crate::parallel::par_lists;
use crate::params::AUTO;
use crate::progress::Stage;
use crate::wording::{counted, examples, quoted};

/// The topics are capped, since every edge stores a similarity for each.
const MAX_TOPICS: usize = 64;
/// A concept's ancestors count up to this many levels above it.
const MAX_HOPS: u32 = 4;

pub(super) struct Topics {
    /// The topics' names, as the `topics` parameter takes them.
    pub names: Vec<String>,
    /// The topics' labels, as they are shown.
    pub labels: Vec<String>,
    pub are_automatic: bool,
    pub kernel: Kernel,
    /// For each topic, every node has a list of its concepts or features in ascending order, each
    /// with its score.
    pub profiles: Vec<Lists<(u32, f32)>>,
}

impl Topics {
    pub fn new(
        params: &Kgcd,
        network: &Network,
        notes: &mut Vec<String>,
        stage: Stage,
    ) -> Result<Self> {
        let requested: Vec<&str> =
            params.topics.split(';').map(str::trim).filter(|name| !name.is_empty()).collect();
        let requested = (!params.topics.eq_ignore_ascii_case(AUTO)).then_some(&requested[..]);
        let mut topics = match network.hierarchy.as_ref().filter(|_| params.hierarchy) {
            Some(hierarchy) => Self::from_concepts(hierarchy, requested, params, notes, stage)?,
            None => Self::from_columns(network, requested, notes)?,
        };
        if topics.profiles.iter().all(|profiles| profiles.items().is_empty()) {
            let message = "KGCD needs attributes under its topics, and no node has any. Choose \
                           other topics, raise depth, or set hierarchy to false.";
            return Err(Error::Unsuitable(message.into()));
        }
        let features = &network.binary_features().features;
        let unused = network.columns.iter().filter(|column| {
            !column.holds_concepts && features.iter().any(|feature| feature.column == column.name)
        });
        let unused: Vec<&str> = unused.map(|column| column.name.as_str()).collect();
        if params.hierarchy && network.hierarchy.is_some() && !unused.is_empty() {
            let count = counted(unused.len(), "column");
            let names = examples(unused);
            notes.push(format!(
                "Values outside the hierarchy play no part, as in {count} \
                                ({names}). Set hierarchy to false to use them."
            ));
        }
        topics.are_automatic = requested.is_none();
        Ok(topics)
    }

    pub fn len(&self) -> usize {
        self.profiles.len()
    }

    fn from_concepts(
        hierarchy: &Hierarchy,
        requested: Option<&[&str]>,
        params: &Kgcd,
        notes: &mut Vec<String>,
        stage: Stage,
    ) -> Result<Self> {
        let roots = match requested {
            Some(names) => resolve(names, "concept", |name| hierarchy.find(name))?,
            None => hierarchy.top_concepts(),
        };
        let roots = truncate_topics(roots, notes);
        Ok(Self {
            names: roots.iter().map(|&root| hierarchy.name_of(root)).collect(),
            labels: roots
                .iter()
                .map(|&root| hierarchy.concepts[root as usize].label.clone())
                .collect(),
            are_automatic: false,
            kernel: params.kernel,
            profiles: roots
                .iter()
                .map(|&root| concept_scores(hierarchy, root, params.depth, stage))
                .collect::<Result<_>>()?,
        })
    }

    fn from_columns(
        network: &Network,
        requested: Option<&[&str]>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let binary = network.binary_features();
        let mut all_columns: Vec<&str> =
            binary.features.iter().map(|feature| feature.column.as_str()).collect();
        all_columns.dedup();
        let columns = match requested {
            Some(names) => resolve(names, "column", |name| {
                network
                    .columns
                    .iter()
                    .map(|column| column.name.as_str())
                    .find(|column| column.eq_ignore_ascii_case(name))
            })?,
            None => all_columns,
        };
        let names: Vec<String> =
            truncate_topics(columns, notes).into_iter().map(str::to_owned).collect();
        let profiles = names.iter().map(|name| {
            let holders = binary
                .holders
                .iter()
                .zip(0..)
                .filter(|&(_, feature)| binary.features[feature as usize].column == *name);
            let pairs = holders.flat_map(|(nodes, feature)| {
                nodes.iter().map(move |&node| (node as usize, (feature, 1.0)))
            });
            Lists::grouped(binary.node_features.len(), pairs)
        });
        Ok(Self {
            profiles: profiles.collect(),
            labels: names.clone(),
            names,
            are_automatic: false,
            kernel: Kernel::Union,
        })
    }
}

fn resolve<T: PartialEq>(
    names: &[&str],
    what: &str,
    find: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>> {
    let mut found = Vec::new();
    for name in names {
        let missing = || {
            Error::Setting(format!(
                "The topic {} is not a {what}. `coterie inspect` and the page's form list the {what}s.",
                quoted(name)
            ))
        };
        found.extend(Some(find(name).ok_or_else(missing)?).filter(|topic| !found.contains(topic)));
    }
    Ok(found)
}

fn truncate_topics<T>(mut topics: Vec<T>, notes: &mut Vec<String>) -> Vec<T> {
    if topics.len() > MAX_TOPICS {
        notes.push(format!(
            "Of {}, the first {MAX_TOPICS} were used.",
            counted(topics.len(), "topic")
        ));
        topics.truncate(MAX_TOPICS);
    }
    topics
}

/// Scores each node's concepts by Eq. 8: a concept, and each of its ancestors within the topic,
/// scores count / (level · depth). The scores that a concept gets in several ways add up.
fn concept_scores(
    hierarchy: &Hierarchy,
    root: u32,
    depth: u32,
    stage: Stage,
) -> Result<Lists<(u32, f32)>> {
    let depths: FxHashMap<u32, u32> = hierarchy.descendants(root, depth).into_iter().collect();
    let new_scratch = || (Tally::new(hierarchy.concepts.len()), Vec::new());
    par_lists(
        hierarchy.node_concepts.len(),
        stage,
        new_scratch,
        |node, (scores, ancestors), profile| {
            for &(concept, count) in &hierarchy.node_concepts[node] {
                let Some(&concept_depth) = depths.get(&concept) else { continue };
                ancestors.clear();
                ancestors.push((concept, 1));
                let mut next = 0;
                while let Some(&(ancestor, level)) = ancestors.get(next) {
                    scores.add(ancestor, f64::from(count) / f64::from(level * depths[&ancestor]));
                    for &parent in hierarchy.parents[ancestor as usize]
                        .iter()
                        .filter(|_| level <= MAX_HOPS.min(concept_depth - 1))
                    {
                        if depths.contains_key(&parent)
                            && ancestors.iter().all(|&(seen, _)| seen != parent)
                        {
                            ancestors.push((parent, level + 1));
                        }
                    }
                    next += 1;
                }
            }
            profile.extend(scores.drain().map(|(concept, score)| (concept, score as f32)));
            profile.sort_unstable_by_key(|entry| entry.0);
        },
    )
}
