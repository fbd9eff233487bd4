//! How readable a drawing is on the view plane, beside the drawing at the true places.

use glam::{DVec2, dvec2};
use serde::Serialize;

use super::perspective::{VIEW_ASPECT, to_view};
use super::visible::VisibleGraph;
use super::{Anchored, AnchoredMeasures};
use crate::data::Graph;

/// The most pairs of edges that one count of crossings looks at.
const MAX_PAIRS: usize = 15_000_000;

/// The measures of one drawing, as [`AnchoredMeasures`] defines them.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AnchoredReadability"))]
pub struct Readability {
    pub crossings: u32,
    pub edge_homogeneity: Option<f64>,
    pub node_separation: Option<f64>,
}

impl Readability {
    /// Measures a finished layout of a graph without its unlocated nodes, as the measures at places are. `None` if
    /// it shows no such node.
    pub fn of_located(result: &Anchored, graph: &Graph) -> Option<Self> {
        result.measures.as_ref()?;
        result.nodes.iter().find(|node| node.at.is_some() && node.place.is_none())?;
        let points: Vec<Option<DVec2>> =
            result.nodes.iter().map(|node| node.place.and(node.at).map(|uv| to_view(uv.into()))).collect();
        let edges = segments(graph, &|node| points[node]);
        Some(Self {
            crossings: crossings(&edges)?,
            edge_homogeneity: homogeneity(&edges),
            node_separation: separation(&points.into_iter().flatten().collect::<Vec<_>>()),
        })
    }
}

/// The edges whose ends both have a point.
fn segments(graph: &Graph, point: &dyn Fn(usize) -> Option<DVec2>) -> Vec<[DVec2; 2]> {
    graph.edges().iter().filter_map(|&[a, b]| Some([point(a as usize)?, point(b as usize)?])).collect()
}

/// Measures a drawing. `None` if there are too many edges to count their crossings.
pub(super) fn measure(visible: &VisibleGraph, points: &[DVec2]) -> Option<AnchoredMeasures> {
    let drawn = |point: &dyn Fn(usize) -> Option<DVec2>| segments(&visible.graph, point);
    if visible.graph.edges().len() > MAX_PAIRS / 100 {
        return None;
    }
    let place = |node: usize| visible.anchors[node].map(|anchor| anchor.point);
    let (all, at_places) = (drawn(&|node| Some(points[node])), drawn(&place));
    let (now, before) = (crossings(&all)?, crossings(&at_places)?);
    let among_located = if all.len() == at_places.len() {
        now
    } else {
        crossings(&drawn(&|node| place(node).and(Some(points[node]))))?
    };
    Some(AnchoredMeasures {
        crossings: now,
        crossings_at_places: before,
        crossing_reduction: (before > 0).then(|| 1.0 - f64::from(among_located) / f64::from(before)),
        edge_homogeneity: homogeneity(&all),
        edge_homogeneity_at_places: homogeneity(&at_places),
        node_separation: separation(points),
        node_separation_at_places: separation(&(0..points.len()).filter_map(place).collect::<Vec<_>>()),
    })
}

/// The indices of some keys, from the least key.
pub(super) fn ascending(keys: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
    order
}

/// Counts the crossings, or gives `None` for too many pairs. Segments that only touch, or are collinear, do not
/// cross.
fn crossings(segments: &[[DVec2; 2]]) -> Option<u32> {
    let lefts: Vec<f64> = segments.iter().map(|[a, b]| a.x.min(b.x)).collect();
    let sorted: Vec<[DVec2; 2]> = ascending(&lefts).into_iter().map(|index| segments[index]).collect();
    let overlapping = |index: usize| {
        let ([a, b], later) = (sorted[index], &sorted[index + 1..]);
        &later[..later.partition_point(|[c, d]| c.x.min(d.x) <= a.x.max(b.x))]
    };
    if (0..sorted.len()).map(|index| overlapping(index).len() as u64).sum::<u64>() > MAX_PAIRS as u64 {
        return None;
    }
    let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        let (one, other) = ((b - a).perp_dot(c - a), (b - a).perp_dot(d - a));
        (one * other < 0.0) & (one.abs() > 1e-14) & (other.abs() > 1e-14)
    };
    let crossed = |(index, &own): (usize, &[DVec2; 2])| {
        overlapping(index).iter().filter(|&&other| parts(own, other) & parts(other, own)).count() as u32
    };
    Some(sorted.iter().enumerate().map(crossed).sum())
}

fn homogeneity(segments: &[[DVec2; 2]]) -> Option<f64> {
    let lengths = segments.iter().map(|[a, b]| a.distance(*b));
    let (longest, count) = (lengths.clone().reduce(f64::max)?, segments.len() as f64);
    let mean = lengths.clone().sum::<f64>() / count;
    let deviation = lengths.map(|length| (length - mean).abs()).sum::<f64>() / count;
    Some(1.0 - deviation / mean.max(longest - mean).max(f64::MIN_POSITIVE))
}

fn separation(points: &[DVec2]) -> Option<f64> {
    let (_, least) = nearest_pair(points, DVec2::length)?;
    Some(least / (2.0 * dvec2(VIEW_ASPECT, 1.0).length()))
}

/// The two nearest points and their distance, in a norm that is at least the greater coordinate.
pub(super) fn nearest_pair(points: &[DVec2], norm: fn(DVec2) -> f64) -> Option<([usize; 2], f64)> {
    // The sweep is oblique, since points often line up along an axis.
    let keys: Vec<f64> = points.iter().map(|point| point.dot(dvec2(0.618_034, 0.381_965))).collect();
    let order = ascending(&keys);
    let mut best = ([0, 1], norm(*points.get(1)? - points[0]));
    for (at, &a) in order.iter().enumerate() {
        for &b in &order[at + 1..] {
            if keys[b] - keys[a] >= best.1 {
                break;
            }
            let distance = norm(points[b] - points[a]);
            if distance < best.1 {
                best = ([a.min(b), a.max(b)], distance);
            }
        }
    }
    Some(best)
}
