//! The policies, one family to a file.

mod baseline;
mod dual_stage;
mod fir;
mod frames;
mod fuzzy;
mod gar_m;
mod genetic;
mod greedy_dual;
mod lazy;
mod list;
mod lsr;
mod randomized;
mod sacs;
mod setup;
mod size_lru;
mod tdif;
#[cfg(test)]
mod testing;

pub(crate) use fir::Fir;
pub(crate) use list::Policy;
pub(crate) use setup::Setup;
