//! Gives each file to its reader: links first, since the others are matched to their ids.

use super::draft::{Draft, NOT_USED};
use super::files::format::Format;
use super::files::text::Text;
use super::files::{File, is_packed, networks, unpack};
use super::groups::NamedGroups;
use super::tables::{self, Role, Table, role};
use super::typed_graph::TypedGraph;
use super::{graphs, rdf, snap, truth};
use crate::error::{Error, Result};

pub(super) fn fill(files: Vec<File>, truth_file: Option<File>, draft: &mut Draft) -> Result<()> {
    let truth_file = truth_file.map(unpack::single).transpose()?;
    let mut files = unpack::all(files)?;
    // A wildcard often lists the truth file again, and it must not turn into attributes.
    files.retain(|file| truth_file.as_ref().is_none_or(|truth| truth.bytes != file.bytes));
    give_distinct_names(&mut files);
    for file in files.extract_if(.., |file| TypedGraph::is_in(file)) {
        TypedGraph::from_file(&file)?.add_to(draft, Some(&file.name))?;
    }
    let texts = texts_of_one_network(&files, draft)?;

    let (mut tables, mut others) = (Vec::new(), Vec::new());
    for text in &texts {
        let chosen = draft.choices.for_file("role", text.name).and_then(Role::named);
        match (Format::of(text), chosen) {
            (Format::Table | Format::Other(_), Some(_)) | (Format::Table, None) => {
                tables.push((text, chosen));
            }
            (format, chosen) => others.push((text, format, chosen)),
        }
    }
    let mut later = Later::default();
    others.sort_by_key(|other| !matches!(other.1, Format::Graph(_)));
    for (text, format, chosen) in others {
        read_other(text, format, chosen, &mut later, draft)?;
    }
    let has_links = draft.reading.files.iter().any(|file| file.has_links);
    for (table, role, is_sure) in role::assign(tables, has_links, &draft.choices)? {
        read_table(table, role, is_sure, &mut later, draft)?;
    }
    snap::read(&later.snap, draft)?;
    if !files.is_empty() {
        draft.require_nodes()?;
    }
    for text in later.seeds {
        let groups = NamedGroups::parse_seeds(text)?.resolve(text, "seed groups", draft)?;
        draft.seed_groups.extend(groups);
    }
    let asked = truth_file.as_ref().map(Text::decode).transpose()?;
    truth::read(asked.as_ref(), later.truths, draft)
}

/// Files that need all the nodes to be known.
#[derive(Default)]
struct Later<'a> {
    snap: Vec<&'a Text<'a>>,
    seeds: Vec<&'a Text<'a>>,
    truths: Vec<&'a Text<'a>>,
}

/// Sorts the files, drops copies, and numbers those that only share a name.
fn give_distinct_names(files: &mut Vec<File>) {
    files.sort_by(|a, b| (&a.name, &a.bytes).cmp(&(&b.name, &b.bytes)));
    files.dedup_by(|a, b| (&a.name, &a.bytes) == (&b.name, &b.bytes));
    for namesakes in files.chunk_by_mut(|a, b| a.name == b.name) {
        for (file, number) in namesakes.iter_mut().zip(1..).skip(1) {
            let dot = file.name.rfind('.').unwrap_or(file.name.len());
            file.name.insert_str(dot, &format!(" ({number})"));
        }
    }
}

fn texts_of_one_network<'a>(files: &'a [File], draft: &mut Draft) -> Result<Vec<Text<'a>>> {
    let is_ignored = |file: &&File| draft.choices.for_file("role", &file.name) == Some("ignore");
    let (ignored, files): (Vec<_>, Vec<_>) = files.iter().partition(is_ignored);
    ignored.iter().for_each(|file| draft.begin_file(&file.name, NOT_USED, Vec::new()));
    let decoded: Vec<_> = files.iter().map(|file| Text::decode(file)).collect();
    let names: Vec<&str> = files.iter().map(|file| &*file.name).collect();
    let readable: Vec<_> = decoded.iter().map(|text| text.as_ref().ok()).collect();
    let picked = networks::pick(&names, &readable, draft);
    let mut texts = Vec::new();
    for (text, _) in decoded.into_iter().zip(picked).filter(|pair| pair.1) {
        match text {
            Ok(text) => {
                draft.notes.extend(text.note.clone());
                texts.push(text);
            }
            Err(Error::Input { file, line: None, cause }) if is_packed(&file) => {
                pass_over(&file, &cause, draft);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(texts)
}

fn pass_over(file: &str, cause: &str, draft: &mut Draft) {
    draft.begin_file(file, NOT_USED, Vec::new());
    draft.notes.push(format!("{file} was not used: {cause}"));
}

fn read_other<'a>(
    text: &'a Text<'a>,
    format: Format,
    chosen: Option<Role>,
    later: &mut Later<'a>,
    draft: &mut Draft,
) -> Result<()> {
    match (format, chosen) {
        (Format::Circles | Format::Result, Some(Role::Truth)) | (Format::Circles, None) => {
            later.truths.push(text);
        }
        (_, Some(_)) => return Err(Error::in_file(text.name, "only a table can be given a role.")),
        (Format::SnapAttributes, _) => later.snap.push(text),
        (Format::Result, _) => pass_over(text.name, "it is an earlier result.", draft),
        (Format::Rdf, _) => {
            draft.begin_file(text.name, "hierarchy", text.preview());
            rdf::read(text, &mut draft.hierarchy)?;
            draft.hierarchy.require_links(text.name)?;
        }
        (Format::Graph(format), _) => match graphs::parse(text, format)? {
            Some(graph) => {
                draft.begin_file(text.name, graphs::title(format), text.preview());
                graph.add_to(draft)?;
            }
            None => return foreign(text, "JSON with no nodes or edges", draft),
        },
        (Format::Other(what), _) => return foreign(text, what, draft),
        (Format::Table, None) => {}
    }
    Ok(())
}

fn foreign(text: &Text, what: &str, draft: &mut Draft) -> Result<()> {
    if is_packed(text.name) || what == Format::PROSE {
        pass_over(text.name, &format!("it is {what}."), draft);
        return Ok(());
    }
    Err(text.unsupported(what))
}

fn read_table<'a>(
    table: Table<'a>,
    role: Role,
    is_sure: bool,
    later: &mut Later<'a>,
    draft: &mut Draft,
) -> Result<()> {
    let name = table.text.name;
    let names_a_node =
        || table.rows().flat_map(|row| row.cells()).any(|id| draft.nodes.find(id).is_some());
    match role {
        Role::Seeds => later.seeds.push(table.text),
        Role::Truth => later.truths.push(table.text),
        Role::Ignore => pass_over(name, "it is an earlier result.", draft),
        // A sheet of remarks, say.
        _ if !is_sure && is_packed(name) && draft.links.len() > 0 && !names_a_node() => {
            pass_over(name, "it names no node.", draft);
            (draft.file().is_table, draft.file().preview) = (true, table.preview());
        }
        _ => {
            tables::read(&table, role, draft)?;
            draft.file().is_guess = !is_sure;
        }
    }
    Ok(())
}
