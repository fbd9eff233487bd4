//! `geodesica manifold`.

use clap::Args;

use super::page::{self, Origin};
use super::{Common, Failure, figure::Form, input::Input, output, progress};
use crate::manifold::findings::{findings_csv, pairs_csv};
use crate::manifold::result::{Dropped, Manifold};
use crate::manifold::{Base, Fitting, ManifoldSeries, SeriesPipeline, Settings};
use crate::scene::subject::Analysis;
use crate::state::{State, ViewKind};

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Join two places when their delay exceeds that of light in fibre by at most this [default: from the data]
    #[arg(long, value_name = "MS")]
    threshold: Option<f64>,
    /// Merge places nearer than this; 0 merges none [default: 80, where that suits the data]
    #[arg(long, value_name = "KM")]
    cluster_km: Option<f64>,
    /// Vertices along a side of the mesh, from 8 to 300
    #[arg(long, value_name = "N", default_value_t = Settings::default().grid)]
    grid: u32,
    /// How much a smooth surface counts against following the network; 0.0002 to 0.002 is usual
    /// [default: 0.002, or by validation with --fit latency]
    #[arg(long, value_name = "L")]
    smoothness: Option<f64>,
    /// What the surface is fitted to
    #[arg(long, value_enum, default_value_t)]
    fit: Fitting,
    /// Give each place a delay of its own, which is added to the geodesic's prediction
    #[arg(long)]
    access_delays: bool,
    /// What the heights stand on [default: the map, unless the places span more than it can show]
    #[arg(long, value_enum)]
    base: Option<Base>,
    /// Compare delays with this speed [default: light in fibre; for travel times, the fastest of them]
    #[arg(long, value_name = "KM_PER_S")]
    speed: Option<f64>,
    /// Leave the pairs that a relay would beat out of the graph and the fit
    #[arg(long)]
    without_violations: bool,
    /// Of several snapshots, write only this one, counted from 0
    #[arg(long, value_name = "N")]
    snapshot: Option<u32>,
    /// Write the findings as CSV: changes, bridges, detours, triangle violations and mislocated places
    #[arg(long)]
    findings: bool,
}

/// What is written.
#[derive(Clone, Copy)]
enum Written {
    Json,
    Pairs,
    Findings,
    /// Of all snapshots. It opens on the chosen one.
    Page,
    /// Of one snapshot.
    Figure(Form<Manifold>),
}

impl Arguments {
    fn settings(&self) -> Settings {
        Settings {
            threshold_ms: self.threshold,
            cluster_km: self.cluster_km,
            grid: self.grid,
            smoothness: self.smoothness,
            fit: self.fit,
            access_delays: self.access_delays,
            base: self.base,
            speed_km_per_s: self.speed,
            without_violations: self.without_violations,
            snapshot: self.snapshot.unwrap_or(0),
        }
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<(), Failure> {
    let forms: &[(_, Written)] = &[
        ("json", Written::Json),
        ("csv", Written::Pairs),
        ("svg", Written::Figure(Form::Svg)),
        ("glb", Written::Figure(Form::Glb)),
        ("graphml", Written::Figure(Form::Graphml)),
        ("html", Written::Page),
    ];
    let written =
        output::form(common, if arguments.findings { &[("csv", Written::Findings)] } else { forms })?;
    let (input, settings) = (&arguments.input, arguments.settings());
    settings.check().map_err(|error| Failure::Usage(error.cause))?;

    let loaded = input.load_as(crate::formats::Loaded::delays)?;
    loaded.check_delays().map_err(|error| input.with_flag(error))?;
    let dataset = loaded.dataset;
    let mut series = SeriesPipeline::new(&dataset).map_err(|error| input.blame(error))?;
    if let (count @ 2.., None, Written::Figure(_)) = (series.snapshots(), arguments.snapshot, written) {
        return Err(Failure::Usage(format!(
            "there are {count} snapshots, and this kind of file shows one: choose it with --snapshot, from 0 to {}",
            count - 1
        )));
    }
    series.configure(&settings).map_err(|error| input.blame(error))?;
    for warning in series.warnings() {
        eprintln!("warning: {warning}");
    }
    report(series.dropped());
    progress::finish(&mut series);
    let mut result: ManifoldSeries = series.into_result().expect("a finished series has a result");
    if let Some(snapshot) = arguments.snapshot.filter(|_| !matches!(written, Written::Page)) {
        result.frames = vec![result.frames.swap_remove(snapshot as usize)];
    }
    let shown = settings.snapshot as usize;
    let state = State { view: Some(ViewKind::Manifold), manifold: settings, ..State::default() };
    let origin = Origin { common, input, state };
    let bytes = match (written, &result.frames[..]) {
        (Written::Json, [only]) => output::json(&only.manifold),
        (Written::Json, _) => output::json(&result),
        (Written::Pairs, frames) => pairs_csv(frames).into(),
        (Written::Findings, frames) => findings_csv(frames).into(),
        (Written::Page, frames) => {
            let json = if let [only] = frames { output::json(&only.manifold) } else { output::json(&result) };
            let still = page::still(Analysis::Manifold(frames[shown].manifold.clone()), &dataset);
            page::html(&origin, &String::from_utf8_lossy(&json), Some(&still))?
        }
        (Written::Figure(form), _) => {
            form.bytes(result.frames.swap_remove(0).manifold, Analysis::Manifold, &dataset, &origin)?
        }
    };
    output::write(common, &bytes)
}

fn report(dropped: &[Dropped]) {
    /// More would bury the other warnings.
    const MAX_LINES: usize = 20;
    for Dropped { id, label, reason } in dropped.iter().take(MAX_LINES) {
        let label = if label == id { String::new() } else { format!(" ({})", label.escape_debug()) };
        eprintln!("warning: dropped {id:?}{label}. {reason}");
    }
    if dropped.len() > MAX_LINES {
        eprintln!("warning: dropped {} more places, which the JSON result lists", dropped.len() - MAX_LINES);
    }
}
