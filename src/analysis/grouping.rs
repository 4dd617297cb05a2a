//! A cover in the user's terms.

use indexmap::IndexMap;
use serde::{Serialize, Serializer};

use super::Community;
use crate::cover::{self, Cover};
use crate::error;
use crate::explain::{ColumnAssociation, explain};
use crate::measure::{self, Score};
use crate::progress::Stage;
use crate::scope::Scoped;

/// A cover, with its communities' names and its scores.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Grouping {
    pub communities: Vec<Community>,
    pub unassigned: Vec<String>,
    pub columns: Vec<ColumnAssociation>,
    #[serde(serialize_with = "values_by_id")]
    pub scores: Vec<Score>,
    /// The cover is of all the dataset's nodes, in scope or not.
    #[serde(skip)]
    pub cover: Cover,
}

impl Grouping {
    pub fn new(scoped: &Scoped, cover: Cover, stage: Stage) -> error::Result<Self> {
        stage.check_cancelled()?;
        let network = &*scoped.network;
        // The features are cached first, or both of the jobs below would compute them.
        network.binary_features();
        let ids = |community: &cover::Community| {
            stage.check_cancelled().map(|()| network.ids_of(&community.members).into())
        };
        // One thread copies all the ids, as several would wait for WebAssembly's allocator.
        let (members, (explained, scores)): (error::Result<Vec<_>>, _) = rayon::join(
            || cover.communities().iter().map(ids).collect(),
            || {
                rayon::join(
                    || explain(network, &cover, stage),
                    || measure::score(network, &cover, scoped.truth().as_deref(), stage),
                )
            },
        );
        let (explanations, columns) = explained?;
        stage.check_cancelled()?;
        let explained = cover.communities().iter().zip(members?).zip(explanations);
        let communities = explained
            .map(|((community, members), explanation)| {
                Community::new(network, community, members, explanation)
            })
            .collect();
        let counts = cover.membership_counts();
        let unassigned: Vec<u32> =
            network.graph.nodes().filter(|&node| counts[node as usize] == 0).collect();
        Ok(Self {
            communities,
            unassigned: network.ids_of(&unassigned),
            columns,
            scores: scores?,
            cover: scoped.lift(cover),
        })
    }
}

pub(super) fn values_by_id<S: Serializer>(
    scores: &[Score],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    scores
        .iter()
        .map(|score| (score.id, score.value))
        .collect::<IndexMap<_, _>>()
        .serialize(serializer)
}
