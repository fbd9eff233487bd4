//! From a dataset to a backbone's result with no surface in between, for the command and Python.

use super::harm::link_harms;
use super::impact::Impact;
use super::input::BackboneData;
use super::network::Backbone;
use super::outage::BackboneOutage;
use super::result::BackboneResult;
use super::settings::BackboneSettings;
use crate::data::Dataset;
use crate::error::{Error, Result, Warning};
use crate::manifold::network::{Clusters, ManifoldInput, check_snapshot};
use crate::manifold::pipeline::validate_sites;
use crate::manifold::stage_settings::StageSettings;
use crate::manifold::{Settings, Unplaced};
use crate::task::Computation;

/// The places and delays of a backbone that is still to be inferred.
pub struct BackboneJob {
    pub data: BackboneData,
    /// What was assumed about the data. Dropped places are in `data` instead.
    pub warnings: Vec<Warning>,
}

impl BackboneJob {
    /// The places are those of a manifold with these settings. Of several snapshots, the delays are those of one
    /// `snapshot`, or else each pair's median.
    pub fn new(dataset: &Dataset, settings: &Settings, snapshot: Option<u32>) -> Result<Self> {
        settings.validate()?;
        if let Some(unplaced) = Unplaced::of(dataset) {
            return Err(Error::new(unplaced.to_string()));
        }
        let stages = StageSettings::new(&settings.for_all_snapshots());
        let validated = validate_sites(&ManifoldInput::new(dataset)?.into_series(), &stages.sites)?;
        let clusters = Clusters::new(&validated, stages.clusters)?;
        let data = match snapshot {
            Some(snapshot) => {
                check_snapshot(snapshot, validated.snapshots.len().max(1))?;
                BackboneData::of_snapshot(&validated, &clusters, snapshot as usize)
            }
            None => BackboneData::of_clusters(&validated, &clusters),
        };
        if data.input.pairs.is_empty() {
            return Err(Error::new("this snapshot has no usable delay between two places: choose another"));
        }
        let assumptions = validated.assumptions.iter().chain(&clusters.assumption);
        Ok(Self { data, warnings: assumptions.cloned().map(Warning::from).collect() })
    }

    /// Refuses at once a name that means no place. A cut where there is no link is refused when the links are known.
    pub fn start(self, settings: BackboneSettings) -> Result<Computation<Result<BackboneResult>>> {
        let data = self.data;
        for name in settings.cut.as_flattened().iter().chain(&settings.without) {
            data.find_place(name)?;
        }
        Ok(Computation::new(async move |meter| {
            let backbone = meter.part(0.7, Backbone::infer(&data.input, meter)).await;
            let outage = BackboneOutage::resolve(&settings, &data, &backbone)?;
            let impact =
                if outage.is_empty() { None } else { Some(Impact::of(&backbone, &outage, meter).await) };
            let harms = link_harms(&backbone, meter).await;
            Ok(BackboneResult::new(&data, &backbone, &harms, impact.as_ref().map(|impact| (&outage, impact))))
        }))
    }
}
