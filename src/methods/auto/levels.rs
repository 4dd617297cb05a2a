//! The broader and finer groups that the links support, around the groups that are shown.
//!
//! As in a nested block model (Peixoto 2014), each level is a network of its own: the links inside
//! one group, or those between the groups. A level is kept if its evidence there is decisive.

use rayon::prelude::*;

use super::model::{DECISIVE, Links};
use super::resolution::{LinkGroups, best_of_starts, maximise};
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::numeric::{Lists, seeded};
use crate::partition::{Level, NestedPartitions, Objective, Partition, is_visibly_finer};
use crate::progress::Stage;

pub(super) fn levels_around(
    links: &Links,
    shown: Partition,
    seed: u64,
    stage: Stage,
) -> Result<NestedPartitions> {
    let (mut partitions, mut groups) = (vec![shown.clone()], shown.clone());
    while let Some(broader) = broader(links, &groups, seed, stage)? {
        groups = broader;
        if is_visibly_finer(&partitions[0], &groups) {
            partitions.insert(0, groups.clone());
        }
    }
    let (mut is_new, mut groups, shown) = (vec![true; shown.count], shown, partitions.len() - 1);
    while let Some(finer) = finer(links.network, &groups, &mut is_new, seed, stage)? {
        if !is_visibly_finer(&finer, &groups) {
            break;
        }
        groups = finer;
        partitions.push(groups.clone());
    }
    Ok(NestedPartitions { partitions, shown })
}

/// Joins groups that link to each other more than to the rest.
fn broader(
    links: &Links,
    groups: &Partition,
    seed: u64,
    stage: Stage,
) -> Result<Option<Partition>> {
    let quotient = |graph: &Graph| {
        let level = Level::of(graph, Objective::default()).aggregate(groups, stage);
        level.map(|level| level.graph.into_owned())
    };
    let Network { graph, negative, .. } = links.network;
    let between =
        Network::of_links(quotient(graph)?, negative.as_ref().map(quotient).transpose()?, None);
    let parents = best_of_starts(&between, 1.0, None, &mut seeded(seed), stage)?;
    let parents = LinkGroups::scored(&Links::of(&between).with_scales_of(links), parents);
    let is_supported = parents.evidence > DECISIVE && parents.partition.count < groups.count;
    Ok(is_supported.then(|| groups.clone().compose(&parents.partition)))
}

/// Divides the groups that have parts. `is_new` marks those that have not been tried, and is updated.
fn finer(
    network: &Network,
    groups: &Partition,
    is_new: &mut Vec<bool>,
    seed: u64,
    stage: Stage,
) -> Result<Option<Partition>> {
    let members = groups.members();
    let mut index_in_group = vec![0; groups.labels.len()];
    for nodes in members.iter() {
        nodes.iter().zip(0..).for_each(|(&node, index)| index_in_group[node as usize] = index);
    }
    // Every group is a chance to find parts in noise (Bonferroni).
    let min_evidence = DECISIVE + libm::log(groups.count as f64);
    let parts_of = |group: usize| {
        let nodes = &members[group];
        if !is_new[group] || nodes.len() < 4 {
            return Ok(None);
        }
        let subgraph = |graph: &Graph| {
            let inner = |node: u32| {
                graph.links(node).filter(|link| groups.labels[link.0 as usize] as usize == group)
            };
            let rows =
                nodes.iter().map(|&node| inner(node).map(|link| index_in_group[link.0 as usize]));
            let weights =
                || nodes.iter().flat_map(|&node| inner(node)).map(|link| link.1).collect();
            Graph::from_parts(rows.collect::<Lists<u32>>(), graph.is_weighted().then(weights))
        };
        let modes = network.modes.as_ref().map(|modes| modes.of_nodes(nodes));
        let inside = Network::of_links(
            subgraph(&network.graph),
            network.negative.as_ref().map(subgraph),
            modes,
        );
        let singletons = Partition::singletons(nodes.len());
        let parts = maximise(&inside, 1.0, &[Some(&singletons)], &mut seeded(seed), stage)?;
        let parts = LinkGroups::scored(&Links::of(&inside), parts);
        Ok((parts.evidence > min_evidence).then(|| with_lone_nodes_pooled(parts.partition)))
    };
    let parts: Vec<Option<Partition>> =
        (0..groups.count).into_par_iter().map(parts_of).collect::<Result<_>>()?;
    let (mut labels, mut are_parts) = (groups.labels.clone(), Vec::new());
    for (nodes, parts) in members.iter().zip(&parts) {
        for (index, &node) in nodes.iter().enumerate() {
            labels[node as usize] =
                are_parts.len() as u32 + parts.as_ref().map_or(0, |parts| parts.labels[index]);
        }
        let count = parts.as_ref().map_or(1, |parts| parts.count);
        are_parts.extend(std::iter::repeat_n(count > 1, count));
    }
    let finer = Partition::renumbered(labels.clone());
    *is_new =
        finer.members().iter().map(|nodes| are_parts[labels[nodes[0] as usize] as usize]).collect();
    Ok((finer.count > groups.count).then_some(finer))
}

/// The members that have no link inside their group make one part together.
fn with_lone_nodes_pooled(parts: Partition) -> Partition {
    let sizes = parts.sizes();
    let pool = sizes.iter().position(|&size| size == 1).unwrap_or(0) as u32;
    let label = |&part: &u32| if sizes[part as usize] == 1 { pool } else { part };
    Partition::renumbered(parts.labels.iter().map(label).collect())
}
