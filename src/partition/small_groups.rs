//! Folds groups that are too small into their neighbours.

use super::Partition;
use crate::network::Graph;
use crate::numeric::Tally;

/// Each group under `smallest` joins the large group that it is most linked to. They join in waves,
/// so a chain of small groups follows its first. One that reaches no large group stays.
pub(crate) fn merge_small_groups(graph: &Graph, groups: Partition, smallest: usize) -> Partition {
    let members = groups.members();
    let mut home: Vec<Option<u32>> =
        (0..groups.count).map(|at| (members[at].len() >= smallest).then_some(at as u32)).collect();
    let links = |group: u32| {
        let of_members = members[group as usize].iter().flat_map(|&node| graph.links(node));
        of_members.map(|(other, weight)| (groups.labels[other as usize], weight))
    };
    let mut tally = Tally::new(groups.count);
    let mut wave: Vec<u32> = (0..groups.count as u32).collect();
    while !wave.is_empty() {
        let best_home = |&group: &u32| {
            let settled =
                links(group).filter_map(|(other, weight)| Some((home[other as usize]?, weight)));
            settled.for_each(|(other, weight)| tally.add(other, weight));
            Some((group, tally.take_largest()?.0))
        };
        let homeless = wave.iter().filter(|&&group| home[group as usize].is_none());
        let joined: Vec<(u32, u32)> = homeless.filter_map(best_home).collect();
        joined.iter().for_each(|&(group, found)| home[group as usize] = Some(found));
        wave = joined.iter().flat_map(|&(group, _)| links(group)).map(|(other, _)| other).collect();
        wave.sort_unstable();
        wave.dedup();
    }
    Partition::renumbered(
        groups.labels.iter().map(|&own| home[own as usize].unwrap_or(own)).collect(),
    )
}
