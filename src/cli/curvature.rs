//! `geodesica curvature`.

use clap::Args;

use super::{Common, Failure, console, input::Input, output, progress};
use crate::curvature::{Idleness, NetworkCurvature};
use crate::data::Weights;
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
    let &Arguments { ref input, idleness, lin_lu_yau, weights } = arguments;
    let idleness = if lin_lu_yau { Idleness::LinLuYau } else { idleness };
    let curvature = NetworkCurvature::new(input.load()?.dataset, weights, idleness, "geodesica manifold");
    let NetworkCurvature { ids, edges, mut job, warning } = curvature.map_err(|error| input.blame(error))?;
    warning.into_iter().for_each(|warning| console::warn(input.blame(warning)));
    progress::finish(&mut job);

    let mut csv = Csv::new(["source", "target", "curvature"]);
    for (ends, &curvature) in edges.iter().zip(job.values()) {
        let [source, target] = ends.map(|node| Cell::Text(&ids[node as usize]));
        csv.row([source, target, Cell::Number(curvature)]);
    }
    output::write(common, csv.finish().as_bytes())
}
