//! How unlikely a backbone is, as about −2 ln of its posterior probability. The scales come from the backbone so far.

use super::delays::Delays;
use super::draft::{DraftBackbone, DraftLink};
use crate::manifold::network::quantile;
use crate::manifold::predict::regression::median;

/// The standard deviation of a normal distribution, in median absolute deviations.
const DEVIATION: f64 = 1.4826;
/// At so many standard deviations the [`loss`] is half the squared error.
const BEND: f64 = 3.3;
/// No less noise is assumed. Real routes are not quite the shortest, so a smaller gain is no sign of a link.
const MIN_NOISE: Spread = Spread { fixed: 0.002, relative: 0.015 };
/// Links are priced as if a median pair's noise were no more than this fraction. Otherwise each link that went would
/// excuse the next, and a small mesh of many carriers would end as a tree.
const MAX_NOISE: f64 = 0.07;
/// The noise is estimated from about so many pairs at most.
const MAX_SAMPLES: usize = 10_000;
/// The degrees of freedom of Student's t, which the links' delays follow about the usual ones.
const FREEDOM: f64 = 3.0;
/// What a link costs more if its pair was not measured, and the most that an unusual delay costs. As they are equal,
/// geography alone never puts an unmeasured link in place of a measured one.
const DOUBT: f64 = 6.0;

/// The square of a small error, but only in proportion to a large one. Errors are in standard deviations.
#[inline]
fn loss(error: f64) -> f64 {
    error * error / (1.0 + error.abs() / BEND)
}

/// The weight under which the squared error has the slope of the [`loss`].
#[inline]
pub fn loss_weight(error: f64) -> f64 {
    let damping = 1.0 / (1.0 + error.abs() / BEND);
    damping * (1.0 + damping) / 2.0
}

/// A standard deviation that grows with a delay.
#[derive(Clone, Copy)]
pub struct Spread {
    fixed: f64,
    relative: f64,
}

impl Spread {
    /// The line through the median absolute errors of the shortest quarter of some `(delay, error)`, and of the rest.
    /// It is widened by a `factor`, and is no narrower than `least`.
    fn of(samples: &[(f64, f64)], factor: f64, least: Self) -> Self {
        let split =
            quantile(&mut samples.iter().map(|sample| sample.0).collect::<Vec<_>>(), 0.25).unwrap_or(0.0);
        let [short, long] = [false, true].map(|is_long| {
            let part = || samples.iter().filter(|sample| (sample.0 > split) == is_long);
            let error = median(part().map(|sample| sample.1.abs()));
            (median(part().map(|sample| sample.0)), factor * DEVIATION * error)
        });
        let slope = ((long.1 - short.1) / (long.0 - short.0)).min(long.1 / long.0);
        let relative = if long.0 > short.0 { slope.max(0.0) } else { 0.0 };
        Self {
            fixed: (short.1 - relative * short.0).max(least.fixed),
            relative: relative.max(least.relative),
        }
    }

    #[inline]
    pub fn at(self, delay: f64) -> f64 {
        self.fixed + self.relative * delay
    }
}

/// The cost of a backbone's errors, and of its links.
pub struct Cost<'a> {
    pub delays: &'a Delays,
    /// Of the measured delays about the routes'.
    pub noise: Spread,
    /// The errors' loss is divided by this, as in a quasi-likelihood.
    dispersion: f64,
    /// A link's usual delay is `hop + stretch · geographic`.
    stretch: f64,
    hop: f64,
    /// Of the links' delays about the usual ones.
    link_spread: Spread,
    /// The median link's geographic delay.
    usual_length: f64,
    link_price: f64,
    usual_access: f64,
    access_spread: f64,
}

impl<'a> Cost<'a> {
    /// Once a draft `is_settled`, its large errors are the data's own, such as routes that are not the shortest.
    /// The more there are, the more a link must then explain.
    pub fn estimate(delays: &'a Delays, draft: &DraftBackbone, is_settled: bool) -> Self {
        /// One error counts as no more than ten standard deviations.
        const MAX_SQUARE: f64 = 100.0;
        let (links, pairs) = (draft.links(), delays.pairs.len());
        let errors: Vec<(f64, f64)> = (delays.pairs.iter().step_by(1 + pairs / MAX_SAMPLES))
            .map(|&ends| (delays.measured(ends), draft.path(ends) + draft.ends_delay(ends)))
            .map(|(measured, routed)| (measured, routed - measured))
            .collect();
        // The fit has taken up one degree of freedom for each of its unknowns.
        let freedom = (1.0 - (links.len() + delays.places) as f64 / pairs as f64).max(0.25);
        let noise = Spread::of(&errors, 1.0 / freedom.sqrt(), MIN_NOISE);
        let squares = errors.iter().map(|&(delay, error)| (error / noise.at(delay)).powi(2).min(MAX_SQUARE));
        let dispersion = if is_settled { (squares.sum::<f64>() / errors.len() as f64).max(1.0) } else { 1.0 };
        let dispersion = dispersion.min((MAX_NOISE / noise.at(1.0)).powi(2));

        let length = |link: &DraftLink| delays.geographic(link.ends);
        let usual_length = median(links.iter().map(length)).max(1e-3);
        let long = links.iter().filter(|link| length(link) >= usual_length);
        let stretch = median(long.map(|link| link.delay / length(link))).max(1.0);
        let excess = |link: &DraftLink| link.delay - stretch * length(link);
        let hop = median(links.iter().map(excess)).max(0.0);
        let excesses: Vec<_> = links.iter().map(|link| (length(link), excess(link) - hop)).collect();
        // A fit shrinks its unknowns toward the usual values, so these spreads would vanish if they had no floor.
        let link_spread = Spread::of(&excesses, 1.0, Spread { fixed: 0.03 * usual_length, relative: 0.05 });
        let usual_access = median(draft.access.iter().copied());
        let deviation = DEVIATION * median(draft.access.iter().map(|delay| (delay - usual_access).abs()));
        Self {
            delays,
            noise,
            dispersion,
            stretch,
            hop,
            link_spread,
            usual_length,
            // The Bayesian information criterion asks ln(pairs) for the delay, and the choice of ends adds to that.
            link_price: 1.5 * libm::log(pairs as f64),
            usual_access,
            access_spread: (1.5 * deviation).max(0.005),
        }
    }

    /// How much slower than measured a pair's route would be over a path, in standard deviations. NaN if the pair was
    /// not measured.
    #[inline]
    pub fn error(&self, draft: &DraftBackbone, ends: [usize; 2], path: f64) -> f64 {
        let measured = self.delays.measured(ends);
        (path + draft.ends_delay(ends) - measured) / self.noise.at(measured)
    }

    /// What it costs to change a pair's path from one delay to another.
    #[inline]
    pub fn of_change(&self, draft: &DraftBackbone, ends: [usize; 2], [before, after]: [f64; 2]) -> f64 {
        if after.is_infinite() {
            return f64::INFINITY;
        }
        let change = loss(self.error(draft, ends, after)) - loss(self.error(draft, ends, before));
        if change.is_nan() { 0.0 } else { change / self.dispersion }
    }

    /// The delay that geography suggests for a link, and its standard deviation.
    fn usual_delay(&self, ends: [usize; 2]) -> (f64, f64) {
        let geographic = self.delays.geographic(ends);
        (self.hop + self.stretch * geographic, self.link_spread.at(geographic))
    }

    /// What it costs to have a link: a price, which is higher for a long one, and more if it is doubtful.
    pub fn of_link(&self, link: DraftLink) -> f64 {
        /// The odds that two places are linked fall with half this power of their distance.
        const LENGTH_PRICE: f64 = 3.0;
        let (usual, spread) = self.usual_delay(link.ends);
        let unusualness =
            (FREEDOM + 1.0) * libm::log(1.0 + ((link.delay - usual) / spread).powi(2) / FREEDOM);
        let length = self.delays.geographic(link.ends) / self.usual_length;
        let doubt =
            unusualness.min(DOUBT) + if self.delays.measured(link.ends).is_nan() { DOUBT } else { 0.0 };
        self.link_price + LENGTH_PRICE * libm::log((1.0 + length) / 2.0) + doubt
    }

    /// The least and the most that a link's delay can be: it is no slower than its own pair, but for noise.
    pub fn link_bounds(&self, ends: [usize; 2]) -> [f64; 2] {
        let measured = self.delays.measured(ends);
        [self.delays.least(ends), (measured + 2.0 * self.noise.at(measured)).min(f64::MAX)]
    }

    /// The value toward which a fit pulls a link's delay, and the weight of that pull.
    pub fn link_prior(&self, link: DraftLink) -> (f64, f64) {
        let (usual, spread) = self.usual_delay(link.ends);
        (usual, (FREEDOM + 1.0) / (FREEDOM * spread * spread + (link.delay - usual).powi(2)))
    }

    /// As [`Self::link_prior`], for an access delay. Far out this pulls harder, so a long spur stays a link's delay.
    pub fn access_prior(&self, delay: f64) -> (f64, f64) {
        let spread = self.access_spread;
        (self.usual_access, 1.0 / (spread * (spread + (delay - self.usual_access).abs() / BEND)))
    }
}
