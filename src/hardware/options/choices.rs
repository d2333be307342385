//! The options that take one of a few words.

use std::fmt;

use super::value::Value;

/// Declares an enum whose first variant is its default. Each row gives the variant's word and,
/// after `as`, what it adds to a module's default name.
macro_rules! choice {
    ($(#[$about:meta])* $choice:ident {
        $($(#[$meaning:meta])* $variant:ident = $word:literal $(as $name_part:literal)?,)*
    }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
        #[non_exhaustive]
        pub enum $choice {
            $(
                $(#[$meaning])*
                #[serde(rename = $word)]
                #[cfg_attr(feature = "cli", value(name = $word))]
                $variant,
            )*
        }

        impl Default for $choice {
            fn default() -> Self {
                [$(Self::$variant),*][0]
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str(match self { $(Self::$variant => $word),* })
            }
        }

        impl Value for $choice {
            type Given = Self;

            fn set(&mut self, given: Self) {
                *self = given;
            }

            fn word(&self) -> Option<String> {
                Some(self.to_string())
            }

            fn name_part(&self, _flag: &str) -> Option<String> {
                let parts: &[&str] = match self { $(Self::$variant => &[$($name_part)?]),* };
                parts.first().map(|&part| part.to_owned())
            }
        }
    };
}

choice! {
    /// Where a unit keeps its state.
    Storage {
        /// In flip-flops
        Flops = "flops",
        /// In one synchronous RAM, with `set_index` one cycle early
        Ram = "ram" as "ram",
        /// Outside the unit, which is then logic alone
        None = "none" as "logic",
        /// As `ram`, in an SRAM of your own outside the unit
        Macro = "macro" as "macro",
    }
}

choice! {
    /// The kind of a unit's reset.
    Reset {
        /// `rst`, at a clock edge
        SyncHigh = "sync-high",
        /// `rst_n`, at a clock edge
        SyncLow = "sync-low" as "sync_low",
        /// `rst`, with no need of a clock edge
        AsyncHigh = "async-high" as "async_high",
        /// `rst_n`, with no need of a clock edge
        AsyncLow = "async-low" as "async_low",
    }
}

impl Reset {
    pub(crate) fn is_async(self) -> bool {
        matches!(self, Self::AsyncHigh | Self::AsyncLow)
    }

    pub(crate) fn is_low(self) -> bool {
        matches!(self, Self::SyncLow | Self::AsyncLow)
    }

    pub(crate) fn port(self) -> &'static str {
        if self.is_low() { "rst_n" } else { "rst" }
    }
}

choice! {
    /// The kind of RAM that a unit asks of an FPGA tool.
    RamStyle {
        /// Block RAM
        Block = "block",
        /// RAM in look-up tables, for few bits
        Distributed = "distributed" as "distributed",
        /// Whatever the tool chooses
        Auto = "auto" as "any_style",
    }
}

choice! {
    /// The technology that a unit's logic is shaped for. Its ports behave the same in all.
    Target {
        /// Standard cells, or any other
        Generic = "generic",
        /// Lattice iCE40
        Ice40 = "ice40" as "ice40",
        /// Lattice ECP5
        Ecp5 = "ecp5" as "ecp5",
        /// AMD 7 series and later
        Xilinx = "xilinx" as "xilinx",
    }
}

impl Target {
    /// Whether a flip-flop's enable and reset are best left for the tool to see. An iCE40 has both
    /// too, but they are slow, and its reset needs the enable.
    pub(crate) fn has_free_controls(self) -> bool {
        matches!(self, Self::Ecp5 | Self::Xilinx)
    }

    /// Whether a carry chain takes no look-up tables of its own.
    pub(crate) fn has_free_carry(self) -> bool {
        self == Self::Xilinx
    }
}

choice! {
    /// The language of a unit's source.
    Language {
        /// Verilog-2005
        Verilog = "verilog",
        /// SystemVerilog, in the manner of the lowRISC guide
        SystemVerilog = "systemverilog",
        /// VHDL-2008
        Vhdl = "vhdl",
    }
}

impl Language {
    /// The usual ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Verilog => "v",
            Self::SystemVerilog => "sv",
            Self::Vhdl => "vhd",
        }
    }
}

choice! {
    /// A rule for the names of a unit's ports.
    PortStyle {
        /// As the manual has them
        Plain = "plain",
        /// Inputs end in `_i` and outputs in `_o`; `rst_n` is `rst_ni`
        Lowrisc = "lowrisc",
    }
}

/// Naming the default is not the same as leaving it out: `--scheme auto` tells them apart for a
/// target, and the name of the output file for a language.
macro_rules! optional {
    ($($choice:ty),*) => {$(
        impl Value for Option<$choice> {
            type Given = $choice;

            fn set(&mut self, given: $choice) {
                *self = Some(given);
            }

            fn word(&self) -> Option<String> {
                self.as_ref()?.word()
            }

            fn name_part(&self, flag: &str) -> Option<String> {
                self.as_ref()?.name_part(flag)
            }
        }
    )*};
}
optional!(Target, Language);
