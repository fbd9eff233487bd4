//! What the targets share: how an input becomes files, and what must hold of whatever is read.
//!
//! A form feed starts a further file, whose first line is its name. One named `?` holds options instead.

mod checks;
mod mutation;

pub use checks::{assert_named, open};
use geodesica::formats::{self, DecimalMark, File, MatrixKind, ReadOptions, Role, Separator, TableOptions};
use libfuzzer_sys::Corpus;
pub use mutation::mutate_json;

pub const FORM_FEED: u8 = 0x0c;

pub fn file(name: &str, bytes: &[u8]) -> File {
    File { name: name.to_owned(), bytes: bytes.to_vec() }
}

/// The files of an input, of which the first is named `a`, and the options for that one.
pub fn split(input: &[u8]) -> (Vec<File>, ReadOptions) {
    let mut parts = input.splitn(5, |&byte| byte == FORM_FEED);
    let (mut files, mut options) =
        (vec![file("a", parts.next().unwrap_or_default())], ReadOptions::default());
    for part in parts {
        let (name, rest) = part.split_at(part.iter().position(|&byte| byte == b'\n').unwrap_or(0));
        let rest = rest.get(1..).unwrap_or_default();
        match name {
            b"?" => drop(options.tables.insert("a".to_owned(), table_options(rest))),
            _ => files.push(file(&String::from_utf8_lossy(name), rest)),
        }
    }
    (files, options)
}

/// A byte for each option, and then one for each column.
fn table_options(bytes: &[u8]) -> TableOptions {
    use Role::*;
    use Separator::*;
    fn pick<T: Copy>(byte: Option<&u8>, choices: &[T]) -> Option<T> {
        choices.get(usize::from(*byte?) % (2 * choices.len())).copied()
    }
    let roles = [
        Source, Target, Weight, Delay, Time, Layer, Value, Id, Label, Latitude, Longitude, X, Y, Attribute,
        Skip,
    ];
    TableOptions {
        header: pick(bytes.first(), &[true, false]),
        separator: pick(bytes.get(1), &[Tab, Semicolon, Comma, Bar, Space]),
        decimal: pick(bytes.get(2), &[DecimalMark::Point, DecimalMark::Comma]),
        matrix: pick(bytes.get(3), &[MatrixKind::Adjacency, MatrixKind::Distances, MatrixKind::Delays]),
        columns: bytes.iter().skip(4).map(|&byte| roles[usize::from(byte) % roles.len()]).collect(),
    }
}

pub fn is_in(formats: &[&str], file: &File) -> bool {
    formats::format_name(&file.bytes).is_some_and(|name| formats.contains(&name))
}

/// Reads an input whose first file is in one of `formats`, and whose others are in those or in `beside`.
/// Any other stays out of the corpus, which would otherwise drift to tables, since almost any text is one.
pub fn read(input: &[u8], formats: &[&str], beside: &[&str]) -> Corpus {
    let (files, options) = split(input);
    if !is_in(formats, &files[0]) || !files[1..].iter().all(|file| is_in(&[formats, beside].concat(), file)) {
        return Corpus::Reject;
    }
    open(&files, &options);
    Corpus::Keep
}

/// Whether an input may declare so many nodes that it is slow to read, but too few to be refused.
pub fn is_slow(input: &[u8]) -> bool {
    let words = input.split(|byte| !byte.is_ascii_digit() && !b".eE+-".contains(byte));
    words
        .filter_map(|word| str::from_utf8(word).ok()?.parse::<f64>().ok())
        .any(|count| (3000.0..=formats::limits::NODES.max as f64).contains(&count))
}
