//! Decompression, within one size limit for a whole set of files.

use std::borrow::Cow;
use std::io::{self, BufReader, Read};

use flate2::bufread::MultiGzDecoder;

use crate::error::{Error, Result};
use crate::formats::limits;

const MAGIC: &[u8] = &[0x1f, 0x8b];

pub fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(MAGIC)
}

/// Streams a file's bytes, decompressing them if they are gzip. `head` is how the file starts.
pub fn gunzip_stream<'a>(head: &[u8], whole: impl Read + 'a) -> Box<dyn Read + 'a> {
    let whole: Box<dyn Read> = Box::new(whole);
    if is_gzip(head) { Box::new(MultiGzDecoder::new(BufReader::new(whole))) } else { whole }
}

/// The error for a failed read from a file that may be gzipped.
pub fn gzip_read_error(cause: io::Error) -> Error {
    read_error("gzip", cause)
}

fn read_error(format: &str, cause: io::Error) -> Error {
    Error::new(match cause.raw_os_error() {
        Some(_) => format!("cannot read: {cause}"),
        None => format!("the {format} data is damaged or cut short ({cause})"),
    })
}

/// Counts the bytes that have been decompressed, to enforce [`limits::BYTES`].
#[derive(Default)]
pub struct Decompressor {
    used: usize,
}

impl Decompressor {
    /// A file's bytes, decompressed if they are gzip.
    pub fn gunzip<'a>(&mut self, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>> {
        if !is_gzip(bytes) {
            self.used += bytes.len();
            return limits::BYTES.check(self.used).map(|()| Cow::Borrowed(bytes));
        }
        let mut decompressed = self.read_all("gzip", &mut MultiGzDecoder::new(bytes))?;
        // A server may compress a file that was compressed already.
        if is_gzip(&decompressed) {
            decompressed = self.read_all("gzip", &mut MultiGzDecoder::new(&decompressed[..]))?;
        }
        Ok(Cow::Owned(decompressed))
    }

    /// Reads a decoder to its end or to the limit, whatever size its input declares. `format` is for
    /// messages.
    pub fn read_all(&mut self, format: &str, source: &mut dyn Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let allowance = limits::BYTES.max.saturating_sub(self.used) as u64 + 1;
        source.take(allowance).read_to_end(&mut bytes).map_err(|cause| read_error(format, cause))?;
        self.used += bytes.len();
        limits::BYTES.check(self.used)?;
        bytes.shrink_to_fit();
        Ok(bytes)
    }
}
