use geodesica::scene::color::Theme;
use geodesica::session::Session;
use geodesica::state::{State, ViewKind};
use geodesica::task::Stepper;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::file;

const SAMPLES: [&str; 9] = [
    "traceroute to t (192.0.2.9), 30 hops max\n 1  [AS1] g (10.0.0.1)  1 ms *\n    192.0.2.2 2ms !H\n 3 * *\n 4 t (192.0.2.9) 3 ms\n 1 192.0.2.4 1 ms\n 2 192.0.2.9 2 ms\n",
    "Tracing route to t [192.0.2.9]\n  1  <1 ms  *  2 ms  g [192.0.2.1]\n  2  *  *  *  Request timed out.\n",
    "Start: 2021-02-07T13:51:06+0100\nHOST: h  Loss%  Snt  Avg\n 1.|-- 192.0.2.1  0.0%  2  3.8\n     192.0.2.5\n 2.|-- ???  100.0  2  0.0\n",
    "| Host - % | Sent | Avrg |\n| 192.0.2.1 - 0 | 22 | 3 |\n| No response from host - 100 | 9 | 0 |\n",
    r#"{"report":{"mtr":{"src":"h","dst":"t"},"hubs":[{"count":1,"host":"a (192.0.2.1)","Avg":1},{"count":"2","host":"???"}]}}"#,
    r#"{"type":"trace","src":"192.0.2.7","dst":"192.0.2.9","start":{"sec":1700000000},"hops":[{"addr":"192.0.2.1","probe_ttl":1,"rtt":1}]}
{"type":"tracelb","src":"192.0.2.7","dst":"192.0.2.9","nodes":[{"addr":"192.0.2.3","links":[[{"addr":"192.0.2.9","probes":[{"ttl":2,"replies":[{"rtt":2}]}]}]]}]}"#,
    r#"[{"fw":1,"prb_id":1,"dst_addr":"192.0.2.9","timestamp":1700000000,"result":[{"hop":1,"result":[{"from":"192.0.2.1","rtt":1}]},{"hop":255,"result":[{"from":"192.0.2.9","rtt":4}]}]},
{"fw":1,"prb_id":1,"dst_addr":"192.0.2.9","timestamp":1700000900,"result":[{"hop":1,"result":[{"from":"192.0.2.2","late":1},{"from":"::1","rtt":1}]}]}]"#,
    "date,kind,count\n2024-01-01,a,3\n2024-02-01,a,1e3\n2024-02-01,b,0\n",
    "year,a,b\n1999,1,2\n2000,0,4\n",
];
const TABLES: [&str; 2] =
    ["192.0.2.0\t30\t1\n192.0.2.8/29\t2_3\n::/0\t4\n", "id,latitude,longitude\n1,50,8\n192.0.2.9,40,-3\n"];
const PIECES: [&str; 14] =
    ["", "\n", " ", "0", "255", "-1", "1e308", "é", "*", "[", "}", "\"", "|", "192.0.2.9"];

#[test]
fn damaged_files_are_drawn_or_refused_by_name() {
    let (mut random, mut drawn) = (Pcg64Mcg::seed_from_u64(9), 0);
    for case in 0..3000 {
        let mut texts = vec![SAMPLES[case % SAMPLES.len()].to_owned()];
        texts.extend(
            TABLES
                .iter()
                .filter(|_| case % SAMPLES.len() < 7 && random.random_bool(0.4))
                .map(ToString::to_string),
        );
        for _ in 0..random.random_range(0..4) {
            let which = random.random_range(0..texts.len());
            let text = &mut texts[which];
            let start = text.floor_char_boundary(random.random_range(0..=text.len()));
            let end = text.floor_char_boundary(start + random.random_range(0..6));
            text.replace_range(start..end, PIECES[random.random_range(0..PIECES.len())]);
        }
        let files: Vec<_> =
            texts.iter().zip(["a", "b", "c"]).map(|(text, name)| file(name, &**text)).collect();
        let view = [ViewKind::Routes, ViewKind::Stream, ViewKind::Routes, ViewKind::Stream, ViewKind::Events]
            [case % 5];
        let state = State { view: Some(view), ..State::default() };
        let outcome = std::panic::catch_unwind(|| {
            let mut session = Session::open(&files, Vec::new(), None, &state, Theme::Light)?;
            session.finish();
            Ok::<_, geodesica::error::Error>(
                session.frame().is_some()
                    && session.view().report().is_some()
                    && session.take_result().is_some(),
            )
        });
        match outcome.unwrap_or_else(|_| panic!("{view:?} of {texts:?}")) {
            Ok(is_whole) => {
                assert!(is_whole, "{texts:?}");
                drawn += 1;
            }
            Err(error) => assert!(error.file.is_some(), "{error} for {texts:?}"),
        }
    }
    assert!(drawn > 1500, "{drawn}");
}
