//! Finds the responses in whatever files they have ended up in.
//!
//! Anyone can post to a receiver, and it can stop in the middle of a line. So what cannot be read is reported and
//! skipped, and only a file with no responses at all is refused.

use serde_json::Value;

use super::revisit::RevisitParticipant;
use crate::error::{Error, Result, Warning};
use crate::formats::File;

const FORMAT: &str = "geodesica/responses";
/// How many levels of JSON within a string are searched. Each may nest as deeply as JSON can, and all share
/// one stack.
const MAX_STRING_DEPTH: usize = 8;

/// Responses that were found together: one `geodesica/responses` object, or all those of a platform's participant.
pub struct Submission<T> {
    pub responses: Vec<T>,
    /// What reVISit knows of whoever gave them. The responses have that participant's id as their session.
    pub participant: Option<RevisitParticipant>,
    pub file: String,
    pub line: Option<usize>,
}

/// Turns a `geodesica/responses` object into what the caller needs.
pub type ResponsesParser<T> = fn(Value) -> serde_json::Result<T>;

/// Reads one JSON value or one on each line. Responses may be anywhere inside, as in a platform's export, and
/// may be JSON within a string.
pub fn read<T>(
    file: &File,
    parse: ResponsesParser<T>,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Submission<T>>> {
    let bytes = file.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&file.bytes);
    if bytes.starts_with(b"participantId,") {
        let cause = "this is reVISit's tidy CSV: download the participants as JSON instead";
        return Err(Error::new(cause).in_file(&file.name));
    }
    let mut search = Search { file: &file.name, line: None, parse, found: Vec::new(), errors: Vec::new() };
    let lines = bytes.split(|&byte| byte == b'\n');
    let is_indented = lines.clone().nth(1).is_some_and(|second| second.starts_with(b"  "));
    let mut damage = None;
    match serde_json::from_slice(bytes) {
        Ok(value) => search.visit(value, 0, None),
        Err(cause) => {
            // An indented export is one value, so its first line is not the one to blame.
            damage = is_indented.then(|| Error::at(cause.line(), format!("this JSON is damaged: {cause}")));
            for (line, number) in lines.zip(1..).filter(|(line, _)| !line.trim_ascii().is_empty()) {
                search.line = Some(number);
                match serde_json::from_slice(line) {
                    Ok(value) => search.visit(value, 0, None),
                    Err(_) => search.refuse("this line is not valid JSON".to_owned()),
                }
            }
        }
    }
    let Search { found, errors, .. } = search;
    if found.is_empty() {
        let none = || Error::new("there is neither a study nor any response in it");
        return Err(damage.or(errors.into_iter().next()).unwrap_or_else(none).in_file(&file.name));
    }
    warnings.extend(
        errors
            .into_iter()
            .map(|error| Warning { cause: format!("{}, so it is skipped", error.cause), ..error }),
    );
    Ok(found)
}

/// A walk through the JSON of one file.
struct Search<'a, T> {
    file: &'a str,
    line: Option<usize>,
    parse: ResponsesParser<T>,
    found: Vec<Submission<T>>,
    errors: Vec<Error>,
}

impl<T> Search<'_, T> {
    /// `strings` counts the strings that `value` lies within. `owner` is the index of the submission whose
    /// participant it belongs to.
    fn visit(&mut self, value: Value, strings: usize, owner: Option<usize>) {
        match value {
            Value::Object(_) if value["format"] == FORMAT => self.take(value, owner),
            Value::Object(_) if RevisitParticipant::describes(&value) => {
                let (participant, answers) = RevisitParticipant::with_answers(value);
                let owner = Some(self.begin(Some(participant)));
                answers.into_iter().for_each(|answer| self.visit(answer, strings, owner));
            }
            Value::Object(fields) => {
                fields.into_iter().for_each(|(_, field)| self.visit(field, strings, owner))
            }
            Value::Array(items) => items.into_iter().for_each(|item| self.visit(item, strings, owner)),
            Value::String(text) if strings == MAX_STRING_DEPTH && text.contains(FORMAT) => {
                self.refuse(format!("a response is more than {MAX_STRING_DEPTH} strings deep"));
            }
            Value::String(text) if text.contains(FORMAT) => {
                serde_json::from_str(&text)
                    .into_iter()
                    .for_each(|inner| self.visit(inner, strings + 1, owner));
            }
            _ => {}
        }
    }

    fn take(&mut self, mut value: Value, owner: Option<usize>) {
        if value["version"] != 1 {
            return self
                .refuse(format!("this release cannot open version {} of {FORMAT:?}", value["version"]));
        }
        if let Some(participant) = owner.and_then(|index| self.found[index].participant.as_ref()) {
            participant.claim(&mut value);
        }
        match (self.parse)(value) {
            Ok(responses) => {
                let index = owner.unwrap_or_else(|| self.begin(None));
                self.found[index].responses.push(responses);
            }
            Err(cause) => self.refuse(format!("a response is damaged ({cause})")),
        }
    }

    /// Adds an empty submission, and returns its index.
    fn begin(&mut self, participant: Option<RevisitParticipant>) -> usize {
        let (file, line) = (self.file.to_owned(), self.line);
        self.found.push(Submission { responses: Vec::new(), participant, file, line });
        self.found.len() - 1
    }

    fn refuse(&mut self, cause: String) {
        self.errors.push(Error { line: self.line, ..Error::new(cause).in_file(self.file) });
    }
}
