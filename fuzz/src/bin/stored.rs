//! Results, which are opened and drawn; studies; and responses, which are analysed.
#![no_main]

use std::sync::LazyLock;

use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::state::State;
use geodesica::study::Study;
use geodesica::study::analysis::StudyAnalysis;
use geodesica::task::Stepper;
use geodesica_fuzz::{assert_named, file, mutate_json};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};

static STUDY: LazyLock<Study> =
    LazyLock::new(|| Study::read(include_bytes!("../../../tests/stored/v1-study.json")).unwrap().unwrap());

fuzz_target!(|input: &[u8]| -> Corpus {
    let (files, text) = ([file("a", input)], String::from_utf8_lossy(input));
    if Study::read(input).is_some() {
        return Corpus::Keep;
    } else if text.contains("geodesica/responses") {
        match StudyAnalysis::new(&STUDY, &files, true) {
            Ok(analysis) => drop(analysis.html()),
            Err(error) => assert_named(&error),
        }
    } else if text.starts_with('{') && text.contains("\"format\":\"geodesica/") {
        match Session::open(&files, Vec::new(), None, &State::default(), Theme::Light) {
            Ok(mut session) => {
                session.step();
                session.frame();
                session.view().report();
            }
            Err(error) => assert_named(&error),
        }
    } else {
        return Corpus::Reject;
    }
    Corpus::Keep
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate_json(data, size, max_size, seed)
});
