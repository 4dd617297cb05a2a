//! Reads GUESS's GDF, which is a table of nodes and then one of edges, each under a typed header.

use super::GraphFile;
use super::words::boolean;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::read::limits;

const TYPES: [&str; 10] = [
    "varchar", "boolean", "bool", "double", "float", "int", "integer", "tinyint", "bigint", "long",
];
const DRAWING_ATTRIBUTES: &[&str] =
    &["x", "y", "width", "height", "visible", "labelvisible", "fixed", "strokecolor", "labelcolor"];

struct Field<'a> {
    title: &'a str,
    default: &'a str,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let (mut fields, mut is_edge, mut separator) = (Vec::new(), false, ',');
    for (line, content) in text.lines() {
        let heading = content.split_once('>').filter(|(name, _)| {
            ["nodedef", "edgedef"].iter().any(|known| name.trim().eq_ignore_ascii_case(known))
        });
        if let Some((name, header)) = heading {
            is_edge = name.starts_with(['e', 'E']);
            separator =
                [',', ';', '\t'].into_iter().find(|&mark| header.contains(mark)).unwrap_or(',');
            fields = cells(header, separator).into_iter().map(field).collect();
            // A user's "width" or "height" is an attribute, unless the nodes are placed too.
            if !is_edge && fields.iter().any(|field| field.title == "x") {
                graph.drawing_attributes = DRAWING_ATTRIBUTES;
            }
            continue;
        }
        let cells = cells(content, separator);
        if fields.is_empty() || cells.is_empty() || content.starts_with("# ") {
            continue;
        }
        if cells.len() > fields.len() {
            let cause = format!(
                "this row has {} values, but its header has {}. Put quotes around a value that holds the separator.",
                cells.len(),
                fields.len()
            );
            return Err(text.error(line, cause));
        }
        let cell = |column: usize| cells.get(column).copied().filter(|cell| !cell.is_empty());
        let values = (fields.iter().enumerate())
            .map(|(column, field)| (field.title, cell(column).unwrap_or(field.default)));
        if !is_edge {
            let id = cell(0).ok_or_else(|| text.error(line, "an id is missing."))?;
            limits::CELLS.check(fields.len().saturating_mul(line), text.name)?;
            let node = graph.declare_node(id)?;
            values.skip(1).try_for_each(|(title, value)| graph.set_on_node(node, title, value))?;
        } else if let Some(edge) =
            graph.add_edge([0, 1].map(|end| cell(end).unwrap_or("")), || line)?
        {
            for (title, value) in values.skip(2) {
                match title.eq_ignore_ascii_case("directed") {
                    true => graph.set_direction(edge, boolean(value).or(Some(false))),
                    false => graph.set_on_edge(edge, title, value)?,
                }
            }
        }
    }
    Ok(())
}

/// Parses a definition such as `home town VARCHAR(32) default 'Oslo'`.
fn field(definition: &str) -> Field<'_> {
    let lower = definition.to_ascii_lowercase();
    let (end, default) = match lower.find(" default ") {
        Some(start) => (start, &definition[start + " default ".len()..]),
        None => (lower.len(), ""),
    };
    let is_type =
        |(_, word): &(&str, &str)| word.split('(').next().is_some_and(|name| TYPES.contains(&name));
    let typed = lower[..end].trim_end().rsplit_once(' ').filter(is_type);
    let [title, default] = [&definition[..typed.map_or(end, |(title, _)| title.len())], default]
        .map(|part| part.trim().trim_matches(['\'', '"']));
    Field { title, default }
}

/// Splits a row, up to its last value. Either kind of quote may surround a value, and it closes
/// only before a separator, since writers do not escape the apostrophe of O'Brien.
fn cells(row: &str, separator: char) -> Vec<&str> {
    let mut cells = Vec::new();
    let mut rest = Some(row);
    // Once the search for a closing quote has failed, a second would only take time.
    let mut quotes = vec!['\'', '"'];
    while let Some(start) = rest.map(|rest| rest.trim_start_matches(' ')) {
        let quoted =
            start.chars().next().filter(|first| quotes.contains(first)).and_then(|quote| {
                let mut splits = start
                    .match_indices(quote)
                    .skip(1)
                    .map(|(end, _)| (&start[1..end], &start[end + 1..]));
                let closed = splits.find(|(_, after)| {
                    after
                        .trim_start_matches(' ')
                        .chars()
                        .next()
                        .is_none_or(|next| next == separator)
                });
                quotes.retain(|&other| other != quote || closed.is_some());
                closed
            });
        let (cell, after) =
            quoted.unwrap_or_else(|| start.split_at(start.find(separator).unwrap_or(start.len())));
        cells.push(cell.trim());
        rest = after.split_once(separator).map(|(_, rest)| rest);
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}
