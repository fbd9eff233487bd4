//! For a selected place that is mislocated, the region that its delays allow, and the likeliest city in it.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::layer::{LayerPlugin, MapLayer};
use crate::data::Position;
use crate::gazetteer::city_alone;
use crate::geometry::earth::{self, RADIUS_KM};
use crate::numeric::format::rounded;
use crate::prediction::geolocation::Whereabouts;
use crate::scene::Selection;
use crate::scene::labels::Note;
use crate::scene::legend::{Key, KeyShape};
use crate::scene::marks::Fill;
use crate::scene::projection::ScenePoint;
use crate::views::details::{Details, degrees};
use crate::views::manifold::map::Map;

pub const LAYER: LayerPlugin = LayerPlugin {
    name: "whereabouts",
    new: || Box::new(WhereaboutsLayer),
    #[cfg(test)]
    typescript: |_| {},
};

/// The region is drawn from so many rays round its likeliest point, each cut into so many steps.
const RAYS: u32 = 96;
const STEPS: u32 = 8;

struct WhereaboutsLayer;

/// The position that the data gives a mislocated place, and where its delays put it.
fn whereabouts<'a>(map: Map<'a>, id: &str) -> Option<(Position, &'a Whereabouts)> {
    map.manifold.findings.mislocated.iter().find(|place| place.dropped && place.id == id)?;
    let data = map.predictions?.data().ok()?;
    let suspect = data.mislocated.iter().find(|suspect| data.places[suspect.place as usize].id == id)?;
    suspect.stated.zip(suspect.whereabouts.as_ref())
}

/// The points of one ray, from the likeliest point to the edge of the region, which is convex.
fn ray(found: &Whereabouts, turn: f64) -> impl Iterator<Item = DVec3> {
    const BISECTIONS: u32 = 14;
    let centre = earth::unit_vector(found.position);
    let (east, north) = centre.any_orthonormal_pair();
    let (sine, cosine) = libm::sincos(TAU * turn);
    let at = move |angle: f64| centre * libm::cos(angle) + (east * cosine + north * sine) * libm::sin(angle);
    let (mut inside, mut outside) = (0.0, (1.1 * found.radius_km / RADIUS_KM).min(PI));
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(inside, outside);
        *(if found.slack_km(earth::position_of(at(middle))) >= 0.0 { &mut inside } else { &mut outside }) =
            middle;
    }
    (0..=STEPS).map(move |step| at(inside * f64::from(step) / f64::from(STEPS)))
}

fn city_name(found: &Whereabouts) -> Option<&str> {
    Some(city_alone(&found.city.as_ref()?.name))
}

impl MapLayer for WhereaboutsLayer {
    fn mark_left_out(&self, map: Map, id: &str, selection: &mut Selection) -> Vec<Key> {
        let Some((stated, found)) = whereabouts(map, id) else { return Vec::new() };
        let (frame, palette, marks) = (map.manifold.frame, map.theme.palette(), &mut selection.routes);
        let on_mesh = |point: DVec3| ScenePoint::from(frame.to_mesh(earth::position_of(point)));
        let first = marks.points.len() as u32;
        marks
            .points
            .extend((0..RAYS).flat_map(|turn| ray(found, f64::from(turn) / f64::from(RAYS))).map(on_mesh));
        let corner = |ray: u32, step: u32| first + ray % RAYS * (STEPS + 1) + step;
        // A piece that crosses the cut of the map would span all of it.
        let is_whole =
            |points: &[ScenePoint]| points.iter().all(|point| (point.x - points[0].x).abs() < 0.25);
        for ray in 0..RAYS {
            for step in 0..STEPS {
                let quad = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(turn, out)| corner(ray + turn, step + out));
                if is_whole(&quad.map(|corner| marks.points[corner as usize])) {
                    let halves = [[quad[0], quad[1], quad[2]], [quad[0], quad[2], quad[3]]];
                    marks.fills.extend(
                        halves.map(|corners| Fill { corners, color: palette.caution.with_opacity(0.4) }),
                    );
                }
            }
            let side = [ray, ray + 1].map(|ray| marks.points[corner(ray, STEPS) as usize]);
            if is_whole(&side) {
                marks.line(side, palette.ink, 1.2);
            }
        }
        let [claimed, likeliest] = [stated, found.position].map(|position| frame.to_mesh(position));
        let course: Vec<ScenePoint> =
            frame.great_circle(claimed, likeliest, 63).into_iter().map(ScenePoint::from).collect();
        for dash in course.windows(3).step_by(4).filter(|dash| is_whole(dash)) {
            marks.line(dash.iter().copied(), palette.ink, 1.5);
        }
        marks.dot(likeliest.into(), 4.5, palette.caution, palette.ink);
        let text = format!("Likeliest: {}", city_name(found).unwrap_or("here"));
        let beside = [0.03, -0.03, 0.06, -0.06]
            .map(|north| ScenePoint::from(likeliest) + ScenePoint::Y * north * map.corner().y);
        selection.notes.push(Note { text, points: beside.into() });
        vec![
            Key::new("Where its delays allow it to be", palette.caution, KeyShape::Dot, 6.0),
            Key::new("From where the data has it", palette.ink, KeyShape::Dashes, 1.5),
        ]
    }

    fn describe(&self, map: Map, id: &str, details: &mut Details) {
        let Some((stated, found)) = whereabouts(map, id) else { return };
        let km = |km: f64| rounded(km, 2) + " km";
        let (likeliest, reach) =
            (city_name(found).map_or_else(|| degrees(found.position), str::to_owned), km(found.radius_km));
        let off = km(earth::great_circle_km(stated, found.position));
        details.add("Likeliest in", likeliest);
        details.add("Within", reach);
        details.add("Data is off by", off);
    }
}
