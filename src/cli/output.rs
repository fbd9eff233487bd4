//! Writes a result to standard output or to a file, which a failed run leaves untouched.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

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

/// Writes the whole result where the user asked.
pub fn write(common: &Common, bytes: &[u8]) -> Result<(), Failure> {
    let (name, outcome) = match &common.output {
        Some(path) if is_stream(path) => (path.display().to_string(), std::fs::write(path, bytes)),
        Some(path) => (path.display().to_string(), replace(path, bytes)),
        None => ("standard output".to_owned(), io::stdout().lock().write_all(bytes)),
    };
    match outcome {
        // A reader such as `head` may stop early.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write: {cause}")).in_file(&name).into())
        }
        _ => Ok(()),
    }
}

/// Whether the path is a device or a pipe, which is written to and never replaced.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Writes beside the file and renames, so that it is never seen half written.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |draft| std::fs::File::create_new(draft))?;
    if let Ok(old) = path.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
