//! Tells prose from a table. Any two words can be read as an edge, so a note would otherwise open as a graph.

use super::grid::GridRow;
use super::{Table, TableKind};
use crate::error::{Error, Result, Warning};
use crate::formats::Separator;
use crate::formats::graph::Ids;
use crate::formats::text::{is_one_of, number};
use crate::formats::warnings::{WarningLog, quote};

/// How many lines are judged: enough for the rows of a table to outnumber any preface.
const TOP_LINES: usize = 200;
/// Common English words that seldom name a node. Other languages are told by their punctuation.
const FUNCTION_WORDS: &str = "the of and is are was were be to in at on for with from that this it we you \
                              have has not will can my our your please hello dear thank thanks";
/// The first halves of many places' names.
const PLACE_PREFIXES: &str = "new los las san santa saint sao são hong buenos cape tel kuala abu united";

const ADVICE: &str = "if it lists edges, put the line source,target above them, and a comma in each";

pub fn refusal() -> Error {
    Error::new(format!("this reads as prose, and not as a table or a graph: {ADVICE}"))
}

/// Refuses a table that was guessed from sentences or a Markdown note, or from a name or a phrase.
pub(super) fn check(table: &Table, log: &mut WarningLog) -> Result<()> {
    if table.options != Default::default() || is_clearly_data(table) {
        return Ok(());
    }
    if is_prose(table.grid.text()) {
        return Err(refusal());
    }
    if table.kind != Ok(TableKind::Edges) || !table.header.is_empty() {
        return Ok(());
    }
    let (text, line) = (table.grid.text().trim_start(), table.grid.rows[0].line());
    let first = quote(table.grid.text().lines().nth(line - 1).unwrap_or_default().trim());
    let are_unconnected = are_unconnected_words(table);
    if are_unconnected && has_markdown(text) {
        return Err(refusal());
    }
    let starts_phrase = |&row: &GridRow| {
        let word = table.grid.cell(row, 0);
        let is_prefix = table.separator == Some(Separator::Space) && is_one_of(word, PLACE_PREFIXES);
        (is_prefix || is_function_word(word)) && is_word(bare(table.grid.cell(row, 1)))
    };
    if is_snippet(text) || are_unconnected && table.grid.rows.iter().any(starts_phrase) {
        return Err(Error::at(
            line,
            format!("{first} reads as a name or a phrase, and not as an edge: {ADVICE}"),
        ));
    }
    if are_unconnected {
        let cause =
            format!("{first} was read as an edge, but no node has two edges, so this may not be a network");
        log.add(Warning::at(line, cause));
    }
    Ok(())
}

/// Whether the table has a structure that prose does not have by chance.
fn is_clearly_data(table: &Table) -> bool {
    let has_header = table.separator != Some(Separator::Space)
        && !table.header.is_empty()
        && !table.header.iter().any(|name| is_sentence(name));
    match table.kind {
        Ok(TableKind::Matrix { .. } | TableKind::AdjacencyList) => true,
        Ok(TableKind::Edges) => has_header || do_nodes_recur(table),
        Ok(_) => has_header,
        Err(_) => false,
    }
}

/// Whether the rows have one width and share their nodes. A bullet is no node.
fn do_nodes_recur(table: &Table) -> bool {
    let (grid, rows) = (&table.grid, table.grid.sample(0));
    let ends = || rows.iter().flat_map(|&row| table.ends().map(|column| grid.cell(row, column)));
    rows.iter().all(|&row| grid.width(row) == grid.width(rows[0]))
        && ends().all(|end| end.contains(char::is_alphanumeric))
        && 2 * ends().collect::<Ids>().len() <= 3 * rows.len()
}

/// Whether each row is two cells with a space between, no cell recurs, and some have words.
fn are_unconnected_words(table: &Table) -> bool {
    let (grid, rows) = (&table.grid, table.grid.sample(0));
    let cells = || rows.iter().flat_map(|&row| grid.cells(row));
    rows.len() == grid.rows.len()
        && !content_lines(grid.text()).any(is_delimited)
        && rows.iter().all(|&row| grid.width(row) == 2)
        && cells().flat_map(|cell| cell.split(|c: char| !c.is_alphanumeric())).any(is_word)
        && cells().collect::<Ids>().len() == 2 * rows.len()
}

/// Whether a text has emphasis or a heading. Unlike most comments, a heading has a blank line after it.
fn has_markdown(text: &str) -> bool {
    let is_heading = |(line, next): (&str, &str)| {
        line.starts_with('#') && line.trim_start_matches('#').starts_with(' ') && next.trim().is_empty()
            || next.starts_with("===")
    };
    text.contains("**") || text.lines().zip(text.lines().skip(1)).any(is_heading)
}

/// Whether a text is what selecting a few words gives: a capital first, no weight, and no end of line.
fn is_snippet(text: &str) -> bool {
    let mut words = text.split([' ', ',']).filter(|word| !word.is_empty());
    let is_capitalised = |word: &str| {
        is_word(word) && word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase)
    };
    !text.contains(['\n', '{'])
        && !is_delimited(text)
        && words.next().is_some_and(is_capitalised)
        && !words.skip(1).any(number::is_number)
}

/// Whether more of a text's lines are sentences or Markdown's list items than could be rows.
pub(super) fn is_prose(text: &str) -> bool {
    let vote = |line: &str| match line {
        _ if is_list_item(line) || is_sentence(line) => 1,
        _ if line.contains(' ') || is_delimited(line) => -1,
        _ => 0,
    };
    content_lines(text).map(vote).sum::<i32>() > 0
}

/// The first lines, without comments or Markdown's headings, tables and blocks of code.
fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut is_code = false;
    let is_content = move |line: &&str| {
        is_code ^= line.starts_with("```");
        !is_code && !line.is_empty() && !line.starts_with(['#', '%', '|', '`']) && !line.starts_with("// ")
    };
    text.lines()
        .map(str::trim)
        .filter(is_content)
        .take(TOP_LINES)
        .map(|line| &line[..line.floor_char_boundary(1000)])
}

/// Whether a line has a separator where prose has none: a tab, a bar, or a comma with no space after it.
fn is_delimited(line: &str) -> bool {
    let is_tight = |(at, _): (usize, &str)| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        // Prose groups thousands too, but has spaces round the number.
        let is_grouping = before.ends_with(|c: char| c.is_ascii_digit())
            && after.bytes().take_while(u8::is_ascii_digit).count() == 3
            && before.contains(' ');
        after.starts_with(|c| c != ' ') && !is_grouping
    };
    line.starts_with('"') && line.contains("\" \"")
        || line.contains(['\t', '|'])
        || line.match_indices([',', ';']).any(is_tight)
}

fn is_list_item(line: &str) -> bool {
    let Some((mark, item)) = line.split_once(' ') else { return false };
    let is_numbered = mark.strip_suffix(['.', ')']).is_some_and(|number| number.parse::<u8>().is_ok());
    (is_numbered || ["-", "*", "+", ">", "•"].contains(&mark))
        && item.split(' ').any(|word| !number::is_number(word) && !number::is_missing(word))
}

fn is_sentence(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let Some(last) = words.last().filter(|_| words.len() > 1 && !is_delimited(line)) else { return false };
    let is_closed = |word: &str| word.ends_with(['.', '!', '?', ':', '…']) && is_word(bare(word));
    let is_worded = 2 * words.iter().filter(|word| is_word(bare(word))).count() >= words.len();
    // The names of an edge may be any words, but its weight comes third or after a comma.
    let before = words[words.len() - 2];
    let has_weight =
        number::is_number(last) && (before.ends_with(',') || words.len() == 3 && !is_function_word(before));
    is_worded
        && !has_weight
        && (is_closed(last)
            || words[0].ends_with(':') && is_closed(words[0])
            || words.len() > 2 && words.iter().any(|word| is_function_word(bare(word)))
            || words.len() > 5
                && line.contains([',', '.'])
                && !words.iter().any(|word| number::is_number(word)))
}

/// A word without the punctuation and emphasis round it.
fn bare(word: &str) -> &str {
    word.trim_matches(|c: char| !c.is_alphanumeric())
}

fn is_word(word: &str) -> bool {
    word.chars().nth(1).is_some()
        && word.starts_with(char::is_alphabetic)
        && word.chars().all(|c| c.is_alphabetic() || "'’-".contains(c))
}

/// In capitals, such a word is a code: `IT` and `AT` are countries.
fn is_function_word(word: &str) -> bool {
    word.ends_with(char::is_lowercase) && is_one_of(word, FUNCTION_WORDS)
}
