//! Reads NetDraw's VNA, whose sections are tables of nodes, of ties, and of how to draw them.

use super::GraphFile;
use super::words::Words;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::read::titles::canonical;

/// A file without ties only describes the nodes of another.
pub(in crate::read) fn has_ties(text: &Text) -> bool {
    text.lines().any(|(_, line)| line.starts_with('*') && canonical(line) == "tiedata")
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    const SECTIONS: [&str; 4] = ["nodedata", "nodeproperties", "tiedata", "tieproperties"];
    let (mut section, mut titles) = ("", Vec::new());
    let mut has_drawing = false;
    for (line, content) in text.lines() {
        let heading = content.strip_prefix('*').map(canonical);
        if let Some(name) =
            heading.and_then(|name| SECTIONS.into_iter().find(|&known| known == name))
        {
            (section, titles) = (name, Vec::new());
            has_drawing |= name.ends_with("properties");
            continue;
        }
        let cells = cells(content, titles.len());
        if titles.is_empty() {
            titles = cells;
            continue;
        }
        if cells.len() > titles.len() && section.ends_with("data") {
            let cause = format!(
                "this row has {} values, but its header has {}. Put quotes around a value with spaces.",
                cells.len(),
                titles.len()
            );
            return Err(text.error(line, cause));
        }
        let cell = |column: usize| cells.get(column).map_or("", |cell| cell.trim());
        let mut values = titles.iter().zip(&cells);
        match section {
            "nodedata" | "nodeproperties" if cell(0).is_empty() => {
                return Err(text.error(line, "an id is missing."));
            }
            "nodedata" => {
                let node = graph.declare_node(cell(0))?;
                values
                    .skip(1)
                    .try_for_each(|(title, value)| graph.set_on_node(node, title, value))?;
            }
            "nodeproperties" => _ = graph.declare_node(cell(0))?,
            "tiedata" => {
                if let Some(edge) = graph.add_edge([cell(0), cell(1)], || line)? {
                    values.nth(1);
                    values.try_for_each(|(title, value)| graph.set_on_edge(edge, title, value))?;
                }
                // Each column is a relation, and holds the strength of the tie in it.
                if let ([_, _, relation], None) = (&titles[..], &graph.weight_title) {
                    graph.weight_title = Some((*relation).into());
                }
            }
            _ => {}
        }
    }
    graph.notes.extend(has_drawing.then(|| "the properties of its drawing were left out.".into()));
    graph.direct_unless_symmetric();
    Ok(())
}

/// Spaces, commas and tabs all separate values. But where tabs or commas alone give the header's
/// `width`, a value may be empty or hold spaces.
fn cells(content: &str, width: usize) -> Vec<&str> {
    let words: Vec<&str> = Words::new(content, ",").collect();
    let fits = |&separator: &char| {
        words.len() != width && width > 1 && content.split(separator).count() == width
    };
    match ['\t', ','].into_iter().find(fits) {
        Some(separator) => {
            content.split(separator).map(|cell| cell.trim().trim_matches('"')).collect()
        }
        None => words,
    }
}
