//! What the manifold's panel asks for only when it needs it: the scatter plot, a series' history, and the sweep.

use serde::{Deserialize, Serialize};

use super::drawing;
use super::layers::MapLayers;
use super::map::Map;
use super::members::{Member, both, own_delay, picked};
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
    /// The minimum of the two places' own measurements.
    measured: Vec<Option<f64>>,
    /// The least RTT between their clusters, with the members that gave it. Empty if those are always the two places.
    least: Vec<Option<(f64, String)>>,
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
    pub fn new(series: &ManifoldSeries, data: &Dataset, ids: &[String]) -> Self {
        Self {
            changed_pairs: series.frames.iter().map(|at| at.manifold.findings.changed_pairs).collect(),
            pair: PairHistory::new(series, data, ids),
        }
    }
}

impl PairHistory {
    fn new(series: &ManifoldSeries, data: &Dataset, ids: &[String]) -> Option<Self> {
        let (mut labels, mut measured, mut least, mut predicted) = (None, Vec::new(), Vec::new(), Vec::new());
        let mut is_always_own = true;
        for (snapshot, manifold) in series.frames.iter().map(|at| &at.manifold).enumerate() {
            let (mut own_ms, mut pair, mut origin) = (None, None, None);
            if let [a, b] = &picked(manifold, ids)[..] {
                let name = |end: &Member| {
                    if end.represents(manifold) {
                        manifold.places[end.place].name()
                    } else {
                        &end.named.label
                    }
                    .to_owned()
                };
                labels.get_or_insert_with(|| [a, b].map(name));
                own_ms = own_delay(manifold, data, snapshot, [a, b]).and_then(|own| own.rtt_ms);
                (pair, origin) =
                    (manifold.pair(a.place, b.place), manifold.measured_between(a.place, b.place));
                is_always_own &= pair.is_none_or(|pair| pair.rtt_ms.is_none())
                    || origin.as_ref().is_some_and(|origin| origin.each_ref() == [&a.named, &b.named]);
            }
            let between = origin.map(|origin| both(origin.each_ref())).unwrap_or_default();
            measured.push(own_ms);
            least.push(pair.and_then(|pair| Some((pair.rtt_ms?, between))));
            predicted.push(pair.and_then(|pair| pair.predicted_ms));
        }
        Some(Self {
            labels: labels?,
            measured,
            least: if is_always_own { Vec::new() } else { least },
            predicted,
        })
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
