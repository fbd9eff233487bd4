//! One layout through time, places that come and go, and the real series.

use std::collections::HashMap;

use geodesica::data::Dataset;
use geodesica::manifold::result::{ManifoldEdge, ManifoldPlace};
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::surface::loss::{Guidance, LossFunction};
use geodesica::manifold::surface::targets::{Segment, Targets};
use geodesica::manifold::{Manifold, Pipeline, SeriesPipeline, Settings};
use geodesica::task::Stepper;

use crate::support::{calm, coarse, finished, index, median, read, real, solve, sorted};

fn has(manifold: &Manifold, id: &str) -> bool {
    manifold.places.iter().any(|place| place.members.iter().any(|member| member == id))
}

fn assert_one_layout(frames: &[Manifold]) {
    let mut positions = HashMap::new();
    for frame in frames {
        assert_eq!((frame.frame, &frame.settings), (frames[0].frame, &frames[0].settings));
        assert_eq!(frame.mesh.exaggeration, frames[0].mesh.exaggeration);
        assert_eq!(frame.pairs.len(), frame.places.len() * (frame.places.len() - 1) / 2);
        for place in &frame.places {
            assert_eq!(*positions.entry(&place.id).or_insert([place.x, place.y]), [place.x, place.y]);
        }
    }
}

#[test]
fn one_snapshot_gives_the_pipelines_manifold() {
    let dataset = Dataset::Latencies(calm(1));
    let mut pipeline = Pipeline::new(&dataset).unwrap();
    pipeline.configure(&coarse()).unwrap();
    pipeline.finish();
    assert!(solve(&dataset, &coarse()) == [pipeline.current().unwrap()]);
}

#[test]
fn places_come_and_go_in_one_layout_even_when_a_snapshot_has_nothing_to_show() {
    let mut data = calm(6);
    let seattle = index(&data, "SEA");
    data.snapshots[1].measurements.retain(|row| row.source != seattle && row.target != seattle);
    data.snapshots[2].measurements.iter_mut().for_each(|row| row.rtt_ms += 500.0);
    data.snapshots[3].measurements.clear();
    data.snapshots[5].measurements = data.snapshots[0].measurements.clone();
    let frames = solve(&Dataset::Latencies(data), &coarse());
    assert_one_layout(&frames);
    assert!(has(&frames[0], "SEA") && !has(&frames[1], "SEA") && has(&frames[2], "SEA"));
    assert_eq!((frames[1].dropped[0].id.as_str(), frames[1].findings.changed_pairs), ("SEA", 0));
    assert!(frames[2].edges.is_empty() && frames[3].pairs.iter().all(|pair| pair.rtt_ms.is_none()));
    assert!(frames.iter().flat_map(|frame| &frame.mesh.display_heights).all(|height| height.is_finite()));
    assert!(frames[5].mesh == frames[0].mesh, "the same delays give the same surface, whatever came between");
}

#[test]
fn a_place_is_dropped_only_if_it_outruns_light_in_most_snapshots() {
    for (offences, is_dropped) in [(1, false), (3, false), (4, true), (6, true)] {
        let mut data = calm(6);
        let [denver, boston, miami] = ["DEN", "BOS", "MIA"].map(|id| index(&data, id));
        for row in data.snapshots[..offences].iter_mut().flat_map(|at| &mut at.measurements) {
            let ends = [row.source, row.target];
            if ends.contains(&denver) && (ends.contains(&boston) || ends.contains(&miami)) {
                row.rtt_ms = 1.0;
            }
        }
        for frame in solve(&Dataset::Latencies(data), &coarse()) {
            assert_eq!(
                (has(&frame, "DEN"), frame.findings.mislocated.len()),
                (!is_dropped, is_dropped.into())
            );
            assert!(has(&frame, "BOS") && frame.pairs.iter().all(|pair| pair.rtt_ms != Some(1.0)));
        }
    }
}

#[test]
fn a_rarely_measured_place_that_always_outruns_light_is_a_suspect_but_stays() {
    let mut data = calm(5);
    let [denver, boston, miami] = ["DEN", "BOS", "MIA"].map(|id| index(&data, id));
    for (snapshot, at) in data.snapshots.iter_mut().enumerate() {
        at.measurements.retain(|row| snapshot < 2 || (row.source != denver && row.target != denver));
        let far = at
            .measurements
            .iter_mut()
            .filter(|row| row.source == denver && [boston, miami].contains(&row.target));
        far.for_each(|row| row.rtt_ms = 1.0);
    }
    let frames = solve(&Dataset::Latencies(data), &coarse());
    assert!(frames.iter().map(|frame| has(frame, "DEN")).eq([true, true, false, false, false]));
    let [suspect] = &frames[0].findings.mislocated[..] else { panic!("{:?}", frames[0].findings.mislocated) };
    assert_eq!((suspect.id.as_str(), suspect.dropped, suspect.impossible), ("DEN", false, 4));
}

#[test]
fn the_result_does_not_depend_on_the_snapshots_shown_or_on_earlier_settings() {
    let dataset = Dataset::Latencies(calm(5));
    let mut series = finished(&dataset, &Settings { threshold_ms: Some(9.0), ..coarse() });
    for snapshot in (0..40).map(|step| step * 3 % 5) {
        series.configure(&Settings { snapshot, ..coarse() }).unwrap();
        series.step();
    }
    assert!(series.configure(&Settings { snapshot: 5, ..coarse() }).is_err());
    series.finish();
    assert!(series.result() == finished(&dataset, &coarse()).result());
}

#[test]
fn a_series_that_would_not_fit_in_memory_is_refused() {
    let mut data = calm(1);
    data.snapshots = vec![data.snapshots[0].clone(); 1200];
    let mut series = SeriesPipeline::new(&Dataset::Latencies(data)).unwrap();
    let refusal = series.configure(&Settings { grid: 300, ..Settings::default() }).unwrap_err();
    assert!(refusal.cause.contains("1200 snapshots of 24 places"), "{refusal}");
}

#[test]
fn predictions_are_steady_over_the_papers_twelve_days() {
    let Some(dataset) = real(&["latency/us-halfday"]) else { return };
    let frames = solve(&dataset, &Settings::default());
    assert_eq!(frames.len(), 24);
    assert_one_layout(&frames);
    let mut ranges: HashMap<[&str; 2], [f64; 2]> = HashMap::new();
    for pair in frames.iter().flat_map(|frame| &frame.pairs) {
        let ms = pair.predicted_ms.unwrap();
        let [low, high] = ranges.entry(sorted(&pair.source, &pair.target)).or_insert([ms; 2]);
        (*low, *high) = (low.min(ms), high.max(ms));
    }
    let nearest = |latitude: f64, longitude: f64| {
        let away =
            |at: &&ManifoldPlace| (at.latitude.unwrap() - latitude).hypot(at.longitude.unwrap() - longitude);
        frames[0].places.iter().min_by(|a, b| away(a).total_cmp(&away(b))).unwrap().id.as_str()
    };
    let [low, high] = ranges[&sorted(nearest(34.05, -118.24), nearest(40.71, -74.01))];
    let typical = median(ranges.values().map(|[low, high]| high - low).collect());
    println!(
        "the median pair ranges over {typical:.2} ms, and Los Angeles to New York over {:.2} ms",
        high - low
    );
    assert!(typical > 0.0 && typical <= 3.0);
}

#[test]
fn a_warm_start_gains_most_of_what_solving_the_snapshot_alone_would() {
    let dataset = read(&Outage::EXAMPLE.files());
    let frames = solve(&dataset, &Settings::default());
    let settings =
        Settings { snapshot: 6, threshold_ms: frames[6].settings.threshold_ms, ..Settings::default() };
    let mut pipeline = Pipeline::new(&dataset).unwrap();
    pipeline.configure(&settings).unwrap();
    pipeline.finish();
    let alone = pipeline.current().unwrap();
    assert!(alone.edges == frames[6].edges);
    let at =
        |id: &str| alone.places.iter().find(|place| place.id == id).map(|place| [place.x, place.y]).unwrap();
    let segment = |edge: &ManifoldEdge| Segment {
        ends: [at(&edge.source), at(&edge.target)],
        curvature: edge.curvature,
    };
    let targets = Targets::new(50, &alone.edges.iter().map(segment).collect::<Vec<_>>());
    let stale =
        LossFunction::new(&targets, 0.002, Guidance::default()).evaluate(&frames[4].mesh.heights).loss.total;
    let fraction = (stale - frames[6].loss.total) / (stale - alone.loss.total);
    println!(
        "losses: {stale:.4} before the outage, {:.4} warm, {:.4} alone",
        frames[6].loss.total, alone.loss.total
    );
    assert!(stale > alone.loss.total && fraction > 0.7, "{fraction}");
}

#[test]
fn the_esnet_sites_do_not_flicker() {
    let Some(dataset) = real(&["latency/esnet"]) else { return };
    let frames = solve(&dataset, &coarse());
    assert_eq!(frames.len(), 169);
    assert_one_layout(&frames);
    let accused = |frame: &Manifold| -> Vec<String> {
        frame
            .dropped
            .iter()
            .filter(|at| at.reason.contains("probably wrong"))
            .map(|at| at.id.clone())
            .collect()
    };
    assert!(frames.iter().all(|frame| accused(frame) == accused(&frames[0])));
    let mut alone = Pipeline::new(&dataset).unwrap();
    let mut accused_alone = |snapshot: u32| {
        alone.configure(&Settings { snapshot, threshold_ms: Some(7.0), ..coarse() }).unwrap();
        alone.step();
        accused(&alone.current().unwrap())
    };
    let first = accused_alone(0);
    assert!((1..169).any(|snapshot| accused_alone(snapshot) != first), "one by one, they would");
}
