//! The printed output of traceroute, tracert, tracepath, mtr and WinMTR.
//!
//! Their words are translated and their columns vary, so a line is read by its shape.

use super::mtr::MtrColumns;
use super::{Collector, TraceHeading, address, asn};
use crate::error::{Error, Result};
use crate::formats::text::{after, is_one_of};
use crate::formats::time;
use crate::formats::warnings::{WarningKind, WarningLog};

const BROKEN: WarningKind = WarningKind("skipped {} that could not be read", "hop");
const BRACKETS: [char; 6] = ['(', ')', '[', ']', ',', '"'];

/// Whether the first lines of a text are those of a traceroute.
pub fn is_traceroute(lines: &[&str]) -> bool {
    let headings = ["traceroute to ", "traceroute6 to ", "tracing route to ", "tracing the route"];
    let is_hop = |line: &&&str| {
        let has = |rest: &str, wanted: fn(&Token) -> bool| tokens(rest).iter().any(wanted);
        numbered(line).is_some_and(|(_, rest)| {
            has(rest, |token| matches!(token, Token::Time(_)))
                && (line.contains(": ") || has(rest, |token| matches!(token, Token::Address(..))))
                && !line.contains(" bytes from ")
                || line.contains(".|-- ")
        })
    };
    lines.iter().any(|line| {
        headings.iter().any(|heading| after(line, heading).is_some())
            || MtrColumns::of(line).is_some()
                && (line.contains("Loss%") || line.contains("Avrg") || line.contains("HOST:"))
    }) || lines.iter().filter(is_hop).count() >= 2.max(lines.len() / 4)
}

/// A hop's number, as in `3`, `3.`, `3:`, `1?:` or `3.|--`, and the rest of its line.
fn numbered(line: &str) -> Option<(u8, &str)> {
    let (first, rest) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
    Some((first.trim_end_matches(['.', '|', '-', ':', '?', '`']).parse().ok()?, rest))
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// An address, and whether it is in brackets, which makes the word before it its name.
    Address(&'a str, bool),
    Word(&'a str),
    Time(f64),
    Asn(Option<u32>),
    Star,
}

/// tracert's `<1` is taken for half of that.
fn milliseconds(number: &str) -> Option<f64> {
    let (number, factor) = number.strip_prefix('<').map_or((number, 1.0), |bound| (bound, 0.5));
    let is_plain = number.starts_with(|c: char| c.is_ascii_digit());
    number.replace(',', ".").parse::<f64>().ok().filter(|_| is_plain).map(|ms| ms * factor)
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let is_unit = |word: &str| is_one_of(word, "ms msec") || !word.is_ascii() && word.chars().count() < 5;
    let (mut tokens, mut words) = (Vec::new(), text.split_whitespace().peekable());
    while let Some(word) = words.next() {
        let bare = word.trim_matches(BRACKETS);
        let joined = word.strip_suffix("ms").or(word.strip_suffix("msec")).and_then(milliseconds);
        let apart = milliseconds(word).filter(|_| words.next_if(|next| is_unit(next)).is_some());
        if let Some(ms) = joined.or(apart) {
            tokens.push(Token::Time(ms));
        } else if address(bare).is_some() {
            tokens.push(Token::Address(bare, bare != word));
        } else if word.starts_with('*') || word == "???" {
            tokens.push(Token::Star);
        } else if word.starts_with(['[', '<']) || word == "AS???" {
            // Cisco writes `[AS 64496]`, and labels of MPLS as several words.
            let mut last = word;
            while word != "AS???" && !last.ends_with([']', '>']) {
                last = words.next().unwrap_or("]");
            }
            let asn = last.trim_matches(BRACKETS).split('/').next().and_then(asn::parse_asn);
            tokens.extend(after(bare, "as").map(|_| Token::Asn(asn)));
        } else if word.starts_with("AS") && asn::parse_asn(word).is_some() {
            tokens.push(Token::Asn(asn::parse_asn(word)));
        } else if word.contains(char::is_alphabetic) && !word.starts_with(['!', '\'']) && !word.contains('=')
        {
            tokens.push(Token::Word(word));
        }
    }
    tokens
}

struct Reader<'a> {
    traces: &'a mut Collector,
    heading: TraceHeading,
    /// The last hop of the open trace.
    hop: Option<u8>,
    /// The columns of mtr's table, once its header has been read.
    columns: Option<MtrColumns>,
    /// Whether this line is the heading of mtr's screen, which starts with its own address and not the target's.
    is_screen: bool,
}

/// Adds every traceroute in a text.
pub fn read(text: &str, traces: &mut Collector, log: &mut WarningLog) -> Result<()> {
    traces.start_file(log);
    let before = traces.len();
    let mut reader = Reader::new(traces);
    let mut lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()).peekable();
    while let Some((line, number)) = lines.next() {
        reader.is_screen = lines.peek().is_some_and(|(next, _)| next.contains("Restart statistics"));
        if !reader.line(line).map_err(|error| error.on_line(number))? {
            log.count(BROKEN, number, line.trim());
        }
    }
    reader.end()?;
    (traces.len() > before)
        .then_some(())
        .ok_or_else(|| Error::at(log.first_line(), "this traceroute has no hop"))
}

/// Adds the lines of one printed traceroute to the open trace. Returns the target that its heading names.
pub fn add_printed(lines: &mut dyn Iterator<Item = &str>, traces: &mut Collector) -> Option<u32> {
    let mut reader = Reader::new(traces);
    for line in lines {
        match (numbered(line), reader.hop) {
            (Some((0, _)), _) => {}
            (Some((hop, rest)), _) => {
                reader.hop = Some(hop);
                reader.traces.record_hop(hop);
                reader.replies(hop, &tokens(rest));
            }
            (None, Some(hop)) if line.contains(" ms") => drop(reader.replies(hop, &tokens(line))),
            (None, Some(_)) => {}
            // No hop has come, so this ends no trace, and cannot fail.
            (None, None) => drop(reader.heading_line(line, &tokens(line))),
        }
    }
    reader.heading.target
}

impl<'a> Reader<'a> {
    fn new(traces: &'a mut Collector) -> Self {
        Self { traces, heading: TraceHeading::default(), hop: None, columns: None, is_screen: false }
    }

    fn end(&mut self) -> Result<()> {
        self.hop.take().map_or(Ok(()), |_| self.traces.end_with_heading(std::mem::take(&mut self.heading)))
    }

    fn start_hop(&mut self, hop: u8) -> Result<()> {
        if self.hop.is_some_and(|last| hop < last) {
            self.end()?;
        }
        self.hop = Some(hop);
        self.traces.record_hop(hop);
        Ok(())
    }

    /// Reads one line, and returns whether it was understood.
    fn line(&mut self, line: &str) -> Result<bool> {
        if let Some(columns) = MtrColumns::of(line) {
            self.end()?;
            let host = line.trim().strip_prefix("HOST:").and_then(|rest| rest.split_whitespace().next());
            self.heading.source = host.map(str::to_owned).or(self.heading.source.take());
            self.columns = Some(columns);
            return Ok(true);
        }
        if let Some(row) = self.columns.as_ref().and_then(|columns| columns.unnumbered_row(line)) {
            let hop = row.hop.unwrap_or(self.hop.unwrap_or(0).saturating_add(1));
            self.start_hop(hop)?;
            self.heading.time = self.heading.time.or(row.time);
            self.summary(hop, row.host, row.rtt_ms, row.loss_percent);
            return Ok(true);
        }
        let is_ping = line.contains(" bytes from ") || line.contains(" packets transmitted");
        match numbered(line).filter(|_| !is_ping) {
            Some((0, _)) => Ok(true),
            Some((hop, rest)) => self.start_hop(hop).map(|()| self.hop_line(hop, rest)),
            None => {
                let tokens = tokens(line);
                let is_indented = line.starts_with([' ', '\t']);
                let has_time =
                    tokens.iter().any(|token| matches!(token, Token::Time(_))) && !line.contains('=');
                let is_bare = self.columns.is_some()
                    && is_indented
                    && tokens.len() < 4
                    && !line.contains("My trace")
                    && !self.is_screen;
                match self.hop {
                    Some(hop) if has_time => drop(self.replies(hop, &tokens)),
                    Some(hop) if is_bare => self.summary(hop, line, None, 0.0),
                    _ => self.heading_line(line, &tokens)?,
                }
                Ok(true)
            }
        }
    }

    fn hop_line(&mut self, hop: u8, rest: &str) -> bool {
        let standard = MtrColumns::standard();
        let columns = self.columns.as_ref().or(Some(&standard).filter(|_| rest.contains("% ")));
        if let Some(row) = columns.and_then(|columns| columns.row(rest)) {
            self.summary(hop, row.host, row.rtt_ms, row.loss_percent);
            return true;
        }
        self.replies(hop, &tokens(rest)) || ["reply", "pmtu"].iter().any(|word| rest.contains(word))
    }

    /// Takes what a line between traceroutes says of the next.
    fn heading_line(&mut self, line: &str, tokens: &[Token]) -> Result<()> {
        let mut addresses = tokens.iter().enumerate().filter_map(|(at, token)| match token {
            &Token::Address(address, is_named) => {
                Some((address, name_before(tokens, at).filter(|_| is_named)))
            }
            _ => None,
        });
        let (first, second) = (addresses.next(), addresses.next_back());
        let start = line.trim().strip_prefix("Start:");
        if first.is_none() && start.is_none() {
            return Ok(());
        }
        self.end()?;
        if self.columns.take().is_some() {
            // A table without rows must not lend its heading to what follows.
            self.heading = TraceHeading::default();
        }
        let clock = start.or(line.trim().rsplit_once("   ").map(|parts| parts.1).filter(|_| self.is_screen));
        self.heading.time = clock.and_then(time::of_text).or(self.heading.time);
        let (source, target) = match self.is_screen {
            true => (first.map(|(address, name)| name.unwrap_or(address)), second),
            false => (second.map(|second| second.0).filter(|_| line.contains(" from ")), first),
        };
        self.heading.source = source.map(str::to_owned);
        if let Some((address, name)) = target {
            let host = self.traces.host(address);
            self.traces.describe(host, name, None);
            self.heading.target = Some(host);
        }
        Ok(())
    }

    /// Adds one of mtr's rows, whose host is `name`, `address` or `name (address)`, perhaps after its AS
    /// number.
    fn summary(&mut self, hop: u8, host: &str, rtt_ms: Option<f64>, loss_percent: f64) {
        let (mut id, mut name, mut asn, mut words) = (None, None, None, 0);
        for token in tokens(host) {
            match token {
                Token::Address(address, _) => id = Some(address),
                Token::Word(word) => (name, words) = (Some(word), words + 1),
                Token::Asn(number) => asn = number,
                Token::Time(_) | Token::Star => {}
            }
        }
        // Several words say that nothing answered.
        if let Some(id) = id.or(name.filter(|_| words == 1)) {
            let host = self.traces.host(id);
            self.traces.describe(host, name, asn);
            self.traces.reply(hop, host, rtt_ms.filter(|_| loss_percent < 100.0), loss_percent);
        }
    }

    /// A time belongs to the host before it or, in tracert, to the one after. Returns whether the tokens were
    /// understood.
    fn replies(&mut self, hop: u8, tokens: &[Token]) -> bool {
        let (mut host, mut asn, mut waiting, mut is_timed) = (None, None, Vec::new(), true);
        for (at, &token) in tokens.iter().enumerate() {
            let is_named_alone =
                matches!(tokens[at + 1..], [Token::Time(_), ..] | [Token::Asn(_), Token::Time(_), ..]);
            let (id, name) = match token {
                Token::Address(address, is_named) => (address, name_before(tokens, at).filter(|_| is_named)),
                Token::Word(name) if is_named_alone => (name, None),
                Token::Asn(number) => {
                    let is_after = at > 0 && matches!(tokens[at - 1], Token::Address(..) | Token::Word(_));
                    match host.filter(|_| is_after) {
                        Some(host) => self.traces.describe(host, None, number),
                        None => asn = number,
                    }
                    continue;
                }
                Token::Time(ms) => {
                    match host {
                        Some(host) => self.traces.reply(hop, host, Some(ms), 0.0),
                        None => waiting.push(ms),
                    }
                    is_timed = true;
                    continue;
                }
                Token::Word(_) | Token::Star => continue,
            };
            let found = self.traces.host(id);
            self.traces.describe(found, name, asn.take());
            (host, is_timed) = (Some(found), !waiting.is_empty());
            waiting.drain(..).for_each(|ms| self.traces.reply(hop, found, Some(ms), 0.0));
        }
        if let Some(host) = host.filter(|_| !is_timed) {
            self.traces.reply(hop, host, None, 0.0);
        }
        host.is_some() || waiting.is_empty() && tokens.iter().any(|token| matches!(token, Token::Star))
    }
}

fn name_before<'a>(tokens: &[Token<'a>], at: usize) -> Option<&'a str> {
    if let Token::Word(name) = tokens[at.checked_sub(1)?] { Some(name) } else { None }
}
