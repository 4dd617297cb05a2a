//! Whether the attributes form clusters, beyond columns that restate or slope with each other.
//!
//! This is the gap statistic (Tibshirani, Walther and Hastie 2001), with the model's evidence in
//! place of the dispersion and with a reference that keeps the columns' dependence.

use rand::RngExt;

use super::null_table::null_table;
use super::significant_excess;
use crate::cover::Structure;
use crate::embedding::{embed, k_means, on_principal_axes};
use crate::error::Result;
use crate::methods::auto::dependence::Sample;
use crate::methods::auto::model::{Fit, Links, Observed, Table};
use crate::network::{Graph, Network};
use crate::numeric::Random;
use crate::partition::Partition;
use crate::progress::Stage;

/// Clusters must explain this many nats a node more than those of the copies. The copula only
/// approximates a slope: in simulations, slopes left gaps of up to 0.07, and plain clusters over 0.13.
const MIN_GAP: f64 = 0.1;

/// Compares the sample's `count` clusters with those of null tables.
pub(crate) fn test_attributes(
    table: &Table,
    sample: &Sample,
    powers: &[f64],
    count: usize,
    random: &mut Random,
    stage: Stage,
) -> Result<Structure> {
    let row_count = sample.nodes.len();
    let no_links = Network::of_links(Graph::unweighted(row_count, Vec::new()), None, None);
    let links = Links::of(&no_links);
    let evidence_per_node = |mut table: Table, random: &mut Random| {
        table.set_powers(powers.iter().copied());
        let table = &table;
        let points = embed(&table.attributes(), random, stage)?;
        let points = on_principal_axes(&table.attributes(), &points, random, stage)?;
        let labels =
            k_means::best_fit(&points, count, 2, random.random::<u32>().into(), stage)?.labels;
        let observed = Observed { links: &links, link_power: 0.0, table };
        let fit = Fit::new(observed, Partition::renumbered(labels), None, random, stage)?;
        Ok(fit.evidence() / row_count as f64)
    };
    let real = Table::of((sample.features.clone(), sample.numbers.clone()));
    let observed = evidence_per_node(real, random)?;
    let gap = significant_excess(observed, &mut || {
        evidence_per_node(null_table(sample, &table.terms.columns, random), random)
    })?;
    Ok(match gap {
        Some(gap) if gap >= MIN_GAP => Structure::Clear,
        Some(_) if sample.numbers.is_empty() => Structure::Weak,
        _ => Structure::None,
    })
}
