//! `invalidate`: broadcast reports that tell a client which copies to drop (Sudarshan 2007,
//! section 6.3).

mod clients;
mod comparison;
mod history;
mod marks;
mod report;
mod shape;
mod sweep;
mod updates;
mod waking;

pub(crate) use clients::Schedule;
pub(crate) use comparison::Comparison;
pub(crate) use shape::{MAX_OBJECTS, Shape};
pub(crate) use sweep::Sweep;
pub(crate) use updates::Updates;
pub(crate) use waking::{Levels, Waking};
