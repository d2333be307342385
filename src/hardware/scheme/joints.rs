//! Where a scheme meets the unit around it: what it is told, and what it says of itself.

use crate::hardware::options::Target;

/// What a scheme is told. Its template sees this as `w`.
pub(crate) struct Wiring {
    /// The state before and after one access.
    pub state: &'static str,
    pub next: &'static str,
    /// Where a pipeline puts its next state.
    pub advanced: &'static str,
    /// The update may read `rst` and do the reset itself, if its joints have a [`Fold`].
    pub may_fold_reset: bool,
    /// A miss is always to the scheme's own choice in [`Wiring::state`].
    pub miss_is_choice: bool,
    /// A miss is always to the oldest way, and an update that reads `touched_way` may also read the
    /// two wires below. A list can then compare the way before the hit multiplexer.
    pub compares_port: bool,
    pub hit: &'static str,
    /// The number of the way that is hit.
    pub way: &'static str,
    /// The victim is wanted as a mask, for its port or for `touched_mask`.
    pub victim_as_mask: bool,
    /// A fill names its way, which may have been chosen long before.
    pub named_fills: bool,
    /// The choice must pass over the ways in `locked`.
    pub lock: bool,
    /// `locked` is also for the set that is touched, so the update may read it.
    pub update_sees_locks: bool,
    pub one_hot: bool,
    /// As given. What is not given follows `WAYS`.
    pub columns: Option<usize>,
    pub pool: Option<usize>,
    pub target: Target,
}

impl Wiring {
    /// The way number for an update to look for.
    pub fn sought(&self) -> &'static str {
        if self.compares_port { self.way } else { "touched_way" }
    }

    /// Whether more gates are worth spending on a mask that comes sooner. Look-up tables are not.
    pub fn wants_fast_mask(&self) -> bool {
        self.victim_as_mask && self.target == Target::Generic
    }
}

/// A scheme's Verilog: the blocks that `rtl/scheme.v` describes.
#[derive(Default)]
pub(crate) struct Logic {
    pub sizes: String,
    pub state_bits: String,
    pub reset: String,
    pub declare: String,
    pub choose: String,
    pub update: String,
}

/// The form in which a scheme gives its victim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    /// `choice`, a way number.
    Number,
    /// `choice_mask`, one-hot.
    OneHot,
    /// `candidates`, whose lowest set bit is the victim. It is zero only when every way is locked.
    Candidates,
    /// `pointers`, the nodes of a binary tree over the ways, which lead to the victim.
    Pointers,
    /// Both `pointers` and `choice_mask`, for a number and a mask that share their logic.
    PointersAndOneHot,
}

/// A wire that an update may read. The unit has only those that are asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signal {
    /// `touched`: there is an access, to a way that exists.
    Touched,
    /// `touched_way`: its number.
    TouchedWay,
    /// `touched_mask`: the same, one-hot; zero when idle.
    TouchedMask,
    /// `filled`: the access is a miss.
    Filled,
}

/// How an update that does its own reset wants its state stored. Folding the reset into a signal
/// that many bits share saves a gate for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fold {
    Plain,
    /// With the bits of its constant `INVERTED` inverted. That does not show in `current`.
    Inverted,
}

/// What a scheme's Verilog gives and needs.
#[derive(Debug, Clone)]
pub(crate) struct Joints {
    pub choice: Choice,
    pub reads: Vec<Signal>,
    /// The reset state is not zero, and the template gives it as `RESET_STATE`.
    pub own_reset_state: bool,
    /// Where [`Wiring::may_fold_reset`], the update does the whole reset.
    pub fold: Option<Fold>,
    /// The choice is a mask that comes so soon that the rest of `touched_mask` is worth shaping
    /// around it. Where the reset is folded, that mask is then zero during reset.
    pub fast_mask: bool,
    /// The update drives [`Wiring::advanced`] even when idle, and the unit holds it if it must.
    pub pipelined: bool,
}

impl Joints {
    pub fn new(choice: Choice, reads: &[Signal]) -> Self {
        Self {
            choice,
            reads: reads.to_vec(),
            own_reset_state: false,
            fold: None,
            fast_mask: false,
            pipelined: false,
        }
    }

    pub fn reading_if(mut self, needed: bool, signal: Signal) -> Self {
        self.reads.extend(needed.then_some(signal));
        self
    }

    pub fn with_own_reset_state(self) -> Self {
        Self { own_reset_state: true, ..self }
    }

    pub fn folding(self, fold: Fold) -> Self {
        Self { fold: Some(fold), ..self }
    }

    pub fn with_fast_mask(self, fast_mask: bool) -> Self {
        Self { fast_mask, ..self }
    }

    pub fn pipelined(self) -> Self {
        Self { pipelined: true, ..self }
    }
}
