//! A scheme's choice of victims: from its bit-exact model, or for the common schemes from a few
//! operations on machine words, which the tests hold equal to that model.

use std::cell::RefCell;

use crate::common::bits::Bits;
use crate::hardware::scheme::Touch;
use crate::hardware::unit::Unit;

/// The most ways that have a bit each in one word.
pub(super) const WORD_WAYS: usize = u64::BITS as usize;

pub(super) trait Replacer: Send {
    /// Of one set.
    type State: Clone + Send;
    /// Whether a hit on the way that was touched last can change the state.
    const HEEDS_REPEATS: bool = false;

    fn reset(&self) -> Self::State;
    fn touch(&self, state: &mut Self::State, touch: Touch);
    fn victim(&self, state: &Self::State) -> usize;
}

pub(super) struct Model(pub Unit);

impl Replacer for Model {
    type State = Bits;
    const HEEDS_REPEATS: bool = true;

    fn reset(&self) -> Bits {
        self.0.circuit().reset_state()
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        self.0.circuit().touch(state, touch);
    }

    fn victim(&self, state: &Bits) -> usize {
        self.0.circuit().victim(state)
    }
}

/// A model whose one state serves every set.
pub(super) struct Shared(Model, RefCell<Bits>);

impl Shared {
    pub fn new(unit: &Unit) -> Self {
        Self(Model(unit.clone()), RefCell::new(unit.circuit().reset_state()))
    }
}

impl Replacer for Shared {
    type State = ();

    fn reset(&self) {}

    fn touch(&self, (): &mut (), touch: Touch) {
        self.0.touch(&mut self.1.borrow_mut(), touch);
    }

    fn victim(&self, (): &()) -> usize {
        self.0.victim(&self.1.borrow())
    }
}

fn all_of(ways: usize) -> u64 {
    u64::MAX >> (WORD_WAYS - ways)
}

/// Bit `k` is the node that parts way `k - 1` from way `k`.
pub(super) struct TreePlru {
    levels: u32,
    /// For each way, the nodes above it, and those of them that a touch points upward.
    paths: Vec<(u64, u64)>,
}

impl TreePlru {
    pub fn new(ways: usize) -> Self {
        let levels = ways.next_power_of_two().ilog2();
        let path = |way: usize| {
            let nodes =
                (0..levels).map(|level| (way >> level | 1) << level).filter(|&it| it < ways);
            nodes.fold((0, 0), |(all, up), node| {
                (all | 1 << node, up | u64::from(way < node) << node)
            })
        };
        Self { levels, paths: (0..ways).map(path).collect() }
    }
}

impl Replacer for TreePlru {
    type State = u64;

    fn reset(&self) -> u64 {
        0
    }

    fn touch(&self, state: &mut u64, touch: Touch) {
        let (nodes, upward) = self.paths[touch.way];
        *state = *state & !nodes | upward;
    }

    fn victim(&self, state: &u64) -> usize {
        let descend = |first: usize, level: u32| {
            let node = first | 1 << level;
            if state >> node & 1 == 1 { node } else { first }
        };
        (0..self.levels).rev().fold(0, descend)
    }
}

pub(super) struct BitPlru(pub usize);

impl Replacer for BitPlru {
    type State = u64;

    fn reset(&self) -> u64 {
        0
    }

    fn touch(&self, marks: &mut u64, touch: Touch) {
        let own = 1 << touch.way;
        *marks = if *marks | own == all_of(self.0) { own } else { *marks | own };
    }

    fn victim(&self, marks: &u64) -> usize {
        // A lone way stays marked.
        (marks.trailing_ones() as usize).min(self.0 - 1)
    }
}

pub(super) struct Fifo(pub usize);

impl Replacer for Fifo {
    type State = usize;

    fn reset(&self) -> usize {
        0
    }

    fn touch(&self, next: &mut usize, touch: Touch) {
        if touch.miss && touch.way == *next {
            *next = if *next + 1 == self.0 { 0 } else { *next + 1 };
        }
    }

    fn victim(&self, next: &usize) -> usize {
        *next
    }
}

pub(super) struct Random(pub usize);

impl Random {
    const WIDTH: usize = 17;
    /// Also the steps for each miss, so that no step needs the bit from another.
    const TAP: usize = 14;
}

impl Replacer for Random {
    type State = usize;

    fn reset(&self) -> usize {
        0
    }

    fn touch(&self, lfsr: &mut usize, touch: Touch) {
        if touch.miss {
            let fed_back = !(*lfsr >> (Self::WIDTH - Self::TAP) ^ *lfsr) % (1 << Self::TAP);
            *lfsr = (*lfsr << Self::TAP | fed_back) % (1 << Self::WIDTH);
        }
    }

    fn victim(&self, lfsr: &usize) -> usize {
        (lfsr * self.0) >> Self::WIDTH
    }
}

/// The state is the high bit of each way's merit, and the low bit.
pub(super) struct Srrip(pub usize);

impl Srrip {
    /// Every merit less the least.
    fn aged(&self, &(mut high, mut low): &(u64, u64)) -> (u64, u64) {
        while high | low == all_of(self.0) {
            (high, low) = (high & low, !low & all_of(self.0));
        }
        (high, low)
    }
}

impl Replacer for Srrip {
    type State = (u64, u64);
    const HEEDS_REPEATS: bool = true;

    fn reset(&self) -> Self::State {
        (0, 0)
    }

    fn touch(&self, state: &mut Self::State, touch: Touch) {
        let own = 1 << touch.way;
        let (high, low) = if touch.miss { self.aged(state) } else { *state };
        *state = (if touch.miss { high & !own } else { high | own }, low | own);
    }

    fn victim(&self, state: &Self::State) -> usize {
        let (high, low) = self.aged(state);
        (high | low).trailing_ones() as usize
    }
}
