//! Splits text into cells: RFC 4180, and what it leaves out (runs of spaces, comments, padding before quotes).

use std::borrow::Cow;

use super::grid::Grid;
use crate::error::{Error, Result};
use crate::formats::Separator;
use crate::formats::text::number;
use crate::formats::warnings::{WarningKind, WarningLog};
use crate::formats::write::without_formula_guard;

const COMMENTED_OUT: WarningKind = WarningKind("took {} for a comment, as # or % starts it", "line");

/// How a text is divided.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: Separator,
    /// Whether `#word` at the start of a line is a name, and not a comment.
    pub has_hashtags: bool,
}

/// The cells of a text.
pub struct Split<'a> {
    pub grid: Grid<'a>,
    /// The last comment above the first row, without its mark. It may name the columns.
    pub heading: &'a str,
    /// What stopped the splitting before the end.
    pub outcome: Result<()>,
}

/// Splits at most `max_rows` rows off a text.
pub fn split<'a>(text: &'a str, dialect: Dialect, max_rows: usize, log: &mut WarningLog) -> Split<'a> {
    let separator = match dialect.separator {
        Separator::Tab => b'\t',
        Separator::Semicolon => b';',
        Separator::Comma => b',',
        Separator::Bar => b'|',
        Separator::Space => b' ',
    };
    let grid = Grid::default().over(Cow::Borrowed(text));
    let mut splitter = Splitter { text, at: 0, line: 1, separator, grid };
    let (mut heading, mut outcome) = ("", Ok(()));
    while splitter.at < text.len() && splitter.grid.rows.len() < max_rows && outcome.is_ok() {
        splitter.skip_padding();
        let (line, is_top) = (splitter.line, splitter.grid.rows.is_empty());
        let (first, second) = (splitter.peek(0), splitter.peek(1));
        let is_word = second.is_ascii_alphanumeric() || !second.is_ascii();
        let is_comment = match first {
            // A column may be called "#".
            b'#' | b'%' if second == separator && !second.is_ascii_whitespace() => false,
            b'#' if is_word => !dialect.has_hashtags,
            b'#' | b'%' => true,
            b'/' => second == b'/' && splitter.peek(2) == b' ',
            b'|' if separator == b'|' => {
                splitter.rest_of_line().bytes().all(|byte| b"|-:+= ".contains(&byte))
            }
            _ => is_top && separator_line(splitter.rest_of_line()).is_some(),
        };
        if is_comment {
            let comment = splitter.rest_of_line();
            splitter.at += comment.len();
            if is_top {
                heading = comment.trim_start_matches(['#', '%', '/']);
            } else if is_word {
                log.count(COMMENTED_OUT, line, comment);
            }
        } else {
            outcome = splitter.row().and_then(|()| splitter.grid.end_row(line));
        }
        splitter.at += 1;
        splitter.line += 1;
    }
    Split { grid: splitter.grid, heading, outcome }
}

/// The separator that a first line such as `sep=;` announces to Excel.
pub fn separator_line(line: &str) -> Option<Separator> {
    match crate::formats::text::after(line.trim_matches(['"', ' ']), "sep=")? {
        "\t" => Some(Separator::Tab),
        ";" => Some(Separator::Semicolon),
        "," => Some(Separator::Comma),
        "|" => Some(Separator::Bar),
        _ => None,
    }
}

struct Splitter<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    /// A space stands for any run of spaces and tabs.
    separator: u8,
    grid: Grid<'a>,
}

impl<'a> Splitter<'a> {
    /// The byte at an offset from the position. Past the end of the text it is a line feed.
    #[inline]
    fn peek(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(b'\n')
    }

    fn rest_of_line(&self) -> &'a str {
        self.text[self.at..].split('\n').next().unwrap_or_default()
    }

    #[inline]
    fn skip_padding(&mut self) {
        while self.peek(0) == b' ' || self.peek(0) == b'\t' && self.separator != b'\t' {
            self.at += 1;
        }
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == b'\n' || byte == self.separator || byte == b'\t' && self.separator == b' '
    }

    /// Reads up to the line end.
    #[inline]
    fn row(&mut self) -> Result<()> {
        loop {
            self.cell()?;
            self.skip_padding();
            match (self.peek(0), self.separator) {
                (b'\n', _) => return Ok(()),
                (b'#', b' ') if self.peek(1).is_ascii_whitespace() || self.grid.open_cells() >= 2 => {
                    self.at += self.rest_of_line().len();
                    return Ok(());
                }
                (_, b' ') => {}
                _ => {
                    self.at += 1;
                    self.skip_padding();
                }
            }
        }
    }

    #[inline]
    fn cell(&mut self) -> Result<()> {
        let start = self.at;
        match self.peek(0) {
            b'"' if self.quoted()? => return Ok(()),
            // NetworkX ends each line with the edge's attributes, as in `1 2 {'weight': 3}`.
            b'{' if self.grid.open_cells() == 2 && self.rest_of_line().trim_end().ends_with('}') => {
                self.at += self.rest_of_line().len();
            }
            _ => {
                while !self.ends_cell(self.peek(0)) {
                    self.at += 1;
                }
                if self.separator == b' ' && self.peek(0) == b' ' && self.grid.open_cells() >= 2 {
                    self.take_unit();
                }
            }
        }
        self.push(start, self.at)
    }

    /// Keeps `12 ms` and `rtt (ms)` in one cell, though spaces divide the row.
    fn take_unit(&mut self) {
        let length = (1..8).take_while(|&ahead| !self.peek(ahead).is_ascii_whitespace()).count();
        let word = self.text.get(self.at + 1..self.at + 1 + length).unwrap_or_default();
        let bare = word.trim_matches(['(', ')', '[', ']']);
        if ["ms", "msec", "µs", "km"].contains(&bare) || bare != word && number::is_unit(bare) {
            self.at += 1 + length;
        }
    }

    #[inline]
    fn push(&mut self, start: usize, end: usize) -> Result<()> {
        let padded = self.text[start..end].trim_ascii_end();
        let end = start + padded.len();
        self.grid.push_range(end - without_formula_guard(padded.trim_ascii_start()).len(), end)
    }

    /// Reads a quoted cell. Returns false, and reads nothing, for one like `"Big" Apple`.
    fn quoted(&mut self) -> Result<bool> {
        let (start, mut escape) = (self.at + 1, "");
        let unclosed = |line| Error::at(line, "a quotation mark opens a cell, and none closes it");
        self.at = start;
        loop {
            self.at += self.text[self.at..].find('"').ok_or_else(|| unclosed(self.line))?;
            // R's write.table puts a backslash before a quote, where RFC 4180 doubles it.
            let follows_backslash = self.text.as_bytes()[self.at - 1] == b'\\';
            if follows_backslash && (escape == "\\\"" || self.peek(1).is_ascii_alphanumeric()) {
                (escape, self.at) = ("\\\"", self.at + 1);
            } else if self.peek(1) == b'"' {
                (escape, self.at) = ("\"\"", self.at + 2);
            } else {
                break;
            }
        }
        let (end, cell) = (self.at, &self.text[start..self.at]);
        let breaks = cell.bytes().filter(|&byte| byte == b'\n').count();
        self.at += 1;
        if self.separator != b' ' {
            self.skip_padding();
        }
        if !self.ends_cell(self.peek(0)) {
            self.at = start - 1;
            return if breaks == 0 { Ok(false) } else { Err(unclosed(self.line)) };
        }
        self.line += breaks;
        if escape.is_empty() {
            return self.push(start, end).map(|()| true);
        }
        let cell = cell.replace(escape, "\"");
        self.grid.push(without_formula_guard(cell.trim_ascii())).map(|()| true)
    }
}
