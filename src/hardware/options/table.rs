//! Every option, declared once. From its row come the flag and its help, the key of the description
//! file and of FuseSoC, the builder's method, the header's command and the default name.

use std::path::PathBuf;

use serde::de::MapAccess;

use super::choices::{Language, PortStyle, RamStyle, Reset, Storage, Target};
use super::value::{Flag, Value};

const SCHEME: &str = "Settings of some schemes";
const STORAGE: &str = "Sets and storage";
const PORTS: &str = "Ports";
const ENERGY: &str = "Energy";
const MODULE: &str = "The module";
const STYLE: &str = "Language and house style";

/// Hands the table to the macro `$taker`. A row is the help, the name, what the builder's method
/// takes, the field's type, clap's attributes, and its heading in `--help`. Commands and names
/// follow the order of the rows.
macro_rules! each_option {
    ($taker:ident) => {
        $taker! {
            /// Bits in a row of skewed-matrix or phase, 2 to N [default: N, at most 16]
            columns(usize): Option<usize> [value_name = "B"] in SCHEME;
            /// How many of the oldest ways tdif chooses among, 1 to N [default: N/4, rounded up]
            pool(usize): Option<usize> [value_name = "P"] in SCHEME;
            /// Keep one state of random or fifo for all sets
            shared(bool): bool [] in SCHEME;
            /// Where the sequence of random starts, 0 to 131070 [default: 0]
            random_seed(usize): Option<usize> [value_name = "NUMBER"] in SCHEME;
            /// Tell srrip, brrip, drrip or ship of prefetches and write-backs; adds `hint`
            hints(bool): bool [] in SCHEME;
            /// The bits of ship's `signature`, 1 to 14 [default: 8]
            signature_bits(usize): Option<usize> [value_name = "B"] in SCHEME;

            /// Keep S independent sets; adds `set_index`
            sets(usize): Option<usize> [value_name = "S"] in STORAGE;
            /// Where the state is kept
            storage(Storage): Storage [value_enum, default_value_t] in STORAGE;
            /// The kind of RAM to ask of an FPGA tool
            ram_style(RamStyle): RamStyle [value_enum, default_value_t, value_name = "KIND"] in STORAGE;
            /// Clear nothing: a set whose ways are all empty counts as reset; drops `ready`
            lazy_reset(bool): bool [] in STORAGE;
            /// With no storage, write a hit without a read; adds `write_mask` and `write_data`
            masked_write(bool): bool [] in STORAGE;
            /// Read the RAM only when asked, and otherwise stay on the last set; adds `lookup`
            read_enable(bool): bool [] in STORAGE;

            /// Replace the lowest empty way first; adds `empty`
            empty_first(bool): bool [] in PORTS;
            /// Never replace a locked way; adds `locked` and `no_victim`
            lock(bool): bool [] in PORTS;
            /// Give `way` and `victim` one bit per way
            one_hot(bool): bool [] in PORTS;
            /// Log K accesses in a cycle, 1 to 8
            ports(usize): Option<usize> [value_name = "K"] in PORTS;
            /// Ask for a victim apart from logging: a fill names its way; adds `touch_set`
            decoupled(bool): bool [] in PORTS;
            /// The kind of reset; a low one is named `rst_n`
            reset(Reset): Reset [value_enum, default_value_t, value_name = "KIND"] in PORTS;

            /// Write nothing when idle, or for a hit that changes nothing
            low_power(bool): bool [] in ENERGY;
            /// As --low-power, and gate the clocks; adds `test_enable`
            clock_gates(bool): bool [] in ENERGY;
            /// As --clock-gates, through this module of your own
            clock_gate_cell(impl Into<String>): Option<String> [value_name = "MODULE"] in ENERGY;

            /// Make WAYS and SETS parameters of the module, with these sizes as their defaults
            parameters(bool): bool [] in MODULE;
            /// The technology to shape the logic for [default: generic]
            target(Target): Option<Target> [value_enum] in MODULE;
            /// Put this timescale directive in the file, such as 1ns/1ps
            timescale(impl Into<String>): Option<String> [value_name = "UNIT/PRECISION"] in MODULE;
            /// The module's name [default: lru_SCHEME_WAYS, then the options]
            name(impl Into<String>): Option<String> [value_name = "MODULE"] in MODULE;

            /// The language [default: verilog, or vhdl for a file that ends in .vhd or .vhdl]
            language(Language): Option<Language> [value_enum] in STYLE;
            /// Rename a port, as in way=hit_way
            port(impl Into<String>): Vec<String> [value_name = "OURS=THEIRS"] in STYLE;
            /// Rename the other ports by this rule
            port_style(PortStyle): PortStyle [value_enum, default_value_t, value_name = "STYLE"] in STYLE;
            /// Open the output with this file's text, as comments
            header(impl Into<PathBuf>): Option<PathBuf> [value_name = "FILE"] in STYLE;
        }
    };
}
pub(crate) use each_option;

macro_rules! declare_options {
    ($($(#[$help:meta])* $name:ident($given:ty): $type:ty [$($clap:tt)*] in $heading:ident;)*) => {
        /// Everything about a unit but its scheme and ways.
        #[derive(Debug, Clone, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "cli", derive(clap::Args))]
        #[cfg_attr(feature = "cli", command(about = None, long_about = None))]
        pub(crate) struct Options {
            $(
                $(#[$help])*
                #[cfg_attr(feature = "cli", arg(long, help_heading = $heading, $($clap)*))]
                pub $name: $type,
            )*
        }

        impl Options {
            /// The fields' names. A key or flag has `-` where they have `_`.
            pub const FIELDS: &[&str] = &[$(stringify!($name)),*];

            /// The options that were asked for.
            pub fn flags(&self) -> Vec<Flag> {
                [$(self.$name.flags(stringify!($name))),*].into_iter().flatten().collect()
            }

            /// Takes the next value of `map` as that of `field`, one of [`Self::FIELDS`].
            pub fn read<'de, M: MapAccess<'de>>(
                &mut self,
                field: &str,
                map: &mut M,
            ) -> Result<(), M::Error> {
                match field {
                    $(stringify!($name) => self.$name = Value::read(map)?,)*
                    _ => return Err(serde::de::Error::unknown_field(field, Self::FIELDS)),
                }
                Ok(())
            }
        }
    };
}
each_option!(declare_options);

impl Options {
    pub fn has_clock_gates(&self) -> bool {
        self.clock_gates || self.clock_gate_cell.is_some()
    }

    pub fn is_low_power(&self) -> bool {
        self.low_power || self.has_clock_gates()
    }

    /// Whether the sets come a cycle early, as a RAM needs.
    pub fn reads_early(&self) -> bool {
        matches!(self.storage, Storage::Ram | Storage::Macro)
    }

    /// These without the language and the house style, which change no hardware.
    pub fn unstyled(&self) -> Self {
        let (language, port, port_style, header) = Default::default();
        Self { language, port, port_style, header, ..self.clone() }
    }
}
