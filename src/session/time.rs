//! A series as the page shows it: the timeline, a pair's course, the difference view; and the threshold sweep.

use serde::Serialize;

use super::stored::Stored;
use super::workspace::Workspace;
use crate::data::Dataset;
use crate::error::Result;
use crate::manifold::{
    DifferenceBaseline, DifferenceField, Manifold, ManifoldSeries, Quantity, Settings, ThresholdSweep,
};
use crate::numeric::format::rounded;
use crate::scene::Scene;
use crate::scene::export::thumbnail_svg;
use crate::scene::style::Style;
use crate::scene::subject::{Analysis, Difference, Subject};

/// A snapshot on the timeline.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Moment {
    /// In Unix seconds.
    pub time: Option<f64>,
    /// For a snapshot without a time.
    pub name: String,
}

/// A finished series, snapshot by snapshot.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Course {
    /// How many pairs depart from their usual delay.
    pub changed_pairs: Vec<u32>,
    /// Of the two places that were asked for, if they are ever there together.
    pub pair: Option<PairCourse>,
}

/// A pair's delay in each snapshot, in milliseconds.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PairCourse {
    /// Of the two places.
    pub labels: [String; 2],
    /// The least measurement.
    pub measured: Vec<Option<f64>>,
    /// By the geodesic.
    pub predicted: Vec<Option<f64>>,
}

/// One of the sweep's small pictures.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tile {
    /// How many pairs are within its threshold.
    pub edges: usize,
    /// As SVG.
    pub thumbnail: String,
}

impl Workspace {
    /// Empty, unless there are several.
    pub(super) fn moments(&self) -> Vec<Moment> {
        let Dataset::Latencies(data) = &self.loaded.dataset else { return Vec::new() };
        let snapshots = data.snapshots.iter().filter(|_| data.snapshots.len() > 1);
        snapshots.map(|at| Moment { time: at.time, name: at.name.clone() }).collect()
    }

    /// The finished frames, if there are several and one of them is being shown.
    pub(super) fn series(&self) -> Option<&ManifoldSeries> {
        self.manifold_settings().filter(|_| self.is_solved)?;
        match self.stored_for_task() {
            Some(Stored::Series(series)) => Some(series),
            Some(Stored::One(_)) => None,
            None => self.manifold.as_ref()?.result().filter(|series| series.frames.len() > 1),
        }
    }

    /// The colours of the difference view, if it is on.
    pub(super) fn difference(&self) -> Option<Difference> {
        let (series, shown) = (self.series()?, self.manifold_settings()?.snapshot);
        let settings = self.differencing?;
        let DifferenceField { values, reach } = series.difference(shown as usize, settings)?;
        let baseline = match settings.from {
            DifferenceBaseline::Usual => "the usual".into(),
            DifferenceBaseline::Previous => "the snapshot before".into(),
            DifferenceBaseline::Snapshot(other) => format!("snapshot {}", other + 1),
        };
        let (name, ticks) = match settings.of {
            Quantity::Delay => {
                let ms = rounded(reach, 2);
                ("Delay", [format!("−{ms} ms"), "same".into(), format!("+{ms} ms")])
            }
            Quantity::Height => ("Height", ["lower", "same", "higher"].map(Into::into)),
        };
        Some(Difference { values, reach, title: format!("{name}, against {baseline}"), ticks })
    }

    /// With the pair of two `ids`, which may be those of clusters' members.
    pub fn course(&self, ids: &[String]) -> Option<Course> {
        let manifolds = || self.series().into_iter().flat_map(|series| &series.frames).map(|at| &at.manifold);
        let ends = |manifold: &Manifold| {
            let find =
                |id: &String| manifold.places.iter().position(|at| at.id == *id || at.members.contains(id));
            let [a, b] = ids else { return None };
            Some([find(a)?, find(b)?]).filter(|[a, b]| a != b)
        };
        let pairs: Vec<_> = manifolds().map(|at| ends(at).and_then(|[a, b]| at.pair(a, b))).collect();
        let labels = manifolds().find_map(|at| Some(ends(at)?.map(|end| at.places[end].label.clone())));
        (!pairs.is_empty()).then(|| Course {
            changed_pairs: manifolds().map(|manifold| manifold.findings.changed_pairs).collect(),
            pair: labels.map(|labels| PairCourse {
                labels,
                measured: pairs.iter().map(|&pair| pair?.rtt_ms).collect(),
                predicted: pairs.iter().map(|&pair| pair?.predicted_ms).collect(),
            }),
        })
    }

    /// Does a slice of the work on the picture for a threshold, and gives it once that is done.
    pub fn tile(&mut self, settings: &Settings, threshold_ms: f64) -> Result<Option<Tile>> {
        let sweep = match &mut self.sweep {
            Some(sweep) => sweep,
            empty => empty.insert(ThresholdSweep::new(&self.loaded.dataset)?),
        };
        Ok(sweep.advance(settings, threshold_ms)?.map(|manifold| {
            let edges = manifold.edges.len();
            let subject = Subject::new(Analysis::Manifold(manifold), &self.loaded.dataset, None);
            let style = Style { labels: false, ..Style::default() };
            Tile { edges, thumbnail: thumbnail_svg(&Scene::new(&subject, &style, self.theme)) }
        }))
    }
}
