//! `geodesica predict` and `geodesica plan`, which share a predictor.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::input::{self, Input};
use super::job::{Form, HTML, JSON, SVG};
use super::{Common, Failure, console, manifold, output, progress};
use crate::formats::{File, Loaded};
use crate::manifold::Settings;
use crate::manifold::backbone::BackboneSettings;
use crate::planning::{Among, DemandSource, PlanResult, PlanSettings, read_candidates, start_plan};
use crate::prediction::{PredictionJob, PredictionResult, PredictionSettings, Snapping, split_names};
use crate::state::{State, ViewKind};
use crate::views::export::Output;

/// The delays that a predictor is fitted to.
#[derive(Args)]
struct DelayArguments {
    #[command(flatten)]
    input: Input,
    /// Predict no delay faster than this speed [default: light in fibre; for travel times, the fastest of them]
    #[arg(long, value_name = "KM_PER_S")]
    speed: Option<f64>,
    /// Trust this place's position, given by id or label, and doubt the other end of any impossibly low RTT; may be
    /// repeated
    #[arg(long, value_name = "PLACE")]
    keep: Vec<String>,
    /// Of several snapshots, use this one, counted from 0 [default: each pair's median]
    #[arg(long, value_name = "N")]
    snapshot: Option<u32>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct PredictArguments {
    #[command(flatten)]
    delays: DelayArguments,
    /// Predict from this place too: an id, a label, a city or LAT,LON; may be repeated. A picture is from the first
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    at: Vec<String>,
    /// Whether the validation scores the latency fit's surface too, which is slow [default: up to 64 places]
    #[arg(long, value_name = "yes|no", value_parser = input::yes_or_no)]
    score_surface: Option<bool>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct PlanArguments {
    #[command(flatten)]
    delays: DelayArguments,
    /// Today's sites, each an id, a label, a city or LAT,LON, with commas or else semicolons between; may be repeated
    #[arg(long, value_name = "ID,...", allow_hyphen_values = true)]
    sites: Vec<String>,
    /// How many sites to add
    #[arg(long, value_name = "N")]
    add: u32,
    /// Bring as much demand as possible within this RTT of a site [default: minimise the mean RTT]
    #[arg(long, value_name = "MS")]
    within: Option<f64>,
    /// Add only places of this list of names or table of coordinates [default: the places that have delays]
    #[arg(long, value_name = "FILE")]
    candidates: Option<PathBuf>,
    /// Add only cities of a million people or more, anywhere in the world
    #[arg(long, conflicts_with = "candidates")]
    cities: bool,
    /// What a place weighs: a column's name, `equal`, or `gazetteer` for its city's population [default: the column
    /// weight, users or population, or else equal]
    #[arg(long, value_name = "COLUMN")]
    demand: Option<String>,
}

/// A command's files, read and validated, and the form that it writes.
struct Prepared {
    loaded: Loaded,
    job: PredictionJob,
    form: Form,
    /// What a picture starts from.
    state: State,
}

impl DelayArguments {
    fn prepare(&self, csv: Output, common: &Common) -> Result<Prepared, Failure> {
        let form = output::form(common, &[JSON, ("csv", Form::Export(csv)), SVG, HTML])?;
        let Self { input, speed, keep, snapshot } = self;
        let settings = Settings {
            speed_km_per_s: *speed,
            keep: keep.clone(),
            snapshot: snapshot.unwrap_or(0),
            ..Settings::default()
        };
        settings.validate().map_err(|error| Failure::Usage(error.cause))?;
        let loaded = input.load_delays()?;
        loaded.check_delays().map_err(|error| input.with_flag(error))?;
        manifold::check_choice_of_snapshot(&loaded, form, *snapshot)?;
        // A page opens on a snapshot, and not on the medians.
        let (snapshot, seed) = (snapshot.or(is_picture(form).then_some(0)), common.short_seed());
        let job =
            PredictionJob::new(&loaded, &settings, snapshot, seed).map_err(|error| input.blame(error))?;
        job.warnings().iter().for_each(console::warn);
        manifold::report(&job.data.dropped);
        let state = State {
            view: Some(ViewKind::Manifold),
            manifold: settings,
            backbone: BackboneSettings { shown: Some(false), ..BackboneSettings::default() },
            // No picture shows the validation, which a page can still be asked for.
            prediction: PredictionSettings { origin: None, scores_surface: Some(false), seed },
            ..State::default()
        };
        Ok(Prepared { loaded, job, form, state })
    }
}

fn is_picture(form: Form) -> bool {
    [SVG.1, HTML.1].contains(&form)
}

/// Writes a result as JSON, or else as its table.
fn write_result<T: Serialize>(
    result: &T,
    csv: fn(&T) -> String,
    form: Form,
    common: &Common,
) -> Result<(), Failure> {
    output::write(common, &if form == Form::Json { output::json(result) } else { csv(result).into_bytes() })
}

pub fn predict(arguments: &PredictArguments, common: &Common) -> Result<(), Failure> {
    let PredictArguments { delays, at, score_surface } = arguments;
    let Prepared { loaded, job, form, mut state } = delays.prepare(Output::PredictionCsv, common)?;
    if is_picture(form) {
        let origin = job.data.find_all(at, Snapping::ToMeasured)?.into_iter().next();
        let refusal = || Failure::Usage("a picture shows the delay from one place: name it with --at".into());
        let origin = origin.ok_or_else(refusal)?;
        if job.data.find(&at[0], Snapping::Off)?.index != origin.index {
            console::say(format_args!(
                "The picture is from {}, which is measured and in that city. LAT,LON gives a new place.",
                origin.named()
            ));
        }
        state.prediction.origin = Some(origin.id);
        return manifold::write(loaded, state, form, delays.snapshot, &delays.input, common);
    }
    drop(loaded);
    let mut work =
        job.start(at, if form == Form::Json { *score_surface } else { score_surface.or(Some(false)) })?;
    progress::finish(&mut work);
    let result = work.value().expect("it is finished");
    write_result(&**result, PredictionResult::csv, form, common)?;
    result.summary.iter().for_each(console::say);
    Ok(())
}

pub fn plan(arguments: &PlanArguments, common: &Common) -> Result<(), Failure> {
    let PlanArguments { delays, sites, add, within, candidates, cities, demand } = arguments;
    let mut settings = PlanSettings {
        add: *add,
        within_ms: *within,
        demand: demand.as_deref().map(DemandSource::named).unwrap_or_default(),
        among: if *cities { Among::Cities } else { Among::Measured },
        ..PlanSettings::default()
    };
    settings.validate().map_err(|error| Failure::Usage(error.cause))?;
    if let Some(path) = candidates {
        let name = path.display().to_string();
        let bytes = input::read(path, 0).map_err(|error| error.in_file(&name))?;
        (settings.among, settings.candidates) = (Among::Listed, read_candidates(&File { name, bytes })?);
    }
    let Prepared { loaded, job, form, state } = delays.prepare(Output::PlanCsv, common)?;
    settings.sites = sites.iter().flat_map(|list| split_names(list, &job.data)).collect();
    let (mut work, warning) = start_plan(job, &settings)?;
    warning.iter().for_each(console::warn);
    progress::finish(&mut work);
    let result = work.value().expect("it is finished");
    if is_picture(form) {
        manifold::write(
            loaded,
            State { plan: settings, ..state },
            form,
            delays.snapshot,
            &delays.input,
            common,
        )?;
    } else {
        write_result(&**result, PlanResult::csv, form, common)?;
    }
    result.summary.iter().for_each(console::say);
    Ok(())
}
