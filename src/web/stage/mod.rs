//! `stage`: how much of a video must be local for it to play over a thin link (Sudarshan 2007,
//! sections 4.2 and 4.3).

mod algorithm;
mod frames;
mod locking;
mod plays;
mod results;

pub(crate) use algorithm::{Buffer, FrameRate};
pub(crate) use frames::Title;
pub(crate) use plays::Plays;
pub(crate) use results::Staging;
