//! The manifold on a globe: its camera against the orthographic projection, and its map against known places.

use std::f64::consts::TAU;

use geodesica::scene::basemap::Basemap;
use geodesica::scene::color::Theme;
use geodesica::scene::projection::{Camera, ScenePoint};
use geodesica::scene::relief::Relief;
use geodesica::scene::{SceneSpace, Terrain};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{VIEWPORT, example, explorer, solved};

fn globe(height_at: impl Fn(ScenePoint) -> f64) -> SceneSpace {
    SceneSpace::Globe(Terrain {
        washes: Vec::new(),
        relief: Relief::of_globe(height_at, |_| 0.0),
        ramp: None,
        altitude: Theme::Light.altitude(),
    })
}

fn anywhere(random: &mut Pcg64Mcg) -> ScenePoint {
    ScenePoint::new(random.random_range(-0.5..0.5), random.random_range(-0.2..0.2))
}

#[test]
fn a_bare_globe_is_the_orthographic_projection() {
    let (space, mut random) = (globe(|_| 0.0), Pcg64Mcg::seed_from_u64(1));
    for _ in 0..500 {
        let (centre, point) = (anywhere(&mut random), anywhere(&mut random));
        let projection = space.projection(Camera::default().at(centre), VIEWPORT);
        let (east, latitude, middle) = (TAU * (point.x - centre.x), TAU * point.y, TAU * centre.y);
        let north = middle.cos() * latitude.sin() - middle.sin() * latitude.cos() * east.cos();
        let facing = middle.sin() * latitude.sin() + middle.cos() * latitude.cos() * east.cos();
        let shown = projection.project(point);
        assert!(
            shown.at.distance(projection.uniform().scale * DVec2::new(latitude.cos() * east.sin(), north))
                < 1e-8
        );
        assert_eq!(shown.fade > 0.5, facing > 0.0);
    }
}

#[test]
fn among_hills_a_point_is_found_under_the_pointer_and_stays_there_when_dragged() {
    let space = globe(|point| 0.04 * (3.0 * TAU * point.x).sin() * (TAU * point.y).cos().powi(2));
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for _ in 0..200 {
        let centre = anywhere(&mut random) * DVec2::new(1.0, 0.4);
        let projection =
            space.projection(Camera { turn: 0.3, tilt: 0.2, ..Camera::default().at(centre) }, VIEWPORT);
        let [grabbed, dropped] =
            [(); 2].map(|()| DVec2::new(random.random(), random.random()) * 160.0 - 80.0);
        let point = projection.unproject(grabbed);
        assert!(projection.project(point).at.distance(grabbed) < 1e-3);
        assert!(
            space
                .projection(projection.holding(point, dropped), VIEWPORT)
                .project(point)
                .at
                .distance(dropped)
                < 1e-3
        );
    }
}

#[test]
fn the_globe_has_land_and_sea_where_the_earth_has() {
    let map = Basemap::globe();
    let land_at = |longitude: f64, latitude: f64| map.land_at(DVec2::new(longitude, latitude) / 360.0);
    // Chad, Australia, Brazil, and Chukotka on both sides of ±180°.
    for (longitude, latitude) in [(18.0, 15.0), (134.0, -25.0), (-55.0, -10.0), (179.0, 67.0), (-179.0, 67.5)]
    {
        assert_eq!(land_at(longitude, latitude), 1.0, "{longitude} {latitude}");
    }
    for (longitude, latitude) in [(-35.0, 30.0), (179.9, 30.0), (-179.9, 30.0), (80.0, -30.0), (0.0, 88.0)] {
        assert_eq!(land_at(longitude, latitude), 0.0, "{longitude} {latitude}");
    }
}

#[test]
fn places_all_round_the_earth_get_a_globe_with_relief_and_no_seam() {
    let mut session = solved(
        &example(&["azure-world-places.csv", "azure-world-latencies.csv"]),
        r#"{"style":{"world":"globe"}}"#,
    );
    let SceneSpace::Globe(Terrain { relief, .. }) = explorer(&mut session).scene.space else {
        panic!("not a globe")
    };
    let (low, high) = relief.range();
    assert!(high - low > 0.03, "{low} to {high}");
    for latitude in (-24..=24).map(|step| f64::from(step) / 100.0) {
        let [west, east] = [-0.499_999, 0.499_999].map(|x| relief.sample(ScenePoint::new(x, latitude)));
        assert!((0..3).all(|part| (west[part] - east[part]).abs() < 1e-3), "{latitude}: {west:?} {east:?}");
    }
}
