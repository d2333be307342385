//! A whole text file, for the readers that cannot work line by line.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::line::{Line, line_ending};
use super::source::Input;
use crate::common::error::{Result, refuse};

const MAX_VERILOG_MEBIBYTES: usize = 64;

/// The file unpacked, in UTF-8 and with plain line ends. `wanted` says what it should hold.
pub(crate) fn read_text(path: &Path, wanted: &str, max_mebibytes: usize) -> Result<String> {
    Ok(plain_lines(&read_bytes(path, wanted, max_mebibytes)?))
}

/// As [`read_text`], for a file whose names matter. What is not UTF-8 is in the encoding that its
/// XML declaration gives, or else in Latin-1.
pub(crate) fn read_names(path: &Path, wanted: &str, max_mebibytes: usize) -> Result<String> {
    let bytes = read_bytes(path, wanted, max_mebibytes)?;
    if str::from_utf8(&bytes).is_ok() {
        return Ok(plain_lines(&bytes));
    }
    let declaration = bytes.strip_prefix(b"<?xml").and_then(|it| it.split(|&b| b == b'>').next());
    let mut words = declaration.unwrap_or_default().split(|byte| b"\"'".contains(byte));
    let declared = words.find_map(Encoding::for_label).filter(|it| it.output_encoding() != UTF_8);
    Ok(plain_lines(declared.unwrap_or(WINDOWS_1252).decode(&bytes).0.as_bytes()))
}

fn read_bytes(path: &Path, wanted: &str, max_mebibytes: usize) -> Result<Vec<u8>> {
    let input = Input::open(path)?;
    let name = input.origin().name.clone();
    if input.is_binary() {
        refuse!("{name} is a binary file, not text. Give {wanted}");
    }
    let Some(bytes) = input.into_text(max_mebibytes << 20)? else {
        refuse!("{name} is over {max_mebibytes} MiB, the limit for {wanted}. Cut it down");
    };
    Ok(bytes)
}

fn plain_lines(bytes: &[u8]) -> String {
    let ending = line_ending(bytes);
    let mut text = String::with_capacity(bytes.len() + 1);
    for (number, piece) in (1..).zip(bytes.split_inclusive(|&byte| byte == ending)) {
        let ended = piece.strip_suffix(&[ending]);
        let line = Line::new(number, ended.unwrap_or(piece));
        if ended.is_some() || !line.text.is_empty() {
            text += &String::from_utf8_lossy(line.text);
            text.push('\n');
        }
    }
    text
}

/// The file that `--rtl` names.
pub(crate) fn read_verilog(path: &Path) -> Result<String> {
    read_text(path, "a Verilog or SystemVerilog file", MAX_VERILOG_MEBIBYTES)
}
