//! Turns the entries of an adjacency matrix into links.

use super::column_role;
use crate::error::Result;
use crate::network::WeightedLink;
use crate::read::draft::Draft;

/// Computed correlations may differ from their mirror images by rounding.
const SYMMETRY_TOLERANCE: f64 = 1e-9;

/// A symmetric matrix lists each link twice, and a triangular one once. Any other has a direction.
pub(super) fn add(mut entries: Vec<WeightedLink>, file: &str, draft: &mut Draft) -> Result<()> {
    let tolerance = if draft.choices.is_legacy() { 0.0 } else { SYMMETRY_TOLERANCE };
    entries.sort_by_key(|&(source, target, _)| (source, target));
    let is_mirrored = |&(source, target, weight): &WeightedLink| {
        let mirror = entries.binary_search_by_key(&(target, source), |&(a, b, _)| (a, b));
        mirror.is_ok_and(|index| (entries[index].2 - weight).abs() <= tolerance * weight.abs())
    };
    let is_symmetric = entries.iter().all(is_mirrored);
    let is_triangular =
        entries.iter().all(|(a, b, _)| a <= b) || entries.iter().all(|(a, b, _)| a >= b);
    draft.links.declare_directed(!is_symmetric && !is_triangular);
    // If the user asks for direction, each half of a symmetric matrix is a link.
    if is_symmetric && draft.choices.peek("direction", "") != Some("yes") {
        entries.retain(|(source, target, _)| source <= target);
    }
    let options = ["weight".to_owned()];
    let column = draft.choices.column("weight", file, &options).unwrap_or(Some(0));
    draft.file().parts.push(column_role("weight", column, &options));
    let is_weighted = column.is_some() && entries.iter().any(|&(_, _, weight)| weight != 1.0);
    entries.into_iter().try_for_each(|(source, target, weight)| {
        draft.add_edge(source, target, is_weighted.then_some(weight)).map(drop)
    })
}
