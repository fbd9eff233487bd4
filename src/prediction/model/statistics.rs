//! Order statistics and small regressions.

use crate::numeric::add_scaled;

/// The value of this rank, counted from 0 and kept in range, or 0 of no values.
#[inline(never)]
pub fn ranked(values: &mut [f64], rank: usize) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by(rank.min(last), f64::total_cmp).1
}

/// The value that this share of the values lies below.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    ranked(values, (share * values.len() as f64) as usize)
}

/// The middle value, or the mean of the middle two.
pub fn median(values: &mut [f64]) -> f64 {
    0.5 * (ranked(values, values.len().saturating_sub(1) / 2) + ranked(values, values.len() / 2))
}

/// The sums from which a least-squares line comes.
#[derive(Clone, Copy, Default)]
pub struct LineSums {
    count: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
}

impl LineSums {
    pub fn add(&mut self, x: f64, y: f64) {
        self.count += 1.0;
        self.x += x;
        self.y += y;
        self.xx += x * x;
        self.xy += x * y;
    }

    /// The intercept and the slope. The line is level if `x` never varies.
    pub fn line(&self) -> [f64; 2] {
        let count = self.count.max(1.0);
        let spread = self.xx - self.x * self.x / count;
        let slope = if spread > 1e-6 * self.xx { (self.xy - self.x * self.y / count) / spread } else { 0.0 };
        [(self.y - slope * self.x) / count, slope]
    }
}

/// The most features that a [`RidgeRegression`] has.
pub const FEATURES: usize = 8;
/// The features of a case, or their coefficients. Those that are not used are zero.
pub type Features = [f64; FEATURES];

/// The normal equations of a linear regression.
#[derive(Default)]
pub struct RidgeRegression {
    gram: [Features; FEATURES],
    moments: Features,
}

impl RidgeRegression {
    #[inline(never)]
    pub fn add(&mut self, features: &Features, target: f64, weight: f64) {
        for ((row, moment), feature) in self.gram.iter_mut().zip(&mut self.moments).zip(features) {
            add_scaled(row, weight * feature, features);
            *moment += weight * feature * target;
        }
    }

    /// The coefficients that minimise the squared error plus `ridge` times their squared distance from `prior`.
    /// One that would fall below its `least` is held there, and the others are found again.
    pub fn solve(&self, prior: &Features, ridge: f64, least: &Features) -> Features {
        /// Keeps the equations solvable where features are collinear and the ridge is zero.
        const JITTER: f64 = 1e-10;
        let mut is_held = [false; FEATURES];
        loop {
            let (mut matrix, mut solution) = (self.gram, self.moments);
            for at in 0..FEATURES {
                let ridge = ridge + JITTER * (1.0 + matrix[at][at]);
                matrix[at][at] += ridge;
                solution[at] += ridge * prior[at];
                if is_held[at] {
                    matrix[at] = Features::default();
                    (matrix[at][at], solution[at]) = (1.0, least[at]);
                }
            }
            eliminate(&mut matrix, &mut solution);
            let too_low = (0..FEATURES).filter(|&at| !is_held[at] && solution[at] < least[at]);
            match too_low.reduce(|a, b| if least[b] - solution[b] > least[a] - solution[a] { b } else { a }) {
                Some(at) => is_held[at] = true,
                None => return solution,
            }
        }
    }
}

/// Gauss-Jordan elimination without pivoting, which leaves the solution in `side`.
fn eliminate(matrix: &mut [Features; FEATURES], side: &mut Features) {
    for pivot in 0..FEATURES {
        let scale = matrix[pivot][pivot].recip();
        let (row, value) = (matrix[pivot].map(|entry| scale * entry), scale * side[pivot]);
        for (other, other_value) in matrix.iter_mut().zip(side.iter_mut()) {
            let factor = other[pivot];
            add_scaled(other, -factor, &row);
            *other_value -= factor * value;
        }
        (matrix[pivot], side[pivot]) = (row, value);
    }
}
