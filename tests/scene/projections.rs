//! Each projection against its textbook form.

use std::f64::consts::{PI, TAU};

use geodesica::scene::SceneSpace;
use geodesica::scene::guides;
use geodesica::scene::projection::{Camera, Projection, ScenePoint, TorusPicture, seen_from};
use geodesica::scene::style::{HyperbolicModel, SphereModel, TorusModel};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{VIEWPORT, example, explorer, solved};

type Distance = fn(ScenePoint, ScenePoint) -> f64;

fn polar(random: &mut Pcg64Mcg, radius: f64) -> ScenePoint {
    ScenePoint::new(random.random_range(0.0..radius), random.random_range(-PI..PI))
}

/// By the hyperbolic law of cosines, in its half-angle form.
fn hyperbolic_distance(a: ScenePoint, b: ScenePoint) -> f64 {
    let haversine =
        ((a.x - b.x) / 2.0).sinh().powi(2) + a.x.sinh() * b.x.sinh() * ((a.y - b.y) / 2.0).sin().powi(2);
    2.0 * haversine.sqrt().asinh()
}

fn spherical_distance(a: ScenePoint, b: ScenePoint) -> f64 {
    let haversine =
        ((a.x - b.x) / 2.0).sin().powi(2) + a.x.sin() * b.x.sin() * ((a.y - b.y) / 2.0).sin().powi(2);
    2.0 * haversine.sqrt().asin()
}

#[test]
fn the_poincare_disk_is_the_mobius_map_that_takes_the_camera_to_the_origin() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let space = SceneSpace::Hyperbolic(HyperbolicModel::Poincare);
    let in_disk = |point: ScenePoint| (point.x / 2.0).tanh() * DVec2::from_angle(point.y);
    let conjugate = |z: DVec2| DVec2::new(z.x, -z.y);
    for _ in 0..500 {
        let (centre, point) = (polar(&mut random, 5.0), polar(&mut random, 5.0));
        let (c, z) = (in_disk(centre), in_disk(point));
        let divisor = DVec2::X - conjugate(c).rotate(z);
        let expected = (z - c).rotate(conjugate(divisor)) / divisor.length_squared();
        let projection = space.projection(Camera::default().at(centre), VIEWPORT);
        assert!(projection.project(point).at.distance(expected * projection.uniform().scale) < 1e-7);
    }
}

#[test]
fn a_unit_step_thirty_units_out_is_seen_as_a_unit_step() {
    let centre = ScenePoint::new(30.0, 1e-3);
    // A chord of length 1 on the circle of radius 30.
    let neighbour = centre + ScenePoint::new(0.0, 2.0 * (0.5_f64.sinh() / 30_f64.sinh()).asin());
    assert!((seen_from(centre, neighbour).x - 1.0).abs() < 1e-5);
}

/// A point of a geodesic is as far from its two ends together as they are from each other.
fn assert_on_geodesics(space: &SceneSpace, radius: f64, distance: Distance) {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for _ in 0..300 {
        let projection = space.projection(Camera::default().at(polar(&mut random, radius / 2.0)), VIEWPORT);
        let (a, b) = (polar(&mut random, radius), polar(&mut random, radius));
        assert!(
            projection.along(a, b, 1.0, 0).at.distance(projection.project(b).at) < 1e-6
                || projection.copies() > 1
        );
        let screen = projection.along(a, b, random.random(), 0);
        if screen.clip.x.abs() < 1.0 {
            let on = projection.unproject(screen.at);
            assert!((distance(a, on) + distance(on, b) - distance(a, b)).abs() < 1e-6, "{space:?}");
        }
    }
}

#[test]
fn edges_are_geodesics_in_every_curved_model() {
    for model in [HyperbolicModel::Poincare, HyperbolicModel::Klein, HyperbolicModel::HalfPlane] {
        assert_on_geodesics(&SceneSpace::Hyperbolic(model), 4.0, hyperbolic_distance);
    }
    for model in [SphereModel::Orthographic, SphereModel::Stereographic, SphereModel::EqualEarth] {
        assert_on_geodesics(&SceneSpace::Sphere(model), 1.0, spherical_distance);
    }
}

#[test]
fn equal_earth_keeps_areas() {
    let space = SceneSpace::Sphere(SphereModel::EqualEarth);
    let projection = space.projection(Camera::default(), VIEWPORT);
    let mut random = Pcg64Mcg::seed_from_u64(3);
    for _ in 0..100 {
        let (point, step) =
            (ScenePoint::new(random.random_range(0.2..1.4), random.random_range(-PI..PI)), 1e-5);
        let slope = |axis: DVec2| {
            (projection.project(point + step * axis).at - projection.project(point - step * axis).at)
                / (2.0 * step)
        };
        let area = slope(DVec2::X).perp_dot(slope(DVec2::Y)) / projection.uniform().scale.powi(2);
        assert!((area / point.x.sin() - 1.0).abs() < 1e-6);
    }
}

/// The length of the pieces of an edge that are not cut off.
fn drawn_length(projection: &dyn Projection, a: ScenePoint, b: ScenePoint) -> f64 {
    const PIECES: u32 = 2000;
    let pieces =
        (0..projection.copies()).flat_map(|copy| (0..PIECES).map(move |piece| (copy, f64::from(piece))));
    let screen_point = |copy: u32, piece: f64| projection.along(a, b, piece / f64::from(PIECES), copy);
    pieces
        .filter(|&(copy, piece)| screen_point(copy, piece + 0.5).clip.abs().max_element() <= 1.0)
        .map(|(copy, piece)| screen_point(copy, piece).at.distance(screen_point(copy, piece + 1.0).at))
        .sum()
}

#[test]
fn the_pieces_of_a_wrapping_edge_add_up_to_the_shortest_way_round_in_each_tile() {
    let mut random = Pcg64Mcg::seed_from_u64(4);
    let mut point = || ScenePoint::new(random.random(), random.random());
    for (model, tiles) in [(TorusModel::Tile, 1.0), (TorusModel::Tiling, 9.0)] {
        let space = SceneSpace::Torus(TorusPicture { model, periods: [[3.0, 0.0], [0.0, 2.0]] });
        for _ in 0..40 {
            let (a, b, projection) =
                (point(), point(), space.projection(Camera::default().at(point()), VIEWPORT));
            let images =
                (0..9).map(|image| b - a + DVec2::new(f64::from(image % 3 - 1), f64::from(image / 3 - 1)));
            let shortest =
                images.map(|step| (step * DVec2::new(3.0, 2.0)).length()).fold(f64::INFINITY, f64::min);
            let pixels_per_unit = projection.uniform().scale / 3.0;
            assert!(
                (drawn_length(&*projection, a, b) / pixels_per_unit / tiles / shortest - 1.0).abs() < 0.005
            );
        }
    }
}

#[test]
fn the_hyperbolic_tiling_has_right_angled_pentagons_that_stay_put_as_the_camera_moves() {
    let scene = explorer(&mut solved(&example(&["flare.graphml"]), r#"{"view":"hyperbolic"}"#)).scene;
    let side = ((1.0 + 5_f64.sqrt()) / 2.0).acosh();
    let tiling = |centre: ScenePoint| guides::graticule(&scene, Camera::default().at(centre), VIEWPORT);
    for centre in [ScenePoint::ZERO, ScenePoint::new(20.0, 2.0)] {
        let (here, moved) = (tiling(centre), tiling(centre + ScenePoint::new(1.5, 0.0)));
        assert!(here.strokes.len() > 300);
        for stroke in &here.strokes {
            let [a, b] = stroke.ends.map(|end| here.points[end as usize]);
            assert!((hyperbolic_distance(a, b) - side).abs() < 1e-3);
            if hyperbolic_distance(a, centre) < 2.0 {
                let corners = |points: &[ScenePoint]| {
                    points.iter().filter(|&&p| hyperbolic_distance(p, a) < 1e-3).count()
                };
                assert_eq!((corners(&here.points), corners(&moved.points)), (4, 4));
            }
        }
    }
}

#[test]
fn offsets_keep_their_distance() {
    let mut random = Pcg64Mcg::seed_from_u64(5);
    let spaces: [(SceneSpace, Distance); 2] = [
        (SceneSpace::Hyperbolic(HyperbolicModel::Poincare), hyperbolic_distance),
        (SceneSpace::Sphere(SphereModel::Orthographic), spherical_distance),
    ];
    for (space, distance) in &spaces {
        for _ in 0..100 {
            let (from, radius) = (polar(&mut random, 3.0), random.random_range(0.1..3.0));
            let to = space.projection(Camera::default(), VIEWPORT).offset(
                from,
                radius,
                random.random_range(0.0..TAU),
            );
            assert!((distance(from, to) - radius).abs() < 1e-7);
        }
    }
}
