//! As much of ZIP (PKWARE's APPNOTE, section 4.3) as workbooks use. No declared size is trusted.

use flate2::bufread::DeflateDecoder;

use crate::error::{Error, Result};
use crate::formats::text::Decompressor;

pub const MAGIC: &[u8] = b"PK\x03\x04";

/// An archive's bytes, and its directory: each file's name and record.
pub struct Archive<'a> {
    bytes: &'a [u8],
    records: Vec<(&'a [u8], &'a [u8])>,
}

/// The little-endian number in `size` bytes at an offset.
fn field(bytes: &[u8], offset: usize, size: usize) -> Option<usize> {
    Some(
        bytes
            .get(offset..)?
            .get(..size)?
            .iter()
            .rev()
            .fold(0, |number, &byte| number << 8 | usize::from(byte)),
    )
}

fn damaged() -> Error {
    Error::new("the workbook or ZIP archive is damaged or cut short")
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let directory = || {
            // The closing record may be followed by a comment of up to 64 KiB.
            let end = (0..bytes.len())
                .rev()
                .take(22 + (1 << 16))
                .find(|&at| bytes[at..].starts_with(b"PK\x05\x06"))?;
            let mut rest = bytes.get(field(bytes, end + 16, 4)?..)?;
            let mut records = Vec::new();
            for _ in 0..field(bytes, end + 10, 2)? {
                let name_end = 46 + field(rest, 28, 2)?;
                records.push((rest.get(46..name_end)?, rest));
                rest = rest.get(name_end + field(rest, 30, 2)? + field(rest, 32, 2)?..)?;
            }
            Some(records)
        };
        Ok(Self { bytes, records: directory().ok_or_else(damaged)? })
    }

    /// The content of a file, if the archive has it.
    pub fn file(&self, name: &str, decompressor: &mut Decompressor) -> Result<Option<Vec<u8>>> {
        let Some((_, record)) =
            self.records.iter().find(|(own, _)| own.eq_ignore_ascii_case(name.as_bytes()))
        else {
            return Ok(None);
        };
        let compressed = || {
            let local = self.bytes.get(field(record, 42, 4)?..)?;
            let data = local.get(30 + field(local, 26, 2)? + field(local, 28, 2)?..)?;
            Some(&data[..field(record, 20, 4)?.min(data.len())])
        };
        let mut compressed = compressed().ok_or_else(damaged)?;
        let content = match field(record, 10, 2) {
            Some(0) => decompressor.read_all("ZIP", &mut compressed)?,
            Some(8) => decompressor.read_all("ZIP", &mut DeflateDecoder::new(compressed))?,
            _ => return Err(damaged()),
        };
        let mut checksum = flate2::Crc::new();
        checksum.update(&content);
        if field(record, 16, 4) == Some(checksum.sum() as usize) { Ok(Some(content)) } else { Err(damaged()) }
    }
}
