//! Where the state is kept. Each kind drives `current` and stores `updated`.

use askama::Template;

use super::plan::Plan;
use crate::common::bits::index_bits;
use crate::hardware::scheme::Fold;
use crate::hardware::unit::Storage;

/// Verilator refuses a longer generate loop.
const LONGEST_GENERATE_LOOP: usize = 1024;

#[derive(Template)]
#[template(path = "rtl/storage/register.v")]
struct Register {
    fold: Option<Fold>,
}

#[derive(Template)]
#[template(path = "rtl/storage/register_file.v")]
struct RegisterFile {
    has_absent_sets: bool,
    grouped: bool,
}

#[derive(Template)]
#[template(path = "rtl/storage/ram.v")]
struct Ram {
    has_absent_sets: bool,
}

#[derive(Template)]
#[template(path = "rtl/storage/none.v")]
struct Outside {
    resets_to_zero: bool,
}

pub(super) fn storage(u: &Plan<'_>) -> String {
    let unit = u.unit;
    let has_absent_sets = unit.sets() < 1 << index_bits(unit.sets());
    match (unit.storage(), unit.options().sets) {
        (Storage::Flops, None) => Register { fold: u.fold() }.to_string(),
        (Storage::Flops, Some(sets)) => {
            RegisterFile { has_absent_sets, grouped: sets > LONGEST_GENERATE_LOOP }.to_string()
        }
        (Storage::Ram, _) => Ram { has_absent_sets }.to_string(),
        (Storage::None, _) => Outside { resets_to_zero: u.resets_to_zero() }.to_string(),
    }
}
