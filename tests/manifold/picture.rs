//! The optimised surface, and the surface as shown.

use geodesica::data::Dataset;
use geodesica::manifold::surface::discrete_curvature::DiscreteCurvature;
use geodesica::manifold::surface::loss::{Guidance, LossFunction};
use geodesica::manifold::surface::targets::Targets;
use geodesica::manifold::surface::{cap, sample};
use geodesica::manifold::{Manifold, Settings, surface_height};
use glam::DVec2;

use crate::common::shared;
use crate::support::*;

fn above_cap(heights: &[f64]) -> Vec<f64> {
    heights.iter().zip(cap(heights.len().isqrt())).map(|(z, cap)| z - cap).collect()
}

/// The correlation of two surfaces, less the cap, over the vertices within 0.05 of an edge.
fn likeness(manifold: &Manifold, other: &[f64]) -> f64 {
    let edges: Vec<[DVec2; 2]> =
        segments(manifold).iter().map(|segment| segment.ends.map(DVec2::from)).collect();
    let distances = sample(50, |x, y| {
        let point = DVec2::new(x, y);
        let nearest = |&[a, b]: &[DVec2; 2]| {
            a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0))
        };
        edges.iter().map(|edge| nearest(edge).distance(point)).fold(f64::INFINITY, f64::min)
    });
    let (ours, theirs) = (above_cap(&manifold.mesh.heights), above_cap(other));
    correlation((0..2500).filter(|&v| distances[v] < 0.05).map(|v| [ours[v], theirs[v]]))
}

#[test]
fn the_loss_is_below_that_of_2000_of_the_references_iterations() {
    let Some(rows) = golden("solver_targets.csv") else { return };
    for row in rows {
        let (name, smoothness) = (row.text("network"), row.number("lambda"));
        let manifold = match name.split_once("_c500_eps") {
            Some((set, ms)) => solve(
                &with_golden_representatives(set).unwrap(),
                &Settings {
                    smoothness: Some(smoothness),
                    cluster_km: Some(GOLDEN_CLUSTER_KM),
                    ..at_threshold(ms.parse().unwrap())
                },
            ),
            None => {
                solve(&read(&shared("data/latency/toy").unwrap(), &["elbow.graphml"]), &Settings::default())
            }
        };
        println!("{name} at {smoothness}: {:.5} against {}", manifold.loss.total, row.text("lbfgs2000"));
        assert!(manifold.loss.total <= row.number("lbfgs2000"), "{name}: {}", manifold.loss.total);
        let mut paper =
            LossFunction::new(&Targets::new(50, &segments(&manifold)), smoothness, Guidance::default());
        assert_eq!(manifold.loss, paper.evaluate(&manifold.mesh.heights).loss);
    }
}

#[test]
fn the_us_surfaces_keep_the_papers_look_at_every_smoothness() {
    let Some(us) = with_golden_representatives("us") else { return };
    for (threshold_ms, least) in [(10.0, 0.85), (22.0, 0.80)] {
        let reference =
            column(&golden(&format!("heights/us_c500_eps{threshold_ms}.csv")).unwrap(), "lbfgs2000");
        for (smoothness, least) in [(0.002, least), (0.001, 0.7), (0.0005, 0.7), (0.0002, 0.7)] {
            let found = likeness(
                &solve(&us, &Settings { smoothness: Some(smoothness), ..as_in_the_paper(threshold_ms) }),
                &reference,
            );
            println!("US at {threshold_ms} ms and {smoothness}: correlation {found:.3}");
            assert!(found >= least, "{threshold_ms} ms at {smoothness}: {found}");
        }
    }
}

#[test]
fn dense_regions_are_hills_and_never_pits() {
    for (seed, smoothness) in (0..30).zip([0.002, 0.0007, 0.0002].into_iter().cycle()) {
        let dataset = Dataset::Latencies(towns(2 + seed as usize % 4, seed));
        let manifold = solve(&dataset, &Settings { smoothness: Some(smoothness), ..at_threshold(5.0) });
        let (relief, mut shape) = (above_cap(&manifold.mesh.heights), DiscreteCurvature::new(50));
        shape.measure(&manifold.mesh.heights);
        let mut places = manifold.places.clone();
        places.sort_by_key(|place| place.id.parse::<usize>().unwrap());
        for town in places.chunks(TOWN) {
            let centre = town.iter().map(|place| DVec2::new(place.x, place.y)).sum::<DVec2>() / TOWN as f64;
            let at = |field: &[f64], point: DVec2| surface_height(50, field, point.into());
            assert!(at(shape.mean(), centre) > 0.0, "seed {seed}: a pit at {centre}");
            for field in [&relief, &manifold.mesh.display_heights] {
                let ring = (0..16).map(|k| {
                    at(field, centre + 0.12 * DVec2::from_angle(f64::from(k) * std::f64::consts::PI / 8.0))
                });
                assert!(at(field, centre) > ring.sum::<f64>() / 16.0, "seed {seed}: no hill at {centre}");
            }
        }
    }
}

#[test]
fn in_every_toy_the_highest_point_is_in_a_cluster() {
    let Some(folder) = shared("data/latency/toy") else { return };
    for toy in ["elbow", "toy", "two_islands", "three_clusters", "three_clusters_elbow"] {
        for smoothness in [0.002, 0.0002] {
            let manifold = solve(
                &read(&folder, &[&format!("{toy}.graphml")]),
                &Settings { smoothness: Some(smoothness), ..Settings::default() },
            );
            let nearness = sample(50, |x, y| {
                manifold.places.iter().map(|place| (place.x - x).hypot(place.y - y)).fold(1.0, f64::min)
            });
            let summit =
                manifold.mesh.display_heights.iter().zip(nearness).max_by(|a, b| a.0.total_cmp(b.0)).unwrap();
            assert!(summit.1 < 0.13, "{toy} at {smoothness}: the summit is {} from any place", summit.1);
        }
    }
}

#[test]
fn the_surface_shown_is_smooth_and_sinks_to_the_border() {
    for seed in 0..4 {
        let grid = 100;
        let mesh =
            solve(&Dataset::Latencies(towns(3, seed)), &Settings { grid: grid as u32, ..at_threshold(5.0) })
                .mesh;
        let z = |i: usize, j: usize| mesh.display_heights[i * grid + j];
        assert_close(mesh.display_heights.iter().copied().fold(0.0, f64::max), 0.135, 1e-12);
        assert!(mesh.display_heights.iter().all(|&z| z >= 0.0));
        for k in 0..grid {
            assert_eq!([z(0, k), z(grid - 1, k), z(k, 0), z(k, grid - 1)], [0.0; 4]);
            for m in 1..grid - 1 {
                // At a crease or a cliff the slope would jump by 1 or more from one cell to the next.
                let turns =
                    [z(k, m - 1) + z(k, m + 1) - 2.0 * z(k, m), z(m - 1, k) + z(m + 1, k) - 2.0 * z(m, k)];
                assert!(
                    turns.iter().all(|turn| turn.abs() * 99.0 < 0.8),
                    "seed {seed}: {turns:?} at {k}, {m}"
                );
            }
        }
    }
}

#[test]
fn the_picture_does_not_depend_on_the_grid() {
    let dataset = Dataset::Latencies(towns(4, 7));
    let [default, coarse, fine] =
        [50, 24, 130].map(|grid| solve(&dataset, &Settings { grid, ..at_threshold(5.0) }).mesh);
    for other in [coarse, fine] {
        let resampled =
            sample(50, |x, y| surface_height(other.grid as usize, &other.display_heights, [x, y]));
        let found = correlation(default.display_heights.iter().zip(&resampled).map(|(&a, &b)| [a, b]));
        assert!(found > 0.95, "{}: {found}", other.grid);
    }
}

#[test]
fn a_flat_network_stays_flat() {
    let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let dataset =
        located_graph(&points, &[[0, 1], [1, 2], [2, 3], [3, 0]], &[("curvature", &[1e-9, 0.0, -1e-9, 0.0])]);
    for smoothness in [0.002, 0.0002] {
        let mesh = solve(&dataset, &Settings { smoothness: Some(smoothness), ..Settings::default() }).mesh;
        assert!(mesh.display_heights.iter().all(|&z| z < 0.002));
    }
}
