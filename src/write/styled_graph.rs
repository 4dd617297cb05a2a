//! The network as a graph file has it: typed attributes, and each node's position and colour.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::links::Links;
use super::palette::{GREY, PALE_GREY, palette};
use super::tables::{self, Table, unused_title};
use crate::analysis::Report;
use crate::dataset::{Dataset, TableColumn};
use crate::layout::Point;
use crate::read::result_columns::MODE_ID;

/// Readers of graph files take attributes with these names for the drawing, the label or the id.
const RESERVED: [&str; 13] =
    ["id", "x", "y", "z", "r", "g", "b", "size", "color", "xpos", "ypos", "zpos", "nodelabel"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AttributeType {
    Text,
    Real,
    Integer,
}

pub(crate) struct Attribute {
    pub id: String,
    pub name: String,
    pub attribute_type: AttributeType,
    /// The index of the attribute's column in the node table.
    column: usize,
}

pub(crate) struct Node<'a> {
    pub id: &'a str,
    pub label: &'a str,
    pub position: Point,
    pub colour: [u8; 3],
    /// The node's values, each with the index of its attribute.
    pub values: Vec<(usize, Cow<'a, str>)>,
}

pub(crate) struct StyledGraph<'a> {
    dataset: &'a Dataset,
    table: Table<'a>,
    positions: Vec<Point>,
    colours: Vec<[u8; 3]>,
    pub attributes: Vec<Attribute>,
    pub links: Links<'a>,
}

impl<'a> StyledGraph<'a> {
    pub fn new(
        dataset: &'a Dataset,
        report: &'a Report,
        positions: Vec<Point>,
        palette_indices: &[u32],
    ) -> Self {
        let table = tables::nodes(dataset, report);
        let is_mode = |name: &String| dataset.table.mode_column.as_ref() == Some(name);
        let is_left_out = |column: &TableColumn| {
            let is_truth = dataset.truth.as_ref().is_some_and(|truth| truth.source == column.name);
            column.network_column.is_none() && !is_truth && !is_mode(&column.name)
        };
        let has_drawing =
            dataset.table.columns.iter().any(|column| column.name == "x" && is_left_out(column));
        let user_columns = dataset.table.columns.iter().map(|column| {
            let is_reserved = RESERVED.contains(&&*column.name.to_lowercase());
            // This drawing replaces an earlier one, and the label is written separately.
            let is_replaced =
                is_reserved && has_drawing && is_left_out(column) || column.name == "label";
            let attribute_type = if tables::numbers(dataset, column).is_some() {
                AttributeType::Real
            } else {
                AttributeType::Text
            };
            (!is_replaced).then_some((attribute_type, is_reserved))
        });
        let result_columns =
            [AttributeType::Integer, AttributeType::Text, AttributeType::Real, AttributeType::Text]
                .map(|attribute_type| Some((attribute_type, false)));
        let level_columns =
            tables::exported_levels(report).iter().map(|_| Some((AttributeType::Text, false)));
        let attributes = user_columns
            .chain(result_columns)
            .chain(level_columns)
            .zip(1..)
            .filter_map(|(kept, column)| {
                let (attribute_type, is_reserved) = kept?;
                let title = &table.header[column];
                let name =
                    if is_reserved { unused_title(title, &table.header) } else { title.clone() };
                // Gephi takes the id d3 for yEd's label, so the ids are not the usual d0, d1 and so on.
                let id = if is_mode(title) { MODE_ID.into() } else { format!("a{column}") };
                Some(Attribute { id, name, attribute_type, column })
            });
        let palette = palette();
        let colour = |primary_community: Option<u32>| {
            let index = |community| *palette_indices.get(community as usize).unwrap_or(&community);
            primary_community.map(index).map_or(GREY, &palette)
        };
        let outside: FxHashSet<&str> = report.out_of_scope().iter().map(String::as_str).collect();
        let colours = (report
            .found
            .cover
            .primary_communities()
            .into_iter()
            .zip(&dataset.network.ids))
        .map(|(community, id)| if outside.contains(&**id) { PALE_GREY } else { colour(community) })
        .collect();
        let links = Links::new(dataset, &[]);
        Self { attributes: attributes.collect(), dataset, table, positions, colours, links }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'a>> {
        let Dataset { network, table, .. } = self.dataset;
        let labels = table.columns.iter().find(|column| column.name == "label");
        table.order.iter().zip(self.table.rows()).map(move |(&node, row)| {
            let value = |(index, attribute): (usize, &Attribute)| {
                let is_numeric = attribute.attribute_type != AttributeType::Text;
                Some((index, row[attribute.column].typed_value(is_numeric)?))
            };
            let label = labels.and_then(|column| column.cells.get(node));
            let node = node as usize;
            // On a screen y grows downwards, and in these formats upwards.
            let [x, y] = self.positions[node];
            Node {
                id: &network.ids[node],
                label: label.unwrap_or(network.name_of(node)),
                position: [x, -y],
                colour: self.colours[node],
                values: self.attributes.iter().enumerate().filter_map(value).collect(),
            }
        })
    }

    /// The word that both formats have for the links' direction.
    pub fn direction(&self) -> &'static str {
        if self.links.is_directed { "directed" } else { "undirected" }
    }
}
