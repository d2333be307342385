//! A user's own Verilog, as one file.

use std::path::Path;

use crate::common::error::Result;
use crate::common::input::read_verilog;

pub(crate) struct UserRtl {
    text: String,
}

impl UserRtl {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { text: read_verilog(path)? })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The modules whose declarations start a line.
    pub fn modules(&self) -> Vec<&str> {
        let names = self.text.lines().filter_map(|line| {
            let rest = line.trim_start().strip_prefix("module")?.strip_prefix([' ', '\t'])?;
            rest.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()
        });
        names.filter(|name| !name.is_empty()).collect()
    }
}
