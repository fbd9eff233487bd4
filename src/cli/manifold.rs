//! `geodesica manifold`.

use clap::Args;

use super::job::{Form, GRAPHML, HTML, JSON, Job, SVG};
use super::{Common, Failure, console, input::Input, output, page, series};
use crate::data::Dataset;
use crate::error::Error;
use crate::formats::Loaded;
use crate::formats::write::places_csv;
use crate::manifold::backbone::BackboneSettings;
use crate::manifold::findings::{DelayFindings, Extent, delay_findings_csv};
use crate::manifold::result::Dropped;
use crate::manifold::{Base, Fitting, Settings, Unplaced, is_bare_matrix, latencies_of};
use crate::state::{State, ViewKind};
use crate::views::export::Output;
use crate::views::manifold::ManifoldView;

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Join two places when their residual RTT, above that of light in fibre, is at most this [default: from the data]
    #[arg(long, value_name = "MS")]
    threshold: Option<f64>,
    /// Merge places nearer than this, by single linkage; 0 merges none [default: merge each city, within 80 km of its
    /// best-known place]
    #[arg(long, value_name = "KM")]
    cluster_km: Option<f64>,
    /// Vertices along a side of the mesh, from 8 to 300
    #[arg(long, value_name = "N", default_value_t = Settings::default().grid)]
    grid: u32,
    /// The regularisation weight, which trades fit for a smooth surface; 0.0002 to 0.002 is typical
    /// [default: 0.002, or by cross-validation with --fit latency]
    #[arg(long, value_name = "L")]
    smoothness: Option<f64>,
    /// What the surface is fitted to
    #[arg(long, value_enum, default_value_t)]
    fit: Fitting,
    /// Fit an access delay for each place, which is added to the geodesic's prediction
    #[arg(long)]
    access_delays: bool,
    /// What the heights stand on [default: the map, unless the places span more than it can show, or lie near a pole]
    #[arg(long, value_enum)]
    base: Option<Base>,
    /// Compare delays with this speed [default: light in fibre; for travel times, the fastest of them]
    #[arg(long, value_name = "KM_PER_S")]
    speed: Option<f64>,
    /// Leave the pairs that violate the triangle inequality out of the graph and the fit
    #[arg(long)]
    without_violations: bool,
    /// Trust this place's position, given by id or label, and drop the other end of any impossibly low RTT; may
    /// be repeated
    #[arg(long, value_name = "PLACE")]
    keep: Vec<String>,
    /// Of several snapshots, write only this one, counted from 0
    #[arg(long, value_name = "N")]
    snapshot: Option<u32>,
    /// Write the findings as CSV: changes, bridges, detours, triangle inequality violations and mislocated places;
    /// of delays that cannot be placed, those that need no positions
    #[arg(long)]
    findings: bool,
    /// Write the places as CSV, to fill in or correct their positions and give back with the delays
    #[arg(long, conflicts_with = "findings")]
    template: bool,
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
            keep: self.keep.clone(),
            snapshot: self.snapshot.unwrap_or(0),
            first_defaults: false,
        }
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<(), Failure> {
    let csv_alone = [("csv", Form::Export(Output::FindingsCsv))];
    let forms = [
        JSON,
        ("csv", Form::Export(Output::PairsCsv)),
        SVG,
        ("glb", Form::Export(Output::Glb)),
        GRAPHML,
        HTML,
    ];
    let form =
        output::form(common, if arguments.findings || arguments.template { &csv_alone } else { &forms })?;
    let (input, settings) = (&arguments.input, arguments.settings());
    settings.validate().map_err(|error| Failure::Usage(error.cause))?;

    let loaded = input.load_delays()?;
    loaded.check_delays().map_err(|error| input.with_flag(error))?;
    let latencies = || latencies_of(&loaded.dataset).map_err(|error| input.with_flag(input.blame(error)));
    if arguments.template {
        return output::write(common, places_csv(latencies()?, &loaded.provenance.matches).as_bytes());
    }
    if arguments.findings && is_bare_matrix(&loaded.dataset) {
        latencies()?;
    }
    if let Some(unplaced) = Unplaced::of(&loaded.dataset) {
        return without_map(&unplaced, arguments, common);
    }
    // Its pictures have the manifold's own edges. `geodesica backbone` draws the links.
    let backbone = BackboneSettings { shown: Some(false), ..Default::default() };
    let state = State { view: Some(ViewKind::Manifold), manifold: settings, backbone, ..State::default() };
    check_choice_of_snapshot(&loaded, form, arguments.snapshot)?;
    write(loaded, state, form, arguments.snapshot, input, common)
}

fn snapshots(loaded: &Loaded) -> usize {
    if let Dataset::Latencies(data) = &loaded.dataset { data.snapshots.len() } else { 1 }
}

/// Refuses a kind of file that shows one snapshot, if there are several and none is chosen.
pub(super) fn check_choice_of_snapshot(
    loaded: &Loaded,
    form: Form,
    snapshot: Option<u32>,
) -> Result<(), Failure> {
    let (count, shows_one) =
        (snapshots(loaded), matches!(form, Form::Export(Output::Svg | Output::Glb | Output::Graphml)));
    if shows_one && count > 1 && snapshot.is_none() {
        return Err(Failure::Usage(format!(
            "there are {count} snapshots, and this kind of file shows one: choose it with --snapshot, from 0 to {}",
            count - 1
        )));
    }
    Ok(())
}

/// Solves the manifold view of a state, and writes it: all its snapshots, or the chosen one.
pub(super) fn write(
    loaded: Loaded,
    state: State,
    form: Form,
    snapshot: Option<u32>,
    input: &Input,
    common: &Common,
) -> Result<(), Failure> {
    let count = snapshots(&loaded);
    // A prediction keeps places that the manifold drops, and has given its own warnings.
    let is_reported = state.prediction.origin.is_some() || state.plan.is_shown();
    let mut job = Job::start(loaded, state, input, common)?;
    if !is_reported {
        job.session.view().warnings().iter().for_each(console::warn);
        report(job.session.view_as::<ManifoldView>().dropped());
    }
    let pipeline = job.session.view_as::<ManifoldView>().pipeline().expect("a view of data has a pipeline");
    if count > 1 {
        // A page holds every snapshot, and opens on the chosen one.
        if form == Form::Html {
            pipeline.check_fits_browser().map_err(|error| input.blame(error))?;
            if pipeline.json_bytes() > page::MAX_SERIES_BYTES {
                console::warn(
                    "the page holds the data alone, as the result is too large: it computes that when it opens",
                );
                pipeline.keep_only_shown();
                job.solve();
                return job.write_page(None);
            }
        } else if snapshot.is_some() {
            pipeline.keep_only_shown();
        } else {
            return series::write(pipeline, form, common);
        }
    }
    job.solve();
    job.write(form)
}

/// Writes the findings that need no positions, if findings were asked for, and otherwise refuses.
fn without_map(unplaced: &Unplaced, arguments: &Arguments, common: &Common) -> Result<(), Failure> {
    let (input, remedy) =
        (&arguments.input, format!("{unplaced}, which --template writes with the ids filled in"));
    if !arguments.findings {
        return Err(input
            .blame(Error::new(format!("{remedy}; --findings gives what needs no positions")))
            .into());
    }
    let found = DelayFindings::of(unplaced.data, arguments.snapshot, Extent::All)
        .map_err(|error| input.blame(error))?;
    console::warn(input.blame(Error::new(format!("{remedy}; these findings need no positions"))));
    let mut omission = None;
    let found = found.inspect(|found| omission = omission.take().or_else(|| found.omission.clone()));
    let table = delay_findings_csv(found, &unplaced.data.places);
    omission.iter().for_each(console::warn);
    output::write(common, table.as_bytes())
}

/// Warns of each place that was dropped.
pub(super) fn report(dropped: &[Dropped]) {
    /// More would bury the other warnings.
    const MAX_LINES: usize = 20;
    for Dropped { id, label, reason } in dropped.iter().take(MAX_LINES) {
        let label = if label == id { String::new() } else { format!(" ({})", label.escape_debug()) };
        console::warn(format_args!("dropped {id:?}{label}. {reason}"));
    }
    if dropped.len() > MAX_LINES {
        console::warn(format_args!(
            "dropped {} more places, which the JSON result lists",
            dropped.len() - MAX_LINES
        ));
    }
}
