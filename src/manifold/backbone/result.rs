//! The `geodesica/backbone` result.

use serde::{Deserialize, Serialize};

use super::harm::{Harm, worst_first};
use super::impact::{AffectedPair, Impact};
use super::input::{BackboneData, BackboneUsedSettings};
use super::network::Backbone;
use super::outage::BackboneOutage;
use super::summary;
use crate::data::Sorting;
use crate::manifold::result::{Dropped, ManifoldPlace, MeasuredBetween};

/// A backbone, and what an outage would do to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BackboneResult {
    /// Always `geodesica/backbone`.
    pub format: String,
    /// The version of the format: 1.
    pub version: u32,
    /// Whether the links are inferred from delays. If not, they are a graph's own edges.
    pub inferred: bool,
    /// A sentence that says where the links come from.
    pub note: String,
    /// The answer in words: one paragraph on the links, and one on the outage if there is one.
    #[serde(default)]
    pub summary: Vec<String>,
    pub settings: BackboneUsedSettings,
    /// As in a manifold. `access_ms` is the backbone's: it is added to the routes that end at the place.
    pub places: Vec<ManifoldPlace>,
    pub dropped: Vec<Dropped>,
    /// All links, those that are cut too, with the most harmful to lose first.
    pub links: Vec<LinkRow>,
    pub fit: BackboneFit,
    /// The links that are cut, each by the ids of its places.
    pub cut: Vec<[String; 2]>,
    /// The ids of the places that are taken out.
    pub without: Vec<String>,
    /// With an outage, the pairs that it separates or slows, the worst first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub affected: Option<Vec<AffectedRow>>,
    /// The ids of the places that the outage parts from the largest remnant of their component.
    pub cut_off: Vec<String>,
    /// The measured pairs.
    pub pairs: Vec<PairRow>,
}

/// A link of a [`BackboneResult`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LinkRow {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The RTT that the link adds to a route, without the access delays of its ends.
    pub rtt_ms: f64,
    /// The fraction of all pairs that is routed over it when nothing is out.
    pub load: f64,
    /// That fraction during the outage, if there is one.
    pub load_after: Option<f64>,
    /// The Ollivier-Ricci curvature within the backbone, with idleness 0.
    pub curvature: f64,
    /// Whether the input gave it no delay, so that `rtt_ms` is that of the reference speed along the great circle.
    pub assumed: bool,
    /// How many pairs would have no route if it alone were lost.
    pub pairs_cut_off: u32,
    /// How many would have a slower route.
    pub pairs_slowed: u32,
    /// What those would lose on average.
    pub mean_added_ms: f64,
    /// The measured RTT of its two places, if there is one.
    pub measured_ms: Option<f64>,
    /// The members that gave `measured_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
}

/// How well the routes explain the measured delays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BackboneFit {
    /// The median over `pairs` of `|route_ms − rtt_ms| / rtt_ms`. `None` when nothing was measured.
    pub median_error: Option<f64>,
}

/// A pair that an outage slows or separates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AffectedRow {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The measured RTT or, if there is none, that of the route.
    pub before_ms: f64,
    /// `before_ms`, plus as much as the new route is slower than the old. `None` when no route is left.
    pub after_ms: Option<f64>,
    /// Whether `before_ms` was measured.
    pub measured: bool,
    /// The members that gave `before_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
}

/// A measured pair of a [`BackboneResult`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PairRow {
    /// The id of a place.
    pub source: String,
    /// The id of a place.
    pub target: String,
    /// The minimum measured RTT.
    pub rtt_ms: f64,
    /// The members that gave `rtt_ms`, unless they are `source` and `target`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<[String; 2]>", optional))]
    pub measured_between: MeasuredBetween,
    /// The delay of its route when nothing is out, with the access delays of its ends.
    pub route_ms: Option<f64>,
}

impl BackboneResult {
    pub const FORMAT: &str = "geodesica/backbone";

    /// `harms` are the backbone's [`super::link_harms`]. `outage` is `None` when nothing is out.
    pub fn new(
        data: &BackboneData,
        backbone: &Backbone,
        harms: &[Harm],
        outage: Option<(&BackboneOutage, &Impact)>,
    ) -> Self {
        let id = |place: &u32| data.places[*place as usize].id.clone();
        let ids = |ends: [u32; 2]| ends.each_ref().map(id);
        let impact = outage.map(|(_, impact)| impact);
        let link_row = |index: usize| {
            let (link, harm) = (&backbone.links[index], &harms[index]);
            let [source, target] = ids(link.ends);
            LinkRow {
                source,
                target,
                rtt_ms: link.rtt_ms,
                load: backbone.loads.links[index],
                load_after: impact.map(|impact| impact.loads.links[index]),
                curvature: link.curvature,
                assumed: link.is_assumed,
                pairs_cut_off: harm.cut_off,
                pairs_slowed: harm.slowed,
                mean_added_ms: harm.mean_added_ms(),
                measured_ms: backbone.measured_ms(link.ends),
                measured_between: data.members_of(link.ends),
            }
        };
        let affected_rows = |impact: &Impact| {
            let mut pairs = impact.affected.clone();
            pairs.order_by(|a, b| b.added_ms().total_cmp(&a.added_ms()));
            let row = |AffectedPair { ends, before_ms, after_ms }| {
                let [source, target] = ids(ends);
                let (measured, measured_between) =
                    (backbone.measured_ms(ends).is_some(), data.members_of(ends));
                AffectedRow { source, target, before_ms, after_ms, measured, measured_between }
            };
            pairs.into_iter().map(row).collect()
        };
        let pairs = data.input.pairs.iter().zip(&data.measured_between).filter_map(|(pair, between)| {
            let [source, target] = ids(pair.ends);
            Some(PairRow {
                source,
                target,
                rtt_ms: pair.rtt_ms?,
                measured_between: between.clone(),
                route_ms: backbone.route_ms(pair.ends),
            })
        });
        let mut summary = vec![summary::of_links(backbone)];
        summary.extend(outage.map(|(outage, impact)| summary::of_outage(data, backbone, outage, impact)));
        let nothing = BackboneOutage::default();
        let BackboneOutage { cut, without } = outage.map_or(&nothing, |(outage, _)| outage);
        Self {
            format: Self::FORMAT.into(),
            version: 1,
            inferred: backbone.is_inferred,
            note: summary::origin(backbone).into(),
            summary,
            settings: data.settings.clone(),
            places: (data.places.iter().zip(&backbone.access_ms))
                .map(|(place, &ms)| ManifoldPlace { access_ms: Some(ms), ..place.clone() })
                .collect(),
            dropped: data.dropped.clone(),
            links: worst_first(harms).into_iter().map(link_row).collect(),
            fit: BackboneFit { median_error: backbone.median_error },
            cut: cut.iter().map(|&link| ids(backbone.links[link].ends)).collect(),
            without: without.iter().map(id).collect(),
            affected: impact.map(affected_rows),
            cut_off: impact.iter().flat_map(|impact| &impact.cut_off).map(id).collect(),
            pairs: pairs.collect(),
        }
    }
}
