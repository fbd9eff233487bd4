//! Writes the gallery's generated graphs its simulated outage and its simulated traceroutes into www/examples: `cargo run --release --example gallery_graphs`.

use std::io::Write;
use std::path::Path;

use geodesica::data::generators::{self, Region, Solid};
use geodesica::manifold::simulate::Outage;
use geodesica::routing::simulate::{Scenario, SimulatedInternet};

fn main() -> std::io::Result<()> {
    let graphs = [
        ("tree", generators::tree(3, 5)),
        ("dodecahedron", generators::polyhedron(Solid::Dodecahedron, 10)),
        ("periodic-grid", generators::periodic_grid(14, 32)),
        ("random-plane", generators::random_geometric(Region::Disc, 600, 9.0, 1)),
        ("random-hyperbolic", generators::random_geometric(Region::HyperbolicDisc(4.2), 700, 10.0, 1)),
        ("random-sphere", generators::random_geometric(Region::Sphere, 900, 9.0, 1)),
        ("random-torus", generators::random_geometric(Region::Torus(1.8), 800, 9.0, 1)),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("www/examples");
    for (name, graph) in graphs {
        let components = graph.components();
        let largest = graph.edges().iter().filter(|&&[a, _]| components[a as usize] == 0);
        let rows: String = largest.map(|[a, b]| format!("{a},{b}\n")).collect();
        std::fs::write(folder.join(format!("{name}.csv")), format!("source,target\n{rows}"))?;
    }
    let (mut world, mut lines) = (SimulatedInternet::new(Scenario::EXAMPLE), String::new());
    world.measure(&mut |line| lines.push_str(line));
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packed.write_all(lines.as_bytes())?;
    std::fs::write(folder.join("reroute-results.jsonl.gz"), packed.finish()?)?;
    std::fs::write(folder.join("reroute-prefixes.tsv"), world.prefixes())?;
    std::fs::write(folder.join("reroute-places.csv"), world.places())?;
    Outage::EXAMPLE.files().iter().try_for_each(|file| std::fs::write(folder.join(&file.name), &file.bytes))
}
