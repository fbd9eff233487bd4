//! What the inspector says of a place or a pair on the backbone, and the button that takes it out or puts it back.

use super::analysis::BackboneAnalysis;
use crate::formats::counted;
use crate::manifold::backbone::{BackboneOutage, BackboneSettings, Harm};
use crate::numeric::format::{duration, percent, rounded};
use crate::state::State;
use crate::views::details::{Details, signed};
use crate::views::manifold::cards::RICCI_CURVATURE;
use crate::views::report::Action;

pub fn place(analysis: BackboneAnalysis, state: &State, place: u32, details: &mut Details) -> Option<Action> {
    let outage = analysis.what_if.map(|what_if| &what_if.outage);
    if outage.is_some_and(|outage| outage.without.contains(&place)) {
        let is_other = |name: &String| analysis.data.find_place(name).ok() != Some(place as usize);
        return Some(action("Put it back", state, |settings| settings.without.retain(is_other)));
    }
    if analysis.what_if.is_some_and(|what_if| what_if.impact.cut_off.contains(&place)) {
        details.notes.push("The outage cuts it off.".into());
    }
    // The card may be a member's, and the whole cluster would fail.
    let label = format!("What if {} failed?", analysis.label(place));
    Some(action(&label, state, |settings| settings.without.push(analysis.id(place))))
}

pub fn pair(
    analysis: BackboneAnalysis,
    state: &State,
    ends: [u32; 2],
    details: &mut Details,
) -> Option<Action> {
    let (backbone, [a, b]) = (analysis.backbone, ends);
    let usual = backbone.route(a, b, &[])?;
    let course = |places: &[u32]| match places {
        [_, _] => "is direct".to_owned(),
        _ => format!("goes by {}", analysis.stops(&places[1..places.len() - 1])),
    };
    details.add("Likely route", duration(usual.rtt_ms));
    let origin = if backbone.is_inferred { "inferred" } else { "fastest" };
    details.notes.push(format!("The {origin} route {}.", course(&usual.places)));
    if usual.links.iter().any(|link| analysis.down().contains(link)) {
        let detour = backbone.route(a, b, analysis.down());
        let added = detour.as_ref().map(|detour| signed(detour.rtt_ms - usual.rtt_ms));
        details.add("In the outage", added.unwrap_or_else(|| "no route".into()));
        details.notes.extend(detour.map(|detour| format!("In the outage it {}.", course(&detour.places))));
    }
    let link = backbone.link_between(a, b)?;
    if let Some(fact) = details.facts.iter_mut().find(|fact| fact.0 == RICCI_CURVATURE) {
        fact.0 = "Residual edge's curvature".into();
    }
    details.add("Link's curvature", rounded(backbone.links[link].curvature, 3));
    details.add("Link's load", format!("{} of pairs", percent(backbone.loads.links[link])));
    details.notes.extend(analysis.harms.map(|harms| format!("Without this link: {}.", harm(harms[link]))));
    Some(if analysis.what_if.is_some_and(|what_if| what_if.outage.cut.contains(&link)) {
        let is_other = |names: &[String; 2]| {
            BackboneOutage::find_link(names, analysis.data, backbone).ok() != Some(link)
        };
        action("Restore this link", state, |settings| settings.cut.retain(is_other))
    } else {
        action("Cut this link", state, |settings| settings.cut.push(ends.map(|end| analysis.id(end))))
    })
}

/// What losing a link does, in a few words.
pub fn harm(harm: Harm) -> String {
    match (harm.cut_off, harm.slowed) {
        (0, 0) => "no pair slower".into(),
        (0, slowed) => {
            format!(
                "{} slower by {} on average",
                counted(slowed as usize, "pair"),
                duration(harm.mean_added_ms())
            )
        }
        (cut_off, _) => format!("{} cut off", counted(cut_off as usize, "pair")),
    }
}

/// It clears the selection too, whose lines would hide the outage's.
fn action(label: &str, state: &State, change: impl FnOnce(&mut BackboneSettings)) -> Action {
    Action::new(label, state, |state| {
        change(&mut state.backbone);
        state.backbone.shown = Some(true);
        state.selection.clear();
    })
}
