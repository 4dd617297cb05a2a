//! Nodes as points in space, placed by their attributes: projections, nearest neighbours and
//! k-means. The methods cluster these points, and the layout follows them where there are no links.

mod encoding;
pub(crate) mod k_means;
mod of_table;
mod points;
mod projection;
mod similarity_graph;

pub(crate) use encoding::encode;
pub(crate) use of_table::{orthonormalise, random_directions};
pub(crate) use points::{Points, square_distance};
pub(crate) use projection::{Attributes, centred, embed, on_principal_axes, principal_components};
pub(crate) use similarity_graph::similarity_graph;
