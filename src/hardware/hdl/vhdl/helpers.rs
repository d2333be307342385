//! The functions that stand in for what Verilog has built in. A unit declares those that it calls.

use std::collections::BTreeSet;

use crate::hardware::hdl::layout::Page;
use crate::hardware::hdl::naming::Names;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Helper {
    Clog2,
    ToLogic,
    ToVector,
    ToIndex,
    RepeatBit,
    RepeatVector,
    /// For operands of this type.
    Choose(&'static str),
}

impl Helper {
    pub fn name(self) -> &'static str {
        match self {
            Self::Clog2 => "clog2",
            Self::ToLogic => "to_logic",
            Self::ToVector => "to_vector",
            Self::ToIndex => "to_index",
            Self::RepeatBit | Self::RepeatVector => "repeated",
            Self::Choose(_) => "choose",
        }
    }

    /// Its text, with `@` before each name that must not clash with another.
    fn source(self) -> String {
        macro_rules! source {
            ($name:literal) => {
                include_str!(concat!("../../../../rtl/vhdl/", $name, ".vhd")).to_owned()
            };
        }
        match self {
            Self::Clog2 => source!("clog2"),
            Self::ToLogic => source!("to_logic"),
            Self::ToVector => source!("to_vector"),
            Self::ToIndex => source!("to_index"),
            Self::RepeatBit => source!("repeated_bit"),
            Self::RepeatVector => source!("repeated_vector"),
            Self::Choose(kind) => source!("choose").replace("OPERAND", kind),
        }
    }
}

pub(super) fn declare(page: &mut Page, names: &Names, helpers: &BTreeSet<Helper>) {
    let respell = |(at, piece): (usize, &str)| {
        let end =
            piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(piece.len());
        if at == 0 { piece.to_owned() } else { names.spare(&piece[..end]) + &piece[end..] }
    };
    for helper in helpers {
        for line in helper.source().lines() {
            page.line(line.split('@').enumerate().map(respell).collect::<String>());
        }
        page.blank();
    }
}
