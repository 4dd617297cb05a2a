//! The memberships from which a fit sets out.

use rayon::prelude::*;

use super::memberships::Memberships;
use super::neighbourhoods::locally_minimal_first;
use super::params::Start;
use crate::cover::Cover;
use crate::error::Result;
use crate::methods::leiden::leiden;
use crate::network::Graph;
use crate::partition::{Level, Objective};
use crate::progress::Stage;

/// The fit mends what further passes would.
const LEIDEN_PASSES: usize = 1;
const SMALLEST_GROUP: usize = 3;
/// Newman's rule of thumb for a network that has communities.
const CLEAR_MODULARITY: f64 = 0.3;

/// Candidate groups, best first, from which a start for any number of communities is taken.
///
/// Where Leiden has too few groups, those with clear communities inside are split, since modularity
/// merges small communities of a large network. Neighbourhoods make up the rest.
pub(super) struct Starts<'a> {
    graph: &'a Graph,
    kind: Start,
    seed: u64,
    whole: Division,
    /// The place of a group of `whole` and its own division, the clearest first.
    splits: Option<Vec<(usize, Division)>>,
    /// The nodes at the centre of good neighbourhoods, best first.
    centres: Option<Vec<u32>>,
}

struct Division {
    /// Largest first, each in ascending order.
    groups: Vec<Vec<u32>>,
    modularity: f64,
}

impl Division {
    fn of(graph: &Graph, seed: u64, stage: Stage) -> Result<Self> {
        let (partition, values) =
            leiden(&Level::of(graph, Objective::default()), LEIDEN_PASSES, seed, stage.silent())?;
        let cover = Cover::of_partition(&partition.labels);
        let groups = cover.communities().iter().map(|group| group.members.clone());
        let groups = groups.filter(|members| members.len() >= SMALLEST_GROUP).collect();
        Ok(Self { groups, modularity: values[values.len() - 1] })
    }
}

impl<'a> Starts<'a> {
    pub fn new(graph: &'a Graph, kind: Start, seed: u64, stage: Stage) -> Result<Self> {
        let whole = Division::of(graph, seed, stage)?;
        Ok(Self { graph, kind, seed, whole, splits: None, centres: None })
    }

    /// A first guess at the number of communities.
    pub fn likely_count(&self) -> usize {
        self.whole.groups.len().max(1)
    }

    pub fn memberships(&mut self, communities: usize, stage: Stage) -> Result<Memberships> {
        let mut groups = match self.kind {
            Start::Leiden => self.leiden_groups(communities, stage)?,
            Start::Neighbourhoods => Vec::new(),
        };
        if groups.len() < communities {
            let centres = self.centres.get_or_insert_with(|| locally_minimal_first(self.graph));
            let around = |&centre: &u32| [self.graph.neighbours(centre), &[centre]].concat();
            groups.extend(centres.iter().take(communities - groups.len()).map(around));
        }
        groups.iter_mut().for_each(|members| members.sort_unstable());
        let strengths: Vec<f32> =
            groups.par_iter().map(|members| even_strength(self.graph, members)).collect();
        let mut memberships = Memberships::zeros(self.graph, communities);
        for ((members, strength), community) in groups.iter().zip(strengths).zip(0..) {
            members.iter().for_each(|&node| memberships.join(node, community, strength));
        }
        Ok(memberships)
    }

    fn leiden_groups(&mut self, most: usize, stage: Stage) -> Result<Vec<Vec<u32>>> {
        let mut groups = self.whole.groups.clone();
        if groups.len() < most {
            if self.splits.is_none() {
                self.splits = Some(self.clear_splits(stage)?);
            }
            for (place, division) in self.splits.iter().flatten() {
                if let [first, others @ ..] = &division.groups[..]
                    && groups.len() + others.len() <= most
                {
                    groups[*place].clone_from(first);
                    groups.extend_from_slice(others);
                }
            }
        }
        groups.truncate(most);
        Ok(groups)
    }

    fn clear_splits(&self, stage: Stage) -> Result<Vec<(usize, Division)>> {
        let divide = |(place, members): (usize, &Vec<u32>)| {
            let mut division =
                Division::of(&self.graph.induced_subgraph(members), self.seed, stage)?;
            division.groups.iter_mut().flatten().for_each(|node| *node = members[*node as usize]);
            Ok((place, division))
        };
        let mut splits: Vec<_> =
            self.whole.groups.par_iter().enumerate().map(divide).collect::<Result<_>>()?;
        splits.retain(|(_, division)| division.modularity >= CLEAR_MODULARITY);
        splits.sort_by(|a, b| b.1.modularity.total_cmp(&a.1.modularity));
        Ok(splits)
    }
}

/// The strength at which equal members would have as many edges among them as they do.
fn even_strength(graph: &Graph, members: &[u32]) -> f32 {
    let density =
        (2 * graph.induced_subgraph(members).edge_count()) as f64 / (members.len() as f64).powi(2);
    (-libm::log1p(-density)).sqrt() as f32
}
