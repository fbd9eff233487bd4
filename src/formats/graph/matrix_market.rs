//! Matrix Market (Boisvert, Pozo and Remington, 1996). Each stored entry is an edge; nothing is mirrored.

use super::{BAD_WEIGHT, Builder};
use crate::error::{Error, Result, Warning};
use crate::formats::text::number;
use crate::formats::warnings::{WarningLog, quote};
use crate::formats::{DecimalMark, limits};

pub fn read(text: &str, log: WarningLog) -> Result<Builder> {
    let mut builder = Builder::new(log);
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(text, _)| !text.is_empty());
    let banner = lines.next().map_or("", |(text, _)| text).to_ascii_lowercase();
    let mut lines = lines.filter(|(text, _)| !text.starts_with(['%', '#']));
    let (is_dense, is_general) =
        (banner.contains("array"), !banner.contains("symmetric") && !banner.contains("hermitian"));

    let (size, size_line) =
        lines.next().ok_or_else(|| Error::new("the size line of this Matrix Market file is missing"))?;
    // A count too large for the machine is past the limit too.
    let count = |word: &str| {
        word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(usize::MAX))
    };
    let counts: Option<Vec<usize>> = size.split_whitespace().take(4).map(count).collect();
    let skipped_diagonal = usize::from(banner.contains("skew"));
    let (rows, columns, entries) = match counts.as_deref() {
        Some(&[rows, columns, entries]) if !is_dense => (rows, columns, entries),
        Some(&[rows, columns]) if is_dense && is_general => (rows, columns, rows.saturating_mul(columns)),
        Some(&[rows, columns]) if is_dense && rows == columns => {
            let side = rows.saturating_sub(skipped_diagonal);
            (rows, rows, side.saturating_mul(side.saturating_add(1)) / 2)
        }
        _ => {
            return Err(Error::at(
                size_line,
                format!("{} is not the size of a matrix of this kind", quote(size)),
            ));
        }
    };
    let is_square = rows == columns;
    let nodes = if is_square { rows } else { rows.saturating_add(columns) };
    limits::EDGES.check(entries).map_err(|error| error.on_line(size_line))?;
    builder.declare_numbered(nodes, size_line)?;
    if !is_square {
        let cause =
            format!("the matrix is not square, so its columns became the nodes {} to {nodes}", rows + 1);
        builder.log.add(Warning::at(size_line, cause));
    }

    // A dense matrix lists its values column by column, from the diagonal down if it is symmetric.
    let mut places = (0..columns).flat_map(|column| {
        (if is_general { 0 } else { column + skipped_diagonal }..rows).map(move |row| (row, column))
    });
    let is_complex = banner.contains("complex");
    let mut found = 0;
    for (text, line) in lines {
        found += 1;
        let mut words = text.split_whitespace();
        let mut index =
            |size: usize| words.next()?.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < size);
        let place = if is_dense { places.next() } else { index(rows).zip(index(columns)) };
        let outside = || {
            Error::at(
                line,
                format!("{} is not an entry of a matrix of {rows} by {columns}, counted from 1", quote(text)),
            )
        };
        let (row, column) = place.ok_or_else(outside)?;
        let parts =
            words.take(if is_complex { 2 } else { 1 }).map(|word| number::plain(word, DecimalMark::Point));
        // The weight of a complex entry is its magnitude.
        let weight = parts.reduce(|real, imaginary| Some(libm::hypot(real?, imaginary?)));
        if is_dense && weight == Some(Some(0.0)) {
            continue;
        }
        let ends = [row, if is_square { column } else { rows + column }].map(|node| node as u32);
        let edge = builder.link(ends, is_general && is_square, line)?;
        match weight {
            Some(Some(weight)) => builder.set_weight(edge, weight),
            Some(None) => builder.log.count(BAD_WEIGHT, line, text),
            None => {}
        }
    }
    if found != entries {
        let message =
            Error::at(size_line, format!("this line declares {entries} entries, but {found} follow"));
        if found < entries {
            return Err(message);
        }
        builder.log.add(message);
    }
    Ok(builder)
}
