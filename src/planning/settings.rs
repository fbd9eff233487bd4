//! What the user asks of a plan.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// The search for more additions than this would take minutes.
const MAX_ADDITIONS: u32 = 100;

/// The settings of a plan. A place is named by its id, its label, a name in the gazetteer, or `LAT,LON`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct PlanSettings {
    /// Whether the map shows the plan. `None` shows it if it has any site or addition.
    pub shown: Option<bool>,
    /// Today's sites.
    pub sites: Vec<String>,
    /// How many sites to add.
    pub add: u32,
    /// The additions that the user has chosen. They count towards `add`.
    pub pinned: Vec<String>,
    /// The budget of delay. With `None` the plan minimises the mean delay.
    pub within_ms: Option<f64>,
    pub demand: DemandSource,
    pub among: Among,
    /// The user's own candidates, which are used if `among` says so.
    pub candidates: Vec<CandidateSite>,
}

/// What each place weighs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum DemandSource {
    /// The places' column `weight`, `users` or `population`, or else 1 each.
    #[default]
    Automatic,
    Equal,
    /// The gazetteer's population of its city, shared among the places in that city.
    Population,
    /// The places' column of this name.
    Column(String),
}

impl DemandSource {
    /// As the command and Python name it: `equal`, `gazetteer`, or a column.
    pub fn named(name: &str) -> Self {
        match name {
            "equal" => Self::Equal,
            "gazetteer" => Self::Population,
            column => Self::Column(column.to_owned()),
        }
    }
}

/// Where a site may be added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Among {
    /// At the places that have delays.
    #[default]
    Measured,
    /// At the user's own candidates.
    Listed,
    /// In the world's cities of a million people or more.
    Cities,
}

/// A place where the user could have a site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CandidateSite {
    /// Without a position, this or the label names the place. With one, it may be empty.
    pub id: String,
    #[serde(default)]
    pub label: Option<String>,
    /// The longitude and the latitude, or x and y in the plane.
    #[serde(default)]
    pub position: Option<[f64; 2]>,
    /// The file and the line that it was just read from.
    #[serde(skip)]
    pub origin: Option<(String, usize)>,
}

impl PlanSettings {
    pub fn is_shown(&self) -> bool {
        self.shown.unwrap_or(!self.sites.is_empty() || self.add > 0)
    }

    /// These settings, with those of an opened result where they are the defaults. Once the user has shown or hidden the
    /// plan, they stand alone.
    pub fn over(&self, opened: &Self) -> Self {
        fn either<T: Clone + Default + PartialEq>(own: &T, opened: &T) -> T {
            if *own == T::default() { opened } else { own }.clone()
        }
        if self.shown.is_some() {
            return self.clone();
        }
        Self {
            shown: opened.shown,
            sites: either(&self.sites, &opened.sites),
            add: either(&self.add, &opened.add),
            pinned: either(&self.pinned, &opened.pinned),
            within_ms: self.within_ms.or(opened.within_ms),
            demand: either(&self.demand, &opened.demand),
            among: either(&self.among, &opened.among),
            candidates: either(&self.candidates, &opened.candidates),
        }
    }

    /// Checks what can be checked without the data.
    pub fn validate(&self) -> Result<()> {
        if let Some(ms) = self.within_ms.filter(|ms| !(ms.is_finite() && *ms > 0.0)) {
            return Err(Error::new(format!("the budget must be a delay above 0 ms, not {ms}")));
        }
        if self.add > MAX_ADDITIONS {
            return Err(Error::new(format!("a plan adds at most {MAX_ADDITIONS} sites, not {}", self.add)));
        }
        Ok(())
    }
}
