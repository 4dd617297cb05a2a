//! Reads the `out.*` files of the KONECT collection. The first line gives the kind of network and
//! of weight, and each row has two ends, and perhaps a weight and a Unix time.

use super::GraphFile;
use super::graph_file::ROWS_AND_COLUMNS;
use super::words::require_number;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::wording::counted;

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let header = text.lines().next().map_or(String::new(), |(_, line)| line.to_lowercase());
    let has_word = |word: &str| header.split(['%', ' ', '\t']).any(|each| each == word);
    let (is_bipartite, is_dynamic) = (has_word("bip"), has_word("dynamic"));
    graph.directed = Some(has_word("asym"));
    let mut removals = 0;
    for (line, content) in text.lines().filter(|(_, content)| !content.starts_with(['%', '#'])) {
        let mut words = content.split_whitespace();
        let (Some(source), Some(target)) = (words.next(), words.next()) else {
            return Err(text.error(line, "an edge needs two nodes, with a space between them."));
        };
        let mut end = |id: &str, mode: usize| match is_bipartite {
            true => graph.declare_in_mode(&format!("{} {id}", ROWS_AND_COLUMNS[mode]), mode),
            false => graph.declare_node(id),
        };
        let (source, target) = (end(source, 0)?, end(target, 1)?);
        let weight = words.next().map(|word| require_number(word, text, line)).transpose()?;
        // In a dynamic network, -1 is the end of a link, and no enmity.
        if is_dynamic && weight.is_some_and(|weight| weight < 0.0) {
            removals += 1;
            continue;
        }
        let edge = graph.add_edge_between(source, target)?;
        weight.inspect(|&weight| graph.set_weight(edge, weight));
        words.next().map_or(Ok(()), |time| graph.set_on_edge(edge, "time", time))?;
    }
    graph.notes.extend((removals > 0).then(|| {
        format!("left out {}, so a link counts if it ever existed.", counted(removals, "removal"))
    }));
    Ok(())
}
