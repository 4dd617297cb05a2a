//! Exports, one file for each format.

mod csv;
mod drawn;
mod gexf;
mod graphml;
mod json;
pub(crate) mod result_columns;
mod tables;
mod text;
mod xlsx;
mod xml;
mod zip;

pub(crate) use self::csv::without_apostrophe;
pub(crate) use self::zip::zipped;
pub(crate) use tables::{MEMBERSHIP_COLUMNS, SUMMARY_COLUMNS};

use serde::Serialize;

use crate::dataset::Dataset;
use crate::error::{Error, Result};
use crate::layout::{self, Point};
use crate::progress::Progress;
use crate::project;
use crate::read::Input;
use crate::report::Report;
use drawn::Drawn;

/// A form in which a result can be written.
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
    /// What the page calls the download. Its extension stands for the first form that has it.
    file_name: &'static str,
    #[serde(skip)]
    write: fn(&Work) -> Result<Vec<u8>>,
}

/// All that an export may hold.
pub(crate) struct Work<'a> {
    pub input: &'a Input<'a>,
    pub dataset: &'a Dataset,
    pub report: &'a Report,
    pub positions: &'a dyn Fn() -> Result<Vec<Point>>,
    /// Each community's place in the palette. Without one, it has that of its number.
    pub colours: &'a [u32],
}

impl Work<'_> {
    fn drawn(&self) -> Result<Drawn<'_>> {
        Ok(Drawn::new(self.dataset, self.report, (self.positions)()?, self.colours))
    }
}

impl Export {
    pub(crate) const ALL: [Self; 9] = [
        Self {
            id: "table",
            title: "Your node table with communities (CSV)",
            file_name: "communities.csv",
            write: |work| Ok(csv::bytes(&tables::nodes(work.dataset, work.report))),
        },
        Self {
            id: "xlsx",
            title: "Workbook: nodes, communities and memberships (xlsx)",
            file_name: "communities.xlsx",
            write: |&Work { dataset, report, .. }| {
                xlsx::bytes(&[
                    tables::nodes(dataset, report),
                    tables::summary(report),
                    tables::memberships(report),
                ])
            },
        },
        Self {
            id: "memberships",
            title: "Memberships with strengths (CSV)",
            file_name: "memberships.csv",
            write: |work| Ok(csv::bytes(&tables::memberships(work.report))),
        },
        Self {
            id: "summary",
            title: "A summary of each community (CSV)",
            file_name: "summary.csv",
            write: |work| Ok(csv::bytes(&tables::summary(work.report))),
        },
        Self {
            id: "graphml",
            title: "GraphML, with positions and colours",
            file_name: "communities.graphml",
            write: |work| Ok(graphml::bytes(&work.drawn()?)),
        },
        Self {
            id: "gexf",
            title: "GEXF, with positions and colours",
            file_name: "communities.gexf",
            write: |work| Ok(gexf::bytes(&work.drawn()?)),
        },
        Self {
            id: "snap",
            title: "One community a line, as SNAP's",
            file_name: "communities.txt",
            write: |work| Ok(csv::by_line(work.report)),
        },
        Self {
            id: "json",
            title: "The whole result (JSON)",
            file_name: "communities.json",
            write: |work| Ok(work.report.to_json().into_bytes()),
        },
        Self {
            id: "project",
            title: "A project, to open again (.coterie)",
            file_name: "project.coterie",
            write: |work| {
                project::write(work.input, work.dataset, work.report, &(work.positions)()?)
            },
        },
    ];

    /// The form with this id: `table`, `xlsx`, `memberships`, `summary`, `graphml`, `gexf`, `snap`,
    /// `json` or `project`.
    ///
    /// # Errors
    /// [`Error::Setting`] if there is none.
    pub fn named(id: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|each| each.id.eq_ignore_ascii_case(id)).ok_or_else(|| {
            let ids = Self::ALL.map(|each| each.id).join(", ");
            Error::Setting(format!("There is no format \"{id}\". The formats are {ids}."))
        })
    }

    /// The form that a file of this name would have.
    ///
    /// # Errors
    /// [`Error::Setting`] if its extension is that of none.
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

    /// The file's bytes. `report` must be of `dataset`, and that of `input`. For a form with
    /// positions the network is laid out, unless a project had them.
    ///
    /// # Errors
    /// [`Error::Unsuitable`] if the result does not fit in a workbook, and [`Error::Cancelled`].
    pub fn bytes(
        self,
        input: &Input,
        dataset: &Dataset,
        report: &Report,
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        let stage = progress.whole().part("Laying out the network", 0.0, 1.0);
        let positions = || {
            dataset.saved_positions().map_or_else(|| layout::settled(&dataset.network, stage), Ok)
        };
        self.of(&Work { input, dataset, report, positions: &positions, colours: &[] })
    }

    pub(crate) fn of(self, work: &Work) -> Result<Vec<u8>> {
        if work.report.found.cover.node_count() != work.dataset.network.node_count() {
            return Err(Error::Unsuitable("This result is of another network.".into()));
        }
        (self.write)(work)
    }
}
