//! The places and delays that predictions are made from.

use super::model::{Endpoint, MAX_PLACES, MIN_PAIRS, MIN_PLACES, Observation, Observations};
use super::place::PredictionPlace;
use super::relocation::{Relocation, seek};
use crate::data::{Attributes, Dataset, Place, Position};
use crate::error::{Error, Result, Warning};
use crate::formats::{Loaded, counted, listed};
use crate::manifold::result::Dropped;
use crate::manifold::{PlaceMetric, Settings, SiteDelays};

/// Every place of a dataset that has a position, unclustered, and the delays between them.
pub struct PredictionData {
    /// The `located` ones, and then the others from west to east.
    pub places: Vec<PredictionPlace>,
    /// The other columns of the places' table, in the order of `places`.
    pub attributes: Attributes,
    /// Each measured pair, in ascending order of its ends.
    pub pairs: Vec<Observation>,
    /// It has a point for each place.
    pub metric: PlaceMetric,
    /// What the model is fitted to.
    pub observations: Observations,
    /// The places whose stated position is impossible. They are where their delays put them, if that is known.
    pub mislocated: Vec<Relocation>,
    /// The places that had no position, and are where their delays put them.
    pub located: Vec<Relocation>,
    /// The places that have no position, and could not be given one.
    pub dropped: Vec<Dropped>,
    pub warnings: Vec<Warning>,
    are_links: bool,
}

impl PredictionData {
    /// The `settings` give the reference speed and the places to trust. Of several snapshots, the delays are those of one
    /// `snapshot`, or else each pair's median.
    pub fn new(loaded: &Loaded, settings: &Settings, snapshot: Option<u32>) -> Result<Self> {
        let delays = SiteDelays::new(&loaded.dataset, settings, snapshot)?;
        let found = seek(&delays, &loaded.provenance.matches);
        let SiteDelays { places: all, pairs, mislocated: suspects, metric, are_links, warnings } = delays;
        let (mut places, mut indices, mut dropped) = (Vec::new(), Vec::new(), Vec::new());
        let (mut mislocated, mut located) = (Vec::new(), Vec::new());
        for (given, (Place { id, label, position: stated }, whereabouts)) in
            all.into_iter().zip(found).enumerate()
        {
            let (position, index) =
                (whereabouts.as_ref().map(|found| found.position).or(stated), places.len() as u32);
            indices.push(position.map(|_| index));
            let Some(position) = position else {
                dropped.push(Dropped { id, label, reason: "It has no position.".into() });
                continue;
            };
            if stated.is_none() || suspects.contains(&given) {
                if stated.is_none() { &mut located } else { &mut mislocated }.push(Relocation {
                    place: index,
                    stated,
                    whereabouts,
                });
            }
            let endpoint = Endpoint::New(metric.point(position));
            places.push(PredictionPlace {
                id,
                label,
                position,
                index: Some(index),
                is_measured: false,
                endpoint,
            });
        }
        let renumbered = pairs.into_iter().filter_map(|([a, b], rtt_ms)| {
            Some(Observation { ends: [indices[a as usize]?, indices[b as usize]?], rtt_ms })
        });
        let pairs: Vec<Observation> = renumbered.collect();
        pairs.iter().flat_map(|pair| pair.ends).for_each(|end| places[end as usize].is_measured = true);
        let metric = metric.of(places.iter().map(|place| place.position));
        Ok(Self {
            observations: observe(&mut places, &pairs, &mislocated, &metric),
            attributes: attributes_of(&places, &loaded.dataset),
            places,
            pairs,
            metric,
            mislocated,
            located,
            dropped,
            warnings,
            are_links,
        })
    }

    /// Refuses data that no predictor can be fitted to.
    pub fn check_size(&self) -> Result<()> {
        let (places, pairs) = (self.observations.metric.points.len(), self.observations.pairs.len());
        let cause = if self.are_links {
            "these are the links of a network, and a prediction needs delays that were measured across it: the \
             backbone adds up the links of each route"
                .to_owned()
        } else if places < MIN_PLACES || pairs < MIN_PAIRS {
            format!(
                "there are too few delays to predict from: {} between {}, and it takes at least {MIN_PAIRS} between \
                 {MIN_PLACES}",
                counted(pairs, "usable pair"),
                counted(places, "place")
            )
        } else if places > MAX_PLACES {
            format!(
                "{places} places have delays, and a prediction takes at most {MAX_PLACES}: choose a region or a sample"
            )
        } else {
            return Ok(());
        };
        Err(Error::new(cause))
    }

    /// The place that has an id.
    pub fn place(&self, id: &str) -> Option<&PredictionPlace> {
        self.places.iter().find(|place| place.id == id)
    }

    /// The least RTT that was measured between two of the places.
    pub fn measured_ms(&self, a: u32, b: u32) -> Option<f64> {
        let found = self.pairs.binary_search_by_key(&[a.min(b), a.max(b)], |pair| pair.ends).ok()?;
        Some(self.pairs[found].rtt_ms)
    }

    pub fn km_between(&self, a: Position, b: Position) -> f64 {
        self.metric.km_between(self.metric.point(a), self.metric.point(b))
    }

    /// If every delay is to or from one of a few places, how many those are.
    pub fn few_sources(&self) -> Option<usize> {
        /// They are few if they are at most one in so many.
        const ONE_IN: usize = 4;
        let (pairs, count) = (&self.observations.pairs, self.observations.metric.points.len());
        let mut degrees = vec![0; count];
        pairs.iter().flat_map(|pair| pair.ends).for_each(|end| degrees[end as usize] += 1);
        let mut is_source = vec![false; count];
        for [a, b] in pairs.iter().map(|pair| pair.ends.map(|end| end as usize)) {
            is_source[if degrees[a] >= degrees[b] { a } else { b }] = true;
        }
        Some(is_source.into_iter().filter(|&is| is).count()).filter(|sources| sources * ONE_IN <= count)
    }

    /// A place that is not in the data.
    pub fn new_place(&self, id: String, label: String, position: Position) -> PredictionPlace {
        let endpoint = Endpoint::New(self.metric.point(position));
        PredictionPlace { id, label, position, index: None, is_measured: false, endpoint }
    }

    /// Names the places that were sought by their delays, with their likeliest cities.
    pub fn relocation_warnings(&self) -> Vec<Warning> {
        let names = |all: &[Relocation]| {
            let described = all.iter().map(|own| own.describe(self.places[own.place as usize].named()));
            (!all.is_empty()).then(|| (counted(all.len(), "place"), listed(&described.collect::<Vec<_>>())))
        };
        let wrong = names(&self.mislocated).map(|(count, names)| {
            format!("found {count} probably mislocated: {names}. Each counts at its likeliest position, if that is known")
        });
        let missing =
            names(&self.located).map(|(count, names)| format!("located {count} by delays alone: {names}"));
        wrong.into_iter().chain(missing).map(Warning::new).collect()
    }
}

/// The pairs that are possible, and the places that have any. It sets their endpoints.
fn observe(
    places: &mut [PredictionPlace],
    pairs: &[Observation],
    mislocated: &[Relocation],
    metric: &PlaceMetric,
) -> Observations {
    /// A delay that is too low by less is only rounded.
    const TOLERANCE: f64 = 1.0 - 1e-9;
    let mut is_lost = vec![false; places.len()];
    mislocated.iter().for_each(|suspect| is_lost[suspect.place as usize] = suspect.whereabouts.is_none());
    let is_usable = |pair: &&Observation| {
        pair.ends.iter().all(|&end| !is_lost[end as usize])
            && pair.rtt_ms >= TOLERANCE * metric.min_rtt_ms(pair.ends)
    };
    let mut pairs: Vec<Observation> = pairs.iter().filter(is_usable).copied().collect();
    let mut is_used = vec![false; places.len()];
    pairs.iter().flat_map(|pair| pair.ends).for_each(|end| is_used[end as usize] = true);
    let used: Vec<usize> = (0..places.len()).filter(|&place| is_used[place]).collect();
    let mut numbers = vec![0; places.len()];
    for (&place, number) in used.iter().zip(0..) {
        (numbers[place], places[place].endpoint) = (number, Endpoint::Measured(number));
    }
    pairs.iter_mut().for_each(|pair| pair.ends = pair.ends.map(|end| numbers[end as usize]));
    Observations { metric: metric.select(&used), pairs }
}

fn attributes_of(places: &[PredictionPlace], dataset: &Dataset) -> Attributes {
    let (row_of, attributes): (hashbrown::HashMap<&str, usize>, _) = match dataset {
        Dataset::Latencies(data) => {
            (data.places.iter().map(|place| &*place.id).zip(0..).collect(), &data.place_attributes)
        }
        Dataset::Network(data) => {
            (data.ids.iter().map(String::as_str).zip(0..).collect(), &data.node_attributes)
        }
    };
    attributes.picked(&places.iter().map(|place| row_of.get(&*place.id).copied()).collect::<Vec<_>>())
}
