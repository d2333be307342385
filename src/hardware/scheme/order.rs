//! Way numbers side by side from bit 0 of the state, as several schemes keep them.

use crate::common::bits::Bits;

/// `state_bits` of state in which entry `i` holds the number `i`, and all else is zero.
pub(super) fn counting_up(state_bits: usize, entries: usize, width: usize) -> Bits {
    let mut state = Bits::zeros(state_bits);
    for index in 0..entries {
        state.set_entry(index, width, index);
    }
    state
}

/// Drops entry `place`, moves the later entries down, and puts `newest` last.
pub(super) fn move_to_end(
    state: &mut Bits,
    entries: usize,
    width: usize,
    place: usize,
    newest: usize,
) {
    for index in place..entries - 1 {
        state.set_entry(index, width, state.entry(index + 1, width));
    }
    state.set_entry(entries - 1, width, newest);
}
