//! Writes a result to standard output or to a file, which a failed run leaves untouched.

mod clash;
mod draft;

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use draft::Draft;

use super::{Common, Failure};
use crate::error::Error;

/// Picks the one of a command's `forms` that the output's extension asks for; with no file, the first.
pub fn form<F: Copy>(common: &Common, forms: &[(&str, F)]) -> Result<F, Failure> {
    let (name, form) = named_form(common, forms)?;
    // A build without the viewer is refused now, and not when the work is done.
    if name == "html" {
        common.templates()?;
    }
    Ok(form)
}

/// Picks a form as [`form`] does, and gives its extension too. It does not ask for the viewer.
pub fn named_form<'a, F: Copy>(common: &Common, forms: &[(&'a str, F)]) -> Result<(&'a str, F), Failure> {
    let Some(path) = common.output.as_deref().filter(|path| !is_stream(path)) else { return Ok(forms[0]) };
    let ending = path.extension().unwrap_or_default();
    let Some(&found) = forms.iter().find(|(name, _)| ending.eq_ignore_ascii_case(name)) else {
        let endings: Vec<String> = forms.iter().map(|(name, _)| format!(".{name}")).collect();
        return Err(Failure::Usage(format!(
            "{}: this command writes {}",
            path.display(),
            endings.join(", ")
        )));
    };
    Ok(found)
}

/// A result as one line of JSON.
pub fn json(result: &impl Serialize) -> Vec<u8> {
    (crate::views::export::json(result) + "\n").into()
}

/// Refuses an output that is one of the `inputs`, or that cannot be written. This comes before any work.
pub fn check(common: &Common, inputs: &[PathBuf]) -> Result<(), Failure> {
    if let Some(input) = clash::overwritten(common.output.as_deref(), inputs) {
        let input = if input == Path::new("-") {
            "standard input".into()
        } else {
            format!("the input {}", input.display())
        };
        let name = name(common);
        return Err(Failure::Usage(format!("{name}: this is the same file as {input}: write to another")));
    }
    match &common.output {
        Some(path) if !is_stream(path) => {
            Draft::of(path).map(drop).map_err(|cause| unwritable(common, &cause))
        }
        _ => Ok(()),
    }
}

/// Writes the whole result where the user asked.
pub fn write(common: &Common, bytes: &[u8]) -> Result<(), Failure> {
    stream(common, |out| out.write_all(bytes))
}

/// Has `write` write the result, piece by piece, where the user asked.
pub fn stream(common: &Common, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let flushed = |out: &mut dyn Write| write(out).and_then(|()| out.flush());
    let outcome = match &common.output {
        Some(path) if is_stream(path) => File::create(path).and_then(|mut device| flushed(&mut device)),
        Some(path) => {
            Draft::of(path).and_then(|mut draft| flushed(draft.file()).and_then(|()| draft.finish()))
        }
        None => flushed(&mut io::stdout().lock()),
    };
    match outcome {
        // A reader such as `head` may stop early.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(common, &cause)),
        _ => Ok(()),
    }
}

fn name(common: &Common) -> String {
    common.output.as_ref().map_or_else(|| "standard output".into(), |path| path.display().to_string())
}

fn unwritable(common: &Common, cause: &io::Error) -> Failure {
    let message = match cause.kind() {
        io::ErrorKind::NotFound => "cannot write: its folder does not exist, or takes no new files".into(),
        _ => format!("cannot write: {cause}"),
    };
    Error::new(message).in_file(&name(common)).into()
}

/// Whether the path is a device or a pipe, which is written to and never replaced.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}
