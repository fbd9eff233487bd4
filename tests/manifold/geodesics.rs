//! Shortest paths on the mesh.

use std::collections::HashMap;

use geodesica::data::Dataset;
use geodesica::manifold::base_mesh::BaseMesh::Map;
use geodesica::manifold::surface::{coordinate, sample};
use geodesica::manifold::{Geodesics, Settings, distances_from, geodesic, surface_height};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{
    Row, as_in_the_paper, assert_close, at_threshold, column, correlation, ends, golden, solve, towns,
    with_golden_representatives,
};
use crate::truth::brute_force;

fn vertex(grid: usize, index: usize) -> [f64; 2] {
    [coordinate(grid, index / grid), coordinate(grid, index % grid)]
}

/// Corners, vertices, points on edges, a repeated point, and points anywhere.
fn awkward_points(grid: usize) -> Vec<[f64; 2]> {
    let mut random = Pcg64::seed_from_u64(3);
    let mut points =
        vec![[-0.5, -0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, 0.1], [0.2, 0.2], [0.2, 0.2], [0.2001, 0.2]];
    points.extend([grid + 1, grid + 5, 5 * grid + 5, 5 * grid + 1].map(|index| vertex(grid, index)));
    points.extend((0..12).map(|_| [(); 2].map(|()| random.random_range(-0.5..0.5))));
    points
}

/// Checks that a path joins its ends, and is as long as it claims when laid on the surface. Gives the length.
fn checked_length(
    grid: usize,
    heights: &[f64],
    paths: &mut Geodesics,
    points: &[[f64; 2]],
    [a, b]: [usize; 2],
) -> f64 {
    let path = paths.path(a, b);
    assert_eq!([path.points[0], path.points[path.points.len() - 1]], [points[a], points[b]]);
    let lift = |point: DVec2| point.extend(surface_height(grid, heights, point.into()));
    let draped = |leg: &[[f64; 2]]| {
        let [from, to] = [leg[0], leg[1]].map(DVec2::from);
        lift(from).distance(lift(from.midpoint(to))) + lift(to).distance(lift(from.midpoint(to)))
    };
    assert_close(path.points.windows(2).map(draped).sum(), path.length, 1e-6);
    path.length
}

#[test]
fn on_a_surface_that_unrolls_they_are_straight_lines() {
    let grid = 21;
    for amplitude in [0.0, 0.02, 0.3] {
        let heights = sample(grid, |x, _| amplitude * (9.0 * x).sin());
        let unrolled = |[x, y]: [f64; 2]| {
            let cells = (0..grid - 1).map(|i| {
                let covered = (x - coordinate(grid, i)).clamp(0.0, 0.05) / 0.05;
                covered * f64::hypot(0.05, heights[(i + 1) * grid] - heights[i * grid])
            });
            DVec2::new(cells.sum(), y)
        };
        let points = awkward_points(grid);
        let mut paths = Geodesics::new(&Map(grid), &heights, &points);
        for pair in (0..points.len()).flat_map(|a| (0..points.len()).map(move |b| [a, b])) {
            let expected = unrolled(points[pair[0]]).distance(unrolled(points[pair[1]]));
            assert_close(checked_length(grid, &heights, &mut paths, &points, pair), expected, 1e-7);
        }
        for &point in &points {
            for (index, distance) in distances_from(&Map(grid), &heights, point).into_iter().enumerate() {
                assert_close(distance, unrolled(point).distance(unrolled(vertex(grid, index))), 1e-3);
            }
        }
    }
}

#[test]
fn on_steep_surfaces_they_take_the_right_side_of_every_hill() {
    let grid = 30;
    let shown = solve(&Dataset::Latencies(towns(5, 1)), &Settings { grid: grid as u32, ..at_threshold(5.0) })
        .mesh
        .display_heights;
    let taller = shown.iter().map(|z| 2.5 * z).collect();
    let egg_box = sample(grid, |x, y| 0.1 * (14.0 * x).sin() * (11.0 * y + 1.0).cos());
    for heights in [shown, taller, egg_box] {
        let vertices: Vec<usize> = (0..grid * grid).step_by(7).collect();
        let points: Vec<[f64; 2]> = vertices.iter().map(|&index| vertex(grid, index)).collect();
        let mut paths = Geodesics::new(&Map(grid), &heights, &points);
        for source in [9, 66] {
            let bounds = brute_force(&Map(grid), &heights, vertices[source]);
            for (target, &index) in vertices.iter().enumerate() {
                let length = checked_length(grid, &heights, &mut paths, &points, [source, target]);
                let ratio = (length + 1e-9) / (bounds[index] + 1e-9);
                assert!((0.99..1.0005).contains(&ratio), "{source} to {target}: {ratio}");
            }
        }
    }
}

#[test]
fn a_point_off_the_mesh_counts_as_on_its_border() {
    assert_close(geodesic(&Map(8), &[0.0; 64], [-7.0, 0.0], [f64::INFINITY, 0.0]).length, 1.0, 1e-7);
}

/// Our lengths for the rows of the golden table, on one of the golden surfaces.
fn golden_lengths(rows: &[Row], surface: &str) -> Vec<f64> {
    let heights = column(&golden("heights/us_c500_eps22.csv").unwrap(), surface);
    let points: Vec<[f64; 2]> = (0..2500).map(|index| vertex(50, index)).collect();
    let mut paths = Geodesics::new(&Map(50), &heights, &points);
    rows.iter()
        .map(|row| paths.length(row.number("vertex_a") as usize, row.number("vertex_b") as usize))
        .collect()
}

#[test]
fn they_are_within_a_hundredth_of_a_percent_of_the_exact_ones() {
    let Some(rows) = golden("heights/us_c500_eps22_geodesics.csv") else { return };
    for surface in ["lbfgs10000", "lm100"] {
        let errors = golden_lengths(&rows, surface).into_iter().zip(column(&rows, surface));
        let worst =
            errors.map(|(found, exact)| ((found + 1e-3) / (exact + 1e-3) - 1.0).abs()).fold(0.0, f64::max);
        println!("{surface}: worst relative error {worst:e}");
        assert!(worst < 1e-4, "{surface}: {worst}");
    }
}

#[test]
fn they_give_the_papers_r2() {
    let Some(rows) = golden("heights/us_c500_eps22_geodesics.csv") else { return };
    let lengths: HashMap<_, _> =
        rows.iter().map(Row::ends).zip(golden_lengths(&rows, "lbfgs10000")).collect();
    let raw = golden("us_raw_pairs.csv").unwrap();
    let by_ends: HashMap<_, _> = raw.iter().map(|row| (row.ends(), row)).collect();
    // Over the graph's edges, with the delays between the representatives themselves.
    let r2 = |keeps: &dyn Fn(&Row) -> bool| {
        let Some(Dataset::Latencies(mut us)) = with_golden_representatives("us") else { unreachable!() };
        let id = |place: u32| &us.places[place as usize].id;
        us.snapshots[0]
            .measurements
            .retain(|row| by_ends.get(&ends(id(row.source), id(row.target))).is_none_or(|row| keeps(row)));
        let edges = solve(&Dataset::Latencies(us), &as_in_the_paper(22.0)).edges;
        let rows =
            edges.iter().map(|edge| by_ends[&ends(&edge.source, &edge.target)]).filter(|row| keeps(row));
        let points: Vec<[f64; 2]> = rows.map(|row| [lengths[&row.ends()], row.number("rtt")]).collect();
        (points.len(), correlation(points.iter().copied()).powi(2))
    };
    let ((all, all_r2), (fewer, fewer_r2)) = (r2(&|_| true), r2(&|row| row.text("tiv") == "0"));
    println!("r²: {all_r2} on {all} edges, {fewer_r2} on {fewer}");
    assert_eq!((all, fewer), (219, 127));
    assert_close(all_r2, 0.7664, 1e-4);
    assert_close(fewer_r2, 0.8827, 1e-4);
}

#[test]
fn on_a_jagged_surface_a_path_is_as_long_as_it_claims() {
    let (grid, mut random) = (12, Pcg64::seed_from_u64(8));
    let points = awkward_points(grid);
    for amplitude in [0.01, 0.1, 0.5] {
        let heights: Vec<f64> = (0..grid * grid).map(|_| random.random_range(0.0..amplitude)).collect();
        let mut paths = Geodesics::new(&Map(grid), &heights, &points);
        for pair in (0..points.len()).flat_map(|a| (0..a).map(move |b| [a, b])) {
            checked_length(grid, &heights, &mut paths, &points, pair);
        }
    }
}
