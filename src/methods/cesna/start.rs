//! The memberships from which a fit sets out.

use rayon::prelude::*;

use super::memberships::Memberships;
use super::neighbourhoods::locally_minimal_first;
use super::params::Start;
use crate::cover::Cover;
use crate::error::Result;
use crate::methods::leiden::leiden;
use crate::network::{Graph, LARGE_NETWORK};
use crate::parallel::map_unless_cancelled;
use crate::partition::{Level, Objective};
use crate::progress::Stage;

const MIN_GROUP_SIZE: usize = 3;
/// A group is split only if its subgroups reach this modularity, which is Newman's rule of thumb
/// for a network that has communities.
const MIN_SPLIT_MODULARITY: f64 = 0.3;

/// Candidate groups, best first, from which a start for any number of communities is taken.
///
/// Where Leiden has too few groups, those with clear communities inside are split, since modularity
/// merges small communities of a large network. Neighbourhoods make up the rest.
pub(super) struct Initialiser<'a> {
    graph: &'a Graph,
    kind: Start,
    seed: u64,
    top_level: LeidenGroups,
    /// The index of a group of `top_level` with its subgroups, by falling modularity.
    splits: Option<Vec<(usize, LeidenGroups)>>,
    /// The nodes at the centre of good neighbourhoods, best first.
    centres: Option<Vec<u32>>,
}

struct LeidenGroups {
    /// The largest group comes first, and each has its members in ascending order.
    groups: Vec<Vec<u32>>,
    modularity: f64,
}

impl LeidenGroups {
    fn of(graph: &Graph, seed: u64, stage: Stage) -> Result<Self> {
        // One pass is enough, but on a large network the first leaves many nodes astray.
        let passes = if graph.node_count() < LARGE_NETWORK { 1 } else { 2 };
        let (partition, modularities) =
            leiden(&Level::of(graph, Objective::default()), passes, seed, stage.silent())?;
        let cover = Cover::of_partition(&partition.labels);
        let groups = cover.communities().iter().map(|group| group.members.clone());
        let groups = groups.filter(|members| members.len() >= MIN_GROUP_SIZE).collect();
        Ok(Self { groups, modularity: modularities[modularities.len() - 1] })
    }
}

impl<'a> Initialiser<'a> {
    pub fn new(graph: &'a Graph, kind: Start, seed: u64, stage: Stage) -> Result<Self> {
        let top_level = LeidenGroups::of(graph, seed, stage)?;
        Ok(Self { graph, kind, seed, top_level, splits: None, centres: None })
    }

    /// A first guess at the number of communities.
    pub fn initial_count(&self) -> usize {
        self.top_level.groups.len().max(1)
    }

    pub fn memberships(&mut self, communities: usize, stage: Stage) -> Result<Memberships> {
        let mut groups = match self.kind {
            Start::Leiden => self.leiden_groups(communities, stage)?,
            Start::Neighbourhoods => Vec::new(),
        };
        if groups.len() < communities {
            let centres = match &mut self.centres {
                Some(centres) => centres,
                none => none.insert(locally_minimal_first(self.graph, stage)?),
            };
            let neighbourhood = |&centre: &u32| [self.graph.neighbours(centre), &[centre]].concat();
            groups.extend(centres.iter().take(communities - groups.len()).map(neighbourhood));
        }
        groups.iter_mut().for_each(|members| members.sort_unstable());
        let strengths =
            map_unless_cancelled(&groups, stage, |members| uniform_strength(self.graph, members))?;
        let mut memberships = Memberships::zeros(self.graph, communities);
        for ((members, strength), community) in groups.iter().zip(strengths).zip(0..) {
            stage.check_cancelled()?;
            members.iter().for_each(|&node| memberships.join(node, community, strength));
        }
        Ok(memberships)
    }

    fn leiden_groups(&mut self, max_count: usize, stage: Stage) -> Result<Vec<Vec<u32>>> {
        let mut groups = self.top_level.groups.clone();
        if groups.len() < max_count {
            if self.splits.is_none() {
                self.splits = Some(self.clear_splits(stage)?);
            }
            for (index, subgroups) in self.splits.iter().flatten() {
                if let [first, others @ ..] = &subgroups.groups[..]
                    && groups.len() + others.len() <= max_count
                {
                    groups[*index].clone_from(first);
                    groups.extend_from_slice(others);
                }
            }
        }
        groups.truncate(max_count);
        Ok(groups)
    }

    fn clear_splits(&self, stage: Stage) -> Result<Vec<(usize, LeidenGroups)>> {
        let split = |(index, members): (usize, &Vec<u32>)| {
            let mut subgroups =
                LeidenGroups::of(&self.graph.induced_subgraph(members), self.seed, stage)?;
            subgroups.groups.iter_mut().flatten().for_each(|node| *node = members[*node as usize]);
            Ok((index, subgroups))
        };
        let mut splits: Vec<_> =
            self.top_level.groups.par_iter().enumerate().map(split).collect::<Result<_>>()?;
        splits.retain(|(_, subgroups)| subgroups.modularity >= MIN_SPLIT_MODULARITY);
        splits.sort_by(|a, b| b.1.modularity.total_cmp(&a.1.modularity));
        Ok(splits)
    }
}

/// Returns the one strength for all members at which the model expects the group's density.
fn uniform_strength(graph: &Graph, members: &[u32]) -> f32 {
    let density =
        (2 * graph.induced_subgraph(members).edge_count()) as f64 / (members.len() as f64).powi(2);
    (-libm::log1p(-density)).sqrt() as f32
}
