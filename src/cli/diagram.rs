//! `geodesica routes`, `events`, `stream` and `anchor`: the diagram views.

use clap::Args;

use super::job::{CSV, Form, GRAPHML, HTML, JSON, Job, SVG};
use super::{Common, Failure, console, input::Input, output};
use crate::formats::time;
use crate::routing::{events::similarity, routes};
use crate::session::SessionSource;
use crate::state::{State, ViewKind};
use crate::views::anchored::AnchoredModel;
use crate::views::diagram::DiagramView;
use crate::views::routes::RoutesModel;
use crate::views::stream::StreamModel;
use crate::{anchored, stream};

#[derive(Args)]
pub struct RoutesArguments {
    #[command(flatten)]
    input: Input,
    /// The target's address or name [default: the one with most traceroutes]
    #[arg(long, value_name = "ADDRESS")]
    target: Option<String>,
    /// The probes' ids, with commas between [default: all, or a sample of 50]
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    probes: Vec<String>,
    /// Only traceroutes from this time on: a date, or Unix seconds
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    from: Option<f64>,
    /// Only traceroutes up to this time
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    to: Option<f64>,
    /// The time that a picture shows [default: that at which most routes change]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    at: Option<f64>,
    /// The ASes whose routers a picture shows, such as AS64496,AS64497
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    open: Option<Vec<String>>,
}

#[derive(Args)]
pub struct EventsArguments {
    #[command(flatten)]
    input: Input,
    /// Only events that change at least this many paths
    #[arg(long, value_name = "N")]
    min_impact: Option<usize>,
}

#[derive(Args)]
pub struct StreamArguments {
    #[command(flatten)]
    input: Input,
    /// The baseline that the lowest layer rests on
    #[arg(long, value_enum, default_value_t)]
    baseline: stream::StreamBaseline,
    /// How the layers are stacked
    #[arg(long, value_enum, default_value_t)]
    order: stream::StreamOrder,
}

#[derive(Args)]
pub struct AnchorArguments {
    #[command(flatten)]
    input: Input,
    /// From 0, the true positions, to 1, the most readable
    #[arg(long, value_name = "R", default_value_t = anchored::Settings::default().readability)]
    readability: f64,
    /// Look for a planar drawing with horizontal and vertical edges, and each node in a square round its place
    #[arg(long)]
    rectilinear: bool,
    /// The side of those squares, in the positions' units [default: the largest at which none overlap]
    #[arg(long, value_name = "SIDE", requires = "rectilinear")]
    square: Option<f64>,
}

fn parse_time(text: &str) -> Result<f64, &'static str> {
    time::zone_assumption(text).into_iter().for_each(console::warn);
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite());
    time::of_text(text)
        .filter(|_| text.contains(['-', ' ']))
        .or(seconds)
        .ok_or("write it as 2019-05-13T00:32")
}

pub fn routes(
    RoutesArguments { input, target, probes, from, to, at, open }: RoutesArguments,
    common: &Common,
) -> Result<(), Failure> {
    let span = from.or(to).map(|_| [from.unwrap_or(0.0), to.unwrap_or(1e10)]);
    let routes = routes::Settings { target, probes, span, open, time: at };
    let (chose_probes, chose_target) = (!routes.probes.is_empty(), routes.target.is_some());
    let state = State { view: Some(ViewKind::Routes), routes, ..State::default() };
    let (mut job, form) = solve(&input, state, common, FORMS)?;
    let panel = job.session.view_as::<DiagramView<RoutesModel>>().panel().choice;
    let [shown, available] = panel.probes;
    if !panel.has_asns {
        console::warn("no table gives autonomous systems, so routers are grouped by prefix");
    }
    if shown < available && !chose_probes {
        console::warn(format_args!("{shown} of the {available} probes are shown: choose them with --probes"));
    }
    if panel.targets.len() > 1 && !chose_target {
        console::warn(format_args!(
            "of several targets, {} is shown: choose one with --target",
            panel.target
        ));
    }
    job.write(form)
}

pub fn events(
    EventsArguments { input, min_impact }: EventsArguments,
    common: &Common,
) -> Result<(), Failure> {
    let events = similarity::Settings { min_impact, ..Default::default() };
    let state = State { view: Some(ViewKind::Events), events, ..State::default() };
    solve(&input, state, common, FORMS).and_then(|(job, form)| job.write(form))
}

pub fn stream(
    StreamArguments { input, baseline, order }: StreamArguments,
    common: &Common,
) -> Result<(), Failure> {
    let stream = stream::Settings { baseline, order, seed: common.short_seed() };
    let state = State { view: Some(ViewKind::Stream), stream, ..State::default() };
    let (mut job, form) = solve(&input, state, common, &[JSON, CSV, SVG, HTML])?;
    if let Some(choice) = job.session.view_as::<DiagramView<StreamModel>>().panel().traceroutes
        && let [shown, available] = choice.probes
        && (shown < available || choice.targets.len() > 1)
    {
        console::warn(format_args!(
            "this counts {shown} of the {available} probes towards {}: for others, give it a result of \
             `geodesica routes`",
            choice.target
        ));
    }
    job.write(form)
}

pub fn anchor(
    AnchorArguments { input, readability, rectilinear, square }: AnchorArguments,
    common: &Common,
) -> Result<(), Failure> {
    let anchored = anchored::Settings { readability, rectilinear, square, seed: common.short_seed() };
    anchored.validate().map_err(|error| Failure::Usage(error.cause))?;
    let state = State { view: Some(ViewKind::Anchored), anchored, ..State::default() };
    let (mut job, form) = solve(&input, state, common, FORMS)?;
    let panel = job.session.view_as::<DiagramView<AnchoredModel>>().panel();
    let [_, unplaced, nodes] = panel.counts;
    if unplaced == nodes {
        console::warn("no node has a place: give each a latitude and a longitude, or an x and a y");
    } else if let Some(found) = panel.rectilinear.filter(|found| !found.solved) {
        console::warn(found.reason);
    }
    job.write(form)
}

const FORMS: &[(&str, Form)] = &[JSON, CSV, SVG, HTML, GRAPHML];

/// Reads data or a stored result, and computes its view. Gives that with the one of `forms` that is asked for.
fn solve<'a>(
    input: &'a Input,
    mut state: State,
    common: &'a Common,
    forms: &[(&str, Form)],
) -> Result<(Job<'a>, Form), Failure> {
    let form = output::form(common, forms)?;
    // A page holds the files themselves, so they cannot be streamed.
    let (files, streams) =
        if form == Form::Html { (input.files()?.to_vec(), Vec::new()) } else { input.streamed()? };
    state.data.reading = input.options()?;
    let source = SessionSource::read(&files, streams, None, &state)
        .map_err(|error| input.with_flag(input.blame(error)))?;
    let mut job = Job::start(source, state, input, common)?;
    input.warn(&job.session.data().warnings);
    job.solve();
    Ok((job, form))
}
