//! Every place of a dataset with one delay for each measured pair, for the analyses that merge and drop nothing.

use super::input::{ManifoldInput, check_snapshot};
use super::metric::PlaceMetric;
use super::sites::{are_connections, medians};
use crate::data::{Dataset, Place};
use crate::error::{Error, Result, Warning};
use crate::manifold::stage_settings::StageSettings;
use crate::manifold::{Settings, Unplaced};

/// A dataset's places and delays, with the verdicts of the manifold's validation.
pub struct SiteDelays {
    /// In canonical order, with or without a position.
    pub places: Vec<Place>,
    /// The ends of each measured pair, in ascending order, and its least RTT.
    pub pairs: Vec<([u32; 2], f64)>,
    /// The indices of the places that a manifold drops for RTTs faster than light.
    pub mislocated: Vec<usize>,
    /// It has the unit and the reference speed, and no points.
    pub metric: PlaceMetric,
    /// Whether the pairs are the few links of a network, and not measurements across it.
    pub are_links: bool,
    pub warnings: Vec<Warning>,
}

impl SiteDelays {
    /// Of several snapshots, the delays are those of one `snapshot`, or else each pair's median.
    pub fn new(dataset: &Dataset, settings: &Settings, snapshot: Option<u32>) -> Result<Self> {
        settings.validate()?;
        if let Some(unplaced) = Unplaced::of(dataset) {
            return Err(Error::new(unplaced.to_string()));
        }
        let input = ManifoldInput::new(dataset)?.into_series();
        let validated = input.validate_sites(&StageSettings::new(&settings.for_all_snapshots()).sites)?;
        let mut snapshots = &input.snapshots(0)?[..];
        if let Some(snapshot) = snapshot {
            check_snapshot(snapshot, snapshots.len())?;
            snapshots = std::slice::from_ref(&snapshots[snapshot as usize]);
        }
        let (links, places) = (medians(snapshots), input.places);
        let dropped = validated.mislocated.iter().filter(|suspect| suspect.dropped);
        Ok(Self {
            mislocated: dropped
                .filter_map(|suspect| places.iter().position(|at| at.id == suspect.id))
                .collect(),
            are_links: validated.is_graph && are_connections(places.len(), &links),
            pairs: links.iter().filter_map(|link| Some((link.ends, link.rtt_ms?))).collect(),
            metric: validated.metric.select(&[]),
            warnings: validated.assumptions.into_iter().map(Warning::from).collect(),
            places,
        })
    }
}
