//! The constant facts about a space. Code outside `geometry` asks for these, and singles out only the plane.

use std::ops::RangeInclusive;

use super::curvature::CurvatureSign;

/// What is known of a space before any point is placed in it.
pub struct SpaceProperties {
    /// The name in files and flags, which must be the serialised name of its `Space`.
    pub name: &'static str,
    /// The name in charts and tables.
    pub label: &'static str,
    /// The words that complete "a drawing …" in a message.
    pub locative: &'static str,
    /// The line in the command's help.
    pub help: &'static str,
    /// What the participants of a study are told before they see it.
    pub introduction: &'static str,
    /// The name of each coordinate of a point in a result.
    pub columns: &'static [&'static str],
    /// Whether a result may have any number of Cartesian coordinates in place of `columns`.
    pub has_any_dimension: bool,
    pub curvature: CurvatureSign,
    pub sizing: Sizing,
    /// How far from the origin the components of a graph may be packed in rings; `None` if they never are.
    pub max_ring_radius: Option<f64>,
}

/// What the search for a layout may change about a space to fit it to a graph.
pub enum Sizing {
    /// Nothing: the space looks the same at every scale.
    ScaleFree,
    /// Its extent: the graph's diameter in units of the space, and so how much the space curves under the graph.
    Extent {
        /// At 0.1, distances differ from flat ones by under 0.1%.
        allowed: RangeInclusive<f64>,
        /// The extents from which the search starts.
        starts: &'static [f64],
    },
    /// The width and the height after which it repeats. Points are fractions of these periods.
    Periods {
        /// The periods from which the search starts, in units of the graph's mean distance.
        starts: &'static [[f64; 2]],
    },
}
