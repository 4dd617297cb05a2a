//! Gives each file to its reader: links first, since the others are matched to their ids.

use super::draft::{Draft, NOT_USED};
use super::files::text::Text;
use super::files::{File, is_packed, unpack};
use super::format::Format;
use super::format::GraphFormat::{Konect, Lgl, Sif, Tgf};
use super::graphs::node_values;
use super::groups::NamedGroups;
use super::networks;
use super::tables::{self, Role, Table, role};
use super::typed_graph::TypedGraph;
use super::{graphs, rdf, snap, truth};
use crate::error::{Error, Result};
use crate::numeric::CompactSort;

pub(super) fn read_files(
    files: Vec<File>,
    truth_file: Option<File>,
    draft: &mut Draft,
) -> Result<()> {
    let truth_file = truth_file.map(unpack::single).transpose()?;
    let mut files = unpack::unpack_all(files)?;
    // A wildcard often lists the truth file again, and it must not turn into attributes.
    files.retain(|file| truth_file.as_ref().is_none_or(|truth| truth.bytes != file.bytes));
    give_distinct_names(&mut files);
    for file in files.extract_if(.., |file| TypedGraph::is_in(file)) {
        TypedGraph::from_file(&file)?.add_to(draft, Some(&file.name))?;
    }
    let texts = texts_of_one_network(&files, draft)?;

    let mut deferred = DeferredFiles::default();
    let (mut tables, mut non_tables) = (Vec::new(), Vec::new());
    for text in &texts {
        let chosen_role = draft.choices.for_file("role", text.name).and_then(Role::from_name);
        match (Format::in_reading(text, draft.choices.is_legacy()), chosen_role) {
            (Format::NodeValues, None) => deferred.node_values.push(text),
            // These are plain enough to be a table in truth, if the user says so.
            (Format::NodeValues | Format::Graph(Konect | Sif | Tgf | Lgl), Some(_)) => {
                tables.push((text, chosen_role));
            }
            (Format::Table | Format::Other(_), Some(_)) | (Format::Table, None) => {
                tables.push((text, chosen_role));
            }
            (format, chosen_role) => non_tables.push((text, format, chosen_role)),
        }
    }
    non_tables.compact_sort_by_key(|(_, format, _)| !matches!(format, Format::Graph(_)));
    for (text, format, chosen_role) in non_tables {
        read_non_table(text, format, chosen_role, &mut deferred, draft)?;
    }
    for text in std::mem::take(&mut deferred.node_values) {
        let cause = "it has a value for each node of a Pajek or KONECT network, and no such network came with it.";
        skip_if_packed(Error::in_file(text.name, cause), draft)?;
    }
    let has_links = draft.reading.files.iter().any(|file| file.has_links);
    for (table, role, is_declared) in role::assign(tables, has_links, &draft.choices)? {
        read_table(table, role, is_declared, &mut deferred, draft)?;
    }
    snap::read(&deferred.snap, draft)?;
    if !files.is_empty() {
        draft.require_nodes()?;
    }
    for text in deferred.seeds {
        let groups = NamedGroups::parse_seeds(text)?.resolve(text, "seed groups", draft)?;
        draft.seed_groups.extend(groups);
    }
    let truth_text = truth_file.as_ref().map(Text::decode).transpose()?;
    truth::read(truth_text.as_ref(), deferred.truths, draft)
}

/// The files that are read last, because they need all the nodes to be known.
#[derive(Default)]
struct DeferredFiles<'a> {
    node_values: Vec<&'a Text<'a>>,
    snap: Vec<&'a Text<'a>>,
    seeds: Vec<&'a Text<'a>>,
    truths: Vec<&'a Text<'a>>,
}

/// Sorts the files, drops copies, and numbers those that only share a name.
fn give_distinct_names(files: &mut Vec<File>) {
    files.compact_sort_by(|a, b| (&a.name, &a.bytes).cmp(&(&b.name, &b.bytes)));
    files.dedup_by(|a, b| (&a.name, &a.bytes) == (&b.name, &b.bytes));
    for same_name in files.chunk_by_mut(|a, b| a.name == b.name) {
        for (file, number) in same_name.iter_mut().zip(1..).skip(1) {
            let dot = file.name.rfind('.').unwrap_or(file.name.len());
            file.name.insert_str(dot, &format!(" ({number})"));
        }
    }
}

/// Decodes the files that the user has not ignored and that belong to the selected network.
fn texts_of_one_network<'a>(files: &'a [File], draft: &mut Draft) -> Result<Vec<Text<'a>>> {
    let is_ignored = |file: &&File| draft.choices.for_file("role", &file.name) == Some("ignore");
    let (ignored, files): (Vec<_>, Vec<_>) = files.iter().partition(is_ignored);
    ignored.iter().for_each(|file| draft.begin_file(&file.name, NOT_USED, Vec::new()));
    let decoded: Vec<_> = files.iter().map(|file| Text::decode(file)).collect();
    let names: Vec<&str> = files.iter().map(|file| &*file.name).collect();
    let readable: Vec<_> = decoded.iter().map(|text| text.as_ref().ok()).collect();
    let selected = networks::select(&names, &readable, draft);
    let mut texts = Vec::new();
    for (text, _) in decoded.into_iter().zip(selected).filter(|&(_, is_selected)| is_selected) {
        match text {
            Ok(text) => {
                draft.notes.extend(text.note.clone());
                texts.push(text);
            }
            Err(error) => skip_if_packed(error, draft)?,
        }
    }
    Ok(texts)
}

/// A file that is of no use as a whole is passed over if it came in a folder or an archive.
fn skip_if_packed(error: Error, draft: &mut Draft) -> Result<()> {
    match error {
        Error::Input { file, line: None, cause } if is_packed(&file) => {
            skip_file(&file, &cause, draft)
        }
        error => return Err(error),
    }
    Ok(())
}

fn skip_file(file: &str, cause: &str, draft: &mut Draft) {
    draft.begin_file(file, NOT_USED, Vec::new());
    draft.notes.push(format!("{file} was not used: {cause}"));
}

fn read_non_table<'a>(
    text: &'a Text<'a>,
    format: Format,
    chosen_role: Option<Role>,
    deferred: &mut DeferredFiles<'a>,
    draft: &mut Draft,
) -> Result<()> {
    match (format, chosen_role) {
        (Format::Circles | Format::Result, Some(Role::Truth)) | (Format::Circles, None) => {
            deferred.truths.push(text);
        }
        (_, Some(_)) => return Err(Error::in_file(text.name, "only a table can be given a role.")),
        (Format::SnapAttributes, _) => deferred.snap.push(text),
        (Format::Result, _) => skip_file(text.name, "it is an earlier result.", draft),
        (Format::Rdf, _) => {
            draft.begin_file(text.name, "hierarchy", text.preview());
            rdf::read(text, &mut draft.hierarchy)?;
            draft.hierarchy.require_links(text.name)?;
        }
        (Format::Graph(format), _) => match graphs::parse(text, format, draft.choices.is_legacy())?
        {
            Some((mut graph, title)) => {
                for values in std::mem::take(&mut deferred.node_values) {
                    match node_values::read(values, &mut graph) {
                        Ok(()) => {
                            draft.begin_file(values.name, node_values::TITLE, values.preview())
                        }
                        Err(error) => skip_if_packed(error, draft)?,
                    }
                }
                draft.begin_file(text.name, title, text.preview());
                graph.add_to(draft)?;
            }
            None => return skip_or_reject(text, "JSON with no nodes or edges", draft),
        },
        (Format::Other(what), _) => return skip_or_reject(text, what, draft),
        (Format::Table | Format::NodeValues, None) => {}
    }
    Ok(())
}

/// Skips an unsupported file that is prose or came in a folder or archive, and fails on any other.
fn skip_or_reject(text: &Text, description: &str, draft: &mut Draft) -> Result<()> {
    if is_packed(text.name) || description == Format::PROSE {
        skip_file(text.name, &format!("it is {description}."), draft);
        return Ok(());
    }
    Err(text.unsupported(description))
}

fn read_table<'a>(
    table: Table<'a>,
    role: Role,
    is_declared: bool,
    deferred: &mut DeferredFiles<'a>,
    draft: &mut Draft,
) -> Result<()> {
    let name = table.text.name;
    let names_a_node = |row: &tables::Row| row.cells().any(|id| draft.nodes.find(id).is_some());
    // A sheet that sums up the others names a few nodes among much else.
    let may_be_summary = table.text.is_sheet && !role.has_links() && !draft.choices.is_legacy();
    let min_naming_rows = if may_be_summary { (table.len() / 2).max(1) } else { 1 };
    let is_unrelated = || table.rows().filter(names_a_node).nth(min_naming_rows - 1).is_none();
    let reason = match role {
        Role::Seeds | Role::Truth => {
            let files =
                if role == Role::Seeds { &mut deferred.seeds } else { &mut deferred.truths };
            files.push(table.text);
            return Ok(());
        }
        Role::Ignore => table.skip_reason,
        // A workbook or folder may hold an unrelated table, such as a sheet of remarks.
        _ if !is_declared && is_packed(name) && draft.links.len() > 0 && is_unrelated() => {
            let names_some = table.rows().any(|row| names_a_node(&row));
            Some(if names_some { "most of its rows name no node." } else { "it names no node." })
        }
        _ => {
            let outcome = tables::read(&table, role, draft);
            draft.file().is_guess = !is_declared;
            return outcome;
        }
    };
    skip_file(name, reason.unwrap_or("it is an earlier result."), draft);
    if reason.is_some() {
        (draft.file().is_table, draft.file().preview) = (true, table.preview());
    }
    Ok(())
}
