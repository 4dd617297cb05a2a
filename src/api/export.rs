//! The registry of export formats.

use serde::Serialize;

use super::Input;
use crate::analysis::Report;
use crate::dataset::Dataset;
use crate::error::{Error, Result};
use crate::layout::{self, Point};
use crate::progress::Progress;
use crate::project;
use crate::write::{StyledGraph, csv, gexf, graphml, links, tables, xlsx};

/// A format in which a result can be written.
///
/// ```
/// use coterie::{Export, Input, Progress, Request};
///
/// let input = Input::new().file("edges.csv", "source,target\na,b\nc,d\n".as_bytes());
/// let (dataset, progress) = (input.read()?, Progress::default());
/// let report = dataset.detect(&Request::new("leiden")?, &progress)?;
///
/// assert_eq!(Export::named("snap")?.bytes(&input, &dataset, &report, &progress)?, b"a\tb\nc\td\n");
/// # Ok::<(), coterie::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Export {
    id: &'static str,
    title: &'static str,
    /// The name of the page's download. Where formats share an extension, it selects the first.
    file_name: &'static str,
    #[serde(skip)]
    write: fn(&Content) -> Result<Vec<u8>>,
}

/// All that an export may hold.
pub(crate) struct Content<'a> {
    pub input: &'a Input<'a>,
    pub dataset: &'a Dataset,
    pub report: &'a Report,
    /// A project's list of runs, as JSON. It may be empty.
    pub runs: &'a [u8],
    pub positions: &'a dyn Fn() -> Result<Vec<Point>>,
    /// Each community's index in the palette. If this is empty, its number serves as the index.
    pub colours: &'a [u32],
}

impl Content<'_> {
    fn styled_graph(&self) -> Result<StyledGraph<'_>> {
        Ok(StyledGraph::new(self.dataset, self.report, (self.positions)()?, self.colours))
    }
}

impl Export {
    pub(crate) const ALL: [Self; 12] = [
        Self {
            id: "table",
            title: "Your node table with communities (CSV)",
            file_name: "communities.csv",
            write: |content| Ok(csv::bytes(&tables::nodes(content.dataset, content.report))),
        },
        Self {
            id: "xlsx",
            title: "Workbook: nodes, communities, memberships and links (xlsx)",
            file_name: "communities.xlsx",
            write: |&Content { dataset, report, .. }| {
                let mut sheets = vec![
                    tables::nodes(dataset, report),
                    tables::summary(report),
                    tables::memberships(report),
                ];
                sheets.extend(Some(links::table(dataset)).filter(xlsx::fits));
                xlsx::bytes(&sheets)
            },
        },
        Self {
            id: "memberships",
            title: "Memberships with strengths (CSV)",
            file_name: "memberships.csv",
            write: |content| Ok(csv::bytes(&tables::memberships(content.report))),
        },
        Self {
            id: "summary",
            title: "A summary of each community (CSV)",
            file_name: "summary.csv",
            write: |content| Ok(csv::bytes(&tables::summary(content.report))),
        },
        Self {
            id: "links",
            title: "Your links, with their weights and columns (CSV)",
            file_name: "links.csv",
            write: |content| Ok(csv::bytes(&links::table(content.dataset))),
        },
        Self {
            id: "centrality",
            title: "Who matters: degree, PageRank, betweenness and more (CSV)",
            file_name: "centrality.csv",
            write: |content| Ok(csv::bytes(&tables::centrality(content.dataset, content.report))),
        },
        Self {
            id: "periods",
            title: "Each node's community in each period (CSV)",
            file_name: "periods.csv",
            write: |content| Ok(csv::bytes(&tables::periods(content.report))),
        },
        Self {
            id: "graphml",
            title: "GraphML, with positions and colours",
            file_name: "communities.graphml",
            write: |content| Ok(graphml::bytes(&content.styled_graph()?)),
        },
        Self {
            id: "gexf",
            title: "GEXF, with positions and colours",
            file_name: "communities.gexf",
            write: |content| Ok(gexf::bytes(&content.styled_graph()?)),
        },
        Self {
            id: "snap",
            title: "One community a line, as SNAP's",
            file_name: "communities.txt",
            write: |content| Ok(csv::snap_lines(content.report)),
        },
        Self {
            id: "json",
            title: "The whole result (JSON)",
            file_name: "communities.json",
            write: |content| Ok(content.report.to_json().into_bytes()),
        },
        Self {
            id: "project",
            title: "A project, to open again (.coterie)",
            file_name: "project.coterie",
            write: |content| {
                project::write(
                    &content.input.0,
                    content.dataset,
                    content.report,
                    content.runs,
                    &(content.positions)()?,
                )
            },
        },
    ];

    /// The format with this id: `table`, `xlsx`, `memberships`, `summary`, `links`, `centrality`,
    /// `periods`, `graphml`, `gexf`, `snap`, `json` or `project`.
    ///
    /// # Errors
    /// [`Error::Setting`] if there is none.
    pub fn named(id: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|each| each.id.eq_ignore_ascii_case(id)).ok_or_else(|| {
            let ids = Self::ALL.map(|each| each.id).join(", ");
            Error::Setting(format!("There is no format \"{id}\". The formats are {ids}."))
        })
    }

    /// The format that a file of this name would have.
    ///
    /// # Errors
    /// [`Error::Setting`] if no format has its extension.
    pub fn for_file(name: &str) -> Result<Self> {
        let extension = |each: &Self| each.file_name.trim_start_matches(|letter| letter != '.');
        Self::ALL
            .into_iter()
            .find(|each| name.to_lowercase().ends_with(extension(each)))
            .ok_or_else(|| {
                let mut known = Self::ALL.map(|each| extension(&each)).to_vec();
                known.sort_unstable();
                known.dedup();
                Error::Setting(format!(
                    "The name of the output must end in one of {}.",
                    known.join(", ")
                ))
            })
    }

    /// The file's bytes. `dataset` must have been read from `input`. For a format with positions,
    /// the network is laid out, unless it came from a project that holds them.
    ///
    /// # Errors
    /// [`Error::Unsuitable`] if `report` is of a network with other ids, links or attributes, or if
    /// the result does not fit in a workbook; and [`Error::Cancelled`].
    pub fn bytes(
        self,
        input: &Input,
        dataset: &Dataset,
        report: &Report,
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        let stage = progress.stage().substage("Laying out the network", 0.0, 1.0);
        let positions = || match dataset.saved_positions() {
            Some(saved) => Ok(saved.to_vec()),
            None => layout::compute(&dataset.network, stage),
        };
        self.write(&Content {
            input,
            dataset,
            report,
            runs: dataset.saved_runs(),
            positions: &positions,
            colours: &[],
        })
    }

    pub(crate) fn write(self, content: &Content) -> Result<Vec<u8>> {
        content.dataset.require_own(content.report)?;
        (self.write)(content)
    }
}
