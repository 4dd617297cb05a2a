//! The state that the readers fill in, file by file, and its conversion to a [`Dataset`].

use std::collections::BTreeSet;

use super::choices::Choices;
use super::columns::{Kind, RawColumn, RawColumns};
use super::concepts::RawHierarchy;
use super::groups::Groups;
use super::limits;
use super::links::{FinishedLinks, RawLinks};
use super::modes;
use super::nodes::Nodes;
use super::truth::RawTruth;
use crate::cover::{Community, Cover};
use crate::dataset::{Cells, Dataset, FileSummary, GroundTruth, IdMatches, NodeTable, ReadSummary};
use crate::error::{Error, Result};
use crate::network::{Feature, Modes, Network};
use crate::wording::examples;

pub(super) const NOT_USED: &str = "not used";

#[derive(Default)]
pub(super) struct Draft {
    pub choices: Choices,
    pub nodes: Nodes,
    pub links: RawLinks,
    pub columns: RawColumns,
    /// The header of the first node table's ids.
    pub id_title: Option<String>,
    pub truth: Option<RawTruth>,
    pub seed_groups: Groups,
    pub ego_features: Option<BTreeSet<Feature>>,
    /// Communities found earlier, to be scored.
    pub result: Groups,
    pub hierarchy: RawHierarchy,
    /// The summary of the files so far. The last one is being read.
    pub reading: ReadSummary,
    pub notes: Vec<String>,
}

impl Draft {
    pub fn begin_file(&mut self, name: &str, role: &'static str, preview: Vec<Vec<String>>) {
        let name = name.to_owned();
        self.reading.files.push(FileSummary { name, role, preview, ..FileSummary::default() });
    }

    pub fn file(&mut self) -> &mut FileSummary {
        self.reading.files.last_mut().expect("a file is begun before it is read")
    }

    fn file_name(&self) -> &str {
        self.reading.files.last().map_or("", |file| &file.name)
    }

    /// Adds a note about the file that is being read.
    pub fn note(&mut self, note: impl std::fmt::Display) {
        self.notes.push(format!("{}: {note}", self.file_name()));
    }

    /// Returns the node with this id, which is added if it is new.
    pub fn node(&mut self, id: &str) -> Result<u32> {
        let node = self.nodes.add(id);
        limits::NODES.check(self.nodes.len(), self.file_name()).map(|()| node)
    }

    /// Like [`Self::node`], but also records that the node has a row of attributes.
    pub fn described_node(&mut self, id: &str) -> Result<u32> {
        self.node(id).inspect(|&node| self.nodes.mark_described(node))
    }

    /// Like [`Self::described_node`], but other spellings of `id` are other nodes.
    pub fn exact_node(&mut self, id: &str) -> Result<u32> {
        let node = self.nodes.add_with_key(id, id);
        self.nodes.mark_described(node);
        limits::NODES.check(self.nodes.len(), self.file_name()).map(|()| node)
    }

    /// Returns the link's row.
    pub fn add_edge(&mut self, source: u32, target: u32, weight: Option<f64>) -> Result<usize> {
        self.nodes.mark_linked(source);
        self.nodes.mark_linked(target);
        let row = self.links.add(source, target, weight);
        limits::EDGES.check(self.links.len(), self.file_name()).map(|()| row)
    }

    /// Sets a cell of a link. `column` is from `self.links.columns.column`.
    pub fn set_link_cell(&mut self, row: usize, column: usize, cell: &str) -> Result<()> {
        let file = self.reading.files.last().map_or("", |file| &file.name);
        self.links.columns.set(row, column, cell, file)
    }

    /// Declares two modes, by the name of each node's mode. Links should lead from actors to events.
    pub fn add_modes(&mut self, cells: Cells) -> Result<()> {
        self.add_column("mode", RawColumn { kind: Some(Kind::Mode), ..RawColumn::new(cells) })
    }

    pub fn add_column(&mut self, name: &str, column: RawColumn) -> Result<()> {
        let file = self.reading.files.last().map_or("", |file| &file.name);
        self.columns.add(name, column, file)?;
        limits::CELLS.check(self.columns.0.len().saturating_mul(self.nodes.len()), file)
    }

    /// Records how many of the file's `nodes`, which may repeat, are in the edges.
    pub fn count_matches(&mut self, mut nodes: Vec<u32>) {
        nodes.sort_unstable();
        nodes.dedup();
        let matched = nodes.iter().filter(|&&node| self.nodes.is_linked(node)).count();
        self.file().ids = (self.links.len() > 0).then_some(IdMatches { matched, of: nodes.len() });
    }

    pub fn require_nodes(&self) -> Result<()> {
        if self.nodes.len() > 0 {
            return Ok(());
        }
        let unused = self.reading.files.iter().filter(|file| file.role == NOT_USED);
        let unused = match examples(unused.map(|file| &*file.name)) {
            names if names.is_empty() => names,
            names => format!(" Not used: {names}."),
        };
        let message =
            format!("These files hold no nodes. Add a table with one edge a row.{unused}");
        Err(Error::Unsuitable(message))
    }

    /// Returns the dataset, and the communities of `self.result` as a cover of its nodes.
    pub fn finish(mut self) -> Result<(Dataset, Cover)> {
        self.require_nodes()?;
        limits::CELLS
            .check(self.columns.0.len().saturating_mul(self.nodes.len()), self.file_name())?;
        let modes = modes::find(&mut self)?;
        let mut node_notes = Vec::new();
        let has_node_table = self.reading.files.iter().any(|file| file.ids.is_some());
        let (nodes, final_index) = self.nodes.sorted();
        let (mut ids, mut row_order) = (Vec::new(), Vec::new());
        let mut column_notes = Vec::new();
        let mut typed_columns = None;
        let FinishedLinks { links, graph, negative, negative_rows } =
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| {
                    typed_columns = Some(self.columns.finish(&final_index, &mut column_notes))
                });
                scope.spawn(|_| {
                    (ids, row_order) = nodes.finish(&final_index, has_node_table, &mut node_notes);
                });
                self.links.finish(&final_index, &self.choices, &mut self.notes)
            });
        self.reading.negative_weights = negative_rows;
        self.notes.extend(node_notes.into_iter().chain(column_notes));
        let (mut columns, table) = typed_columns.unwrap_or_default();
        let hierarchy = self.hierarchy.finish(&mut columns, ids.len(), &mut self.notes);
        let to_cover = |groups: &Groups| {
            let member = |&(node, strength): &(u32, f32)| (final_index[node as usize], strength);
            let community = |(name, members): &(String, Vec<_>)| Community {
                name: name.clone(),
                ..Community::weighted(members.iter().map(member).collect())
            };
            Cover::new(final_index.len(), groups.iter().map(community).collect())
        };
        let truth = self
            .truth
            .map(|RawTruth { source, groups }| GroundTruth { source, cover: to_cover(&groups) });
        let mut network = Network::new(ids, graph, columns);
        network.negative = negative;
        if let Some(rows) = &links.rows {
            network.kinds = rows.graphs_by_kind(final_index.len(), links.distance_title.is_some());
        }
        network.modes = modes.as_ref().map(|modes| {
            let mut is_event = vec![false; final_index.len()];
            final_index
                .iter()
                .zip(&modes.is_event)
                .for_each(|(&node, &flag)| is_event[node as usize] = flag);
            Modes { names: modes.names.clone(), is_event }
        });
        network.hierarchy = hierarchy;
        network.ego_features = self.ego_features;
        network.seed_groups = (!self.seed_groups.is_empty()).then(|| to_cover(&self.seed_groups));
        let (choices, unused_choices) = self.choices.split();
        let dataset = Dataset {
            network,
            links,
            truth,
            table: NodeTable {
                id_title: self.id_title.unwrap_or("id".into()),
                order: row_order,
                columns: table,
                mode_column: modes.map(|modes| modes.column),
            },
            reading: ReadSummary { choices, ..self.reading },
            unused_choices,
            saved: None,
            notes: self.notes,
        };
        Ok((dataset, to_cover(&self.result)))
    }
}
