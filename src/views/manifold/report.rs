//! What the manifold's panel and inspector show.

use std::collections::BTreeMap;

use serde::Serialize;

use super::layers::MapLayers;
use super::map::Map;
use crate::data::{Coordinates, Dataset};
use crate::manifold::result::{Dropped, Fit, UsedSettings};
use crate::manifold::{Assumption, SeriesPipeline, is_asymmetric};
use crate::numeric::format::{duration, round_step, rounded};
use crate::scene::attributed_graph::AttributedGraph;
use crate::scene::style::Items;
use crate::views::details::Details;
use crate::views::graph;
use crate::views::query::Payload;

pub const NAME: &str = "manifold";

/// The state of a manifold.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ManifoldReport {
    /// The settings in force, with the defaults that were chosen from the data.
    pub settings: UsedSettings,
    /// Whether the places are on the Earth, and not in a plane.
    pub geographic: bool,
    /// The number of vertices along a side of the mesh.
    pub grid: u32,
    /// The exaggeration of the display heights, before the style's own factor.
    pub exaggeration: f64,
    /// The number of places after clustering.
    pub places: usize,
    /// The number of pairs within the threshold.
    pub edges: usize,
    pub dropped: Vec<Dropped>,
    /// What was assumed or doubted under the settings in force.
    pub assumptions: Vec<Assumption>,
    /// How well the great circle and the geodesic predict the RTTs.
    pub fit: Fit,
    /// The distribution of the pairs' residual delays, if there are any.
    pub residuals: Option<Histogram>,
    /// The thresholds of the sweep, in milliseconds.
    pub sweep: Vec<f64>,
    /// What the panels of the map's layers show.
    #[cfg_attr(test, ts(type = "MapLayerPanels"))]
    pub layers: BTreeMap<&'static str, Payload>,
}

/// Counts in equal bins from 0. The last also has all that lie beyond it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Histogram {
    /// The end of the last bin.
    pub high: f64,
    pub counts: Vec<u32>,
}

impl ManifoldReport {
    /// A stored result may have no `pipeline`, if its data cannot make a manifold again.
    pub fn new(map: Map, pipeline: Option<&SeriesPipeline>, layers: &MapLayers) -> Self {
        let manifold = map.manifold;
        Self {
            settings: manifold.settings.clone(),
            geographic: map.is_geographic(),
            grid: manifold.mesh.grid,
            exaggeration: super::terrain::exaggeration(map),
            places: manifold.places.len(),
            edges: manifold.edges.len(),
            dropped: manifold.dropped.clone(),
            assumptions: pipeline.map(SeriesPipeline::assumptions).unwrap_or_default(),
            fit: manifold.fit.clone(),
            residuals: pipeline.and_then(|pipeline| histogram(pipeline.residuals_ms())),
            sweep: pipeline.map(SeriesPipeline::sweep_thresholds).unwrap_or_default(),
            layers: layers.panels(map),
        }
    }
}

/// Ends a little past the 90th percentile, since the long tail holds no threshold worth choosing.
fn histogram(mut values: Vec<f64>) -> Option<Histogram> {
    const BINS: usize = 48;
    let rank = values.len().checked_sub(1)? * 9 / 10;
    let reach = (1.1 * *values.select_nth_unstable_by(rank, f64::total_cmp).1).max(1e-3);
    let high = (reach / round_step(reach / 10.0)).ceil() * round_step(reach / 10.0);
    let mut counts = vec![0; BINS];
    for value in values {
        counts[((value / high * BINS as f64) as usize).min(BINS - 1)] += 1;
    }
    Some(Histogram { high, counts })
}

/// The facts about a node or an edge of the scene, whose last nodes are the dropped places.
pub fn details(map: Map, attributed: &AttributedGraph, of: Items, item: u32) -> Option<Details> {
    let (Items::Nodes, Some(index)) = (of, (item as usize).checked_sub(attributed.network.ids.len())) else {
        let mut details = graph::details(attributed, of, item)?;
        super::members::name_once(&mut details);
        return Some(details);
    };
    let id = &map.dropped_places().nth(index)?.id;
    let place = map.manifold.dropped.iter().find(|place| place.id == *id)?;
    let mut details = Details::titled(&place.label);
    details.add("Left out", place.reason.clone());
    Some(details)
}

/// The measured and the predicted RTTs of two places.
pub fn pair_details(map: Map, attributed: &AttributedGraph, ends: [u32; 2]) -> Details {
    let manifold = map.manifold;
    let mut details = graph::pair_details(attributed, ends);
    let [a, b] = ends.map(|node| &manifold.places[node as usize].id);
    let is_pair = |source: &String, target: &String| [source, target] == [a, b] || [source, target] == [b, a];
    let Some(pair) = manifold.pairs.iter().find(|pair| is_pair(&pair.source, &pair.target)) else {
        return details;
    };
    let on_earth = manifold.frame.coordinates == Coordinates::Geographic;
    if manifold.pairs.iter().any(|pair| pair.rtt_ms.is_some()) {
        details.add("Measured", pair.rtt_ms.map_or("not measured".to_owned(), duration));
    }
    if let Some([there, back]) = each_way_ms(map, ends).filter(|&ms| is_asymmetric(ms)) {
        details.add(
            "Each way",
            format!("{} there, {} back; the lower is used", duration(there), duration(back)),
        );
    }
    details.add("Geodesic predicts", pair.predicted_ms.map(duration).unwrap_or_default());
    let baseline = manifold.fit.great_circle.map(|line| line.intercept + line.slope * pair.great_circle_km);
    let name = if on_earth { "Great circle predicts" } else { "Straight line predicts" };
    details.add(name, baseline.map(duration).unwrap_or_default());
    details.add("Distance", rounded(pair.great_circle_km, 3) + if on_earth { " km" } else { "" });
    if let Some(edge) = manifold.edges.iter().find(|edge| is_pair(&edge.source, &edge.target)) {
        details.add("Ricci curvature", rounded(edge.curvature, 3));
    }
    details
}

/// The least delay from one place's members to another's in the shown snapshot, and the least back.
fn each_way_ms(map: Map, ends: [u32; 2]) -> Option<[f64; 2]> {
    let Dataset::Latencies(data) = map.data else { return None };
    let [from, to] = ends.map(|node| {
        let members = &map.manifold.places[node as usize].members;
        data.places.iter().map(|place| members.contains(&place.id)).collect::<Vec<bool>>()
    });
    let rows = &data.snapshots.get(map.snapshot as usize)?.measurements;
    let least = |from: &[bool], to: &[bool]| {
        let between = rows.iter().filter(|row| from[row.source as usize] && to[row.target as usize]);
        between.map(|row| row.rtt_ms).reduce(f64::min)
    };
    Some([least(&from, &to)?, least(&to, &from)?])
}
