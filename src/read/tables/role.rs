//! Assigns each table a role: as the user says, or by its header and name, or else by its content.

use rustc_hash::FxHashSet;

use super::ends::{self, starts_with_unknown_header};
use super::shapes::{self, Candidate};
use super::{Role, Table, header, linqs, lists, long, matrix, programs, titles};
use crate::error::{Error, Result};
use crate::numeric::CompactSort;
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

/// Returns each table with its role, in the order of reading. The flag is false if the role was
/// guessed from the content alone.
pub(in crate::read) fn assign<'a>(
    texts: Vec<(&'a Text<'a>, Option<Role>)>,
    mut has_links: bool,
    choices: &Choices,
) -> Result<Vec<(Table<'a>, Role, bool)>> {
    let file_count = texts.len() + 2 * usize::from(has_links);
    let is_legacy = choices.is_legacy();
    let mut candidates = Vec::new();
    for (text, chosen) in texts {
        let table = match is_legacy {
            true => Table::parse(text)?.without_margins(),
            false => programs::parse(text)?,
        };
        if table.skip_reason.is_some() && chosen.is_none() {
            candidates.push(Candidate { table, role: Some(Role::Ignore), is_chosen: false });
            continue;
        } else if table.len() == 0 {
            return Err(Error::in_file(text.name, "the file has no rows."));
        }
        let by_chosen_ends = || {
            let titles = titles(&table, true);
            let is_chosen_title = |column_role| {
                let chosen = choices.peek(column_role, text.name);
                chosen.is_some_and(|value| {
                    titles.iter().any(|title| title.eq_ignore_ascii_case(value))
                })
            };
            (is_chosen_title("source") && is_chosen_title("target")).then_some(Role::Edges)
        };
        let by_shape = |role| match role {
            Role::Edges => link_table_role(&table),
            Role::Nodes => attribute_table_role(&table),
            other => other,
        };
        let chosen = chosen.or_else(by_chosen_ends);
        let role = chosen.or_else(|| declared_role(&table, file_count).map(by_shape));
        candidates.push(Candidate { table, role, is_chosen: chosen.is_some() });
    }
    if !is_legacy {
        shapes::recognise(&mut candidates, has_links);
    }
    let (mut assigned, mut undecided) = (Vec::new(), Vec::new());
    for Candidate { table, role, .. } in candidates {
        match role {
            Some(role) => {
                has_links |= role.has_links();
                assigned.push((table, role, true));
            }
            None => undecided.push(table),
        }
    }
    // Undecided tables are sorted with the most edge-like first, which gives the links if no other
    // table does.
    undecided.sort_by_cached_key(|table| {
        let has_ends = header::endpoints(table.row(0)).is_some() || matrix::is_matrix(table);
        (!has_ends, !second_column_repeats_keys(table), has_distinct_keys(table))
    });
    for table in undecided {
        let is_links = match has_links {
            false => !describes_nodes(&table),
            true => {
                matrix::is_matrix(&table)
                    || !has_distinct_keys(&table)
                        && second_column_repeats_keys(&table)
                        && !long::has_header(&table)
            }
        };
        let role = if is_links { link_table_role(&table) } else { attribute_table_role(&table) };
        has_links |= is_links;
        assigned.push((table, role, false));
    }
    assigned.compact_sort_by_key(|&(_, role, _)| role);
    Ok(assigned)
}

/// Whether a table holds links, judging only by its name and its first rows.
pub(in crate::read) fn declares_edges(text: &Text) -> bool {
    Table::parse_start(text)
        .is_ok_and(|start| start.len() > 0 && declared_role(&start, 1).is_some_and(Role::has_links))
}

pub(in crate::read) fn is_named_truth(text: &Text) -> bool {
    name_has_word(text, TRUTH_WORDS)
}

pub(in crate::read) fn is_named_nodes(text: &Text) -> bool {
    name_has_word(text, NODE_WORDS)
}

fn link_table_role(table: &Table) -> Role {
    match header::endpoints(table.row(0)) {
        None if matrix::is_matrix(table) => Role::Matrix,
        None if lists::are_lists(table) => Role::Lists,
        _ => Role::Edges,
    }
}

fn attribute_table_role(table: &Table) -> Role {
    if long::is_long(table) { Role::Long } else { Role::Nodes }
}

/// Returns the role that the header and the file's name imply, if they settle it.
fn declared_role(table: &Table, file_count: usize) -> Option<Role> {
    let first_row = table.row(0);
    let name_has = |words| name_has_word(table.text, words);
    let has_ends = header::endpoints(first_row).is_some();
    let id = header::id(first_row);
    let (named_edges, named_nodes) = (name_has(EDGE_WORDS), name_has(NODE_WORDS));
    let has_community = header::community(first_row).is_some();
    // A table of groups has nothing but a node, its community and perhaps a strength.
    let is_narrow =
        first_row.width() <= 2 + usize::from(has_community && header::weight(first_row).is_some());
    let can_be_groups = !has_ends && !named_edges && (id.is_none() || is_narrow || has_community);
    // A family tree has children and parents too, but a hierarchy comes with links and nodes.
    let can_be_hierarchy = !has_ends && !named_edges && file_count > 2;
    let has_parents = header::child_and_parent(first_row).is_some();
    let is_exported = !result_columns::found_in(first_row.cells()).is_empty();

    let rules = [
        (header::is_our_result(first_row), Role::Ignore),
        (is_exported && !name_has(TRUTH_WORDS), Role::Nodes),
        (linqs::is_content(table), Role::Linqs),
        (can_be_groups && name_has(SEED_WORDS), Role::Seeds),
        (
            can_be_groups && (name_has(TRUTH_WORDS) || (name_has(GROUP_WORDS) && !named_nodes)),
            Role::Truth,
        ),
        (can_be_groups && has_community && is_narrow, Role::Truth),
        (
            can_be_hierarchy && (name_has(HIERARCHY_WORDS) || (has_parents && id.is_none())),
            Role::Hierarchy,
        ),
        (named_edges && !named_nodes && (has_ends || !has_node_table_header(table)), Role::Edges),
        (!has_ends && matrix::has_labels_on_both_sides(table), Role::Matrix),
        (!has_ends && lists::has_header(table), Role::Lists),
        // People have an origin and a destination too.
        (named_nodes && !named_edges && !header::has_source_and_target(first_row), Role::Nodes),
        (has_ends && id != Some(0), Role::Edges),
        (long::has_header(table), Role::Nodes),
    ];
    let has_ids = || {
        id.is_some()
            && !has_ends
            && header::paired_stem(first_row).is_none()
            && has_distinct_keys(table)
    };
    let role = rules.into_iter().find_map(|(applies, role)| applies.then_some(role));
    role.or_else(|| has_ids().then_some(Role::Nodes))
}

/// Whether the header is a node table's despite the file's name: "family ties.csv" may list people.
fn has_node_table_header(table: &Table) -> bool {
    let first_row = table.row(0);
    header::id(first_row) == Some(0)
        && first_row.width() > 2
        && header::paired_stem(first_row).is_none()
        && header::has_label_column(first_row)
}

fn name_has_word(text: &Text, words: &[&str]) -> bool {
    let name = split_path(text.name).1.to_lowercase();
    name.split(|character: char| !character.is_alphabetic()).any(|word| words.contains(&word))
}

fn keys<'a>(table: &'a Table) -> FxHashSet<&'a str> {
    let column = header::id(table.row(0)).unwrap_or(0);
    table.rows().map(|row| row.cell(column)).collect()
}

fn has_distinct_keys(table: &Table) -> bool {
    keys(table).len() == table.len()
}

/// Whether most of the values in the second column are in the first too.
pub(super) fn second_column_repeats_keys(table: &Table) -> bool {
    let (keys, second_values): (_, FxHashSet<_>) =
        (keys(table), table.rows().map(|row| row.cell(1)).collect());
    2 * keys.intersection(&second_values).count() > second_values.len()
        && 4 * second_values.len() > keys.len()
}

/// Whether a table that comes with no links is a node table all the same.
fn describes_nodes(table: &Table) -> bool {
    let first_row = table.row(0);
    let has_names =
        || header::has_label_column(first_row) && !first_row.cells().any(cell::is_number);
    header::endpoints(first_row).is_none()
        && header::weight(first_row).is_none()
        && header::paired_stem(first_row).is_none()
        && (first_row.width() > 2 || has_names())
        && has_distinct_keys(table)
        && !second_column_repeats_keys(table)
        && link_table_role(table) == Role::Edges
        && (has_names() || starts_with_unknown_header(table) || has_repeats_under_header(table))
        && !ends::has_row_numbers(table)
}

/// Whether some column has few distinct values, none of which is its first cell.
fn has_repeats_under_header(table: &Table) -> bool {
    (1..table.row(0).width()).any(|column| {
        let values: FxHashSet<_> = table.rows().skip(1).map(|row| row.cell(column)).collect();
        3 * values.len() < table.len() && !values.contains(table.row(0).cell(column))
    })
}
