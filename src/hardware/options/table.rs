//! Every option, declared once. From its row come the flag and its help, the key of the description
//! file and of FuseSoC, the builder's method, the header's command and the default name.

use serde::de::MapAccess;

use super::choices::{RamStyle, Reset, Storage, Target};
use super::value::{Flag, Value};

const SCHEME: &str = "Settings of some schemes";
const STORAGE: &str = "Sets and storage";
const PORTS: &str = "Ports";
const MODULE: &str = "The module";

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

            /// Make WAYS and SETS parameters of the module, with these sizes as their defaults
            parameters(bool): bool [] in MODULE;
            /// The technology to shape the logic for [default: generic]
            target(Target): Option<Target> [value_enum] in MODULE;
            /// Put this timescale directive in the file, such as 1ns/1ps
            timescale(impl Into<String>): Option<String> [value_name = "UNIT/PRECISION"] in MODULE;
            /// The module's name [default: lru_SCHEME_WAYS, then the options]
            name(impl Into<String>): Option<String> [value_name = "MODULE"] in MODULE;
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
                [$(self.$name.flag(stringify!($name))),*].into_iter().flatten().collect()
            }

            /// Takes the next value of `map` as that of `field`, one of [`Self::FIELDS`].
            pub fn read<'de, M: MapAccess<'de>>(
                &mut self,
                field: &str,
                map: &mut M,
            ) -> Result<(), M::Error> {
                match field {
                    $(stringify!($name) => self.$name = map.next_value()?,)*
                    _ => return Err(serde::de::Error::unknown_field(field, Self::FIELDS)),
                }
                Ok(())
            }
        }
    };
}
each_option!(declare_options);
