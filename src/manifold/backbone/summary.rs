//! The sentences in which the command and the app sum up a backbone and an outage.

use super::impact::Impact;
use super::input::BackboneData;
use super::network::Backbone;
use super::outage::BackboneOutage;
use crate::formats::{counted, listed};
use crate::numeric::format::{duration, percent};

/// Says where the links come from.
pub fn origin(backbone: &Backbone) -> &'static str {
    if backbone.is_inferred {
        "The links are inferred from the delays, and not observed: real cables and routes may differ."
    } else if backbone.links.iter().any(|link| link.is_assumed) {
        "The links are the graph's own edges. One without a delay is given that of the reference speed along its \
         great circle."
    } else {
        "The links are the graph's own edges."
    }
}

/// How many links there are, how well they fit, and where they come from.
pub fn of_links(backbone: &Backbone) -> String {
    let (links, places) = (counted(backbone.links.len(), "link"), counted(backbone.places(), "place"));
    let fit = match backbone.median_error.filter(|_| backbone.is_inferred) {
        Some(error) => format!(
            "The routes over {links} explain the delays of {places} within {} in the median",
            percent(error)
        ),
        None => format!("There are {places} with {links}"),
    };
    format!("{fit}. {}", origin(backbone))
}

/// What is out, how many pairs are slower and by how much, and who is cut off.
pub fn of_outage(
    data: &BackboneData,
    backbone: &Backbone,
    outage: &BackboneOutage,
    impact: &Impact,
) -> String {
    let name = |&place: &u32| data.places[place as usize].name().replace(char::is_control, " ");
    let cut = outage.cut.iter().map(|&link| backbone.links[link].ends.each_ref().map(name).join(" – "));
    let lost: Vec<String> = cut.chain(outage.without.iter().map(name)).collect();
    let slower = match impact.total.slowed {
        0 => "no pair would be slower".into(),
        slowed => format!(
            "{} would be slower, by {} on average and {} at most",
            counted(slowed as usize, "pair"),
            duration(impact.total.mean_added_ms()),
            duration(impact.total.max_added_ms)
        ),
    };
    let cut_off: Vec<String> = impact.cut_off.iter().map(name).collect();
    let cut_off = if cut_off.is_empty() { "No place".into() } else { listed(&cut_off) };
    format!("Without {}, {slower}. {cut_off} would be cut off.", listed(&lost))
}
