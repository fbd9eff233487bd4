//! The backbone: the few links whose shortest paths explain the measured delays.

mod settings;

pub use settings::BackboneSettings;
