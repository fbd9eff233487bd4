//! The self-contained page: the viewer's, with a session in place of its mark. `www/embed/page.ts` reads it,
//! and writes the same.

use std::io::{self, BufWriter, Write};
use std::path::is_separator;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::{Compression, write::GzEncoder};
use serde::{Deserialize, Serialize};

use super::{Common, Failure, input::Input};
use crate::error::{Error, Result};
use crate::formats::File;
use crate::state::{Data, DataFile, State};

pub(super) const MARK: &str = "<!--contents-->";
/// A larger picture for readers without scripts is not worth its bytes.
const MAX_STILL_BYTES: usize = 400_000;
/// A larger series of manifolds is left out, and the page computes it. A browser holds several copies of what it
/// unpacks, and no text of more than 512 MiB.
pub(super) const MAX_SERIES_BYTES: usize = 64_000_000;
const SERIES_START: &str = r#"{"format":"geodesica/manifold-series""#;

/// How many of the viewer's controls a page shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ui {
    Full,
    /// Every control but the side panel.
    Minimal,
    /// The picture alone.
    None,
}

/// What a page holds besides the viewer.
pub struct Page<'a> {
    /// The state, with its files.
    pub state: &'a State,
    /// The result as JSON. Without it, the page computes one.
    pub result: Option<&'a str>,
    /// The picture as SVG, for where the viewer cannot run. It goes in as markup, so it must be our own.
    pub still: Option<&'a str>,
    /// `None` leaves it to the page's address.
    pub ui: Option<Ui>,
}

/// Fills the viewer's page.
pub fn fill(template: &str, page: &Page) -> Result<String> {
    let (before, after) = template
        .split_once(MARK)
        .ok_or_else(|| Error::new("the viewer's page is damaged: it has no place for its contents"))?;
    let session = packed_session(page).expect("a state has only string keys, and is written to memory");
    // The quotes of JSON serve as the attribute's.
    let ui = page.ui.map(|ui| format!(" data-ui={}", serde_json::json!(ui))).unwrap_or_default();
    let still = page.still.filter(|still| still.len() <= MAX_STILL_BYTES).unwrap_or_default();
    Ok(format!(r#"{before}<div id="contents"{ui} data-session="{session}">{still}</div>{after}"#))
}

/// The page's session file as gzip in base64, which needs no escaping in HTML.
fn packed_session(page: &Page) -> io::Result<String> {
    let is_too_large = |result: &str| result.len() > MAX_SERIES_BYTES && result.starts_with(SERIES_START);
    let result = page.result.filter(|result| !is_too_large(result)).unwrap_or("null");
    let mut session = BufWriter::new(GzEncoder::new(Vec::new(), Compression::default()));
    write!(session, r#"{{"format":"geodesica/session","version":1,"state":"#)?;
    serde_json::to_writer(&mut session, page.state)?;
    write!(session, r#","result":{result}}}"#)?;
    Ok(BASE64_STANDARD.encode(session.into_inner()?.finish()?))
}

/// A file as a state holds it.
pub fn data_file(File { name, bytes }: &File) -> DataFile {
    let (content, base64) = match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), false),
        Err(_) => (BASE64_STANDARD.encode(bytes), true),
    };
    DataFile { name: name.clone(), content, base64 }
}

/// A command's page, with the files that it read and its `result` as JSON.
pub(super) fn html(
    common: &Common,
    input: &Input,
    state: &State,
    result: Option<&str>,
    still: Option<&str>,
) -> std::result::Result<Vec<u8>, Failure> {
    let mut files: Vec<DataFile> = input.files()?.iter().map(data_file).collect();
    let mut reading = input.options()?;
    // A page is made to be passed on, so it does not tell where its maker keeps things.
    let folder = common_folder(&files).to_owned();
    let shortened = |name: &str| name.strip_prefix(&folder).unwrap_or(name).to_owned();
    files.iter_mut().for_each(|file| file.name = shortened(&file.name));
    reading.tables = reading.tables.into_iter().map(|(name, table)| (shortened(&name), table)).collect();

    let state = State { data: Data { files, reading, ..Data::default() }, ..state.clone() };
    Ok(fill(&common.templates()?.viewer, &Page { state: &state, result, still, ui: None })?.into())
}

/// The longest start that the names share and that ends with a separator. Standard input has no say.
fn common_folder(files: &[DataFile]) -> &str {
    let names = || files.iter().map(|file| file.name.as_str()).filter(|&name| name != "-");
    let first = names().next().unwrap_or_default();
    let mut folders = first.rmatch_indices(is_separator).map(|(at, _)| &first[..=at]);
    folders.find(|folder| names().all(|name| name.starts_with(folder))).unwrap_or_default()
}
