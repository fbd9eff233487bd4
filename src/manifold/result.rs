//! The `geodesica/manifold` result. It holds all that is needed to draw the manifold and to query it.

use serde::{Deserialize, Serialize};

use super::Speed;
use super::findings::Findings;
pub use super::predict::HeldOut;
use super::settings::{Base, Fitting};
use crate::data::Coordinates;

/// A surface fitted to a network's curvature or to its delays, with the predictions that it makes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Manifold {
    /// Always `geodesica/manifold`.
    pub format: String,
    /// Of this form: 1.
    pub version: u32,
    /// The settings in force, with those chosen from the data filled in.
    pub settings: UsedSettings,
    /// How `x` and `y` relate to the places' own coordinates.
    pub frame: MeshFrame,
    /// One for each cluster.
    pub places: Vec<ManifoldPlace>,
    /// The places left out.
    pub dropped: Vec<Dropped>,
    /// The residual graph.
    pub edges: Vec<ManifoldEdge>,
    /// The surface.
    pub mesh: Mesh,
    /// The paper's terms alone, without the ridge. The latency fit does not minimise them.
    pub loss: Loss,
    /// Every pair of places, measured or not. Empty in a preview.
    pub pairs: Vec<Pair>,
    /// How well each predictor fits the measured pairs.
    pub fit: Fit,
    /// What an operator should look at. Empty in a preview.
    #[serde(default)]
    pub findings: Findings,
}

/// The settings that gave a [`Manifold`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UsedSettings {
    /// `None` when the input's edges are taken as they are.
    pub threshold_ms: Option<f64>,
    /// 0 when clustering is off.
    pub cluster_km: f64,
    /// The paper's λ, or the like weight of the latency fit.
    pub smoothness: f64,
    /// What the surface was fitted to.
    #[serde(default)]
    pub fit: Fitting,
    /// Whether each place adds a delay of its own to the geodesic's prediction.
    #[serde(default)]
    pub access_delays: bool,
    /// What the heights stand on.
    #[serde(default)]
    pub base: Base,
    /// `None` is a round trip of light in fibre.
    #[serde(default)]
    pub speed: Option<Speed>,
    /// Whether the pairs that a relay would beat were left out of the graph and the fit.
    #[serde(default)]
    pub without_violations: bool,
}

/// The map from the places' coordinates to the mesh's unit square, which is centred on the origin:
/// `(x, y) = scale · (p − centre)`. For geographic places `p` is Mercator's
/// `(longitude / 360, ln tan(π/4 + latitude · π/360) / 2π)`; in the plane it is the position itself.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Frame"))]
pub struct MeshFrame {
    /// Which of the two `p` is.
    pub coordinates: Coordinates,
    /// The `p` at the middle of the mesh.
    pub centre: [f64; 2],
    /// Mesh units for one unit of `p`.
    pub scale: f64,
    /// Unless 0, Mercator's map is bent into Lambert's conformal conic with this constant `n`. With
    /// `(u, v) = 2πn · (p − centre)`, then `(x, y) = scale · (e⁻ᵛ sin u, 1 − e⁻ᵛ cos u) / 2πn`.
    #[serde(default)]
    pub cone: f64,
    /// On the globe none of this applies: `(x, y)` is `(longitude, latitude) / 360`.
    #[serde(default)]
    pub globe: bool,
}

/// A cluster of places, under the id and position of its representative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldPlace {
    /// The representative's.
    pub id: String,
    /// A name for people.
    pub label: String,
    /// In degrees; `None` in the plane.
    pub latitude: Option<f64>,
    /// In degrees; `None` in the plane.
    pub longitude: Option<f64>,
    /// On the mesh, eastward.
    pub x: f64,
    /// On the mesh, northward.
    pub y: f64,
    /// The ids of all its places, the representative included.
    pub members: Vec<String>,
    /// What it adds to each of its predicted delays, beyond what the best connected place does.
    /// `None` without access delays.
    #[serde(default)]
    pub access_ms: Option<f64>,
}

/// A place that was left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Dropped {
    /// As in the input.
    pub id: String,
    /// A name for people.
    pub label: String,
    /// One sentence for the user.
    pub reason: String,
}

/// An edge of the residual graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldEdge {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The least measurement; `None` in a graph without delays.
    pub rtt_ms: Option<f64>,
    /// `rtt_ms` less the round trip of light in fibre along the great circle.
    pub residual_ms: Option<f64>,
    /// Ollivier-Ricci, with idleness 0, unless the input gave its own.
    pub curvature: f64,
}

/// Heights over a square grid. Vertex `i · grid + j` is at `x = i/(grid−1) − ½`, `y = j/(grid−1) − ½`,
/// and each cell is cut along `(i, j)`–`(i+1, j+1)`. Or heights over the unit sphere, in the order of `vertices`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mesh {
    /// Vertices along a side. The globe is an icosahedron with each edge cut into `12 + ⌊grid / 4⌋`.
    pub grid: u32,
    /// As optimised. Every number in the result comes from these.
    pub heights: Vec<f64>,
    /// Post-processed for showing: stretched by `exaggeration`, and 0 far from the network.
    /// The latency fit's are `heights` themselves.
    pub display_heights: Vec<f64>,
    /// How many times taller the relief of `display_heights` is than that of `heights`.
    pub exaggeration: f64,
    /// On the globe, each at `1 + height` from the centre, with `z` to the north and `x` to longitude 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub vertices: Option<Vec<[f64; 3]>>,
    /// On the globe, the triangles, counter-clockwise from outside.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub faces: Option<Vec<[u32; 3]>>,
}

/// `total = curvature + λ · smoothness`. All are 0 in a preview that comes before the curvatures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Loss {
    /// The mismatch between Gaussian and Ricci curvature along the edges.
    pub curvature: f64,
    /// The variation of the principal curvatures.
    pub smoothness: f64,
    /// Their weighted sum.
    pub total: f64,
}

/// Two places, and the delay between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pair {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The least measurement, if there is one.
    pub rtt_ms: Option<f64>,
    /// In the plane, the straight distance.
    pub great_circle_km: f64,
    /// The length of the shortest path on the optimised surface, in mesh units; on the globe, in radii.
    pub geodesic: f64,
    /// From `geodesic` and any access delays; `None` when too few pairs are measured to fit a line.
    pub predicted_ms: Option<f64>,
}

/// The two predictors. Each field is `None` when too few pairs are measured, and in a preview.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fit {
    /// The share of the delays' variance that `great_circle` explains.
    pub great_circle_r2: Option<f64>,
    /// The share of the delays' variance that `geodesic` explains, with any access delays.
    pub geodesic_r2: Option<f64>,
    /// Milliseconds from [`Pair::great_circle_km`].
    pub great_circle: Option<Line>,
    /// Milliseconds from [`Pair::geodesic`].
    pub geodesic: Option<Line>,
    /// How each does on pairs that it was not fitted on. In a series, that of the typical delays.
    #[serde(default)]
    pub held_out: Option<HeldOut>,
}

/// A fitted line: `delay = intercept + slope · distance`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Line {
    /// Milliseconds for a unit of distance.
    pub slope: f64,
    /// Milliseconds.
    pub intercept: f64,
}
