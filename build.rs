//! Sets `cfg(has_viewer)` once `npm run build` has written the viewer's pages, which the command needs for `.html`.
//!
//! Only `src/main.rs` includes the pages, so a new one rebuilds the binary and not the library. Cargo rebuilds
//! both whenever this script runs, which is therefore only when the pages appear or go.

use std::path::Path;

const PAGES: [&str; 2] = ["assets/viewer.html", "assets/viewer.runner.html"];
/// Written once, beside the first pages, and never touched again.
const STAMP: &str = "assets/viewer.stamp";

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_viewer)");
    println!("cargo::rerun-if-changed=build.rs");
    // The wasm modules go into the pages, and the Python module is built beside them, so neither may depend on them.
    if std::env::var_os("CARGO_FEATURE_PAGES").is_none() {
        return;
    }
    if PAGES.iter().chain([&STAMP]).all(|path| Path::new(path).is_file()) {
        println!("cargo::rustc-cfg=has_viewer");
        println!("cargo::rerun-if-changed={STAMP}");
    } else {
        // Cargo takes a file that is missing for one that is always new, so its folder is watched.
        println!("cargo::rerun-if-changed=assets");
    }
}
