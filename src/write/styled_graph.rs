//! The network as a graph file has it: typed attributes, and each node's position and colour.

use std::borrow::Cow;

use super::tables::{self, Cell, Table};
use crate::analysis::Report;
use crate::dataset::Dataset;
use crate::layout::Point;

/// The communities' colours. The page reads the same file.
const PALETTE: &str = include_str!("palette.json");
/// The colour of an unassigned node.
const GREY: [u8; 3] = [0xb9, 0xbe, 0xc4];
/// Readers of graph files take attributes with these names for the drawing or the id.
const RESERVED: [&str; 8] = ["id", "x", "y", "z", "r", "g", "b", "size"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AttributeType {
    Text,
    Real,
    Integer,
}

pub(crate) struct Attribute {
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
}

impl<'a> StyledGraph<'a> {
    pub fn new(
        dataset: &'a Dataset,
        report: &'a Report,
        positions: Vec<Point>,
        palette_indices: &[u32],
    ) -> Self {
        let table = tables::nodes(dataset, report);
        let user_columns = dataset.table.columns.iter().map(|column| {
            let is_reserved = RESERVED.contains(&&*column.name.to_lowercase());
            // This drawing replaces an earlier one, and the label is written separately.
            let is_replaced =
                is_reserved && column.network_column.is_none() || column.name == "label";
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
        let attributes =
            user_columns.chain(result_columns).zip(1..).filter_map(|(kept, column)| {
                let (attribute_type, is_reserved) = kept?;
                let mut name = table.header[column].clone();
                while is_reserved && table.header.contains(&name) {
                    name.push('_');
                }
                Some(Attribute { name, attribute_type, column })
            });
        let palette: Vec<&str> =
            serde_json::from_str(PALETTE).expect("the palette is a list of colours");
        let colour = |primary_community: Option<u32>| {
            let hex = primary_community.and_then(|community| {
                let palette_index =
                    palette_indices.get(community as usize).copied().unwrap_or(community);
                u32::from_str_radix(&palette[palette_index as usize % palette.len()][1..], 16).ok()
            });
            hex.map_or(GREY, |hex| [16, 8, 0].map(|shift| (hex >> shift) as u8))
        };
        let colours = report.found.cover.primary_communities().into_iter().map(colour).collect();
        Self { attributes: attributes.collect(), dataset, table, positions, colours }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'a>> {
        let Dataset { network, table, .. } = self.dataset;
        let labels = table.columns.iter().find(|column| column.name == "label");
        table.order.iter().zip(self.table.rows()).map(move |(&node, row)| {
            let value = |(index, attribute): (usize, &Attribute)| match &row[attribute.column] {
                Cell::Number(number, _) => Some((index, number.to_string().into())),
                Cell::Text(text) if attribute.attribute_type == AttributeType::Text => {
                    Some((index, text.clone()))
                }
                _ => None,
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

    pub fn is_weighted(&self) -> bool {
        self.dataset.network.graph.is_weighted()
    }

    pub fn edges(&self) -> impl Iterator<Item = (&'a str, &'a str, f64)> {
        let network = &self.dataset.network;
        let id = |node: u32| network.ids[node as usize].as_str();
        network.graph.weighted_edges().map(move |(a, b, weight)| (id(a), id(b), weight))
    }
}
