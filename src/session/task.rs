//! What a state asks a workspace to compute.

use super::stored::Stored;
use crate::scene::subject::Analysis;
use crate::state::{State, ViewKind};
use crate::{embedding, manifold};

/// A result to compute.
#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    Manifold(manifold::Settings),
    Embedding(embedding::Settings),
}

impl Task {
    /// That of a view in a state.
    pub fn of(view: ViewKind, state: &State) -> Self {
        match view {
            ViewKind::Manifold => Self::Manifold(state.manifold.clone()),
            _ => Self::Embedding(embedding::Settings { geometry: view.space(), ..state.embedding.clone() }),
        }
    }

    /// A result file is what its own view shows until a setting is changed.
    pub fn all_of_stored(stored: &Stored) -> Vec<Self> {
        let views = match stored {
            Stored::One(Analysis::Embedding(embedding)) => vec![ViewKind::Auto, embedding.geometry.into()],
            _ => vec![ViewKind::Manifold],
        };
        views.into_iter().map(|view| Self::of(view, &State::default())).collect()
    }

    /// The same work, whichever snapshot of it is shown.
    pub fn whole(&self) -> Self {
        match self {
            Self::Manifold(settings) => Self::Manifold(settings.for_all_snapshots()),
            other => other.clone(),
        }
    }
}
