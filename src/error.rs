//! What the user is told: errors, which stop a job, and warnings, which do not.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A cause, with the file and line that it concerns when there are any.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Message {
    /// The name of the file, as the user gave it.
    pub file: Option<String>,
    /// Counted from 1, as in an editor.
    pub line: Option<usize>,
    /// What is wrong and, where possible, how to fix it. Starts in lower case, ends with no full stop.
    pub cause: String,
    /// An example of a command-line flag that could resolve the problem, by saying how to read the table
    /// `file`.
    pub flag: Option<String>,
}

/// Why input or settings were refused.
pub type Error = Message;
/// Something that was skipped, merged, added or assumed.
pub type Warning = Message;
/// The outcome of work on a user's input.
pub type Result<T> = std::result::Result<T, Error>;

impl Message {
    /// A message without a file or a line.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { file: None, line: None, cause: cause.into(), flag: None }
    }

    /// A message about one line of a file that the caller names later, with [`Self::in_file`].
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    /// Names the line, unless one is named already.
    pub fn on_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Marks an ambiguity that the user can resolve by saying how to read a table. `flag` is an example.
    pub fn suggesting_flag(self, flag: &str) -> Self {
        Self { flag: Some(flag.to_owned()), ..self }
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: &str) -> Self {
        self.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Names some files, or the first of many, unless one is named already.
    pub fn in_files(self, names: &[String]) -> Self {
        match names {
            [] => self,
            [first, _, _, _, ..] => self.in_file(&format!("{first} and {} more", names.len() - 1)),
            _ => self.in_file(&names.join(" and ")),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Message {}
