//! Ground truth, from a file or from a column.

use super::columns::{Kind, RawColumn};
use super::draft::{Draft, NOT_USED};
use super::files::text::Text;
use super::groups::{Groups, NamedGroups, by_label};
use super::tables::role::is_named_truth;
use crate::error::{Error, Result};
use crate::wording::quoted;

pub(super) struct RawTruth {
    /// The name of the file or the column.
    pub source: String,
    pub groups: Groups,
}

/// Truth that was asked for wins over truth that was `found` among the files, and that over a
/// column which a format has for it. No such column is ever a feature.
pub(super) fn read(asked: Option<&Text>, mut found: Vec<&Text>, draft: &mut Draft) -> Result<()> {
    let chosen_column = draft.columns.settle_kinds(&draft.choices, &mut draft.notes);
    let is_chosen = |text: &Text| draft.choices.for_file("role", text.name).is_some();
    found.sort_by_key(|text| (!is_chosen(text), !is_named_truth(text), text.name));
    let is_truth = |column: &RawColumn| column.kind == Some(Kind::Truth);
    let mut files = asked.into_iter().chain(found);
    draft.truth = if let Some(column) = chosen_column.filter(|_| asked.is_none()) {
        Some(from_column(column, draft)?)
    } else if let Some(text) = files.next() {
        Some(from_file(text, draft)?)
    } else {
        draft.columns.0.values().position(is_truth).map(|at| from_column(at, draft)).transpose()?
    };
    for text in files {
        draft.begin_file(text.name, NOT_USED, text.preview());
        draft.notes.push(format!("{} was not used: other ground truth is.", text.name));
    }
    Ok(())
}

fn from_file(text: &Text, draft: &mut Draft) -> Result<RawTruth> {
    let named = NamedGroups::parse(text)?;
    if draft.nodes.len() == 0 {
        named.add_nodes(draft)?;
    }
    let groups = named.resolve(text, "ground truth", draft)?;
    if groups.iter().all(|(_, members)| members.is_empty()) {
        let cause = "this was read as ground truth, but has no communities.";
        return Err(Error::in_file(text.name, cause));
    }
    Ok(RawTruth { source: text.name.to_owned(), groups })
}

fn from_column(at: usize, draft: &Draft) -> Result<RawTruth> {
    let (source, cells) = (draft.columns.0.keys()[at].clone(), &draft.columns.0[at].cells);
    let groups = by_label(cells.iter().map(|(node, cell)| ((node, 1.0), cell)));
    if groups.is_empty() {
        return Err(Error::Setting(format!("The column {} is empty.", quoted(&source))));
    }
    Ok(RawTruth { source, groups })
}
