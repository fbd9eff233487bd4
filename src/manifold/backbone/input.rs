//! What a backbone is inferred from.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::manifold::network::{Clusters, ValidatedSites, reference_rtt_ms};
use crate::manifold::place_names::find_place;
use crate::manifold::result::{Dropped, ManifoldPlace, MeasuredBetween, pair_index};
use crate::manifold::{Manifold, Speed};

/// Below this, no sum of delays overflows.
pub(super) const MAX_MS: f64 = 1e100;

/// Two places, and the delay between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BackbonePair {
    /// The indices of the places, the lesser first.
    pub ends: [u32; 2],
    /// The measured RTT. `None` for an edge of a graph that has no delay.
    pub rtt_ms: Option<f64>,
}

/// All that the inference reads. Equal inputs give equal backbones, so this is the key to cache one by.
#[derive(Clone, Debug, PartialEq)]
pub struct BackboneInput {
    /// How many places there are.
    pub places: usize,
    /// In ascending order of their ends.
    pub pairs: Vec<BackbonePair>,
    /// The RTT at the reference speed along the great circle, for every pair of places in ascending order.
    pub least_ms: Vec<f64>,
    /// Whether the pairs are the edges of a graph. They are then the links, and nothing is inferred.
    pub is_graph: bool,
}

impl BackboneInput {
    /// Whether it is a measured mesh that the app should open with its backbone.
    pub fn is_dense(&self) -> bool {
        /// A backbone has about two links for each place, so it thins this many pairs by half.
        const PAIRS_PER_PLACE: usize = 4;
        /// The residual graph of fewer places is easy to read, and the backbone of more takes many seconds.
        const PLACES: RangeInclusive<usize> = 20..=600;
        !self.is_graph && PLACES.contains(&self.places) && self.pairs.len() >= PAIRS_PER_PLACE * self.places
    }
}

/// The settings that gave a backbone's places.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BackboneUsedSettings {
    /// 0 when clustering is off.
    pub cluster_km: f64,
    /// Whether `cluster_km` is a radius around each cluster's best-known member, and not the distance of single linkage.
    pub bounded_clusters: bool,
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
    /// For each of the input's pairs, the members that gave its RTT.
    pub measured_between: Vec<MeasuredBetween>,
    pub dropped: Vec<Dropped>,
    pub settings: BackboneUsedSettings,
}

impl BackboneData {
    /// Takes the places and pairs of a finished manifold, which is valid. `None` for a preview, which has no pairs.
    pub fn of_manifold(manifold: &Manifold) -> Option<Self> {
        let Manifold { places, edges, dropped, settings, .. } = manifold;
        let (count, mut is_bare) = (places.len(), vec![false; manifold.pairs.len()]);
        let index: HashMap<&str, u32> = places.iter().map(|place| place.id.as_str()).zip(0..).collect();
        for edge in edges.iter().filter(|edge| edge.rtt_ms.is_none()) {
            let [a, b] = [&edge.source, &edge.target].map(|id| index[id.as_str()] as usize);
            if a != b {
                *is_bare.get_mut(pair_index(count, a.min(b), a.max(b)))? = true;
            }
        }
        let (mut pairs, mut least_ms, mut measured_between) = (Vec::new(), Vec::new(), Vec::new());
        for ends @ [a, b] in all_pairs(count) {
            let pair = manifold.pair(a as usize, b as usize)?;
            // A stored result may have been edited.
            let rtt_ms = pair.rtt_ms.map(|ms| ms.clamp(0.0, MAX_MS));
            if rtt_ms.is_some() || is_bare[least_ms.len()] {
                pairs.push(BackbonePair { ends, rtt_ms });
                measured_between.push(pair.measured_between.clone());
            }
            least_ms.push(reference_rtt_ms(settings.speed, pair.great_circle_km).abs().min(MAX_MS));
        }
        let is_graph = settings.threshold_ms.is_none() || is_bare.contains(&true);
        Some(Self {
            input: BackboneInput { places: count, pairs, least_ms, is_graph },
            places: places.clone(),
            measured_between,
            dropped: dropped.clone(),
            settings: BackboneUsedSettings {
                cluster_km: settings.cluster_km,
                bounded_clusters: settings.bounded_clusters,
                speed: settings.speed,
                keep: settings.keep.clone(),
            },
        })
    }

    pub(in crate::manifold) fn of_clusters(validated: &ValidatedSites, clusters: &Clusters) -> Self {
        let Clusters { places, links, metric, .. } = clusters;
        Self {
            input: BackboneInput {
                places: places.len(),
                pairs: (links.iter())
                    .map(|link| BackbonePair {
                        ends: link.ends,
                        rtt_ms: link.rtt_ms.map(|ms| ms.min(MAX_MS)),
                    })
                    .collect(),
                least_ms: all_pairs(places.len()).map(|ends| metric.min_rtt_ms(ends).min(MAX_MS)).collect(),
                is_graph: validated.is_graph,
            },
            places: places.clone(),
            measured_between: links.iter().map(|link| clusters.measured_between(link.ends)).collect(),
            dropped: validated.dropped.clone(),
            settings: BackboneUsedSettings {
                cluster_km: clusters.cluster_km,
                bounded_clusters: clusters.are_bounded,
                speed: validated.speed(),
                keep: validated.kept.clone(),
            },
        }
    }

    /// The delays of one snapshot. In a series this drops the places that have none, unless they are all that there is,
    /// as the snapshot's frame does.
    pub(in crate::manifold) fn of_snapshot(
        validated: &ValidatedSites,
        clusters: &Clusters,
        snapshot: usize,
    ) -> Self {
        if validated.snapshots.is_empty() {
            return Self::of_clusters(validated, clusters);
        }
        let mut data = Self::of_clusters(validated, &clusters.at(validated, snapshot));
        let input = &mut data.input;
        let mut is_kept = vec![input.pairs.is_empty(); input.places];
        input.pairs.iter().flat_map(|pair| pair.ends).for_each(|end| is_kept[end as usize] = true);
        let mut new_index = Vec::new();
        for (place, &is_kept) in std::mem::take(&mut data.places).into_iter().zip(&is_kept) {
            new_index.push(data.places.len() as u32);
            if is_kept {
                data.places.push(place);
            } else {
                data.dropped.extend(Dropped::unmeasured(place));
            }
        }
        let mut pairs = all_pairs(input.places);
        input
            .least_ms
            .retain(|_| pairs.next().is_some_and(|ends| ends.iter().all(|&end| is_kept[end as usize])));
        input.pairs.iter_mut().for_each(|pair| pair.ends = pair.ends.map(|end| new_index[end as usize]));
        input.places = data.places.len();
        data
    }

    /// The index of the place that a user's name for it means.
    pub fn find_place(&self, name: &str) -> Result<usize> {
        find_place(&self.places, &self.dropped, name)
    }

    /// The members that gave two places their RTT, unless they are the places themselves or nothing was measured.
    pub fn members_of(&self, ends: [u32; 2]) -> MeasuredBetween {
        self.measured_between[self.input.pairs.binary_search_by_key(&ends, |pair| pair.ends).ok()?].clone()
    }
}

/// Every pair of some places, in the order of [`pair_index`].
pub(super) fn all_pairs(places: usize) -> impl Iterator<Item = [u32; 2]> {
    (0..places as u32).flat_map(move |a| (a + 1..places as u32).map(move |b| [a, b]))
}
