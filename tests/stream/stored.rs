//! The settings of a result that is opened as a file.

use geodesica::formats::File;
use serde_json::json;

use crate::common::{result_of, result_under, solved};

#[test]
fn a_result_made_with_other_settings_can_be_set_to_the_defaults_and_back() {
    let table = File { name: "t.csv".into(), bytes: "year,a,b\n2000,1,5\n2001,9,5\n2002,2,6\n".into() };
    let made = result_of(&solved(&[table], json!({ "stream": { "baseline": "centred" } })));
    let files = [File { name: "result.json".into(), bytes: made.to_string().into() }];
    let mut session = solved(&files, json!({}));
    assert_eq!(result_of(&session), made);
    for (state, baseline) in [
        (json!({ "overrides_result": true }), "one-norm"),
        (json!({ "stream": { "baseline": "flat" } }), "flat"),
    ] {
        let changed = result_under(&mut session, state.clone());
        assert_eq!(changed["settings"]["baseline"], baseline);
        assert_ne!(changed["baseline"], made["baseline"]);
        // As a link or a session would open it, and as undo would leave it.
        assert_eq!(result_of(&solved(&files, state)), changed);
        assert_eq!(result_under(&mut session, json!({})), made);
    }
}
