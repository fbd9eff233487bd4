//! What was assumed or doubted in making a manifold.

use serde::Serialize;

use crate::error::Warning;

/// What an assumption bears on. The app shows it beside that number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AssumptionTopic"))]
#[serde(rename_all = "kebab-case")]
pub enum Topic {
    /// The places and their delays, and so every number.
    Data,
    Speed,
    Clustering,
    Base,
    Prediction,
}

/// A choice that was made for the user, or a doubt about the data.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Assumption {
    pub topic: Topic,
    /// Starts in lower case, and ends with no full stop.
    pub text: String,
}

impl Topic {
    pub(super) fn note(self, text: impl Into<String>) -> Assumption {
        Assumption { topic: self, text: text.into() }
    }
}

impl From<Assumption> for Warning {
    fn from(assumption: Assumption) -> Self {
        Self::new(assumption.text)
    }
}
