//! Clusters of bounded width, each around its best-known member.
//!
//! This is leader clustering (Hartigan, "Clustering Algorithms", 1975) with the places taken by prominence. No delay
//! is read, so noise cannot change a cluster.

use std::collections::HashSet;

use super::{ValidatedSites, round_up};
use crate::data::{Coordinates, Sorting};
use crate::formats::natural_order;
use crate::gazetteer::{Locality, Naming, locality};

/// The sites by prominence, from which clusters of any radius follow.
pub struct Cities<'a> {
    validated: &'a ValidatedSites,
    /// One for each site, or none if the gazetteer was not asked.
    pub localities: Vec<Locality>,
    /// The sites, the best known first.
    pub order: Vec<usize>,
}

impl<'a> Cities<'a> {
    /// Ranks the sites by their degree in a graph, then by their city's prominence and how well they stand for it, then
    /// by how many others are within `city_km`, and then by id.
    ///
    /// Where no two are that near, each is a city as the user names it, and the gazetteer need not be loaded.
    pub fn new(validated: &'a ValidatedSites, city_km: f64) -> Self {
        let sites = &validated.sites;
        let mut localities = Vec::new();
        if !validated.skips_gazetteer
            && validated.frame.coordinates == Coordinates::Geographic
            && validated.linkage.clusters(city_km).len() < sites.len()
        {
            let unlocated: HashSet<&String> = validated.unlocated.iter().map(|place| &place.id).collect();
            localities.extend(sites.iter().map(|site| {
                if unlocated.contains(&site.id) {
                    Locality::default()
                } else {
                    locality(&site.label, site.position)
                }
            }));
        }
        let (degrees, crowding) = (degrees(validated), crowding(validated, city_km));
        let key = |site: usize| {
            let Locality { prominence, naming, km, .. } = localities.get(site).copied().unwrap_or_default();
            let vagueness = match naming {
                Naming::City => 0.0,
                Naming::CityAndMore => 1.0,
                _ => 2.0,
            };
            [-degrees[site], -prominence, vagueness, km, -crowding[site]]
        };
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.order_by(|&a, &b| {
            let by_key = key(a).partial_cmp(&key(b)).filter(|order| order.is_ne());
            by_key.unwrap_or_else(|| natural_order(&sites[a].id, &sites[b].id))
        });
        Self { validated, localities, order }
    }

    /// A site leads a cluster unless a better-known leader is nearer than `radius_km`, and the others join their nearest
    /// leader. So no two members are twice that far apart. Each cluster starts with its leader, and they are in the order of those sites.
    pub fn clusters(&self, radius_km: f64) -> Vec<Vec<usize>> {
        let (points, chord) = (&self.validated.metric.points, self.validated.metric.chord(radius_km));
        // The leaders are kept in order of x, so that only a slab of them is searched.
        let slab = |leaders: &[usize], x: f64| leaders.partition_point(|&leader| points[leader].x < x);
        let nearest = |leaders: &[usize], site: usize| {
            let (point, mut found) = (points[site], (chord * chord, None));
            for &leader in &leaders[slab(leaders, point.x - chord)..slab(leaders, point.x + chord)] {
                let squared = points[leader].distance_squared(point);
                if squared < found.0 {
                    found = (squared, Some(leader));
                }
            }
            found.1
        };
        let (mut leaders, mut clusters) = (Vec::new(), vec![Vec::new(); points.len()]);
        for &site in &self.order {
            if nearest(&leaders, site).is_none() {
                leaders.insert(slab(&leaders, points[site].x), site);
                clusters[site].push(site);
            }
        }
        for site in 0..points.len() {
            if let Some(leader) = nearest(&leaders, site).filter(|&leader| leader != site) {
                clusters[leader].push(site);
            }
        }
        clusters.retain(|members| !members.is_empty());
        clusters
    }

    /// A round radius, within a few percent of the least, that leaves at most `count` clusters.
    pub fn radius_for(&self, count: usize) -> f64 {
        const HALVINGS: usize = 5;
        let suffices = |km: f64| self.clusters(km).len() <= count;
        // Single linkage merges all that these clusters do, so its distance is a lower bound.
        let mut low = self.validated.linkage.distance_for(count);
        let mut high = low;
        while !suffices(high) {
            (low, high) = (high, round_up(2.0 * high));
        }
        for _ in 0..if low < high { HALVINGS } else { 0 } {
            let middle = round_up((low + high) / 2.0);
            *if suffices(middle) { &mut high } else { &mut low } = middle;
        }
        high
    }
}

/// How many neighbours each site has in a graph. Among measurements that says nothing of a place, and all have 0.
fn degrees(validated: &ValidatedSites) -> Vec<f64> {
    let mut degrees = vec![0.0; validated.sites.len()];
    if validated.is_graph {
        for repeats in validated.links.chunk_by(|a, b| a.pair() == b.pair()) {
            repeats[0].ends.iter().for_each(|&end| degrees[end as usize] += 1.0);
        }
    }
    degrees
}

/// The density of sites around each, by Epanechnikov's kernel. It is greatest in the middle of a crowd.
fn crowding(validated: &ValidatedSites, city_km: f64) -> Vec<f64> {
    /// Beyond this many sites, an even sample of them is counted.
    const MAX_COUNTED: usize = 1000;
    /// Rounding to this fraction of a site leaves equally crowded ones tied.
    const STEP: f64 = 1e-9;
    let (points, reach) = (&validated.metric.points, validated.metric.chord(city_km).powi(2));
    let counted = points.iter().step_by(points.len().div_ceil(MAX_COUNTED));
    (points.iter())
        .map(|point| {
            counted.clone().map(|other| (reach - point.distance_squared(*other)).max(0.0)).sum::<f64>()
        })
        .map(|sum| (sum / reach / STEP).round())
        .collect()
}
