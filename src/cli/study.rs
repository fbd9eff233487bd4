//! `geodesica study`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand};

use super::{Common, Failure, console, input, output, page, progress};
use crate::embedding::Space;
use crate::error::{self, Error};
use crate::formats::File;
use crate::study::analysis::{AnalysisTable, StudyAnalysis};
use crate::study::{
    Design, Family, Interaction, NamedGraph, Setup, Study, StudyBuilder, StudyLook, StudyTask,
};

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a study file, with its answer keys
    New(New),
    /// Write what participants get, without the keys: the page (.html), or the study alone (.json)
    Publish {
        /// The study file, or a published page
        file: PathBuf,
    },
    /// Score responses, and write the statistics (.json), a tidy table (.csv) or a report (.html)
    Analyze(Analyze),
}

#[derive(Args)]
struct New {
    /// Your own graphs, one in each file; a folder stands for the files in it
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The graphs to generate [default: the first nine, or none beside your own]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "NAMES")]
    generated: Option<Vec<Family>>,
    /// The spaces to compare [default: the first three]
    #[arg(long, value_parser = condition(), value_delimiter = ',', value_name = "NAMES")]
    conditions: Option<Vec<Space>>,
    /// What to ask [default: all]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "NAMES")]
    tasks: Option<Vec<StudyTask>>,
    /// How many of the tasks one participant gets [default: 2]
    #[arg(long, value_name = "N")]
    tasks_each: Option<u32>,
    /// Questions for each graph and task [default: 3, or 4 with four conditions]
    #[arg(long, value_name = "N")]
    instances: Option<u32>,
    /// How stimuli are drawn
    #[arg(long, value_enum, default_value = "clear")]
    look: StudyLook,
    /// What participants may do; with no names, nothing [default: all]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "NAMES", num_args = 0..=1)]
    interactions: Option<Vec<Interaction>>,
    /// Where the page posts responses
    #[arg(long, value_name = "URL")]
    receiver: Option<String>,
    /// Prolific's code, shown with its link once all is saved
    #[arg(long, value_name = "CODE")]
    completion_code: Option<String>,
}

#[derive(Args)]
struct Analyze {
    /// The study file and the responses, in any order; a folder stands for the files in it
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Count sessions that were not finished, too
    #[arg(long)]
    include_partial: bool,
    /// Write this table as CSV [default for .csv: trials]
    #[arg(long, value_enum)]
    table: Option<AnalysisTable>,
}

fn condition() -> impl TypedValueParser<Value = Space> {
    PossibleValuesParser::new(Space::ALL.map(Space::name)).try_map(|name| serde_json::from_value(name.into()))
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<(), Failure> {
    match &arguments.command {
        Command::New(arguments) => new(arguments, common),
        Command::Publish { file } => publish(file, common),
        Command::Analyze(arguments) => analyze(arguments, common),
    }
}

fn read(path: &Path) -> error::Result<File> {
    let name = path.display().to_string();
    Ok(File { bytes: input::read(path, 0).map_err(|error| error.in_file(&name))?, name })
}

fn new(arguments: &New, common: &Common) -> Result<(), Failure> {
    output::form(common, &[("json", ())])?;
    let defaults = Design::default();
    let conditions = arguments.conditions.clone().unwrap_or(defaults.conditions);
    let tasks = arguments.tasks.clone().unwrap_or(defaults.tasks);
    let generated = arguments.files.is_empty().then_some(defaults.generated);
    let design = Design {
        generated: arguments.generated.clone().or(generated).unwrap_or_default(),
        tasks_each: arguments.tasks_each.unwrap_or(defaults.tasks_each.min(tasks.len() as u32)),
        instances: arguments.instances.unwrap_or(defaults.instances.max(conditions.len() as u32)),
        look: arguments.look,
        seed: common.short_seed(),
        conditions,
        tasks,
    };
    let defaults = Setup::default();
    let setup = Setup {
        interactions: arguments.interactions.clone().unwrap_or(defaults.interactions),
        receiver: arguments.receiver.clone(),
        completion_code: arguments.completion_code.clone(),
        ..defaults
    };
    design.validate().and(setup.validate()).map_err(|error| Failure::Usage(error.cause))?;

    let files = super::folders::expanded(&arguments.files)?
        .iter()
        .map(|path| read(path))
        .collect::<error::Result<_>>()?;
    let (sources, warnings) = NamedGraph::read_all(files)?;
    for warning in warnings {
        console::warn(warning);
    }
    let mut builder = StudyBuilder::new(design, sources)?;
    progress::finish(&mut builder);
    output::write(common, editable(&builder.study(setup)?).as_bytes())
}

/// The setup indented, for editing, and the long rest on one line.
fn editable(study: &Study) -> String {
    let json = |result: serde_json::Result<String>| result.expect("a study has only string keys");
    let indented = json(serde_json::to_string_pretty(&study.setup));
    let (whole, setup) = (json(serde_json::to_string(study)), json(serde_json::to_string(&study.setup)));
    whole.replacen(&format!("\"setup\":{setup},"), &format!("\n\"setup\": {indented},\n"), 1) + "\n"
}

fn publish(path: &Path, common: &Common) -> Result<(), Failure> {
    let is_page = output::form(common, &[("json", false), ("html", true)])?;
    let file = read(path)?;
    let study = Study::read(&file.bytes).unwrap_or_else(|| Err(Error::new("this is not a study file")));
    let study = study.map_err(|error| error.in_file(&file.name))?.published();
    study.setup.validate_for_publishing().map_err(|error| error.in_file(&file.name))?;
    if study.setup.receiver.is_none() {
        console::warn("the study has no receiver, so responses go to a parent frame or a download");
    }
    if !is_page {
        return output::write(common, &output::json(&study));
    }
    let page = common.templates()?.runner.replacen(page::MARK, &study.page_element(), 1);
    output::write(common, page.as_bytes())
}

/// A path, or the JSON files in it.
fn listed(path: &Path) -> error::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let failed = |cause| Error::new(format!("cannot read: {cause}")).in_file(&path.display().to_string());
    let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(failed)?;
    paths.retain(|path| {
        path.extension()
            .is_some_and(|ending| ["json", "jsonl", "ndjson"].iter().any(|known| ending == *known))
    });
    paths.sort();
    Ok(paths)
}

fn analyze(arguments: &Analyze, common: &Common) -> Result<(), Failure> {
    #[derive(Clone, Copy)]
    enum Form {
        Json,
        Csv,
        Report,
    }
    let forms = [("csv", Form::Csv), ("json", Form::Json), ("html", Form::Report)];
    let form = match arguments.table {
        Some(_) => output::form(common, &forms[..1])?,
        None => output::named_form(common, &[forms[1], forms[0], forms[2]])?.1,
    };
    let (mut found, mut responses) = (None::<Study>, Vec::new());
    for given in &arguments.files {
        for path in listed(given)? {
            let file = read(&path)?;
            match Study::read(&file.bytes).transpose().map_err(|error| error.in_file(&file.name))? {
                Some(study) if found.as_ref().is_some_and(|first| first.id != study.id) => {
                    return Err(Error::new("this is a second study: give only one")
                        .in_file(&file.name)
                        .into());
                }
                Some(study) => found = found.or(Some(study)),
                None => responses.push(file),
            }
        }
    }
    let study = found
        .ok_or_else(|| Error::new("none of the files is a study: give the study file with its responses"))?;
    let analysis = StudyAnalysis::new(&study, &responses, arguments.include_partial)?;

    for warning in &analysis.warnings {
        console::warn(warning);
    }
    console::say(analysis.summary());
    let bytes = match form {
        Form::Json => output::json(&analysis),
        Form::Csv => analysis.csv(arguments.table.unwrap_or_default()).into(),
        Form::Report => analysis.html().into(),
    };
    output::write(common, &bytes)
}
