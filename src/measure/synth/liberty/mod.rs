//! A cell library as it ships, in one file or several, made into one that every tool can read.

mod cell;
mod exclusion;
mod function;
mod library;
mod merge;
mod syntax;

pub(crate) use exclusion::Exclusions;
pub(crate) use library::Library;
