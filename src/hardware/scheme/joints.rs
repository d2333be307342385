//! Where a scheme meets the unit around it: what it is told, and what it says of itself.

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
    /// As `miss_is_choice`, and the update may read the ports `hit` and `way`, which is a number.
    /// A list can then compare it before the hit multiplexer.
    pub compares_port: bool,
    pub lock: bool,
    pub one_hot: bool,
}

/// A scheme's Verilog: the blocks of its template.
pub(crate) struct Logic {
    /// Constants and functions, with `RESET_STATE` unless that is zero.
    pub declare: String,
    /// From `current` to the wire that its [`Choice`] names.
    pub choose: String,
    /// From [`Wiring::state`] and one access to [`Wiring::next`].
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
    /// `costly`: the port of that name.
    Costly,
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
    /// Where [`Wiring::may_fold_reset`], the update does the whole reset.
    pub fold: Option<Fold>,
    /// The update drives [`Wiring::advanced`] even when idle, and the unit holds it if it must.
    pub pipelined: bool,
}

impl Joints {
    pub fn new(choice: Choice, reads: &[Signal]) -> Self {
        Self { choice, reads: reads.to_vec(), fold: None, pipelined: false }
    }

    pub fn reading_if(mut self, needed: bool, signal: Signal) -> Self {
        self.reads.extend(needed.then_some(signal));
        self
    }

    pub fn folding(self, fold: Fold) -> Self {
        Self { fold: Some(fold), ..self }
    }

    pub fn pipelined(self) -> Self {
        Self { pipelined: true, ..self }
    }
}
