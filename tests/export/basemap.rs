//! The map agrees with geography.

use geodesica::data::{Coordinates, Position};
use geodesica::geometry::earth;
use geodesica::manifold::MeshFrame;
use geodesica::scene::basemap::{Basemap, LAND_SIDE, LineKind, REACH};
use glam::DVec2;

const PIXEL: f64 = 2.0 * REACH / LAND_SIDE as f64;

/// A frame whose mesh is so many degrees wide.
fn frame(longitude: f64, latitude: f64, degrees: f64) -> MeshFrame {
    let centre = earth::mercator(Position { x: longitude, y: latitude });
    MeshFrame {
        coordinates: Coordinates::Geographic,
        centre,
        scale: 360.0 / degrees,
        cone: 0.0,
        globe: false,
    }
}

fn land_at(map: &Basemap, frame: MeshFrame, longitude: f64, latitude: f64) -> u8 {
    let [x, y] =
        frame.to_mesh(Position { x: longitude, y: latitude }).map(|c| ((c + REACH) / PIXEL) as usize);
    map.land[y * LAND_SIDE + x]
}

/// The land within a box of west, south, east and north, in square kilometres.
fn area_km2(frame: MeshFrame, [west, south, east, north]: [f64; 4]) -> f64 {
    let map = Basemap::new(&frame);
    let position = |x: usize, y: usize| frame.from_mesh([x, y].map(|c| (c as f64 + 0.5) * PIXEL - REACH));
    let columns: Vec<usize> = (0..LAND_SIDE).filter(|&x| (west..east).contains(&position(x, 0).x)).collect();
    let rows = (0..LAND_SIDE).filter(|&y| (south..north).contains(&position(0, y).y));
    rows.map(|y| {
        let side_km = PIXEL / frame.scale * 40_030.0 * position(0, y).y.to_radians().cos();
        columns.iter().map(|x| f64::from(map.land[y * LAND_SIDE + x]) / 255.0).sum::<f64>() * side_km.powi(2)
    })
    .sum()
}

#[test]
fn known_places_are_land_or_water_wherever_the_world_is_cut() {
    let land = [
        ("Denver", -105.0, 39.7),
        ("Sahara", 10.0, 25.0),
        ("Alice Springs", 133.9, -23.7),
        ("Chukotka, west of 180°", 178.0, 67.0),
        ("Chukotka, east of 180°", -177.5, 67.2),
        ("Viti Levu", 178.0, -17.8),
        ("Greenland", -40.0, 75.0),
        ("Vostok", 106.8, -78.5),
    ];
    let water = [
        ("Norwegian Sea, level with Chukotka", 0.0, 67.0),
        ("Atlantic, level with Fiji", -20.0, -16.5),
        ("Pacific at 180°", 180.0, 0.0),
        ("Arctic", 0.0, 88.0),
        ("Southern Ocean", 0.0, -62.0),
        ("Caspian", 50.5, 42.0),
        ("Lake Superior", -87.3, 47.7),
        ("Lake Victoria", 33.0, -1.2),
    ];
    for centre in [0.0, 100.0, 180.0, -179.0] {
        let frame = frame(centre, 0.0, 400.0);
        let map = Basemap::new(&frame);
        for (places, expected) in [(land, 255), (water, 0)] {
            for (name, longitude, latitude) in places {
                assert_eq!(
                    land_at(&map, frame, longitude, latitude),
                    expected,
                    "{name}, centred on {centre}"
                );
            }
        }
    }
}

#[test]
fn islands_have_their_areas() {
    for (name, frame, bounds, truth) in [
        ("Madagascar", frame(47.0, -19.0, 20.0), [43.0, -26.0, 51.0, -11.9], 587_041.0),
        ("Iceland", frame(-19.0, 65.0, 12.0), [-25.0, 63.0, -13.0, 67.0], 103_000.0),
        ("Australia", frame(134.0, -26.0, 60.0), [112.0, -44.0, 154.0, -11.0], 7_692_024.0),
    ] {
        let area = area_km2(frame, bounds);
        assert!((area / truth - 1.0).abs() < 0.025, "{name} has {area} km²");
    }
}

#[test]
fn the_world_repeats_in_a_frame_that_is_wider() {
    // A turn is then exactly 1024 pixels.
    let map = Basemap::new(&frame(170.0, 10.0, 360.0 / REACH));
    for row in map.land.chunks(LAND_SIDE) {
        assert!(row.iter().zip(&row[LAND_SIDE / 2..]).all(|(a, b)| a.abs_diff(*b) <= 1));
    }
}

#[test]
fn a_frame_of_one_city_is_right_and_small() {
    for degrees in [0.2, 1e-7] {
        let (paris, ocean) = (frame(2.35, 48.85, degrees), frame(-150.0, -40.0, degrees));
        for (map, expected) in [(Basemap::new(&paris), 255), (Basemap::new(&ocean), 0)] {
            assert!(map.land.iter().all(|&land| land == expected) && map.lines.is_empty());
        }
    }
    let lisbon = frame(-9.3, 38.75, 0.5);
    let map = Basemap::new(&lisbon);
    assert_eq!([land_at(&map, lisbon, -9.25, 38.85), land_at(&map, lisbon, -9.65, 38.7)], [255, 0]);
    assert!((100..2000).contains(&map.lines.iter().map(|line| line.points.len()).sum::<usize>()));
}

#[test]
fn lines_stay_inside_and_take_short_steps() {
    for frame in [frame(-96.0, 38.0, 70.0), frame(180.0, -17.0, 5.0), frame(0.0, -85.0, 450.0)] {
        let map = Basemap::new(&frame);
        assert!(!map.lines.is_empty());
        for line in map.lines {
            assert!(line.points.iter().all(|point| point.abs().max_element() <= REACH + 1e-12));
            assert!(line.points.windows(2).all(|pair| pair[0].distance(pair[1]) <= 0.01 + 1e-12));
        }
    }
}

#[test]
fn borders_are_where_treaties_put_them() {
    let frame = frame(-96.0, 38.0, 70.0);
    let map = Basemap::new(&frame);
    for (kind, x, y) in [(LineKind::Country, -107.0, 49.0), (LineKind::State, -109.045, 37.0)] {
        let place = DVec2::from(frame.to_mesh(Position { x, y }));
        let nearest = map.lines.iter().find(|line| line.points.iter().any(|p| p.distance(place) < 0.0051));
        assert_eq!(nearest.map(|line| line.kind), Some(kind));
    }
}

#[test]
fn the_plane_has_a_grid_on_round_numbers() {
    let frame = MeshFrame {
        coordinates: Coordinates::Plane,
        centre: [1234.0, -77.0],
        scale: 0.8 / 700.0,
        cone: 0.0,
        globe: false,
    };
    let map = Basemap::new(&frame);
    assert!(map.land.is_empty());
    assert_eq!(map.lines.len(), 32 + 32);
    for line in map.lines {
        let Position { x, y } = frame.from_mesh(line.points[0].into());
        let fifties = if (line.points[0].x - line.points[1].x).abs() < 1e-9 { x } else { y } / 50.0;
        assert!((fifties - fifties.round()).abs() < 1e-9);
    }
}
