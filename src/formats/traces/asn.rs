//! Tables that map IP prefixes to autonomous systems (ASes), and AS numbers to names.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::net::IpAddr;

use super::address;
use crate::data::traceroutes::Traceroutes;
use crate::error::Result;
use crate::formats::table::{Table, key};
use crate::formats::text::{after, is_one_of};
use crate::formats::warnings::{WarningKind, WarningLog};
use crate::formats::{Role, limits};

const NO_PREFIX: WarningKind = WarningKind("skipped {} without a prefix and an AS number", "line");
const GROUPED: WarningKind = WarningKind("took the separators in {} to group thousands", "AS number");
const CUT: WarningKind =
    WarningKind("took the three digits after {} for a further column, and not for its end", "AS number");

const SEPARATORS: [char; 6] = ['\t', ' ', ',', ';', '|', '"'];

/// The first and last address of a block, with IPv4 mapped into IPv6.
#[derive(Clone, Copy)]
struct Block {
    first: u128,
    last: u128,
    asn: u32,
}

/// The prefixes and AS names of all such tables.
#[derive(Default)]
pub struct AsnTables {
    blocks: Vec<Block>,
    names: BTreeMap<u32, String>,
    /// The name of the first table of prefixes.
    pub file: Option<String>,
}

fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().to_bits(),
        IpAddr::V6(address) => address.to_bits(),
    }
}

/// Parses `AS64496`, `64496` or `64,496`. Of several origins, it takes the first.
pub fn parse_asn(word: &str) -> Option<u32> {
    let word = word.trim_matches('"');
    grouped(word).map(|(asn, ..)| asn).or_else(|| first_origin(word))
}

fn first_origin(word: &str) -> Option<u32> {
    let word = word.trim_matches(['{', '}']);
    after(word, "as").unwrap_or(word).split(['_', ',']).next()?.parse().ok()
}

/// If a text starts with a number whose thousands are grouped: the number, its mark and its spelling.
fn grouped(text: &str) -> Option<(u32, char, &str)> {
    let digits = after(text, "as").unwrap_or(text);
    let lead = digits.bytes().take_while(u8::is_ascii_digit).count();
    let mark = digits[lead..].chars().next().filter(|&mark| lead <= 3 && ",.'’ ".contains(mark))?;
    let end = digits.find(|c: char| c != mark && !c.is_ascii_alphanumeric()).unwrap_or(digits.len());
    let groups: Vec<&str> = digits[..end].trim_end_matches(mark).split(mark).collect();
    let is_grouped = lead > 0 && groups.len() > 1 && groups[1..].iter().all(|group| group.len() == 3);
    let asn = groups.concat().parse().ok().filter(|_| is_grouped)?;
    Some((asn, mark, &text[..text.len() - digits.len() + end]))
}

/// What one line of a table of prefixes says.
struct Entry<'a> {
    block: Block,
    name: Option<&'a str>,
    /// If the AS number is ambiguous: the warning that says how it was read, and its spelling.
    ambiguity: Option<(WarningKind, &'a str)>,
}

/// The separators that a text starts with, the word after them, and the rest.
fn next_word(text: &str) -> [&str; 3] {
    let (gap, rest) = text.split_at(text.len() - text.trim_start_matches(SEPARATORS).len());
    let (word, rest) = rest.split_at(rest.find(SEPARATORS).unwrap_or(rest.len()));
    [gap, word, rest]
}

/// A line of CAIDA's pfx2as, of pyasn or of iptoasn, which has the AS name too.
fn entry(line: &str) -> Option<Entry<'_>> {
    let (start, rest) = line.split_once(['/', '\t', ' ', ',', ';'])?;
    let start: IpAddr = start.trim_matches('"').parse().ok()?;
    let [_, extent, tail] = next_word(rest);
    let [gap, origin, rest] = next_word(tail);
    let tail = &tail[gap.len()..];
    // CAIDA writes an AS set with commas too, but next to none of those looks like thousands.
    let (asn, ambiguity, rest) = match grouped(tail) {
        Some((_, mark, spelling))
            if gap.trim_matches(' ').chars().all(|c| c == mark) && gap.contains(mark) =>
        {
            (first_origin(origin)?, Some((CUT, spelling)), rest)
        }
        Some((asn, _, spelling)) => (asn, Some((GROUPED, spelling)), &tail[spelling.len()..]),
        None => (first_origin(origin)?, None, rest),
    };
    if let Some(end) = address(extent) {
        // With fewer columns it would be an edge between two addresses.
        let ([_, country, _], name) = (next_word(rest), line.splitn(5, '\t').nth(4)?);
        let block = Block { first: bits(start), last: bits(end), asn };
        return country.starts_with(char::is_alphabetic).then_some(Entry {
            block,
            name: Some(name),
            ambiguity,
        });
    }
    let free = (if start.is_ipv4() { 32_u32 } else { 128 }).checked_sub(extent.parse().ok()?)?;
    let mask = u128::MAX.checked_shr(128 - free).unwrap_or(0);
    // Without a slash, an address inside the block is more likely a host's, with two numbers about it.
    let is_block = bits(start) & mask == 0 || line.contains('/');
    let block = Block { first: bits(start) & !mask, last: bits(start) | mask, asn };
    is_block.then_some(Entry { block, name: None, ambiguity })
}

pub fn is_prefix(line: &str) -> bool {
    entry(line).is_some()
}

impl AsnTables {
    /// Adds a table of prefixes.
    pub fn read(&mut self, text: &str, log: &mut WarningLog) -> Result<()> {
        self.file.get_or_insert_with(|| log.file().to_owned());
        for (line, number) in text.lines().map(str::trim).zip(1..) {
            match entry(line) {
                // iptoasn lists what nobody announces as AS 0.
                Some(Entry { block: Block { asn: 0, .. }, .. }) => {}
                Some(Entry { block, name, ambiguity }) => {
                    ambiguity
                        .into_iter()
                        .for_each(|(ambiguity, spelling)| log.count(ambiguity, number, spelling));
                    self.blocks.push(block);
                    if let Some(name) = name {
                        self.names.entry(block.asn).or_insert_with(|| name.to_owned());
                    }
                    limits::PREFIXES.check(self.blocks.len())?;
                }
                None if number == 1 || line.is_empty() || line.starts_with([';', '#', '%']) => {}
                None => log.count(NO_PREFIX, number, line),
            }
        }
        Ok(())
    }

    /// Reads a table if it lists AS numbers and their names, and returns whether it does.
    pub fn take_names(&mut self, table: &Table) -> bool {
        let column = |names: &str| table.header.iter().position(|name| is_one_of(&key(name), names));
        if table.has(Role::Latitude) || column("id prbid probeid probe").is_some() {
            return false;
        }
        let is_numbered =
            table.grid.rows.last().is_some_and(|&row| parse_asn(table.grid.cell(row, 0)).is_some());
        let named = column("asn as asnumber autnum").zip(column("name asname description org organization"));
        let named = named.or((is_numbered && !table.is_space_separated_list()).then_some((0, 1)));
        let cells = |(asn, name): (usize, usize)| {
            table.grid.rows.iter().map(move |&row| (table.grid.cell(row, asn), table.grid.cell(row, name)))
        };
        // The RIPE NCC's list has no header: a number, a space and the rest.
        let lines = table.grid.text().lines().filter_map(|line| line.trim().split_once([' ', '\t', ',']));
        let rows: Vec<(&str, &str)> = named.map_or_else(|| lines.collect(), |named| cells(named).collect());
        let names: Vec<(u32, String)> = (rows.iter())
            .filter(|(_, name)| name.contains(char::is_alphabetic) || !table.header.is_empty())
            .filter_map(|(asn, name)| Some((parse_asn(asn)?, name.trim().trim_matches('"').to_owned())))
            .collect();
        let is_taken = 2 * names.len() > rows.len();
        self.names.extend(names.into_iter().filter(|_| is_taken));
        is_taken
    }

    /// Gives each public address the AS of its longest matching prefix, in one sweep over both. A prefix that
    /// is listed twice has the lower AS number.
    pub fn apply(mut self, data: &mut Traceroutes) {
        let hosts = data.hosts.iter_mut().filter(|host| !host.is_private());
        let sources = data.sources.iter_mut().map(|source| (source.address, &mut source.asn));
        let mut wanted: Vec<(u128, &mut Option<u32>)> = (hosts.map(|host| (host.address, &mut host.asn)))
            .chain(sources)
            .filter_map(|(address, asn)| Some((bits(address?), asn)))
            .collect();
        wanted.sort_unstable_by_key(|wanted| wanted.0);
        self.blocks.sort_by_key(|block| (block.first, Reverse(block.last), Reverse(block.asn)));
        let (mut blocks, mut open) = (self.blocks.iter().peekable(), Vec::<&Block>::new());
        for (address, asn) in wanted {
            open.extend(std::iter::from_fn(|| blocks.next_if(|block| block.first <= address)));
            while open.pop_if(|block| block.last < address).is_some() {}
            *asn = open.last().map(|block| block.asn).or(*asn);
        }
        data.as_names = self.names;
    }
}
