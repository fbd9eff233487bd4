//! Confidence intervals and rank tests for repeated measures. Their conventions are SciPy's defaults.

use serde::Serialize;
use special::{Beta, Error as _, Gamma};

/// A mean, with its 95% confidence interval from Student's t.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    /// How many values there are.
    pub n: usize,
    /// `None` without values.
    pub mean: Option<f64>,
    /// `None` with fewer than two values.
    pub interval: Option<[f64; 2]>,
}

/// The estimate from independent values.
pub fn estimate(values: &[f64]) -> Estimate {
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    let interval = (n > 1.0).then(|| {
        let freedom = n - 1.0;
        let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / freedom;
        // Both tails beyond t hold I_x(ν/2, ½), at x = ν / (ν + t²).
        let x = 0.05_f64.inv_inc_beta(freedom / 2.0, 0.5, (freedom / 2.0).ln_beta(0.5));
        let half_width = (freedom * (1.0 - x) / x * variance / n).sqrt();
        [mean - half_width, mean + half_width]
    });
    Estimate { n: values.len(), mean: (n > 0.0).then_some(mean), interval }
}

/// Rounds to nine decimals. Differences such as 3/18 − 2/18 and 2/18 − 1/18 would otherwise not tie.
fn round_for_ties(value: f64) -> f64 {
    (value * 1e9).round() / 1e9
}

/// Ranks from 1, with ties at their mean; and the sum of t³ − t over the sizes t of the ties.
fn ranks(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below, mut ties) = (vec![0.0; values.len()], 0.0, 0.0);
    for tie in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let size = tie.len() as f64;
        tie.iter().for_each(|&index| ranks[index] = below + (size + 1.0) / 2.0);
        below += size;
        ties += size.powi(3) - size;
    }
    (ranks, ties)
}

/// Friedman's test of whether the conditions differ at all.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Friedman {
    /// χ², corrected for ties. It has one degree of freedom fewer than there are conditions.
    pub statistic: f64,
    /// The p-value, from the χ² distribution.
    pub p: f64,
    /// Kendall's W: from 0, where participants do not agree on an order, to 1.
    pub concordance: f64,
}

/// The test of a row for each participant. It needs two rows, three columns, and a row that is not all one tie.
pub fn friedman(rows: &[Vec<f64>]) -> Option<Friedman> {
    let columns = rows.first()?.len();
    let (n, k) = (rows.len() as f64, columns as f64);
    let (mut sums, mut ties) = (vec![0.0; columns], 0.0);
    for row in rows {
        let (ranks, tied) = ranks(&row.iter().copied().map(round_for_ties).collect::<Vec<_>>());
        sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
        ties += tied;
    }
    let untied = 1.0 - ties / (n * k * (k * k - 1.0));
    (rows.len() > 1 && columns > 2 && untied > 0.0).then(|| {
        let spread: f64 = sums.iter().map(|sum| (sum - n * (k + 1.0) / 2.0).powi(2)).sum();
        let statistic = 12.0 * spread / (n * k * (k + 1.0)) / untied;
        let p = 1.0 - (statistic / 2.0).inc_gamma((k - 1.0) / 2.0);
        Friedman { statistic, p, concordance: statistic / (n * (k - 1.0)) }
    })
}

/// Wilcoxon's signed-rank test of whether two conditions differ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Wilcoxon {
    /// The smaller of the sums of the positive and the negative differences' ranks.
    pub statistic: f64,
    /// The two-sided p-value, not corrected for other tests.
    pub p: f64,
    /// The rank-biserial correlation, from −1, where all differences are negative, to 1.
    pub effect: f64,
}

/// The signed-rank test of paired differences, of which zeros are dropped.
///
/// It is exact up to 50 differences, or up to 13 if any tie or are zero. Beyond that it takes the normal
/// approximation, corrected for ties and not for continuity.
pub fn wilcoxon(differences: &[f64]) -> Wilcoxon {
    let kept: Vec<f64> =
        differences.iter().copied().map(round_for_ties).filter(|&difference| difference != 0.0).collect();
    if kept.is_empty() {
        return Wilcoxon { statistic: 0.0, p: 1.0, effect: 0.0 };
    }
    let (ranks, ties) = ranks(&kept.iter().map(|difference| difference.abs()).collect::<Vec<_>>());
    let n = kept.len() as f64;
    let total = n * (n + 1.0) / 2.0;
    let positive = ranks.iter().zip(&kept).filter(|pair| *pair.1 > 0.0).fold(0.0, |sum, pair| sum + pair.0);
    let statistic = f64::min(positive, total - positive);
    let is_plain = ties == 0.0 && kept.len() == differences.len();
    let p = if differences.len() <= if is_plain { 50 } else { 13 } {
        // The probability of each sum up to the statistic, in half ranks, as each rank gets a random sign.
        let mut probabilities = vec![0.0; (2.0 * statistic) as usize + 1];
        probabilities[0] = 1.0;
        for halves in ranks.iter().map(|rank| (2.0 * rank) as usize) {
            for sum in (0..probabilities.len()).rev() {
                probabilities[sum] = (probabilities[sum]
                    + sum.checked_sub(halves).map_or(0.0, |rest| probabilities[rest]))
                    / 2.0;
            }
        }
        2.0 * probabilities.iter().sum::<f64>()
    } else {
        let variance = (n * (n + 1.0) * (2.0 * n + 1.0) - ties / 2.0) / 24.0;
        ((total / 2.0 - statistic) / (2.0 * variance).sqrt()).compl_error()
    };
    Wilcoxon { statistic, p: p.min(1.0), effect: 2.0 * positive / total - 1.0 }
}

/// Holm's correction of a family of p-values, in their order.
pub fn holm(family: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..family.len()).collect();
    order.sort_by(|&a, &b| family[a].total_cmp(&family[b]));
    let (mut corrected, mut running_max) = (vec![0.0; family.len()], 0.0_f64);
    for (rank, index) in order.into_iter().enumerate() {
        running_max = running_max.max((family.len() - rank) as f64 * family[index]);
        corrected[index] = running_max.min(1.0);
    }
    corrected
}
