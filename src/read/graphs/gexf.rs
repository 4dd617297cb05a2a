//! Reads GEXF 1.1 to 1.3. An edge of a dynamic network gives a link for each of its periods.

use indexmap::IndexMap;

use super::GraphFile;
use crate::error::Result;
use crate::read::columns::list;
use crate::read::files::text::Text;
use crate::read::files::xml::{self, Element, Visitor, as_boolean};
use crate::read::result_columns::may_be_weight;

const PERIOD_COLUMNS: [&str; 3] = ["start", "end", "time"];

/// The values of [`PERIOD_COLUMNS`]. They are all empty for what holds at all times.
type Period = [String; 3];

/// An edge whose end tag has not come yet.
struct OpenEdge {
    ends: [u32; 2],
    is_directed: Option<bool>,
    /// The title and the value of each attribute, and when it holds.
    values: Vec<(String, String, Period)>,
    /// When the edge exists.
    spells: Vec<Period>,
}

#[derive(Default)]
struct Attribute {
    title: String,
    kind: String,
    default: Option<String>,
}

impl Attribute {
    fn cell_text(&self, value: &str) -> String {
        match &*self.kind {
            "boolean" => as_boolean(value).into(),
            kind if kind.starts_with("list") && !list::is_list(value) => value.replace(',', ";"),
            _ => value.into(),
        }
    }
}

struct Gexf<'a, 'g> {
    graph: &'a mut GraphFile<'g>,
    /// The attributes of nodes and those of edges, each by id.
    attributes: [IndexMap<String, Attribute>; 2],
    /// The index in `attributes` of the class that is being declared.
    class: Option<usize>,
    /// The stack of open nodes, since nodes may be nested.
    open_nodes: Vec<u32>,
    /// The open edge, which is `Some(None)` if it lacks an end.
    edge: Option<Option<OpenEdge>>,
    is_dynamic: bool,
    /// Whether some edge has a `weight` of its own. Then it is 1 for the others.
    has_weights: bool,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let mut parser = Gexf {
        graph,
        attributes: Default::default(),
        class: None,
        open_nodes: Vec::new(),
        edge: None,
        is_dynamic: false,
        has_weights: false,
    };
    xml::walk(text, &mut parser)?;
    let Gexf { attributes: [node_attributes, edge_attributes], is_dynamic, has_weights, .. } =
        parser;
    graph.directed.get_or_insert(false);
    graph.notes.extend(is_dynamic.then(|| {
        match graph.is_legacy {
            true => "its times were left out, and all periods merged.".into(),
            false => {
                "each period of an edge is a link of its own, and the times of nodes were left out."
                    .into()
            }
        }
    }));
    for (id, attribute) in node_attributes.iter().chain(&edge_attributes) {
        graph.note_attribute_id(id, &attribute.title);
    }
    if has_weights {
        graph.set_default_on_edges("weight", "1")?;
    }
    for attribute in node_attributes.values() {
        attribute.default.iter().try_for_each(|value| {
            graph.set_default(&attribute.title, &attribute.cell_text(value))
        })?;
    }
    for attribute in edge_attributes.values() {
        attribute
            .default
            .iter()
            .try_for_each(|value| graph.set_default_on_edges(&attribute.title, value))?;
    }
    Ok(())
}

fn period(element: &Element) -> Period {
    [["start", "startopen"], ["end", "endopen"], ["timestamp", "timestamp"]]
        .map(|names| names.iter().find_map(|name| element.get(name)).unwrap_or("").into())
}

/// The periods in an edge's own tag. GEXF 1.3 may list several, as `<[1, 2]; [5, 7]>` or `<[1, 5]>`.
fn own_periods(element: &Element) -> Vec<Period> {
    let times = |name| {
        let parts = element.get(name).unwrap_or("").split(['<', '>', '[', ']', '(', ')', ',', ';']);
        parts.map(str::trim).filter(|time| !time.is_empty()).collect::<Vec<_>>()
    };
    let bounds = times("intervals");
    let intervals = bounds.chunks_exact(2).map(|bounds| [bounds[0], bounds[1], ""]);
    let listed = intervals.chain(times("timestamps").into_iter().map(|time| ["", "", time]));
    listed.map(|period| period.map(String::from)).collect()
}

fn is_timed(period: &Period) -> bool {
    period.iter().any(|time| !time.is_empty())
}

impl Gexf<'_, '_> {
    fn set(&mut self, element: &Element) -> Result<()> {
        let [id, value] = [element.get("for").or(element.get("id")), element.get("value")]
            .map(Option::unwrap_or_default);
        let undeclared = Attribute { title: id.into(), ..Attribute::default() };
        let attribute =
            self.attributes[usize::from(self.edge.is_some())].get(id).unwrap_or(&undeclared);
        match (&mut self.edge, self.open_nodes.last()) {
            (Some(Some(edge)), _) => {
                let value =
                    if self.graph.is_legacy { value.into() } else { attribute.cell_text(value) };
                edge.values.push((attribute.title.clone(), value, period(element)));
                self.graph.charge(attribute.title.len())
            }
            (None, Some(&node)) => {
                self.graph.set_on_node(node, &attribute.title, &attribute.cell_text(value))
            }
            _ => Ok(()),
        }
    }

    fn open_edge(&mut self, element: &Element) -> Result<Option<OpenEdge>> {
        let Some(ends) = self.graph.ends(element.ends(), || element.line())? else {
            return Ok(None);
        };
        // In version 1 every edge had a weight, so that no other attribute could be the weight.
        let weight = element.get("weight").or(self.graph.is_legacy.then_some("1"));
        self.has_weights |= weight.is_some();
        let own =
            [("weight", weight), ("label", element.get("label")), ("kind", element.get("kind"))];
        let values = own
            .into_iter()
            .filter_map(|(title, value)| Some((title.into(), value?.into(), Period::default())));
        let mut spells = own_periods(element);
        spells.extend(Some(period(element)).filter(is_timed));
        let is_directed = element.get("type").map(|kind| kind == "directed");
        Ok(Some(OpenEdge { ends, is_directed, values: values.collect(), spells }))
    }

    /// Adds a link for each period in which the edge has a weight, or else for each in which it
    /// exists. A value for any other period goes to all of them.
    fn add_edge(&mut self, OpenEdge { ends, is_directed, values, spells }: OpenEdge) -> Result<()> {
        let timed_weights =
            values.iter().filter(|(title, _, period)| is_timed(period) && may_be_weight(title));
        let mut links: IndexMap<&Period, Vec<usize>> =
            timed_weights.map(|(.., period)| (period, Vec::new())).collect();
        if links.is_empty() {
            links.extend(spells.iter().map(|period| (period, Vec::new())));
        }
        let always = Period::default();
        if links.is_empty() || self.graph.is_legacy {
            links = [(&always, Vec::new())].into();
        }
        let mut shared = Vec::new();
        for (index, (.., period)) in values.iter().enumerate() {
            links.get_mut(period).filter(|_| is_timed(period)).unwrap_or(&mut shared).push(index);
        }
        self.is_dynamic |= links.len() > 1;
        for (period, own) in links {
            let edge = self.graph.add_edge_between(ends[0], ends[1])?;
            self.graph.set_direction(edge, is_directed);
            for (title, value, _) in shared.iter().chain(&own).map(|&index| &values[index]) {
                self.graph.set_on_edge(edge, title, value)?;
            }
            for (title, time) in
                PERIOD_COLUMNS.iter().zip(period).filter(|(_, time)| !time.is_empty())
            {
                self.graph.set_on_edge(edge, title, time)?;
            }
        }
        Ok(())
    }
}

impl Visitor for Gexf<'_, '_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        let get = |name| element.get(name).unwrap_or("");
        match element.name {
            "graph" => {
                self.graph.directed.get_or_insert(get("defaultedgetype") == "directed");
                self.is_dynamic |= get("mode") == "dynamic";
            }
            "attributes" => {
                self.class = ["node", "edge"].iter().position(|&class| class == get("class"))
            }
            "attribute" => {
                let title = element.get("title").unwrap_or(get("id")).into();
                let attribute = Attribute { title, kind: get("type").into(), default: None };
                if let Some(class) = self.class {
                    self.attributes[class].insert(get("id").into(), attribute);
                }
            }
            "node" => {
                let node = self.graph.declare_node(element.node_id()?)?;
                self.open_nodes.push(node);
                self.graph.set_on_node(node, "label", get("label"))?;
            }
            "edge" => self.edge = Some(self.open_edge(element)?),
            "attvalue" => self.set(element)?,
            "spells" | "slices" | "spell" | "slice" => match &mut self.edge {
                // The spells replace the period in the edge's own tag, which only bounds them.
                Some(Some(edge)) if element.name.ends_with('s') => edge.spells.clear(),
                Some(Some(edge)) => edge.spells.push(period(element)),
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, content: &str) -> Result<()> {
        match name {
            "node" => _ = self.open_nodes.pop(),
            "edge" => return self.edge.take().flatten().map_or(Ok(()), |edge| self.add_edge(edge)),
            "default" => {
                if let Some((_, last)) =
                    self.class.and_then(|class| self.attributes[class].last_mut())
                {
                    last.default = Some(content.into());
                }
            }
            _ => {}
        }
        Ok(())
    }
}
