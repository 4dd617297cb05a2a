//! The network as a graph file has it: typed attributes, and a place and a colour for each node.

use std::borrow::Cow;

use super::tables::{self, Cell, Table};
use crate::analysis::Report;
use crate::dataset::Dataset;
use crate::layout::Point;

/// The page reads the same file.
const PALETTE: &str = include_str!("palette.json");
const GREY: [u8; 3] = [0xb9, 0xbe, 0xc4];
/// What readers of graph files take for the drawing or the id.
const RESERVED: [&str; 8] = ["id", "x", "y", "z", "r", "g", "b", "size"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    Text,
    Real,
    Whole,
}

pub(crate) struct Attribute {
    pub name: String,
    pub sort: Sort,
    /// Its column in the node table.
    column: usize,
}

pub(crate) struct Node<'a> {
    pub id: &'a str,
    pub label: &'a str,
    pub position: Point,
    pub colour: [u8; 3],
    /// Each with the number of its attribute.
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
        places: &[u32],
    ) -> Self {
        let table = tables::nodes(dataset, report);
        let own = dataset.table.columns.iter().map(|column| {
            let is_reserved = RESERVED.contains(&&*column.name.to_lowercase());
            // An earlier drawing gives way to this one, and the label has a place of its own.
            let is_replaced =
                is_reserved && column.network_column.is_none() || column.name == "label";
            let sort =
                if tables::numbers(dataset, column).is_some() { Sort::Real } else { Sort::Text };
            (!is_replaced).then_some((sort, is_reserved))
        });
        let added =
            [Sort::Whole, Sort::Text, Sort::Real, Sort::Text].map(|sort| Some((sort, false)));
        let attributes = own.chain(added).zip(1..).filter_map(|(kept, column)| {
            let (sort, is_reserved) = kept?;
            let mut name = table.header[column].clone();
            while is_reserved && table.header.contains(&name) {
                name.push('_');
            }
            Some(Attribute { name, sort, column })
        });
        let palette: Vec<&str> =
            serde_json::from_str(PALETTE).expect("the palette is a list of colours");
        let colour = |home: Option<u32>| {
            let hex = home.and_then(|at| {
                let place = places.get(at as usize).copied().unwrap_or(at);
                u32::from_str_radix(&palette[place as usize % palette.len()][1..], 16).ok()
            });
            hex.map_or(GREY, |hex| [16, 8, 0].map(|shift| (hex >> shift) as u8))
        };
        let colours = report.found.cover.primary_communities().into_iter().map(colour).collect();
        Self { attributes: attributes.collect(), dataset, table, positions, colours }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'a>> {
        let (network, table) = (&self.dataset.network, &self.dataset.table);
        let labels = table.columns.iter().find(|column| column.name == "label");
        table.order.iter().zip(self.table.rows()).map(move |(&node, row)| {
            let value =
                |(at, Attribute { sort, column, .. }): (usize, &Attribute)| match &row[*column] {
                    Cell::Number(number, _) => Some((at, number.to_string().into())),
                    Cell::Text(text) if *sort == Sort::Text => Some((at, text.clone())),
                    _ => None,
                };
            let (label, node) = (labels.and_then(|column| column.cells.get(node)), node as usize);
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
