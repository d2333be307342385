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
    /// `0 r 7ff0a8`
    CoreOpAddress,
    /// `R:4:7ff0a8`
    OpSizeAddress,
    /// Pin's pinatrace.out: `0x401a00: R 0x7ff0a8`
    #[value(alias = "pinatrace")]
    Pin,
    /// Ramulator's CPU trace: `3 8384680`, and perhaps an address written back
    #[value(alias = "ramulator")]
    RamulatorCpu,
    /// The output of gem5's decode_packet_trace.py: `5,r,8384680,8,74,1000`
    Gem5Packets,
    /// gem5's --debug-flags=Exec
    Gem5Exec,
    /// Spike's --log-commits
    Spike,
    /// QEMU's execlog plugin
    #[value(alias = "execlog")]
    Qemu,
    /// DynamoRIO's view of a drmemtrace
    #[value(aliases = ["drcachesim", "drmemtrace"])]
    Dynamorio,
    /// A table with named columns
    Csv,
    /// One JSON object a line
    #[value(alias = "jsonl")]
    Json,
    /// What --fields describes
    #[value(hide = true)]
    Fields,
    /// ChampSim's 64-byte binary records
    Champsim,
    /// Binary addresses of 32 bits, little-endian
    U32le,
    /// Binary addresses of 32 bits, big-endian
    U32be,
    /// Binary addresses of 64 bits, little-endian
    U64le,
    /// Binary addresses of 64 bits, big-endian
    U64be,
}

impl Format {
    /// What the tool must be told, to log accesses at all.
    pub(super) fn needed_flag(self) -> Option<&'static str> {
        match self {
            Self::Spike => Some("--log-commits"),
            Self::Gem5Exec => Some("--debug-flags=Exec"),
            _ => None,
        }
    }

    /// A line of this format, for messages.
    pub(super) fn example(self) -> &'static str {
        match self {
            Self::Lackey => "`L 7ff0a8,4`, with I, L, S or M",
            Self::Din => "`0 7ff0a8`, with a label from 0 to 3",
            Self::Xdin => "`r 7ff0a8 4`, with r, w, i or m",
            Self::OpAddress => "`r 7ff0a8`",
            Self::AddressOp => "`0x7ff0a8 R`",
            Self::Address => "`0x7ff0a8`",
            Self::CoreOpAddress => "`0 r 7ff0a8`",
            Self::OpSizeAddress => "`R:4:7ff0a8`",
            Self::Pin => "`0x401a00: R 0x7ff0a8`",
            Self::RamulatorCpu => "`3 8384680`, and perhaps a second address",
            Self::Gem5Packets => "`5,r,8384680,8,74,1000`",
            Self::Gem5Exec => "`500: system.cpu: T0 : 0x401a00 : ld : MemRead : A=0x7ff0a8`",
            Self::Spike => "`core 0: 3 0x401a00 (0x0002b303) mem 0x7ff0a8`",
            Self::Qemu => "`0, 0x401a00, 0xf9400020, \"ldr\", load, 0x7ff0a8`",
            Self::Dynamorio => "`read 8 byte(s) @ 0x7ff0a8`",
            Self::Csv => "a field for each column of the header",
            Self::Json => "an object with an address",
            Self::Fields => "the fields that --fields names",
            Self::Champsim => "64 bytes",
            Self::U32le | Self::U32be => "4 bytes",
            Self::U64le | Self::U64be => "8 bytes",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.to_possible_value().expect("no format is skipped").get_name())
    }
}
