//! Finds the responses in whatever files they have ended up in.
//!
//! Anyone can post to a receiver, and it can stop in the middle of a line. So what cannot be read is reported and
//! skipped, and only a file with no responses at all is refused.

use serde::Deserialize;
use serde_json::Value;

use crate::error::{Error, Result, Warning};
use crate::formats::File;
use crate::study::responses::Responses;

const FORMAT: &str = "geodesica/responses";
/// How many levels of JSON within a string are searched. Each may nest as deeply as JSON can, and all share
/// one stack.
const MAX_STRING_DEPTH: usize = 8;

/// Responses, and where they were found.
pub struct FoundResponses {
    pub responses: Responses,
    pub file: String,
    pub line: Option<usize>,
}

/// Reads one JSON value or one on each line. Responses may be anywhere inside, as in a platform's export, and
/// may be JSON within a string.
pub fn read(file: &File, warnings: &mut Vec<Warning>) -> Result<Vec<FoundResponses>> {
    let bytes = file.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&file.bytes);
    let (mut submissions, mut errors) = (Vec::new(), Vec::new());
    let mut take = |value: serde_json::Result<Value>, line: Option<usize>| {
        let mut found = Vec::new();
        match value {
            Ok(value) => search(value, 0, &mut found),
            Err(_) => found.push(Err("this line is not valid JSON".to_owned())),
        }
        for outcome in found {
            match outcome {
                Ok(responses) => {
                    submissions.push(FoundResponses { responses, file: file.name.clone(), line })
                }
                Err(cause) => errors.push(Error { line, ..Error::new(cause).in_file(&file.name) }),
            }
        }
    };
    let lines = bytes.split(|&byte| byte == b'\n').zip(1..).filter(|(line, _)| !line.trim_ascii().is_empty());
    match serde_json::from_slice(bytes) {
        Ok(value) => take(Ok(value), None),
        Err(_) => lines.for_each(|(line, number)| take(serde_json::from_slice(line), Some(number))),
    }
    if submissions.is_empty() {
        let none = || Error::new("there is neither a study nor any response in it").in_file(&file.name);
        return Err(errors.into_iter().next().unwrap_or_else(none));
    }
    warnings.extend(
        errors
            .into_iter()
            .map(|error| Warning { cause: format!("{}, so it is skipped", error.cause), ..error }),
    );
    Ok(submissions)
}

fn search(value: Value, strings: usize, found: &mut Vec<std::result::Result<Responses, String>>) {
    match value {
        Value::Object(_) if value["format"] == FORMAT => found.push(match &value["version"] {
            version if version == 1 => {
                Responses::deserialize(&value).map_err(|cause| format!("a response is damaged ({cause})"))
            }
            version => Err(format!("this release cannot open version {version} of {FORMAT:?}")),
        }),
        Value::Object(fields) => fields.into_iter().for_each(|(_, field)| search(field, strings, found)),
        Value::Array(items) => items.into_iter().for_each(|item| search(item, strings, found)),
        Value::String(text) if strings == MAX_STRING_DEPTH && text.contains(FORMAT) => {
            found.push(Err(format!("a response is more than {MAX_STRING_DEPTH} strings deep")));
        }
        Value::String(text) if text.contains(FORMAT) => {
            serde_json::from_str(&text).into_iter().for_each(|inner| search(inner, strings + 1, found));
        }
        _ => {}
    }
}
