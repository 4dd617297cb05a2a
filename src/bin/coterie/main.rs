//! The command line. Results go to standard output, and all that varies to standard error.

mod arguments;
mod batch;
mod detect;
mod files;
mod scope;
mod stopwatch;

use std::io::{ErrorKind, Write};
use std::num::NonZeroU8;
use std::process::ExitCode;

use arguments::{Arguments, Command, Generate};
use clap::Parser;
use coterie::Generator;

type Failure = Box<dyn std::error::Error + Send + Sync>;
type Result<T> = std::result::Result<T, Failure>;

/// The exit status of any failure.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    match run(Arguments::parse().command).and_then(|text| print(&text)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", error.to_string().replace(char::is_control, " "));
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// Runs the command, and returns the text for standard output.
fn run(command: Command) -> Result<String> {
    match command {
        Command::Inspect(data) => {
            let summary = files::input_of(&data)?.read()?.summary();
            if data.json { json_line(&summary) } else { Ok(summary.to_string()) }
        }
        Command::Detect(options) => on_threads(options.threads, || detect::run(&options)),
        Command::Batch { jobs, threads } => {
            on_threads(threads, || batch::run(&jobs)).map(|()| String::new())
        }
        Command::Score(score) => {
            let comparison = files::compare(&score)?;
            if score.json { json_line(&comparison) } else { Ok(comparison.to_string()) }
        }
        Command::Methods { json: true } => json_line(&coterie::methods()),
        Command::Methods { json: false } => Ok(paragraphs(&coterie::methods())),
        Command::Generate(options) => generate(&options),
    }
}

fn on_threads<T: Send>(
    threads: Option<NonZeroU8>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let threads = threads.map_or(0, |threads| threads.get().into());
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work)
}

fn generate(Generate { model, choices, output }: &Generate) -> Result<String> {
    let (Some(model), Some(folder)) = (model, output) else {
        return Ok(paragraphs(&Generator::all()));
    };
    let mut generator = Generator::new(model)?.seed(choices.seed.unwrap_or(1));
    for (name, value) in &choices.settings {
        generator = generator.set(name, value)?;
    }
    files::write_new(folder, &generator.files()?)
}

fn paragraphs(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

fn json_line(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string(value)? + "\n")
}

fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}
