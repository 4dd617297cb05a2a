//! Reads the ground truth from a file or from a column.

use super::columns::{Kind, RawColumn};
use super::draft::{Draft, NOT_USED};
use super::files::text::Text;
use super::groups::{Groups, NamedGroups, by_label};
use super::tables::role::is_named_truth;
use crate::error::{Error, Result};
use crate::numeric::CompactSort;
use crate::wording::quoted;

pub(super) struct RawTruth {
    /// The name of the file or the column.
    pub source: String,
    pub groups: Groups,
}

/// Truth that the user named wins over truth that was `detected` among the files, and that wins
/// over a column which a format reserves for it. No such column is ever a feature.
pub(super) fn read(
    requested: Option<&Text>,
    mut detected: Vec<&Text>,
    draft: &mut Draft,
) -> Result<()> {
    let chosen_column = draft.columns.apply_chosen_kinds(&draft.choices, &mut draft.notes);
    let is_chosen = |text: &Text| draft.choices.for_file("role", text.name).is_some();
    detected.compact_sort_by_key(|text| (!is_chosen(text), !is_named_truth(text), text.name));
    let is_truth = |column: &RawColumn| column.kind == Some(Kind::Truth);
    let mut files = requested.into_iter().chain(detected);
    draft.truth = if let Some(column) = chosen_column.filter(|_| requested.is_none()) {
        Some(from_column(column, draft)?)
    } else if let Some(text) = files.next() {
        Some(from_file(text, draft)?)
    } else {
        draft
            .columns
            .0
            .values()
            .position(is_truth)
            .map(|index| from_column(index, draft))
            .transpose()?
    };
    for text in files {
        draft.begin_file(text.name, NOT_USED, text.preview());
        draft.notes.push(format!(
            "{} was not used: the ground truth comes from another file or column.",
            text.name
        ));
    }
    Ok(())
}

fn from_file(text: &Text, draft: &mut Draft) -> Result<RawTruth> {
    let named_groups = NamedGroups::parse(text)?;
    if draft.nodes.len() == 0 {
        named_groups.add_nodes(draft)?;
    }
    let groups = named_groups.resolve(text, "ground truth", draft)?;
    if groups.iter().all(|(_, members)| members.is_empty()) {
        let cause = "this was read as ground truth, but has no communities.";
        return Err(Error::in_file(text.name, cause));
    }
    Ok(RawTruth { source: text.name.to_owned(), groups })
}

fn from_column(index: usize, draft: &Draft) -> Result<RawTruth> {
    let source = draft.columns.0.keys()[index].clone();
    let cells = &draft.columns.0[index].cells;
    let groups = by_label(cells.iter().map(|(node, cell)| ((node, 1.0), cell)));
    if groups.is_empty() {
        return Err(Error::Setting(format!("The column {} is empty.", quoted(&source))));
    }
    Ok(RawTruth { source, groups })
}
