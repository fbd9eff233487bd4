//! The automatic threshold and the ranking of bridges, under noise and against whole runs at other thresholds.

use geodesica::data::{Dataset, Latencies};
use geodesica::manifold::{Manifold, Settings};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{calm, median, noisy, real, solve, sorted};

fn alone(data: &Latencies, snapshot: usize, settings: &Settings) -> Manifold {
    let data = Latencies { snapshots: vec![data.snapshots[snapshot].clone()], ..data.clone() };
    solve(&Dataset::Latencies(data), &Settings { grid: 8, ..settings.clone() }).remove(0)
}

/// From each run to the next: the greatest relative change in the number of edges, and the median number of the
/// first five bridges that stay among them.
fn steadiness(runs: &[Manifold]) -> (f64, f64) {
    fn top(run: &Manifold) -> Vec<[&str; 2]> {
        run.findings.bridges.iter().take(5).map(|at| sorted(&at.source, &at.target)).collect()
    }
    let change = |two: &[Manifold]| (two[1].edges.len() as f64 / two[0].edges.len() as f64 - 1.0).abs();
    let kept = |two: &[Manifold]| top(&two[0]).iter().filter(|at| top(&two[1]).contains(at)).count() as f64;
    (runs.windows(2).map(change).fold(0.0, f64::max), median(runs.windows(2).map(kept).collect()))
}

#[test]
fn the_us_half_days_keep_their_edges_and_their_bridges_as_they_did_not_at_first() {
    let Some(Dataset::Latencies(data)) = real(&["latency/us-halfday"]) else { return };
    let runs = |first_defaults| -> Vec<Manifold> {
        (0..24)
            .map(|half_day| alone(&data, half_day, &Settings { first_defaults, ..Settings::default() }))
            .collect()
    };
    let (change, kept) = steadiness(&runs(false));
    assert!(change <= 0.3 && kept >= 4.0, "{change} {kept}");

    // What the first release gave, before and after one of its jumps.
    let first = runs(true);
    let chosen = [19, 20].map(|at| (first[at].settings.threshold_ms, first[at].edges.len()));
    assert_eq!(chosen, [(Some(16.0), 134), (Some(9.6), 60)]);
    assert!(first.iter().all(|run| run.findings.bridges.is_sorted_by(|a, b| a.curvature <= b.curvature)));
}

#[test]
fn noise_of_a_hundredth_only_nudges_the_threshold() {
    for seed in 0..4 {
        let Dataset::Latencies(data) = noisy(seed) else { unreachable!() };
        let mut random = Pcg64::seed_from_u64(seed);
        let mut threshold = || {
            let mut data = data.clone();
            data.snapshots[0]
                .measurements
                .iter_mut()
                .for_each(|row| row.rtt_ms *= random.random_range(0.99..1.01));
            alone(&data, 0, &Settings::default()).settings.threshold_ms.unwrap()
        };
        let all: Vec<f64> = (0..6).map(|_| threshold()).collect();
        assert!(all.iter().all(|ms| (ms / all[0] - 1.0).abs() < 0.06), "{all:?}");
    }
}

#[test]
fn a_tree_of_measurements_keeps_every_edge() {
    let mut data = calm(1);
    data.snapshots[0].measurements.retain(|row| row.source.min(row.target) == 0);
    let star = alone(&data, 0, &Settings::default());
    assert_eq!(star.edges.len(), star.places.len() - 1);
}

#[test]
fn robustness_is_what_whole_runs_at_the_thresholds_of_the_band_give() {
    let mut kinds = Vec::new();
    for seed in 0..3 {
        let Dataset::Latencies(data) = noisy(seed) else { unreachable!() };
        let chosen = alone(&data, 0, &Settings::default());
        let band =
            (-4..=4).map(|step| chosen.settings.threshold_ms.unwrap() * (1.0 + f64::from(step) / 16.0));
        let runs: Vec<(f64, Manifold)> = band
            .map(|ms| (ms, alone(&data, 0, &Settings { threshold_ms: Some(ms), ..Settings::default() })))
            .collect();
        // The thresholds at which a pair holds, and its mean curvature.
        let truth = |source: &String, target: &String| {
            let curvature = |run: &Manifold| {
                let edge = run.edges.iter().find(|edge| (&edge.source, &edge.target) == (source, target));
                edge.map_or(0.0, |edge| edge.curvature.min(0.0))
            };
            let holds: Vec<f64> =
                runs.iter().filter(|run| curvature(&run.1) < -0.099_999).map(|run| run.0).collect();
            (holds, runs.iter().map(|run| curvature(&run.1)).sum::<f64>() / 9.0)
        };
        let mut best: Vec<(bool, f64)> = (chosen.edges.iter().filter(|edge| edge.curvature < -1e-9))
            .map(|edge| truth(&edge.source, &edge.target))
            .map(|(holds, mean)| (holds.len() >= 5, mean))
            .collect();
        best.sort_by(|a, b| b.0.cmp(&a.0).then(a.1.total_cmp(&b.1)));
        assert_eq!(chosen.findings.bridges.len(), best.len().min(25));
        for (bridge, (is_robust, ranked_mean)) in chosen.findings.bridges.iter().zip(best) {
            let (holds, mean) = truth(&bridge.source, &bridge.target);
            assert_eq!(
                (bridge.robustness, bridge.is_robust),
                (Some(holds.len() as f64 / 9.0), Some(is_robust))
            );
            let pairs = [
                (bridge.mean_curvature, Some(&mean)),
                (bridge.mean_curvature, Some(&ranked_mean)),
                (bridge.from_ms, holds.first()),
                (bridge.to_ms, holds.last()),
            ];
            for (found, expected) in pairs {
                assert!((found.unwrap_or(1e9) - expected.unwrap_or(&1e9)).abs() < 1e-9, "{bridge:?}");
            }
            kinds.push(is_robust);
        }
    }
    assert!(kinds.contains(&true) && kinds.contains(&false));
}

#[test]
fn a_graph_without_a_threshold_has_no_robustness() {
    let Some(graph) = real(&["latency/us-states/graph10.graphml"]) else { return };
    let bridges = solve(&graph, &Settings { grid: 8, ..Settings::default() }).remove(0).findings.bridges;
    assert!(!bridges.is_empty() && bridges.iter().all(|at| at.robustness.is_none()));
    assert!(bridges.is_sorted_by(|a, b| a.curvature <= b.curvature));
}
