//! What a backbone is inferred from.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use crate::data::Sorting;
use crate::manifold::network::{Clusters, ValidatedSites, reference_rtt_ms};
use crate::manifold::result::{Dropped, ManifoldPlace};
use crate::manifold::{Manifold, Speed};

/// Two places, and the delay between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BackbonePair {
    /// The indices of the places, the lesser first.
    pub ends: [u32; 2],
    /// The measured RTT. `None` for an edge of a graph that has no delay.
    pub rtt_ms: Option<f64>,
    /// The RTT at the reference speed along the great circle.
    pub least_ms: f64,
}

/// All that the inference reads. Equal inputs give equal backbones, so this is the key to cache one by.
#[derive(Clone, Debug, PartialEq)]
pub struct BackboneInput {
    /// How many places there are.
    pub places: usize,
    /// In ascending order of their ends.
    pub pairs: Vec<BackbonePair>,
    /// Whether the pairs are the edges of a graph. They are then the links, and nothing is inferred.
    pub is_graph: bool,
}

impl BackboneInput {
    /// Whether it is a measured mesh that the backbone thins a lot, so that the app should open with that.
    pub fn is_dense(&self) -> bool {
        /// A backbone has two or three links for each place, which is at most a third of so many pairs.
        const PAIRS_PER_PLACE: usize = 9;
        !self.is_graph && self.pairs.len() >= PAIRS_PER_PLACE * self.places
    }
}

/// The settings that gave a backbone's places.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BackboneUsedSettings {
    /// 0 when clustering is off.
    pub cluster_km: f64,
    /// The reference speed. `None` is the RTT of light in fibre.
    pub speed: Option<Speed>,
    /// The ids of the places that were not to be dropped as mislocated.
    pub keep: Vec<String>,
}

/// A [`BackboneInput`], with what names and describes its places.
#[derive(Clone, Debug, PartialEq)]
pub struct BackboneData {
    pub input: BackboneInput,
    /// The places that the input's indices refer to: those of the finished manifold, in its order.
    pub places: Vec<ManifoldPlace>,
    pub dropped: Vec<Dropped>,
    pub settings: BackboneUsedSettings,
}

impl BackboneData {
    /// Takes the places and pairs of a finished manifold, which is valid. `None` for a preview, which has no pairs.
    pub fn of_manifold(manifold: &Manifold) -> Option<Self> {
        let Manifold { places, pairs, edges, dropped, settings, .. } = manifold;
        let index: HashMap<&str, u32> = places.iter().map(|place| place.id.as_str()).zip(0..).collect();
        let ends = |source: &String, target: &String| {
            let [a, b] = [index[source.as_str()], index[target.as_str()]];
            [a.min(b), a.max(b)]
        };
        let mut bare_edges: Vec<[u32; 2]> = edges
            .iter()
            .filter(|edge| edge.rtt_ms.is_none())
            .map(|at| ends(&at.source, &at.target))
            .collect();
        bare_edges.order_by(Ord::cmp);
        let mut delays: Vec<BackbonePair> = (pairs.iter())
            .map(|pair| BackbonePair {
                ends: ends(&pair.source, &pair.target),
                rtt_ms: pair.rtt_ms.filter(|ms| (0.0..=MAX_MS).contains(ms)),
                least_ms: reference_rtt_ms(settings.speed, pair.great_circle_km).clamp(0.0, MAX_MS),
            })
            .filter(|pair| pair.rtt_ms.is_some() || bare_edges.binary_search(&pair.ends).is_ok())
            .filter(|pair| pair.ends[0] != pair.ends[1] && !pair.least_ms.is_nan())
            .collect();
        // A stored result may have been edited.
        if !delays.is_sorted_by(|a, b| a.ends < b.ends) {
            delays.order_by_key(|pair| pair.ends);
            delays.dedup_by_key(|pair| pair.ends);
        }
        let is_graph = settings.threshold_ms.is_none() || !bare_edges.is_empty();
        (!pairs.is_empty()).then(|| Self {
            input: BackboneInput { places: places.len(), pairs: delays, is_graph },
            places: places.clone(),
            dropped: dropped.clone(),
            settings: BackboneUsedSettings {
                cluster_km: settings.cluster_km,
                speed: settings.speed,
                keep: settings.keep.clone(),
            },
        })
    }

    pub(in crate::manifold) fn of_clusters(validated: &ValidatedSites, clusters: &Clusters) -> Self {
        let pairs = (clusters.links.iter())
            .map(|link| BackbonePair {
                ends: link.ends,
                rtt_ms: link.rtt_ms.map(|ms| ms.min(MAX_MS)),
                least_ms: clusters.metric.min_rtt_ms(link.ends).min(MAX_MS),
            })
            .collect();
        Self {
            input: BackboneInput { places: clusters.places.len(), pairs, is_graph: validated.is_graph },
            places: clusters.places.clone(),
            dropped: validated.dropped.clone(),
            settings: BackboneUsedSettings {
                cluster_km: clusters.cluster_km,
                speed: validated.speed(),
                keep: validated.kept.clone(),
            },
        }
    }

    /// Drops the places that have no delay, unless they are all that there is, as a frame of a series does.
    pub(in crate::manifold) fn without_unmeasured_places(mut self) -> Self {
        if self.input.pairs.is_empty() {
            return self;
        }
        let mut is_measured = vec![false; self.places.len()];
        self.input.pairs.iter().flat_map(|pair| pair.ends).for_each(|end| is_measured[end as usize] = true);
        let mut new_index = Vec::new();
        for (place, is_measured) in std::mem::take(&mut self.places).into_iter().zip(is_measured) {
            new_index.push(self.places.len() as u32);
            if is_measured {
                self.places.push(place);
            } else {
                self.dropped.extend(Dropped::unmeasured(place));
            }
        }
        self.input.pairs.iter_mut().for_each(|pair| pair.ends = pair.ends.map(|end| new_index[end as usize]));
        self.input.places = self.places.len();
        self
    }
}

/// Below this, no sum of squared delays overflows.
const MAX_MS: f64 = 1e100;
