//! A whole text file, for the readers that cannot work line by line.

use std::path::Path;

use super::source::Input;
use crate::common::error::{Result, refuse};

const MAX_VERILOG_MEBIBYTES: usize = 64;

/// The file unpacked, in UTF-8 and with plain line ends. `wanted` says what it should hold.
pub(crate) fn read_text(path: &Path, wanted: &str, max_mebibytes: usize) -> Result<String> {
    let input = Input::open(path)?;
    if input.is_binary() {
        refuse!("{} is a binary file, not text. Give {wanted}", path.display());
    }
    let mut text = String::new();
    input.into_lines()?.for_each(|line| {
        text += &String::from_utf8_lossy(line.text);
        text.push('\n');
        if text.len() > max_mebibytes << 20 {
            refuse!(
                "{} is over {max_mebibytes} MiB, the limit for {wanted}. Cut it down",
                path.display()
            );
        }
        Ok(())
    })?;
    Ok(text)
}

/// The file that `--rtl` names.
pub(crate) fn read_verilog(path: &Path) -> Result<String> {
    read_text(path, "a Verilog or SystemVerilog file", MAX_VERILOG_MEBIBYTES)
}
