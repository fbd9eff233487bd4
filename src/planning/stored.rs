//! What a stored plan holds beside its delays: the question, and the demand.

use serde::Deserialize;

use super::settings::{DemandSource, PlanSettings};
use crate::data::{Attribute, Latencies, Values};

#[derive(Deserialize)]
pub struct StoredPlan {
    pub plan: PlanSettings,
    assignments: Vec<StoredAssignment>,
}

#[derive(Deserialize)]
struct StoredAssignment {
    id: String,
    weight: f64,
}

impl StoredPlan {
    /// Gives the result's own places the column that their demand came from, or says what is wrong.
    pub fn restore_demand(&self, data: &mut Latencies) -> Result<(), &'static str> {
        self.plan.validate().map_err(|_| "its budget or its number of additions is out of range")?;
        if !self.assignments.iter().map(|own| &own.id).eq(data.places.iter().map(|place| &place.id)) {
            return Err("its assignments are not those of its places");
        }
        if let DemandSource::Column(name) = &self.plan.demand {
            let weights = self.assignments.iter().map(|own| own.weight).collect();
            data.place_attributes.0.push(Attribute::new(name, Values::Numbers(weights)));
        }
        Ok(())
    }
}
