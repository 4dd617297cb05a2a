//! Finds the two modes of a bipartite network. They always end up as a column of the node table,
//! which no method takes for an attribute, and which exports carry back out.

use indexmap::IndexMap;

use super::columns::{Kind, RawColumn};
use super::draft::Draft;
use super::titles::{canonical, is_actor, is_event};
use crate::dataset::Cells;
use crate::error::{Error, Result};
use crate::wording::{quoted, with_commas};

const MODE_TITLES: &[&str] =
    &["mode", "type", "nodetype", "kind", "class", "category", "nodeset", "bipartite"];
/// With fewer rows, or fewer for each node, sources and targets may stay apart by chance.
const MIN_ROWS: usize = 12;
const MIN_ROWS_PER_NODE: f64 = 1.5;

/// The modes, with the nodes numbered as they were read.
pub(super) struct FoundModes {
    pub column: String,
    pub names: [String; 2],
    pub is_event: Vec<bool>,
}

pub(super) fn find(draft: &mut Draft) -> Result<Option<FoundModes>> {
    let chosen = draft.choices.has_two_modes();
    if chosen == Some(false) || draft.choices.is_legacy() {
        return Ok(None);
    }
    let mut found = from_declared_column(draft)?.or_else(|| from_titled_column(draft));
    if found.is_none()
        && let Some(cells) = cells_from_ends(draft, chosen.is_some())
    {
        draft.add_modes(cells)?;
        found = from_declared_column(draft)?;
    }
    let Some(modes) = found else {
        let message = "These links cannot have two modes: some nodes are at both ends of them.";
        return chosen.map_or(Ok(None), |_| Err(Error::Setting(message.into())));
    };
    // A column that only restates the mode would make a method split the network by mode.
    let restating = draft.columns.0.iter().enumerate().filter(|(_, (name, column))| {
        **name == modes.column || column.kind.is_none() && bipartition(column, draft).is_some()
    });
    for index in restating.map(|(index, _)| index).collect::<Vec<_>>() {
        draft.columns.0[index].kind = Some(Kind::Ignore);
    }
    let events = modes.is_event.iter().filter(|&&is_event| is_event).count();
    let [actors, events] = [modes.is_event.len() - events, events].map(with_commas);
    let [actor, event] = modes.names.each_ref().map(|name| quoted(name));
    draft
        .notes
        .push(format!("The network has two modes: {actors} of {actor} and {events} of {event}."));
    Ok(Some(modes))
}

/// Uses the column that a reader or the user gave the type `mode`.
fn from_declared_column(draft: &Draft) -> Result<Option<FoundModes>> {
    let declared = draft.columns.0.iter().rfind(|(_, column)| column.kind == Some(Kind::Mode));
    let Some((name, column)) = declared else { return Ok(None) };
    let found = bipartition(column, draft).map(|sides| oriented(name, sides, draft));
    let is_demanded = column.declared.is_some() || draft.choices.peek("type", name) == Some("mode");
    if found.is_none() && is_demanded {
        return Err(Error::Setting(format!(
            "The column {} cannot give the modes. It must have two values, and every link must join one to the other.",
            quoted(name)
        )));
    }
    Ok(found)
}

fn from_titled_column(draft: &Draft) -> Option<FoundModes> {
    MODE_TITLES.iter().find_map(|title| {
        let is_candidate = |(name, column): &(&String, &RawColumn)| {
            // Exports add a number to a name that is taken, as in "mode (2)".
            column.kind.is_none() && canonical(name).trim_end_matches(char::is_numeric) == *title
        };
        let mut candidates = draft.columns.0.iter().filter(is_candidate);
        candidates
            .find_map(|(name, column)| Some(oriented(name, bipartition(column, draft)?, draft)))
    })
}

/// The column's two values in ascending order, and whether each node has the second, if every link
/// joins one value to the other. A node without a value takes that of its side of its links, if
/// it has any.
fn bipartition(column: &RawColumn, draft: &Draft) -> Option<([String; 2], Vec<Option<bool>>)> {
    let mut nodes_by_value: IndexMap<&str, Vec<u32>> = IndexMap::new();
    for (node, cell) in column.cells.iter() {
        nodes_by_value.entry(cell).or_default().push(node);
        (nodes_by_value.len() <= 2).then_some(())?;
    }
    nodes_by_value.sort_keys();
    let names: [&str; 2] = nodes_by_value.keys().copied().collect::<Vec<_>>().try_into().ok()?;
    let mut known = vec![None; draft.nodes.len()];
    for (nodes, is_second) in nodes_by_value.values().zip([false, true]) {
        nodes.iter().for_each(|&node| known[node as usize] = Some(is_second));
    }
    // A column that only one mode has would otherwise pass, wherever its values keep apart.
    let is_known = |&&(a, b): &&(u32, u32)| known[a as usize].and(known[b as usize]).is_some();
    (2 * draft.links.ends().iter().filter(is_known).count() > draft.links.len()).then_some(())?;
    let mut sides = known.clone();
    for &(a, b) in draft.links.ends() {
        let [a, b] = [a as usize, b as usize];
        let side_of_a = known[a].or(known[b].map(|side| !side))?;
        (*sides[a].get_or_insert(side_of_a) == side_of_a
            && *sides[b].get_or_insert(!side_of_a) != side_of_a)
            .then_some(())?;
    }
    Some((names.map(String::from), sides))
}

/// Decides which mode is the events: by the modes' names, or else by where most links point. A node
/// with neither a value nor a link is taken for an actor.
fn oriented(
    column: &str,
    (mut names, is_second): ([String; 2], Vec<Option<bool>>),
    draft: &Draft,
) -> FoundModes {
    let eventness =
        |name: &String| i32::from(is_event(name) || name == "1") - i32::from(is_actor(name));
    let pointing_at_first =
        draft.links.ends().iter().filter(|ends| is_second[ends.1 as usize] == Some(false)).count();
    let by_links = (2 * pointing_at_first).cmp(&draft.links.len());
    let first_is_event = eventness(&names[0]).cmp(&eventness(&names[1])).then(by_links).is_gt();
    if first_is_event {
        names.reverse();
    }
    let is_event = is_second.into_iter().map(|side| side == Some(!first_is_event)).collect();
    FoundModes { column: column.into(), names, is_event }
}

/// A column of modes, if no source is ever a target.
fn cells_from_ends(draft: &Draft, is_chosen: bool) -> Option<Cells> {
    // Papers that cite and papers that are cited are still all papers.
    (is_chosen || !draft.links.is_declared_directed()).then_some(())?;
    let mut sides = vec![None; draft.nodes.len()];
    for &(source, target) in draft.links.ends() {
        for (node, side) in [(source, 0), (target, 1)] {
            (*sides[node as usize].get_or_insert(side) == side).then_some(())?;
        }
    }
    let rows = draft.links.len();
    let is_dense = |side: usize| {
        rows as f64
            >= MIN_ROWS_PER_NODE * sides.iter().filter(|&&own| own == Some(side)).count() as f64
    };
    (is_chosen || rows >= MIN_ROWS && is_dense(0) && is_dense(1)).then_some(())?;
    let titles =
        draft.links.end_titles.as_ref().filter(|[a, b]| a != b && !a.is_empty() && !b.is_empty());
    let names = titles.map_or(["source", "target"], |titles| titles.each_ref().map(String::as_str));
    Some((0..).zip(sides).filter_map(|(node, side)| Some((node, names[side?]))).collect())
}
