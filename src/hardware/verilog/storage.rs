//! Where the state is kept. Each kind drives `current` and stores `updated`.

use askama::Template;

use super::plan::Plan;
use super::text::paragraphs;
use super::unused;
use crate::hardware::options::{RamStyle, Reset, Target};
use crate::hardware::scheme::Fold;
use crate::hardware::unit::Keeping;

/// Verilator refuses a longer generate loop.
const LONGEST_GENERATE_LOOP: usize = 1024;

macro_rules! templates {
    ($($name:ident = $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path)]
        struct $name<'a> {
            u: &'a Plan<'a>,
        }
    )*};
}

templates! {
    Polarity = "rtl/reset.v";
    Register = "rtl/storage/register.v";
    RegisterFile = "rtl/storage/register_file.v";
    Ram = "rtl/storage/ram.v";
    Outside = "rtl/storage/none.v";
}

pub(super) fn storage(u: &Plan<'_>) -> String {
    let kept = match u.unit.keeping() {
        Keeping::Register => Register { u }.to_string(),
        Keeping::RegisterFile => RegisterFile { u }.to_string(),
        Keeping::Ram => Ram { u }.to_string(),
        Keeping::Outside => return Outside { u }.to_string(),
    };
    paragraphs(&[&Polarity { u }.to_string(), &kept, &unused::by_storage(u)])
}
