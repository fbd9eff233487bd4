//! A file's own polygons and lines, carried into the space along with its nodes.

use glam::DVec2;

use crate::data::{Outline, Sorting};
use crate::scene::color::{Color, Theme};
use crate::scene::marks::{Fill, Marks};
use crate::scene::polyline::simplify;
use crate::scene::projection::ScenePoint;

/// Beyond so many triangles, polygons are left unfilled.
const MAX_FILLS: usize = 600_000;

/// GMap's pastels would vanish in a translucent fill, and turn grey on a dark ground.
pub fn deepened(color: Color) -> Color {
    let [red, green, blue, _] = color.0;
    let depth = f64::from(255 - red.min(green).min(blue));
    let factor = (150.0 / depth.max(1.0)).max(1.0);
    let [red, green, blue] = [red, green, blue].map(|part| (255.0 - factor * f64::from(255 - part)) as u8);
    Color([red, green, blue, 255])
}

/// A file's colour, toned so that the theme's ink shows on it.
pub fn toned(color: Color, theme: Theme) -> Color {
    let (hue, strength) =
        if theme == Theme::Light { (color.with_opacity(1.0), 0.9) } else { (deepened(color), 0.4) };
    hue.mix(theme.palette().land, 1.0 - color.opacity() * strength)
}

/// `place` takes points of the file to the space. Where it `bends`, all is cut into short pieces first.
pub fn marks(outlines: &[Outline], place: &dyn Fn(DVec2) -> ScenePoint, bends: bool, theme: Theme) -> Marks {
    let corners =
        |outline: &Outline| outline.points.iter().map(|at| DVec2::new(at.x, at.y)).collect::<Vec<_>>();
    let (low, high) = outlines
        .iter()
        .flat_map(corners)
        .fold((DVec2::MAX, DVec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let size = (high - low).max_element();
    let piece = if bends { size / 48.0 } else { 2.0 * size };
    let (mut marks, palette) = (Marks::default(), theme.palette());
    for outline in outlines {
        let mut line = corners(outline);
        line.extend(outline.is_closed.then_some(line[0]));
        let line = simplify(&without_spikes(line), size / 4000.0);
        let cut = line.windows(2).flat_map(|ends| {
            let pieces = (ends[0].distance(ends[1]) / piece).ceil();
            (0..pieces as u32).map(move |step| ends[0] + (ends[1] - ends[0]) * (f64::from(step) / pieces))
        });
        let line: Vec<DVec2> = cut.chain(line.last().copied()).collect();
        if let Some(color) = outline.fill {
            fill(&line, low.x, piece, toned(Color(color), theme), &mut marks);
        }
        if let Some(border) = outline.stroke.filter(|&border| Some(border) != outline.fill) {
            let is_black = border[..3] == [0; 3];
            marks.line(line, if is_black { palette.line } else { Color(border).with_opacity(1.0) }, 1.0);
        }
    }
    marks.points.iter_mut().for_each(|point| *point = place(*point));
    marks
}

/// GMap's polygons run out and back along lines inside them, which enclose nothing.
fn without_spikes(line: Vec<DVec2>) -> Vec<DVec2> {
    let mut kept: Vec<DVec2> = Vec::with_capacity(line.len());
    for &at in &line {
        match kept[..] {
            [.., before, _] if before == at => drop(kept.pop()),
            _ => kept.push(at),
        }
    }
    if kept.len() > 1 { kept } else { line }
}

/// Fills a closed line by the even-odd rule, which copes with one that touches or crosses itself.
///
/// It is cut into a slab between each two heights of its corners, and those at each `piece` from `left`.
fn fill(ring: &[DVec2], left: f64, piece: f64, color: Color, marks: &mut Marks) {
    let rising = |ends: &[DVec2]| if ends[0].y < ends[1].y { [ends[0], ends[1]] } else { [ends[1], ends[0]] };
    let mut waiting: Vec<[DVec2; 2]> = ring.windows(2).map(rising).collect();
    waiting.order_by(|a, b| b[0].y.total_cmp(&a[0].y));
    let mut levels = ring.to_vec();
    levels.order_by(|a, b| a.y.total_cmp(&b.y));
    let levels: Vec<&[DVec2]> = levels.chunk_by(|a, b| a.y == b.y).collect();
    let x_at = |[low, high]: [DVec2; 2], y: f64| {
        if y == high.y { high.x } else { low.x + (high.x - low.x) * ((y - low.y) / (high.y - low.y)) }
    };
    let mut sides = Vec::new();
    for slab in levels.windows(2) {
        let (bottom, top) = (slab[0][0].y, slab[1][0].y);
        sides.extend(std::iter::from_fn(|| waiting.pop_if(|side| side[0].y <= bottom)));
        sides.retain(|side| side[1].y > bottom);
        sides
            .order_by(|&a, &b| (x_at(a, bottom) + x_at(a, top)).total_cmp(&(x_at(b, bottom) + x_at(b, top))));
        for pair in sides.chunks_exact(2) {
            if marks.fills.len() > MAX_FILLS {
                return;
            }
            // Both slabs of a level cut it at the same points, so that no crack opens between them.
            let [lower, upper] = [slab[0], slab[1]].map(|corners| {
                let (y, first) = (corners[0].y, marks.points.len());
                let (from, to) = (x_at(pair[0], y), x_at(pair[1], y));
                let columns = (((from - left) / piece) as u32..=((to - left) / piece) as u32).map(f64::from);
                let cuts = columns.map(|column| left + column * piece).chain(corners.iter().map(|at| at.x));
                let mut xs: Vec<f64> =
                    cuts.filter(|&x| from < x && x < to).chain([from, to.max(from)]).collect();
                xs.order_by(f64::total_cmp);
                xs.dedup();
                marks.points.extend(xs.into_iter().map(|x| DVec2::new(x, y)));
                first..marks.points.len()
            });
            let (mut a, mut b) = (lower.start, upper.start);
            while a + 1 < lower.end || b + 1 < upper.end {
                let is_lower =
                    b + 1 == upper.end || a + 1 < lower.end && marks.points[a + 1].x <= marks.points[b + 1].x;
                let corners = [a, b, if is_lower { a + 1 } else { b + 1 }].map(|corner| corner as u32);
                marks.fills.push(Fill { corners, color });
                *if is_lower { &mut a } else { &mut b } += 1;
            }
        }
    }
}
