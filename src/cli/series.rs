//! Writes a series of manifolds while it is computed, so that its frames are never all in memory.

use std::io::{self, Write};

use super::job::Form;
use super::{Common, Failure, output, progress};
use crate::manifold::findings::{findings_csv, pairs_csv};
use crate::manifold::{ManifoldSeries, SeriesFrame, SeriesPipeline};
use crate::views::export::{Output, json};

/// Solves a pipeline of several snapshots, and writes its JSON, its pairs or its findings.
pub fn write(pipeline: &mut SeriesPipeline, form: Form, common: &Common) -> Result<(), Failure> {
    output::stream(common, |out| match form {
        Form::Export(Output::PairsCsv) => write_csv(pipeline, pairs_csv, out),
        Form::Export(Output::FindingsCsv) => write_csv(pipeline, findings_csv, out),
        _ => write_json(pipeline, out),
    })
}

fn write_json(pipeline: &mut SeriesPipeline, out: &mut dyn Write) -> io::Result<()> {
    let empty = json(&ManifoldSeries::of(Vec::new()));
    let (opening, closing) = empty.split_at(empty.find(']').expect("a series has a list of frames"));
    let mut before = opening;
    progress::finish_with(pipeline, |pipeline| {
        pipeline
            .take_frames()
            .iter()
            .try_for_each(|frame| write!(out, "{}{}", std::mem::replace(&mut before, ","), json(frame)))
    })?;
    writeln!(out, "{closing}")
}

fn write_csv(
    pipeline: &mut SeriesPipeline,
    table: fn(&[SeriesFrame]) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut header_lines = 0;
    progress::finish_with(pipeline, |pipeline| {
        let frames = pipeline.take_frames();
        if frames.is_empty() {
            return Ok(());
        }
        // Each batch is a table of its own, and only the first keeps its header.
        let (table, skipped) = (table(&frames), std::mem::replace(&mut header_lines, 1));
        out.write_all(table.splitn(skipped + 1, '\n').last().unwrap_or_default().as_bytes())
    })
}
