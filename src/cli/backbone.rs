//! `geodesica backbone`.

use clap::Args;

use super::job::{Form, HTML, JSON, SVG};
use super::{Common, Failure, console, input::Input, manifold, output, progress};
use crate::manifold::Settings;
use crate::manifold::backbone::{BackboneJob, BackboneSettings, affected_csv, links_csv, split_cut};
use crate::state::{State, ViewKind};
use crate::views::export::Output;

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Merge places nearer than this, by single linkage; 0 merges none [default: merge each city]
    #[arg(long, value_name = "KM")]
    cluster_km: Option<f64>,
    /// Cut the link between two places, each an id, a label, a city or LAT,LON; may be repeated
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    cut: Vec<String>,
    /// Take out a place with all its links; may be repeated
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    without: Vec<String>,
    /// Compare delays with this speed [default: light in fibre; for travel times, the fastest of them]
    #[arg(long, value_name = "KM_PER_S")]
    speed: Option<f64>,
    /// Trust this place's position, given by id or label, and drop the other end of any impossibly low RTT; may
    /// be repeated
    #[arg(long, value_name = "PLACE")]
    keep: Vec<String>,
    /// Of several snapshots, use this one, counted from 0 [default: each pair's median]
    #[arg(long, value_name = "N")]
    snapshot: Option<u32>,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<(), Failure> {
    let csv = Form::Export(Output::BackboneCsv);
    let form = output::form(common, &[JSON, ("csv", csv), SVG, ("glb", Form::Export(Output::Glb)), HTML])?;
    let Arguments { input, cluster_km, cut, without, speed, keep, snapshot } = arguments;
    let settings = Settings {
        cluster_km: *cluster_km,
        speed_km_per_s: *speed,
        keep: keep.clone(),
        snapshot: snapshot.unwrap_or(0),
        ..Settings::default()
    };
    settings.validate().map_err(|error| Failure::Usage(error.cause))?;
    // Only the form of a cut can be checked before the places are known.
    cut.iter()
        .try_for_each(|text| split_cut(text, &[]).map(drop))
        .map_err(|error| Failure::Usage(error.cause))?;

    let loaded = input.load_delays()?;
    loaded.check_delays().map_err(|error| input.with_flag(error))?;
    let is_picture = form != Form::Json && form != csv;
    if is_picture {
        manifold::check_choice_of_snapshot(&loaded, form, *snapshot)?;
    }
    // A page opens on a snapshot, and not on the medians.
    let snapshot = snapshot.or(is_picture.then_some(0));
    let job = BackboneJob::new(&loaded.dataset, &settings, snapshot).map_err(|error| input.blame(error))?;
    if !is_picture {
        job.warnings.iter().for_each(console::warn);
        manifold::report(&job.data.dropped);
    }
    let cut = cut.iter().map(|text| split_cut(text, &job.data.places)).collect::<Result<_, _>>()?;
    let mut work = job.start(BackboneSettings { shown: None, cut, without: without.clone() })?;
    progress::finish(&mut work);
    let result = work.value().expect("it is finished").as_ref().as_ref().map_err(Clone::clone)?;
    if is_picture {
        let backbone =
            BackboneSettings { shown: Some(true), cut: result.cut.clone(), without: result.without.clone() };
        let state =
            State { view: Some(ViewKind::Manifold), manifold: settings, backbone, ..State::default() };
        manifold::write(loaded, state, form, arguments.snapshot, input, common)?;
    } else if form == csv {
        let table = if result.affected.is_some() { affected_csv } else { links_csv };
        output::write(common, table(result).as_bytes())?;
    } else {
        output::write(common, &output::json(result))?;
    }
    result.summary.iter().for_each(console::say);
    Ok(())
}
