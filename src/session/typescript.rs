//! Keeps www/types.ts, the TypeScript form of every type that crosses to the page, equal to the Rust.

use super::Contents;
use crate::state::{State, ViewKind};
use crate::views::export::Output;
use crate::views::report::Report;
use crate::views::table::{TablePage, TableQuery};
use crate::views::typescript::Declarations;

#[test]
fn the_typescript_types_are_those_of_the_rust() {
    let mut all = Declarations::default();
    all.add::<State>()
        .add::<Contents>()
        .add::<Report>()
        .add::<TableQuery>()
        .add::<TablePage>()
        .add::<Output>();
    all.add::<crate::error::Message>().add::<crate::formats::TablePreview>();
    all.add::<crate::study::Study>().add::<crate::study::responses::Responses>();
    all.add::<crate::scene::color::Theme>();
    ViewKind::all().for_each(|kind| (crate::views::plugin(kind).typescript)(&mut all));
    let heading = "// Generated from the Rust types by `npm run types`.\n".to_owned();
    let expected = [heading].into_iter().chain(all.into_sorted()).collect::<Vec<_>>().join("\n");
    let expected: String = expected.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/www/types.ts");
    if std::env::var_os("WRITE_TYPES").is_some() {
        std::fs::write(path, &expected).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == expected, "www/types.ts is stale: run `npm run types`");
}

#[test]
fn every_view_that_the_page_can_name_is_listed() {
    let declaration = <ViewKind as ts_rs::TS>::inline(&ts_rs::Config::default());
    for name in declaration.split('"').skip(1).step_by(2) {
        assert!(ViewKind::all().any(|kind| kind.name() == name), "{name} is missing from ViewKind::all");
    }
}
