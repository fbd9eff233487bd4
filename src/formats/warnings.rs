//! Collects warnings, so that a thousand rows with the same problem make one message.

use std::fmt::Write;

use super::text::natural_order;
use crate::data::Sorting;
use crate::error::Warning;

/// How many lines and examples a warning lists.
const MAX_LISTED: usize = 5;
/// A problem that occurs in more files than this is reported once for all of them.
const MAX_SEPARATE_FILES: usize = 3;

/// A problem that may recur: a sentence, and the noun that is counted in place of its `{}`.
#[derive(Clone, Copy, PartialEq)]
pub struct WarningKind(pub &'static str, pub &'static str);

struct Occurrences {
    kind: WarningKind,
    count: usize,
    lines: Vec<usize>,
    more_lines: bool,
    examples: Vec<String>,
}

/// The warnings about one file.
#[derive(Default)]
pub struct WarningLog {
    file: String,
    single: Vec<Warning>,
    recurring: Vec<Occurrences>,
}

impl WarningLog {
    pub fn new(file: &str) -> Self {
        Self { file: file.to_owned(), ..Self::default() }
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    /// Records something that happens once.
    pub fn add(&mut self, warning: Warning) {
        self.single.push(warning.in_file(&self.file));
    }

    /// Records something, unless it has been recorded on another line.
    pub fn add_once(&mut self, warning: Warning) {
        if self.single.iter().all(|earlier| earlier.cause != warning.cause) {
            self.add(warning);
        }
    }

    /// The first line with a problem, or else 1: where to look when nothing in the file could be read.
    pub fn first_line(&self) -> usize {
        self.recurring.iter().map(|occurrences| occurrences.lines[0]).min().unwrap_or(1)
    }

    /// Counts one occurrence of a problem. `example` is the offending value, or empty.
    pub fn count(&mut self, kind: WarningKind, line: usize, example: &str) {
        let index =
            self.recurring.iter().position(|occurrences| occurrences.kind == kind).unwrap_or_else(|| {
                self.recurring.push(Occurrences {
                    kind,
                    count: 0,
                    lines: vec![],
                    more_lines: false,
                    examples: vec![],
                });
                self.recurring.len() - 1
            });
        let occurrences = &mut self.recurring[index];
        occurrences.count += 1;
        if !occurrences.more_lines && !occurrences.lines.contains(&line) {
            occurrences.more_lines = occurrences.lines.len() == MAX_LISTED;
            occurrences.lines.extend((!occurrences.more_lines).then_some(line));
        }
        if !example.is_empty() && !occurrences.more_lines && occurrences.examples.len() < MAX_LISTED {
            let example = quote(example);
            if !occurrences.examples.contains(&example) {
                occurrences.examples.push(example);
            }
        }
    }
}

impl Occurrences {
    fn warning(&self, file: &str) -> Warning {
        let WarningKind(sentence, noun) = self.kind;
        let mut cause = sentence.replace("{}", &counted(self.count, noun));
        if !self.examples.is_empty() {
            let lead = if self.count > self.examples.len() { ", such as" } else { ":" };
            let _ = write!(cause, "{lead} {}", self.examples.join(", "));
        }
        if self.lines.len() > 1 {
            let lines: Vec<String> = self.lines.iter().map(ToString::to_string).collect();
            let _ =
                write!(cause, " (lines {}{})", lines.join(", "), if self.more_lines { ", …" } else { "" });
        }
        Warning::at(self.lines[0], cause).in_file(file)
    }
}

/// The warnings of all files, in order of file and line.
pub fn merge(all: Vec<WarningLog>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut by_kind: Vec<Vec<(&str, &Occurrences)>> = Vec::new();
    for log in &all {
        warnings.extend_from_slice(&log.single);
        for occurrences in &log.recurring {
            match by_kind.iter_mut().find(|cases| cases[0].1.kind == occurrences.kind) {
                Some(cases) => cases.push((&log.file, occurrences)),
                None => by_kind.push(vec![(&log.file, occurrences)]),
            }
        }
    }
    for cases in by_kind {
        if cases.len() <= MAX_SEPARATE_FILES {
            warnings.extend(cases.iter().map(|(file, occurrences)| occurrences.warning(file)));
            continue;
        }
        let mut first = cases[0].1.warning(cases[0].0);
        let others: usize = cases[1..].iter().map(|(_, occurrences)| occurrences.count).sum();
        let _ = write!(first.cause, ", and {others} more in {} other files", cases.len() - 1);
        warnings.push(first);
    }
    warnings.order_by(|a, b| {
        let [a_file, b_file] = [a, b].map(|warning| warning.file.as_deref().unwrap_or_default());
        natural_order(a_file, b_file).then(a.line.cmp(&b.line))
    });
    warnings
}

/// A count with its noun in the singular or plural: "1 row" or "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some names, and how many more there are.
pub fn listed<S: AsRef<str>>(names: &[S]) -> String {
    const MAX_NAMES: usize = 5;
    let few = names.iter().take(MAX_NAMES).map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    if names.len() > MAX_NAMES { format!("{few} and {} more", names.len() - MAX_NAMES) } else { few }
}

/// A user's text as a message shows it: in quotes, on one line, and cut short.
pub fn quote(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let shown: String =
        text.chars().take(MAX_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(MAX_CHARACTERS).is_some() { "…" } else { "" })
}
