//! Communities through time, or from one layer to the next. The links are cut into periods
//! ([`cutting`]), the method runs on each, its results are steadied ([`steadying`]), and the
//! communities are followed as tracks ([`tracks`]).

mod cutting;
mod description;
mod steadying;
mod tracks;

use serde::Serialize;

pub(crate) use cutting::Cutting;
#[cfg(any(target_arch = "wasm32", test))]
pub(crate) use tracks::shared_members;
pub(crate) use tracks::{Event, EventKind};

use super::{Grouping, Report, Request};
use crate::cover::Cover;
use crate::dataset::{Dataset, LinkRows};
use crate::error::{Error, Result};
use crate::explain;
use crate::progress::Stage;
use crate::scope::{Scope, Scoped};
use crate::wording::{counted, quoted};
use cutting::Cut;
use steadying::Snapshot;
use tracks::Tracker;

/// A period's community bears the name of the whole time's if each has this share of the other's
/// members, among those who are present.
const SAME_NAME_SHARE: f64 = 0.75;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Period {
    pub label: String,
    pub communities: Vec<PeriodCommunity>,
    pub events: Vec<Event>,
    /// The cover is of all the dataset's nodes.
    #[serde(skip)]
    pub cover: Cover,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct PeriodCommunity {
    pub track: u32,
    pub label: String,
    pub members: Vec<String>,
    /// The index of the report's community whose name this one bears.
    #[serde(skip)]
    pub named_after: Option<u32>,
}

/// The nodes that have a link among a period's rows. There are none if the scope leaves it no link.
pub(crate) fn scoped_period<'a>(
    dataset: &'a Dataset,
    scope: &Scope,
    rows: &LinkRows,
) -> Result<Option<Scoped<'a>>> {
    Ok(unless_unsuitable(scope.apply_to_rows(dataset, Some(rows)))?.map(Scoped::without_isolates))
}

fn unless_unsuitable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Unsuitable(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// Adds the periods to the report of the whole time.
pub(super) fn follow(
    report: &mut Report,
    dataset: &Dataset,
    request: &Request,
    cut: &Cut,
    stage: Stage,
) -> Result<()> {
    let (mut snapshots, mut row_count) = (Vec::new(), 0);
    for (done, (_, rows)) in cut.periods().enumerate() {
        stage.report(done as f64 / cut.len() as f64)?;
        row_count += rows.len();
        let Some(scoped) = scoped_period(dataset, &request.scope, &rows)? else { continue };
        let graph = &scoped.network.graph;
        let detection = unless_unsuitable(request.run(&scoped.network, stage.silent()))?;
        let nodes = graph.nodes().map(|node| scoped.in_dataset(node)).collect();
        snapshots.push(Snapshot::new(nodes, graph, detection.unwrap_or_default().cover));
    }
    let mut partitions = steadying::steadied(&snapshots, &report.found.cover, stage)?.into_iter();

    // Each network is built again, since all of them together might not fit in memory.
    let mut tracker = Tracker::new(&report.found.cover);
    for (label, rows) in cut.periods() {
        let Some(scoped) = scoped_period(dataset, &request.scope, &rows)? else { continue };
        let own = Cover::of_partition(&partitions.next().expect("it has a snapshot").labels);
        let labels = explain::labels(&scoped.network, &own, stage)?;
        let cover = scoped.lift(own);
        let (tracks, events) = tracker.advance(&cover);
        let described = cover.communities().iter().zip(tracks).zip(labels);
        let communities = described.zip(namesakes(&cover, &report.found)).map(
            |(((community, track), label), named_after)| PeriodCommunity {
                track,
                label,
                members: dataset.network.ids_of(&community.members),
                named_after,
            },
        );
        let communities = communities.collect();
        report.periods.push(Period { label: label.into(), communities, events, cover });
    }
    if let missing @ 1.. = cut.row_count() - row_count {
        let (links, column) = (counted(missing, "link"), quoted(cut.column_name()));
        report.notes.push(format!("The periods leave out {links} with no value for {column}."));
    }
    report.cutting.clone_from(&request.cutting);
    report.share_names();
    Ok(())
}

/// For each community of a period, the community of the whole time that is much the same, if any.
fn namesakes(cover: &Cover, whole: &Grouping) -> Vec<Option<u32>> {
    let shared = tracks::shared_members(cover, &whole.cover);
    let mut present = vec![0.0; whole.communities.len()];
    shared.iter().flatten().for_each(|&(index, count)| present[index as usize] += count);
    let namesake = |(shared, size): (&Vec<(u32, f64)>, usize)| {
        let is_same = |&&(index, count): &&(u32, f64)| {
            count >= SAME_NAME_SHARE * present[index as usize].max(size as f64)
        };
        shared.iter().find(is_same).map(|&(index, _)| index)
    };
    let sizes = cover.communities().iter().map(|community| community.members.len());
    shared.iter().zip(sizes).map(namesake).collect()
}
