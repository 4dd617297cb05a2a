//! Standard ways to make a network simpler: projection, backbone, k-core and components.

use crate::dataset::graphs_by_sign;
use crate::error::{Error, Result};
use crate::network::{Graph, Network};
use crate::numeric::{Lists, Tally};
use crate::progress::uncancellable;
use crate::wording::{quoted, with_commas};

/// Each event links all pairs of its actors, so one huge event could exhaust the memory.
const MAX_PROJECTED_LINKS: usize = 20_000_000;

/// Links the nodes of one mode by the neighbours that they share: each adds the product of its two
/// weights, so that opposed votes count against a pair. Returns the nodes of that mode.
pub(super) fn project(network: &mut Network, mode: &str) -> Result<Vec<u32>> {
    let Some(modes) = network.modes.take() else {
        return Err(Error::Setting("Only a network of two modes can be projected.".into()));
    };
    let Some(index) =
        modes.names.iter().position(|name| name.to_lowercase() == mode.to_lowercase())
    else {
        let [first, second] = modes.names.map(|name| quoted(&name));
        return Err(Error::Setting(format!(
            "There is no mode {}. The modes are {first} and {second}.",
            quoted(mode)
        )));
    };
    let nodes = network.graph.nodes().filter(|&node| modes.is_event[node as usize] == (index == 1));
    let nodes: Vec<u32> = nodes.collect();
    let signed_links = |node: u32| {
        let negative = network.negative.iter().flat_map(move |graph| graph.links(node));
        network.graph.links(node).chain(negative.map(|(other, weight)| (other, -weight)))
    };
    network.kinds.clear();
    let mut links = Vec::new();
    let mut tally = Tally::new(network.node_count());
    for &node in &nodes {
        for (shared, weight) in signed_links(node) {
            let later = signed_links(shared).filter(|&(other, _)| other > node);
            later.for_each(|(other, other_weight)| tally.add(other, weight * other_weight));
        }
        let sums = tally.drain().filter(|&(_, sum)| sum != 0.0);
        links.extend(
            sums.map(|(other, sum)| (node, other, sum.abs().clamp(1e-100, 1e100).copysign(sum))),
        );
        if links.len() > MAX_PROJECTED_LINKS {
            return Err(Error::Unsuitable(format!(
                "This projection has over {} links. Leave out the largest hubs with a query for nodes, such as \"links < 1000\".",
                with_commas(MAX_PROJECTED_LINKS)
            )));
        }
    }
    (network.graph, network.negative) = graphs_by_sign(network.node_count(), links);
    network.arcs = None;
    Ok(nodes)
}

/// The disparity filter of Serrano, Boguñá and Vespignani (2009). A link stays if, at either end,
/// its share of the strength has a p-value below `significance` under a uniform split.
pub(super) fn keep_backbone(network: &mut Network, significance: f64) -> Result<()> {
    if !network.graph.is_weighted() {
        return Err(Error::Unsuitable("A backbone needs links with weights.".into()));
    }
    let whole = network.clone();
    let with_strengths =
        |graph| (graph, Graph::nodes(graph).map(|node| graph.strength(node)).collect());
    let by_sign: Vec<(&Graph, Vec<f64>)> = whole.graphs().map(with_strengths).collect();
    network.set_links_from(&whole, |(a, b, weight)| {
        let (graph, strengths) = &by_sign[usize::from(weight < 0.0)];
        let p_value = |node: u32| {
            let share = weight.abs() / strengths[node as usize];
            libm::pow(1.0 - share, graph.degree(node) as f64 - 1.0)
        };
        p_value(a).min(p_value(b)) < significance
    });
    Ok(())
}

/// The nodes that remain when those with fewer than `min_degree` neighbours are removed repeatedly.
pub(super) fn k_core(network: &Network, min_degree: usize) -> Vec<u32> {
    let nodes = network.graph.nodes();
    let mut degrees: Vec<usize> =
        nodes.clone().map(|node| network.neighbours(node).len()).collect();
    let mut removed: Vec<u32> =
        nodes.clone().filter(|&node| degrees[node as usize] < min_degree).collect();
    while let Some(node) = removed.pop() {
        for &other in network.neighbours(node).iter() {
            degrees[other as usize] -= 1;
            removed.extend((degrees[other as usize] + 1 == min_degree).then_some(other));
        }
    }
    nodes.filter(|&node| degrees[node as usize] >= min_degree).collect()
}

/// Links of either sign connect.
fn components(network: &Network) -> Lists<u32> {
    let edges = network.graphs().flat_map(Graph::edges).collect();
    uncancellable(|stage| Graph::unweighted(network.node_count(), edges).components(stage))
}

pub(super) fn large_components(network: &Network, min_size: usize) -> Vec<u32> {
    let components = components(network);
    let mut nodes = Vec::from_iter(
        components.iter().filter(|nodes| nodes.len() >= min_size).flatten().copied(),
    );
    nodes.sort_unstable();
    nodes
}

/// Of equal components, that with the first node is taken.
pub(super) fn largest_component(network: &Network) -> Vec<u32> {
    let components = components(network);
    let mut largest = components
        .iter()
        .min_by_key(|nodes| std::cmp::Reverse(nodes.len()))
        .unwrap_or_default()
        .to_vec();
    largest.sort_unstable();
    largest
}
