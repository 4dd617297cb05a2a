//! `coterie batch`: a job on each line in, and its result on each line out.

use std::io::{BufRead, BufReader, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use clap::Parser;
use coterie::{Dataset, Input, Progress, Report, Scope};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::arguments::{Arguments, Command, Detect};
use crate::{Result, detect};

/// One line of the input, which is turned into the arguments of `coterie detect`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Job {
    #[serde(rename = "id")]
    _id: Value,
    files: Vec<String>,
    truth: Option<String>,
    /// The reading flags, one command-line argument to an item.
    flags: Vec<String>,
    method: Option<String>,
    params: Map<String, Value>,
    seed: Option<u32>,
    stability: Option<u32>,
    output: Vec<String>,
    scope: Scope,
    /// These two are short for the keys of `scope`.
    nodes: Option<String>,
    links: Option<String>,
}

#[derive(Serialize)]
struct Answer {
    /// The job's id, or else the number of its line.
    id: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// The last job's network, which is kept since a parameter sweep has many jobs on one network.
struct CachedNetwork {
    arguments: Vec<String>,
    input: Input<'static>,
    dataset: Dataset,
}

impl Job {
    fn data_arguments(&self) -> Vec<String> {
        let truth = self.truth.iter().map(|truth| format!("--truth={truth}"));
        truth.chain(self.flags.clone()).chain(["--".into()]).chain(self.files.clone()).collect()
    }

    fn options(&self) -> Result<Detect> {
        if self.files.is_empty() || self.files.iter().chain(&self.truth).any(|file| file == "-") {
            return Err("A job needs \"files\": a list of paths.".into());
        }
        let settings = self.params.iter().map(|(name, value)| match value {
            Value::String(text) => format!("--set={name}={text}"),
            other => format!("--set={name}={other}"),
        });
        let arguments = (["coterie", "detect"].map(String::from).into_iter())
            .chain(self.method.iter().map(|method| format!("--method={method}")))
            .chain(self.seed.map(|seed| format!("--seed={seed}")))
            .chain(self.stability.map(|reruns| format!("--stability={reruns}")))
            .chain(self.output.iter().map(|path| format!("--output={path}")))
            .chain(settings)
            .chain(self.nodes.iter().map(|query| format!("--nodes={query}")))
            .chain(self.links.iter().map(|query| format!("--links={query}")))
            .chain(self.data_arguments());
        match Arguments::try_parse_from(arguments) {
            Ok(Arguments { command: Command::Detect(mut options) }) => {
                options.scope.base = self.scope.clone();
                Ok(*options)
            }
            Ok(_) => unreachable!("the first word is detect"),
            Err(error) => {
                let text = error.to_string();
                let lines = text.lines().map(str::trim).take_while(|line| !line.is_empty());
                Err(Vec::from_iter(lines).join(" ").trim_start_matches("error: ").into())
            }
        }
    }

    fn run(&self, cache: &mut Option<CachedNetwork>) -> Result<Report> {
        let options = self.options()?;
        let mut arguments = self.data_arguments();
        // This flag also bears on how the files are read.
        arguments.extend(options.scope.is_directed().then(|| "--directed".into()));
        let outputs = detect::outputs(&options)?;
        let cached = match cache.take().filter(|cached| cached.arguments == arguments) {
            Some(cached) => cached,
            None => {
                let input = detect::input(&options)?;
                CachedNetwork { dataset: input.read()?, input, arguments }
            }
        };
        let CachedNetwork { input, dataset, .. } = cache.insert(cached);
        detect::report(&options, outputs, input, dataset, &Progress::default())
    }
}

fn answer(line: &[u8], number: usize, cache: &mut Option<CachedNetwork>) -> Answer {
    let value = serde_json::from_slice::<Map<String, Value>>(line);
    let id = value.as_ref().ok().and_then(|job| job.get("id").cloned()).unwrap_or(number.into());
    let work = || -> Result<Report> {
        let job = value.and_then(|job| serde_json::from_value::<Job>(job.into()));
        job.map_err(|cause| format!("This line is not a valid job: {cause}."))?.run(cache)
    };
    match catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("Coterie itself failed on this job.".into()))
    {
        Ok(report) => Answer { id, result: Some(report), error: None },
        Err(error) => Answer { id, result: None, error: Some(error.to_string()) },
    }
}

/// Runs the jobs, and writes each answer as soon as it is ready. It fails at the end if any job
/// did.
pub fn run(path: &Path) -> Result<()> {
    let jobs: Box<dyn BufRead> = if path == "-" {
        Box::new(std::io::stdin().lock())
    } else {
        let file =
            std::fs::File::open(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
        Box::new(BufReader::new(file))
    };
    let mut cache = None;
    let mut failures = 0;
    for (line, number) in jobs.split(b'\n').zip(1..) {
        let line = line?;
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        if line.is_empty() {
            continue;
        }
        let answer = answer(line, number, &mut cache);
        failures += usize::from(answer.error.is_some());
        match std::io::stdout().write_all(crate::json_line(&answer)?.as_bytes()) {
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => break,
            written => written?,
        }
    }
    if failures == 0 { Ok(()) } else { Err(format!("{failures} of the jobs failed.").into()) }
}
