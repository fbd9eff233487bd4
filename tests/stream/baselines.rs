//! Each baseline against its definition, and results on awkward series.

use geodesica::stream::{StreamBaseline, StreamOrder, Streamgraph};

use crate::support::*;

#[test]
fn the_one_norm_baseline_equals_a_brute_force_optimum() {
    for seed in 0..300 {
        let found =
            stream(&random(1 + seed as usize % 11, 9, seed), StreamOrder::Given, StreamBaseline::OneNorm);
        for time in 1..9 {
            // Wiggle is convex in the shift, so ever finer grids close in on its least value.
            let wiggle = |shift: f64| step_wiggle(&found.layers, time, shift);
            let (mut best, mut step) = (0.0, 200.0);
            for _ in 0..32 {
                let grid = (-3..=3).map(|steps| best + f64::from(steps) * step);
                best = grid.min_by(|&a, &b| wiggle(a).total_cmp(&wiggle(b))).unwrap();
                step /= 3.0;
            }
            assert_close(wiggle(found.baseline[time] - found.baseline[time - 1]), wiggle(best));
        }
    }
}

/// d3's `stackOffsetWiggle`: from 0, the baseline cancels the weighted mean slope of the layers' midlines.
#[test]
fn the_two_norm_baseline_is_that_of_d3() {
    for seed in 0..100 {
        let found =
            stream(&random(1 + seed as usize % 7, 20, seed), StreamOrder::InsideOut, StreamBaseline::TwoNorm);
        let value = |layer: usize, time: usize| found.layers[layer].values[time];
        let midline =
            |layer, time| (0..layer).map(|below| value(below, time)).sum::<f64>() + value(layer, time) / 2.0;
        let mut height = 0.0;
        assert_eq!(found.baseline[0], 0.0);
        for time in 1..20 {
            let layers = 0..found.layers.len();
            let total: f64 = layers.clone().map(|layer| value(layer, time)).sum();
            let moment: f64 =
                layers.map(|i| value(i, time) * (midline(i, time) - midline(i, time - 1))).sum();
            height -= if total > 0.0 { moment / total } else { 0.0 };
            assert_close(found.baseline[time], height);
        }
    }
}

#[test]
fn the_wiggle_is_the_one_norm_on_every_baseline() {
    let data = random(8, 30, 1);
    for baseline in BASELINES {
        let Streamgraph { layers, baseline, wiggle, .. } = stream(&data, StreamOrder::TwoOpt, baseline);
        let steps = (1..30).map(|time| step_wiggle(&layers, time, baseline[time] - baseline[time - 1]));
        assert_close(wiggle, steps.sum());
    }
    let two = series(vec![vec![2.0, 4.0], vec![2.0, 6.0]]);
    assert_eq!(stream(&two, StreamOrder::Given, StreamBaseline::Centred).baseline, [-2.0, -5.0]);
    assert_eq!(stream(&two, StreamOrder::Given, StreamBaseline::Flat).baseline, [0.0, 0.0]);
}

#[test]
fn a_lone_layer_does_not_drift() {
    let found = stream(&series(vec![vec![2.0, 6.0, 0.0, 2.0]]), StreamOrder::Given, StreamBaseline::OneNorm);
    assert_eq!(found.baseline, [0.0, -2.0, 1.0, 0.0]);
}

#[test]
fn awkward_series_give_results_that_can_be_stored() {
    let cases = [
        vec![vec![1.0]],
        vec![vec![1.0], vec![2.0], vec![0.0]],
        vec![vec![0.0; 5]; 3],
        vec![vec![1e300, 0.0, 1e300], vec![1.0, 1e300, 1e-300]],
        vec![vec![5e-324, 0.0, 1e-320]; 2],
    ];
    for layers in cases {
        let data = series(layers);
        for (order, baseline) in
            ORDERS.into_iter().flat_map(|order| BASELINES.map(|baseline| (order, baseline)))
        {
            let found = stream(&data, order, baseline);
            assert_eq!(found.validate(), Ok(()), "{found:?}");
            assert_eq!(
                serde_json::from_str::<Streamgraph>(&serde_json::to_string(&found).unwrap()).unwrap(),
                found
            );
        }
    }
}

#[test]
fn a_damaged_result_fails_validation() {
    let sound = stream(&random(3, 4, 1), StreamOrder::Given, StreamBaseline::Flat);
    assert_eq!(sound.series(), random(3, 4, 1));
    let damages: [fn(&mut Streamgraph); 6] = [
        |stream| stream.version = 2,
        |stream| stream.layers.clear(),
        |stream| stream.times[2] = 0.0,
        |stream| stream.baseline.truncate(3),
        |stream| stream.layers[1].values[0] = -1.0,
        |stream| stream.layers[1].values.fill(1e308),
    ];
    for damage in damages {
        let mut stream = sound.clone();
        damage(&mut stream);
        assert!(stream.validate().is_err(), "{stream:?}");
    }
}
