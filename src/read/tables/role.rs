//! Which table is what: as the user says, or by its header and its name, or else by its content.

use rustc_hash::FxHashSet;

use super::ends::{self, starts_with_other_header};
use super::{Role, Table, header, linqs, lists, long, matrix, titles};
use crate::error::{Error, Result};
use crate::read::choices::Choices;
use crate::read::columns::cell;
use crate::read::files::split_path;
use crate::read::files::text::Text;
use crate::read::result_columns;

const TRUTH_WORDS: &[&str] = &["truth", "groundtruth"];
const GROUP_WORDS: &[&str] = &["cmty", "cmtyvv", "communities", "circles"];
const SEED_WORDS: &[&str] = &["seeds"];
const HIERARCHY_WORDS: &[&str] = &["hierarchy", "taxonomy"];
const EDGE_WORDS: &[&str] =
    &["edge", "edges", "edgelist", "links", "ties", "cites", "adjacency", "adjlist"];
const NODE_WORDS: &[&str] = &["node", "nodes", "nodelist", "vertices", "attributes"];

/// Each table with its role and whether more than its content tells that, in the order of reading.
pub(in crate::read) fn assign<'a>(
    texts: Vec<(&'a Text<'a>, Option<Role>)>,
    mut has_links: bool,
    choices: &Choices,
) -> Result<Vec<(Table<'a>, Role, bool)>> {
    let file_count = texts.len() + 2 * usize::from(has_links);
    let (mut assigned, mut undecided) = (Vec::new(), Vec::new());
    for (text, chosen) in texts {
        let table = Table::parse(text)?.without_margins();
        if table.len() == 0 {
            return Err(Error::in_file(text.name, "the file has no rows."));
        }
        let names_ends = || {
            let titles = titles(&table, true);
            let is_named = |part| {
                let chosen = choices.find_quietly(part, text.name);
                chosen.is_some_and(|value| {
                    titles.iter().any(|title| title.eq_ignore_ascii_case(value))
                })
            };
            (is_named("source") && is_named("target")).then_some(Role::Edges)
        };
        let by_shape = |role| match role {
            Role::Edges => shape_of_links(&table),
            Role::Nodes => shape_of_attributes(&table),
            other => other,
        };
        match chosen.or_else(names_ends).or_else(|| declared(&table, file_count).map(by_shape)) {
            Some(role) => {
                has_links |= role.has_links();
                assigned.push((table, role, true));
            }
            None => undecided.push(table),
        }
    }
    // Of tables that do not say what they are, the one most like edges is, unless another says so.
    undecided.sort_by_cached_key(|table| {
        let has_ends = header::endpoints(table.row(0)).is_some() || matrix::is_matrix(table);
        (!has_ends, !links_its_own_keys(table), has_distinct_keys(table))
    });
    for table in undecided {
        let is_links = match has_links {
            false => !describes_nodes(&table),
            true => {
                matrix::is_matrix(&table)
                    || !has_distinct_keys(&table)
                        && links_its_own_keys(&table)
                        && !long::has_header(&table)
            }
        };
        let role = if is_links { shape_of_links(&table) } else { shape_of_attributes(&table) };
        has_links |= is_links;
        assigned.push((table, role, false));
    }
    assigned.sort_by_key(|each| each.1);
    Ok(assigned)
}

/// By its name or its first rows alone.
pub(in crate::read) fn declares_edges(text: &Text) -> bool {
    Table::parse_start(text)
        .is_ok_and(|start| start.len() > 0 && declared(&start, 1).is_some_and(Role::has_links))
}

pub(in crate::read) fn is_named_truth(text: &Text) -> bool {
    is_named(text, TRUTH_WORDS)
}

fn shape_of_links(table: &Table) -> Role {
    match header::endpoints(table.row(0)) {
        None if matrix::is_matrix(table) => Role::Matrix,
        None if lists::are_lists(table) => Role::Lists,
        _ => Role::Edges,
    }
}

fn shape_of_attributes(table: &Table) -> Role {
    if long::is_long(table) { Role::Long } else { Role::Nodes }
}

/// What the header and the name say, if they settle it.
fn declared(table: &Table, file_count: usize) -> Option<Role> {
    let (top, named) = (table.row(0), |words| is_named(table.text, words));
    let (has_ends, id) = (header::endpoints(top).is_some(), header::id(top));
    let (named_edges, named_nodes) = (named(EDGE_WORDS), named(NODE_WORDS));
    let has_community = header::community(top).is_some();
    // A table of groups has nothing but a node, its community and perhaps a strength.
    let is_narrow = top.width() <= 2 + usize::from(has_community && header::weight(top).is_some());
    let can_be_groups = !has_ends && !named_edges && (id.is_none() || is_narrow || has_community);
    // A family tree has children and parents too, but a hierarchy comes with links and nodes.
    let can_be_hierarchy = !has_ends && !named_edges && file_count > 2;
    let has_parents = header::child_and_parent(top).is_some();
    let is_ours = !result_columns::found_in(top.cells()).is_empty();

    let rules = [
        (header::is_our_result(top), Role::Ignore),
        (is_ours && !named(TRUTH_WORDS), Role::Nodes),
        (linqs::is_content(table), Role::Linqs),
        (can_be_groups && named(SEED_WORDS), Role::Seeds),
        (
            can_be_groups && (named(TRUTH_WORDS) || (named(GROUP_WORDS) && !named_nodes)),
            Role::Truth,
        ),
        (can_be_groups && has_community && is_narrow, Role::Truth),
        (
            can_be_hierarchy && (named(HIERARCHY_WORDS) || (has_parents && id.is_none())),
            Role::Hierarchy,
        ),
        (named_edges && !named_nodes && (has_ends || !named_by_its_network(table)), Role::Edges),
        (!has_ends && matrix::has_same_labels(table), Role::Matrix),
        (!has_ends && lists::has_header(table), Role::Lists),
        // People have an origin and a destination too.
        (named_nodes && !named_edges && !header::has_source_and_target(top), Role::Nodes),
        (has_ends && id != Some(0), Role::Edges),
        (long::has_header(table), Role::Nodes),
    ];
    let has_ids =
        || id.is_some() && !has_ends && header::twins(top).is_none() && has_distinct_keys(table);
    let role = rules.into_iter().find_map(|(applies, role)| applies.then_some(role));
    role.or_else(|| has_ids().then_some(Role::Nodes))
}

/// "family ties.csv" may be the table of the people.
fn named_by_its_network(table: &Table) -> bool {
    let top = table.row(0);
    header::id(top) == Some(0)
        && top.width() > 2
        && header::twins(top).is_none()
        && header::is_label_among(top)
}

fn is_named(text: &Text, words: &[&str]) -> bool {
    let name = split_path(text.name).1.to_lowercase();
    name.split(|letter: char| !letter.is_alphabetic()).any(|word| words.contains(&word))
}

fn keys<'a>(table: &'a Table) -> FxHashSet<&'a str> {
    let column = header::id(table.row(0)).unwrap_or(0);
    table.rows().map(|row| row.cell(column)).collect()
}

fn has_distinct_keys(table: &Table) -> bool {
    keys(table).len() == table.len()
}

/// Whether most of the values in the second column are in the first too.
fn links_its_own_keys(table: &Table) -> bool {
    let (keys, others): (_, FxHashSet<_>) =
        (keys(table), table.rows().map(|row| row.cell(1)).collect());
    2 * keys.intersection(&others).count() > others.len() && 4 * others.len() > keys.len()
}

/// Whether a table that comes with no links is a node table all the same.
fn describes_nodes(table: &Table) -> bool {
    let top = table.row(0);
    let has_names = || header::is_label_among(top) && !top.cells().any(cell::is_number);
    header::endpoints(top).is_none()
        && header::weight(top).is_none()
        && header::twins(top).is_none()
        && (top.width() > 2 || has_names())
        && has_distinct_keys(table)
        && !links_its_own_keys(table)
        && shape_of_links(table) == Role::Edges
        && (has_names() || starts_with_other_header(table) || has_repeats_under_header(table))
        && !ends::has_row_numbers(table)
}

/// A column of few values, none of which is its first cell.
fn has_repeats_under_header(table: &Table) -> bool {
    (1..table.row(0).width()).any(|column| {
        let values: FxHashSet<_> = table.rows().skip(1).map(|row| row.cell(column)).collect();
        3 * values.len() < table.len() && !values.contains(table.row(0).cell(column))
    })
}
