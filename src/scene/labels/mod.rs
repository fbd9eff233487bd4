//! Places labels beside their nodes so that none overlaps another.

mod note;

use glam::DVec2;
pub use note::Note;

use super::navigator::Navigator;
use super::{Scene, Selection};

/// The height of a label's box, for a font size of 12 pixels.
pub const HEIGHT: f64 = 15.0;

/// Marks that have shrunk below this, near the rim of the disk, are too crowded to name.
pub const MIN_MARK_SIZE: f64 = 0.6;

/// A box in CSS pixels from the viewport's top left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// The top left corner.
    pub low: DVec2,
    /// The bottom right corner.
    pub high: DVec2,
}

impl Rectangle {
    pub(super) fn around(middle: DVec2, half: DVec2) -> Self {
        Self { low: middle - half, high: middle + half }
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.low.cmplt(other.high).all() && other.low.cmplt(self.high).all()
    }
}

/// A node's name or a note, and its box.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub text: String,
    /// The text fills its width, and is centred in its height.
    pub area: Rectangle,
}

/// Converts from a projection's screen coordinates, whose origin is in the middle with y upward, to the
/// page's.
pub fn from_top_left(at: DVec2, viewport: DVec2) -> DVec2 {
    viewport / 2.0 + DVec2::new(at.x, -at.y)
}

/// Places the selection's notes, then labels as many of `candidates` as there is room for, in their order, which lists
/// each node once. A selected pair is labelled however small its marks are, and over other dots if need be.
///
/// A label keeps off other labels, the `reserved` boxes, the viewport's edge and, unless there are very many,
/// the other candidates' dots. `width` measures a text.
pub fn place(
    scene: &Scene,
    navigator: &Navigator,
    candidates: &[u32],
    selection: &Selection,
    reserved: &[Rectangle],
    width: &mut dyn FnMut(&str) -> f64,
) -> Vec<Label> {
    /// Square pixels of viewport for each label. A large graph gets fewer, so that it still shows.
    const AREA_PER_LABEL: [f64; 2] = [7_000.0, 30_000.0];
    /// Up to this many dots, there is room to name most and to keep labels off them all.
    const MAX_UNCROWDED_DOTS: usize = 120;
    let (projection, viewport, mark_scale) =
        (navigator.projection(scene), navigator.viewport, navigator.mark_scale(scene));
    let names_small_marks =
        scene.ids.len() <= MAX_UNCROWDED_DOTS || scene.space.appearance().labels_small_marks;
    let is_picked = |node: u32| selection.nodes.len() <= 2 && selection.nodes.contains(&node);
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
    let crowded = dots.len() > MAX_UNCROWDED_DOTS;
    let max_labels = (viewport.element_product() / AREA_PER_LABEL[usize::from(crowded)]) as usize + 2;
    let mut taken = reserved.to_vec();
    taken.extend(dots.iter().filter(|_| !crowded).map(|dot| dot.1));
    let after_dots = taken.len();

    let mut labels = Vec::new();
    let is_free = |area: Rectangle, taken: &[Rectangle]| {
        area.low.min_element() >= 0.0
            && area.high.cmple(viewport).all()
            && !taken.iter().any(|t| t.overlaps(&area))
    };
    for Note { text, points } in &selection.notes {
        let half = DVec2::new(width(text), HEIGHT) / 2.0;
        let visible = points
            .iter()
            .map(|&point| projection.project(point))
            .filter(|projected| projected.is_shown(viewport));
        let mut middles = visible.map(|projected| from_top_left(projected.at, viewport));
        if let Some(middle) = middles.find(|&middle| is_free(Rectangle::around(middle, half + 3.0), &taken)) {
            taken.push(Rectangle::around(middle, half));
            labels.push(Label { text: text.clone(), area: Rectangle::around(middle, half) });
        }
    }
    let max_labels = max_labels + labels.len();
    for &(node, dot) in &dots {
        let text = &scene.labels[node as usize];
        let half = DVec2::new(width(text), HEIGHT) / 2.0;
        let (middle, gap) =
            ((dot.low + dot.high) / 2.0, (dot.high - dot.low) / 2.0 + half + DVec2::new(3.5, 1.0));
        let sides = [
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
            (0.8, -1.0),
            (-0.8, -1.0),
            (0.8, 1.0),
            (-0.8, 1.0),
        ];
        let margin = if crowded { DVec2::new(14.0, 10.0) } else { DVec2::new(3.0, 0.0) };
        let middles = sides.into_iter().map(|side| middle + gap * DVec2::from(side));
        let free_of = |boxes: &[&[Rectangle]]| {
            let is_clear =
                |middle| boxes.iter().all(|boxes| is_free(Rectangle::around(middle, half + margin), boxes));
            middles.clone().find(|&middle| is_clear(middle))
        };
        let over_dots = || free_of(&[reserved, &taken[after_dots..]]);
        if let Some(middle) = free_of(&[&taken]).or_else(|| is_picked(node).then(over_dots)?) {
            let area = Rectangle::around(middle, half);
            taken.extend([area, dot]);
            labels.push(Label { text: text.clone(), area });
            if labels.len() == max_labels {
                break;
            }
        }
    }
    labels
}
