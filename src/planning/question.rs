//! A plan's settings, resolved against the data.

use std::rc::Rc;

use super::candidates::{SAME_PLACE_KM, candidates};
use super::demand::PlanDemand;
use super::settings::PlanSettings;
use crate::error::{Error, Result};
use crate::formats::quote;
use crate::prediction::{PredictionData, PredictionPlace, Snapping};

/// What a plan must answer.
#[derive(Clone)]
pub struct PlanQuestion {
    pub settings: PlanSettings,
    /// Today's sites, each with the name that the settings have for it.
    pub sites: Vec<(String, PredictionPlace)>,
    /// The additions that the user has chosen, in the same way.
    pub pinned: Vec<(String, PredictionPlace)>,
    pub demand: Rc<PlanDemand>,
    pub candidates: Rc<Vec<PredictionPlace>>,
    /// Why some of the user's candidates were skipped.
    unknown_candidates: Vec<Error>,
    /// Why some of the sites were skipped.
    unknown_sites: Vec<Error>,
}

impl PlanQuestion {
    /// A name that means no place is [`Self::skipped`]. An `earlier` question about the same data lends its demand and its
    /// candidates, if their settings are the same.
    pub fn new(data: &PredictionData, settings: &PlanSettings, earlier: Option<&Self>) -> Result<Self> {
        settings.validate()?;
        let demand = match earlier.filter(|earlier| earlier.settings.demand == settings.demand) {
            Some(earlier) => earlier.demand.clone(),
            None => Rc::new(PlanDemand::new(data, &settings.demand)?),
        };
        let has_same_candidates = |earlier: &&Self| {
            (earlier.settings.among, &earlier.settings.candidates) == (settings.among, &settings.candidates)
        };
        let (candidates, unknown_candidates) = match earlier.filter(has_same_candidates) {
            Some(earlier) => (earlier.candidates.clone(), earlier.unknown_candidates.clone()),
            None => candidates(data, settings).map(|(places, unknown)| (Rc::new(places), unknown))?,
        };
        let (mut sites, mut unknown_sites): (Vec<(String, PredictionPlace)>, _) = (Vec::new(), Vec::new());
        let mut existing = 0;
        for (rank, name) in
            settings.sites.iter().chain(settings.pinned.iter().take(settings.add as usize)).enumerate()
        {
            match find_site(data, &candidates, name) {
                Ok(place) if sites.iter().any(|(_, other)| other.is(&place)) => {}
                Ok(place) => sites.push((name.clone(), place)),
                Err(error) => unknown_sites.push(error),
            }
            existing = if rank < settings.sites.len() { sites.len() } else { existing };
        }
        let pinned = sites.split_off(existing);
        Ok(Self {
            settings: settings.clone(),
            sites,
            pinned,
            demand,
            candidates,
            unknown_candidates,
            unknown_sites,
        })
    }

    /// Why some names were skipped.
    pub fn skipped(&self) -> impl Iterator<Item = &Error> {
        self.unknown_sites.iter().chain(&self.unknown_candidates)
    }
}

/// The place that a site's name means. It may be a candidate of an earlier plan, which only the list of those knows.
fn find_site(data: &PredictionData, candidates: &[PredictionPlace], name: &str) -> Result<PredictionPlace> {
    let listed = candidates.iter().find(|place| place.id == name);
    match (data.find(name, Snapping::ToMeasured), listed) {
        (Ok(found), Some(listed)) if data.km_between(found.position, listed.position) > SAME_PLACE_KM => {
            let [name, own, other] =
                [name.to_owned(), data.position_name(listed.position), data.position_name(found.position)];
            Err(Error::new(format!(
                "{} could be the candidate at {own} or the place at {other}: write one of those",
                quote(&name)
            )))
        }
        (_, Some(listed)) => Ok(listed.clone()),
        (found, None) => {
            found.map(|found| candidates.iter().find(|place| place.is(&found)).cloned().unwrap_or(found))
        }
    }
}
