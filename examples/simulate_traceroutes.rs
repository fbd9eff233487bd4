//! Writes simulated traceroutes to standard output, and their table of prefixes to a file, for the benchmarks:
//! `cargo run --release --example simulate_traceroutes -- PROBES TARGETS ROUNDS FAILURES PREFIXES_FILE`.

use std::io::{BufWriter, Write};

use geodesica::routing::simulate::{Scenario, SimulatedInternet};

fn main() -> std::io::Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [probes, targets, rounds, failures] = [0, 1, 2, 3].map(|at| words[at].parse().expect("a count"));
    let mut world = SimulatedInternet::new(Scenario {
        probes,
        targets,
        rounds,
        failures,
        packets: 3,
        ..Scenario::EXAMPLE
    });
    std::fs::write(&words[4], world.prefixes())?;
    let (mut output, mut outcome) = (BufWriter::new(std::io::stdout().lock()), Ok(()));
    world.measure(&mut |line| {
        if outcome.is_ok() {
            outcome = output.write_all(line.as_bytes());
        }
    });
    outcome.and(output.flush())
}
