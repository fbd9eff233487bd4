//! Great circles, Mercator's projection and the frame.

use std::f64::consts::PI;

use geodesica::data::{Coordinates, Dataset, Position};
use geodesica::geometry::earth::{self, RADIUS_KM, along_great_circle, great_circle_km};
use geodesica::manifold::{Manifold, MeshFrame};
use geodesica::task::Stepper;
use proptest::prelude::*;

use crate::support::{assert_close, for_latency, latencies, scattered, start};

fn at(longitude: f64, latitude: f64) -> Position {
    Position { x: longitude, y: latitude }
}

fn position() -> impl Strategy<Value = Position> {
    (-180.0..180.0, -85.0..85.0).prop_map(|(x, y)| at(x, y))
}

#[test]
fn distances_follow_closed_forms() {
    assert_close(great_circle_km(at(10.0, 0.0), at(77.0, 90.0)), RADIUS_KM * PI / 2.0, 1e-9);
    assert_close(great_circle_km(at(179.5, 0.0), at(-179.5, 0.0)), RADIUS_KM * PI / 180.0, 1e-9);
    assert_close(great_circle_km(at(0.0, 30.0), at(180.0, -30.0)), RADIUS_KM * PI, 1e-9);
    assert_close(
        great_circle_km(at(5.0, 50.0), at(5.0, 50.000_001)),
        RADIUS_KM * 1e-6_f64.to_radians(),
        1e-11,
    );
    assert_close(earth::round_trip_fibre_delay_ms(299.792_458), 3.0, 1e-12);
}

#[test]
fn the_poles_are_at_the_edge_of_mercators_square() {
    assert_close(earth::mercator(at(0.0, 90.0))[1], 0.5, 1e-12);
    assert_close(earth::mercator(at(0.0, -90.0))[1], -0.5, 1e-12);
}

#[test]
fn antipodes_and_equal_points_have_a_great_circle() {
    let middle = along_great_circle(at(0.0, 0.0), at(180.0, 0.0), 0.5);
    assert_close(great_circle_km(at(0.0, 0.0), middle), RADIUS_KM * PI / 2.0, 1e-6);
    assert_close(
        great_circle_km(at(3.0, 4.0), along_great_circle(at(3.0, 4.0), at(3.0, 4.0), 0.5)),
        0.0,
        1e-9,
    );
}

#[test]
fn places_across_the_antimeridian_stay_in_one_piece() {
    let places = [at(170.0, 50.0), at(-170.0, 50.0), at(180.0, 52.0)];
    let frame = MeshFrame::around(Coordinates::Geographic, places.into_iter()).unwrap();
    for (place, x) in places.into_iter().zip([-0.4, 0.4, 0.0]) {
        assert_close(frame.to_mesh(place)[0], x, 1e-12);
    }
    let arc = frame.great_circle(frame.to_mesh(places[0]), frame.to_mesh(places[1]), 21);
    assert!(arc.is_sorted_by(|a, b| a[0] < b[0]));
    // The top of the arc has `tan φ = tan 50° / cos 10°`.
    let top = (50_f64.to_radians().tan() / 10_f64.to_radians().cos()).atan().to_degrees();
    assert_close(frame.from_mesh(arc[10]).y, top, 1e-9);
}

#[test]
fn the_latency_fits_map_has_nearly_one_scale_even_far_south_and_across_the_antimeridian() {
    for [east, north] in [[-98.0, 38.0], [15.0, 55.0], [179.0, -45.0], [30.0, 0.0]] {
        let wrap = |[x, y]: [f64; 2]| [360.0 * earth::wrap_turns((x + east) / 360.0), y + north];
        let points: Vec<[f64; 2]> = scattered(12, [25.0, 12.0], 1).into_iter().map(wrap).collect();
        let dataset = Dataset::Latencies(latencies(Coordinates::Geographic, &points, |_, _| Some(1.0)));
        let mut pipeline = start(&dataset, &for_latency()).unwrap();
        pipeline.step();
        let Manifold { frame, mut places, .. } = pipeline.current().unwrap();
        places.sort_by_key(|place| place.id.parse::<usize>().unwrap());
        let scale = |a: usize, b: usize| {
            let on_map = (places[a].x - places[b].x).hypot(places[a].y - places[b].y);
            on_map / great_circle_km(at(points[a][0], points[a][1]), at(points[b][0], points[b][1]))
        };
        for (a, place) in places.iter().enumerate() {
            assert_close(
                great_circle_km(frame.from_mesh([place.x, place.y]), at(points[a][0], points[a][1])),
                0.0,
                1e-6,
            );
            (0..a).for_each(|b| assert_close(scale(a, b) / scale(0, 1), 1.0, 0.025));
        }
        assert_close(
            places.iter().map(|place| place.x.abs().max(place.y.abs())).fold(0.0, f64::max),
            0.4,
            1e-9,
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_point_on_a_great_circle_divides_its_length(a in position(), b in position(), fraction in 0.0..1.0) {
        let (between, whole) = (along_great_circle(a, b, fraction), great_circle_km(a, b));
        assert_close(great_circle_km(a, between), fraction * whole, 1e-6);
        assert_close(great_circle_km(between, b), (1.0 - fraction) * whole, 1e-6);
    }

    #[test]
    fn a_frame_holds_its_places_and_gives_them_back(places in prop::collection::vec(position(), 2..8)) {
        let frame = MeshFrame::around(Coordinates::Geographic, places.iter().copied()).unwrap();
        let reach = places.iter().flat_map(|&place| frame.to_mesh(place)).fold(0.0, f64::max);
        assert_close(reach, 0.4, 1e-9);
        for place in places {
            assert_close(great_circle_km(frame.from_mesh(frame.to_mesh(place)), place), 0.0, 1e-6);
        }
    }
}
