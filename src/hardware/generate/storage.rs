//! Where each part of the state is kept.

use askama::Template;

use super::plan::Plan;
use super::ties::{self, HIGH, Ties};
use crate::hardware::options::{Language, RamStyle, Storage, Target};
use crate::hardware::scheme::{Fold, Part, Scope};
use crate::hardware::unit::Keeping;

/// With fewer sets, a tree of multiplexers is as good, and so is one level of clock gates.
const MANY_SETS: usize = 16;
/// With fewer sets or bits in a set, banks cost a few percent of area and save no energy.
const LEAST_BANKED_SETS: usize = 33;
const LEAST_BANKED_BITS: usize = 10;
/// Verilator refuses a longer generate loop.
const LONGEST_GENERATE_LOOP: usize = 1024;

#[derive(Template)]
#[template(path = "rtl/storage/part.v")]
struct Stored<'a> {
    u: &'a Plan<'a>,
    part: &'a Part,
    ties: Ties,
    kept: String,
}

#[derive(Template)]
#[template(path = "rtl/storage/all.v")]
struct All<'a> {
    u: &'a Plan<'a>,
    parts: Vec<Stored<'a>>,
}

pub(super) fn storage(u: &Plan<'_>) -> String {
    let stored = |part| Stored { u, part, ties: ties::of_part(u, part), kept: kept(u, part) };
    All { u, parts: u.parts.iter().map(stored).collect() }.to_string()
}

fn kept(u: &Plan<'_>, part: &Part) -> String {
    macro_rules! render {
        ($path:tt $(, $field:ident: $type:ty)*) => {{
            #[derive(Template)]
            #[template(path = $path)]
            struct Source<'a> {
                $($field: &'a $type,)*
            }
            Source { $($field),* }.to_string()
        }};
    }
    match (u.keeping(part), u.fold()) {
        (Keeping::Outside, _) => include_str!("../../../rtl/storage/outside.v").to_owned(),
        (_, Some(Fold::Plain)) => include_str!("../../../rtl/storage/flops/folded.v").to_owned(),
        (_, Some(Fold::Inverted)) => {
            include_str!("../../../rtl/storage/flops/inverted.v").to_owned()
        }
        (Keeping::Register, _) => render!("rtl/storage/flops/register.v", u: Plan<'a>),
        (Keeping::Ram, _) => render!("rtl/storage/ram/controller.v", u: Plan<'a>, part: Part),
        _ if u.has_state_per_port(part) => {
            render!("rtl/storage/flops/file_of_ports.v", u: Plan<'a>, part: Part)
        }
        _ => render!("rtl/storage/flops/file.v", u: Plan<'a>, part: Part),
    }
}

impl Plan<'_> {
    /// An FPGA has its own multiplexers.
    fn reads_by_eights(&self) -> bool {
        self.wiring.target == Target::Generic && self.unit.sets() >= MANY_SETS
    }

    fn groups_sets(&self) -> bool {
        let most =
            if self.options.has_clock_gates() { MANY_SETS - 1 } else { LONGEST_GENERATE_LOOP };
        self.options.parameters || self.unit.sets() > most
    }

    /// Whether a tree of gates decodes the one set that is written. A parameter could leave it no bits.
    fn gates_choose_set(&self, part: &Part) -> bool {
        let has_levels =
            self.options.has_clock_gates() && self.groups_sets() && !self.options.parameters;
        has_levels && !self.has_state_per_port(part)
    }

    /// Whether the data of a write goes to one bank of sets alone. A parameter could leave only one.
    fn writes_by_banks(&self, part: &Part) -> bool {
        let is_large =
            self.unit.sets() >= LEAST_BANKED_SETS && self.unit.state_bits() >= LEAST_BANKED_BITS;
        let has_one_writer = part.is_main() && !self.has_state_per_port(part);
        self.options.is_low_power() && !self.options.parameters && is_large && has_one_writer
    }

    /// For each write to a register file in one cycle: its enable, its set and its data.
    fn writers(&self, part: &Part) -> Vec<(String, String, String)> {
        if !self.has_state_per_port(part) {
            let data = if self.writes_by_banks(part) { "written_in_bank[s/16]" } else { "written" };
            return vec![("write".into(), "write_set".into(), data.into())];
        }
        let last = self.unit.access_ports() - 1;
        let data = |port| if port == last { "written".into() } else { format!("after_port{port}") };
        (0..=last)
            .map(|at| (format!("write_of_port{at}"), format!("set_of_port{at}"), data(at)))
            .collect()
    }

    /// An enable that only saves energy.
    fn if_low_power(&self, enable: &'static str) -> &'static str {
        if self.options.is_low_power() { enable } else { HIGH }
    }

    /// An enable that is needed wherever the RAM may go unread.
    fn if_holding(&self, enable: &'static str) -> &'static str {
        if self.options.read_enable { enable } else { self.if_low_power(enable) }
    }

    fn pads_ram(&self, part: &Part) -> bool {
        let may_have_one_word = self.options.parameters || self.unit.copies_of(part) == 1;
        self.unit.language() == Language::Vhdl && may_have_one_word
    }

    pub(super) fn is_in_macro(&self, part: &Part) -> bool {
        part.is_main() && self.options.storage == Storage::Macro
    }

    /// For AMD's, Intel's and Synplify's tools. Intel's names for a block differ from one family to
    /// the next, so that tool is told only what lets it use one.
    fn ram_attributes(&self) -> String {
        let values: &[&str] = match (self.options.ram_style, self.wiring.target) {
            (RamStyle::Auto, _) => &[],
            (RamStyle::Block, _) => &["block", "block_ram", "no_rw_check"],
            // The look-up tables of an iCE40 cannot be RAM.
            (_, Target::Ice40) => &["registers", "registers"],
            (_, Target::Xilinx) => &["distributed", "select_ram", "MLAB"],
            _ => &["distributed", "distributed", "MLAB"],
        };
        let names = ["ram_style", "syn_ramstyle", "ramstyle"].iter().zip(values);
        names.map(|(name, value)| format!("{name} = \"{value}\"")).collect::<Vec<_>>().join(", ")
    }
}
