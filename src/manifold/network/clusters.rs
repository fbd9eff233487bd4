//! Merges nearby places, and gives each measured pair of clusters its residual delay.

use std::sync::{Arc, OnceLock};

use super::cities::Cities;
use super::city_names::name_places;
use super::clustering::{CITY_KM, Clustering, group_of};
use super::metric::PlaceMetric;
use super::triangle_violations::{Relay, relays};
use super::{Link, ROUNDING_MS, ValidatedSites, pair_order, round_up, threshold};
use crate::data::{Coordinates, Sorting};
use crate::error::{Error, Result};
use crate::formats::natural_order;
use crate::manifold::assumption::Assumption;
use crate::manifold::result::{ManifoldPlace, MeasuredBetween};
use crate::manifold::stage_settings::ClusterSettings;

/// The result lists every pair, so this many places already make a table of two million rows.
const MAX_PLACES: usize = 2000;

/// The places of the manifold.
pub struct Clusters {
    pub cluster_km: f64,
    /// Whether `cluster_km` is a radius around each representative, and not the distance of single linkage.
    pub are_bounded: bool,
    pub places: Vec<ManifoldPlace>,
    /// Distances between the clusters' representatives.
    pub metric: PlaceMetric,
    /// One for each linked pair, with the lesser end first, in ascending order.
    pub links: Vec<Link>,
    /// Says why the clustering distance is not the default, if it was changed.
    pub assumption: Option<Assumption>,
    is_graph: bool,
    /// The sites in each cluster, in order of their ids.
    groups: Vec<Vec<usize>>,
    /// The members that gave each measured pair its RTT, in the order of the pairs.
    origins: Arc<Vec<Origin>>,
    chosen_threshold_ms: OnceLock<f64>,
    sweep_thresholds: OnceLock<Vec<f64>>,
    relays: OnceLock<Vec<Option<Relay>>>,
}

/// Where the RTT of two clusters comes from.
struct Origin {
    ends: [u32; 2],
    /// For each end, an index into its members.
    members: [u32; 2],
}

impl Clusters {
    pub fn new(validated: &ValidatedSites, settings: ClusterSettings) -> Result<Self> {
        let are_bounded = settings.cluster_km.is_none() && !settings.first_defaults;
        let clustering =
            Clustering { validated, cities: are_bounded.then(|| Cities::new(validated, CITY_KM)) };
        let (cluster_km, assumption) =
            settings.cluster_km.map_or_else(|| clustering.default_distance(), |km| (km, None));
        let mut groups = clustering.groups(cluster_km);
        let mut representatives: Vec<usize> = groups.iter().map(|members| members[0]).collect();
        for members in &mut groups {
            members.order_by(|&a, &b| natural_order(&validated.sites[a].id, &validated.sites[b].id));
        }
        if groups.len() > MAX_PLACES {
            return Err(Error::new(format!(
                "{} places are left after clustering, and a manifold takes at most {MAX_PLACES}: \
                 raise the clustering distance to {} km or more",
                groups.len(),
                validated.linkage.distance_for(MAX_PLACES)
            )));
        }
        let (links, origins) = merge_links(validated, &validated.links, &groups);
        if links.is_empty() {
            let outcome =
                if groups.len() == 1 { "all places into one" } else { "the two ends of every link" };
            return Err(Error::new(format!(
                "clustering at {cluster_km} km merges {outcome}: lower the distance"
            )));
        }
        if !are_bounded {
            representatives = groups.iter().map(|members| validated.metric.most_central(members)).collect();
        }
        let on_earth =
            |degrees: f64| (validated.frame.coordinates == Coordinates::Geographic).then_some(degrees);
        let mut places: Vec<ManifoldPlace> = (groups.iter().zip(&representatives))
            .map(|(members, &representative)| {
                let site = &validated.sites[representative];
                let [x, y] = validated.frame.to_mesh(site.position);
                let (latitude, longitude) = (on_earth(site.position.y), on_earth(site.position.x));
                let members = members.iter().map(|&member| &validated.sites[member]);
                let labelled = members.clone().filter(|_| members.len() > 1);
                ManifoldPlace {
                    id: site.id.clone(),
                    label: site.label.clone(),
                    name: None,
                    latitude,
                    longitude,
                    x,
                    y,
                    member_labels: labelled.map(|member| member.label.clone()).collect(),
                    members: members.map(|member| member.id.clone()).collect(),
                    access_ms: None,
                }
            })
            .collect();
        if let Some(cities) = &clustering.cities {
            name_places(&mut places, &representatives, validated, cities, cluster_km >= CITY_KM);
        }
        let (metric, is_graph) = (validated.metric.select(&representatives), validated.is_graph);
        let (chosen_threshold_ms, sweep_thresholds, relays) = Default::default();
        Ok(Self {
            cluster_km,
            are_bounded,
            places,
            metric,
            links,
            assumption,
            is_graph,
            groups,
            origins: Arc::new(origins),
            chosen_threshold_ms,
            sweep_thresholds,
            relays,
        })
    }

    /// The same places with other links, which are in the order of [`Self::links`].
    pub fn with_links(&self, links: Vec<Link>) -> Self {
        Self {
            places: self.places.clone(),
            metric: self.metric.clone(),
            links,
            assumption: self.assumption.clone(),
            groups: self.groups.clone(),
            origins: self.origins.clone(),
            chosen_threshold_ms: OnceLock::new(),
            sweep_thresholds: OnceLock::new(),
            relays: OnceLock::new(),
            ..*self
        }
    }

    /// The same places, with the links of one snapshot of a series.
    pub fn at(&self, validated: &ValidatedSites, snapshot: usize) -> Self {
        let (links, origins) = merge_links(validated, &validated.snapshots[snapshot], &self.groups);
        Self { origins: Arc::new(origins), ..self.with_links(links) }
    }

    /// The ids of the members that gave two clusters their RTT, unless those are the representatives. The lesser end
    /// comes first.
    pub fn measured_between(&self, ends: [u32; 2]) -> MeasuredBetween {
        let origin = &self.origins[self.origins.binary_search_by_key(&ends, |origin| origin.ends).ok()?];
        let places = ends.map(|end| &self.places[end as usize]);
        let ids = [0, 1].map(|end| &places[end].members[origin.members[end] as usize]);
        (ids != places.map(|place| &place.id)).then(|| Box::new(ids.map(String::clone)))
    }

    pub fn ids(&self) -> Vec<&str> {
        self.places.iter().map(|place| place.id.as_str()).collect()
    }

    /// For each link that violates the triangle inequality, the relay that gives the lowest RTT.
    pub fn relays(&self) -> &[Option<Relay>] {
        self.relays.get_or_init(|| relays(&self.ids(), &self.links))
    }

    /// The same places, without the links that violate the triangle inequality. The fastest link of each place
    /// stays.
    pub fn without_violations(&self) -> Self {
        let consistent = self.links.iter().zip(self.relays()).filter(|(_, relay)| relay.is_none());
        self.with_links(consistent.map(|(&link, _)| link).collect())
    }

    /// The link's RTT, less that at the reference speed between the representatives.
    pub fn residual_ms(&self, link: &Link) -> Option<f64> {
        Some(link.rtt_ms? - self.metric.min_rtt_ms(link.ends))
    }

    pub fn residuals_ms(&self) -> impl Iterator<Item = f64> {
        self.links.iter().filter_map(|link| self.residual_ms(link))
    }

    /// The threshold in force when the user asks for this one. A graph has none, unless it has delays and
    /// the user gives one.
    pub fn threshold_ms(&self, asked: Option<f64>, first_defaults: bool) -> Option<f64> {
        if self.is_graph {
            return asked.filter(|_| self.residuals_ms().next().is_some());
        }
        let choose = if first_defaults { super::first_threshold::choose } else { threshold::choose };
        asked.or_else(|| Some(*self.chosen_threshold_ms.get_or_init(|| choose(self))))
    }

    pub fn sweep_thresholds(&self) -> &[f64] {
        self.sweep_thresholds.get_or_init(|| threshold::sweep_thresholds(self))
    }

    /// The links that are edges at a threshold. An edge of a graph that has no delay stays.
    pub fn edges_within(&self, threshold_ms: Option<f64>) -> Vec<Link> {
        let Some(threshold_ms) = threshold_ms else { return self.links.clone() };
        let is_edge = |link: &&Link| self.residual_ms(link).is_none_or(|ms| ms <= threshold_ms + ROUNDING_MS);
        let mut edges: Vec<Link> = self.links.iter().filter(is_edge).copied().collect();
        // The input's curvatures belong to its whole graph.
        if edges.len() < self.links.len() {
            edges.iter_mut().for_each(|edge| edge.curvature = None);
        }
        edges
    }

    /// As [`Self::edges_within`], but refuses a threshold that leaves no edge.
    pub fn links_within(&self, threshold_ms: Option<f64>) -> Result<Vec<Link>> {
        let edges = self.edges_within(threshold_ms);
        let Some(threshold_ms) = threshold_ms.filter(|_| edges.is_empty()) else { return Ok(edges) };
        let min_residual = self.residuals_ms().fold(f64::INFINITY, f64::min);
        Err(Error::new(format!(
            "a threshold of {threshold_ms} ms leaves no edge: the least residual delay is {min_residual:.3} ms, \
             so raise it to {} ms or more",
            if min_residual > 0.0 { round_up(min_residual) } else { 0.0 }
        )))
    }
}

/// One link for each pair of clusters, with the minimum of the RTTs and the mean of the curvatures; and the origin of
/// each RTT that a merged place has. Of equal RTTs, the first by its ids counts.
fn merge_links(
    validated: &ValidatedSites,
    links: &[Link],
    groups: &[Vec<usize>],
) -> (Vec<Link>, Vec<Origin>) {
    let cluster_of = group_of(groups);
    let mut member_of = vec![0; cluster_of.len()];
    for members in groups {
        members.iter().zip(0..).for_each(|(&site, member)| member_of[site] = member);
    }
    let mut rows: Vec<(u64, usize)> = (links.iter().enumerate())
        .filter_map(|(row, link)| {
            let [a, b]: [u32; 2] = link.ends.map(|end| cluster_of[end as usize]);
            (a != b).then(|| (u64::from(a.min(b)) << 32 | u64::from(a.max(b)), row))
        })
        .collect();
    rows.sort_unstable();
    let ids = |sites: [u32; 2]| sites.map(|site| &*validated.sites[site as usize].id);
    let (mut merged, mut origins) = (Vec::new(), Vec::new());
    for repeats in rows.chunk_by(|a, b| a.0 == b.0) {
        let ends = [(repeats[0].0 >> 32) as u32, repeats[0].0 as u32];
        let links = || repeats.iter().map(|&(_, row)| &links[row]);
        let least = (links().filter_map(|link| Some((link.rtt_ms?, link.ends))))
            .min_by(|a, b| a.0.total_cmp(&b.0).then_with(|| pair_order(ids(a.1), ids(b.1))));
        if let Some((_, [a, b])) = least.filter(|_| ends.iter().any(|&end| groups[end as usize].len() > 1)) {
            let sites = if cluster_of[a as usize] == ends[0] { [a, b] } else { [b, a] };
            origins.push(Origin { ends, members: sites.map(|site| member_of[site as usize]) });
        }
        let curvatures = || links().filter_map(|link| link.curvature);
        let curvature = curvatures().reduce(|a, b| a + b).map(|sum| sum / curvatures().count() as f64);
        merged.push(Link { ends, rtt_ms: least.map(|least| least.0), curvature });
    }
    (merged, origins)
}
