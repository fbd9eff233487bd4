//! Tells the files in a folder that hold no data: notes, pictures, and what Geodesica itself has written.

use super::detect::{self, Format};
use super::table::{self, prose};
use super::warnings::WarningLog;
use super::{HEAD_BYTES, TableOptions, text, workbook};
use crate::error::Error;

/// Why a file that starts with `head`, its first [`HEAD_BYTES`], holds no data. Damaged data counts as data.
pub fn why_not_data(head: &[u8]) -> Option<Error> {
    if text::is_gzip(head) || workbook::is_workbook(head) {
        return None;
    }
    let log = &mut WarningLog::default();
    let text = match text::decode(head.into(), log) {
        Ok(text) => text,
        Err(binary) => return Some(binary),
    };
    match detect::format(&text) {
        Ok(Format::Table) => {
            let kind = table::from_text(text, TableOptions::default(), log).map(|table| {
                let is_all_comments =
                    table.grid.rows.is_empty() && table.header.is_empty() && head.len() < HEAD_BYTES;
                (is_all_comments, table.kind)
            });
            match kind {
                Ok((true, Err(error))) => Some(error),
                Ok((_, Err(error))) | Err(error) if error.cause == prose::refusal().cause => {
                    Some(Error::new("this reads as prose"))
                }
                _ => None,
            }
        }
        Ok(_) => is_result(&text).then(|| Error::new("this is a result or a session of Geodesica")),
        // A line number marks damage to a format that was recognised.
        Err(error) => error.line.is_none().then_some(error),
    }
}

/// A study and its responses are data, of which the user may have no other copy.
fn is_result(text: &str) -> bool {
    let kind = text.strip_prefix(r#"{"format":"geodesica/"#).and_then(|rest| rest.split('"').next());
    kind.is_some_and(|kind| !matches!(kind, "study" | "responses"))
}
