//! Renumbers the nodes, so that the members of each group lie side by side in memory.
//!
//! Ids say nothing of who is linked to whom, so in a large network every step along a link misses
//! the cache. Within a group that lies together, few do.

use super::{Column, GatheredLinks, Graph, Network, Terms, Values, WeightedLink};
use crate::cover::Cover;
use crate::error::Result;
use crate::numeric::Lists;
use crate::parallel::PerThread;
use crate::progress::Stage;

const NODES_PER_JOB: usize = 1024;

pub(crate) struct Renumbering {
    /// The old number of each node, indexed by its new number.
    old_of_new: Vec<u32>,
    /// The new number of each node, indexed by its old number.
    new_of_old: Vec<u32>,
}

impl Renumbering {
    /// Numbers the nodes group by group. Every label must be below `count`.
    pub fn by_group(count: usize, labels: &[u32]) -> Self {
        let old_of_new = Lists::of_labels(count, labels).items().to_vec();
        let mut new_of_old = vec![0; old_of_new.len()];
        old_of_new.iter().zip(0..).for_each(|(&node, number)| new_of_old[node as usize] = number);
        Self { old_of_new, new_of_old }
    }

    /// Puts the nodes' values into the new order.
    pub fn values<T: Clone>(&self, values: &[T]) -> Vec<T> {
        self.old_of_new.iter().map(|&node| values[node as usize].clone()).collect()
    }

    /// Undoes [`Self::values`].
    pub fn restored_values(&self, values: &[u32]) -> Vec<u32> {
        self.new_of_old.iter().map(|&node| values[node as usize]).collect()
    }

    pub fn graph(&self, graph: &Graph, stage: Stage) -> Result<Graph> {
        let degrees = |nodes: &[u32]| nodes.iter().map(|&node| graph.degree(node)).sum();
        let room: Vec<usize> = self.old_of_new.chunks(NODES_PER_JOB).map(degrees).collect();
        let scratch = PerThread::<(GatheredLinks, Vec<_>)>::new();
        Graph::from_chunks(
            graph.node_count(),
            NODES_PER_JOB,
            &room,
            graph.is_weighted(),
            stage,
            &|chunk, rows| {
                scratch.with(Default::default, |(links, row)| {
                    links.fill(graph, &self.old_of_new[chunk.clone()]);
                    links.map_through(&self.new_of_old);
                    for index in 0..chunk.len() {
                        row.extend(links.links_at(index..index + 1));
                        row.sort_unstable_by_key(|link| link.0);
                        rows.push(row.drain(..));
                    }
                });
            },
        )
    }

    /// Renumbers the links and the attributes, and drops all else.
    pub fn network(&self, network: &Network, stage: Stage) -> Result<Network> {
        let columns = network.columns.iter().filter_map(|column| {
            let values = match &column.values {
                Values::Number(numbers) => Values::Number(self.values(numbers)),
                Values::Category(terms) => Values::Category(self.terms(terms)),
                Values::Tags(terms) => Values::Tags(self.terms(terms)),
                Values::Text(texts) => Values::Text(self.values(texts)),
                Values::Name(_) => return None,
            };
            Some(Column { name: column.name.clone(), values, ..*column })
        });
        let (graph, columns) =
            rayon::join(|| self.graph(&network.graph, stage), || columns.collect());
        let negative =
            network.negative.as_ref().map(|graph| self.graph(graph, stage)).transpose()?;
        let modes = network.modes.as_ref().map(|modes| modes.of_nodes(&self.old_of_new));
        let new = |node: u32| self.new_of_old[node as usize];
        let arcs = |arcs: &Vec<WeightedLink>| {
            arcs.iter()
                .map(|&(source, target, weight)| (new(source), new(target), weight))
                .collect()
        };
        let kind = |(name, graph): &(String, Graph)| Ok((name.clone(), self.graph(graph, stage)?));
        Ok(Network {
            arcs: network.arcs.as_ref().map(arcs),
            kinds: network.kinds.iter().map(kind).collect::<Result<_>>()?,
            columns,
            ..Network::of_links(graph?, negative, modes)
        })
    }

    fn terms(&self, terms: &Terms) -> Terms {
        let mut renumbered = Terms { vocabulary: terms.vocabulary.clone(), ..Terms::default() };
        for term in 0..terms.vocabulary.len() {
            let mut holders: Vec<_> = terms
                .holders_with_counts(term)
                .map(|(node, count)| (self.new_of_old[node as usize], count))
                .collect();
            holders.sort_unstable_by_key(|holder| holder.0);
            renumbered.holders.push(holders.iter().map(|holder| holder.0));
            renumbered.counts.extend(holders.iter().map(|holder| holder.1));
        }
        renumbered
    }

    /// Translates a cover from the new node numbers back to the old.
    pub fn restored_cover(&self, cover: &Cover) -> Cover {
        cover.renumbered(cover.node_count(), |node| Some(self.old_of_new[node as usize]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cover::Community;
    use crate::testing::{cover, network};

    #[test]
    fn a_renumbered_network_is_the_one_read_with_the_new_ids() {
        let with_ids = |[a, b, c, d]: [u32; 4]| {
            let edges = format!("source,target,weight\n{a},{b},2\n{a},{d},3\n{c},{b},5\n");
            let nodes = format!("id,age,likes\n{a},30,go;tea\n{b},,tea;tea\n{c},7,\n{d},52,go\n");
            network(&edges, &nodes)
        };
        let renumbering = Renumbering::by_group(2, &[1, 0, 1, 0]);
        let found = renumbering
            .network(&with_ids([0, 1, 2, 3]), crate::Progress::default().stage())
            .unwrap();
        let want = with_ids([2, 0, 3, 1]);
        assert_eq!((found.graph, found.columns), (want.graph, want.columns));
    }

    #[test]
    fn results_go_back_to_the_old_numbers() {
        let renumbering = Renumbering::by_group(2, &[1, 0, 1, 0]);
        assert_eq!(renumbering.restored_values(&renumbering.values(&[5, 6, 7, 8])), [5, 6, 7, 8]);
        assert_eq!(renumbering.restored_cover(&cover(4, &[&[0, 1, 2]])), cover(4, &[&[0, 1, 3]]));
        let with_leaders =
            Community { leaders: vec![1, 2], ..Community::weighted(vec![(1, 0.5), (2, 2.0)]) };
        let want =
            Community { leaders: vec![0, 3], ..Community::weighted(vec![(3, 0.5), (0, 2.0)]) };
        assert_eq!(
            renumbering.restored_cover(&Cover::new(4, vec![with_leaders])).communities(),
            [want]
        );
    }
}
