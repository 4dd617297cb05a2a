//! Reads three formats with no header and one statement a line: SIF, TGF and LGL.

use super::GraphFile;
use super::words::{Words, require_number};
use crate::error::Result;
use crate::read::files::text::Text;

/// Cytoscape's Simple Interaction Format has a source, a kind of interaction, and any number of
/// targets. If the file has a tab, only tabs separate them.
pub(super) fn read_sif(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let has_tabs = text.lines().any(|(_, content)| content.contains('\t'));
    for (line, content) in text.lines().filter(|(_, content)| !content.starts_with("# ")) {
        let cells: Vec<&str> = match has_tabs {
            true => content.split('\t').map(|cell| unquoted(cell.trim())).collect(),
            false => Words::new(content, "").collect(),
        };
        match cells[..] {
            [] | ["", ..] => return Err(text.error(line, "an id is missing.")),
            [id] => _ = graph.declare_node(id)?,
            [_, _] => {
                let cause = "a line of SIF needs a source, a kind of interaction and a target.";
                return Err(text.error(line, cause));
            }
            [source, interaction, ref targets @ ..] => {
                let source = graph.declare_node(source)?;
                for target in targets.iter().filter(|id| !id.trim().is_empty()) {
                    let target = graph.declare_node(target)?;
                    let edge = graph.add_edge_between(source, target)?;
                    graph.set_on_edge(edge, "interaction", interaction)?;
                }
            }
        }
    }
    Ok(())
}

/// The Trivial Graph Format has the nodes, a line with `#`, and the edges. A label may follow each.
pub(super) fn read_tgf(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let mut is_past_nodes = false;
    for (line, content) in text.lines() {
        let mut words = Words::new(content, "");
        match words.next().map(str::trim) {
            None | Some("") => return Err(text.error(line, "an id is missing.")),
            // A comment may stand before the nodes.
            Some("#") => is_past_nodes |= content == "#" || graph.node_count() > 0,
            Some(id) if !is_past_nodes => {
                let node = graph.declare_node(id)?;
                graph.set_on_node(node, "label", unquoted(words.rest.trim()))?;
            }
            Some(source) => {
                let target = words.next().unwrap_or("");
                if let Some(edge) = graph.add_edge([source, target], || line)? {
                    graph.set_on_edge(edge, "label", unquoted(words.rest.trim()))?;
                }
            }
        }
    }
    if !is_past_nodes {
        let cause =
            "the line with # alone, which stands between nodes and edges in TGF, is missing.";
        return Err(text.error(text.line_at(text.content.trim_end().len()), cause));
    }
    Ok(())
}

/// The Large Graph Layout's format has `#` and a node, and then its neighbours, perhaps with weights.
pub(super) fn read_lgl(text: &Text, graph: &mut GraphFile) -> Result<()> {
    graph.directed = Some(false);
    let mut source = None;
    for (line, content) in text.lines() {
        let heading = content.strip_prefix('#');
        let mut words = Words::new(heading.unwrap_or(content), "");
        let id = words.next().filter(|id| !id.trim().is_empty());
        let node = graph.declare_node(id.ok_or_else(|| text.error(line, "an id is missing."))?)?;
        match (heading, source, words.next()) {
            (Some(_), _, None) => source = Some(node),
            (Some(_), _, Some(_)) => return Err(text.error(line, "an id in LGL has no spaces.")),
            (None, None, _) => return Err(text.error(line, "LGL must begin with # and a node.")),
            (None, Some(source), weight) => {
                let edge = graph.add_edge_between(source, node)?;
                if let Some(weight) = weight {
                    graph.set_weight(edge, require_number(weight, text, line)?);
                }
            }
        }
    }
    Ok(())
}

fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).trim()
}
