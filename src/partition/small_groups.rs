//! Folds groups that are too small into their neighbours.

use super::Partition;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::Tally;
use crate::progress::Stage;

/// Merges each group of under `min_size` nodes into the large group that it is most linked to.
/// Merging spreads breadth first, so a chain of small groups follows the one nearest a large group.
/// A small group with no path to a large one stays as it is.
pub(crate) fn merge_small_groups(
    graph: &Graph,
    groups: Partition,
    min_size: usize,
    stage: Stage,
) -> Result<Partition> {
    let members = groups.members();
    let mut merged_into: Vec<Option<u32>> = (0..groups.count)
        .map(|group| (members[group].len() >= min_size).then_some(group as u32))
        .collect();
    let links = |group: u32| {
        let member_links = members[group as usize].iter().flat_map(|&node| graph.links(node));
        member_links.map(|(other, weight)| (groups.labels[other as usize], weight))
    };
    let mut tally = Tally::new(groups.count);
    let mut frontier: Vec<u32> = (0..groups.count as u32).collect();
    while !frontier.is_empty() {
        let best_target = |&group: &u32| {
            let to_large_groups = links(group)
                .filter_map(|(other, weight)| Some((merged_into[other as usize]?, weight)));
            to_large_groups.for_each(|(other, weight)| tally.add(other, weight));
            Some((group, tally.take_largest()?.0))
        };
        let unmerged = frontier.iter().filter(|&&group| merged_into[group as usize].is_none());
        let merges: Vec<(u32, u32)> =
            stage.until_cancelled(unmerged).filter_map(best_target).collect();
        stage.check_cancelled()?;
        merges.iter().for_each(|&(group, target)| merged_into[group as usize] = Some(target));
        frontier.clear();
        for &(group, _) in &merges {
            stage.check_cancelled()?;
            let neighbours = links(group).map(|(other, _)| other);
            frontier.extend(neighbours.filter(|&other| merged_into[other as usize].is_none()));
        }
        frontier.sort_unstable();
        frontier.dedup();
    }
    let merged = |&label: &u32| merged_into[label as usize].unwrap_or(label);
    Ok(Partition::renumbered(groups.labels.iter().map(merged).collect()))
}
