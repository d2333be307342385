//! The names of the trace formats.

use std::fmt;

use clap::ValueEnum;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Valgrind lackey: `L 7ff0a8,4`
    #[value(alias = "valgrind")]
    Lackey,
    /// Dinero din: `0 7ff0a8`
    #[value(alias = "dinero")]
    Din,
    /// Dinero extended din: `r 7ff0a8 4`
    Xdin,
    /// `r 7ff0a8`
    OpAddress,
    /// `0x7ff0a8 R`
    AddressOp,
    /// One address a line
    Address,
    /// CSV or TSV with named columns
    Csv,
    /// ChampSim's 64-byte binary records
    Champsim,
}

impl Format {
    /// A line of this format, for messages.
    pub(super) fn example(self) -> &'static str {
        match self {
            Self::Lackey => "`L 7ff0a8,4`, with I, L, S or M",
            Self::Din => "`0 7ff0a8`, with a label from 0 to 3",
            Self::Xdin => "`r 7ff0a8 4`, with r, w, i or m",
            Self::OpAddress => "`r 7ff0a8`",
            Self::AddressOp => "`0x7ff0a8 R`",
            Self::Address => "`0x7ff0a8`",
            Self::Csv => "a field for each column of the header",
            Self::Champsim => "64 bytes",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.to_possible_value().expect("no format is hidden").get_name())
    }
}
