//! The mean of the Gaussian processes: delay as a function of distance.

use super::dense::Dense;
use super::sample::DelayTables;
use super::statistics::LineSums;

/// Rounds of backfitting the line and the access delays.
const ROUNDS: usize = 6;
/// Shrinks each access delay with the weight of this many measurements.
const SHRINKAGE: f32 = 0.5;
/// Where routes are indirect, delay rises faster over the first kilometres than the line says, and slower later.
/// So the trend gains `BEND · √distance − TILT · distance`, times the scatter about the line.
const BEND: f64 = 2.7;
const TILT: f64 = 1.0;
/// How far below the additive fit, in scatters, a place's delay to itself is taken to be.
const SELF_DISCOUNT: f32 = 6.0;

/// A slightly concave curve of delay on distance.
#[derive(Clone, Copy)]
pub struct DelayTrend {
    intercept: f64,
    slope: f64,
    /// The root mean square of what the line and the access delays leave.
    pub scatter: f64,
    /// The longest measured distance. Beyond it the curve is straight.
    reach: f64,
    /// The slope out there, which is at least that of the reference speed.
    pub far_slope: f64,
}

impl DelayTrend {
    pub fn at(&self, distance: f64) -> f64 {
        let near = distance.min(self.reach);
        let bend = self.scatter * (BEND * (near.sqrt() - 1.0) - TILT * (near - 1.0));
        self.intercept + self.slope * near + bend + self.far_slope * (distance - near)
    }
}

/// A trend, and the first guess at every delay.
pub struct AdditiveFit {
    pub trend: DelayTrend,
    /// The trend of each pair.
    pub mean: Dense,
    /// The measured delays, and elsewhere the trend plus the access delays of both ends.
    pub filled: Dense,
}

impl AdditiveFit {
    pub fn new(sample: &DelayTables) -> Self {
        let DelayTables { distances, delays, mask, .. } = sample;
        let (places, counts) = (sample.places(), sample.counts());
        let (mut access, mut line) = (vec![0.0; places], [0.0; 2]);
        let residual = |line: [f64; 2], a: usize, b: usize| {
            delays[(a, b)] - line[0] as f32 - line[1] as f32 * distances[(a, b)]
        };
        for _ in 0..ROUNDS {
            let mut sums = LineSums::default();
            sample.for_each_pair(|a, b| {
                sums.add(distances[(a, b)].into(), (delays[(a, b)] - access[a] - access[b]).into());
            });
            line = sums.line();
            for a in 0..places {
                let sum: f32 = (0..places).map(|b| mask[(a, b)] * (residual(line, a, b) - access[b])).sum();
                access[a] = sum / (counts[a] + SHRINKAGE);
            }
        }
        let (mut squares, mut pairs, mut reach) = (0.0, 0.0_f64, 0.0_f64);
        sample.for_each_pair(|a, b| {
            let error = f64::from(residual(line, a, b) - access[a] - access[b]);
            (squares, pairs, reach) =
                (squares + error * error, pairs + 1.0, reach.max(distances[(a, b)].into()));
        });
        let (scatter, [intercept, slope]) = ((squares / pairs.max(1.0)).sqrt(), line);
        let trend =
            DelayTrend { intercept, slope, scatter, reach, far_slope: slope.max(sample.units.least_slope) };
        let mean = Dense::from_fn(places, places, &|a, b| trend.at(distances[(a, b)].into()) as f32);
        let guess = |a: usize, b: usize| mean[(a, b)] + (access[a] + access[b]);
        let mut filled = Dense::from_fn(places, places, &|a, b| {
            if mask[(a, b)] > 0.0 { delays[(a, b)] } else { guess(a, b) }
        });
        (0..places).for_each(|a| filled[(a, a)] = (guess(a, a) - SELF_DISCOUNT * scatter as f32).max(0.0));
        Self { trend, mean, filled }
    }
}
