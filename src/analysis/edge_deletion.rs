//! How a method fares when links go missing: Figure 3 of Yang, McAuley and Leskovec (2013).

use rand::RngExt;

use super::Request;
use crate::dataset::Dataset;
use crate::error::{Error, Result};
use crate::measure::agreement;
use crate::network::Network;
use crate::numeric::seeded;
use crate::progress::Progress;

/// The score is a mean over this many random deletions.
const REPEATS: u32 = 5;

/// The mean F1 against the ground truth, when each link is deleted with probability `share`. Every
/// method loses the same links, and those lost at one share are also lost at any larger share.
pub(crate) fn mean_f1(
    dataset: &Dataset,
    request: &Request,
    share: f64,
    progress: &Progress,
) -> Result<f64> {
    let scoped = request.scope.apply(dataset)?;
    let Some(truth) = scoped.truth() else {
        return Err(Error::Unsuitable("This experiment needs a ground truth.".into()));
    };
    let mut network = Network::clone(&scoped.network);
    let mut sum = 0.0;
    for repeat in 0..REPEATS {
        let mut random = seeded(u64::from(request.seed) << 8 | u64::from(repeat));
        network.set_links_from(&scoped.network, |_| random.random::<f64>() >= share);
        let found = request.run(&network, progress.stage().silent())?.cover;
        let scores = agreement(&found, &truth);
        sum += scores.iter().find(|score| score.id == "f1").map_or(0.0, |score| score.value);
    }
    Ok(sum / f64::from(REPEATS))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, generated};

    #[test]
    fn with_all_links_it_is_the_runs_own_score_and_with_few_it_is_lower() {
        let (data, progress) = (generated("planted", "", 1), Progress::default());
        let request = Request::new("louvain").unwrap();
        let f1_after_deleting = |share| mean_f1(&data, &request, share, &progress).unwrap();
        assert_close(
            f1_after_deleting(0.0),
            data.detect(&request, &progress).unwrap().score("f1").unwrap(),
            1e-9,
        );
        assert!(f1_after_deleting(0.9) < f1_after_deleting(0.0) - 0.2);
    }
}
