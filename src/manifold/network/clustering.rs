//! The two ways to group sites, and the distance that each takes by default.

use super::cities::Cities;
use super::{ValidatedSites, round_up};
use crate::data::Coordinates;
use crate::manifold::assumption::{Assumption, Topic};

/// A metropolitan area. The paper's "500 km" is 79.6 true kilometres.
pub const CITY_KM: f64 = 80.0;
/// With no distance given, places are merged until no more than this many are left.
const DEFAULT_MAX_PLACES: usize = 1000;

/// Groups sites at any distance.
pub struct Clustering<'a> {
    pub validated: &'a ValidatedSites,
    /// Gives clusters of bounded width. `None` is single linkage.
    pub cities: Option<Cities<'a>>,
}

impl Clustering<'_> {
    pub fn groups(&self, km: f64) -> Vec<Vec<usize>> {
        self.cities.as_ref().map_or_else(|| self.validated.linkage.clusters(km), |cities| cities.clusters(km))
    }

    /// The default distance, adjusted if it would leave too few places or too many.
    pub fn default_distance(&self) -> (f64, Option<Assumption>) {
        /// The default distance is about this fraction of the paper's maps: one cell of the mesh.
        const FRACTION_OF_MAP: f64 = 0.02;
        /// A plane smaller than this is not a country, and its unit may be anything.
        const WIDE_PLANE_KM: f64 = 1000.0;
        /// A millimetre.
        const MIN_KM: f64 = 1e-6;
        let validated = self.validated;
        let span_km = validated.metric.span_km(&(0..validated.sites.len()).collect::<Vec<_>>());
        // A chain is the exception on its map, but bounded clusters tile theirs, so they must be smaller.
        let max_span_km = span_km / if self.cities.is_some() { 4.0 } else { 2.0 };
        let merges_too_much = |km: f64| {
            let groups = self.groups(km);
            let group_of = group_of(&groups);
            groups.iter().any(|members| validated.metric.span_km(members) > max_span_km)
                || validated
                    .links
                    .iter()
                    .map(|link| link.ends)
                    .all(|[a, b]| group_of[a as usize] == group_of[b as usize])
        };
        let is_plane = validated.frame.coordinates == Coordinates::Plane;
        let (mut km, mut why) = (CITY_KM, None);
        if validated.is_graph {
            // A graph is left as it is, unless the default distance clearly applies.
            if is_plane || validated.links.iter().any(|link| link.curvature.is_some()) || merges_too_much(km)
            {
                km = 0.0;
            }
        } else if (is_plane && span_km < WIDE_PLANE_KM) || merges_too_much(km) {
            let smaller = [1.0, 0.5, 0.25, 0.125].map(|part| part * FRACTION_OF_MAP * span_km);
            let mut rounded = smaller.into_iter().filter(|&km| km >= MIN_KM).map(round_up);
            km = rounded.find(|&km| km < CITY_KM && !merges_too_much(km)).unwrap_or(0.0);
            why = (self.groups(km) != self.groups(CITY_KM))
                .then(|| format!("the default {CITY_KM} km would merge too much of this map"));
        }
        if self.groups(km).len() > DEFAULT_MAX_PLACES {
            let merging_km = match &self.cities {
                Some(cities) => cities.radius_for(DEFAULT_MAX_PLACES),
                None => validated.linkage.distance_for(DEFAULT_MAX_PLACES),
            };
            (km, why) =
                (merging_km, Some(format!("more than {DEFAULT_MAX_PLACES} places would be left otherwise")));
        }
        (
            km,
            why.map(|why| {
                Topic::Clustering.note(format!("the clustering distance is {km} km, because {why}"))
            }),
        )
    }
}

/// The index of each site's group.
pub fn group_of(groups: &[Vec<usize>]) -> Vec<u32> {
    let mut group_of = vec![0; groups.iter().map(Vec::len).sum()];
    for (members, group) in groups.iter().zip(0..) {
        members.iter().for_each(|&member| group_of[member] = group);
    }
    group_of
}
