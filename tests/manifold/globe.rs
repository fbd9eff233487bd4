//! Heights over a sphere: the mesh, its curvature and geodesics, and both fits on data from all over the world.

use std::collections::HashSet;
use std::f64::consts::PI;

use geodesica::data::Coordinates::{Geographic, Plane};
use geodesica::data::{Dataset, Position};
use geodesica::geometry::earth::{RADIUS_KM, great_circle_km};
use geodesica::manifold::base_mesh::BaseMesh;
use geodesica::manifold::globe::{GlobeCurvature, GlobeLoss};
use geodesica::manifold::result::ManifoldPlace;
use geodesica::manifold::surface::targets::Segment;
use geodesica::manifold::{Base, Fitting, Geodesics, Manifold, Settings, distances_from};
use glam::DVec3;

use crate::common::shared;
use crate::support::*;
use crate::truth::{assert_gradient, brute_force};

fn azure() -> Dataset {
    read("www/examples".as_ref(), &["azure-world-places.csv", "azure-world-latencies.csv"])
}

/// Poles, antipodes, both sides of the antimeridian, vertices, neighbours, and points anywhere.
fn awkward_points(base_mesh: &BaseMesh) -> Vec<[f64; 2]> {
    let mut points =
        vec![[0.0, 0.25], [0.3, -0.25], [0.0, 0.0], [0.5, 0.0], [-0.5, 0.0], [0.499, 0.1], [-0.499, 0.1]];
    points.extend([[0.1, 0.1], [-0.4, -0.1], [0.1001, 0.1]]);
    points.extend([0, 1, 7, 500].map(|index| base_mesh.coordinates(base_mesh.vertex(index))));
    points.extend(scattered(25, [0.5, 0.25], 1));
    points
}

#[test]
fn on_the_bare_sphere_geodesics_are_great_circles() {
    for grid in [8, 50] {
        let base_mesh = BaseMesh::new(true, grid);
        let (bare, points) = (vec![0.0; base_mesh.vertices()], awkward_points(&base_mesh));
        let (mut paths, mut worst) = (Geodesics::new(&base_mesh, &bare, &points), 0.0_f64);
        let position = |[x, y]: [f64; 2]| Position { x: 360.0 * x, y: 360.0 * y };
        for (a, b) in (0..points.len()).flat_map(|a| (0..points.len()).map(move |b| (a, b))) {
            let angle = great_circle_km(position(points[a]), position(points[b])) / RADIUS_KM;
            worst = worst.max(((paths.length(a, b) - angle).abs() - 1e-7) / angle.max(1e-7));
        }
        println!("grid {grid}: geodesics are within {:.3}% of great circles", 100.0 * worst);
        assert!(worst < 0.002, "{grid}: {worst}");
        for &point in &points[..14] {
            for (vertex, distance) in distances_from(&base_mesh, &bare, point).into_iter().enumerate() {
                let angle = base_mesh.distance(base_mesh.base_point(point), base_mesh.vertex(vertex));
                assert_close(distance, angle, 0.015 * angle + 1e-4);
            }
        }
    }
}

#[test]
fn on_a_rugged_globe_geodesics_are_as_short_as_brute_force_finds() {
    let base_mesh = BaseMesh::globe(10);
    let hills = |p: DVec3| 0.2 * (5.0 * p.x).sin() * (4.0 * p.y + 1.0).cos() * (3.0 * p.z).cos();
    let heights: Vec<f64> = base_mesh.base_points().into_iter().map(hills).collect();
    let vertices: Vec<usize> = (0..base_mesh.vertices()).step_by(9).collect();
    let points: Vec<[f64; 2]> =
        vertices.iter().map(|&index| base_mesh.coordinates(base_mesh.vertex(index))).collect();
    let (mut paths, bounds) =
        (Geodesics::new(&base_mesh, &heights, &points), brute_force(&base_mesh, &heights, vertices[5]));
    let field = distances_from(&base_mesh, &heights, points[5]);
    for (target, &index) in vertices.iter().enumerate().filter(|&(target, _)| target != 5) {
        let path = paths.path(5, target);
        assert!(
            (0.99..1.001).contains(&(path.length / bounds[index])),
            "{target}: {}",
            path.length / bounds[index]
        );
        assert_close(paths.quick_length(5, target), path.length, 0.02 * path.length);
        assert_close(field[index], path.length, 0.02 * path.length);
        let lift = |point: [f64; 2]| base_mesh.base_point(point) * (1.0 + base_mesh.at(&heights, point));
        let draped: f64 = path.points.windows(2).map(|leg| lift(leg[0]).distance(lift(leg[1]))).sum();
        assert_close(draped, path.length, 0.01 * path.length);
    }
}

#[test]
fn curvature_follows_closed_forms_and_its_gradient_finite_differences() {
    let base_mesh = BaseMesh::new(true, 8);
    let BaseMesh::Globe(sphere) = &base_mesh else { unreachable!() };
    let (curvatures, base_points) = (GlobeCurvature::new(sphere.clone()), base_mesh.base_points());
    for excess in curvatures.measure(&vec![0.25; base_points.len()]).excess {
        assert_close(excess + 1.0, 1.0 / 1.25 / 1.25, 1e-9);
    }
    // A small harmonic of degree 3 changes `K` by `3 · 4 − 2` times its height.
    let heights: Vec<f64> = base_points.iter().map(|p| 1e-3 * p.x * p.y * p.z).collect();
    let measured = curvatures.measure(&heights);
    measured
        .excess
        .iter()
        .zip(&heights)
        .for_each(|(excess, height)| assert_close(*excess, 10.0 * height, 1e-4));
    assert_close(measured.defects.iter().sum(), 4.0 * PI, 1e-9);

    let segment = |ends, curvature| Segment { ends, curvature };
    let loss = GlobeLoss::new(
        sphere,
        &[segment([[0.4, 0.1], [-0.3, 0.0]], -0.8), segment([[0.0, 0.2], [0.1, -0.1]], 0.5)],
        0.002,
    );
    let rugged: Vec<f64> = base_points.iter().map(|p| 0.1 * (7.0 * p.x + 3.0 * p.y).sin() * p.z).collect();
    assert_gradient(&rugged, 1e-5, |heights| {
        let (terms, gradient) = loss.evaluate(heights);
        (terms.total, gradient)
    });
}

/// Checks that the mesh is one closed surface over the sphere, and gives the range of its heights.
fn relief(manifold: &Manifold) -> f64 {
    let (mesh, stored) = (&manifold.mesh, serde_json::to_string(manifold).unwrap());
    assert!(manifold.is_globe() && serde_json::from_str::<Manifold>(&stored).unwrap().validate().is_ok());
    let (vertices, faces) = (mesh.vertices.as_ref().unwrap(), mesh.faces.as_ref().unwrap());
    let sides: HashSet<[u32; 2]> = faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert!(sides.len() == 3 * faces.len() && sides.iter().all(|&[a, b]| sides.contains(&[b, a])));
    assert_eq!(vertices.len() + faces.len() - sides.len() / 2, 2);
    for (&vertex, height) in vertices.iter().zip(&mesh.heights) {
        assert_close(DVec3::from(vertex).length(), 1.0 + height, 1e-12);
    }
    mesh.heights.iter().fold(f64::MIN, |high, &z| z.max(high))
        - mesh.heights.iter().fold(f64::MAX, |low, &z| z.min(low))
}

#[test]
fn the_azure_regions_give_a_globe_whose_curvature_is_the_networks_wherever_the_antimeridian_lies() {
    let manifold = solve(&azure(), &at_threshold(18.0));
    assert!(relief(&manifold) > 0.01);
    let (base_mesh, curvature) = (manifold.base_mesh(), manifold.gaussian_curvature());
    let under = |segment: &Segment| {
        let [a, b] = segment.ends.map(|end| base_mesh.base_point(end));
        [base_mesh.locate(base_mesh.between(a, b, 0.5)).interpolate(&curvature), segment.curvature]
    };
    let likeness = correlation(segments(&manifold).iter().map(under));
    assert!(likeness > 0.6, "{likeness}");

    let summit = (0..base_mesh.vertices())
        .max_by(|&a, &b| manifold.mesh.heights[a].total_cmp(&manifold.mesh.heights[b]))
        .unwrap();
    let from_summit = |place: &ManifoldPlace| {
        base_mesh.distance(base_mesh.base_point([place.x, place.y]), base_mesh.vertex(summit))
    };
    assert!(manifold.places.iter().any(|place| from_summit(place) < 0.2));

    // Half a turn about the axis takes the mesh to itself, and the antimeridian to the middle of Europe.
    let Dataset::Latencies(mut turned) = azure() else { unreachable!() };
    for position in turned.places.iter_mut().filter_map(|place| place.position.as_mut()) {
        position.x -= 180_f64.copysign(position.x);
    }
    let settings = Settings { cluster_km: Some(0.0), ..at_threshold(18.0) };
    let [plain, turned] = [azure(), Dataset::Latencies(turned)].map(|dataset| solve(&dataset, &settings));
    for [x, y] in awkward_points(&base_mesh) {
        assert_close(
            base_mesh.at(&turned.mesh.heights, [x + 0.5, y]),
            base_mesh.at(&plain.mesh.heights, [x, y]),
            1e-3,
        );
    }
}

#[test]
fn the_latency_fit_beats_the_great_circle_all_over_the_world() {
    let manifold = solve(&azure(), &for_latency());
    let held_out = manifold.fit.held_out.as_ref().unwrap();
    assert!(
        relief(&manifold) > 0.05 && held_out.geodesic.rms_ms < 0.75 * held_out.great_circle.rms_ms,
        "{held_out:?}"
    );
}

#[test]
fn the_wondernetwork_cities_give_a_globe() {
    let Some(folder) = shared("data/geo") else { return };
    let manifold =
        solve(&read(&folder, &["wonder-servers.csv", "wonder-pings.csv.gz"]), &Settings::default());
    assert!(relief(&manifold) > 0.01 && manifold.places.len() > 180);
}

#[test]
fn the_base_is_the_map_until_that_cannot_show_the_places() {
    let base = |fit, base, points: &[[f64; 2]]| {
        let dataset = Dataset::Latencies(latencies(Geographic, points, |_, _| Some(3.0)));
        let mut pipeline = start(&dataset, &Settings { fit, base, grid: 8, ..Settings::default() }).unwrap();
        geodesica::task::Stepper::step(&mut pipeline);
        pipeline.current().unwrap().settings.base
    };
    let pacific = [[139.7, 35.7], [151.2, -33.9], [-118.2, 34.1]];
    let northern = [[139.7, 35.7], [0.0, 51.5], [-118.2, 34.1]];
    let eastern = [[0.0, 51.5], [72.9, 19.1], [151.2, -33.9]];
    for fit in [Fitting::Curvature, Fitting::Latency] {
        assert_eq!([base(fit, None, &pacific), base(fit, None, &northern)], [Base::Map, Base::Globe]);
        assert_eq!(base(fit, Some(Base::Globe), &pacific), Base::Globe);
        assert_eq!(base(fit, Some(Base::Map), &northern), Base::Map);
    }
    assert_eq!(
        [Fitting::Curvature, Fitting::Latency].map(|fit| base(fit, None, &eastern)),
        [Base::Map, Base::Globe]
    );
    let wide = Dataset::Latencies(latencies(Geographic, &northern, |_, _| Some(3.0)));
    let warnings =
        start(&wide, &Settings { base: Some(Base::Map), ..Settings::default() }).unwrap().warnings();
    assert!(warnings.iter().any(|warning| warning.cause.contains("more than a map can show")));
    let plane = Dataset::Latencies(latencies(Plane, &pacific, |_, _| Some(3.0)));
    assert!(
        refusal(&plane, &Settings { base: Some(Base::Globe), ..Settings::default() }).contains("latitudes")
    );
}

#[test]
fn a_globe_that_was_edited_is_refused() {
    let sound = solve(&azure(), &Settings { grid: 8, access_delays: true, ..Settings::default() });
    type Edit = fn(&mut Manifold);
    let edits: [(Edit, &str); 8] = [
        (|globe| globe.mesh.grid = 12, "do not fill"),
        (|globe| globe.mesh.heights[3] = -1.0, "height is out of range"),
        (|globe| globe.mesh.faces.as_mut().unwrap()[0][0] = 99, "faces"),
        (|globe| globe.mesh.vertices = None, "vertices"),
        (|globe| globe.places[0].y = 0.3, "off the mesh"),
        (|globe| globe.places[0].access_ms = Some(-1.0), "access delay"),
        (|globe| globe.settings.base = Base::Map, "its base"),
        (|globe| globe.frame.coordinates = Plane, "a plane"),
    ];
    assert_eq!(sound.validate(), Ok(()));
    for (edit, words) in edits {
        let mut edited = sound.clone();
        edit(&mut edited);
        assert!(edited.validate().unwrap_err().contains(words), "{words}");
    }
}
