use super::*;
use crate::Progress;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::testing::{assert_close, random_weighted_graph};

const OBJECTIVES: [Objective; 2] = [Objective { resolution: 1.0 }, Objective { resolution: 2.5 }];

fn after_local_moving(graph: &Graph, objective: Objective) -> Partition {
    let level = Level::of(graph, objective);
    let start = Partition::singletons(graph.node_count());
    move_nodes(&level, start, &mut seeded(1), Progress::default().stage()).unwrap()
}

#[test]
fn a_gain_is_the_change_in_modularity_on_any_level() {
    let graph = random_weighted_graph(60, 150, 1);
    let total_weight = graph.nodes().map(|node| graph.strength(node)).sum::<f64>() / 2.0;
    for objective in OBJECTIVES {
        let groups = after_local_moving(&graph, objective);
        let level = Level::of(&graph, objective)
            .aggregate(&groups, crate::Progress::default().stage())
            .unwrap();
        for (other, weight) in level.graph.links(0) {
            let join = |&label: &u32| if label == other { 0 } else { label };
            let joined = Partition::renumbered(groups.labels.iter().map(join).collect());
            let change = Level::of(&graph, objective).modularity(&joined)
                - Level::of(&graph, objective).modularity(&groups);
            let gain =
                level.modularity_gain(weight, level.volumes[0], level.volumes[other as usize]);
            assert_close(gain / total_weight, change, 1e-12);
        }
    }
}

#[test]
fn refined_parts_lie_within_their_groups() {
    let graph = random_weighted_graph(300, 900, 5);
    let groups = after_local_moving(&graph, OBJECTIVES[0]);
    let level = Level::of(&graph, OBJECTIVES[0]);
    let parts = refine(&level, &groups, &mut seeded(2), Progress::default().stage()).unwrap();
    assert!((groups.count..200).contains(&parts.count));
    assert_eq!(parts.clone().compose(&groups.projected_onto(&parts)), groups);
}

/// Three levels over 240 nodes, whose groups have nothing to do with the links.
fn arbitrary_levels(shown: usize) -> NestedPartitions {
    let blocks = |size: u32| Partition::renumbered((0..240).map(|node| node / size).collect());
    NestedPartitions { partitions: [24, 6, 2].map(blocks).into(), shown }
}

#[test]
fn a_smallest_size_holds_at_every_level_and_keeps_them_nested() {
    for (seed, min_size) in (0..12).zip([1, 2, 3, 7, 13, 25].into_iter().cycle()) {
        let graph = random_weighted_graph(240, 300, seed);
        let before = arbitrary_levels(1);
        let after = before.clone().with_min_size(&graph, min_size);
        assert_eq!(after == before, min_size <= 2);
        assert!(after.partitions.iter().flat_map(Partition::sizes).all(|size| size >= min_size));
        let refines = |fine: &Partition, coarse: &Partition| {
            fine.clone().compose(&coarse.projected_onto(fine)) == *coarse
        };
        assert!(after.partitions.is_sorted_by(|a, b| a.count < b.count && refines(b, a)));
        assert!(refines(&before.partitions[1], &after.partitions[after.shown]));
    }
}

#[test]
fn the_shown_level_follows_when_levels_become_equal() {
    let graph = random_weighted_graph(240, 300, 1);
    let merged = arbitrary_levels(2).with_min_size(&graph, 5);
    assert_eq!((merged.partitions.len(), merged.shown), (2, 1));
}

#[test]
fn a_small_group_joins_its_most_linked_sibling_and_a_small_component_stays() {
    // Node 4 has its heaviest link to another parent, and nodes 7 and 8 are on their own.
    let graph = Graph::weighted(10, vec![(4, 0, 1.0), (4, 2, 2.0), (4, 5, 9.0), (7, 8, 1.0)]);
    let levels = [[0, 0, 0, 0, 0, 1, 1, 2, 2, 3], [0, 0, 1, 1, 2, 3, 3, 4, 5, 6]];
    let partitions = levels.map(|labels| Partition::renumbered(labels.into())).into();
    let merged = NestedPartitions { partitions, shown: 0 }.with_min_size(&graph, 2);
    assert_eq!(merged.partitions[0].labels, levels[0]);
    assert_eq!(merged.partitions[1].labels, [0, 0, 1, 1, 1, 2, 2, 3, 3, 4]);
}
