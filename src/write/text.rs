//! The readable summaries that the command line prints.

use std::fmt::{Display, Formatter, Result};

use crate::analysis::periods::{Event, EventKind};
use crate::analysis::{Community, Comparison, Report};
use crate::dataset::{Choice, ColumnSummary, Doubt, DoubtOption, FileSummary, Summary};
use crate::explain::{ColumnAssociation, Relation};
use crate::generate::Generator;
use crate::measure::Score;
use crate::methods::MethodInfo;
use crate::params::{Param, Settings};
use crate::wording::{counted, with_commas};

const MAX_COMMUNITIES: usize = 30;
const MAX_ATTRIBUTES: usize = 3;
const MAX_COLUMNS: usize = 30;

/// Blanks control characters, so that users' text cannot move the terminal's cursor or change its
/// colours.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn format_settings(settings: &Settings) -> String {
    let pairs: Vec<String> =
        settings.0.iter().map(|(name, value)| format!("{name}={value}")).collect();
    pairs.join(" ")
}

/// Writes a heading and two aligned columns, or nothing if there are no rows.
fn write_section(out: &mut Formatter, heading: &str, rows: Vec<(&str, String)>) -> Result {
    let Some(width) = rows.iter().map(|(name, _)| name.chars().count()).max() else {
        return Ok(());
    };
    writeln!(out, "\n{heading}")?;
    rows.iter().try_for_each(|(name, value)| {
        writeln!(out, "  {:width$}  {}", printable(name), printable(value))
    })
}

fn write_notes(out: &mut Formatter, notes: &[String]) -> Result {
    write_section(out, "Notes", notes.iter().map(|note| ("-", note.clone())).collect())
}

/// Writes each doubt, with the flags that give each other reading.
fn write_doubts(out: &mut Formatter, doubts: &[Doubt]) -> Result {
    let flag = |Choice { what, of, value }: &Choice| {
        let argument = if of.is_empty() { value.clone() } else { format!("{of}={value}") };
        let is_plain =
            argument.chars().all(|letter| letter.is_alphanumeric() || "=._-/".contains(letter));
        match is_plain {
            true => format!(" --{what} {argument}"),
            false => format!(" --{what} '{}'", argument.replace('\'', r"'\''")),
        }
    };
    for Doubt { message, options } in doubts {
        writeln!(out, "Check: {}", printable(message))?;
        for DoubtOption { title, choices, nodes, edges } in options {
            let flags: String = choices.iter().map(flag).collect();
            let line = format!(
                "{title} ({}, {}):{flags}",
                counted(*nodes, "node"),
                counted(*edges, "edge")
            );
            writeln!(out, "  {}", printable(&line))?;
        }
    }
    Ok(())
}

impl Display for Summary {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let traits =
            [(self.signed, "signed "), (self.weighted, "weighted "), (self.directed, "directed ")];
        let traits: String = traits.iter().filter(|(has, _)| *has).map(|(_, word)| *word).collect();
        writeln!(
            out,
            "{}, {}",
            counted(self.nodes, "node"),
            counted(self.edges, &format!("{traits}edge"))
        )?;
        if !self.modes.is_empty() {
            let modes = self
                .modes
                .iter()
                .map(|mode| format!("{} ({})", printable(&mode.name), with_commas(mode.nodes)));
            writeln!(out, "Two modes: {}", modes.collect::<Vec<_>>().join(" and "))?;
        }
        write_doubts(out, &self.reading.doubts)?;
        if let Some(truth) = &self.truth {
            let communities = counted(truth.communities, "community");
            writeln!(out, "Ground truth: {communities}, from {}", printable(&truth.source))?;
        }
        if let Some(network) = &self.reading.network {
            writeln!(
                out,
                "Network {}, of {}",
                printable(network),
                printable(&self.reading.networks.join(", "))
            )?;
        }
        self.reading.files.iter().try_for_each(|file| write_file(out, file))?;
        for (heading, columns) in [("Attributes", &self.attributes), ("Left out", &self.left_out)] {
            let row = |ColumnSummary { name, kind }: &ColumnSummary| {
                format!(
                    "{kind:8}  {}",
                    self.examples.get(name).map_or(String::new(), |examples| examples.join(", "))
                )
            };
            write_section(
                out,
                heading,
                columns.iter().map(|column| (&*column.name, row(column))).collect(),
            )?;
        }
        let of_edges =
            self.edge_attributes.iter().map(|column| (&*column.name, column.kind.into()));
        write_section(out, "Attributes of the edges", of_edges.collect())?;
        let roots = self.topics.iter().filter(|topic| topic.level == 0);
        write_section(out, "Top concepts", roots.map(|topic| ("-", topic.name.clone())).collect())?;
        write_notes(out, &self.notes)
    }
}

fn write_file(out: &mut Formatter, file: &FileSummary) -> Result {
    let parts = file.parts.iter().map(|part| format!("{} = {}", part.part, part.column));
    let ids = file.ids.map(|ids| {
        format!("{} of its {} in the edges", with_commas(ids.matched), counted(ids.of, "id"))
    });
    let details: Vec<String> = std::iter::once(file.role.into()).chain(parts).chain(ids).collect();
    writeln!(out, "\n{}: {}", printable(&file.name), printable(&details.join("; ")))?;
    file.preview.iter().try_for_each(|row| writeln!(out, "  {}", printable(&row.join(" | "))))
}

impl Display for Report {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(
            out,
            "{} found {} among {}; {} in none.",
            self.about.title,
            counted(self.communities().len(), "community"),
            counted(self.found.cover.node_count() - self.out_of_scope.len(), "node"),
            with_commas(self.unassigned().len()),
        )?;
        write_doubts(out, &self.doubts)?;
        if !self.scope.is_whole() {
            write!(out, "Scope: {}.", printable(&self.scope.to_string()))?;
            match self.out_of_scope.len() {
                0 => writeln!(out)?,
                count => writeln!(out, " It leaves out {}.", counted(count, "node"))?,
            }
        }
        if let Some(verdict) = &self.verdict {
            writeln!(out, "{}", verdict.summary)?;
            verdict.warning.iter().try_for_each(|warning| writeln!(out, "Warning: {warning}"))?;
        }
        write_levels(out, self)?;
        if let Some(stability) = &self.stability {
            let share = 100.0 * stability.mean;
            let reruns = counted(stability.reruns as usize, "rerun");
            writeln!(out, "Stability: over {reruns}, {share:.0}% of nodes stayed where they are.")?;
        }
        writeln!(out, "Settings: {} seed={}", format_settings(&self.params), self.seed)?;
        if !self.chosen.is_empty() {
            writeln!(out, "Chosen: {}", format_settings(&self.chosen))?;
        }
        for (community, number) in self.communities().iter().take(MAX_COMMUNITIES).zip(1..) {
            write_community(out, number, community)?;
        }
        if let Some(more @ 1..) = self.communities().len().checked_sub(MAX_COMMUNITIES) {
            writeln!(out, "\n… and {more} more, which --json and -o include.")?;
        }
        write_periods(out, self)?;
        let parts = self
            .parts
            .iter()
            .map(|(name, part)| (&**name, counted(part.communities.len(), "community")));
        write_section(out, "Made from these partitions, which --json includes", parts.collect())?;
        let columns = self.found.columns.iter().take(MAX_COLUMNS);
        write_section(
            out,
            "Columns",
            columns.map(|column| (&*column.name, describe_association(column))).collect(),
        )?;
        write_scores(out, &self.found.scores)?;
        let warning = self.verdict.as_ref().and_then(|verdict| verdict.warning.as_ref());
        let notes = self.notes.iter().filter(|note| Some(*note) != warning);
        write_notes(out, &notes.cloned().collect::<Vec<_>>())
    }
}

fn write_levels(out: &mut Formatter, report: &Report) -> Result {
    if report.levels.len() < 2 {
        return Ok(());
    }
    write!(out, "Levels, from broad to fine:")?;
    for (index, level) in report.levels.iter().enumerate() {
        let separator = if index == 0 { "" } else { "," };
        let mark = if report.level == Some(index) { " (shown)" } else { "" };
        write!(out, "{separator} {}{mark}", counted(level.communities().len(), "group"))?;
    }
    writeln!(out, ". --json and -o include them.")
}

fn write_periods(out: &mut Formatter, report: &Report) -> Result {
    let listed = |tracks: &[u32]| Vec::from_iter(tracks.iter().map(u32::to_string)).join(", ");
    let describe = |Event { kind, from, to }: &Event| match kind {
        EventKind::Birth => format!("; {} appears", listed(to)),
        EventKind::Death => format!("; {} ends", listed(from)),
        EventKind::Merge => format!("; {} merge into {}", listed(from), listed(to)),
        EventKind::Split => format!("; {} splits into {}", listed(from), listed(to)),
    };
    let rows = report.periods.iter().map(|period| {
        let events: String = period.events.iter().map(describe).collect();
        (&*period.label, counted(period.communities.len(), "community") + &events)
    });
    write_section(out, "Periods, whose members --json includes", rows.collect())
}

fn write_community(out: &mut Formatter, number: usize, community: &Community) -> Result {
    let size = counted(community.members.len(), "member");
    let stability = community.stability.map(|value| format!(", stability {value:.2}"));
    let within = community.within.map(|other| format!(", within no. {other}"));
    let details: String = [Some(size), within, stability].into_iter().flatten().collect();
    writeln!(out, "\n{number:>3}. {} ({details})", printable(&community.label))?;
    let mut line = |heading: &str, items: Vec<String>| match items.is_empty() {
        true => Ok(()),
        false => writeln!(out, "       {heading}{}", printable(&items.join(", "))),
    };
    line("led by ", community.leaders.clone())?;
    let heaviest = community.weights.iter().take(MAX_ATTRIBUTES);
    line("weights: ", heaviest.map(|term| format!("{} {:.2}", term.value, term.weight)).collect())?;
    for fact in community.attributes.iter().take(MAX_ATTRIBUTES) {
        line("", vec![fact.text.clone()])?;
    }
    line("central: ", community.central.iter().map(|member| member.name.clone()).collect())?;
    let bridges = community.bridges.iter();
    line(
        "bridges: ",
        bridges.map(|bridge| format!("{} (to no. {})", bridge.member.name, bridge.to)).collect(),
    )
}

fn describe_association(column: &ColumnAssociation) -> String {
    let by_communities = match column.communities.relation {
        Relation::Alike => format!("members are alike ({:.2})", column.communities.correlation),
        Relation::Unlike => "members are unlike".to_owned(),
        Relation::Unrelated => "unrelated to the communities".to_owned(),
    };
    let by_links = column.links.map_or("", |links| match links.relation {
        Relation::Alike => "; linked nodes are alike",
        Relation::Unlike => "; linked nodes are unlike",
        Relation::Unrelated => "; unrelated to the links",
    });
    by_communities + by_links
}

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "Compared over {}.", counted(self.nodes, "node"))?;
        write_scores(out, &self.scores)?;
        write_notes(out, &self.notes)
    }
}

fn write_scores(out: &mut Formatter, scores: &[Score]) -> Result {
    scores.chunk_by(|a, b| a.group == b.group).try_for_each(|scores| {
        let rows = scores.iter().map(|score| (score.title, format!("{:.3}", score.value)));
        write_section(out, scores[0].group, rows.collect())
    })
}

impl Display for MethodInfo {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let about = self.about;
        writeln!(
            out,
            "{} ({})\n  {}\n  {}",
            about.id, about.title, about.summary, about.reference
        )?;
        write_params(out, &self.params)
    }
}

impl Display for Generator {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "{}\n  {}", self.id, self.summary)?;
        write_params(out, &self.params)
    }
}

fn write_params(out: &mut Formatter, params: &[Param]) -> Result {
    params.iter().try_for_each(|param| {
        writeln!(out, "\n  --set {}={}  ({})", param.name, param.default, param.accepts)?;
        writeln!(out, "      {}", param.help)
    })
}
