//! The extension module `coterie._engine`. The package beside it converts Python's objects.

mod background;

use std::sync::Arc;

use coterie::{Dataset, Export, Input, Report, Request, Scope};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::Deserialize;

pyo3::create_exception!(coterie, Error, PyValueError, "The data or a setting cannot be used.");

fn raised(error: impl ToString) -> PyErr {
    Error::new_err(error.to_string())
}

/// What to read and to run, apart from the files' bytes.
#[derive(Deserialize)]
struct Job {
    choices: Vec<(String, String, String)>,
    method: String,
    params: Vec<(String, String)>,
    seed: u32,
    stability: u32,
    scope: Scope,
    by: Option<String>,
    periods: Option<u32>,
}

impl Job {
    fn request(&self) -> Result<Request, coterie::Error> {
        let mut request = Request::new(&self.method)?.seed(self.seed).stability(self.stability);
        if let Some(column) = &self.by {
            request = request.by(column, self.periods);
        }
        let request = request.scope(self.scope.clone());
        self.params.iter().try_fold(request, |request, (name, value)| request.set(name, value))
    }

    fn input(
        &self,
        files: Vec<File>,
        truth: Option<File>,
    ) -> Result<Input<'static>, coterie::Error> {
        let mut input = files
            .iter()
            .fold(Input::new(), |input, (name, bytes)| input.file(name, bytes.to_vec()));
        if let Some((name, bytes)) = truth {
            input = input.truth_file(&name, bytes.to_vec());
        }
        self.choices
            .iter()
            .try_fold(input, |input, (what, of, value)| input.choose(what, of, value))
    }
}

type File = (String, PyBackedBytes);

/// A finished run, with the data that its exports need.
#[pyclass(frozen, module = "coterie._engine")]
struct Run {
    finished: Arc<(Input<'static>, Dataset, Report)>,
    threads: usize,
    /// The JSON of `coterie inspect`.
    #[pyo3(get)]
    summary: String,
    /// The JSON of `coterie detect`.
    #[pyo3(get)]
    report: String,
}

#[pymethods]
impl Run {
    #[new]
    fn new(
        python: Python,
        files: Vec<File>,
        truth: Option<File>,
        job: &str,
        threads: usize,
        watcher: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let job = serde_json::from_str::<serde_json::Value>(job).and_then(Job::deserialize);
        let job = job.map_err(|cause| raised(format!("A setting is wrong: {cause}.")))?;
        let request = job.request().map_err(raised)?;
        background::run(python, threads, Some(watcher), move |progress| {
            let input = job.input(files, truth)?;
            let dataset = input.read()?;
            let report = dataset.detect(&request, progress)?;
            Ok(Self {
                summary: serde_json::to_string(&dataset.summary()).expect("its keys are strings"),
                report: report.to_json(),
                finished: Arc::new((input, dataset, report)),
                threads,
            })
        })
    }

    /// The bytes of the format with this id, or else of the one that a file of this name has.
    fn export(&self, python: Python, file_name: &str, format: Option<&str>) -> PyResult<Vec<u8>> {
        let export = format.map_or_else(|| Export::for_file(file_name), Export::named);
        let (export, finished) = (export.map_err(raised)?, self.finished.clone());
        background::run(python, self.threads, None, move |progress| {
            export.bytes(&finished.0, &finished.1, &finished.2, progress)
        })
    }

    fn picture(&self, python: Python) -> PyResult<String> {
        let finished = self.finished.clone();
        background::run(python, self.threads, None, move |progress| {
            finished.1.picture(&finished.2, progress)
        })
    }
}

#[pymodule]
fn _engine(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Run>()?;
    module.add("Error", module.py().get_type::<Error>())?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MOST_BYTES", Input::MOST_BYTES)?;
    module.add("METHODS", serde_json::to_string(&coterie::methods()).map_err(raised)?)?;
    module.add("PALETTE", include_str!("../../src/write/palette.json"))
}
