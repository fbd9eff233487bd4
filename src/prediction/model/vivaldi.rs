//! Vivaldi's model (Dabek et al., 2004) as a baseline: a delay is a distance in the plane plus both ends' heights.
//!
//! It is fitted to all pairs at once by least squares, which is kinder to it than the paper's online updates.

use glam::{DVec2, DVec3};

use super::observations::Observations;
use crate::numeric::lbfgs::Lbfgs;
use crate::task::Meter;

/// The fit stops after so many evaluations, or when its last steps gain less than this share of the first error.
const MAX_EVALUATIONS: usize = 100;
const TOLERANCE: f64 = 1e-5;

/// For each place, two coordinates and the square root of a height, in units of the mean delay.
pub struct VivaldiFit {
    parameters: Vec<f64>,
    unit_ms: f64,
}

impl VivaldiFit {
    /// Starts from the map, at the scale of `ms_per_km`.
    pub async fn new(observations: &Observations, ms_per_km: f64, meter: &Meter) -> Self {
        let Observations { metric, pairs } = observations;
        let unit_ms =
            pairs.iter().map(|pair| pair.rtt_ms).sum::<f64>() / pairs.len() as f64 + f64::MIN_POSITIVE;
        // The Earth is laid flat by the azimuthal equidistant projection about the places' centroid.
        let centroid = metric.points.iter().sum::<DVec3>() / metric.points.len() as f64;
        let centre = if metric.is_on_earth() { centroid.normalize_or(DVec3::Z) } else { centroid };
        let (east, north) =
            if metric.is_on_earth() { centre.any_orthonormal_pair() } else { (DVec3::X, DVec3::Y) };
        let mut start = Vec::new();
        for (place, &point) in metric.points.iter().enumerate() {
            let heading =
                DVec2::new((point - centre).dot(east), (point - centre).dot(north)).normalize_or_zero();
            let flat = heading * (metric.km_between(centre, point) * ms_per_km / unit_ms).min(100.0);
            // Coincident places could never part.
            let (sine, cosine) = libm::sincos(place as f64);
            start.extend([flat.x + 0.01 * cosine, flat.y + 0.01 * sine, 0.3]);
        }
        let mut search = Lbfgs::new(start, 0.3);
        let mut first = None;
        for _ in 0..MAX_EVALUATIONS {
            let trial = search.trial();
            let (mut squares, mut gradient) = (0.0, vec![0.0; trial.len()]);
            for pair in pairs {
                let [a, b] = pair.places().map(|place| 3 * place);
                let (delay, heading) = delay(&trial, a, b);
                let error = delay - pair.rtt_ms / unit_ms;
                squares += 0.5 * error * error;
                for (at, sign) in [(a, error), (b, -error)] {
                    gradient[at] += sign * heading.x;
                    gradient[at + 1] += sign * heading.y;
                    gradient[at + 2] += 2.0 * error * trial[at + 2];
                }
            }
            search.report(squares, gradient);
            meter.spend(10 * pairs.len()).await;
            if search.has_converged(TOLERANCE * *first.get_or_insert(squares)) {
                break;
            }
        }
        Self { parameters: search.best().to_vec(), unit_ms }
    }

    pub fn predicted_ms(&self, a: usize, b: usize) -> f64 {
        self.unit_ms * delay(&self.parameters, 3 * a, 3 * b).0
    }
}

/// The delay between the places whose parameters start at `a` and `b`, and the direction from `b` to `a`.
#[inline]
fn delay(parameters: &[f64], a: usize, b: usize) -> (f64, DVec2) {
    let [a, b] = [a, b].map(|at| DVec3::from_slice(&parameters[at..]));
    let offset = (a - b).truncate();
    let length = offset.length();
    (length + a.z * a.z + b.z * b.z, offset * (length + 1e-12).recip())
}
