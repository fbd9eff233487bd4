//! What the backbone's section of the side panel shows.

use serde::Serialize;

use super::analysis::{BackboneAnalysis, WhatIf};
use super::inspector::harm;
use crate::formats::counted;
use crate::manifold::backbone::{BackboneSettings, worst_first};
use crate::numeric::format::{duration, percent};
use crate::views::details::{listed, signed};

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
            summary: summary(analysis),
            outage: analysis.what_if.map(|what_if| outage_summary(analysis, what_if)),
            skipped: analysis.skipped.iter().map(ToString::to_string).collect(),
            lists,
        }
    }
}

fn summary(BackboneAnalysis { backbone, .. }: BackboneAnalysis) -> String {
    let links = counted(backbone.links.len(), "link");
    match backbone.median_error.filter(|_| backbone.is_inferred) {
        Some(error) => format!(
            "{links} explain the measured delays, with a median error of {}. They are inferred, and not observed: \
             real cables and routes may differ.",
            percent(error)
        ),
        None if backbone.links.iter().any(|link| link.is_assumed) => {
            format!(
                "Each pair takes its fastest route over the graph's {links}, whose delays are assumed from their lengths."
            )
        }
        None => format!("Each pair takes its fastest route over the graph's {links}."),
    }
}

fn outage_summary(analysis: BackboneAnalysis, WhatIf { outage, impact, .. }: &WhatIf) -> String {
    let cut = outage.cut.iter().map(|&link| analysis.stops(&analysis.backbone.links[link].ends));
    let lost: Vec<String> =
        cut.chain(outage.without.iter().map(|&place| analysis.label(place).into())).collect();
    let (total, cut_off) = (impact.total, impact.cut_off.iter().map(|&place| analysis.label(place)));
    let slower = match total.slowed {
        0 => "no pair is slower".into(),
        slowed => format!(
            "{} would be slower, by {} on average and {} at most",
            counted(slowed as usize, "pair"),
            duration(total.mean_added_ms()),
            duration(total.max_added_ms)
        ),
    };
    let cut_off =
        if impact.cut_off.is_empty() { "No place".into() } else { listed(&cut_off.collect::<Vec<_>>()) };
    format!("Without {}, {slower}. {cut_off} would be cut off.", listed(&lost))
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
        row(analysis, &pair.ends, signed(added_ms), note)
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
