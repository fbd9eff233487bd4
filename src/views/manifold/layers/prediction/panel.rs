//! What the side panel shows of the delay from an origin, and of the predictor's validation.

use serde::Serialize;

use super::outlook::Outlook;
use crate::data::Sorting;
use crate::error::Result;
use crate::prediction::{ValidationReport, outlook};
use crate::views::report::ListEntry;

/// The length of the list. The table has every place.
const MAX_ROWS: usize = 25;

/// There is one whenever the data is of a kind that delays can be predicted from.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PredictionPanel {
    /// The name of the origin in force, while the layer is on.
    origin: Option<String>,
    /// Why nothing is shown from that origin.
    problem: Option<String>,
    /// What the origin sees, in a sentence or two.
    answer: Option<String>,
    /// The places that are nearest to it.
    nearest: Vec<ListEntry>,
    /// `None` unless a prediction or a plan is shown.
    validation: Option<ValidationReport>,
    /// Why the answer deserves less trust than its intervals suggest.
    caveat: Option<String>,
    /// Whether the surface has been tried for the validation.
    has_tried_surface: bool,
}

impl PredictionPanel {
    pub fn new(
        origin: Option<String>,
        outlook: Option<&Result<Outlook>>,
        validation: Option<ValidationReport>,
        has_tried_surface: bool,
    ) -> Self {
        let panel = Self { origin, validation, has_tried_surface, ..Self::default() };
        match outlook {
            Some(Ok(outlook)) => panel.answering(outlook),
            Some(Err(error)) => Self { problem: Some(error.cause.clone()), ..panel },
            None => panel,
        }
    }

    #[inline(never)]
    fn answering(self, own: &Outlook) -> Self {
        let places = &own.data().places;
        let mut others: Vec<_> =
            places.iter().zip(&own.delays).filter(|(place, _)| !place.is(&own.origin)).collect();
        others.order_by(|a, b| a.1.ms().total_cmp(&b.1.ms()));
        let entries = others.into_iter().take(MAX_ROWS).map(|(place, delay)| {
            let note = if delay.rtt_ms.is_some() {
                "measured".into()
            } else {
                format!("predicted: {}", delay.range())
            };
            ListEntry { id: place.id.clone(), title: place.name().to_owned(), value: delay.brief(), note }
        });
        let answer = Some(outlook(&own.origin, places, &own.delays));
        Self { answer, caveat: own.grid.predictions.caveat.clone(), nearest: entries.collect(), ..self }
    }
}
