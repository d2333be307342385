//! `reserve`: Cache-on-Demand, which lets a part of a cache be booked, and its mobile proxy
//! (Sudarshan 2007, sections 3.2.3 and 6.2).

mod calendar;
mod desk;
mod messages;
mod profiles;
mod replay;
mod results;
mod study;

pub(crate) use messages::Bookings;
pub(crate) use profiles::Profiles;
pub(crate) use results::{Answers, Curve};
pub(crate) use study::Study;
