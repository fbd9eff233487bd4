//! GML, as files have it: word ids, raw UTF-8, comments, edges before their nodes, repeated edges.

use std::borrow::Cow;

use super::{Builder, SparseColumns};
use crate::error::{Error, Result, Warning};
use crate::formats::limits;
use crate::formats::text::{LineCounter, is_directed};
use crate::formats::warnings::{WarningLog, quote};
use crate::formats::xml::unescape;

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    End,
}

enum Entry<'a> {
    Value(&'a str, &'a str),
    /// The list's entries come next.
    List(&'a str),
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    lines: LineCounter<'a>,
    depth: usize,
}

/// The values of a node or an edge. One in an inner list is named like `graphics.x`.
type Values<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

pub fn read(text: &str, log: WarningLog) -> Result<Builder> {
    let mut builder = Builder::with_declarations(log);
    let mut parser = Parser { text, at: 0, lines: LineCounter::new(text), depth: 0 };
    // What stands before the graph is not of interest, and may be free text.
    let mut follows_graph = false;
    loop {
        follows_graph = match parser.token()? {
            Token::Open if follows_graph => break,
            Token::Word(word) => word.eq_ignore_ascii_case("graph"),
            Token::End => return Err(Error::new("there is no graph in this GML")),
            Token::Open | Token::Close => false,
        };
    }
    let mut directed = false;
    while let Some(entry) = parser.entry()? {
        let line = parser.line();
        match entry {
            Entry::Value(key, value) if key.eq_ignore_ascii_case("directed") => {
                directed = is_directed(value) == Some(true)
            }
            Entry::Value(key, _) if key.eq_ignore_ascii_case("multigraph") => {}
            Entry::Value(key, value) => builder.graph_values.set(0, key, &unescape(value))?,
            Entry::List(key) => {
                let mut values = parser.values()?;
                if key.eq_ignore_ascii_case("node") {
                    let node = builder.declare(&take(&mut values, "id"), line)?;
                    keep(node, &values, &mut builder.node_values)?;
                } else if key.eq_ignore_ascii_case("edge") {
                    let [source, target, own, _] =
                        ["source", "target", "directed", "id"].map(|key| take(&mut values, key));
                    let edge = builder.edge(
                        [source.trim(), target.trim()],
                        is_directed(&own) == Some(true),
                        line,
                    )?;
                    keep(edge, &values, &mut builder.edge_values)?;
                }
            }
        }
    }
    if directed {
        builder.direct_all();
    }
    if !matches!(parser.token(), Ok(Token::End)) {
        builder.log.add(Warning::at(parser.line(), "only the first graph of the file was read"));
    }
    builder.promote()
}

fn take<'a>(values: &mut Values<'a>, key: &str) -> Cow<'a, str> {
    let found = values.iter().position(|(name, _)| name.eq_ignore_ascii_case(key));
    found.map(|index| values.remove(index).1).unwrap_or_default()
}

fn keep(item: Option<u32>, values: &Values, columns: &mut SparseColumns) -> Result<()> {
    item.map_or(Ok(()), |item| values.iter().try_for_each(|(name, value)| columns.set(item, name, value)))
}

impl<'a> Parser<'a> {
    fn line(&mut self) -> usize {
        self.lines.at(self.at)
    }

    fn token(&mut self) -> Result<Token<'a>> {
        let mut rest = self.text[self.at..].trim_ascii_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, rest)| rest.trim_ascii_start());
        }
        self.at = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                let length = rest[1..]
                    .find('"')
                    .ok_or_else(|| Error::at(self.line(), "a quotation mark is never closed"))?;
                (Token::Word(&rest[1..=length]), length + 2)
            }
            Some(_) => {
                let length = rest
                    .bytes()
                    .position(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(&byte))
                    .unwrap_or(rest.len());
                (Token::Word(&rest[..length]), length)
            }
        };
        self.at += length;
        Ok(token)
    }

    /// The next entry of the open list, or `None` at its end.
    fn entry(&mut self) -> Result<Option<Entry<'a>>> {
        let cause = match self.token()? {
            Token::Close => {
                self.depth = self.depth.saturating_sub(1);
                return Ok(None);
            }
            Token::Word(key) => match self.token()? {
                Token::Word(value) => return Ok(Some(Entry::Value(key, value))),
                Token::Open => {
                    self.depth += 1;
                    limits::DEPTH.check(self.depth).map_err(|error| error.on_line(self.line()))?;
                    return Ok(Some(Entry::List(key)));
                }
                Token::Close | Token::End => {
                    format!("{} has no value, or a value before it lacks its quotes", quote(key))
                }
            },
            Token::Open => "a GML list has no key, or a value before it lacks its quotes".to_owned(),
            Token::End => "a GML list is never closed: the file is cut short".to_owned(),
        };
        Err(Error::at(self.line(), cause))
    }

    /// The values up to the end of the open list.
    fn values(&mut self) -> Result<Values<'a>> {
        let (mut values, mut path): (Values, Vec<&str>) = (Vec::new(), Vec::new());
        loop {
            match self.entry()? {
                Some(Entry::List(key)) => path.push(key),
                // A second level holds only drawing details, such as the points of a line.
                Some(Entry::Value(_, value)) if path.len() > 1 || value == "_networkx_list_start" => {}
                Some(Entry::Value(key, value)) => {
                    let name = path
                        .first()
                        .map_or(Cow::Borrowed(key), |list| SparseColumns::inner_name(list, key).into());
                    match values.last_mut() {
                        // NetworkX writes a list by repeating its key.
                        Some((last, list)) if *last == name => list.to_mut().extend([",", &unescape(value)]),
                        _ => values.push((name, unescape(value))),
                    }
                    limits::COLUMNS.check(values.len())?;
                }
                None if path.pop().is_none() => return Ok(values),
                None => {}
            }
        }
    }
}
