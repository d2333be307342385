//! The options that only some schemes have.

use super::table::Options;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    Columns,
    /// Comes with the `costly` input.
    Pool,
    Lock,
    /// No bit of the next state depends on another bit, and the reset state is zero.
    MaskedWrite,
    Shared,
    RandomSeed,
    Hints,
    /// Comes with the `signature` input.
    SignatureBits,
}

impl Setting {
    pub const ALL: [Self; 8] = [
        Self::Columns,
        Self::Pool,
        Self::Lock,
        Self::MaskedWrite,
        Self::Shared,
        Self::RandomSeed,
        Self::Hints,
        Self::SignatureBits,
    ];

    /// Its flag without the dashes, and why a scheme would lack it.
    fn row(self) -> (&'static str, &'static str) {
        match self {
            Self::Columns => ("columns", "the width of its state follows from the ways alone"),
            Self::Pool => ("pool", "it does not weigh the cost of a line"),
            Self::Lock => (
                "lock",
                "its logic finds only one candidate in a cycle, so it cannot pass over a locked way",
            ),
            Self::MaskedWrite => ("masked-write", "what a touch writes depends on the old state"),
            Self::Shared => ("shared", "its state describes the lines of one set"),
            Self::RandomSeed => ("random-seed", "it makes no random choice"),
            Self::Hints => ("hints", "it makes no prediction that a hint could replace"),
            Self::SignatureBits => ("signature-bits", "it takes no signature"),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn flag(self) -> String {
        format!("--{}", self.name())
    }

    pub fn why_absent(self) -> &'static str {
        self.row().1
    }
}

impl Options {
    /// Those of the options asked for that only some schemes have.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        let flags = self.flags();
        let asked = move |setting: &Setting| flags.iter().any(|flag| flag.name == setting.name());
        Setting::ALL.into_iter().filter(asked)
    }
}
