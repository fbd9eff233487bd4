//! A covariance between places in low-rank form, and its inverse.
//!
//! The kernel is cut to `F Fᵀ` by a pivoted Cholesky factorisation, and what that leaves of its diagonal joins
//! each place's nugget, as in the FITC approximation. Up to [`MAX_RANK`] places nothing is lost.

use super::cholesky::{cholesky, inverse_of_lower};
use super::dense::{Algebra, Dense, add_multiple, inner, tabulate};
use crate::task::Meter;

/// The greatest rank, which makes a step of the solver quadratic in the number of places.
const MAX_RANK: usize = 256;
/// A place whose variance the landmarks explain to within this adds nothing but rounding errors.
const EXPLAINED: f32 = 1e-3;

/// A kernel as `F Fᵀ`, plus a remainder on the diagonal.
pub struct LowRankKernel {
    /// The pivots, in order.
    pub landmarks: Vec<usize>,
    /// `Fᵀ`, with a row for each landmark.
    factor: Dense,
    remainder: Vec<f32>,
}

impl LowRankKernel {
    /// Each pivot is the place with the most unexplained variance for its nugget.
    pub async fn new(kernel: &dyn Fn(usize, usize) -> f32, nuggets: &[f32], meter: &Meter) -> Self {
        let places = nuggets.len();
        let mut remainder = tabulate(places, &|place| kernel(place, place));
        let (mut landmarks, mut factor) = (Vec::new(), Dense::zeros(0, places));
        while landmarks.len() < MAX_RANK {
            let gain = |place: usize| remainder[place] / nuggets[place];
            let open = (0..places).filter(|&place| remainder[place] > EXPLAINED);
            let Some(pivot) = open.reduce(|a, b| if gain(b) > gain(a) { b } else { a }) else { break };
            let mut row = tabulate(places, &|place| kernel(pivot, place));
            (0..factor.rows).for_each(|rank| add_multiple(&mut row, -factor[(rank, pivot)], &factor[rank]));
            let scale = remainder[pivot].sqrt().recip();
            for (value, left) in row.iter_mut().zip(&mut remainder) {
                *value *= scale;
                *left = (*left - *value * *value).max(0.0);
            }
            remainder[pivot] = 0.0;
            landmarks.push(pivot);
            factor.values.extend_from_slice(&row);
            factor.rows += 1;
            meter.spend(places * (20 + factor.rows / 4)).await;
        }
        Self { landmarks, factor, remainder }
    }

    /// The inverse of the kernel with these nuggets on its diagonal, by Woodbury's identity.
    pub async fn precision(&self, nuggets: &[f32], meter: &Meter) -> Precision {
        let Dense { rows: rank, columns: places, .. } = self.factor;
        let own = tabulate(places, &|place| (nuggets[place] + self.remainder[place]).recip());
        let scaled = Dense::from_fn(rank, places, &|row, place| self.factor[(row, place)] * own[place]);
        let mut capacitance = scaled.times_rows(&self.factor, Algebra::Symmetric, meter).await;
        (0..rank).for_each(|row| capacitance[(row, row)] += 1.0);
        let whitening = inverse_of_lower(&cholesky(capacitance, 1.0));
        meter.spend(rank * rank * rank / 12).await;
        let shared = scaled.transposed().times_rows(&whitening, Algebra::Ordinary, meter).await;
        // Rounding must not take this to zero.
        let entry =
            |place: usize| (own[place] - inner(&shared[place], &shared[place])).max(1e-3 * own[place]);
        let diagonal = tabulate(places, &entry);
        let mut whole = None;
        if 2 * rank > places {
            let product = shared.times_rows(&shared, Algebra::Symmetric, meter).await;
            let entry = |a: usize, b: usize| if a == b { own[a] - product[(a, b)] } else { -product[(a, b)] };
            whole = Some(Dense::from_fn(places, places, &entry));
        }
        Precision { diagonal, own, shared_rows: shared.transposed(), shared, whitening, whole }
    }

    /// The matrix that turns a new point's kernel with the landmarks into its kriging weights on the places. It
    /// has a row for each landmark.
    pub async fn kriging_weights(&self, precision: &Precision, meter: &Meter) -> Dense {
        let ranks: Vec<usize> = (0..self.landmarks.len()).collect();
        let triangle = self.factor.select(&ranks, &self.landmarks).transposed();
        let to_features = inverse_of_lower(&triangle).transposed();
        let both = to_features.times_rows(&precision.whitening, Algebra::Ordinary, meter).await;
        both.times_rows(&precision.shared, Algebra::Ordinary, meter).await
    }
}

/// The inverse `P = D − G Gᵀ` of a covariance between places.
pub struct Precision {
    /// The diagonal of `P`: for each place, one over its variance given all the others.
    pub diagonal: Vec<f32>,
    /// The diagonal matrix `D`.
    own: Vec<f32>,
    /// `G`, with a row for each place, and its transpose.
    shared: Dense,
    shared_rows: Dense,
    /// The inverse Cholesky factor of the capacitance matrix `I + Fᵀ D F`.
    whitening: Dense,
    /// `P` itself, where that is the cheaper form.
    whole: Option<Dense>,
}

impl Precision {
    /// `P Xᵀ`.
    pub async fn times_rows(&self, x: &Dense, meter: &Meter) -> Dense {
        if let Some(whole) = &self.whole {
            return whole.times_rows(x, Algebra::Ordinary, meter).await;
        }
        let projected = x.times_rows(&self.shared_rows, Algebra::Ordinary, meter).await;
        let low = self.shared.times_rows(&projected, Algebra::Ordinary, meter).await;
        Dense::from_fn(x.columns, x.rows, &|a, b| self.own[a] * x[(b, a)] - low[(a, b)])
    }

    /// `P X P`, for a symmetric `X`.
    pub async fn on_both_sides(&self, x: &Dense, meter: &Meter) -> Dense {
        if let Some(whole) = &self.whole {
            let half = whole.times_rows(x, Algebra::Ordinary, meter).await;
            return half.times_rows(whole, Algebra::Symmetric, meter).await;
        }
        // With Y = X G and H = D Y − G Gᵀ Y / 2, this is D X D − G Hᵀ − H Gᵀ.
        let projected = x.times_rows(&self.shared_rows, Algebra::Ordinary, meter).await;
        let core = self.shared_rows.times_rows(&projected.transposed(), Algebra::Symmetric, meter).await;
        let spread = self.shared.times_rows(&core, Algebra::Ordinary, meter).await;
        let half =
            Dense::from_fn(x.rows, core.rows, &|a, b| self.own[a] * projected[(a, b)] - 0.5 * spread[(a, b)]);
        let low = self.shared.times_rows(&half, Algebra::Ordinary, meter).await;
        Dense::from_fn(x.rows, x.rows, &|a, b| {
            self.own[a] * self.own[b] * x[(a, b)] - (low[(a, b)] + low[(b, a)])
        })
    }
}

#[test]
fn a_kernel_of_low_rank_is_inverted_exactly() {
    const PLACES: usize = 23;
    let kernel = |a: usize, b: usize| 1.0 + (a as f32 - b as f32).cos();
    let nuggets: Vec<f32> = (0..PLACES).map(|place| 0.5 + 0.1 * (place % 4) as f32).collect();
    let covariance =
        Dense::from_fn(PLACES, PLACES, &|a, b| kernel(a, b) + if a == b { nuggets[a] } else { 0.0 });
    crate::task::block_on(async |meter| {
        let low_rank = LowRankKernel::new(&kernel, &nuggets, meter).await;
        assert_eq!(low_rank.landmarks.len(), 3);
        let precision = low_rank.precision(&nuggets, meter).await;
        let square = covariance.times_rows(&covariance, Algebra::Symmetric, meter).await;
        let identity = Dense::from_fn(PLACES, PLACES, &|a, b| f32::from(a == b));
        for product in
            [precision.times_rows(&covariance, meter).await, precision.on_both_sides(&square, meter).await]
        {
            assert!(product.minus(&identity).values.iter().all(|error| error.abs() < 1e-3));
        }
    });
}
