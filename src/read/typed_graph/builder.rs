//! The Rust way to make a [`TypedGraph`].

use std::fmt::Display;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{TypedColumn, TypedGraph};
use crate::read::columns::Kind;

/// A network in memory, with typed columns, for [`Input::graph`](crate::Input::graph).
///
/// Nothing is guessed: ids and values are taken exactly as they display, so `"007"` and `"7"` are
/// two nodes, and `"NA"` is a category like any other. A node exists once any call has named it.
/// A node that a column does not name has no value there.
///
/// ```
/// use coterie::{GraphBuilder, Input, Progress, Request};
///
/// let graph = GraphBuilder::new()
///     .edges([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)])
///     .numbers("age", [(1, 34.0), (2, 36.5), (5, 61.0)])
///     .categories("office", [(1, "Oslo"), (2, "Oslo"), (5, "Lima")]);
/// let dataset = Input::new().graph(graph).read()?;
/// let report = dataset.detect(&Request::new("leiden")?, &Progress::default())?;
///
/// assert_eq!(report.communities()[0].members(), ["1", "2", "3"]);
/// # Ok::<(), coterie::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct GraphBuilder {
    ids: IndexSet<String, FxBuildHasher>,
    graph: TypedGraph,
}

impl GraphBuilder {
    /// A graph with no nodes yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds nodes, which need have no links. Exported tables list nodes in the order first named.
    pub fn nodes(mut self, ids: impl IntoIterator<Item = impl Display>) -> Self {
        ids.into_iter().for_each(|id| _ = self.node(id));
        self
    }

    /// Adds links without weights. The repeats of a pair count as its weight.
    pub fn edges<Id: Display>(mut self, pairs: impl IntoIterator<Item = (Id, Id)>) -> Self {
        for (source, target) in pairs {
            let pair = (self.node(source), self.node(target));
            self.graph.edges.push(pair);
        }
        self
    }

    /// Adds links with weights, of which negative ones push their ends apart. The weights of a
    /// repeated pair add up.
    pub fn weighted_edges<Id: Display>(
        mut self,
        edges: impl IntoIterator<Item = (Id, Id, f64)>,
    ) -> Self {
        for (source, target, weight) in edges {
            self.graph.weights.resize(self.graph.edges.len(), None);
            self.graph.weights.push(Some(weight));
            self = self.edges([(source, target)]);
        }
        self
    }

    /// Says whether each link leads from its first node to its second. By default it does not.
    pub fn directed(mut self, is_directed: bool) -> Self {
        self.graph.directed = is_directed;
        self
    }

    /// Adds a column of the links, with a number for each link in the order that they were added.
    pub fn edge_numbers(self, name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.edge_column(name, Kind::Number, values)
    }

    /// Adds a column of the links, with a category for each in the order that they were added.
    pub fn edge_categories(
        self,
        name: &str,
        values: impl IntoIterator<Item = impl Display>,
    ) -> Self {
        self.edge_column(name, Kind::Category, values)
    }

    /// Makes it a two-mode network, from `(id, mode)` pairs. Every link must join the two modes.
    pub fn modes(self, values: impl IntoIterator<Item = (impl Display, impl Display)>) -> Self {
        self.column("mode", Kind::Mode, values)
    }

    /// Adds a column of numbers, from `(id, number)` pairs. NaN counts as missing.
    pub fn numbers(
        self,
        name: &str,
        values: impl IntoIterator<Item = (impl Display, f64)>,
    ) -> Self {
        self.column(name, Kind::Number, values)
    }

    /// Adds a column in which a node has at most one category, from `(id, category)` pairs.
    pub fn categories(
        self,
        name: &str,
        values: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Self {
        self.column(name, Kind::Category, values)
    }

    /// Adds a column in which a node has any number of tags, from one `(id, tag)` pair for each.
    pub fn tags(
        self,
        name: &str,
        values: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Self {
        self.column(name, Kind::Tags, values)
    }

    /// Adds a column of free text, which the methods see as stemmed words.
    pub fn texts(
        self,
        name: &str,
        values: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Self {
        self.column(name, Kind::Text, values)
    }

    /// Adds a column that no method uses. If it is called `label` or `name`, results call the nodes
    /// by it.
    pub fn names(
        self,
        name: &str,
        values: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Self {
        self.column(name, Kind::Name, values)
    }

    fn column(
        mut self,
        name: &str,
        kind: Kind,
        values: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Self {
        let values = values.into_iter().map(|(id, value)| (self.node(id), value.to_string()));
        let column = TypedColumn { name: name.into(), kind: Some(kind), values: values.collect() };
        self.graph.columns.push(column);
        self
    }

    fn edge_column(
        mut self,
        name: &str,
        kind: Kind,
        values: impl IntoIterator<Item = impl Display>,
    ) -> Self {
        let values = (0..).zip(values.into_iter().map(|value| value.to_string())).collect();
        self.graph.edge_columns.push(TypedColumn { name: name.into(), kind: Some(kind), values });
        self
    }

    fn node(&mut self, id: impl Display) -> u32 {
        self.ids.insert_full(id.to_string()).0 as u32
    }

    pub(crate) fn finish(self) -> TypedGraph {
        TypedGraph { nodes: self.ids.into_iter().collect(), ..self.graph }
    }
}
