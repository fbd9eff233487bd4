//! A series in a session: snapshots, the difference, and stored results.

use geodesica::formats::File;
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::{DifferenceBaseline, DifferenceSettings, ManifoldSeries, Quantity, Settings};
use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::state::State;
use geodesica::task::{Progress, Stepper};
use geodesica::views::manifold::ManifoldView;
use serde_json::json;

use crate::support::{coarse, text};

fn at(snapshot: u32, settings: Settings) -> State {
    State { manifold: Settings { snapshot, ..settings }, ..State::default() }
}

fn open(files: &[File], result: Option<&str>, state: &State) -> Session {
    crate::common::session(files, result, state, Theme::Light).unwrap()
}

#[test]
fn another_snapshot_takes_no_work_whether_the_series_is_computed_or_stored() {
    let files = Outage::EXAMPLE.files();
    let mut computed = open(&files, None, &at(0, coarse()));
    computed.finish();
    let json = computed.take_result().unwrap();
    let series: ManifoldSeries = serde_json::from_str(&json).unwrap();
    let of_session = open(&files, Some(&json), &at(3, coarse()));
    let of_file = open(&[text("series.json", &json)], None, &State::default());
    for (mut session, settings) in
        [(computed, coarse()), (of_session, coarse()), (of_file, Settings::default())]
    {
        session.take_result();
        assert_eq!(session.contents().moments[5].time, Some(Outage::START + 5.0 * 3600.0));
        for (snapshot, from) in
            [(5, None), (5, Some(DifferenceBaseline::Previous)), (6, Some(DifferenceBaseline::Snapshot(0)))]
        {
            let difference = from.map(|from| DifferenceSettings { of: Quantity::Delay, from });
            session.configure(&State { difference, ..at(snapshot, settings.clone()) }, Theme::Light).unwrap();
            assert_eq!(session.step(), Progress::Done);
            let scene = crate::common::update(&mut session).scene.unwrap();
            assert!(session.take_result().is_none());
            let map = session.view_as::<ManifoldView>().map().unwrap();
            assert!(*map.manifold == series.frames[snapshot as usize].manifold);
            let shows_difference = scene.legends.iter().any(|legend| legend.title.contains("against"));
            assert_eq!(shows_difference, difference.is_some());
        }
        let history = crate::common::query(&mut session, json!({"kind": "history", "ids": ["WAS", "ATL"]}));
        let measured = history["pair"]["measured"].as_array().unwrap();
        assert!(
            measured
                .iter()
                .map(|ms| ms.as_f64().unwrap() > 15.0)
                .eq((0..12).map(|hour| (5..9).contains(&hour)))
        );

        session.configure(&at(6, Settings { threshold_ms: Some(9.0), ..coarse() }), Theme::Light).unwrap();
        session.finish();
        let again: ManifoldSeries = serde_json::from_str(&session.take_result().unwrap()).unwrap();
        assert_eq!(
            (again.frames.len(), again.frames[6].manifold.findings.changes[0].source.as_str()),
            (12, "ATL")
        );
    }
}

#[test]
fn the_frozen_series_opens_and_a_damaged_one_is_refused() {
    let json =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/v1-series-result.json"))
            .unwrap();
    let session = open(&[text("series.json", &json)], None, &at(2, Settings::default()));
    assert!(session.view().result().is_some() && session.contents().moments.len() == 3);

    type Damage = fn(&mut ManifoldSeries);
    let damages: [(Damage, &str); 4] = [
        (|series| series.frames.clear(), "no frames"),
        (|series| series.frames.swap(0, 1), "order of time"),
        (|series| series.frames[1].manifold.frame.scale *= 2.0, "one mesh"),
        (|series| series.frames[2].manifold.mesh.display_heights.clear(), "heights"),
    ];
    for (damage, cause) in damages {
        let mut series: ManifoldSeries = serde_json::from_str(&json).unwrap();
        damage(&mut series);
        let file = text("series.json", &serde_json::to_string(&series).unwrap());
        let refusal = crate::common::session(&[file], None, &State::default(), Theme::Light).err().unwrap();
        assert!(refusal.cause.contains(cause), "{refusal}");
    }
}
