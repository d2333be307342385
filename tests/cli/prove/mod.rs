//! `lrugen prove`: the small sizes are proved, and faults are found.

mod assertions;
mod false_proofs;
mod generated;
mod planted;
mod support;
mod users;
