//! The command line: one file for each command, and the input and output that they share.

// These macros panic when their stream is closed or full: `console` and `output` do not.
#![deny(clippy::print_stderr, clippy::print_stdout)]

mod backbone;
mod common;
mod console;
mod curvature;
mod diagram;
mod embed;
mod folders;
mod generate;
mod input;
mod inspect;
mod job;
mod manifold;
mod navigate;
mod output;
pub mod page;
mod predict;
mod progress;
mod series;
mod study;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

pub use common::Templates;
use common::{Common, Failure};

use crate::data::generators::GeneratorSettings;
use crate::embedding::applications::{aggregation, mirrors};

/// Shows the geometry of a network.
#[derive(Parser)]
#[command(name = "geodesica", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Say what a set of files holds
    Inspect(inspect::Arguments),
    /// Give the Ollivier-Ricci curvature of each edge of a graph
    Curvature(curvature::Arguments),
    /// Draw a graph in the plane, the hyperbolic plane, the sphere or a torus
    Embed(embed::Arguments),
    /// Embed a graph, and measure greedy routing, centralities and spreading on the embedding
    Navigate(navigate::NavigateArguments),
    /// Topology aggregation: encode the distances between a network's border nodes as coordinates
    Aggregate(navigate::Arguments<aggregation::Settings>),
    /// Estimate distances from a few tracers, and choose each node's nearest mirror
    Mirrors(navigate::Arguments<mirrors::Settings>),
    /// Fit a latency manifold, a curved map, to the RTTs between places
    Manifold(manifold::Arguments),
    /// Infer the few links that explain the RTTs between places, and what cutting some would do
    Backbone(backbone::Arguments),
    /// Predict the RTT of every pair of places, and from new ones, with 90% intervals
    Predict(predict::PredictArguments),
    /// Choose the sites to add that bring most demand within a budget of delay
    Plan(predict::PlanArguments),
    /// Draw the routes from probes to a target, through time
    Routes(diagram::RoutesArguments),
    /// Find the routing events behind the changes in some traceroutes
    Events(diagram::EventsArguments),
    /// Stack a table of values through time as a streamgraph
    Stream(diagram::StreamArguments),
    /// Lay out a network on a layer above its map
    Anchor(diagram::AnchorArguments),
    /// Make, publish and analyse a user study that compares the geometries
    Study(study::Arguments),
    /// Make a random graph of a known model
    Generate(GeneratorSettings),
}

/// Runs a command line, whose first word is the program's name, and gives its exit status.
///
/// Only `.html` needs the `templates`. A process can run one command, since that sizes its pool of threads.
pub fn run(arguments: impl IntoIterator<Item = OsString>, templates: Option<Templates>) -> u8 {
    let matches = Cli::command().try_get_matches_from(arguments);
    let parsed = matches.and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, input_paths(&matches))));
    let (mut cli, inputs) = match parsed {
        Ok(parsed) => parsed,
        // The help and the version come this way too.
        Err(message) => {
            message.print().ok();
            return if message.use_stderr() { 2 } else { 0 };
        }
    };
    cli.common.templates = templates;
    let (message, status) = match output::check(&cli.common, &inputs).and_then(|()| dispatch(cli)) {
        Ok(()) => return 0,
        Err(Failure::Input(error)) => (error.to_string(), 1),
        Err(Failure::Usage(message)) => (message, 2),
    };
    console::say(format_args!("error: {message}"));
    status
}

/// Every path on the command line but the output's, so that no command or flag can be overlooked.
fn input_paths(matches: &ArgMatches) -> Vec<PathBuf> {
    let ids = matches.ids().map(|id| id.as_str()).filter(|&id| id != "output");
    let own = ids.filter_map(|id| matches.try_get_many::<PathBuf>(id).ok()?).flatten().cloned();
    own.chain(matches.subcommand().into_iter().flat_map(|(_, inner)| input_paths(inner))).collect()
}

fn dispatch(Cli { command, common }: Cli) -> Result<(), Failure> {
    /// More than any machine has cores, and few enough to start at once.
    const MAX_THREADS: usize = 1024;
    let threads = common.threads.map_or(0, |threads| threads.get().min(MAX_THREADS));
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .use_current_thread()
        .build_global()
        .map_err(|cause| Failure::Usage(format!("cannot start the threads: {cause}")))?;
    match command {
        Command::Inspect(arguments) => inspect::run(&arguments, &common),
        Command::Curvature(arguments) => curvature::run(&arguments, &common),
        Command::Embed(arguments) => embed::run(&arguments, &common),
        Command::Navigate(arguments) => navigate::navigate(&arguments, &common),
        Command::Aggregate(arguments) => navigate::aggregate(&arguments, &common),
        Command::Mirrors(arguments) => navigate::choose_mirrors(&arguments, &common),
        Command::Manifold(arguments) => manifold::run(&arguments, &common),
        Command::Backbone(arguments) => backbone::run(&arguments, &common),
        Command::Predict(arguments) => predict::predict(&arguments, &common),
        Command::Plan(arguments) => predict::plan(&arguments, &common),
        Command::Routes(arguments) => diagram::routes(arguments, &common),
        Command::Events(arguments) => diagram::events(arguments, &common),
        Command::Stream(arguments) => diagram::stream(arguments, &common),
        Command::Anchor(arguments) => diagram::anchor(arguments, &common),
        Command::Study(arguments) => study::run(&arguments, &common),
        Command::Generate(settings) => generate::run(&settings, &common),
    }
}
