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

            fn of(given: Self) -> Self {
                given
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
    }
}
