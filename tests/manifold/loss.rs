//! Curvatures, the loss and its gradient.

use std::f64::consts::TAU;

use geodesica::manifold::surface::basis::{Basis, MODES, energies};
use geodesica::manifold::surface::discrete_curvature::DiscreteCurvature;
use geodesica::manifold::surface::loss::{Guidance, LossFunction};
use geodesica::manifold::surface::targets::{Segment, Targets};
use geodesica::manifold::surface::{cap, coordinate, sample};
use geodesica::manifold::{gaussian_curvature, surface_height};
use geodesica::numeric::lbfgs::Lbfgs;
use glam::DVec3;

use crate::support::{assert_close, column, golden, golden_json};

fn field(name: &str, grid: usize) -> Vec<f64> {
    match name {
        "wave" => sample(grid, |x, y| 0.1 * (5.0 * x + 1.0).sin() * (3.0 * y).cos() + 0.2 * x * y),
        "bowl" => sample(grid, |x, y| -0.6 * x * x - 0.1 * y * y + 0.05 * x * x * x),
        _ => cap(grid),
    }
}

fn golden_network() -> Option<Vec<Segment>> {
    let rows = golden("loss/us_c500_eps10_edges.csv")?;
    let ends = [["xa", "ya"], ["xb", "yb"]];
    Some(
        rows.iter()
            .map(|row| Segment {
                ends: ends.map(|end| end.map(|name| row.number(name))),
                curvature: row.number("kappa"),
            })
            .collect(),
    )
}

/// The gradients of the curvature term and of the smoothness term.
fn gradients(targets: &Targets, heights: &[f64]) -> [Vec<f64>; 2] {
    let [alone, both] = [0.0, 1.0].map(|smoothness| {
        LossFunction::new(targets, smoothness, Guidance::default()).evaluate(heights).gradient.to_vec()
    });
    let smoothness = both.iter().zip(&alone).map(|(both, alone)| both - alone).collect();
    [alone, smoothness]
}

fn norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}

#[test]
fn losses_equal_the_references() {
    let (Some(network), Some(cases)) = (golden_network(), golden_json("loss/values.json")) else { return };
    for case in cases.as_array().unwrap() {
        let (grid, name) = (case["n"].as_u64().unwrap() as usize, case["field"].as_str().unwrap());
        let check = |found: f64, key: &str| {
            let expected = case[key].as_f64().unwrap();
            assert_close(found, expected, 1e-8 * expected.abs() + 1e-10);
        };
        let (targets, heights) = (Targets::new(grid, &network), field(name, grid));
        let loss = LossFunction::new(&targets, 0.002, Guidance::default()).evaluate(&heights).loss;
        check(targets.floor, "floor");
        check(loss.curvature, "L_curvature");
        check(loss.smoothness, "L_smooth");
        check(loss.total, "loss_at_lambda_0_002");
        let [curvature, smoothness] = gradients(&targets, &heights);
        check(norm(&curvature), "grad_L_curvature_norm2");
        // The cap's is rounding noise.
        if name != "cap" {
            check(norm(&smoothness), "grad_L_smooth_norm2");
        }
    }
}

#[test]
fn curvatures_targets_and_gradients_equal_the_references_at_every_vertex() {
    let Some(network) = golden_network() else { return };
    for grid in [12, 50] {
        let rows = golden(&format!("loss/wave_{grid}_vertices.csv")).unwrap();
        let (targets, heights, mut shape) =
            (Targets::new(grid, &network), field("wave", grid), DiscreteCurvature::new(grid));
        shape.measure(&heights);
        let [curvature, smoothness] = gradients(&targets, &heights);
        let found =
            [shape.gaussian(), shape.mean(), &targets.weights, &targets.curvatures, &curvature, &smoothness];
        for (found, name) in found.into_iter().zip(["K", "H", "weight", "target", "dLcurv_dz", "dLsmooth_dz"])
        {
            let expected = column(&rows, name);
            let errors: Vec<f64> =
                found.iter().zip(&expected).map(|(found, expected)| found - expected).collect();
            assert!(
                norm(&errors) < 1e-8 * norm(&expected),
                "{name} at {grid}: {}",
                norm(&errors) / norm(&expected)
            );
        }
    }
}

#[test]
fn the_guided_gradient_equals_finite_differences() {
    let network = [
        Segment { ends: [[-0.4, -0.3], [0.3, 0.1]], curvature: 0.7 },
        Segment { ends: [[0.1, 0.4], [0.1, -0.4]], curvature: -1.0 },
    ];
    // An odd grid leaves a lane over, and the steeper surface takes the exact arctangents.
    for (grid, stretch) in [(11, 1.0), (12, 8.0)] {
        let guidance = Guidance { rounding: 0.1, uplift: 4.0 };
        let mut loss = LossFunction::new(&Targets::new(grid, &network), 0.002, guidance);
        let heights: Vec<f64> = field("wave", grid).iter().map(|z| z * stretch).collect();
        let evaluation = loss.evaluate(&heights);
        assert!(evaluation.value > evaluation.loss.total, "the uplift term takes part");
        let gradient = evaluation.gradient.to_vec();
        for (vertex, &slope) in gradient.iter().enumerate() {
            let [above, below] = [1e-7, -1e-7].map(|step| {
                let mut moved = heights.clone();
                moved[vertex] += step;
                loss.evaluate(&moved).value
            });
            assert_close((above - below) / 2e-7, slope, 1e-6 * norm(&gradient));
        }
    }
}

#[test]
fn a_sphere_and_a_saddle_have_their_curvatures() {
    let middle = 20 * 41 + 20;
    assert_close(
        gaussian_curvature(41, &sample(41, |x, y| (4.0 - x * x - y * y).sqrt()))[middle],
        0.25,
        1e-4,
    );
    assert_close(gaussian_curvature(41, &sample(41, |x, y| x * x - y * y))[middle], -4.0, 1e-2);
}

#[test]
fn gaussian_curvature_is_the_angle_defect_however_spiky_the_surface() {
    let grid = 9;
    let heights = sample(grid, |x, y| 3.0 * (997.0 * x + 313.0 * y * y).sin());
    let point = |v: usize| DVec3::new(coordinate(grid, v / grid), coordinate(grid, v % grid), heights[v]);
    let found = gaussian_curvature(grid, &heights);
    for v in (1..grid - 1).flat_map(|i| (1..grid - 1).map(move |j| i * grid + j)) {
        let ring = [v + grid, v + grid + 1, v + 1, v - grid, v - grid - 1, v - 1, v + grid]
            .map(|u| point(u) - point(v));
        let angles: f64 = ring.windows(2).map(|arms| arms[0].angle_between(arms[1])).sum();
        let area: f64 = ring.windows(2).map(|arms| arms[0].cross(arms[1]).length() / 6.0).sum();
        assert_close(found[v] * area, TAU - angles, 1e-9);
    }
}

#[test]
fn heights_are_linear_on_each_triangle_and_level_beyond_the_mesh() {
    let heights = [0.0, 1.0, 2.0, 7.0];
    assert_close(surface_height(2, &heights, [0.25, -0.25]), 0.75 * 2.0 + 0.25 * 5.0, 1e-15);
    assert_close(surface_height(2, &heights, [-0.25, 0.25]), 0.75 * 1.0 + 0.25 * 6.0, 1e-15);
    assert_close(surface_height(2, &heights, [3.0, 3.0]), 7.0, 1e-15);
}

#[test]
fn the_modes_are_orthonormal_waves() {
    let grid = 400;
    let basis = Basis::new(grid, MODES);
    let mut coefficients = vec![0.0; MODES * MODES];
    coefficients[7 * MODES + 2] = 1.0;
    let mut heights = vec![0.0; grid * grid];
    basis.synthesise(&coefficients, &mut heights);
    let trapezium = |line: usize| if line == 0 || line == grid - 1 { 0.5 } else { 1.0 } / (grid - 1) as f64;
    heights.iter_mut().enumerate().for_each(|(v, z)| *z *= trapezium(v / grid) * trapezium(v % grid));
    for (found, expected) in basis.analyse(&heights).into_iter().zip(coefficients) {
        assert_close(found, expected, 3e-3);
    }
    // The first eigenvalue of `−φ⁽⁶⁾` with free ends on a unit interval is `(2π)⁶`.
    assert_close(energies(3, 0)[1], TAU.powi(6), 1e-3);
}

#[test]
fn lbfgs_finds_the_bottom_of_rosenbrocks_valley() {
    let mut search = Lbfgs::new(vec![-1.2, 1.0], 1.0);
    for _ in 0..150 {
        let [x, y] = search.trial()[..] else { unreachable!() };
        let (across, along) = (y - x * x, 1.0 - x);
        search.report(
            100.0 * across * across + along * along,
            vec![-400.0 * across * x - 2.0 * along, 200.0 * across],
        );
    }
    assert!(search.has_converged(1e-12));
    search.best().iter().for_each(|&coordinate| assert_close(coordinate, 1.0, 1e-6));
}
