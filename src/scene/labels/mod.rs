//! Places labels beside their nodes so that none overlaps another.

mod hubs;
mod note;
mod rectangle;

use glam::DVec2;
pub use note::Note;
pub use rectangle::{Rectangle, from_top_left};

use self::hubs::Surroundings;
use super::navigator::Navigator;
use super::projection::Projection;
use super::{Scene, Selection};

/// The height of a label's box, for a font size of 12 pixels.
pub const HEIGHT: f64 = 15.0;
/// How much wider and higher a hub's label is, in its larger and bolder type.
const HUB_SCALE: DVec2 = DVec2::new(1.23, 1.13);

/// Marks that have shrunk below this, near the rim of the disk, are too crowded to name.
pub const MIN_MARK_SIZE: f64 = 0.6;

/// A node's name or a note, and its box.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub text: String,
    /// The text fills its width, and is centred in its height.
    pub area: Rectangle,
    pub is_hub: bool,
    /// A line from the dot, if the label stands away from it.
    pub leader: Option<[DVec2; 2]>,
}

/// Places the selection's notes, then labels as many of `candidates` as there is room for, in their order, which lists
/// each node once. A selected pair is labelled however small its marks are, and over other dots if need be.
///
/// A label keeps off other labels, the `reserved` boxes, the viewport's edge, the hubs' dots and, unless there are very
/// many, the other candidates' dots. `width` measures a text in the ordinary type.
pub fn place(
    scene: &Scene,
    navigator: &Navigator,
    candidates: &[u32],
    selection: &Selection,
    reserved: &[Rectangle],
    width: &mut dyn FnMut(&str) -> f64,
) -> Vec<Label> {
    /// Up to this many dots, there is room to name most and to keep labels off them all.
    const MAX_UNCROWDED_DOTS: usize = 120;
    /// A dot is alone if no label is within these CSS pixels.
    const LONE_MARGIN: DVec2 = DVec2::new(44.0, 32.0);
    let (projection, viewport, mark_scale) =
        (navigator.projection(scene), navigator.viewport, navigator.mark_scale(scene));
    let names_small_marks =
        scene.ids.len() <= MAX_UNCROWDED_DOTS || scene.space.appearance().labels_small_marks;
    let is_picked = |node: u32| selection.nodes.len() <= 2 && selection.nodes.contains(&node);
    let is_hub = |node: u32| scene.label_order.iter().take(scene.hubs).any(|&hub| hub == node);
    let dots: Vec<(u32, Rectangle)> = (candidates.iter())
        .filter_map(|&node| {
            let projected = projection.project(scene.graph.points[node as usize]);
            let radius = f64::from(scene.graph.dots[node as usize].radius) * projected.size * mark_scale;
            let area = Rectangle::around(from_top_left(projected.at, viewport), DVec2::splat(radius + 1.0));
            (projected.is_shown(viewport)
                && (projected.size > MIN_MARK_SIZE || names_small_marks || is_picked(node)))
            .then_some((node, area))
        })
        .collect();
    let boxes = |of_hubs: bool| dots.iter().filter(move |dot| is_hub(dot.0) == of_hubs).map(|dot| dot.1);
    let (hubs, others): (Vec<_>, Vec<_>) = (boxes(true).collect(), boxes(false).collect());
    let trunks = if scene.hubs > 0 { trunks(scene, &*projection, viewport) } else { Vec::new() };
    let marks = [&hubs[..], &others, &trunks].concat();

    // Square pixels of viewport for each label, and the margin round it. A large graph gets fewer, so that it still
    // shows, and so does one whose hubs are to stand out.
    let crowded = dots.len() > MAX_UNCROWDED_DOTS;
    let (area_per_label, margin) = match (crowded, scene.hubs) {
        (true, _) => (30_000.0, DVec2::new(14.0, 10.0)),
        (false, 0) => (7_000.0, DVec2::new(3.0, 0.0)),
        (false, _) => (25_000.0, DVec2::new(3.0, 0.0)),
    };
    // Beside hubs, names also keep their distance from each other.
    let spacing = if scene.hubs > 0 && !crowded { DVec2::new(8.0, 4.0) } else { DVec2::ZERO };
    let avoided = if crowded { &[] } else { &others[..] };
    let mut taken = [reserved, &hubs].concat();

    let mut labels: Vec<Label> = Vec::new();
    for Note { text, points } in &selection.notes {
        let half = DVec2::new(width(text), HEIGHT) / 2.0;
        let visible = points
            .iter()
            .map(|&point| projection.project(point))
            .filter(|projected| projected.is_shown(viewport));
        let mut areas =
            visible.map(|projected| Rectangle::around(from_top_left(projected.at, viewport), half));
        let is_free = |area: &Rectangle| {
            [&taken[..], avoided].iter().all(|boxes| area.grown(DVec2::splat(3.0)).is_free(viewport, boxes))
        };
        if let Some(area) = areas.find(is_free) {
            taken.push(area);
            labels.push(Label { text: text.clone(), area, is_hub: false, leader: None });
        }
    }
    let max_labels = (viewport.element_product() / area_per_label) as usize + 2 + labels.len();
    // The dots of the nodes that are named, which no later label covers.
    let mut named = Vec::new();
    for &(node, dot) in &dots {
        let (text, is_hub) = (&scene.labels[node as usize], is_hub(node));
        // In a picture with hubs, a place in an empty part is named beyond the limit.
        let is_lone =
            || scene.hubs > 0 && !labels.iter().any(|label| label.area.overlaps(&dot.grown(LONE_MARGIN)));
        if !is_hub && labels.len() >= max_labels && !is_lone() {
            continue;
        }
        let half = DVec2::new(width(text), HEIGHT) / 2.0;
        let beside = |obstacles: &[&[Rectangle]]| {
            let is_free =
                |area: &Rectangle| obstacles.iter().all(|boxes| area.grown(margin).is_free(viewport, boxes));
            sides(dot, half).find(is_free).map(|area| (area, None))
        };
        let found = if is_hub {
            Surroundings { viewport, taken: &taken, marks: &marks }.place(dot, half * HUB_SCALE)
        } else {
            // Unless all can be named, a lesser name is not worth a piece of a trunk.
            let over_trunks = || (dots.len() <= max_labels).then(|| beside(&[&taken, &named, avoided]))?;
            let over_dots = || is_picked(node).then(|| beside(&[&taken, &named]))?;
            beside(&[&taken, &named, avoided, &trunks]).or_else(over_trunks).or_else(over_dots)
        };
        if let Some((area, leader)) = found {
            taken.push(area.grown(if is_hub { spacing / 2.0 } else { spacing }));
            taken.extend(leader.map(|[from, to]| Rectangle { low: from.min(to), high: from.max(to) }));
            named.push(dot);
            labels.push(Label { text: text.clone(), area, is_hub, leader });
        }
    }
    labels
}

/// The boxes of a `half` size round a dot, the best first.
fn sides(dot: Rectangle, half: DVec2) -> impl Iterator<Item = Rectangle> {
    const SIDES: [(f64, f64); 8] = [
        (1.0, 0.0),
        (-1.0, 0.0),
        (0.0, -1.0),
        (0.0, 1.0),
        (0.8, -1.0),
        (-0.8, -1.0),
        (0.8, 1.0),
        (-0.8, 1.0),
    ];
    let gap = (dot.high - dot.low) / 2.0 + half + DVec2::new(3.5, 1.0);
    SIDES.into_iter().map(move |side| Rectangle::around(dot.middle() + gap * DVec2::from(side), half))
}

/// Points along the last strokes, which are the main ones, as boxes that labels had better not hide.
fn trunks(scene: &Scene, projection: &dyn Projection, viewport: DVec2) -> Vec<Rectangle> {
    const STROKES: usize = 12;
    /// CSS pixels between points: less than a label's height.
    const STRIDE: f64 = 12.0;
    let mut boxes = Vec::new();
    for stroke in scene.graph.strokes.iter().rev().take(STROKES) {
        let [a, b] = stroke.ends.map(|end| scene.graph.points[end as usize]);
        let along = |t: f64| projection.along(a, b, t, 0).at;
        let steps = (along(0.0).distance(along(1.0)) / STRIDE).ceil().min(80.0) as u32;
        let points =
            (1..steps).map(|step| from_top_left(along(f64::from(step) / f64::from(steps)), viewport));
        boxes.extend(points.map(|at| Rectangle::around(at, DVec2::ONE)));
    }
    boxes
}
