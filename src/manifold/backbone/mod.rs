//! The backbone: the few links whose shortest paths explain the measured delays, and what losing some would do.
//!
//! A pair's delay is modelled as the delays of the links on its shortest path, plus an access delay at each end.
//! [`BackboneData`] takes the delays from a pipeline or a manifold, and [`Backbone::infer`] finds the links. An
//! [`BackboneOutage`] has an [`Impact`], and [`link_harms`] tries each link's. [`BackboneResult`] holds all of these.
//! docs/backbone.md describes the method.

mod harm;
mod impact;
mod inference;
mod input;
mod job;
mod network;
mod outage;
mod result;
mod settings;
mod stored;
pub mod summary;
mod table;

pub use harm::{Harm, link_harms, worst_first};
pub use impact::{AffectedPair, Impact, Slowdown};
pub use inference::DelayModel;
pub use input::{BackboneData, BackboneInput, BackbonePair, BackboneUsedSettings};
pub use job::BackboneJob;
pub use network::{Backbone, BackboneLink, BackboneRoute, Loads};
pub use outage::{BackboneOutage, split_cut};
pub use result::{AffectedRow, BackboneFit, BackboneResult, LinkRow, PairRow};
pub use settings::BackboneSettings;
pub use stored::StoredBackbone;
pub use table::{affected_csv, links_csv};
