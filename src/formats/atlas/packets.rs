//! The `result` of a ping or a traceroute, read in one pass whatever a firmware has put there.

use std::borrow::Cow;
use std::ops::Range;

use crate::formats::json::Cursor;

/// A packet of a ping, a hop of a traceroute, or a reply within that.
#[derive(Default)]
pub struct PacketEntry<'a> {
    pub hop: Option<f64>,
    /// A hop's replies, as a range of [`Packets::replies`].
    replies: Range<usize>,
    pub from: Option<Cow<'a, str>>,
    pub rtt: Option<f64>,
    /// Whether it answers an earlier packet.
    pub is_late: bool,
    pub is_duplicate: bool,
}

/// A list of entries or, from the first firmware, the printed output of a whole traceroute.
#[derive(Default)]
pub struct Packets<'a> {
    pub entries: Vec<PacketEntry<'a>>,
    replies: Vec<PacketEntry<'a>>,
    pub printed: Option<Cow<'a, str>>,
}

impl<'a> Packets<'a> {
    pub fn read(cursor: &mut Cursor<'a>) -> Option<Self> {
        if cursor.peek()? != b'[' {
            return Some(Self { printed: text(cursor)?, ..Self::default() });
        }
        let (mut entries, mut replies) = (Vec::with_capacity(32), Vec::with_capacity(64));
        cursor.array(|cursor| {
            let start = replies.len();
            let entry = entry(cursor, |cursor| {
                cursor.array(|cursor| entry(cursor, Cursor::skip).map(|reply| replies.push(reply)))
            })?;
            entries.push(PacketEntry { replies: start..replies.len(), ..entry });
            Some(())
        })?;
        Some(Self { entries, replies, printed: None })
    }

    pub fn replies(&self, hop: &PacketEntry) -> &[PacketEntry<'a>] {
        &self.replies[hop.replies.clone()]
    }
}

/// Reads one entry. `list` must consume the entry's own `result`, if that is a list.
#[inline]
fn entry<'a>(
    cursor: &mut Cursor<'a>,
    mut list: impl FnMut(&mut Cursor<'a>) -> Option<()>,
) -> Option<PacketEntry<'a>> {
    let mut entry = PacketEntry::default();
    if cursor.peek()? != b'{' {
        return cursor.skip().map(|()| entry);
    }
    cursor.object(|cursor, name| {
        match name {
            "hop" => entry.hop = number(cursor)?,
            "rtt" => entry.rtt = number(cursor)?,
            "from" => entry.from = text(cursor)?,
            "late" => entry.is_late = cursor.value()?.is_some(),
            "dup" => entry.is_duplicate = cursor.value()?.is_some(),
            "result" if cursor.peek()? == b'[' => list(cursor)?,
            _ => cursor.skip()?,
        }
        Some(())
    })?;
    Some(entry)
}

/// Consumes any value, and returns it if it is a non-empty string.
#[inline]
fn text<'a>(cursor: &mut Cursor<'a>) -> Option<Option<Cow<'a, str>>> {
    if cursor.peek()? != b'"' {
        return cursor.skip().map(|()| None);
    }
    cursor.string().map(|text| Some(text).filter(|text| !text.is_empty()))
}

/// Consumes any value, and returns it if it is a finite number. Early firmware writes numbers as text.
#[inline]
fn number(cursor: &mut Cursor) -> Option<Option<f64>> {
    let number = match cursor.peek()? {
        b'-' | b'0'..=b'9' => Some(cursor.number()?),
        _ => text(cursor)?.and_then(|text| text.parse().ok()),
    };
    Some(number.filter(|number| number.is_finite()))
}
