//! `geodesica generate`.

use super::{Common, Failure, output};
use crate::data::Network;
use crate::data::generators::GeneratorSettings;
use crate::formats::write;

type Writer = fn(&Network) -> String;

pub fn run(settings: &GeneratorSettings, common: &Common) -> Result<(), Failure> {
    let forms: [(&str, Writer); 2] = [("csv", write::edges_csv), ("graphml", write::graphml)];
    let form = output::form(common, &forms)?;
    let network = settings.network(common.seed).map_err(|error| Failure::Usage(error.cause))?;
    output::write(common, form(&network).as_bytes())
}
