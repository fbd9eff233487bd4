//! Classical MDS, SMACOF, landmark MDS, and the curve of error against dimension.

use geodesica::data::{generators, paths};
use geodesica::embedding::dimension::{DimensionFit, DimensionSweep};
use geodesica::embedding::{Embedding, LandmarkChoice, Method, Settings, Weighting};
use geodesica::task::Stepper;

use crate::support::{by, dataset, embed, hop_ratios, matrix, scattered, score, worst_error};

#[test]
fn points_of_euclidean_space_come_back_on_their_principal_axes() {
    let landmark =
        |landmark_choice| Settings { landmarks: Some(40), landmark_choice, ..by(Method::Landmark, 2) };
    let methods = [
        by(Method::Classical, 2),
        by(Method::Smacof, 2),
        Settings { weighting: Some(Weighting::Relative), ..by(Method::Smacof, 2) },
        landmark(LandmarkChoice::Random),
        landmark(LandmarkChoice::MaxMin),
    ];
    for (settings, dimensions) in
        methods.iter().flat_map(|all| [2, 3, 12].map(|dimensions| (all, dimensions)))
    {
        let points = scattered(150, dimensions, 1);
        let target = |a, b| 1e3 * points.distance(a, b);
        let embedding =
            embed(&matrix(150, target), &Settings { dimensions: dimensions as u32, ..settings.clone() });
        let error = worst_error(150, |a, b| embedding.scale * embedding.distance(a, b), target);
        assert!(error < 0.01, "{settings:?} in {dimensions}: {error}");
        let product = |a: usize, b: usize| embedding.coordinates.iter().map(|at| at[a] * at[b]).sum::<f64>();
        for axis in 1..dimensions {
            assert!(product(axis, axis) <= product(axis - 1, axis - 1));
            assert!(product(0, axis).abs() < 1e-9 * product(0, 0));
        }
    }
}

/// The squared distances round a ring form a circulant matrix, whose eigenvalues are a Fourier transform. Half of
/// them are negative, and one of those is greater in size than the third and fourth that are wanted.
#[test]
fn classical_scaling_finds_the_eigenvalues_of_a_ring() {
    const NODES: usize = 101;
    let ring =
        geodesica::data::Graph::new(NODES, (0..NODES as u32).map(|node| [node, (node + 1) % NODES as u32]));
    let embedding = embed(&dataset(&[&ring]), &by(Method::Classical, 6));
    for (axis, frequency) in [1.0, 1.0, 3.0, 3.0, 5.0, 5.0].into_iter().enumerate() {
        let wave = |step: usize| (std::f64::consts::TAU * frequency * step as f64 / NODES as f64).cos();
        let expected: f64 =
            (0..NODES).map(|step| -0.5 * (step.min(NODES - step) as f64).powi(2) * wave(step)).sum();
        let found: f64 = embedding.coordinates.iter().map(|at| at[axis] * at[axis]).sum();
        assert!((found / expected - 1.0).abs() < 1e-3, "{found} against {expected}");
    }
}

/// The weighted stress of a layout, before and after one step of plain majorisation on each node in turn.
fn before_and_after_a_sweep(embedding: &Embedding, power: i32) -> [f64; 2] {
    let (graph, count) = (embedding.graph(), embedding.nodes.len());
    let hops: Vec<_> = (0..count as u32).map(|node| paths::distances_from(&graph, node)).collect();
    let stress = |layout: &Embedding| {
        let pairs = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.map(|(a, b)| hops[a][b].powi(power) * (layout.distance(a, b) - hops[a][b]).powi(2)).sum::<f64>()
    };
    let mut moved = embedding.clone();
    for (a, hops) in hops.iter().enumerate() {
        let (others, at) = ((0..count).filter(|&b| b != a), &moved.coordinates);
        let vote = |axis: usize, b: usize| {
            at[b][axis] + hops[b] * (at[a][axis] - at[b][axis]) / moved.distance(a, b)
        };
        let total: f64 = others.clone().map(|b| hops[b].powi(power)).sum();
        let mean = |axis| others.clone().map(|b| hops[b].powi(power) * vote(axis, b)).sum::<f64>() / total;
        moved.coordinates[a] = (0..embedding.dimensions()).map(mean).collect();
    }
    [stress(embedding), stress(&moved)]
}

#[test]
fn smacof_ends_where_majorisation_would() {
    let graph = dataset(&[&generators::tree(3, 4)]);
    for dimensions in [2, 5, 33] {
        let layouts = [(Weighting::Equal, 0), (Weighting::Relative, -2)].map(|(weighting, power)| {
            let layout =
                embed(&graph, &Settings { weighting: Some(weighting), ..by(Method::Smacof, dimensions) });
            let [before, after] = before_and_after_a_sweep(&layout, power);
            assert!(after > 0.999 * before, "{weighting:?} in {dimensions}: from {before} to {after}");
            layout
        });
        assert!(layouts[1].quality.stress < layouts[0].quality.stress);
    }
}

#[test]
fn landmarks_come_near_smacof_and_a_sample_scores_a_large_graph() {
    let graph = dataset(&[&generators::periodic_grid(62, 50)]);
    let whole = embed(&graph, &by(Method::Smacof, 4));
    let (stress, distortion, _) = score(hop_ratios(&whole));
    assert!(whole.quality_sources.is_some());
    assert!(
        (whole.quality.stress / stress - 1.0).abs() < 0.01
            && (whole.quality.distortion / distortion - 1.0).abs() < 0.01
    );
    let sampled = embed(&graph, &Settings { landmarks: Some(200), ..by(Method::Landmark, 4) });
    assert!(sampled.quality.distortion < 1.15 * distortion, "{:?} against {distortion}", sampled.quality);
}

#[test]
fn the_optimal_dimension_is_that_of_the_fitted_curve() {
    let errors = [1, 2, 3, 5, 10, 30, 100].map(|d| (d, 0.04 + 0.6 * f64::from(d).powf(-1.25)));
    let fit = DimensionFit::new(&errors);
    assert!((fit.limit - 0.04).abs() < 1e-9 && (fit.size - 0.6).abs() < 1e-9 && fit.exponent == 1.25);
    // (0.6 / 0.05)^(1 / 1.25) is 7.3.
    assert_eq!(fit.optimal, 8);
    assert_eq!(DimensionFit::new(&errors.map(|(d, _)| (d, 0.0))).optimal, 1);

    let points = scattered(60, 3, 0);
    let mut survey =
        DimensionSweep::new(&matrix(60, |a, b| points.distance(a, b)), &Settings::default()).unwrap();
    survey.finish();
    let curve = survey.curve();
    assert!(curve.errors.iter().all(|&(dimensions, error)| (error < 1e-3) == (dimensions >= 3)), "{curve:?}");
    assert_eq!(curve.fit.unwrap().optimal, 3);
}
