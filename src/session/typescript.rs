//! Keeps www/types.ts, the TypeScript form of every type that crosses to the page, equal to the Rust.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use super::{Details, Output, asking, fit, report, table, time};
use crate::state;

/// The declarations of some types and of all that they refer to, by name.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_some() && !self.0.contains_key(&T::ident(&config)) {
            let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config));
            self.0.insert(T::ident(&config), declaration);
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_typescript_types_are_those_of_the_rust() {
    let mut all = Declarations::default();
    all.visit::<state::State>();
    all.visit::<report::Contents>();
    all.visit::<report::Report>();
    all.visit::<table::TableQuery>();
    all.visit::<table::TablePage>();
    all.visit::<fit::ScatterPoint>();
    all.visit::<fit::Tried>();
    all.visit::<time::Course>();
    all.visit::<time::Tile>();
    all.visit::<asking::Sounding>();
    all.visit::<super::comparison::SoFar<crate::embedding::comparison::ComparisonRow>>();
    all.visit::<crate::embedding::comparison::ComparisonRow>();
    all.visit::<crate::embedding::dimension::DimensionCurve>();
    all.visit::<super::uses::UseReport>();
    all.visit::<Details>();
    all.visit::<Output>();
    all.visit::<crate::error::Message>();
    all.visit::<crate::formats::TablePreview>();
    all.visit::<crate::manifold::ManifoldSeries>();
    all.visit::<crate::embedding::Embedding>();
    all.visit::<crate::routing::routes::Routes>();
    all.visit::<crate::routing::events::RoutingEvents>();
    all.visit::<crate::stream::Streamgraph>();
    all.visit::<crate::anchored::Anchored>();
    all.visit::<crate::study::Study>();
    all.visit::<crate::study::responses::Responses>();
    all.visit::<crate::scene::color::Theme>();
    let heading = "// Generated from the Rust types by `npm run types`.\n".to_owned();
    let expected = [heading].into_iter().chain(all.0.into_values()).collect::<Vec<_>>().join("\n");
    let expected: String = expected.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/www/types.ts");
    if std::env::var_os("WRITE_TYPES").is_some() {
        std::fs::write(path, &expected).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == expected, "www/types.ts is stale: run `npm run types`");
}
