//! Adds a graph file's edges to the draft, with their weight, direction and other attributes.

use super::GraphFile;
use super::edges::{EdgeColumn, parse_number};
use crate::dataset::ColumnRole;
use crate::error::{Error, Result};
use crate::read::choices::NONE;
use crate::read::draft::Draft;
use crate::read::links::weight_fault;
use crate::read::titles::{WEIGHTS, is_distance};
use crate::wording::{counted, quoted};

impl GraphFile<'_> {
    /// `nodes` has the draft's node for each of the file's.
    pub(super) fn add_links(&self, nodes: &[u32], draft: &mut Draft) -> Result<()> {
        let weight_title = self.choose_weight(draft);
        let weights = weight_title.map_or(Ok(Vec::new()), |title| self.weights(title))?;
        if !weights.is_empty() {
            draft.links.weight_title = weight_title.map(String::from);
        }
        let first_row = draft.links.len();
        let rows = self.rows(draft);
        for &(edge, is_reversed) in &rows {
            let (source, target) = self.edges[edge as usize];
            let (source, target) = if is_reversed { (target, source) } else { (source, target) };
            let weight = weights.get(edge as usize).copied().flatten();
            draft.add_edge(nodes[source as usize], nodes[target as usize], weight)?;
        }
        for (name, column) in &self.edge_columns {
            // NetworkX numbers the parallel edges of each pair, unless the user names them.
            let is_counter = (name == "key" && self.is_multigraph || name == "networkx_key")
                && column.cells.iter().all(|(_, cell)| cell.parse::<u32>().is_ok());
            if self.is_legacy || is_counter || weight_title == Some(name) {
                continue;
            }
            let (index, cells) =
                (draft.links.columns.column(name), column.cells.sorted(|edge| edge));
            let default = column.default.as_deref().unwrap_or("");
            for (row, &(edge, _)) in (first_row..).zip(&rows) {
                draft.set_link_cell(row, index, cells.get(edge).unwrap_or(default))?;
            }
        }
        Ok(())
    }

    /// Returns the edge of each row, and whether its ends change places. Among directed edges, one
    /// without direction has two rows.
    fn rows(&self, draft: &mut Draft) -> Vec<(u32, bool)> {
        let direction_of =
            |edge: usize| self.edge_directions.get(edge).copied().flatten().or(self.directed);
        let declared = (0..self.edges.len()).map(direction_of).max().flatten();
        declared.inspect(|&is_directed| draft.links.declare_directed(is_directed));
        let is_directed = declared == Some(true) && !self.is_legacy;
        let mut rows = Vec::with_capacity(self.edges.len());
        for (edge, &(source, target)) in self.edges.iter().enumerate() {
            if is_directed {
                rows.push((edge as u32, false));
                let is_mutual = direction_of(edge) == Some(false) && source != target;
                rows.extend(is_mutual.then_some((edge as u32, true)));
            } else if !self.is_listed_twice || source <= target {
                rows.push((edge as u32, false));
            }
        }
        if rows.len() > self.edges.len() {
            let edges = counted(rows.len() - self.edges.len(), "edge");
            draft.note(format!(
                "some edges have a direction, so {edges} without one went both ways."
            ));
        }
        // Links lead from the first mode to the second, whichever way the file lists them.
        let is_in_second_mode = |node: u32| self.second_mode.contains(&node);
        if !is_directed
            && rows.iter().all(|&(edge, _)| is_in_second_mode(self.edges[edge as usize].0))
        {
            rows.iter_mut().for_each(|(_, is_reversed)| *is_reversed = true);
        }
        rows
    }

    /// Returns the title of the attribute that is the weight.
    fn choose_weight(&self, draft: &mut Draft) -> Option<&str> {
        let has_numbers = |column: &EdgeColumn| {
            column.numbers().next().is_some()
                || column.default_number().is_some() && !self.edges.is_empty()
        };
        let numeric = self.edge_columns.iter().filter(|(_, column)| has_numbers(column));
        let options: Vec<String> = numeric.map(|(name, _)| name.clone()).collect();
        let declared = || options.iter().position(|name| self.weight_title.as_ref() == Some(name));
        let by_name = || {
            WEIGHTS.iter().find_map(|name| {
                options.iter().position(|option| option.eq_ignore_ascii_case(name))
            })
        };
        let distance = || {
            options.iter().position(|name| {
                let mut cells = self.edge_columns[name].cells.iter();
                !self.is_legacy
                    && is_distance(name)
                    && cells.all(|(_, cell)| parse_number(cell).is_some())
            })
        };
        let guess = || declared().or_else(by_name).or_else(distance);
        let chosen = draft.choices.column("weight", self.name, &options).unwrap_or_else(guess);
        let title = chosen.and_then(|index| self.edge_columns.get_key_value(&options[index]));
        let title = title.map(|(name, _)| &**name);
        if !options.is_empty() {
            let column = title.unwrap_or(NONE).into();
            draft.file().parts.push(ColumnRole { part: "weight", column, options });
        }
        title
    }

    /// Returns a weight for each edge, or an empty list if they are strengths that are all 1.
    fn weights(&self, title: &str) -> Result<Vec<Option<f64>>> {
        let column = &self.edge_columns[title];
        let values = || {
            column.default_number().into_iter().chain(column.numbers().map(|(_, weight)| weight))
        };
        if let Some(fault) = values().find_map(weight_fault) {
            return Err(Error::in_file(self.name, format!("in {}, {fault}", quoted(title))));
        }
        if values().all(|weight| weight == 1.0) && (self.is_legacy || !is_distance(title)) {
            return Ok(Vec::new());
        }
        let mut weights = vec![column.default_number(); self.edges.len()];
        column.numbers().for_each(|(edge, weight)| weights[edge as usize] = Some(weight));
        Ok(weights)
    }
}
