//! What the user says of how to read a trace.

use clap::{Args, FromArgMatches};

use super::format::Format;
use crate::common::input::fields::{FieldFlags, Radix};

/// What is `None` is told from the content.
#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Reading the trace")]
pub(crate) struct ReadOptions {
    /// Count instruction fetches too
    #[arg(long)]
    pub unified: bool,
    /// Count an access once for each line that it covers
    #[arg(long)]
    pub split: bool,
    /// The trace's format [default: told from its content]
    #[arg(long, value_name = "F", ignore_case = true, overrides_with = "format")]
    pub format: Option<Format>,
    /// How to read addresses that have no 0x [default: told from the content]
    #[arg(long, ignore_case = true, overrides_with = "radix")]
    pub radix: Option<Radix>,
    /// The CSV column of addresses [default: `address`, `addr` or the like]
    #[arg(long, value_name = "NAME")]
    pub address_column: Option<String>,
    /// The CSV column of reads, writes and fetches, or `none` [default: `op`, `type` or the like]
    #[arg(long, value_name = "NAME")]
    pub op_column: Option<String>,
    #[command(flatten)]
    pub flags: FieldFlags,
    #[arg(skip)]
    pub wanted: Wanted,
}

/// What a replay needs beyond the lines. The rest is not read, so it takes no time and is no error.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Wanted {
    /// Which accesses write.
    pub writes: bool,
    pub pcs: bool,
    /// A program's own prefetch instructions, which a processor is free to ignore.
    pub software_prefetches: bool,
}

impl ReadOptions {
    /// These options, as they would be with `advice` at the end of the command.
    pub(super) fn advised(&self, advice: &str) -> Option<Self> {
        let command = Self::augment_args(clap::Command::new("advice").no_binary_name(true));
        let matches = command.try_get_matches_from(shlex::split(advice)?).ok()?;
        let (new, old) = (Self::from_arg_matches(&matches).ok()?, self.clone());
        let mut flags = old.flags;
        flags.fields = new.flags.fields.or(flags.fields);
        flags.delimiter = new.flags.delimiter.or(flags.delimiter);
        flags.comments = new.flags.comments.or(flags.comments);
        flags.skip_bad_lines |= new.flags.skip_bad_lines;
        Some(Self {
            unified: new.unified || old.unified,
            format: new.format.or(old.format),
            radix: new.radix.or(old.radix),
            flags,
            ..old
        })
    }
}
