//! A backbone that was written earlier, checked and indexed so that it can be shown and cut again.

use std::collections::HashMap;

use super::inference::DelayModel;
use super::input::{BackboneData, BackbonePair, MAX_MS};
use super::result::BackboneResult;
use super::settings::BackboneSettings;
use crate::data::{Position, Sorting};
use crate::formats::natural_order;
use crate::manifold::result::{ManifoldPlace, MeasuredBetween};

/// A [`BackboneResult`] whose links and pairs are between its own places.
pub struct StoredBackbone {
    pub result: BackboneResult,
    pub model: DelayModel,
    /// The measured pairs or, of a graph, its edges; in ascending order of their ends.
    pub pairs: Vec<(BackbonePair, MeasuredBetween)>,
}

impl StoredBackbone {
    /// The result may have been edited, so nothing in it is trusted.
    pub fn new(mut result: BackboneResult) -> Result<Self, &'static str> {
        // Clusters may be in the order of their first members. A manifold of these places alone goes by their own.
        result.places.order_by(|a, b| {
            let ([p, q], by_id) = ([a, b].map(Self::position), natural_order(&a.id, &b.id));
            p.x.total_cmp(&q.x).then(p.y.total_cmp(&q.y)).then(by_id)
        });
        let places = &result.places;
        let index: HashMap<&str, u32> = places.iter().map(|place| place.id.as_str()).zip(0..).collect();
        if index.len() != places.len() || result.links.is_empty() {
            return Err("its places are repeated, or it has no link");
        }
        let is_on_earth = places.iter().any(|place| place.latitude.is_some());
        let within = |degrees: Option<f64>, limit: f64| degrees.is_some_and(|at| at.abs() <= limit);
        if is_on_earth && !places.iter().all(|at| within(at.latitude, 90.0) && within(at.longitude, 360.0)) {
            return Err("a place is not on the Earth");
        }
        // The lesser end comes first, and its member with it.
        let ends = |source: &str, target: &str, between: &MeasuredBetween| match (
            index.get(source),
            index.get(target),
        ) {
            (Some(&a), Some(&b)) if a < b => Ok(([a, b], between.clone())),
            (Some(&a), Some(&b)) if a > b => {
                Ok(([b, a], between.as_deref().map(|[from, to]| Box::new([to.clone(), from.clone()]))))
            }
            _ => Err("a link or a pair is not between two of its places"),
        };
        let delay =
            |ms: f64| if (0.0..=MAX_MS).contains(&ms) { Ok(ms) } else { Err("a delay is out of range") };

        let (mut links, mut pairs, mut access_ms) = (Vec::new(), Vec::new(), Vec::new());
        for link in &result.links {
            let (ends, between) = ends(&link.source, &link.target, &link.measured_between)?;
            links.push((ends, delay(link.rtt_ms)?));
            if !result.inferred {
                let rtt_ms = link.measured_ms.map(delay).transpose()?;
                pairs.push((BackbonePair { ends, rtt_ms }, between));
            }
        }
        for pair in result.pairs.iter().filter(|_| result.inferred) {
            let (ends, between) = ends(&pair.source, &pair.target, &pair.measured_between)?;
            pairs.push((BackbonePair { ends, rtt_ms: Some(delay(pair.rtt_ms)?) }, between));
        }
        for place in places {
            access_ms.push(delay(place.access_ms.unwrap_or(0.0))?);
        }
        links.order_by_key(|link| link.0);
        pairs.order_by_key(|pair| pair.0.ends);
        if !links.is_sorted_by(|a, b| a.0 < b.0) || !pairs.is_sorted_by(|a, b| a.0.ends < b.0.ends) {
            return Err("a link or a pair is repeated");
        }
        Ok(Self { model: DelayModel { links, access_ms }, pairs, result })
    }

    /// Where a place is: on the Earth, or else on the mesh, since a result keeps no other scale.
    pub fn position(place: &ManifoldPlace) -> Position {
        Position { x: place.longitude.unwrap_or(place.x), y: place.latitude.unwrap_or(place.y) }
    }

    /// The settings under which it is shown as it was written.
    pub fn settings(&self) -> BackboneSettings {
        let BackboneResult { cut, without, .. } = &self.result;
        BackboneSettings { shown: Some(true), cut: cut.clone(), without: without.clone() }
    }

    /// Gives some `data` this backbone's own places and pairs, if it has places of the same ids. Says whether it has.
    pub fn restore(&self, data: &mut BackboneData) -> bool {
        let BackboneResult { places, dropped, settings, inferred, .. } = &self.result;
        let is_same = data.places.iter().map(|place| &place.id).eq(places.iter().map(|place| &place.id));
        if is_same {
            (data.input.pairs, data.measured_between) = self.pairs.iter().cloned().unzip();
            data.input.is_graph = !inferred;
            (data.places, data.dropped, data.settings) = (places.clone(), dropped.clone(), settings.clone());
        }
        is_same
    }
}
