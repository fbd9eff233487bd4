//! The routes from some probes to one target, drawn in rings round it (chapter 3).
//!
//! A [`RouteGraph`] is the union of the paths, with its [`clusters`]. [`acyclic`] orients it and [`order`] arranges it,
//! once, into a [`LayoutPlan`]. That gives the [`RadialLayout`] for any set of open clusters, and its
//! [`Obstacles`] give the course of each line.

mod acyclic;
pub mod clusters;
mod graph;
mod layout;
mod obstacles;
pub mod order;
mod plan;
mod result;
mod strays;
mod upstreams;

use serde::{Deserialize, Serialize};

pub use graph::{DEFAULT_PROBES, Route, RouteGraph, RouteSample, Track};
pub use layout::{Polar, RadialLayout, Sector, Station};
pub use obstacles::Obstacles;
pub use plan::LayoutPlan;
pub use result::Routes;

/// Which routes are shown, and how.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "RouteSettings"))]
#[serde(default)]
pub struct Settings {
    /// An address or a name. `None` is the target with most traceroutes.
    pub target: Option<String>,
    /// The ids of the probes. With none, all are shown or, if they are many, a sample that holds the greatest
    /// events.
    pub probes: Vec<String>,
    /// Only traceroutes between these times.
    pub span: Option<[f64; 2]>,
    /// The ids of the clusters whose routers are shown. `None` opens all in a small graph, and else none.
    pub open: Option<Vec<String>>,
    /// The time that is shown. `None` is that at which most routes change.
    pub time: Option<f64>,
}

/// The settings that a [`RouteGraph`] depends on. It reads no others, so they are its cache key.
#[derive(Clone, Debug, PartialEq)]
pub struct RouteSelection {
    target: Option<String>,
    probes: Vec<String>,
    span: Option<[f64; 2]>,
}

impl Settings {
    /// The pattern has no `..`, so a new setting compiles only once it is put in the selection or left out by name.
    #[deny(unused_variables)]
    pub fn selection(&self) -> RouteSelection {
        let Self { target, probes, span, open: _, time: _ } = self;
        RouteSelection { target: target.clone(), probes: probes.clone(), span: *span }
    }
}
