//! Predicts the delay between any two points from the measured ones, with a 90% interval.
//!
//! [`PredictionData`] takes the places and delays from a dataset, and puts the mislocated places where [`geolocation`]
//! finds them. [`model`] is fitted to those, and [`Predictions`] answers for any places, by a measurement where there is
//! one. [`PredictionResult`] holds all pairs. docs/prediction.md describes its use, and docs/predictor.md the method.

mod data;
pub mod geolocation;
mod job;
pub mod model;
mod names;
mod place;
mod predictions;
mod relocation;
mod result;
mod settings;
mod stored;
mod surface;
mod validation;

pub use data::PredictionData;
pub use job::PredictionJob;
pub use names::{Snapping, split_names};
pub use place::{PlaceRow, PredictionPlace};
pub use predictions::{Delay, Destinations, Predictions};
pub use relocation::Relocation;
pub use result::{PredictedPair, PredictionResult, outlook};
pub use settings::PredictionSettings;
pub use stored::{StoredDelays, StoredPair, UsedDelays};
pub use surface::surface_score;
pub use validation::{ValidationReport, ValidationScores};
