//! A user's library or Verilog as the tools want it: unpacked, in UTF-8, with plain line ends.

use std::path::Path;

use crate::error::{Result, refuse};
use crate::input::Input;

const MAX_MEBIBYTES: usize = 512;

pub(crate) fn read_text(path: &Path) -> Result<String> {
    let input = Input::open(path)?;
    if input.is_binary() {
        refuse!("{} is a binary file. Give the text form (.lib or .v)", path.display());
    }
    let mut text = String::new();
    input.into_lines()?.for_each(|line| {
        text += &String::from_utf8_lossy(line.text);
        text.push('\n');
        if text.len() > MAX_MEBIBYTES << 20 {
            refuse!("{} is over {MAX_MEBIBYTES} MiB. Cut it down", path.display());
        }
        Ok(())
    })?;
    Ok(text)
}
