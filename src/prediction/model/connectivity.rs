//! Finds the pairs that are unlike any that could be held out, such as those between two blocks of places that
//! were measured apart. No calibration speaks for them.

use super::dense::{Algebra, Dense};
use super::sample::DelayTables;
use crate::task::Meter;

/// Pairs that were left out at random nearly all have more than this share of the usual density.
const FAMILIAR: f32 = 0.25;

/// For each pair, 0 if it is like the measured ones, rising to 1 if nothing links the partners of its two ends.
///
/// It goes by the density of measured pairs between the partners of one end and those of the other.
pub async fn strangeness(sample: &DelayTables, meter: &Meter) -> Dense {
    let (mask, counts) = (&sample.mask, sample.counts());
    let two_steps = mask.times_rows(mask, Algebra::Symmetric, meter).await;
    let three_steps = two_steps.times_rows(mask, Algebra::Symmetric, meter).await;
    let density = |a: usize, b: usize| {
        // A measured pair counts as if it were not.
        let own = mask[(a, b)];
        (three_steps[(a, b)] - own * (counts[a] + counts[b] - 1.0))
            / ((counts[a] - own) * (counts[b] - own)).max(1.0)
    };
    let (mut sum, mut pairs) = (0.0, 0.0);
    sample.for_each_pair(|a, b| (sum, pairs) = (sum + f64::from(density(a, b)), pairs + 1.0));
    let familiar = FAMILIAR * (sum / pairs) as f32;
    let strangeness =
        |a: usize, b: usize| if density(a, b) < familiar { 1.0 - density(a, b) / familiar } else { 0.0 };
    Dense::from_fn(mask.rows, mask.rows, &strangeness)
}
