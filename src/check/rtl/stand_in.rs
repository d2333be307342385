//! The unit that a user's module is held to when no scheme is named.

use crate::common::error::Result;
use crate::hardware::builder::UnitBuilder;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Options, Unit};

/// It is exact, and has every option that an exact scheme can have.
const USUAL: &str = "triangular";
/// Past this, its state is large enough to slow a simulation.
const USUAL_UP_TO_WAYS: usize = 128;

/// A true LRU unit with `options`. All of them behave alike at their ports.
pub(crate) fn stand_in(ways: usize, options: &Options) -> Result<Unit> {
    let build = |scheme| UnitBuilder::new(scheme, ways, options.clone()).build();
    let usual = build(USUAL.parse()?);
    if ways <= USUAL_UP_TO_WAYS && usual.is_ok() {
        return usual;
    }
    let exact = Scheme::all().filter(|scheme| scheme.is_exact());
    exact.filter_map(|scheme| build(scheme).ok()).min_by_key(Unit::state_bits).map_or(usual, Ok)
}
