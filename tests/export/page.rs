//! The self-contained page, read back without a browser.

use std::io::Read;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use geodesica::cli::page::{Page, Ui, data_file, fill};
use geodesica::formats::File;
use geodesica::state::{Data, State};
use serde_json::{Value, json};

use crate::common::geodesica;

/// The session in a page, and the markup of its still.
fn contents(page: &str) -> (Value, &str) {
    let (_, element) = page.split_once("<div id=\"contents\"").unwrap();
    let (packed, rest) = element.split_once("data-session=\"").unwrap().1.split_once("\">").unwrap();
    let mut json = String::new();
    flate2::read::GzDecoder::new(&*BASE64_STANDARD.decode(packed).unwrap())
        .read_to_string(&mut json)
        .unwrap();
    (serde_json::from_str(&json).unwrap(), rest.split_once("</div>").unwrap().0)
}

#[test]
fn no_text_of_the_users_becomes_markup_and_no_byte_is_lost() {
    let text = "</div><script>alert(1)</script><!--contents--> 東京";
    let files = [(text, text.as_bytes()), ("latin.csv", b"Z\xfcrich")]
        .map(|(name, bytes)| data_file(&File { name: name.into(), bytes: bytes.into() }));
    let state = State { data: Data { files: files.into(), ..Data::default() }, ..State::default() };
    let page = Page { state: &state, result: None, still: Some("<svg/>"), ui: Some(Ui::Minimal) };
    let html = fill("<p><!--contents--></p>", &page).unwrap();
    assert!(html.starts_with("<p><div id=\"contents\" data-ui=\"minimal\" ") && !html.contains("<script"));
    let (session, still) = contents(&html);
    assert_eq!(still, "<svg/>");
    assert_eq!(
        session["state"]["data"]["files"],
        json!([
            { "name": text, "content": text, "base64": false },
            { "name": "latin.csv", "content": "WvxyaWNo", "base64": true },
        ])
    );

    let huge = "<g/>".repeat(200_000);
    assert_eq!(contents(&fill("<!--contents-->", &Page { still: Some(&huge), ..page }).unwrap()).1, "");
    assert!(fill("<p></p>", &page).is_err());
}

#[test]
fn the_command_writes_its_files_settings_and_result_or_says_how_to_get_the_viewer() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, html] = ["edges.csv", "out.html"].map(|name| folder.path().join(name));
    let table = "x,a,<b>\nx,<b>,c\nx,c,a\n";
    std::fs::write(&edges, table).unwrap();
    let flags =
        ["--columns", "skip,source,target", "--header", "no", "--geometry", "spherical", "--seed", "7"];
    let command = [&["embed", edges.to_str().unwrap()], &flags[..]].concat();
    let output = geodesica([&command[..], &["-o", html.to_str().unwrap()]].concat());
    if !cfg!(has_viewer) {
        assert_eq!((output.status.code(), html.exists()), (Some(2), false));
        assert!(String::from_utf8_lossy(&output.stderr).contains("npm run build"));
        return;
    }

    let page = std::fs::read_to_string(html).unwrap();
    let (session, still) = contents(&page);
    assert_eq!(session["result"], serde_json::from_slice::<Value>(&geodesica(command).stdout).unwrap());
    let state = &session["state"];
    assert_eq!((&state["view"], &state["embedding"]["seed"]), (&json!("spherical"), &json!(7)));
    // The folder is left out, of the options too.
    assert_eq!(state["data"]["files"], json!([{ "name": "edges.csv", "content": table, "base64": false }]));
    assert_eq!(
        state["data"]["reading"]["tables"]["edges.csv"]["columns"],
        json!(["skip", "source", "target"])
    );
    assert!(still.starts_with("<svg") && still.contains("&lt;b&gt;"));
}
