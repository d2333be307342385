//! Reads the file that `--header` names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::common::error::{Error, Result};

const MAX_BYTES: u64 = 1 << 20;

/// Its text, be it UTF-8, UTF-16 with a byte-order mark, or Latin-1.
pub(super) fn read(path: &Path) -> Result<String> {
    let fault = |cause: &dyn std::fmt::Display| Error::file("read the header", path, cause);
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| fault(&cause))? as u64 > MAX_BYTES {
        return Err(fault(&"it is over 1 MiB. Give a licence or a notice, as plain text"));
    }
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = rest.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|other| other.as_bytes().iter().copied().map(char::from).collect()),
    };
    Ok(text.replace('\u{feff}', ""))
}
