//! From bytes to UTF-8 text with `\n` line ends and without the invisible characters that copying and saving
//! leave.

use std::borrow::Cow;

use super::{LineCounter, number};
use crate::error::{Error, Result, Warning};
use crate::formats::limits;
use crate::formats::warnings::WarningLog;

/// Decodes UTF-8, UTF-16 or Windows-1252. Clean UTF-8 is not copied. Line numbers stay as they were.
pub fn decode<'a>(bytes: Cow<'a, [u8]>, log: &mut WarningLog) -> Result<Cow<'a, str>> {
    let text = match utf16_order(&bytes) {
        Some(unit) => Cow::Owned(utf16(&{ bytes }, unit)),
        None if is_binary(&bytes) => {
            return Err(Error::new("this is not text, nor a binary format that Geodesica reads"));
        }
        None => match bytes {
            Cow::Borrowed(bytes) => {
                std::str::from_utf8(bytes).map(Cow::Borrowed).or_else(|_| windows_1252(bytes, log))?
            }
            Cow::Owned(bytes) => String::from_utf8(bytes)
                .map(Cow::Owned)
                .or_else(|failure| windows_1252(failure.as_bytes(), log))?,
        },
    };
    limits::BYTES.check(text.len())?;
    // No early exit, so that the loop is vectorised.
    let is_plain = text.bytes().fold(true, |plain, byte| plain & is_plain(byte));
    Ok(without_fence(if is_plain { text } else { Cow::Owned(tidy(&{ text })) }))
}

fn is_plain(byte: u8) -> bool {
    (byte.wrapping_sub(b' ') < 0x60) | (byte == b'\n') | (byte == b'\t')
}

/// How to read a code unit, if a byte-order mark or the zero bytes of Latin text show UTF-16.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let units = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let mostly =
        |zero: usize| 2 * units.iter().filter(|u| u[zero] == 0 && u[1 - zero] != 0).count() > units.len();
    if bytes.starts_with(&[0xff, 0xfe]) || mostly(1) {
        Some(u16::from_le_bytes)
    } else if bytes.starts_with(&[0xfe, 0xff]) || mostly(0) {
        Some(u16::from_be_bytes)
    } else {
        None
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks::<2>().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Random bytes hold 9% of these control characters, and text next to none. NUL may pad text.
fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(4096)];
    let controls = head.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    controls > 1 && 50 * controls > head.len()
}

/// Keeps whatever is valid UTF-8, since files that were edited on two systems mix the two.
fn windows_1252<'a>(bytes: &[u8], log: &mut WarningLog) -> Result<Cow<'a, str>> {
    /// Bytes 0x80 to 0x9F. The rest is as in Unicode.
    const HIGH: [char; 32] = [
        '€', '�', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '�', 'Ž', '�', '�', '‘', '’', '“',
        '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '�', 'ž', 'Ÿ',
    ];
    let mut text = String::with_capacity(bytes.len());
    let mut first = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        first.get_or_insert(text.len());
        let legacy = |&byte: &u8| HIGH.get(usize::from(byte) - 0x80).copied().unwrap_or(char::from(byte));
        text.extend(chunk.invalid().iter().map(legacy));
        limits::BYTES.check(text.len())?;
    }
    log.add(Warning::at(
        LineCounter::new(&text).at(first.unwrap_or(0)),
        "this is not UTF-8, and was read as Windows-1252: if names look wrong, save it as UTF-8",
    ));
    Ok(Cow::Owned(text))
}

/// Makes line ends, spaces and full-width letters plain, drops what is invisible, and joins accents to their letters.
fn tidy(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    loop {
        let (plain, tail) =
            rest.split_at(rest.bytes().position(|byte| !is_plain(byte)).unwrap_or(rest.len()));
        text.push_str(plain);
        let Some(c) = tail.chars().next() else { return text };
        rest = &tail[c.len_utf8()..];
        match c {
            '\r' => {
                // Python's csv module writes `\r\r\n` on Windows.
                rest = rest.strip_prefix('\n').or_else(|| rest.strip_prefix("\r\n")).unwrap_or(rest);
                text.push('\n');
            }
            '\u{1b}' => rest = after_colour_code(rest),
            '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => text.push(' '),
            '\0'..='\u{1f}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' => {}
            '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ' => text.push(number::ascii(c)),
            '\u{300}'..='\u{36f}' => match text.chars().next_back().and_then(|letter| composed(letter, c)) {
                Some(letter) => {
                    text.pop();
                    text.push(letter);
                }
                None => text.push(c),
            },
            _ => text.push(c),
        }
    }
}

fn after_colour_code(text: &str) -> &str {
    let parameters = |c: char| c.is_ascii_digit() || c == ';';
    text.strip_prefix('[')
        .and_then(|code| code.trim_start_matches(parameters).strip_prefix('m'))
        .unwrap_or(text)
}

/// The common Latin letters that macOS stores as a letter and an accent.
fn composed(letter: char, accent: char) -> Option<char> {
    let (plain, accented) = letters_with(accent)?;
    accented.chars().nth(plain.find(letter)?)
}

/// A common Latin letter without its accent. Any other character stays as it is.
pub fn without_accent(letter: char) -> char {
    if !('À'..='ž').contains(&letter) {
        return letter;
    }
    let mut pairs = ('\u{300}'..='\u{328}').filter_map(letters_with);
    let plain =
        pairs.find_map(|(plain, accented)| plain.chars().zip(accented.chars()).find(|pair| pair.1 == letter));
    plain.map_or(letter, |pair| pair.0)
}

/// The letters that take a combining accent, without it and with it.
fn letters_with(accent: char) -> Option<(&'static str, &'static str)> {
    Some(match accent {
        '\u{300}' => ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        '\u{301}' => ("ACEINOSUYZaceinosuyz", "ÁĆÉÍŃÓŚÚÝŹáćéíńóśúýź"),
        '\u{302}' => ("AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
        '\u{303}' => ("ANOano", "ÃÑÕãñõ"),
        '\u{304}' => ("AEIOUaeiou", "ĀĒĪŌŪāēīōū"),
        '\u{306}' => ("AGag", "ĂĞăğ"),
        '\u{307}' => ("EIZez", "ĖİŻėż"),
        '\u{308}' => ("AEIOUaeiouy", "ÄËÏÖÜäëïöüÿ"),
        '\u{30a}' => ("AUau", "ÅŮåů"),
        '\u{30b}' => ("OUou", "ŐŰőű"),
        '\u{30c}' => ("CDENRSTZcdenrstz", "ČĎĚŇŘŠŤŽčďěňřšťž"),
        '\u{327}' => ("CSTcst", "ÇŞŢçşţ"),
        '\u{328}' => ("AEae", "ĄĘąę"),
        _ => return None,
    })
}

/// Text copied from a chat or a README comes inside a Markdown code fence.
fn without_fence(text: Cow<'_, str>) -> Cow<'_, str> {
    let start = text.len() - text.trim_start().len();
    let Some(fenced) = text[start..].strip_prefix("```") else { return text };
    let inside = &fenced[fenced.find('\n').unwrap_or(fenced.len())..];
    Cow::Owned([&text[..start], inside.trim_end().trim_end_matches("```")].concat())
}
