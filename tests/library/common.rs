//! Helpers for the tests.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use coterie::{Dataset, Error, Export, Generator, Input, Progress, Report, Request};
use serde_json::Value;

pub type Files = Vec<(&'static str, String)>;

/// Settings are written as `nodes=60 communities=3`.
fn pairs(settings: &str) -> impl Iterator<Item = (&str, &str)> {
    settings.split_whitespace().map(|pair| pair.split_once('=').unwrap())
}

pub fn generate(model: &str, settings: &str, seed: u32) -> Files {
    let generator = Generator::new(model).unwrap().seed(seed);
    pairs(settings)
        .fold(generator, |all, (name, value)| all.set(name, value).unwrap())
        .files()
        .unwrap()
}

pub fn input<'a>(files: &'a [(&str, impl AsRef<[u8]>)]) -> Input<'a> {
    files.iter().fold(Input::new(), |input, (name, bytes)| input.file(name, bytes.as_ref()))
}

pub fn read(files: &[(&str, impl AsRef<[u8]>)]) -> Dataset {
    input(files).read().unwrap()
}

pub fn request(method: &str, settings: &str) -> Result<Request, Error> {
    pairs(settings).try_fold(Request::new(method)?, |all, (name, value)| all.set(name, value))
}

pub fn try_detect(data: &Dataset, method: &str, settings: &str) -> Result<Report, Error> {
    data.detect(&request(method, settings)?, &Progress::default())
}

pub fn detect(data: &Dataset, method: &str, settings: &str) -> Report {
    try_detect(data, method, settings).unwrap()
}

pub fn json(value: &impl serde::Serialize) -> Value {
    serde_json::to_value(value).unwrap()
}

pub fn members(report: &Report) -> Vec<String> {
    report.communities().iter().map(|community| community.members().join(" ")).collect()
}

/// A path in the shared material. A test that calls this is marked `#[ignore]`, and `npm test`
/// includes such tests where the folder exists.
pub fn shared(path: &str) -> PathBuf {
    let folder = std::env::var_os("COTERIE_SHARED").unwrap_or("../shared".into());
    let path = PathBuf::from(folder).join(path);
    assert!(path.exists(), "{} is absent; set COTERIE_SHARED", path.display());
    path
}

/// The files of a folder whose names begin with `prefix`.
pub fn read_folder(folder: &std::path::Path, prefix: &str) -> Result<Dataset, Error> {
    let mut input = Input::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.starts_with(prefix) && name != "expect.json" {
            input = input.file(&name, std::fs::read(entry.path()).unwrap());
        }
    }
    input.read()
}

/// The bytes of a file in tests/samples.
pub fn sample(name: &'static str) -> (&'static str, Vec<u8>) {
    (name, std::fs::read(format!("tests/samples/{name}")).unwrap())
}

pub fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut stream = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    stream.write_all(bytes.as_ref()).unwrap();
    stream.finish().unwrap()
}

pub fn tar(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.as_ref().len() as u64);
        archive.append_data(&mut header, name, bytes.as_ref()).unwrap();
    }
    archive.into_inner().unwrap()
}

/// The export of this id, after a run of Leiden.
pub fn exported(input: &Input, id: &str) -> Vec<u8> {
    let data = input.read().unwrap();
    let report = detect(&data, "leiden", "");
    Export::named(id).unwrap().bytes(input, &data, &report, &Progress::default()).unwrap()
}

/// All that was read, in a form that does not depend on the file: sorted edges with their weights,
/// and each column's type and sorted cells.
pub fn content(input: &Input) -> BTreeSet<String> {
    let graphml = String::from_utf8(exported(input, "graphml")).unwrap();
    let mut lines: BTreeSet<String> =
        graphml.lines().filter(|line| line.starts_with("<edge")).map(String::from).collect();
    let summary = json(&input.read().unwrap().summary());
    let table = exported(input, "table");
    let mut table = csv::Reader::from_reader(&table[..]);
    let header = table.headers().unwrap().clone();
    for row in table.records().map(Result::unwrap) {
        lines.insert(row[0].into());
        for column in summary["attributes"].as_array().unwrap() {
            let title = column["name"].as_str().unwrap();
            let cell = &row[header.iter().position(|each| each == title).unwrap()];
            let cell = cell.parse().map_or(cell.into(), |number: f64| number.to_string());
            lines.insert(format!("{}: {title} ({}) = {cell}", &row[0], column["kind"]));
        }
    }
    lines
}

pub fn notes(input: &Input) -> String {
    let notes = json(&input.read().unwrap().summary())["notes"].clone();
    notes.as_array().unwrap().iter().map(|note| format!("{}\n", note.as_str().unwrap())).collect()
}
