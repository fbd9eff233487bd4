//! The `geodesica/manifold` result. It holds all that is needed to draw the manifold and to query it.

use serde::{Deserialize, Serialize};

use super::Speed;
use super::findings::{Findings, Named};
use super::settings::{Base, Fitting};
use crate::data::Coordinates;

/// A surface fitted to a network's curvature or to its delays, with the predictions that it makes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Manifold {
    /// Always `geodesica/manifold`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// The settings in force, with those chosen from the data filled in.
    pub settings: UsedSettings,
    /// How `x` and `y` relate to the places' own coordinates.
    pub frame: MeshFrame,
    /// One for each cluster, from west to east.
    pub places: Vec<ManifoldPlace>,
    /// The places that could not be used, each with the reason.
    pub dropped: Vec<Dropped>,
    /// The residual graph.
    pub edges: Vec<ManifoldEdge>,
    pub mesh: Mesh,
    /// The terms of the paper's loss, without the ridge penalty. The latency fit does not minimise them.
    pub loss: Loss,
    /// Every pair of places, measured or not. Empty in a preview.
    pub pairs: Vec<Pair>,
    /// How well each predictor fits the measured pairs.
    pub fit: Fit,
    /// Bridges, detours, triangle inequality violations and mislocated places. Empty in a preview.
    #[serde(default)]
    pub findings: Findings,
}

/// The settings that gave a [`Manifold`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UsedSettings {
    /// `None` when the input's edges are taken as they are.
    pub threshold_ms: Option<f64>,
    /// 0 when clustering is off.
    pub cluster_km: f64,
    /// Whether `cluster_km` is a radius around each cluster's best-known member, and not the distance of single linkage.
    #[serde(default)]
    pub bounded_clusters: bool,
    /// The regularisation weight λ: the paper's, or that of the latency fit.
    pub smoothness: f64,
    /// What the surface was fitted to.
    #[serde(default)]
    pub fit: Fitting,
    /// Whether the prediction adds a fitted access delay for each place.
    #[serde(default)]
    pub access_delays: bool,
    /// The base mesh under the heights.
    #[serde(default)]
    pub base: Base,
    /// The reference speed. `None` is the RTT of light in fibre.
    #[serde(default)]
    pub speed: Option<Speed>,
    /// Whether the pairs that violate the triangle inequality were left out of the graph and the fit.
    #[serde(default)]
    pub without_violations: bool,
    /// The ids of the places that were not to be dropped as mislocated.
    #[serde(default)]
    pub keep: Vec<String>,
}

/// The map from the places' coordinates to the mesh's unit square, which is centred on the origin:
/// `(x, y) = scale · (p − centre)`. For geographic places `p` is Mercator's
/// `(longitude / 360, ln tan(π/4 + latitude · π/360) / 2π)`; in the plane it is the position itself.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Frame"))]
pub struct MeshFrame {
    /// Whether `p` is a Mercator position or a position in the plane.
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
    /// The id of the cluster's representative.
    pub id: String,
    /// The representative's label, as the data spells it.
    pub label: String,
    /// What the map calls the cluster, where that is not `label`: usually its city.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub name: Option<String>,
    /// The latitude in degrees; `None` in the plane.
    pub latitude: Option<f64>,
    /// The longitude in degrees; `None` in the plane.
    pub longitude: Option<f64>,
    /// The eastward mesh coordinate.
    pub x: f64,
    /// The northward mesh coordinate.
    pub y: f64,
    /// The ids of all its places, the representative included.
    pub members: Vec<String>,
    /// The label of each member, if there are several. A result of the first release has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<String>>", optional))]
    pub member_labels: Vec<String>,
    /// The place's access delay, relative to that of the best-connected place. `None` without access delays.
    #[serde(default)]
    pub access_ms: Option<f64>,
}

impl ManifoldPlace {
    /// What to call it on screen.
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.label)
    }

    /// Its members, each with its label or, failing that, its id.
    pub fn named_members(&self) -> impl Iterator<Item = Named> {
        (0..self.members.len()).map(|index| self.member_at(index))
    }

    /// The member that has an id.
    pub fn member(&self, id: &str) -> Option<Named> {
        Some(self.member_at(self.members.iter().position(|member| member == id)?))
    }

    fn member_at(&self, index: usize) -> Named {
        let id = &self.members[index];
        let label = self.member_labels.get(index).unwrap_or(if *id == self.id { &self.label } else { id });
        Named { id: id.clone(), label: label.clone() }
    }
}

/// The ids of the member of a source and the member of a target whose RTT is the least of the two clusters. `None` when
/// they are the source and the target themselves, or nothing was measured.
pub type MeasuredBetween = Option<Box<[String; 2]>>;

/// The members that gave the RTT of a measured pair or edge, from its source, its target and its `measured_between`.
pub fn measured_members(places: [&ManifoldPlace; 2], between: &MeasuredBetween) -> Option<[Named; 2]> {
    let is_recorded = |place: &&ManifoldPlace| place.members.len() == 1 || !place.member_labels.is_empty();
    let member = |end: usize| places[end].member(between.as_ref().map_or(&places[end].id, |ids| &ids[end]));
    places.iter().all(is_recorded).then(|| Some([member(0)?, member(1)?]))?
}

/// A place that could not be used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Dropped {
    /// The place's id in the input.
    pub id: String,
    pub label: String,
    /// One sentence for the user.
    pub reason: String,
}

impl Dropped {
    /// The members of a place of a series that one snapshot did not measure.
    pub(super) fn unmeasured(place: ManifoldPlace) -> Vec<Self> {
        let reason = "This snapshot has no usable delay to or from it.";
        place.named_members().map(|Named { id, label }| Self { id, label, reason: reason.into() }).collect()
    }
}

/// An edge of the residual graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldEdge {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The minimum measured RTT; `None` in a graph without delays.
    pub rtt_ms: Option<f64>,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
    /// `rtt_ms` less the RTT at the reference speed along the great circle.
    pub residual_ms: Option<f64>,
    /// The Ollivier-Ricci curvature with idleness 0, unless the input gave its own.
    pub curvature: f64,
}

/// Heights over a square grid. Vertex `i · grid + j` is at `x = i/(grid−1) − ½`, `y = j/(grid−1) − ½`,
/// and each cell is cut along `(i, j)`–`(i+1, j+1)`. Or heights over the unit sphere, in the order of `vertices`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mesh {
    /// Vertices along a side. The globe is an icosahedron with each edge cut into `12 + ⌊grid / 4⌋`.
    pub grid: u32,
    /// The optimised heights. Every number in the result comes from these.
    pub heights: Vec<f64>,
    /// The heights post-processed for display: scaled by `exaggeration`, and 0 far from the network. For the
    /// latency fit they equal `heights`.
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
    /// The mismatch between Gaussian and Ollivier-Ricci curvature along the edges.
    pub curvature: f64,
    /// The variation of the principal curvatures.
    pub smoothness: f64,
    /// The weighted sum of the two terms.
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
    /// The minimum measured RTT, if the pair was measured.
    pub rtt_ms: Option<f64>,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
    /// The great-circle distance or, in the plane, the straight one.
    pub great_circle_km: f64,
    /// The length of the shortest path on the optimised surface, in mesh units; on the globe, in radii.
    pub geodesic: f64,
    /// The prediction from `geodesic` and any access delays; `None` when too few pairs are measured to fit a line.
    pub predicted_ms: Option<f64>,
}

/// Where the pair of `a` and a greater `b` stands in the order `(0, 1)`, `(0, 2)` … `(1, 2)` ….
pub(super) fn pair_index(places: usize, a: usize, b: usize) -> usize {
    a * (2 * places - a - 1) / 2 + b - a - 1
}

/// The two predictors. Each field is `None` when too few pairs are measured, and in a preview.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fit {
    /// The R² of `great_circle` on the pairs that it was fitted to.
    pub great_circle_r2: Option<f64>,
    /// The R² of `geodesic`, with any access delays, on the pairs that it was fitted to.
    pub geodesic_r2: Option<f64>,
    /// Predicts milliseconds from [`Pair::great_circle_km`].
    pub great_circle: Option<Line>,
    /// Predicts milliseconds from [`Pair::geodesic`].
    pub geodesic: Option<Line>,
    /// The cross-validation scores. In a series, every frame has those of the median RTTs.
    #[serde(default)]
    pub held_out: Option<HeldOut>,
}

/// The predictors' scores under 4-fold cross-validation over the measured pairs.
///
/// The curvature fit refits only the regression for each fold. All pairs shaped its surface, so its `geodesic` is
/// not a true held-out score. The latency fit refits the surface too, but by default chooses λ on the same folds,
/// so its score is slightly optimistic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct HeldOut {
    /// How many pairs were held out, a quarter of all at a time.
    pub pairs: u32,
    /// The score of the geodesic, with access delays if the settings ask for them.
    pub geodesic: Score,
    /// The score of a baseline that is linear in the great-circle distance.
    pub great_circle: Score,
    /// The score of that baseline with an access delay for each place.
    pub great_circle_with_access_delays: Score,
    /// A sentence that says which predictor has the lowest RMSE, by how much, and with what uncertainty.
    pub verdict: String,
    /// The predictor that the verdict names as the best, or the two that it cannot tell apart.
    #[serde(default)]
    pub best: Vec<PredictorKind>,
}

/// A predictor, by the name of its score in [`HeldOut`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum PredictorKind {
    Geodesic,
    GreatCircle,
    GreatCircleWithAccessDelays,
}

/// The errors of one predictor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Score {
    /// The root-mean-square error (RMSE).
    pub rms_ms: f64,
    /// The median absolute error.
    pub median_ms: f64,
    /// R²: the fraction of the RTTs' variance that the predictor explains.
    pub r2: f64,
}

/// A fitted line: `delay = intercept + slope · distance`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Line {
    /// Milliseconds for a unit of distance.
    pub slope: f64,
    /// The delay at distance 0, in milliseconds.
    pub intercept: f64,
}
