//! The delays from one origin, and what the cards say of them.

use std::rc::Rc;

use crate::data::Position;
use crate::prediction::{Delay, PredictionData, PredictionPlace, Predictions};
use crate::views::details::Details;
use crate::views::manifold::delay_grid::{DelayField, DelayGrid};
use crate::views::manifold::layers::places::{add_delay, add_distance};

pub struct Outlook {
    pub grid: Rc<DelayGrid>,
    pub origin: PredictionPlace,
    /// To each of the data's places.
    pub delays: Vec<Delay>,
    pub field: DelayField,
}

impl Outlook {
    pub fn new(grid: Rc<DelayGrid>, origin: PredictionPlace) -> Self {
        Self { delays: grid.predictions.row(&origin, &grid.places), field: grid.field(&origin), origin, grid }
    }

    pub fn data(&self) -> &PredictionData {
        &self.grid.predictions.data
    }

    pub fn describe(&self, id: &str, details: &mut Details) {
        let place = self.data().place(id);
        if id == self.origin.id {
            details.title = self.origin.name().to_owned();
            details.add(
                "Origin",
                if self.origin.is_measured { "a measured place" } else { "never measured" }.into(),
            );
        } else if let Some((place, index)) = place.zip(place.and_then(|place| place.index)) {
            self.add_facts(place, self.delays[index as usize], details);
        }
    }

    /// What a new site at a position would see.
    pub fn describe_point(&self, position: Position, details: &mut Details) {
        let place = self.data().new_place(String::new(), String::new(), position);
        self.add_facts(&place, self.grid.predictions.between(&self.origin, &place), details);
    }

    fn add_facts(&self, place: &PredictionPlace, delay: Delay, details: &mut Details) {
        details.add("From", self.origin.name().to_owned());
        add_delay(details, delay);
        add_distance(details, self.data(), [&self.origin, place]);
    }
}

/// Adds the prediction to the card of two places, after the fact that they were not measured.
pub fn add_to_card(predictions: &Predictions, ids: [&String; 2], details: &mut Details) {
    let [Some(a), Some(b)] = ids.map(|id| predictions.data.place(id)) else { return };
    let (delay, mut own) = (predictions.between(a, b), Details::default());
    if delay.rtt_ms.is_none() {
        add_delay(&mut own, delay);
        let after = details.facts.len().min(1);
        details.facts.splice(after..after, own.facts);
    }
}
