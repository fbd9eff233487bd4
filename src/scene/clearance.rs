//! Moves the home camera so that no control that floats over the canvas covers the data.
//!
//! On a map or a plane, the data's outline is cut into horizontal bands. They are shrunk as little as lets them slide
//! between the controls, so a control over an empty corner costs nothing.

use glam::DVec2;

use super::SceneSpace;
use super::labels::{Rectangle, from_top_left};
use super::projection::{Camera, Projection, ScenePoint};

/// CSS pixels between a control and the centre of a mark.
const MARGIN: f64 = 14.0;
/// The fraction of the viewport that stays empty at each side. It is less than any home camera leaves.
const EDGE: f64 = 0.03;
/// Controls that would shrink the picture below this fraction leave no room worth having, and are ignored.
const MIN_SCALE: f64 = 0.4;
const BANDS: usize = 64;

/// The camera nearest to `home`, and no closer, from which the `controls` cover none of some points. If there is none,
/// `home` itself.
pub fn clear_camera(
    space: &SceneSpace,
    points: &[ScenePoint],
    home: Camera,
    viewport: DVec2,
    controls: &[Rectangle],
) -> Camera {
    if controls.is_empty() {
        return home;
    }
    let projection = space.projection(home, viewport);
    if projection.panned(DVec2::ZERO).is_none() {
        // The screen position that zooming keeps still is the middle, but for a doughnut's.
        let halved = space.projection(Camera { zoom: home.zoom / 2.0, ..home }, viewport);
        let [near, far] = [&projection, &halved].map(|projection| projection.focus());
        let scale = clear_scale(&*projection, 2.0 * far - near, points, viewport, controls).unwrap_or(1.0);
        return space.bounded(Camera { zoom: scale * home.zoom, ..home });
    }
    let (mut camera, room) = (home, Room::new(viewport, controls));
    // A change of camera scales and shifts the picture, but for perspective, which the later rounds make up for.
    for _ in 0..3 {
        let bands = bands(&space.projection(camera, viewport).footprint(points), viewport);
        let Some((scale, shift)) = room.fit(&bands, home.zoom / camera.zoom) else { break };
        if (scale - 1.0).abs() < 1e-3 && shift.length() < 0.5 {
            break;
        }
        let zoomed = space.bounded(Camera { zoom: camera.zoom * scale, ..camera });
        let panned = space.projection(zoomed, viewport).panned(shift * DVec2::new(1.0, -1.0));
        camera = space.bounded(panned.unwrap_or(zoomed));
    }
    camera
}

/// Whether a control covers the room that a projection keeps for some points.
pub fn is_covered(
    projection: &dyn Projection,
    points: &[ScenePoint],
    viewport: DVec2,
    controls: &[Rectangle],
) -> bool {
    projection.footprint(points).into_iter().any(|at| is_near(at, MARGIN / 4.0, viewport, controls))
}

fn is_near(at: DVec2, margin: f64, viewport: DVec2, controls: &[Rectangle]) -> bool {
    let mark = Rectangle::around(from_top_left(at, viewport), DVec2::splat(margin));
    controls.iter().any(|control| control.overlaps(&mark))
}

/// The greatest factor on the size of a picture that only shrinks toward a `pivot`, at which it is clear of the controls.
///
/// A disk, globe or tile that is seen whole is kept clear as a whole, since edges reach its rim, and since its size
/// should not follow every move of a layout. A space with no edge has nodes under the controls at any size.
fn clear_scale(
    projection: &dyn Projection,
    pivot: DVec2,
    points: &[ScenePoint],
    viewport: DVec2,
    controls: &[Rectangle],
) -> Option<f64> {
    const STEP: f64 = 0.99;
    let (outline, mut positions) = (projection.outline(), Vec::new());
    for rim in outline.iter().filter(|rim| rim.iter().all(|at| at.abs().cmple(viewport / 2.0).all())) {
        for (&from, &to) in rim.iter().zip(rim.iter().cycle().skip(1)) {
            let steps = (from.distance(to) / MARGIN).ceil();
            positions.extend((0..steps as u32).map(|step| from.lerp(to, f64::from(step) / steps)));
        }
    }
    positions.extend(projection.footprint(points));
    std::iter::successors(Some(1.0), |scale| Some(STEP * scale))
        .take_while(|&scale| scale >= MIN_SCALE && !outline.is_empty())
        .find(|&scale| {
            !positions.iter().any(|&at| is_near(pivot.lerp(at, scale), MARGIN, viewport, controls))
        })
}

/// The box round the screen positions in each horizontal band, from the viewport's middle with y downward.
fn bands(positions: &[DVec2], viewport: DVec2) -> Vec<Rectangle> {
    let mut bands = [None::<Rectangle>; BANDS];
    for at in positions.iter().map(|&at| from_top_left(at, DVec2::ZERO)) {
        let index = (((at.y / viewport.y + 0.5) * BANDS as f64) as usize).min(BANDS - 1);
        let band = bands[index].get_or_insert(Rectangle { low: at, high: at });
        *band = Rectangle { low: band.low.min(at), high: band.high.max(at) };
    }
    bands.into_iter().flatten().collect()
}

/// Where the data may be, from the viewport's middle with y downward.
struct Room {
    /// The viewport, less the controls that take up most of its width, at the top or the bottom.
    frame: Rectangle,
    /// The other controls, each of which is to the left or to the right.
    sides: Vec<Rectangle>,
}

impl Room {
    fn new(viewport: DVec2, controls: &[Rectangle]) -> Self {
        let (mut frame, mut sides) = (Rectangle::around(DVec2::ZERO, viewport * (0.5 - EDGE)), Vec::new());
        for control in controls.iter().map(|control| control.grown(DVec2::splat(MARGIN))) {
            let control =
                Rectangle { low: control.low - viewport / 2.0, high: control.high - viewport / 2.0 };
            if control.high.x - control.low.x < 0.75 * viewport.x {
                sides.push(control);
            } else if control.middle().y < 0.0 {
                frame.low.y = frame.low.y.max(control.high.y);
            } else {
                frame.high.y = frame.high.y.min(control.low.y);
            }
        }
        Self { frame, sides }
    }

    /// The greatest scale up to `max_scale` at which some bands fit, and their shift.
    fn fit(&self, bands: &[Rectangle], max_scale: f64) -> Option<(f64, DVec2)> {
        let at = |scale: f64| Some((scale, self.shift(bands, scale)?));
        at(max_scale).or_else(|| {
            let (mut best, mut too_large) = (at(MIN_SCALE * max_scale)?, max_scale);
            for _ in 0..10 {
                let scale = best.0.midpoint(too_large);
                match at(scale) {
                    Some(found) => best = found,
                    None => too_large = scale,
                }
            }
            Some(best)
        })
    }

    /// The shift that puts the scaled bands clear of the controls, and as near as can be to the viewport's middle. So
    /// a control that covers nothing moves nothing.
    fn shift(&self, bands: &[Rectangle], scale: f64) -> Option<DVec2> {
        /// How many heights are tried on each side of the middle. Across, the range is exact.
        const STEPS: i32 = 24;
        let (mut low, mut high) = (DVec2::NEG_INFINITY, DVec2::INFINITY);
        for band in bands {
            low = low.max(self.frame.low - band.low * scale);
            high = high.min(self.frame.high - band.high * scale);
        }
        if !(low.is_finite() && low.cmple(high).all()) {
            return None;
        }
        let middle = (low.midpoint(high) - self.frame.middle()).clamp(low, high);
        let at_height = |step: i32| {
            let reach = if step < 0 { middle.y - low.y } else { high.y - middle.y };
            let y = middle.y + reach * f64::from(step) / f64::from(STEPS);
            let (mut left, mut right) = (low.x, high.x);
            for control in &self.sides {
                let is_level = |band: &&Rectangle| {
                    band.low.y * scale + y < control.high.y && control.low.y < band.high.y * scale + y
                };
                for band in bands.iter().filter(is_level) {
                    if control.middle().x < 0.0 {
                        left = left.max(control.high.x - band.low.x * scale);
                    } else {
                        right = right.min(control.low.x - band.high.x * scale);
                    }
                }
            }
            (left <= right).then(|| DVec2::new(middle.x.clamp(left, right), y))
        };
        let shifts = (-STEPS..=STEPS).filter_map(at_height);
        shifts.min_by(|a, b| a.distance_squared(middle).total_cmp(&b.distance_squared(middle)))
    }
}
