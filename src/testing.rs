//! Helpers for the unit tests.

use rand::RngExt;

use crate::cover::Cover;
use crate::layout::{Point, length};
use crate::network::{Graph, Network};
use crate::numeric::seeded;
use crate::{Dataset, Generator, Input};

pub fn cover(node_count: usize, groups: &[&[u32]]) -> Cover {
    Cover::of_groups(node_count, groups.iter().copied())
}

/// Asserts that `got` is within `tolerance` of `want`. The tolerance is relative above 1.
#[track_caller]
pub fn assert_close(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance * want.abs().max(1.0), "got {got}, want {want}");
}

/// Generates a network and reads it. `settings` is written as `nodes=60 communities=3`.
pub fn generated(model: &str, settings: &str, seed: u32) -> Dataset {
    let pairs = settings.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let generator = Generator::new(model).unwrap().seed(seed);
    let files = pairs
        .fold(generator, |generator, (name, value)| generator.set(name, value).unwrap())
        .files();
    let add =
        |input: Input<'static>, (name, text): (_, String)| input.file(name, text.into_bytes());
    files.unwrap().into_iter().fold(Input::new(), add).read().unwrap()
}

pub fn network(edges: &str, nodes: &str) -> Network {
    let input = Input::new().file("edges.csv", edges.as_bytes());
    input.file("nodes.csv", nodes.as_bytes()).read().unwrap().network
}

pub fn random_weighted_graph(node_count: u32, edge_count: usize, seed: u64) -> Graph {
    let mut random = seeded(seed);
    let mut edge = || {
        let [a, b] = [(); 2].map(|()| random.random_range(0..node_count));
        (a, b, random.random_range(0.1..3.0))
    };
    Graph::weighted(node_count as usize, (0..edge_count).map(|_| edge()).collect())
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// Six people, with a column of each common type and with ground truth.
pub fn firm() -> Dataset {
    let edges = "source,target\nAda,Ben\nBen,Cléo\nBen,Dada\nDada,Eve\nDada,Fay\n";
    let nodes = "id,office,age,likes,team\nAda,Oslo,34,go;tea,red\nBen,Lima,51,golf;tea,red\n\
                 Cléo,Oslo,30,tea,red\nDada,Lima,100,,red\nEve,Oslo,9,tea,blue\nFay,,,,blue\n";
    let input =
        Input::new().file("edges.csv", edges.as_bytes()).file("nodes.csv", nodes.as_bytes());
    input.choose("type", "team", "truth").unwrap().read().unwrap()
}

/// The share of the nodes whose nearest other node has the same strongest community.
pub fn nearest_neighbour_accuracy(points: &[Point], groups: &Cover) -> f64 {
    let communities = groups.primary_communities();
    let nearest = |node: usize| {
        let distance = |&other: &usize| {
            length([0, 1].map(|axis| points[node][axis] - points[other][axis])).to_bits()
        };
        (0..points.len()).filter(|&other| other != node).min_by_key(distance).unwrap()
    };
    let matching =
        (0..points.len()).filter(|&node| communities[node] == communities[nearest(node)]);
    matching.count() as f64 / points.len() as f64
}
