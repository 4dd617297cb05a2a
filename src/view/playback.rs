//! A run, step by step. Runs are deterministic, so it is run again with the steps recorded.

use serde::Serialize;

use super::colours::match_colours;
use super::{Memberships, U32s};
use crate::analysis::Request;
use crate::cover::Community;
use crate::dataset::Dataset;
use crate::error::Result;
use crate::numeric::rounded;
use crate::progress::{Progress, Step};
use crate::wording::counted;

/// Of a long series of steps with the same action, this many of the first are all shown.
const LEADING_STEPS: usize = 8;
/// An even sample of the later steps brings a series up to this many.
const MAX_SERIES_STEPS: usize = 24;
/// A community is labelled with this many of its heaviest terms.
const TERMS_PER_LABEL: usize = 3;
/// A step may have hundreds of groups, whose labels would bury the picture.
const MAX_LABELS: usize = 8;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct PlaybackStep {
    pub caption: String,
    pub objective: Option<f64>,
    pub memberships: Memberships,
    /// Each community's palette index, which is matched to those of the next step.
    pub colours: U32s,
    pub sizes: Vec<usize>,
    /// Each community's heaviest terms, if the method gives it any and it is among those labelled.
    pub labels: Vec<String>,
    pub leaders: Vec<u32>,
}

/// Reruns the request and returns its steps. The last step is the result, and has `colours`.
pub(crate) fn play(
    dataset: &Dataset,
    request: &Request,
    colours: &[u32],
    progress: &Progress,
) -> Result<Vec<PlaybackStep>> {
    let scoped = request.scope.apply(dataset)?;
    let (found, mut steps) = progress.recording(|stage| request.run(&scoped.network, stage));
    let cover = found?.cover;
    let outcome = format!("It has {}.", counted(cover.communities().len(), "community"));
    steps.push(Step::new("This is the result.", cover).with_outcome(outcome));
    steps.iter_mut().for_each(|step| step.cover = scoped.lift(std::mem::take(&mut step.cover)));

    let mut played: Vec<PlaybackStep> = Vec::new();
    for step in steps.chunk_by(|a, b| a.action == b.action).flat_map(sample).rev() {
        let communities = step.cover.communities();
        let memberships = Memberships::of(&step.cover);
        let colours = match played.last() {
            Some(next) => match_colours(&next.memberships, &next.colours.0, &memberships),
            None => colours.to_vec(),
        };
        played.push(PlaybackStep {
            caption: format!("{} {}", step.action, step.outcome).trim_end().to_owned(),
            objective: step.objective.map(rounded),
            memberships,
            colours: colours.into_iter().collect(),
            sizes: communities.iter().map(|community| community.members.len()).collect(),
            labels: labels(communities),
            leaders: communities.iter().flat_map(|community| community.leaders.clone()).collect(),
        });
    }
    played.reverse();
    Ok(played)
}

/// Of many communities, only the largest few that differ in their first term are labelled.
fn labels(communities: &[Community]) -> Vec<String> {
    let mut taken = Vec::new();
    let label = |community: &Community| {
        let terms = community.terms.iter().take(TERMS_PER_LABEL).map(|term| term.value.clone());
        let terms = Vec::from_iter(terms);
        let is_crowded = communities.len() > MAX_LABELS;
        if is_crowded && (taken.len() == MAX_LABELS || taken.contains(&terms.first().cloned())) {
            return String::new();
        }
        taken.push(terms.first().cloned());
        terms.join(", ")
    };
    communities.iter().map(label).collect()
}

fn sample(series: &[Step]) -> impl DoubleEndedIterator<Item = &Step> {
    let shown = series.len().min(MAX_SERIES_STEPS);
    let rest = series.len().saturating_sub(LEADING_STEPS);
    (0..shown).map(move |index| match index.checked_sub(LEADING_STEPS) {
        None => &series[index],
        Some(later) => &series[LEADING_STEPS + (later + 1) * rest / (shown - LEADING_STEPS) - 1],
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::cover_modularity;
    use crate::testing::{assert_close, generated};

    #[test]
    fn every_method_plays_through_changing_steps_to_its_result() {
        let data = generated("planted", "nodes=120 communities=3 link_noise=0.3", 1);
        for method in crate::methods() {
            let request = Request::new(method.id()).unwrap();
            let steps = play(&data, &request, &[], &Progress::default()).unwrap();
            let found = data.detect(&request, &Progress::default()).unwrap().found.cover;
            let [_, _, .., last] = &steps[..] else { panic!("{} is too short", method.id()) };
            assert_eq!(last.memberships.shares, Memberships::of(&found).shares);
            let differs = |step: &PlaybackStep| {
                step.memberships.primary_communities() != last.memberships.primary_communities()
            };
            assert!(steps.iter().any(differs), "{}", method.id());
            assert!(steps.iter().any(|step| step.objective.is_some()), "{}", method.id());
        }
    }

    #[test]
    fn a_steps_objective_is_that_of_its_picture() {
        let data = generated("planted", "link_noise=0.4", 2);
        for id in ["leiden", "louvain"] {
            let steps = play(&data, &Request::new(id).unwrap(), &[], &Progress::default());
            for step in steps.unwrap().iter().filter(|step| step.objective.is_some()) {
                let drawn = cover_modularity(&data.network.graph, &step.memberships.cover());
                assert_close(step.objective.unwrap(), drawn, 1e-5);
            }
        }
    }

    #[test]
    fn a_sample_has_the_first_steps_and_the_last() {
        let steps: Vec<Step> =
            (0..100).map(|index| Step::singletons(1).with_objective(index.into())).collect();
        let kept: Vec<f64> = sample(&steps).filter_map(|step| step.objective).collect();
        assert!(kept.len() == 24 && kept.is_sorted_by(|a, b| a < b));
        assert_eq!((kept[7], kept[23]), (7.0, 99.0));
    }

    #[test]
    fn no_step_is_made_unless_it_is_recorded() {
        Progress::default().stage().record(|| panic!("it was made"));
        Progress::default().recording(|stage| stage.silent().record(|| panic!("it was made")));
    }
}
