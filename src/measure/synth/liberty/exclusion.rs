//! The cells that logic must not be mapped to.

use super::cell::Cell;
use crate::common::error::{Result, refuse};

/// Attributes that mark a cell for power domains, pads or layout, unless they are `false`.
const SPECIAL_ATTRIBUTES: [&str; 11] = [
    "is_isolation_cell",
    "is_level_shifter",
    "always_on",
    "retention_cell",
    "switch_cell_type",
    "pad_cell",
    "is_macro_cell",
    "is_decap_cell",
    "is_filler_cell",
    "is_tap_cell",
    "antenna_diode_type",
];

/// Liberty has no attribute for delay, probe or spare cells, so only their names tell. These are
/// matched against each part of a name between underscores, in lower case, with 0 for any digit.
const SPECIAL_NAMES: [&str; 9] =
    ["dly*", "c*kdly*", "delay*", "del0*", "hb0x*", "probe", "probec", "spare*", "lpflow"];

/// What the user asked to leave out, or to keep.
#[derive(Debug, Default)]
pub(crate) struct Exclusions {
    /// Names of cells, with `*` and `?`.
    pub dont_use: Vec<String>,
    pub keep_special: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The library itself says `dont_use`.
    Marked,
    Special,
    Named,
}

impl Exclusions {
    /// A misspelt pattern would otherwise give the figures of the wrong cells.
    pub(super) fn check(&self, cells: &[Cell]) -> Result<()> {
        let is_idle = |pattern: &&String| !cells.iter().any(|cell| matches(pattern, cell.name()));
        if let (Some(pattern), Some(cell)) = (self.dont_use.iter().find(is_idle), cells.first()) {
            refuse!(
                "--dont-use `{}` matches no cell. Give whole names, such as `{}`, with * for any text",
                pattern.escape_debug(),
                cell.name().escape_debug()
            );
        }
        Ok(())
    }

    pub(super) fn reason(&self, cell: Cell) -> Option<Reason> {
        if is_set(cell, "dont_use") {
            Some(Reason::Marked)
        } else if !self.keep_special && is_special(cell) {
            Some(Reason::Special)
        } else {
            let is_named = self.dont_use.iter().any(|pattern| matches(pattern, cell.name()));
            is_named.then_some(Reason::Named)
        }
    }
}

fn is_set(cell: Cell, attribute: &str) -> bool {
    cell.0.attribute(attribute).is_some_and(|value| !value.eq_ignore_ascii_case("false"))
}

fn is_special(cell: Cell) -> bool {
    SPECIAL_ATTRIBUTES.iter().any(|attribute| is_set(cell, attribute))
        || has_special_name(cell.name())
}

fn has_special_name(name: &str) -> bool {
    // What comes before a double underscore names the library.
    let own = name.rsplit("__").next().unwrap_or(name);
    let own = own.to_lowercase().replace(|c: char| c.is_ascii_digit(), "0");
    own.split('_').any(|part| SPECIAL_NAMES.iter().any(|pattern| matches(pattern, part)))
}

/// Whether all of `name` fits `pattern`, in which `*` is any text and `?` any one character.
fn matches(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Which starts of the name fit the pattern so far.
    let mut fits = vec![false; name.len() + 1];
    fits[0] = true;
    for sign in pattern.chars() {
        if sign == '*' {
            (1..fits.len()).for_each(|end| fits[end] |= fits[end - 1]);
            continue;
        }
        for end in (1..fits.len()).rev() {
            fits[end] = fits[end - 1] && (sign == '?' || sign == name[end - 1]);
        }
        fits[0] = false;
    }
    fits[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_fits_the_whole_name() {
        for pattern in ["NAND2x1", "*", "NAND*", "*2x?", "*N*N*", "NAND2x1*"] {
            assert!(matches(pattern, "NAND2x1"), "{pattern}");
        }
        for pattern in ["", "NAND", "nand*", "?NAND2x1", "*x", "N*N*N*"] {
            assert!(!matches(pattern, "NAND2x1"), "{pattern}");
        }
    }

    #[test]
    fn delay_and_probe_cells_are_known_by_name() {
        for name in ["a__dlygate4sd1_1", "a__clkdlybuf4s15_1", "DEL025D1", "HB2xp67_R", "probe_p_8"]
        {
            assert!(has_special_name(name), "{name}");
        }
        for name in ["a__clkbuf_1", "dly_lib__inv_1", "DFFHQNx1_R", "model2_buf", "a__dlxtp_1"] {
            assert!(!has_special_name(name), "{name}");
        }
    }
}
