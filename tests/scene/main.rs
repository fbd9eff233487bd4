//! Cameras, guides, labels and the session, against closed forms and seeded random cases.

#[path = "../common/mod.rs"]
mod common;

mod assumptions;
mod backbone;
mod clearance;
mod detail;
mod diagrams;
mod exploring;
mod gestures;
mod globe;
mod hierarchy;
mod isochrones;
mod joining;
mod node_tables;
mod projections;
mod session;
mod shaders;
mod world;

use geodesica::formats::File;
use geodesica::scene::color::Theme;
use geodesica::scene::explorer::Explorer;
use geodesica::scene::navigator::Navigator;
use geodesica::scene::{Scene, Update};
use geodesica::session::Session;
use geodesica::state::State;
use geodesica::task::Stepper;
use glam::DVec2;

const VIEWPORT: DVec2 = DVec2::new(900.0, 700.0);

fn file(name: &str, text: &str) -> File {
    File { name: name.into(), bytes: text.into() }
}

fn example(names: &[&str]) -> Vec<File> {
    let path = |name: &str| format!("{}/www/examples/{name}", env!("CARGO_MANIFEST_DIR"));
    names.iter().map(|name| file(name, &std::fs::read_to_string(path(name)).unwrap())).collect()
}

fn state(json: &str) -> State {
    serde_json::from_str(json).unwrap()
}

fn solved(files: &[File], json: &str) -> Session {
    let mut session = crate::common::session(files, None, &state(json), Theme::Light).unwrap();
    session.finish();
    session
}

fn explorer(session: &mut Session) -> Explorer {
    let mut navigator = Navigator::default();
    navigator.viewport = VIEWPORT;
    // Through the same bytes as between worker and page.
    let bytes = postcard::to_allocvec(&crate::common::update(session)).unwrap();
    Explorer::new(postcard::from_bytes(&bytes).unwrap(), navigator).unwrap()
}

fn explorer_of(scene: Scene) -> Explorer {
    let mut navigator = Navigator::default();
    navigator.viewport = VIEWPORT;
    Explorer::new(Update { scene: Some(scene), ..Update::default() }, navigator).unwrap()
}

/// A state for each model of each geometry.
fn models() -> Vec<String> {
    let models = [
        ("euclidean", "torus", "tile"),
        ("hyperbolic", "hyperbolic", "poincare"),
        ("hyperbolic", "hyperbolic", "klein"),
        ("hyperbolic", "hyperbolic", "half-plane"),
        ("spherical", "sphere", "orthographic"),
        ("spherical", "sphere", "stereographic"),
        ("spherical", "sphere", "equal-earth"),
        ("toroidal", "torus", "tile"),
        ("toroidal", "torus", "tiling"),
        ("toroidal", "torus", "doughnut"),
    ];
    models.map(|(view, key, model)| format!(r#"{{"view":"{view}","style":{{"{key}":"{model}"}}}}"#)).to_vec()
}
