//! How well the predictor and its rivals did on hidden delays, as a result and the app give it.

use serde::Serialize;

use super::model::{HeldOutScores, MethodScore, PredictionMethod, Validation};
use crate::formats::counted;
use crate::numeric::format::{duration, percent};

/// The scores on one kind of hidden delays. No step of the fits that predicted them saw them.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ValidationScores {
    /// How many pairs were hidden.
    pub hidden: usize,
    /// The predictor's own score comes first.
    pub methods: Vec<MethodScore>,
    /// The fraction of them that the 90% intervals held.
    pub coverage: f64,
    pub median_width_ms: f64,
}

/// Either part is `None` if there are too few delays to hide any.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ValidationReport {
    /// On pairs of places that have other delays.
    pub pairs: Option<ValidationScores>,
    /// On the pairs of places that were hidden whole.
    pub places: Option<ValidationScores>,
}

impl ValidationReport {
    /// `surface` is a score on the same hidden pairs.
    pub fn new(validation: &Validation, surface: Option<MethodScore>) -> Self {
        let scores = |held_out: &HeldOutScores, extra: Option<MethodScore>| ValidationScores {
            hidden: held_out.hidden.len(),
            methods: held_out.scores.iter().cloned().chain(extra).collect(),
            coverage: held_out.coverage,
            median_width_ms: held_out.median_width_ms,
        };
        Self {
            pairs: validation.pairs.as_ref().map(|held_out| scores(held_out, surface)),
            places: validation.places.as_ref().map(|held_out| scores(held_out, None)),
        }
    }

    /// A sentence for each kind of hidden delays.
    pub fn sentences(&self) -> Vec<String> {
        let sentence = |scores: &ValidationScores, kind: &str| {
            let median = |method| {
                scores.methods.iter().find(|score| score.method == method).map(|score| score.median_error_ms)
            };
            let [own, baseline] = [PredictionMethod::GaussianProcess, PredictionMethod::GreatCircle]
                .map(|method| median(method).map(duration).unwrap_or_default());
            format!(
                "On {}{kind} the median error is {own}, against {baseline} by distance alone. The 90% intervals held {}, \
                 at a median width of {}.",
                counted(scores.hidden, "hidden pair"),
                percent(scores.coverage),
                duration(scores.median_width_ms)
            )
        };
        let kinds = [(&self.pairs, ""), (&self.places, " of places never measured,")];
        kinds.into_iter().filter_map(|(scores, kind)| Some(sentence(scores.as_ref()?, kind))).collect()
    }
}
