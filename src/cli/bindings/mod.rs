//! What the Python package calls. It is not part of the library's API.

mod keywords;
mod pins;
mod scoreboard;

pub use keywords::{Keyword, unit_of};
pub use pins::{Pins, role_of};
pub use scoreboard::Scoreboard;
