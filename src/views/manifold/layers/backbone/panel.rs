//! What the backbone's section of the side panel shows.

use serde::Serialize;

use super::analysis::{BackboneAnalysis, WhatIf};
use super::inspector::harm;
use crate::formats::counted;
use crate::manifold::backbone::{BackboneSettings, summary, worst_first};
use crate::numeric::format::{duration, percent};
use crate::views::details::signed;

/// The length of each list. The exports have everything.
const MAX_ROWS: usize = 25;

/// The backbone that is shown.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BackbonePanel {
    /// The settings in force, which for a result file are its own until the user changes one.
    settings: BackboneSettings,
    /// A sentence or two on what the backbone is, and how well it fits.
    summary: String,
    /// With an outage, a sentence or two on what it does.
    outage: Option<String>,
    /// Why some of the settings' cuts or places were skipped.
    skipped: Vec<String>,
    /// None of them is empty.
    lists: Vec<BackboneList>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct BackboneList {
    name: &'static str,
    hint: &'static str,
    rows: Vec<BackboneListRow>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct BackboneListRow {
    /// The places that a click selects.
    ids: Vec<String>,
    title: String,
    value: String,
    note: String,
}

impl BackbonePanel {
    pub fn new(analysis: BackboneAnalysis, settings: &BackboneSettings) -> Self {
        let mut lists =
            analysis.what_if.map_or_else(|| usual_lists(analysis), |what_if| outage_lists(analysis, what_if));
        lists.retain(|list| !list.rows.is_empty());
        Self {
            settings: settings.clone(),
            summary: summary::of_links(analysis.backbone),
            outage: analysis.what_if.map(|WhatIf { outage, impact, .. }| {
                summary::of_outage(analysis.data, analysis.backbone, outage, impact)
            }),
            skipped: analysis.skipped.iter().map(ToString::to_string).collect(),
            lists,
        }
    }
}

fn row(analysis: BackboneAnalysis, places: &[u32], value: String, note: String) -> BackboneListRow {
    let ids = places.iter().map(|&place| analysis.id(place)).collect();
    BackboneListRow { ids, title: analysis.stops(places), value, note }
}

/// The indices of the greatest few of some values that are above 0, the greatest first.
fn greatest(values: &[f64]) -> Vec<usize> {
    let mut top: Vec<usize> = Vec::new();
    for (index, &value) in values.iter().enumerate().filter(|(_, value)| **value > 0.0) {
        top.insert(top.partition_point(|&other| values[other] >= value), index);
        top.truncate(MAX_ROWS);
    }
    top
}

fn usual_lists(analysis: BackboneAnalysis) -> Vec<BackboneList> {
    let (backbone, harms) = (analysis.backbone, analysis.harms.unwrap_or_default());
    let (links, loads) = (&backbone.links, &backbone.loads);
    let trunk = |link: usize| {
        let note = format!("{} on the link", duration(links[link].rtt_ms));
        row(analysis, &links[link].ends, percent(loads.links[link]), note)
    };
    let hub = |place: usize| {
        let note = counted(backbone.neighbours(place as u32).len(), "link");
        row(analysis, &[place as u32], percent(loads.places[place]), note)
    };
    let (mut lifelines, mut critical) = (Vec::new(), Vec::new());
    for link in worst_first(harms) {
        let (rows, value) = match harms[link] {
            lost if lost.cut_off > 0 => (&mut lifelines, String::new()),
            lost if lost.slowed > 0 => (&mut critical, signed(lost.mean_added_ms())),
            _ => continue,
        };
        if rows.len() < MAX_ROWS {
            rows.push(row(analysis, &links[link].ends, value, harm(harms[link])));
        }
    }
    vec![
        BackboneList {
            name: "Trunks",
            hint: "The links that the most pairs are routed over.",
            rows: greatest(&loads.links).into_iter().map(trunk).collect(),
        },
        BackboneList {
            name: "Hubs",
            hint: "The places that the most pairs pass through.",
            rows: greatest(&loads.places).into_iter().map(hub).collect(),
        },
        BackboneList {
            name: "Costly to lose",
            hint: "The links whose loss would add the most delay in all.",
            rows: critical,
        },
        BackboneList {
            name: "No backup",
            hint: "The links whose loss would cut places off.",
            rows: lifelines,
        },
    ]
}

fn outage_lists(analysis: BackboneAnalysis, WhatIf { impact, .. }: &WhatIf) -> Vec<BackboneList> {
    let by_place: Vec<f64> = (0..impact.places.len()).map(|place| analysis.mean_added_ms(place)).collect();
    let place = |place: usize| {
        let own = impact.places[place];
        let note = format!(
            "{} slower, by up to {}",
            counted(own.slowed as usize, "pair"),
            duration(own.max_added_ms)
        );
        row(analysis, &[place as u32], signed(by_place[place]), note)
    };
    let by_pair: Vec<f64> =
        impact.affected.iter().map(|pair| pair.after_ms.map_or(0.0, |_| pair.added_ms())).collect();
    let pair = |index: usize| {
        let (pair, added_ms) = (impact.affected[index], by_pair[index]);
        let note = format!("from {} to {}", duration(pair.before_ms), duration(pair.before_ms + added_ms));
        let mut row = row(analysis, &pair.ends, signed(added_ms), note);
        if let Some(members) = analysis.data.members_of(pair.ends) {
            let place = |end: usize| &analysis.data.places[pair.ends[end] as usize];
            let [a, b] = [0, 1].map(|end| place(end).member(&members[end]).map(|member| member.to_string()));
            row.note +=
                &format!(", measured between {} and {}", a.unwrap_or_default(), b.unwrap_or_default());
            row.ids = members.to_vec();
        } else if analysis.backbone.measured_ms(pair.ends).is_none() {
            row.note += ", by its route: it was not measured";
        }
        row
    };
    let cut_off = impact.cut_off.iter().take(MAX_ROWS);
    vec![
        BackboneList {
            name: "Slower places",
            hint: "What each place's delay would grow by, in the mean over all the others.",
            rows: greatest(&by_place).into_iter().map(place).collect(),
        },
        BackboneList {
            name: "Slower pairs",
            hint: "The pairs whose route would grow the most.",
            rows: greatest(&by_pair).into_iter().map(pair).collect(),
        },
        BackboneList {
            name: "Cut off",
            hint: "The places that no link would join to the rest.",
            rows: cut_off.map(|&place| row(analysis, &[place], String::new(), String::new())).collect(),
        },
    ]
}
