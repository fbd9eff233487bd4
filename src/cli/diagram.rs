//! `geodesica routes`, `events`, `stream` and `anchor`: the flat views, which all write the same forms.

use clap::Args;
use glam::DVec2;

use super::page::{self, Origin};
use super::{Common, Failure, input::Input, output, progress};
use crate::formats::time;
use crate::routing::{events::similarity, routes};
use crate::scene::color::Theme;
use crate::session::diagrams::Panel;
use crate::session::{Output, Session};
use crate::state::{State, ViewKind};
use crate::{anchored, stream};

#[derive(Args)]
pub struct Routes {
    #[command(flatten)]
    input: Input,
    /// Its address or name [default: the one with most traceroutes]
    #[arg(long, value_name = "ADDRESS")]
    target: Option<String>,
    /// The probes' ids, with commas between [default: all, or a sample of 50]
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    probes: Vec<String>,
    /// Only traceroutes from this time on: a date, or Unix seconds
    #[arg(long, value_name = "TIME", value_parser = moment)]
    from: Option<f64>,
    /// Only traceroutes up to this time
    #[arg(long, value_name = "TIME", value_parser = moment)]
    to: Option<f64>,
    /// The moment that a picture shows [default: that at which most routes change]
    #[arg(long, value_name = "TIME", value_parser = moment)]
    at: Option<f64>,
    /// The networks whose routers a picture shows, such as AS64496,AS64497
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    open: Option<Vec<String>>,
}

#[derive(Args)]
pub struct Events {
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
    /// What the lowest layer rests on
    #[arg(long, value_enum, default_value_t)]
    baseline: stream::StreamBaseline,
    /// How the layers are stacked
    #[arg(long, value_enum, default_value_t)]
    order: stream::StreamOrder,
}

#[derive(Args)]
pub struct Anchor {
    #[command(flatten)]
    input: Input,
    /// From 0, the true positions, to 1, the most readable
    #[arg(long, value_name = "R", default_value_t = anchored::Settings::default().readability)]
    readability: f64,
    /// Look for a planar drawing with level and upright edges, and each node in a square round its place
    #[arg(long)]
    rectilinear: bool,
    /// The side of those squares, in the positions' units [default: the largest at which none overlap]
    #[arg(long, value_name = "SIDE", requires = "rectilinear")]
    square: Option<f64>,
}

fn moment(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite());
    time::of_text(text)
        .filter(|_| text.contains(['-', ' ']))
        .or(seconds)
        .ok_or("write it as 2019-05-13T00:32")
}

pub fn routes(
    Routes { input, target, probes, from, to, at, open }: Routes,
    common: &Common,
) -> Result<(), Failure> {
    let span = from.or(to).map(|_| [from.unwrap_or(0.0), to.unwrap_or(1e10)]);
    let routes = routes::Settings { target, probes, span, open, time: at };
    run(&input, State { view: Some(ViewKind::Routes), routes, ..State::default() }, common)
}

pub fn events(Events { input, min_impact }: Events, common: &Common) -> Result<(), Failure> {
    let events = similarity::Settings { min_impact, ..Default::default() };
    run(&input, State { view: Some(ViewKind::Events), events, ..State::default() }, common)
}

pub fn stream(
    StreamArguments { input, baseline, order }: StreamArguments,
    common: &Common,
) -> Result<(), Failure> {
    let stream = stream::Settings { baseline, order, seed: common.short_seed() };
    run(&input, State { view: Some(ViewKind::Stream), stream, ..State::default() }, common)
}

pub fn anchor(
    Anchor { input, readability, rectilinear, square }: Anchor,
    common: &Common,
) -> Result<(), Failure> {
    let anchored = anchored::Settings { readability, rectilinear, square, seed: common.short_seed() };
    anchored.check().map_err(|error| Failure::Usage(error.cause))?;
    run(&input, State { view: Some(ViewKind::Anchored), anchored, ..State::default() }, common)
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Json,
    Export(Output),
    Html,
}

fn run(input: &Input, mut state: State, common: &Common) -> Result<(), Failure> {
    const VIEWPORT: DVec2 = DVec2::new(1200.0, 800.0);
    let [csv, svg, graphml] = [Output::Csv, Output::Svg, Output::Graphml].map(Form::Export);
    let forms =
        [("json", Form::Json), ("csv", csv), ("svg", svg), ("html", Form::Html), ("graphml", graphml)];
    let form = output::form(common, &forms[..if state.view == Some(ViewKind::Stream) { 4 } else { 5 }])?;
    // A page holds the files themselves.
    let (files, streams) =
        if form == Form::Html { (input.files()?.to_vec(), Vec::new()) } else { input.streamed()? };
    state.data.reading = input.options()?;
    let mut desk = Session::open(&files, streams, None, &state, Theme::Light)
        .map_err(|error| input.with_flag(input.blame(error)))?;
    // On opening, a view that does not suit the data is passed over. Asked for again, it is refused.
    desk.configure(&state, Theme::Light).map_err(|error| input.blame(error))?;
    input.warn(desk.warnings());
    progress::finish(&mut desk);
    desk.report()
        .and_then(|report| remark(report.diagram?.panel, &state))
        .into_iter()
        .for_each(|text| eprintln!("warning: {text}"));
    let bytes = match form {
        Form::Export(output) => desk.export(output, None, VIEWPORT)?,
        Form::Json => (desk.take_result().expect("a finished view has a result") + "\n").into(),
        Form::Html => {
            let still = String::from_utf8_lossy(&desk.export(Output::Svg, None, VIEWPORT)?).into_owned();
            let result = desk.take_result().expect("a finished view has a result");
            page::html(&Origin { common, input, state }, &result, Some(&still))?
        }
    };
    output::write(common, &bytes)
}

/// What the app's panel would tell the user.
fn remark(panel: Panel, state: &State) -> Option<String> {
    match panel {
        Panel::Routes(report) => {
            let [shown, available] = report.probes;
            let remarks = [
                (
                    !report.has_systems,
                    "no table gives autonomous systems, so routers are grouped by prefix".to_owned(),
                ),
                (
                    shown < available && state.routes.probes.is_empty(),
                    format!("{shown} of the {available} probes are shown: choose them with --probes"),
                ),
                (
                    report.targets.len() > 1 && state.routes.target.is_none(),
                    format!("of several targets, {} is shown: choose one with --target", report.target),
                ),
            ];
            let remarks: Vec<String> =
                remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1).collect();
            (!remarks.is_empty()).then(|| remarks.join("\nwarning: "))
        }
        Panel::Anchored(report) if report.counts[1] == report.counts[2] => {
            Some("no node has a place: give each a latitude and a longitude, or an x and a y".to_owned())
        }
        Panel::Anchored(report) => report.rectilinear.filter(|found| !found.solved).map(|found| found.reason),
        Panel::Events(_) | Panel::Stream(_) => None,
    }
}
