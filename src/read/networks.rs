//! Where the files hold several networks, keeps those of one.
//!
//! A graph file is a network by itself, SNAP's and LINQS's files go together by their stem, and
//! edge tables by their folder.

use super::draft::Draft;
use super::files::text::Text;
use super::files::{extension, split_path};
use super::format::{Format, GraphFormat};
use super::graphs::{json, vna};
use super::snap;
use super::tables::role::declares_edges;
use crate::network::natural_order;
use crate::numeric::CompactSort;
use crate::wording::{counted, examples, quoted};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Network<'a> {
    /// The path of the folder, the stem or the file that identifies the network.
    path: &'a str,
    folder: &'a str,
    anchor: Anchor,
}

/// What the files of one network have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Anchor {
    Folder,
    Stem,
    File,
}

fn stem(path: &str) -> &str {
    let name = split_path(path).1;
    let end = path.len();
    name.rfind('.').map_or(path, |dot| &path[..end - name.len() + dot])
}

fn network_of<'a>(text: &Text<'a>, is_legacy: bool) -> Option<Network<'a>> {
    let folder = split_path(text.name).0;
    let (path, anchor) = match Format::in_reading(text, is_legacy) {
        Format::Graph(GraphFormat::Json) if !json::may_have_links(text, is_legacy) => return None,
        Format::Graph(GraphFormat::Vna) if !vna::has_ties(text) => return None,
        Format::Graph(_) => (text.name, Anchor::File),
        Format::Table if ["edges", "cites"].contains(&&*text.extension()) => {
            (stem(text.name), Anchor::Stem)
        }
        Format::Table if declares_edges(text) => (folder, Anchor::Folder),
        _ => return None,
    };
    Some(Network { path, folder, anchor })
}

/// Returns whether each of `names` belongs to the network that is opened. `texts` has the decoded
/// files, with `None` for those that are not text.
pub(super) fn select(names: &[&str], texts: &[Option<&Text>], draft: &mut Draft) -> Vec<bool> {
    let is_legacy = draft.choices.is_legacy();
    let mut file_networks: Vec<_> =
        texts.iter().map(|&text| network_of(text?, is_legacy)).collect();
    // Beside other links, a workbook of ours is the node table that goes with them.
    let is_spare = |name: &str| !is_legacy && is_exported_links(name, names);
    let has_other_links = names
        .iter()
        .zip(&file_networks)
        .any(|(name, network)| network.is_some() && !is_spare(name));
    let is_kept: Vec<bool> =
        names.iter().map(|name| !(has_other_links && is_spare(name))).collect();
    for index in (0..names.len()).filter(|&index| !is_kept[index]) {
        file_networks[index] = None;
        draft.notes.push(format!("{} was not used: another file has links.", names[index]));
    }
    let mut networks: Vec<&Network> = file_networks.iter().flatten().collect();
    networks.compact_sort_by(Ord::cmp);
    networks.dedup();
    if networks.len() < 2 {
        return is_kept;
    }
    let mut titled: Vec<_> = titles(&networks).into_iter().zip(networks.iter().copied()).collect();
    titled.compact_sort_by(|a, b| natural_order(&a.0, &b.0));
    let chosen = draft.choices.find("network", |choice| {
        let is_named = |(title, _): &(String, _)| split_path(title).1 == choice.value;
        let exact = titled.iter().position(|(title, _)| *title == choice.value);
        exact.or_else(|| titled.iter().position(is_named))
    });
    let (title, selected) = &titled[chosen.unwrap_or(0)];
    if chosen.is_none() {
        let count = counted(titled.len(), "network");
        let others = titled[1..].iter();
        draft.notes.push(format!(
            "These files hold {count}, and {} was opened. Choose another by its name, such as {}.",
            quoted(title),
            examples(others.map(|(title, _)| &**title))
        ));
    }
    draft.reading.network = Some(title.clone());
    draft.reading.networks = titled.iter().map(|(title, _)| title.clone()).collect();
    let belongs = |(name, network): (&&str, &Option<Network>)| match network {
        Some(network) => network == *selected,
        None => accompanies(name, selected, &networks),
    };
    let belonging = names.iter().zip(&file_networks).map(belongs);
    belonging.zip(is_kept).map(|(belongs, is_kept)| belongs && is_kept).collect()
}

/// Whether `name` is the sheet of links in a workbook that Coterie wrote.
fn is_exported_links(name: &str, names: &[&str]) -> bool {
    let (workbook, sheet) = split_path(name);
    let has_sheet = |sheet: &&str| names.iter().any(|other| split_path(other) == (workbook, sheet));
    sheet == "Links" && ["Nodes", "Communities", "Memberships"].iter().all(has_sheet)
}

/// A file without links goes with the network of its stem, or else of its folder, or else with all.
fn accompanies(name: &str, selected: &Network, networks: &[&Network]) -> bool {
    let folder = split_path(name).0;
    let file_extension = extension(name);
    let has_stem = |network: &Network| match network.anchor {
        Anchor::Folder => false,
        Anchor::Stem => network.path == stem(name),
        Anchor::File => stem(network.path) == stem(name),
    };
    let is_beside = |network: &Network| network.folder == folder;
    let has_table_beside =
        |network: &Network| is_beside(network) && network.anchor == Anchor::Folder;
    if snap::EXTENSIONS.contains(&&*file_extension)
        || ["circles", "content"].contains(&&*file_extension)
    {
        return has_stem(selected) || has_table_beside(selected);
    }
    let criteria: [&dyn Fn(&Network) -> bool; 3] = [&has_stem, &has_table_beside, &is_beside];
    criteria
        .iter()
        .find(|criterion| networks.iter().any(|network| criterion(network)))
        .is_none_or(|criterion| criterion(selected))
}

/// Returns a title for each network: its path without the folders that all networks share.
fn titles(networks: &[&Network]) -> Vec<String> {
    let mut shared = networks[0].folder;
    let is_inside = |folder: &str, shared: &str| {
        folder.strip_prefix(shared).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    while !shared.is_empty() && !networks.iter().all(|network| is_inside(network.folder, shared)) {
        shared = split_path(shared).0;
    }
    let title = |network: &&Network| match network.path[shared.len()..].trim_start_matches('/') {
        "" => "edge tables".to_owned(),
        rest => rest.to_owned(),
    };
    networks.iter().map(title).collect()
}
