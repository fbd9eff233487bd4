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
    let described = |places: &[u32], ms: f64| format!("{}: {}", analysis.stops(places), duration(ms));
    details.add("Likely route", described(&usual.places, usual.rtt_ms));
    if usual.links.iter().any(|link| analysis.down().contains(link)) {
        let detour = backbone.route(a, b, analysis.down());
        let text = detour.map(|detour| {
            format!("{}: {}", analysis.stops(&detour.places), signed(detour.rtt_ms - usual.rtt_ms))
        });
        details.add("In the outage", text.unwrap_or_else(|| "no route".into()));
    }
    if backbone.is_inferred {
        details.notes.push("The route is inferred from the delays, and not traced.".into());
    }
    let link = backbone.link_between(a, b)?;
    if let Some(fact) = details.facts.iter_mut().find(|fact| fact.0 == RICCI_CURVATURE) {
        fact.0 = "Residual graph's curvature".into();
    }
    details.add("Link's curvature", rounded(backbone.links[link].curvature, 3));
    details.add("Link's load", format!("{} of pairs", percent(backbone.loads.links[link])));
    details.add("If the link is lost", analysis.harms.map(|harms| harm(harms[link])).unwrap_or_default());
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
        (0, 0) => "no pair is slower".into(),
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
