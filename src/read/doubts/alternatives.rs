//! The other ways to read a table, the likeliest first.

use std::cmp::Reverse;

use super::symptoms::Kind;
use crate::dataset::{Choice, FileSummary};
use crate::read::Sources;
use crate::read::columns::cell;
use crate::read::files::text::Text;
use crate::read::files::{File, unpack};
use crate::read::tables::{Table, header, role, weights};
use crate::wording::quoted;

/// Alternatives are ranked on this many first rows and columns.
const MAX_ROWS: usize = 2000;
const MAX_COLUMNS: usize = 24;
const MAX_PER_KIND: usize = 3;
/// Two columns that share fewer values may be two answers on one scale.
const MIN_SHARED_IDS: usize = 5;

pub(super) struct Alternative {
    pub title: String,
    pub choices: Vec<Choice>,
    /// Whether it is to be taken without asking, if it gives a sound network.
    pub is_evident: bool,
}

pub(super) fn choice(what: &str, of: &str, value: &str) -> Choice {
    Choice { what: what.into(), of: of.into(), value: value.into() }
}

fn single(title: String, what: &str, of: &str, value: &str, is_evident: bool) -> Alternative {
    Alternative { title, choices: vec![choice(what, of, value)], is_evident }
}

pub(super) fn of(kind: Kind, sources: &Sources, file: &FileSummary) -> Vec<Alternative> {
    let as_role = |role, what: &str, is_evident| {
        single(format!("Read it as {what}"), "role", &file.name, role, is_evident)
    };
    let as_affiliations =
        |is_evident| as_role("affiliations", "a table of people by events", is_evident);
    match kind {
        Kind::FlagsAsNodes => {
            let mut all = other_ends(sources, file);
            all.insert(
                all.iter().take_while(|ends| ends.is_evident).count(),
                as_affiliations(true),
            );
            all
        }
        Kind::TimesAsNodes | Kind::Stars => other_ends(sources, file),
        Kind::NoLinks => {
            let mut all = other_ends(sources, file);
            all.push(as_role("nominations", "a survey of nominations", false));
            all.extend(
                (file.read_as == Some("nodes")
                    && with_table(sources, file, &has_many_zeros) == Some(true))
                .then(|| as_affiliations(false)),
            );
            all
        }
        Kind::Complete => other_weights(sources, file),
        Kind::SharedNumbers => {
            vec![single("Read them as two kinds of node".into(), "modes", "", "two", false)]
        }
        Kind::PoorJoin => {
            let ids = file
                .parts
                .iter()
                .flat_map(|part| part.options.iter().filter(|title| **title != part.column));
            let by_id = |title: &String| {
                single(
                    format!("Take the ids from {}", quoted(title)),
                    "id",
                    &file.name,
                    title,
                    false,
                )
            };
            [without(file)].into_iter().chain(ids.take(MAX_PER_KIND).map(by_id)).collect()
        }
    }
}

pub(super) fn without(file: &FileSummary) -> Alternative {
    single(format!("Leave out {}", file.name), "role", &file.name, "ignore", false)
}

/// Calls `look` with the start of the file's table.
fn with_table<T>(sources: &Sources, file: &FileSummary, look: &dyn Fn(&Table) -> T) -> Option<T> {
    let files = unpack::unpack_all(sources.files.iter().map(File::borrowed).collect()).ok()?;
    let text = Text::decode(files.iter().find(|other| other.name == file.name)?).ok()?;
    let table = Table::parse_rows(&text, MAX_ROWS).ok()?.without_margins();
    (table.len() > 1).then(|| look(&table))
}

fn has_many_zeros(table: &Table) -> bool {
    let zeros =
        table.sample().flat_map(|row| row.cells()).filter(|cell| cell::flag(cell) == Some(false));
    5 * zeros.count() > table.len() * table.row(0).width()
}

/// Returns how a choice names a column: by its title if that is its own, or else by its number.
fn column_name(table: &Table, file: &FileSummary, column: usize) -> String {
    let title = table.row(0).cell(column);
    let is_own =
        table.row(0).cells().filter(|other| other.eq_ignore_ascii_case(title)).count() == 1;
    match file.has_header == Some(false) {
        false if is_own && !title.is_empty() => title.to_owned(),
        _ => format!("column {}", column + 1),
    }
}

/// Returns the pairs of columns that share the most values.
pub(super) fn other_ends(sources: &Sources, file: &FileSummary) -> Vec<Alternative> {
    let rank = |table: &Table| {
        let is_whole = |cell: &str| {
            !cell::is_number(cell) || !cell.contains(['.', ',']) || cell.ends_with(".0")
        };
        let columns = (0..table.row(0).width().min(MAX_COLUMNS))
            .filter(|&column| !table.holds_times(column) && table.holds_only(column, is_whole));
        let columns: Vec<_> = columns.map(|column| (column, table.values(column))).collect();
        let mut pairs = Vec::new();
        for (index, (a, sources)) in columns.iter().enumerate() {
            for (b, targets) in &columns[index + 1..] {
                let shared = sources.intersection(targets).count();
                let loops = table.sample().filter(|row| row.cell(*a) == row.cell(*b)).count();
                let is_mixed =
                    3 * shared >= sources.len().max(targets.len()) && 2 * loops < table.len();
                pairs.extend((shared >= MIN_SHARED_IDS && is_mixed).then_some((
                    Reverse(shared),
                    *a,
                    *b,
                )));
            }
        }
        pairs.sort_unstable();
        // Named people have a town of birth and one of residence, and any two counts share numbers.
        let has_nodes = file.read_as == Some("nodes");
        let is_roster = has_nodes
            && (header::has_label_column(table.row(0)) || role::is_named_nodes(table.text));
        let alternative = |&(Reverse(shared), a, b): &(Reverse<usize>, usize, usize)| {
            // Two independent columns of numbers would agree in some rows, and two ends never do.
            let never_agree =
                || table.len() > 2 * shared && table.sample().all(|row| row.cell(a) != row.cell(b));
            let is_by_chance = has_nodes
                && table.holds_only(a, cell::is_number)
                && !never_agree()
                && !table.holds_times(0);
            let leads = pairs.iter().filter(|(Reverse(other), ..)| 2 * other > shared).count() == 1;
            let [source, target] = [a, b].map(|column| column_name(table, file, column));
            let mut choices =
                vec![choice("source", &file.name, &source), choice("target", &file.name, &target)];
            choices.extend(
                (file.read_as != Some("edges")).then(|| choice("role", &file.name, "edges")),
            );
            let title = format!("Link {} to {}", quoted(&source), quoted(&target));
            Alternative { title, choices, is_evident: leads && !is_roster && !is_by_chance }
        };
        pairs.iter().take(MAX_PER_KIND).map(alternative).collect()
    };
    with_table(sources, file, &rank).unwrap_or_default()
}

fn other_weights(sources: &Sources, file: &FileSummary) -> Vec<Alternative> {
    let find = |table: &Table| {
        let name = |column| column_name(table, file, column);
        let is_free = |column: &usize| file.parts.iter().all(|part| part.column != name(*column));
        let varies = |&column: &usize| {
            !table.row(0).cell(column).is_empty() && weights::is_possible(table, column)
        };
        let columns = (0..table.row(0).width().min(MAX_COLUMNS)).filter(is_free).filter(varies);
        let names: Vec<String> = columns.map(name).collect();
        let alternative = |name: &String| {
            single(
                format!("Weigh the links by {}", quoted(name)),
                "weight",
                &file.name,
                name,
                names.len() == 1,
            )
        };
        names.iter().map(alternative).collect()
    };
    with_table(sources, file, &find).unwrap_or_default()
}
