//! `coterie detect`: one run, with its progress and its files.

use std::io::IsTerminal;
use std::sync::Arc;
use std::time::{Duration, Instant};

use coterie::{Dataset, Input, Progress, Report, Request};
use indicatif::{ProgressBar, ProgressStyle};

use crate::Result;
use crate::arguments::Detect;
use crate::files::{self, Output};
use crate::stopwatch::Stopwatch;

const BAR_STEPS: u64 = 1000;
const READING: &str = "Reading the files";

/// Runs the command, and returns the text for standard output.
pub fn run(options: &Detect) -> Result<String> {
    let outputs = outputs(options)?;
    let started = Instant::now();
    let bar = progress_bar()?;
    let stopwatch = Arc::new(Stopwatch::default());
    stopwatch.begin(READING);
    let input = input(options)?;
    let dataset = input.read()?;
    stopwatch.begin("Finding communities");
    let (listener_bar, listener_stopwatch) = (bar.clone(), stopwatch.clone());
    let progress = Progress::new(move |step, share_done| {
        listener_stopwatch.begin(step);
        listener_bar.set_message(step);
        listener_bar.set_position((share_done * BAR_STEPS as f64) as u64);
    });
    let report = report(options, outputs, &input, &dataset, &progress)?;
    bar.finish_and_clear();
    if options.timings {
        eprint!("{stopwatch}");
    }
    if std::io::stderr().is_terminal() {
        let seconds = started.elapsed().as_secs_f64();
        let threads = progress.threads_used();
        eprintln!(
            "Took {seconds:.2} s on {threads} thread{}.",
            if threads == 1 { "" } else { "s" }
        );
    }
    Ok(if options.data.json { report.to_json() } else { report.to_string() })
}

/// Checks the output files. It is called before any work, so that a wrong name costs no time.
pub fn outputs(options: &Detect) -> Result<Vec<Output<'_>>> {
    let output = |path| Output::new(path, options.format.as_deref(), &options.data);
    options.output.iter().map(|path| output(path)).collect()
}

/// Runs the method or restores a project's result, and writes the outputs.
pub fn report(
    options: &Detect,
    outputs: Vec<Output>,
    input: &Input,
    dataset: &Dataset,
    progress: &Progress,
) -> Result<Report> {
    let saved = if asks_for_a_run(options) { None } else { dataset.saved_report()? };
    let report = match saved {
        Some(report) => report,
        None => dataset.detect(&request(options, dataset)?, progress)?,
    };
    for output in outputs {
        output.write(&output.export.bytes(input, dataset, &report, progress)?)?;
    }
    Ok(report)
}

fn asks_for_a_run(Detect { method, choices, stability, scope, by, .. }: &Detect) -> bool {
    method.is_some()
        || by.is_some()
        || scope.scope().is_some()
        || !choices.settings.is_empty()
        || choices.seed.or(*stability).is_some()
}

/// Asking to use the direction also says that the links have one, unless another flag denies it.
pub fn input(options: &Detect) -> Result<Input<'static>> {
    let input = files::input_of(&options.data)?;
    let is_implied = options.scope.is_directed() && options.data.reading.direction.is_none();
    Ok(if is_implied { input.choose("direction", "", "yes")? } else { input })
}

/// A project's settings hold unless a method is named, and its scope unless another is given.
fn request(options: &Detect, dataset: &Dataset) -> Result<Request> {
    let mut request = dataset.saved_request()?.unwrap_or_default();
    if let Some(method) = &options.method {
        request = Request::new(method)?.scope(request.current_scope().clone());
    }
    if let Some(scope) = options.scope.scope() {
        request = request.scope(scope);
    }
    if let Some(seed) = options.choices.seed {
        request = request.seed(seed);
    }
    if let Some(reruns) = options.stability {
        request = request.stability(reruns);
    }
    if let Some(column) = &options.by {
        request = request.by(column, options.periods);
    }
    let mut settings = options.choices.settings.iter();
    Ok(settings.try_fold(request, |request, (name, value)| request.set(name, value))?)
}

/// Makes a progress bar that shows only on a terminal.
fn progress_bar() -> Result<ProgressBar> {
    let style = ProgressStyle::with_template(
        "{bar:30} {percent:>3}% {elapsed:>3}, about {eta} left  {msg}",
    )?;
    let bar = ProgressBar::new(BAR_STEPS).with_style(style).with_message(READING);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    Ok(bar.with_finish(indicatif::ProgressFinish::AndClear))
}
