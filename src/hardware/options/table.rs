//! Every option, declared once. From its row come the flag and its help, the key of the description
//! file and of FuseSoC, the builder's method, the header's command and the default name.

use serde::de::MapAccess;

use super::choices::Storage;
use super::value::{Flag, Value};

/// Hands the table to the macro `$taker`. A row is the help, the name, what the builder's method
/// takes, the field's type, and clap's attributes. Commands and names follow the order of the rows.
macro_rules! each_option {
    ($taker:ident) => {
        $taker! {
            /// Bits in a row of skewed-matrix or phase, 2 to N [default: N, at most 16]
            columns(usize): Option<usize> [value_name = "B"];
            /// How many of the oldest ways tdif chooses among, 1 to N [default: N/4, rounded up]
            pool(usize): Option<usize> [value_name = "P"];
            /// Keep S independent sets; adds `set_index`
            sets(usize): Option<usize> [value_name = "S"];
            /// Where the state is kept
            storage(Storage): Storage [value_enum, default_value_t];
            /// Replace the lowest empty way first; adds `empty`
            empty_first(bool): bool [];
            /// Never replace a locked way; adds `locked` and `no_victim`
            lock(bool): bool [];
            /// Give `way` and `victim` one bit per way
            one_hot(bool): bool [];
            /// Log K accesses to one set in a cycle, 1 to 8
            ports(usize): Option<usize> [value_name = "K"];
            /// The module's name [default: lru_SCHEME_WAYS, then the options]
            name(impl Into<String>): Option<String> [value_name = "MODULE"];
        }
    };
}
pub(crate) use each_option;

macro_rules! declare_options {
    ($($(#[$help:meta])* $name:ident($given:ty): $type:ty [$($clap:tt)*];)*) => {
        /// Everything about a unit but its scheme and ways.
        #[derive(Debug, Clone, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "cli", derive(clap::Args))]
        #[cfg_attr(feature = "cli", command(next_help_heading = "Unit options"))]
        #[cfg_attr(feature = "cli", command(about = None, long_about = None))]
        pub(crate) struct Options {
            $(
                $(#[$help])*
                #[cfg_attr(feature = "cli", arg(long, $($clap)*))]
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
