//! Reads Graphviz's DOT. Subgraphs are flattened, and clusters become a column.

mod tokens;

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::GraphFile;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::read::limits;
use tokens::Tokens;

const DRAWING_ATTRIBUTES: &[&str] = &[
    "color",
    "colorscheme",
    "fillcolor",
    "fixedsize",
    "fontcolor",
    "fontname",
    "fontsize",
    "height",
    "margin",
    "penwidth",
    "peripheries",
    "pos",
    "rects",
    "shape",
    "style",
    "width",
    "xlp",
];
/// Graphviz adds these to each edge that it has laid out.
const EDGE_GEOMETRY: [&str; 5] = ["pos", "lp", "xlp", "head_lp", "tail_lp"];
/// About how many bytes an entry of [`Attributes`] takes beside its text.
const ENTRY_BYTES: usize = 80;

type Attributes<'a> = IndexMap<Cow<'a, str>, Cow<'a, str>>;

/// What a graph or a subgraph hands on to the nodes and edges that first appear in it.
#[derive(Default, Clone)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

struct Dot<'a, 'b, 'g> {
    tokens: Tokens<'a>,
    graph: &'b mut GraphFile<'g>,
    /// The attributes of each node, which a later statement may replace.
    node_attributes: Vec<Attributes<'a>>,
    /// The pairs so far, if the graph is strict and so has no parallel edges.
    pairs: Option<FxHashSet<(u32, u32)>>,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let mut tokens = Tokens::new(text);
    let pairs = tokens.take_keyword("strict").then(FxHashSet::default);
    let is_directed = tokens.take_keyword("digraph");
    if !is_directed && !tokens.take_keyword("graph") {
        return Err(tokens.error("it must begin with graph or digraph"));
    }
    (graph.directed, graph.drawing_attributes) = (Some(is_directed), DRAWING_ATTRIBUTES);
    graph.is_multigraph = true;
    let mut parser = Dot { tokens, graph, node_attributes: Vec::new(), pairs };
    parser.read_graph(Defaults::default(), 0)?;
    let (has_more, node_attributes) = (!parser.tokens.is_at_end(), parser.node_attributes);
    graph.notes.extend(has_more.then(|| "only its first graph was read.".into()));
    for (node, attributes) in (0..).zip(node_attributes) {
        // \N stands for the node's own id.
        for (name, value) in
            attributes.iter().filter(|(name, value)| is_data(name) && *value != "\\N")
        {
            graph.set_on_node(node, name, value)?;
        }
    }
    Ok(())
}

/// Attributes such as `_draw_` hold the commands of a finished drawing.
fn is_data(name: &str) -> bool {
    !name.starts_with('_')
}

impl<'a> Dot<'a, '_, '_> {
    /// Reads a graph or a subgraph from after its keyword, and returns its nodes.
    fn read_graph(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<Vec<u32>> {
        limits::NESTING.check(depth, self.graph.name)?;
        let name = if self.tokens.is_at("{") { "".into() } else { self.tokens.id()? };
        if !self.tokens.take("{") {
            return Err(self.tokens.error("a { is missing"));
        }
        let (mut members, mut attributes) = (Vec::new(), Attributes::new());
        while !self.tokens.take("}") {
            let mut ahead = self.tokens;
            if self.tokens.take(";") || self.tokens.take(",") {
            } else if self.tokens.take_keyword("node") {
                self.read_attributes(&mut defaults.node)?;
            } else if self.tokens.take_keyword("edge") {
                self.read_attributes(&mut defaults.edge)?;
            } else if self.tokens.take_keyword("graph") {
                self.read_attributes(&mut attributes)?;
            } else if !ahead.is_at("{") && ahead.id().map(|_| ahead.is_at("="))? {
                self.read_attribute(&mut attributes)?;
            } else {
                members.extend(self.read_chain(&defaults, depth)?);
            }
        }
        members.sort_unstable();
        members.dedup();
        if depth > 0 && name.starts_with("cluster") {
            let title = attributes.get("label").filter(|label| !label.is_empty()).unwrap_or(&name);
            members.iter().try_for_each(|&node| self.graph.set_on_node(node, "cluster", title))?;
        }
        Ok(members)
    }

    /// Reads a statement such as `a [x=1]` or `a -> {b c} -> d`, and returns its nodes.
    fn read_chain(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<u32>> {
        let mut groups = vec![self.read_group(defaults, depth)?];
        while self.tokens.take("->") || self.tokens.take("--") {
            groups.push(self.read_group(defaults, depth)?);
        }
        let mut own = Attributes::new();
        self.read_attributes(&mut own)?;
        if let [nodes] = &groups[..] {
            for &node in nodes {
                let copy = self.copy(&own)?;
                self.node_attributes[node as usize].extend(copy);
            }
        } else {
            let mut attributes = self.copy(&defaults.edge)?;
            attributes.extend(own);
            attributes.retain(|name, _| is_data(name) && !EDGE_GEOMETRY.contains(&&**name));
            groups
                .windows(2)
                .try_for_each(|ends| self.add_edges(&ends[0], &ends[1], &attributes))?;
        }
        Ok(groups.concat())
    }

    /// Reads a subgraph, or nodes with commas between them.
    fn read_group(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<u32>> {
        if self.tokens.take_keyword("subgraph") || self.tokens.is_at("{") {
            let (node, edge) = (self.copy(&defaults.node)?, self.copy(&defaults.edge)?);
            return self.read_graph(Defaults { node, edge }, depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let start = self.tokens;
            let id = self.tokens.id()?;
            if id.trim().is_empty() {
                return Err(start.error("a node's name is empty"));
            }
            nodes.push(self.graph.declare_node(&id)?);
            if self.node_attributes.len() < self.graph.node_count() {
                let copy = self.copy(&defaults.node)?;
                self.node_attributes.push(copy);
            }
            // A port only says where on the node an edge is drawn.
            while self.tokens.take(":") {
                self.tokens.id()?;
            }
            if !self.tokens.take(",") || self.tokens.is_at("}") {
                return Ok(nodes);
            }
        }
    }

    fn add_edges(
        &mut self,
        sources: &[u32],
        targets: &[u32],
        attributes: &Attributes,
    ) -> Result<()> {
        limits::EDGES.check(sources.len().saturating_mul(targets.len()), self.graph.name)?;
        let is_directed = self.graph.directed == Some(true);
        for (&a, &b) in sources.iter().flat_map(|a| targets.iter().map(move |b| (a, b))) {
            let pair = if is_directed { (a, b) } else { (a.min(b), a.max(b)) };
            if self.pairs.as_mut().is_some_and(|pairs| !pairs.insert(pair)) {
                continue;
            }
            let edge = self.graph.add_edge_between(a, b)?;
            for (name, value) in attributes {
                match (&**name, &**value) {
                    ("dir", "none" | "both") => self.graph.set_direction(edge, Some(false)),
                    ("dir", "forward") => self.graph.set_direction(edge, Some(true)),
                    _ => self.graph.set_on_edge(edge, name, value)?,
                }
            }
        }
        Ok(())
    }

    /// Reads any lists in square brackets that come next.
    fn read_attributes(&mut self, attributes: &mut Attributes<'a>) -> Result<()> {
        while self.tokens.take("[") {
            while !self.tokens.take("]") {
                if !self.tokens.take(",") && !self.tokens.take(";") {
                    self.read_attribute(attributes)?;
                }
            }
        }
        Ok(())
    }

    fn read_attribute(&mut self, attributes: &mut Attributes<'a>) -> Result<()> {
        let name = self.tokens.id()?;
        let value = if self.tokens.take("=") { self.tokens.id()? } else { "true".into() };
        attributes.insert(name, value);
        Ok(())
    }

    /// Copies count towards the limit, since defaults can make them far larger than the file.
    fn copy(&mut self, attributes: &Attributes<'a>) -> Result<Attributes<'a>> {
        let bytes = attributes.iter().map(|(name, value)| name.len() + value.len() + ENTRY_BYTES);
        self.graph.charge(bytes.sum()).map(|()| attributes.clone())
    }
}
