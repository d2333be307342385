//! The measurements: what a unit costs, what it saves on a trace, and one against the other.

pub(crate) mod auto;
pub(crate) mod eval;
pub(crate) mod explore;
pub(crate) mod synth;
