//! `geodesica curvature`.

use clap::Args;

use super::{Common, Failure, input::Input, output, progress};
use crate::curvature::{CurvatureJob, Idleness, check_lengths};
use crate::data::{Dataset, Graph, Weights};
use crate::error::{Error, Result};
use crate::formats::write::{Cell, Csv};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The fraction of a node's mass that stays where it is, from 0 to 1
    #[arg(long, value_name = "A", default_value = "0", value_parser = idleness, allow_negative_numbers = true)]
    idleness: Idleness,
    /// Give the limit of curvature / (1 - idleness) as the idleness goes to 1
    #[arg(long, conflicts_with = "idleness")]
    lin_lu_yau: bool,
    /// What the edges' weights mean
    #[arg(long, value_enum, default_value_t)]
    weights: Weights,
}

fn idleness(text: &str) -> Result<Idleness> {
    Idleness::fixed(text.parse().map_err(|_| Error::new("the idleness must be a number from 0 to 1"))?)
}

pub fn run(arguments: &Arguments, common: &Common) -> std::result::Result<(), Failure> {
    output::form(common, &[("csv", ())])?;
    let dataset = arguments.input.load()?.dataset;
    let table = table(dataset, arguments).map_err(|error| arguments.input.blame(error))?;
    output::write(common, table.as_bytes())
}

fn table(dataset: Dataset, arguments: &Arguments) -> Result<String> {
    let Dataset::Network(network) = dataset else {
        return Err(Error::new(
            "these are latencies, not a graph: `geodesica manifold` picks their edges and gives the curvature of each",
        ));
    };
    let graph = Graph::of_network(&network, arguments.weights)?;
    check_lengths(&graph, |node| &network.ids[node])?;
    if arguments.weights != Weights::Ignore && graph.lengths().is_none() {
        eprintln!(
            "warning: {}",
            arguments.input.blame(Error::new("no edge has a weight, so each has length 1"))
        );
    }
    let edges = graph.edges().to_vec();
    let mut job =
        CurvatureJob::new(graph, if arguments.lin_lu_yau { Idleness::LinLuYau } else { arguments.idleness })?;
    progress::finish(&mut job);

    let mut csv = Csv::new(["source", "target", "curvature"]);
    for (ends, &curvature) in edges.iter().zip(job.values()) {
        let [source, target] = ends.map(|node| Cell::Text(&network.ids[node as usize]));
        csv.row([source, target, Cell::Number(curvature)]);
    }
    Ok(csv.finish())
}
