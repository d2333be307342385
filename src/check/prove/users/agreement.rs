//! Whether two front ends have made the same hardware of one text.

use std::collections::HashMap;

use super::gates::{Gates, Rails, rails};
use super::spliced::{Signals, instantiate};
use crate::check::prove::claim::Claim;
use crate::check::prove::solver::possible;
use crate::check::rtl::netlist::{Bit, Netlist, Synthesised, Word};
use crate::common::error::Result;
use crate::common::tool::{Limits, WorkFolder};

/// Whether `theirs` has the value of `ours` wherever that is not X, for ever.
///
/// Registers are paired by name. If the pairs are equal now, then so are the outputs, and so are the
/// pairs after an edge. Ours all start at X, so that holds at first, however they are paired.
pub(super) fn agree(
    ours: &Netlist,
    theirs: &Synthesised,
    claim: &Claim,
    limits: &Limits,
) -> Result<bool> {
    let mut gates = Gates::default();
    let ports = claim.ports.iter().map(|port| (port.name, port.bits));
    let ports = ports.chain([("tick", 1), ("watched", claim.unit.set_bits())]);
    let inputs: Signals =
        ports.map(|(name, bits)| (name, (0..bits).map(|_| gates.input()).collect())).collect();
    let their_state: Vec<Rails> =
        theirs.netlist.registers.iter().map(|_| rails(gates.input())).collect();
    let pairs: Vec<_> =
        ours.registers.iter().map(|register| theirs.counterpart(register)).collect();
    let state =
        |pair: &Option<usize>| pair.map_or_else(|| rails(gates.input()), |at| their_state[at]);
    let our_state: Vec<Rails> = pairs.iter().map(state).collect();
    let mut build =
        |netlist, state| instantiate(&mut gates, netlist, &inputs, state, &mut HashMap::new());
    let (ours, theirs) = (build(ours, &our_state), build(&theirs.netlist, &their_state));

    let registers =
        ours.1.iter().zip(pairs).filter_map(|(next, pair)| Some((next, &theirs.1[pair?])));
    let outputs =
        claim.outputs().flat_map(|port| ours.0[port.name].iter().zip(&theirs.0[port.name]));
    let differs = |(ours, theirs): (&Rails, &Rails)| match ours == theirs {
        true => Bit::ZERO,
        false => gates.graph.mux(theirs[0], ours[1], ours[0]),
    };
    let differences: Word = registers.chain(outputs).map(differs).collect();
    gates.latch();
    let found = possible(&gates.to_aiger(&differences), true, &WorkFolder::temporary()?, limits)?;
    Ok(found.is_some_and(|found| found.is_empty()))
}
