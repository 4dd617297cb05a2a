//! The `.coterie` file: a zip archive of the user's files as they were, their choices, the result,
//! the other runs and the positions. docs/exports.md describes it.
//!
//! Every version of the format must always open. tests/samples has a file of each.

mod periods;
mod result;

use std::io::Cursor;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(crate) use result::SavedResult;

use crate::analysis::Report;
use crate::dataset::{Choice, Dataset, SavedWork};
use crate::error::{Error, Result};
use crate::layout::Point;
use crate::read::{self, File, Sources, UnpackBudget, copy_entry};
use crate::write::json::to_json;
use crate::write::zip_archive;

const VERSION: u32 = 2;
const MANIFEST: &str = "coterie.json";
const RESULT: &str = "result.json";
const RUNS: &str = "runs.json";
const POSITIONS: &str = "positions.json";
const TRUTH: &str = "truth";

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    /// The names of the entries `files/0`, `files/1` and so on.
    files: Vec<String>,
    /// The name of the entry `truth`.
    truth_file: Option<String>,
    choices: Vec<Choice>,
}

/// A project's entries other than the user's files.
struct Entries {
    file_name: String,
    result_json: Vec<u8>,
    result: SavedResult,
    runs_json: Vec<u8>,
    /// The nodes' positions, in the order of the result's ids.
    positions: Vec<Point>,
}

impl Entries {
    /// The positions in the order of the dataset's nodes, if there is a finite one for each.
    fn positions_in(&self, dataset: &Dataset) -> Option<Vec<Point>> {
        let nodes =
            self.result.nodes_in(dataset).filter(|nodes| nodes.len() == self.positions.len())?;
        let mut positions = vec![[0.0; 2]; nodes.len()];
        nodes
            .iter()
            .zip(&self.positions)
            .for_each(|(&node, &position)| positions[node as usize] = position);
        positions.as_flattened().iter().all(|value| value.is_finite()).then_some(positions)
    }
}

/// Reads the sources, one of which may be a project.
pub(crate) fn read(inputs: &Sources) -> Result<Dataset> {
    let (sources, entries) = unpack_with_entries(inputs)?;
    let dataset = read::dataset(sources)?;
    let is_current = inputs.files.len() == 1
        && inputs.graph.is_none()
        && inputs.truth_file.is_none()
        && inputs.choices.is_empty();
    let saved = entries.map(|entries| SavedWork {
        positions: is_current.then(|| entries.positions_in(&dataset)).flatten(),
        file_name: entries.file_name,
        result: entries.result_json,
        runs: if is_current { entries.runs_json } else { Vec::new() },
        is_current,
    });
    Ok(Dataset { saved, ..dataset })
}

/// `runs` is the page's list of runs, which is passed through as it is. It may be empty.
pub(crate) fn write(
    sources: &Sources,
    dataset: &Dataset,
    report: &Report,
    runs: &[u8],
    positions: &[Point],
) -> Result<Vec<u8>> {
    let mut sources = unpack(sources)?;
    sources.files.extend(sources.graph.take().map(|graph| graph.to_file()));
    let manifest = Manifest {
        version: VERSION,
        files: sources.files.iter().map(|file| file.name.clone()).collect(),
        truth_file: sources.truth_file.as_ref().map(|file| file.name.clone()),
        choices: dataset.reading.choices.clone(),
    };
    let entries =
        [to_json(&manifest), to_json(&SavedResult::of(dataset, report)), to_json(&positions)];
    let entries = [MANIFEST, RESULT, POSITIONS]
        .map(String::from)
        .into_iter()
        .zip(entries.iter().map(Vec::as_slice));
    let files =
        sources.files.iter().zip(0..).map(|(file, index)| (format!("files/{index}"), &*file.bytes));
    let truth = sources.truth_file.iter().map(|file| (TRUTH.to_owned(), &*file.bytes));
    let runs = (!runs.is_empty()).then(|| (RUNS.to_owned(), runs));
    Ok(zip_archive(&entries.chain(runs).chain(files).chain(truth).collect::<Vec<_>>()))
}

/// Replaces any project among the sources by the files and choices that it holds.
pub(crate) fn unpack<'a>(sources: &'a Sources) -> Result<Sources<'a>> {
    Ok(unpack_with_entries(sources)?.0)
}

fn unpack_with_entries<'a>(sources: &'a Sources) -> Result<(Sources<'a>, Option<Entries>)> {
    let (projects, others): (Vec<_>, Vec<_>) =
        sources.files.iter().partition(|file| is_project(file));
    let (mut opened, entries) = match projects[..] {
        [] => (Sources::default(), None),
        [only] => open(only).map(|(opened, entries)| (opened, Some(entries)))?,
        [_, second, ..] => return Err(Error::in_file(&second.name, "open one project at a time.")),
    };
    // A file given beside the project replaces the project's file of the same name.
    opened.files.retain(|file| others.iter().all(|other| other.name != file.name));
    opened.files.extend(others.into_iter().map(File::borrowed));
    let chooses_truth = sources.choices.iter().any(|choice| choice.value == "truth");
    let saved_truth = opened.truth_file.take().filter(|_| !chooses_truth);
    opened.truth_file = sources.truth_file.as_ref().map(File::borrowed).or(saved_truth);
    opened.graph = sources.graph.clone();
    opened.choices.extend(sources.choices.iter().cloned());
    Ok((opened, entries))
}

fn is_project(file: &File) -> bool {
    let has_manifest = || {
        zip::ZipArchive::new(Cursor::new(&*file.bytes))
            .is_ok_and(|zip| zip.index_for_name(MANIFEST).is_some())
    };
    let is_top_level = !file.name.contains('/');
    is_top_level
        && (file.name.to_lowercase().ends_with(".coterie")
            || file.bytes.starts_with(b"PK") && has_manifest())
}

fn parse<T: DeserializeOwned>(bytes: &[u8], name: &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    if let Ok(Versioned { version }) = serde_json::from_slice(bytes)
        && version > VERSION
    {
        let cause = format!(
            "this was saved by a newer Coterie, in version {version} of the format. Update Coterie to open it."
        );
        return Err(Error::in_file(name, cause));
    }
    serde_json::from_slice(bytes).map_err(|cause| damaged(name, cause))
}

fn damaged(name: &str, cause: impl std::fmt::Display) -> Error {
    Error::in_file(name, format!("this project is damaged: {cause}."))
}

fn open(File { name, bytes, .. }: &File) -> Result<(Sources<'static>, Entries)> {
    let mut zip = UnpackBudget::for_packed(bytes.len()).open_zip(name, bytes)?;
    let has_runs = zip.index_for_name(RUNS).is_some();
    let mut entry = |path: &str| {
        let index =
            zip.index_for_name(path).ok_or_else(|| damaged(name, format!("it lacks {path}")))?;
        let mut bytes = Vec::new();
        copy_entry(&mut zip, index, &mut bytes)
            .map(|()| bytes)
            .map_err(|cause| damaged(name, cause))
    };
    let manifest: Manifest = parse(&entry(MANIFEST)?, name)?;
    let mut sources = Sources { choices: manifest.choices, ..Sources::default() };
    if manifest.version == 1 {
        sources.choices.push(read::validated_choice("reading", "", read::LEGACY_READING)?);
    }
    for (file, index) in manifest.files.iter().zip(0..) {
        sources.files.push(File::new(file, entry(&format!("files/{index}"))?));
    }
    if let Some(file) = &manifest.truth_file {
        sources.truth_file = Some(File::new(file, entry(TRUTH)?));
    }
    let result_json = entry(RESULT)?;
    let result = parse(&result_json, name)?;
    let positions = parse(&entry(POSITIONS)?, name)?;
    let runs_json = if has_runs { entry(RUNS)? } else { Vec::new() };
    Ok((sources, Entries { file_name: name.clone(), result_json, result, runs_json, positions }))
}
