//! Whether the backbone is shown, and what has been taken out of it.

use serde::{Deserialize, Serialize};

/// The settings of the backbone. A place is named by its id, its label, a name in the gazetteer, or `LAT,LON`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct BackboneSettings {
    /// Whether the map shows the backbone in place of the residual graph. `None` shows it if the data is dense.
    pub shown: Option<bool>,
    /// The links that are cut, each by its two places.
    pub cut: Vec<[String; 2]>,
    /// The places that are taken out.
    pub without: Vec<String>,
}
