//! Follows communities from one period to the next, after Greene, Doyle and Cunningham (2010).

use serde::{Deserialize, Serialize};

use crate::cover::Cover;
use crate::numeric::{CompactSort, Tally};

/// The least Jaccard index at which a community continues a track. Members who are a smaller
/// share than this of their community do not speak for it either.
const MIN_SHARE: f64 = 0.3;

/// A change from the period before. `from` has tracks of that period, and `to` of this one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Event {
    pub kind: EventKind,
    pub from: Vec<u32>,
    pub to: Vec<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EventKind {
    Birth,
    Death,
    Merge,
    Split,
}

/// For each community of `cover`, the communities of `other` that have members of it, and how many.
pub(crate) fn shared_members(cover: &Cover, other: &Cover) -> Vec<Vec<(u32, f64)>> {
    let (labels, mut tally) = (other.primary_communities(), Tally::new(other.communities().len()));
    let shared = cover.communities().iter().map(|community| {
        let labels = community.members.iter().filter_map(|&node| labels[node as usize]);
        labels.for_each(|label| tally.add(label, 1.0));
        tally.drain().collect()
    });
    shared.collect()
}

/// For each community of `cover`, the one of `other` that has most of those members who are in any.
fn majorities(cover: &Cover, other: &Cover) -> Vec<Option<usize>> {
    let majority = |(shared, size): (Vec<(u32, f64)>, usize)| {
        let total: f64 = shared.iter().map(|pair| pair.1).sum();
        let is_most = |count: f64| 2.0 * count > total && count >= MIN_SHARE * size as f64;
        shared.iter().find(|pair| is_most(pair.1)).map(|pair| pair.0 as usize)
    };
    let sizes = cover.communities().iter().map(|community| community.members.len());
    shared_members(cover, other).into_iter().zip(sizes).map(majority).collect()
}

/// Tracks are numbered from 1. One that has ended may be taken up again, as by a class after lunch.
pub(super) struct Tracker {
    /// The latest members of each track.
    fronts: Vec<Vec<u32>>,
    /// The members over the whole time of the first tracks. A period may have had only a few of them.
    origins: Vec<Vec<u32>>,
    previous: Option<(Cover, Vec<u32>)>,
}

impl Tracker {
    /// The communities of the whole time lend their numbers to the tracks that are like them.
    pub fn new(whole: &Cover) -> Self {
        let origins = Vec::from_iter(whole.communities().iter().map(|each| each.members.clone()));
        Self { fronts: origins.clone(), origins, previous: None }
    }

    /// Returns the track of each community of the next period, and what has changed.
    pub fn advance(&mut self, cover: &Cover) -> (Vec<u32>, Vec<Event>) {
        let tracks = self.matched(cover);
        let events = (self.previous.as_ref())
            .map(|(before, earlier)| events((before, earlier), (cover, &tracks)));
        self.previous = Some((cover.clone(), tracks.clone()));
        (tracks, events.unwrap_or_default())
    }

    /// Matches greedily by the Jaccard index, in which a front's absent members do not count.
    fn matched(&mut self, cover: &Cover) -> Vec<u32> {
        let (labels, communities) = (cover.primary_communities(), cover.communities());
        let (mut shared, mut pairs) = (Tally::new(communities.len()), Vec::new());
        let mut has_ended = vec![self.previous.is_some(); self.fronts.len()];
        let ongoing = self.previous.iter().flat_map(|(_, tracks)| tracks);
        ongoing.for_each(|&track| has_ended[track as usize - 1] = false);
        for (front, track) in self.fronts.iter().zip(1..).chain(self.origins.iter().zip(1..)) {
            let present = front.iter().filter_map(|&node| labels[node as usize]);
            present.clone().for_each(|label| shared.add(label, 1.0));
            let (present, has_ended) = (present.count(), has_ended[track as usize - 1]);
            for (label, count) in shared.drain() {
                let union = (present + communities[label as usize].members.len()) as f64 - count;
                pairs.push((count / union, has_ended, label as usize, track));
            }
        }
        pairs.retain(|pair| pair.0 >= MIN_SHARE);
        // A community that has a track keeps it, even if an old one would fit it a little better.
        let rank = |&(jaccard, has_ended, ..): &(f64, bool, usize, u32)| {
            if has_ended { jaccard * (1.0 - MIN_SHARE) } else { jaccard }
        };
        pairs.compact_sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        let (mut tracks, mut is_taken) =
            (vec![0; communities.len()], vec![false; self.fronts.len()]);
        for (_, _, label, track) in pairs {
            if tracks[label] == 0 && !std::mem::replace(&mut is_taken[track as usize - 1], true) {
                tracks[label] = track;
            }
        }
        for (track, community) in tracks.iter_mut().zip(communities) {
            if *track == 0 {
                self.fronts.push(Vec::new());
                *track = self.fronts.len() as u32;
            }
            self.fronts[*track as usize - 1].clone_from(&community.members);
        }
        tracks
    }
}

/// A partition, with the track of each community.
type Tracked<'a> = (&'a Cover, &'a [u32]);

/// A split is a merge with time reversed, and a death is a birth.
fn events(before: Tracked, now: Tracked) -> Vec<Event> {
    let (forward, backward) = (majorities(before.0, now.0), majorities(now.0, before.0));
    let arrivals =
        |(_, sources): Tracked, (_, targets): Tracked, goes_to: &[_], comes_from: &[Option<_>]| {
            let mut arrived = vec![Vec::new(); targets.len()];
            for (&source, target) in sources.iter().zip(goes_to) {
                Option::iter(target).for_each(|&target: &usize| arrived[target].push(source));
            }
            let changes = arrived.into_iter().zip(targets).zip(comes_from);
            Vec::from_iter(changes.filter_map(|((mut arrived, &track), origin)| {
                let is_new = arrived.is_empty() && origin.is_none() && !sources.contains(&track);
                arrived.sort_unstable();
                (is_new || arrived.len() > 1).then_some((arrived, vec![track]))
            }))
        };
    let joined = arrivals(before, now, &forward, &backward).into_iter().map(|(from, to)| Event {
        kind: if from.is_empty() { EventKind::Birth } else { EventKind::Merge },
        from,
        to,
    });
    let parted = arrivals(now, before, &backward, &forward).into_iter().map(|(to, from)| Event {
        kind: if to.is_empty() { EventKind::Death } else { EventKind::Split },
        from,
        to,
    });
    joined.chain(parted).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn tracks_that_merge_are_taken_up_again_when_they_split() {
        let [a, b, c, d]: [&[u32]; 4] = [&[0, 1, 2, 3], &[4, 5, 6], &[7, 8], &[9, 10]];
        let mut tracker = Tracker::new(&cover(11, &[a, b, c]));
        let event =
            |kind, from: &[u32], to: &[u32]| Event { kind, from: from.into(), to: to.into() };
        assert_eq!(tracker.advance(&cover(11, &[a, b, c])), (vec![1, 2, 3], vec![]));
        assert_eq!(
            tracker.advance(&cover(11, &[&[a, b].concat(), c])),
            (vec![1, 3], vec![event(EventKind::Merge, &[1, 2], &[1])])
        );
        let changes = vec![
            event(EventKind::Birth, &[], &[4]),
            event(EventKind::Split, &[1], &[1, 2]),
            event(EventKind::Death, &[3], &[]),
        ];
        assert_eq!(tracker.advance(&cover(11, &[a, b, d])), (vec![1, 2, 4], changes));
    }
}
