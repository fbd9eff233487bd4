//! A user's session: the one [`crate::state::State`] that describes it, and the [`Session`] that turns a state into
//! pictures and answers. The browser's worker is a thin shell round this.

pub mod asking;
mod comparison;
mod curvatures;
mod desk;
mod details;
pub mod diagrams;
mod export;
pub mod fit;
mod holdings;
pub mod report;
pub(crate) mod stored;
pub mod table;
mod task;
pub mod time;
#[cfg(test)]
mod typescript;
mod updates;
pub mod uses;
mod workspace;

pub use desk::{Drawn, Session};
pub use details::Details;
pub use export::Output;
pub use workspace::Workspace;
