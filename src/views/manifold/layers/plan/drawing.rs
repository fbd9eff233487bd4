//! The catchment map: each site's colour over the land that it is nearest to, and on the places that it serves.

use super::catchments::Catchments;
use crate::data::Sorting;
use crate::numeric::format::{duration, share};
use crate::planning::{Plan, SiteRole};
use crate::scene::build::short;
use crate::scene::color::{Color, Ramp, Theme};
use crate::scene::legend::{Key, KeyShape, Legend};
use crate::scene::projection::ScenePoint;
use crate::scene::relief::{SIDE, Wash};
use crate::scene::{Scene, Selection};
use crate::views::manifold::layers::isochrones::Isochrones;
use crate::views::manifold::layers::places;
use crate::views::manifold::map::{FlatPaint, Map};

/// The opacity of a catchment beyond the budget, and within it.
const OPACITIES: [f64; 2] = [0.13, 0.45];
/// In CSS pixels.
const SITE_RADIUS: f32 = 6.5;
const RING_RADIUS: f32 = 10.5;
const BUDGET_WIDTH: f32 = 1.2;

/// The colours repeat among many sites.
pub fn site_color(theme: Theme, site: usize) -> Color {
    let colors = theme.areas();
    colors[site % colors.len()]
}

/// How much of each sample of the relief has a margin above 0, by the distance to the line where that is 0.
fn coverage(margins: &[f64]) -> impl Iterator<Item = f64> {
    (0..SIDE * SIDE).map(move |sample| {
        let slope = |stride: usize, at: usize| {
            margins[sample + stride * usize::from(at + 1 < SIDE)]
                - margins[sample - stride * usize::from(at > 0)]
        };
        let steepness = (slope(1, sample % SIDE).abs() + slope(SIDE, sample / SIDE).abs()) / 2.0;
        (0.5 + margins[sample] / (1.5 * steepness).max(1e-12)).clamp(0.0, 1.0)
    })
}

pub fn paint(map: Map, catchments: &Catchments) -> FlatPaint {
    /// The margin of a site that has no rival.
    const FAR_MS: f64 = 1e12;
    let Catchments { plan, fields, nearest, .. } = catchments;
    let mut opacities = vec![vec![0.0; SIDE * SIDE]; fields.len().min(map.theme.areas().len())];
    for (site, field) in fields.iter().enumerate() {
        let lead_ms = |(sample, &(first, second_ms)): (usize, &(u32, f64))| {
            let rival_ms =
                if first as usize == site { second_ms } else { fields[first as usize].predicted_ms[sample] };
            rival_ms.min(FAR_MS) - field.predicted_ms[sample]
        };
        let leads: Vec<f64> = nearest.iter().enumerate().map(lead_ms).collect();
        let slacks: Vec<f64> =
            field.predicted_ms.iter().map(|ms| plan.within_ms().unwrap_or(FAR_MS) - ms).collect();
        let (color, samples) =
            (site % opacities.len(), coverage(&leads).zip(coverage(&slacks)).zip(&field.confidence));
        for (opacity, ((is_nearest, is_within), confidence)) in opacities[color].iter_mut().zip(samples) {
            *opacity += is_nearest * (OPACITIES[0] + (OPACITIES[1] - OPACITIES[0]) * is_within) * confidence;
        }
    }
    let washes = opacities
        .into_iter()
        .enumerate()
        .map(|(site, own)| Wash::new(site_color(map.theme, site), own.into_iter()));
    FlatPaint {
        tints: vec![0.0; SIDE * SIDE],
        ramp: Ramp([map.theme.palette().land; 9]),
        washes: washes.collect(),
        legend: sites_legend(map.theme, plan),
    }
}

/// The outcome, and each site with its share of the demand, unless they are too many to have a colour each.
fn sites_legend(theme: Theme, plan: &Plan) -> Legend {
    let (before, after, noun) = (plan.before(), plan.after(), plan.question.demand.noun());
    let is_change = before.mean_ms.is_some() && !plan.additions().is_empty();
    let (title, today) = match (plan.within_ms().zip(after.covered), after.mean_ms) {
        (_, None) => return Legend::default(),
        (Some((ms, covered)), _) => {
            (format!("{} of {noun} within {}", share(covered), duration(ms)), before.covered.map(share))
        }
        (None, Some(ms)) => (format!("Mean delay {}", duration(ms)), before.mean_ms.map(duration)),
    };
    let title = today.filter(|_| is_change).map_or(title.clone(), |today| format!("{title}, from {today}"));
    let keys = plan.sites.iter().enumerate().map(|(index, site)| {
        let mark = if site.role == SiteRole::Existing { "" } else { "+ " };
        let label = format!("{mark}{} {}", short(site.place.name()), share(plan.share(index)));
        Key::new(label, site_color(theme, index), KeyShape::Dot, 4.5)
    });
    let has_own_colors = plan.sites.len() <= theme.areas().len();
    let note = if has_own_colors {
        format!("Each site's share of the {noun}.")
    } else {
        "Colours repeat among the sites.".into()
    };
    Legend { title, keys: keys.filter(|_| has_own_colors).collect(), note, ..Legend::default() }
}

/// Colours the places by their sites, sizes them by their demand, and marks the sites.
pub fn draw(map: Map, catchments: &Catchments, scene: &mut Scene) {
    /// The radii in CSS pixels of the places with the most demand and with none, unless all have the same.
    const MAX_RADIUS: f64 = 6.0;
    const MIN_RADIUS: f64 = 2.4;
    let (plan, palette) = (&catchments.plan, map.theme.palette());
    let nodes = places::nodes(map, catchments.data(), scene);
    let served: Vec<_> =
        nodes.iter().filter_map(|&(place, node)| Some((place, node, plan.assignments.get(place)?))).collect();
    let (weights, beyond) = (node_weights(catchments, scene), palette.line.mix(palette.land, 0.2));
    let (heaviest, is_even) = (
        weights.iter().copied().fold(0.0, f64::max),
        plan.weights().iter().all(|&own| own == plan.weights()[0]),
    );
    for &(_, node, own) in &served {
        let color = site_color(map.theme, own.site).mix(palette.ink, 0.3);
        let dot = &mut scene.graph.dots[node as usize];
        places::mark_basis(map, dot, own.delay, if plan.is_covered(own.delay.ms()) { color } else { beyond });
        if !is_even && dot.radius > 0.0 && map.style.node_size.is_none() {
            dot.radius = (MAX_RADIUS * (weights[node as usize] / heaviest).sqrt()).max(MIN_RADIUS) as f32;
        }
    }
    if !is_even {
        scene.label_order.order_by(|&a, &b| weights[b as usize].total_cmp(&weights[a as usize]));
    }

    let mut keys = places::basis_keys(map, &mut served.iter().map(|served| served.2.delay));
    if let Some(budget) = plan.within_ms().map(duration).filter(|_| !plan.sites.is_empty()) {
        let is_any_beyond = served.iter().any(|served| !plan.is_covered(served.2.delay.ms()));
        keys.extend(is_any_beyond.then(|| Key::new(format!("Beyond {budget}"), beyond, KeyShape::Dot, 3.2)));
        keys.push(Key::new(format!("{budget}, predicted"), palette.line, KeyShape::Line, BUDGET_WIDTH));
    }
    let note = if is_even {
        "Areas are predicted; faded where unsure."
    } else {
        "Size is demand. Areas are predicted."
    };
    scene.legends.extend((!plan.sites.is_empty()).then(|| Legend {
        keys,
        note: note.into(),
        ..Legend::default()
    }));
    draw_sites(map, plan, scene);
}

/// The demand of each node, which for a cluster is that of all its members.
fn node_weights(catchments: &Catchments, scene: &Scene) -> Vec<f64> {
    let ids = scene
        .ids
        .iter()
        .map(String::as_str)
        .zip(0..)
        .chain(scene.aliases.iter().map(|(id, node)| (&**id, *node)));
    let (node_of, mut weights): (hashbrown::HashMap<&str, u32>, _) =
        (ids.collect(), vec![0.0; scene.ids.len()]);
    for (place, weight) in catchments.data().places.iter().zip(catchments.plan.weights()) {
        node_of.get(&*place.id).into_iter().for_each(|&node| weights[node as usize] += weight);
    }
    weights
}

/// An addition has a ring round it, and a plus before its name.
fn draw_sites(map: Map, plan: &Plan, scene: &mut Scene) {
    let (palette, mut hubs) = (map.theme.palette(), Vec::new());
    for (index, site) in plan.sites.iter().enumerate().rev() {
        let Some(node) = places::node_of(map, &site.place, scene) else { continue };
        let (dot, color) = (&mut scene.graph.dots[node as usize], site_color(map.theme, index));
        (dot.radius, dot.fill, dot.rim) = (SITE_RADIUS, color, palette.ink);
        let (label, at) = (&mut scene.labels[node as usize], scene.graph.points[node as usize]);
        *label = short(site.place.name());
        if site.role != SiteRole::Existing {
            label.insert_str(0, "+ ");
            // The node is the ring, so that its label keeps clear of that.
            (dot.radius, dot.fill) = (RING_RADIUS, color.with_opacity(0.0));
            scene.regions.dot(at, RING_RADIUS, palette.land, palette.land);
            scene.regions.dot(at, SITE_RADIUS, color, palette.ink);
        }
        if !site.place.is_measured {
            label.push_str(" (predicted)");
        }
        hubs.push(node);
    }
    places::lead_with(scene, &hubs);
}

/// The line at which the predicted delay to the nearest site is the budget.
pub fn budget(map: Map, catchments: &Catchments, selection: &mut Selection) {
    let Catchments { plan, fields, nearest, .. } = catchments;
    let Some(within_ms) = plan.within_ms().filter(|_| !fields.is_empty()) else { return };
    let of_nearest = nearest.iter().enumerate().map(|(sample, own)| (&fields[own.0 as usize], sample));
    let (delays, confidence): (Vec<f64>, Vec<f64>) =
        of_nearest.map(|(field, sample)| (field.predicted_ms[sample], field.confidence[sample])).unzip();
    let confidence_at = |point| map.sample(&confidence, point);
    let color = map.theme.palette().ink.with_opacity(0.5);
    Isochrones::new(map, &|point| map.sample(&delays, point), &confidence_at).draw(
        within_ms,
        ScenePoint::ZERO,
        color,
        BUDGET_WIDTH,
        &mut selection.routes,
    );
}
