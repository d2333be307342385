//! The four schemes that predict re-reference intervals. `rrip_rules` has what they do.
//!
//! Each way keeps a rank of two bits, which is 3 less its prediction, so that reset is zero.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Occasion, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::part::{OtherParts, Part, Scope};
use super::proof::{Invariant, Recovery, Specification, formal};
use super::rrip_rules::{Hint, Insertion, Rules, SetState, Visit};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

const RANK_BITS: usize = 2;
const TOP_RANK: usize = 3;

const TICK: Part = Part {
    name: "tick",
    meaning: "The count of bimodal fills, in all sets together.",
    scope: Scope::AllSets,
    bits: "5",
    reset: "5'd0",
    is_written_late: false,
    width: |_, _| 5,
};

const PSEL: Part = Part {
    name: "psel",
    meaning: "The misses of the SRRIP leaders, less those of the BRRIP leaders.",
    scope: Scope::AllSets,
    bits: "10",
    reset: "10'd511",
    is_written_late: false,
    width: |_, _| 10,
};

const COUNTERS: Part = Part {
    name: "counters",
    meaning: "A counter of three bits for each signature.",
    scope: Scope::AllSets,
    bits: "COUNTER_BITS",
    reset: "COUNTERS_AT_ONE",
    is_written_late: true,
    width: |_, signature_bits| 3 << signature_bits,
};

const HISTORY: Part = Part {
    name: "history",
    meaning: "For each way of each leader: its line's signature, and whether it has never been hit.",
    scope: Scope::EachLeader,
    bits: "HISTORY_BITS",
    reset: "{HISTORY_BITS{1'b0}}",
    is_written_late: true,
    width: |ways, signature_bits| ways * (signature_bits + 1),
};

const CARRIED: [(&str, &str); 5] = [
    ("new_rank", "[RANK_BITS-1:0]"),
    ("ranked_mask", "[WAYS-1:0]"),
    ("trains_hit", ""),
    ("trains_fill", ""),
    ("signature", "[SIGNATURE_BITS-1:0]"),
];

macro_rules! rule {
    ($demand:literal) => {
        Specification::rule(concat!(formal!($demand), formal!("rules/rrip")), "2*WAYS")
    };
}

pub(super) const SRRIP: Definition = Definition {
    name: "srrip",
    specification: rule!("rules/srrip"),
    invariant: |_| Invariant::new(formal!("invariants/rrip")).without_ranks(),
    recovery: Recovery::CarriesOn { misses_per_way: 4 },
    summary: "static re-reference interval prediction, with two bits per way",
    advice: "For outer caches, where scans would flush an LRU.",
    settings: &[Setting::Lock, Setting::Hints],
    other_parts: &[],
    late_write: LateWrite::WithOnePort,
    circuit: |shape| Rrip::circuit(shape, Insertion::Static),
    logic: logic_from!("rtl/schemes/srrip.v"),
    joints: |wiring| {
        let choice = if wiring.is_late { Choice::NumberAndOneHot } else { Choice::Candidates };
        Joints::new(choice).carrying(&CARRIED)
    },
};

pub(super) const BRRIP: Definition = Definition {
    name: "brrip",
    summary: "bimodal re-reference interval prediction, which seldom keeps a new line",
    advice: "For outer caches whose programs loop over more than fits. It wants --empty-first.",
    specification: rule!("rules/brrip"),
    recovery: Recovery::CarriesOn { misses_per_way: 128 },
    other_parts: &[TICK],
    circuit: |shape| Rrip::circuit(shape, Insertion::Bimodal),
    logic: logic_from!("rtl/schemes/brrip.v"),
    ..SRRIP
};

pub(super) const DRRIP: Definition = Definition {
    name: "drrip",
    summary: "srrip or brrip, whichever misses less in a few leading sets",
    advice: "For outer caches that do not know the PC. It wants --empty-first.",
    specification: rule!("rules/drrip"),
    other_parts: &[TICK, PSEL],
    circuit: |shape| Rrip::circuit(shape, Insertion::Dueling),
    logic: logic_from!("rtl/schemes/drrip.v"),
    ..BRRIP
};

pub(super) const SHIP: Definition = Definition {
    name: "ship",
    summary: "a variant of SHiP, which learns from a signature whether a new line will be used again",
    advice: "For outer caches that know the PC: the fewest misses, for the most state. It wants --empty-first.",
    specification: rule!("rules/ship"),
    settings: &[Setting::Lock, Setting::Hints, Setting::SignatureBits],
    other_parts: &[TICK, COUNTERS, HISTORY],
    circuit: |shape| Rrip::circuit(shape, Insertion::BySignature { bits: shape.signature_bits }),
    logic: logic_from!("rtl/schemes/ship.v"),
    ..BRRIP
};

struct Rrip(Rules);

impl Rrip {
    fn circuit(Shape { sets, ways, .. }: Shape, insertion: Insertion) -> Arc<dyn Circuit> {
        Arc::new(Self(Rules { insertion, sets, ways }))
    }

    fn predictions(&self, state: &Bits) -> Vec<u8> {
        (0..self.0.ways).map(|way| (TOP_RANK - state.entry(way, RANK_BITS)) as u8).collect()
    }
}

impl Circuit for Rrip {
    fn state_bits(&self) -> usize {
        self.0.ways * RANK_BITS
    }

    /// A demand access to set 0, with any other parts as after reset.
    fn touch(&self, state: &mut Bits, touch: Touch) {
        let on = Occasion { set: 0, hint: Hint::Demand, signature: 0, locked: &Bits::default() };
        self.touch_in(state, &mut OtherParts::default(), touch, on);
    }

    fn touch_in(&self, state: &mut Bits, others: &mut OtherParts, touch: Touch, on: Occasion<'_>) {
        let shared = others.of_all_sets.get_or_insert_with(|| self.0.shared_at_reset());
        let fillers = others.of_each_leader.remove(&on.set);
        let fillers = fillers.unwrap_or_else(|| self.0.set_at_reset(on.set).fillers);
        let mut set = SetState { predictions: self.predictions(state), fillers };
        let visit = Visit { set: on.set, way: touch.way, hint: on.hint, signature: on.signature };
        match touch.miss {
            true => self.0.fill(shared, &mut set, visit, on.locked),
            false => self.0.hit(shared, &mut set, visit),
        }
        for (way, prediction) in set.predictions.into_iter().enumerate() {
            state.set_entry(way, RANK_BITS, TOP_RANK - usize::from(prediction));
        }
        if !set.fillers.is_empty() {
            others.of_each_leader.insert(on.set, set.fillers);
        }
    }

    #[cfg(feature = "cli")]
    fn rrip_rules(&self) -> Option<Rules> {
        Some(self.0)
    }

    fn victim(&self, state: &Bits) -> usize {
        self.unlocked_victim(state, &Bits::default())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        SetState { predictions: self.predictions(state), fillers: Vec::new() }.victim(locked)
    }
}
