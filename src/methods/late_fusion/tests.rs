//! Each step against its definition, written plainly over all pairs.

use rand::RngExt;

use super::params::Fusion;
use super::virtual_graph::Sample;
use super::*;
use crate::Progress;
use crate::embedding::square_distance;
use crate::numeric::seeded;
use crate::testing::{assert_close, generated, network};

fn pairs(count: u32) -> impl Iterator<Item = (u32, u32)> + Clone {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)))
}

fn random_partition(nodes: usize, groups: u32, seed: u64) -> Partition {
    let mut random = seeded(seed);
    Partition::renumbered((0..nodes).map(|_| random.random_range(0..groups)).collect())
}

/// Returns D as weighted edges between all pairs of nodes.
fn fused_matrix(parts: [&Partition; 2], alpha: f64) -> Vec<(u32, u32, f64)> {
    let same = |side: usize, a: u32, b: u32| {
        f64::from(parts[side].labels[a as usize] == parts[side].labels[b as usize])
    };
    pairs(parts[0].labels.len() as u32)
        .map(|(a, b)| (a, b, alpha * same(0, a, b) + (1.0 - alpha) * same(1, a, b)))
        .collect()
}

#[test]
fn the_objective_is_newmans_modularity_of_d() {
    for (seed, alpha) in [(1, 0.5), (2, 0.2), (3, 0.9)] {
        let parts = [&random_partition(40, 4, seed), &random_partition(40, 18, seed + 10)];
        let mut d = [[0.0; 40]; 40];
        for (a, b, weight) in fused_matrix(parts, alpha) {
            (d[a as usize][b as usize], d[b as usize][a as usize]) = (weight, weight);
        }
        let k = d.map(|row| row.iter().sum::<f64>());
        let two_m: f64 = k.iter().sum();
        let newman = |labels: &[u32]| -> f64 {
            let all = (0..40).flat_map(|i| (0..40).map(move |j| (i, j)));
            let together = all.filter(|&(i, j)| labels[i] == labels[j]);
            together.map(|(i, j)| (d[i][j] - k[i] * k[j] / two_m) / two_m).sum()
        };
        let [by_threshold, by_weights] = [Fusion::Threshold, Fusion::Weighted].map(|fusion| {
            let (labels, objective) = fused(parts, alpha, fusion);
            assert_close(objective, newman(&labels), 1e-12);
            objective
        });
        assert!(by_weights >= by_threshold - 1e-12);
    }
}

#[test]
fn four_cliques_have_a_modularity_of_three_quarters() {
    let cliques = Partition::renumbered((0..40).map(|node| node / 10).collect());
    for fusion in [Fusion::Threshold, Fusion::Weighted] {
        let (labels, objective) = fused([&cliques; 2], 0.5, fusion);
        assert_eq!(labels, cliques.labels);
        assert_close(objective, 0.75, 1e-12);
    }
}

/// Returns the labels, and the last value of the objective.
fn fused(parts: [&Partition; 2], alpha: f64, fusion: Fusion) -> (Vec<u32>, f64) {
    let params = LateFusion { alpha, fusion, smallest: 1, ..LateFusion::default() };
    let mut detection = Detection::default();
    let groups = fuse::fuse(&params, parts, 1, &mut detection, Progress::default().stage());
    (groups.unwrap().labels, detection.objective.pop().unwrap())
}

#[test]
fn the_threshold_step_keeps_the_pairs_above_a_half() {
    let parts = [&random_partition(40, 4, 1), &random_partition(40, 15, 2)];
    for alpha in [0.2, 0.5, 0.8] {
        let (labels, _) = fused(parts, alpha, Fusion::Threshold);
        for (a, b, weight) in fused_matrix(parts, alpha) {
            assert_eq!(labels[a as usize] == labels[b as usize], weight > 0.5);
        }
    }
}

#[test]
fn the_virtual_graph_links_the_pairs_above_the_quantile() {
    let progress = Progress::default();
    let data =
        generated("planted", "nodes=80 communities=3 tags=9 degree=12 attribute_noise=0.5", 1)
            .network;
    let node_features = &data.binary_features().node_features;
    let product = |&(a, b): &(u32, u32)| {
        node_features[a as usize]
            .iter()
            .filter(|feature| node_features[b as usize].contains(feature))
            .count()
    };
    let mut sorted: Vec<usize> = pairs(80).map(|pair| product(&pair)).collect();
    sorted.sort_unstable();
    // Section 3: the median of the pairs, or their quantile q = 1 − the network's density.
    let density = data.graph.edge_count() as f64 / (80.0 * 79.0 / 2.0);
    for (threshold, q) in [(Threshold::Median, 0.5), (Threshold::EqualEdge, 1.0 - density)] {
        let share_up_to = |value: usize| {
            sorted.iter().filter(|&&other| other <= value).count() as f64 / sorted.len() as f64
        };
        let quantile = *sorted.iter().find(|&&value| share_up_to(value) >= q).unwrap();
        let sample = Sample::new(&data, (0..80).collect());
        let (min_product, _) =
            sample.min_product(threshold, &data.graph, progress.stage()).unwrap();
        let edges: Vec<_> = sample.graph(min_product, progress.stage()).unwrap().edges().collect();
        assert!(!edges.is_empty());
        assert_eq!(edges, pairs(80).filter(|pair| product(pair) > quantile).collect::<Vec<_>>());
    }
}

/// Two rings, one inside the other, which no centres can part.
fn rings() -> Points {
    let axis = |coordinate: fn(f64) -> f64| {
        (0..200)
            .map(|point| {
                (coordinate(f64::from(point) * 0.0628) * if point < 100 { 1.0 } else { 3.0 }) as f32
            })
            .collect()
    };
    Points::from_axes(&[axis(libm::cos), axis(libm::sin)], 200)
}

#[test]
fn spectral_clustering_and_dbscan_part_two_rings_and_k_means_does_not() {
    let progress = Progress::default();
    let by_ring: Vec<u32> = (0..200).map(|point| point / 100).collect();
    assert_eq!(spectral::cluster(&rings(), 2, 1, progress.stage()).unwrap().labels, by_ring);
    assert_eq!(dbscan::cluster(&rings(), Some(0.5), 4, progress.stage()).unwrap().labels, by_ring);
    assert_ne!(k_means::cluster(&rings(), 2, 1, progress.stage()).unwrap().labels, by_ring);
}

#[test]
fn dbscan_tells_cores_borders_and_noise() {
    let points = Points::from_axes(&[vec![0.0, 1.0, 2.0, 3.0, 9.0, 20.0, 21.0]], 7);
    // Only 1 and 2 have three points within a distance of 1.
    assert_eq!(
        dbscan::cluster(&points, Some(1.0), 3, Progress::default().stage()).unwrap().labels,
        [0, 0, 0, 0, 1, 2, 3]
    );
}

#[test]
fn the_elbow_finds_the_number_of_blobs_and_centres_are_their_means() {
    let progress = Progress::default();
    let data =
        generated("lfr", "nodes=420 smallest=60 largest=60 attributes=12 attribute_noise=0.15", 1)
            .network;
    let points = Points::from_attributes(&data, &data.standardised_numbers(), 1);
    assert_eq!(k_means::elbow(&points, 1, progress.stage()).unwrap(), 7);
    let fit = k_means::best_fit(&points, 7, 2, 1, progress.stage()).unwrap();
    for centre in 0..7 {
        let members = (0..420).filter(|&point| fit.labels[point] == centre as u32);
        let mean =
            members.map(|point| f64::from(points.row(point)[0].to_array()[0])).sum::<f64>() / 60.0;
        assert_close(fit.centres.row(centre)[0].to_array()[0].into(), mean, 1e-4);
    }
}

#[test]
fn in_a_mixed_table_each_column_counts_alike() {
    let data = network("0,1\n", "id,age,team\n0,20,a\n1,20,b\n2,60,a\n3,60,b\n");
    let points = Points::from_attributes(&data, &data.standardised_numbers(), 1);
    for other in [1, 2] {
        assert_close(square_distance(points.row(0), points.row(other)).into(), 4.0, 1e-4);
    }
}

#[test]
fn tiny_communities_are_folded_into_their_best_neighbour() {
    let graph = Graph::unweighted(10, vec![(0, 1), (3, 4), (6, 0), (6, 3), (6, 4), (7, 6), (8, 9)]);
    let groups = Partition::renumbered(vec![0, 0, 0, 1, 1, 1, 2, 3, 4, 4]);
    let merged = merge_small_groups(&graph, groups, 3, Progress::default().stage()).unwrap();
    assert_eq!(merged.labels, [0, 0, 0, 1, 1, 1, 1, 1, 2, 2]);
}
