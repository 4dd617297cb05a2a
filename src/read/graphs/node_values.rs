//! Reads the files that hold one value a line for the numbered nodes of the network beside them:
//! Pajek's `.clu` and `.vec`, and KONECT's `ent.*`.

use super::GraphFile;
use crate::error::{Error, Result};
use crate::read::files::split_path;
use crate::read::files::text::Text;
use crate::wording::{counted, quoted};

pub(in crate::read) const TITLE: &str = "a value for each node";

/// Adds the values as a column, which is named after the file.
pub(in crate::read) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let (name, extension) = (split_path(text.name).1, text.extension());
    let is_pajek = ["clu", "vec"].contains(&&*extension);
    let lines =
        text.content.trim_end().lines().map(str::trim).filter(|line| !line.starts_with('%'));
    let values: Vec<&str> = match is_pajek {
        true => lines
            .filter(|line| !line.starts_with(['*', '#']))
            .flat_map(str::split_whitespace)
            .collect(),
        false => lines.map(|line| line.trim_matches('"')).collect(),
    };
    // KONECT numbers each mode from 1, and only the number of values tells which one is meant.
    let find = |prefix: &str, number: usize| graph.find(&format!("{prefix}{number}"));
    let fits = |prefix: &&str| {
        find(prefix, values.len()).is_some() && find(prefix, values.len() + 1).is_none()
    };
    let [prefix] = ["", "row ", "column "].into_iter().filter(fits).collect::<Vec<_>>()[..] else {
        let (values, nodes) = (counted(values.len(), "value"), counted(graph.node_count(), "node"));
        let network = quoted(split_path(graph.name).1);
        let cause =
            format!("its {values} cannot be matched by number to the {nodes} of {network}.");
        return Err(Error::in_file(text.name, cause));
    };
    let nodes: Vec<_> = (1..=values.len()).map(|number| find(prefix, number)).collect();
    let (stem, last_part) = name.rsplit_once('.').unwrap_or((name, name));
    let mut title = if is_pajek { stem } else { last_part };
    if is_pajek && graph.has_column(title) {
        title = name;
    }
    if extension == "clu" {
        graph.declare_partition(title);
    }
    let mut cells = nodes.into_iter().zip(values).filter_map(|(node, value)| Some((node?, value)));
    cells.try_for_each(|(node, value)| graph.set_on_node(node, title, value))
}
