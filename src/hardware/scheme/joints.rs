//! Where a scheme meets the unit around it: what it is told, and what it says of itself.

use crate::hardware::options::Target;

/// What a scheme is told. Its template sees this as `w`.
pub(crate) struct Wiring {
    /// The update may read `rst` and do the reset itself, if its joints have a [`Fold`].
    pub may_fold_reset: bool,
    /// A miss is always to the scheme's own choice in the state that is updated.
    pub miss_is_choice: bool,
    /// The victim is wanted as a mask, for its port or for `touched_mask`.
    pub victim_as_mask: bool,
    /// A fill names its way, which may have been chosen long before.
    pub named_fills: bool,
    /// The choice must pass over the ways in `locked`.
    pub lock: bool,
    /// `locked` is also for the set that is touched, so the update may read it.
    pub update_sees_locks: bool,
    pub one_hot: bool,
    /// The update comes a cycle after the access.
    pub is_late: bool,
    pub has_sets: bool,
    pub signature_bits: Option<usize>,
    pub random_seed: usize,
    /// As given. What is not given follows `WAYS`.
    pub columns: Option<usize>,
    pub pool: Option<usize>,
    pub target: Target,
}

impl Wiring {
    /// Whether more gates are worth spending on a mask that comes sooner. Look-up tables are not.
    pub fn wants_fast_mask(&self) -> bool {
        self.victim_as_mask && self.target == Target::Generic
    }
}

/// A scheme's Verilog: the blocks that `rtl/scheme.v` describes.
pub(crate) struct Logic {
    pub about: String,
    pub sizes: String,
    pub state_bits: String,
    pub constants: String,
    pub choose: String,
    pub newest: String,
    pub prepare: String,
    pub update: String,
    pub functions: String,
}

impl Logic {
    pub fn knows_newest(&self) -> bool {
        !self.newest.is_empty()
    }

    pub fn prepares(&self) -> bool {
        !self.prepare.is_empty()
    }
}

/// The form in which a scheme gives its victim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    /// `choice`, a way number.
    Number,
    /// `choice_mask`, one-hot.
    OneHot,
    /// Both of those, each by its own logic.
    NumberAndOneHot,
    /// `candidates`, whose lowest set bit is the victim. It is zero only when every way is locked.
    Candidates,
    /// `pointers`, the nodes of a binary tree over the ways, which lead to the victim.
    Pointers,
    /// Both `pointers` and `choice_mask`, for a number and a mask that share their logic.
    PointersAndOneHot,
}

/// How an update that does its own reset wants its state stored. Folding the reset into a signal
/// that many bits share saves a gate for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fold {
    Plain,
    /// With the bits of its constant `INVERTED` inverted. That does not show in `state`.
    Inverted,
}

/// What a scheme's Verilog gives and needs.
#[derive(Debug, Clone)]
pub(crate) struct Joints {
    pub choice: Choice,
    /// The wires of `prepare` that the update reads, with their ranges.
    pub carried: &'static [(&'static str, &'static str)],
    /// Where [`Wiring::may_fold_reset`], the update does the whole reset.
    pub fold: Option<Fold>,
    /// The choice is a mask that comes so soon that the rest of `touched_mask` is worth shaping
    /// around it. Where the reset is folded, that mask is then zero during reset.
    pub fast_mask: bool,
    /// The update moves the state on even when idle, and the unit holds it if it must.
    pub pipelined: bool,
}

impl Joints {
    pub fn new(choice: Choice) -> Self {
        Self { choice, carried: &[], fold: None, fast_mask: false, pipelined: false }
    }

    pub fn carrying(self, carried: &'static [(&'static str, &'static str)]) -> Self {
        Self { carried, ..self }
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
