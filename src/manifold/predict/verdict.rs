//! Says which predictor is best, unless the difference is within the noise of cross-validation.

use crate::data::Coordinates;
use crate::manifold::result::PredictorKind;

/// RMSEs within this fraction of each other are a tie, however many pairs show the difference.
const MIN_GAIN: f64 = 0.01;
/// A microsecond: errors below it are rounding.
const EXACT_MS: f64 = 0.001;
/// The half-width of a 95% interval, in standard errors.
const STANDARD_ERRORS: f64 = 1.96;

/// The errors of each predictor on the same held-out pairs, in the same order.
pub struct HeldOutErrors {
    pub geodesic: Vec<f64>,
    pub great_circle: Vec<f64>,
    pub great_circle_with_access_delays: Vec<f64>,
    /// The k of the k-fold cross-validation.
    pub folds: usize,
}

pub fn mean_square(errors: &[f64]) -> f64 {
    errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64
}

/// How much lower one predictor's RMSE is than another's, as a fraction of the other's.
struct Gain {
    fraction: f64,
    /// The half-width of its 95% interval.
    margin: f64,
}

impl Gain {
    fn is_clear(&self) -> bool {
        self.fraction > self.margin.max(MIN_GAIN)
    }

    fn describe(&self) -> String {
        format!("{:.0}% ± {:.0}%", 100.0 * self.fraction, (100.0 * self.margin).max(1.0))
    }
}

impl HeldOutErrors {
    /// The margin comes from the spread of the paired differences of the squared errors, by the delta method.
    ///
    /// The folds' training sets overlap, so those differences are not independent. Their variance is raised by
    /// Nadeau and Bengio's correction ("Inference for the Generalization Error", 2003), from 1/k to 1/k + 1/(k − 1)
    /// of that of one fold.
    fn gain(&self, own: &[f64], other: &[f64]) -> Gain {
        let [own_mse, other_mse] = [own, other].map(|errors| mean_square(errors).max(EXACT_MS * EXACT_MS));
        let differences: Vec<f64> =
            own.iter().zip(other).map(|(a, b)| a * a / own_mse - b * b / other_mse).collect();
        let overlap = 1.0 + self.folds as f64 / (self.folds - 1) as f64;
        // The standard error of the logarithm of the MSEs' ratio, which is twice that of the RMSEs' ratio.
        let log_error = (overlap * mean_square(&differences) / (own.len() - 1) as f64).sqrt();
        let ratio = (own_mse / other_mse).sqrt();
        Gain { fraction: 1.0 - ratio, margin: STANDARD_ERRORS * ratio * log_error / 2.0 }
    }

    /// Compares the geodesic with the better baseline. Gives a sentence, and the one or two predictors that are best.
    pub fn verdict(&self, has_access: bool, coordinates: Coordinates) -> (String, Vec<PredictorKind>) {
        let distance = if coordinates == Coordinates::Geographic { "great circle" } else { "straight line" };
        let own = if has_access { "geodesic with access delays" } else { "geodesic" };
        let with_access = &self.great_circle_with_access_delays;
        let (kind, baseline, errors) = if self.gain(with_access, &self.great_circle).fraction > MIN_GAIN {
            (
                PredictorKind::GreatCircleWithAccessDelays,
                format!("{distance} with access delays"),
                with_access,
            )
        } else {
            (PredictorKind::GreatCircle, distance.to_owned(), &self.great_circle)
        };
        let (gain, loss) = (self.gain(&self.geodesic, errors), self.gain(errors, &self.geodesic));
        let wins = |winner: &str, gain: &Gain, loser: &str| {
            format!("The {winner} predicts best, with {} less error than the {loser}.", gain.describe())
        };
        if gain.is_clear() {
            return (wins(own, &gain, &baseline), vec![PredictorKind::Geodesic]);
        }
        let (mut sentence, best) = if loss.is_clear() {
            (wins(&baseline, &loss, own), vec![kind])
        } else {
            let difference = if gain.fraction >= 0.0 { gain } else { loss }.describe();
            let sentence = format!(
                "The {own} and the {baseline} predict equally well, within the noise: their errors differ by \
                 {difference}."
            );
            (sentence, vec![PredictorKind::Geodesic, kind])
        };
        let over_distance = self.gain(&self.geodesic, &self.great_circle);
        if over_distance.is_clear() {
            sentence +=
                &format!(" The {own} has {} less error than the {distance} alone.", over_distance.describe());
        }
        (sentence, best)
    }
}
