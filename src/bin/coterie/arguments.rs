//! The command line's grammar and help.

use std::num::NonZeroU8;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};

use crate::scope::ScopeFlags;

const EXAMPLES: &str = "\
Examples:
  coterie inspect edges.csv nodes.csv
  coterie detect edges.csv nodes.csv -o communities.csv
  coterie detect edges.csv nodes.csv --method leiden --truth department
  coterie detect edges.csv --links 'weight >= 2' --nodes 'id != Valjean'
  coterie detect facebook.tar.gz --network 107 --set communities=10 --json
  coterie detect book.xlsx --type zip=category -o gephi.gexf -o work.coterie";

const JOBS: &str = r#"A job needs only files:
  {"id": "a", "files": ["edges.csv"], "method": "leiden", "params": {"resolution": 2}, "seed": 1}
It may also have truth, stability, output (a list of files), flags (a list of reading flags), and
a scope such as {"links": "weight >= 2", "min_degree": 2}, whose keys are the flags of detect.
Its answer has the id, and a result or an error. If any job fails, the exit status is 2."#;

/// Find the communities of a network, and what the members of each have in common.
#[derive(Parser)]
#[command(name = "coterie", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show what was understood of the files: counts, columns and notes
    Inspect(Box<Data>),
    /// Find communities, name them and score them
    #[command(after_help = EXAMPLES)]
    Detect(Box<Detect>),
    /// Run one JSON job from each line, and print one JSON result for each
    #[command(after_help = JOBS)]
    Batch {
        /// The file of jobs; - is standard input
        #[arg(default_value = "-", value_name = "FILE")]
        jobs: PathBuf,
        /// How many threads to use [default: all cores]
        #[arg(long, value_name = "N")]
        threads: Option<NonZeroU8>,
    },
    /// Compare two sets of communities
    Score(Score),
    /// List the methods and their parameters
    Methods {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Write a synthetic network with known communities
    Generate(Generate),
}

#[derive(Args)]
pub struct Data {
    /// The files of one network, in any order: tables, workbooks, graph files, archives, folders or
    /// a project; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The true communities, to score against. No method sees them
    #[arg(long, value_name = "FILE|COLUMN")]
    pub truth: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(
    next_help_heading = "If a guess is wrong (see coterie inspect; a column may be given by its number)"
)]
pub struct Reading {
    /// Which to open, where the files hold several networks
    #[arg(long, value_name = "NAME")]
    network: Option<String>,
    /// What a table is: edges, matrix, lists, affiliations, nominations, mail, authors, nodes,
    /// long, linqs, hierarchy, seeds, truth or ignore
    #[arg(long, value_name = "[FILE=]ROLE")]
    role: Vec<String>,
    /// Whether a table's first row is a header
    #[arg(long, value_name = "[FILE=]yes|no")]
    header: Vec<String>,
    /// The column with one end of each edge
    #[arg(long, value_name = "[FILE=]COLUMN")]
    source: Vec<String>,
    /// The column with the other end
    #[arg(long, value_name = "[FILE=]COLUMN")]
    target: Vec<String>,
    /// The column of weights, or none
    #[arg(long, value_name = "[FILE=]COLUMN")]
    weight: Vec<String>,
    /// The column of the nodes' ids; none is a graph file's own
    #[arg(long, value_name = "[FILE=]COLUMN")]
    id: Vec<String>,
    /// Whether a large weight is a strong link or a long one [default: by the column's name]
    #[arg(long, value_name = "strengths|distances")]
    weights_are: Option<String>,
    /// The column that says whether a link is positive or negative, or none
    #[arg(long, value_name = "COLUMN")]
    sign: Option<String>,
    /// Whether negative links push nodes apart, count as positive, or are dropped [default: repel]
    #[arg(long, value_name = "repel|keep|drop")]
    negative: Option<String>,
    /// Whether each link leads from its source to its target
    #[arg(long, value_name = "yes|no")]
    pub direction: Option<String>,
    /// Whether sources and targets are two kinds of node, such as people and events
    #[arg(long, value_name = "one|two")]
    modes: Option<String>,
    /// Whether to merge ids and values that differ only in capitals, wide letters or a final full stop
    #[arg(long, value_name = "keep|merge")]
    spellings: Option<String>,
    /// How to read the files of a project of version 1: as then, or as today [default: 1]
    #[arg(long, value_name = "1|current")]
    reading: Option<String>,
    /// A column's type: number, date, month-first-date, category, tags, text, name or mode
    #[arg(long = "type", value_name = "COLUMN=TYPE", value_parser = column_and_type)]
    types: Vec<(String, String)>,
    /// Leave a column out
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
}

impl Reading {
    /// Returns the flags as the arguments of `Input::choose`.
    pub fn choices(&self) -> Vec<(&str, &str, &str)> {
        let Self { role, header, source, target, weight, id, types, ignore, .. } = self;
        let by_file = [
            ("role", role),
            ("header", header),
            ("source", source),
            ("target", target),
            ("weight", weight),
            ("id", id),
        ];
        let mut choices = Vec::new();
        for (flag, arguments) in by_file {
            let split = arguments.iter().map(|text| text.split_once('=').unwrap_or(("", text)));
            // Files are known by their names, without the folder that they were given in.
            choices.extend(split.map(|(file, value)| {
                (
                    flag,
                    file.rsplit_once('/')
                        .filter(|_| Path::new(file).is_file())
                        .map_or(file, |(_, name)| name),
                    value,
                )
            }));
        }
        let overall = [
            ("network", &self.network),
            ("weights-are", &self.weights_are),
            ("sign", &self.sign),
            ("negative", &self.negative),
            ("direction", &self.direction),
            ("modes", &self.modes),
            ("spellings", &self.spellings),
            ("reading", &self.reading),
        ];
        choices.extend(
            overall.into_iter().filter_map(|(flag, value)| Some((flag, "", value.as_deref()?))),
        );
        choices.extend(types.iter().map(|(column, kind)| ("type", &**column, &**kind)));
        choices.extend(ignore.iter().map(|column| ("type", &**column, "ignore")));
        choices
    }
}

#[derive(Args)]
pub struct Detect {
    /// The method; `coterie methods` lists them [default: auto, or a project's own]
    #[arg(long, value_name = "ID")]
    pub method: Option<String>,
    #[command(flatten)]
    pub choices: Choices,
    /// Also say how stable each community and node is, over reruns with other seeds and 5% of the
    /// links left out [default: 10 reruns]
    #[arg(long, value_name = "RERUNS", num_args = 0..=1, default_missing_value = "10",
          value_parser = clap::value_parser!(u32).range(1..=1000))]
    pub stability: Option<u32>,
    /// Also follow the communities through the periods or layers that this column of the links makes
    #[arg(long, value_name = "COLUMN")]
    pub by: Option<String>,
    /// Cut the column's numbers or dates into at most this many periods [default: as the data allows]
    #[arg(long, value_name = "N", requires = "by")]
    pub periods: Option<u32>,
    /// How many threads to use; the result is the same on any number [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroU8>,
    /// List how long each step took, on standard error
    #[arg(long)]
    pub timings: bool,
    /// Also write the result to a .csv, .xlsx, .graphml, .gexf, .txt, .json or .coterie file; may
    /// be repeated
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// What to write, whatever the extension: table, xlsx, memberships, summary, links,
    /// centrality, periods, graphml, gexf, snap, json or project
    #[arg(long, value_name = "ID", requires = "output")]
    pub format: Option<String>,
    #[command(flatten)]
    pub data: Data,
    #[command(flatten)]
    pub scope: ScopeFlags,
}

#[derive(Args)]
pub struct Score {
    /// A result as JSON or CSV, SNAP's output, or any file that --truth takes
    pub found: PathBuf,
    /// What to hold it against: another such file, or a column of the network
    #[arg(value_name = "TRUTH|COLUMN")]
    pub truth: PathBuf,
    /// The network's files, to count all its nodes and to score its links and attributes
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Generate {
    /// The kind of network; without it, the kinds and their parameters are listed
    #[arg(requires = "output")]
    pub model: Option<String>,
    #[command(flatten)]
    pub choices: Choices,
    /// The folder for edges.csv, nodes.csv and truth.csv, none of which may exist yet
    #[arg(short, long, value_name = "FOLDER", requires = "model")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Choices {
    /// Set a parameter; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = name_and_value)]
    pub settings: Vec<(String, String)>,
    /// The seed of every random choice, or "new" for a fresh one [default: 1]
    #[arg(long, value_name = "N", value_parser = seed)]
    pub seed: Option<u32>,
}

fn name_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').ok_or("write it as NAME=VALUE, like communities=10")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn column_and_type(text: &str) -> Result<(String, String), &'static str> {
    let (column, kind) =
        text.rsplit_once('=').ok_or("write it as COLUMN=TYPE, like zip=category")?;
    Ok((column.to_owned(), kind.to_owned()))
}

fn seed(text: &str) -> Result<u32, String> {
    if text == "new" {
        return getrandom::u32().map_err(|cause| cause.to_string());
    }
    text.parse().map_err(|_| format!("a seed is a whole number from 0 to {}, or new", u32::MAX))
}
