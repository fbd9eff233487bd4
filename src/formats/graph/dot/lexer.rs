//! The tokens of DOT.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::formats::text::LineCounter;
use crate::formats::warnings::quote;

#[derive(PartialEq)]
pub enum Token<'a> {
    /// A name or a number without quotes, which may be a keyword.
    Word(&'a str),
    /// A string in quotes.
    Quoted(Cow<'a, str>),
    /// What stands between the outer brackets of `<…>`.
    Html(&'a str),
    /// `->` or `--`.
    Edge {
        directed: bool,
    },
    /// One of `{}[]=:;,`.
    Punctuation(char),
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    lines: LineCounter<'a>,
    /// The line on which the last token starts.
    pub line: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, lines: LineCounter::new(text), line: 1 }
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        self.rest = without_comments(self.rest);
        self.line = self.lines.at(self.text.len() - self.rest.len());
        let rest = self.rest;
        let (token, length) = match rest.as_bytes() {
            [] => (Token::End, 0),
            [b'"', ..] => return self.quoted(),
            [b'-', tip @ (b'-' | b'>'), ..] => (Token::Edge { directed: *tip == b'>' }, 2),
            [punctuation @ (b'{' | b'}' | b'[' | b']' | b'=' | b':' | b';' | b','), ..] => {
                (Token::Punctuation(char::from(*punctuation)), 1)
            }
            [b'<', ..] => {
                let mut depth = 0;
                let end = rest.bytes().position(|byte| {
                    depth += i32::from(byte == b'<') - i32::from(byte == b'>');
                    depth == 0
                });
                let end = end.ok_or_else(|| Error::at(self.line, "an HTML label is never closed"))?;
                (Token::Html(&rest[1..end]), end + 1)
            }
            bytes => {
                let is_number = matches!(bytes[0], b'-' | b'.' | b'0'..=b'9');
                let is_sign = |at: usize| {
                    let is_exponent = at > 0 && is_number && matches!(bytes[at - 1], b'e' | b'E');
                    (at == 0 || is_exponent)
                        && b"+-".contains(&bytes[at])
                        && bytes.get(at + 1).is_some_and(|next| next.is_ascii_digit() || *next == b'.')
                };
                let is_part = |&at: &usize| {
                    bytes[at].is_ascii_alphanumeric()
                        || matches!(bytes[at], b'_' | b'.' | 0x80..)
                        || is_sign(at)
                };
                let length = (0..bytes.len()).take_while(is_part).count();
                if length == 0 {
                    return Err(Error::at(
                        self.line,
                        format!("a name with {} in it needs quotes", quote(&rest[..1])),
                    ));
                }
                (Token::Word(&rest[..length]), length)
            }
        };
        self.rest = &rest[length..];
        Ok(token)
    }

    /// Reads one string, or several joined by `+`.
    fn quoted(&mut self) -> Result<Token<'a>> {
        let mut whole = Cow::Borrowed("");
        loop {
            let mut is_escaped = false;
            let length = self.rest[1..].bytes().position(|byte| {
                let closes = byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                closes
            });
            let length = length.ok_or_else(|| Error::at(self.line, "a quotation mark is never closed"))?;
            let part = &self.rest[1..=length];
            whole += if part.contains('\\') {
                part.replace("\\\n", "").replace("\\\"", "\"").into()
            } else {
                Cow::Borrowed(part)
            };
            self.rest = without_comments(&self.rest[length + 2..]);
            match self.rest.strip_prefix('+').map(without_comments) {
                Some(more) if more.starts_with('"') => self.rest = more,
                _ => return Ok(Token::Quoted(whole)),
            }
        }
    }
}

/// A text from its first token on. Comments are as in C, and `#` starts one too.
pub fn without_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_ascii_start();
        let (inside, end) = match text.as_bytes() {
            [b'/', b'*', ..] => (&text[2..], "*/"),
            [b'/', b'/', ..] | [b'#', ..] => (text, "\n"),
            _ => return text,
        };
        text = inside.split_once(end).map_or("", |(_, rest)| rest);
    }
}
