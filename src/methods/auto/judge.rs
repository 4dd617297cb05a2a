//! Decides how far the groups that the search found can be trusted, and what to give if not.

use super::chance::{excess_of_links, on_copy};
use super::model::Fit;
use super::overlap::members;
use super::search::Search;
use super::settle::Pace;
use super::trends::Trends;
use crate::cover::Structure;
use crate::error::Result;

/// Log-odds against chance that leave no doubt.
const DECISIVE: f64 = 15.0;
/// A search of the same numbers may end this much higher another time.
const SEARCH_LUCK: f64 = 1.1;
/// Standard deviations above the copies, to be believed.
pub(super) const SIGNIFICANT: f64 = 4.0;
/// The attributes are followed, and not the links, if they lead by this many.
const LEAD: f64 = 1.0;
/// In clear groups, the data leaves at most this share of who is where in doubt.
const MOST_DOUBT: f64 = 0.3;
/// Links alone are clear if their groups are this much more efficient than those of the copies.
const CLEAR_EXCESS: f64 = 0.25;

#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
pub(super) enum Finding<'a> {
    Modelled(Fit<'a>),
    /// Groups in the attributes, too faint for the model.
    Faint(Trends),
}

impl Finding<'_> {
    pub fn group_count(&self) -> usize {
        match self {
            Self::Modelled(fit) => members(fit, true).len().min(fit.groups.count),
            Self::Faint(trends) => trends.group_count,
        }
    }
}

pub(super) fn judge<'a>(search: &mut Search<'a>, fit: Fit<'a>) -> Result<(Finding<'a>, Structure)> {
    let (observed, seed) = (search.settler.observed, search.seed);
    let stage = search.settler.stage.silent();
    let (evidence, [_, _, by_numbers]) = (fit.evidence(), fit.gains());
    // Links and terms are weighed against chance already. A skewed or lumpy column of numbers
    // gains by itself, so there a copy must show how much.
    let is_evident = evidence - by_numbers > DECISIVE
        || evidence > DECISIVE && {
            let by_chance = on_copy(observed, seed, stage, |copy, seed| {
                Ok(Search::new(copy, None, seed, stage)?.run()?.evidence())
            })?;
            evidence > DECISIVE + SEARCH_LUCK * by_chance.max(0.0)
        };
    if is_evident {
        let is_clear = fit.doubt() <= MOST_DOUBT * fit.price();
        let structure = if is_clear { Structure::Clear } else { Structure::Weak };
        return Ok((Finding::Modelled(search.settler.conclude(fit, 2)?), structure));
    }

    // A small network or a faint signal cannot give such odds. Each source is set beside many
    // copies instead.
    let links = observed.has_links().then(|| excess_of_links(observed, seed, stage)).transpose()?;
    let trends =
        observed.has_attributes().then(|| Trends::of(observed, seed, stage)).transpose()?;
    let by_links = links.map_or(f64::MIN, |excess| excess.score);
    let by_attributes = trends.as_ref().map_or(f64::MIN, |trends| trends.excess.score);
    let has_links_to_show = by_links > SIGNIFICANT;
    let structure = match links {
        Some(excess) if has_links_to_show && excess.amount >= CLEAR_EXCESS => Structure::Clear,
        _ if has_links_to_show || by_attributes > SIGNIFICANT => Structure::Weak,
        _ => Structure::None,
    };
    let are_attributes_ahead = !has_links_to_show && by_attributes > by_links + LEAD;
    let finding = match trends {
        Some(trends) if are_attributes_ahead && evidence <= DECISIVE => Finding::Faint(trends),
        _ if evidence > 0.0 && !fit.has_dissolved() => {
            Finding::Modelled(search.settler.conclude(fit, 2)?)
        }
        _ => {
            search.settler.pace = Pace::CAUTIOUS;
            Finding::Modelled(search.settler.fit(search.outline_of_links())?)
        }
    };
    Ok((finding, structure))
}
