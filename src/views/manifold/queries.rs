//! What the manifold's panel asks for only when it needs it: the scatter plot, a series' history, and the sweep.

use serde::{Deserialize, Serialize};

use super::drawing;
use super::layers::MapLayers;
use super::map::Map;
use crate::data::Dataset;
use crate::manifold::result::Pair;
use crate::manifold::{Manifold, ManifoldSeries, Settings};
use crate::scene::color::Theme;
use crate::scene::export::thumbnail_svg;
use crate::views::graph::{MAX_SCATTER_POINTS, Presentation, ScatterPoint};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ManifoldQuery {
    /// Gives an even sample of the measured pairs, each a `ScatterPoint`.
    Scatter,
    /// Gives the `SeriesHistory` of a finished series, or else null. Two `ids` choose a pair, and may be those of
    /// clusters' members.
    History { ids: Vec<String> },
    /// Does a slice of the work on the `SweepTile` of a threshold, and gives null until that is done.
    SweepTile { settings: Settings, threshold_ms: f64 },
}

/// A finished series, snapshot by snapshot.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SeriesHistory {
    /// How many pairs depart from their baseline RTT.
    changed_pairs: Vec<u32>,
    /// The two places that were asked for, if any snapshot has both.
    pair: Option<PairHistory>,
}

/// A pair's RTT in each snapshot, in milliseconds.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PairHistory {
    labels: [String; 2],
    /// The minimum of the measurements.
    measured: Vec<Option<f64>>,
    /// What the geodesic predicts.
    predicted: Vec<Option<f64>>,
}

/// One of the threshold sweep's small pictures.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SweepTile {
    /// How many pairs are within its threshold.
    edges: usize,
    /// The picture as SVG.
    thumbnail: String,
}

impl SeriesHistory {
    pub fn new(series: &ManifoldSeries, ids: &[String]) -> Self {
        let manifolds = || series.frames.iter().map(|at| &at.manifold);
        let ends = |manifold: &Manifold| {
            let find =
                |id: &String| manifold.places.iter().position(|at| at.id == *id || at.members.contains(id));
            let [a, b] = ids else { return None };
            Some([find(a)?, find(b)?]).filter(|[a, b]| a != b)
        };
        let pairs: Vec<_> = manifolds().map(|at| ends(at).and_then(|[a, b]| at.pair(a, b))).collect();
        let labels = manifolds().find_map(|at| Some(ends(at)?.map(|end| at.places[end].label.clone())));
        Self {
            changed_pairs: manifolds().map(|manifold| manifold.findings.changed_pairs).collect(),
            pair: labels.map(|labels| PairHistory {
                labels,
                measured: pairs.iter().map(|&pair| pair?.rtt_ms).collect(),
                predicted: pairs.iter().map(|&pair| pair?.predicted_ms).collect(),
            }),
        }
    }
}

impl SweepTile {
    pub fn new(manifold: &Manifold, data: &Dataset, theme: Theme) -> Self {
        let style = Presentation::of_thumbnail(theme).style;
        let map = Map::alone(manifold, data, &style, theme);
        let scene = drawing::scene(map, &drawing::attributed_graph(manifold, data), &MapLayers::default());
        Self { edges: manifold.edges.len(), thumbnail: thumbnail_svg(&scene) }
    }
}

pub fn scatter(manifold: &Manifold) -> Vec<ScatterPoint> {
    let measured = manifold.pairs.iter().filter_map(|pair| Some((pair, pair.rtt_ms?, pair.predicted_ms?)));
    let stride = measured.clone().count().div_ceil(MAX_SCATTER_POINTS).max(1);
    let point = |(pair, given, drawn): (&Pair, f64, f64)| ScatterPoint {
        ids: [pair.source.clone(), pair.target.clone()],
        given,
        drawn,
        rival: manifold.fit.great_circle.map(|line| line.intercept + line.slope * pair.great_circle_km),
    };
    measured.step_by(stride).map(point).collect()
}
