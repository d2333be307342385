//! The flags that every command has for a file that it would not read unaided.

use super::advice::Advice;
use super::spec::Spec;
use crate::common::error::Error;
use crate::common::input::delimiter::Delimiter;
use crate::common::input::line::Line;
use crate::common::input::origin::Origin;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Comments {
    /// They are comments, even if they would read as records
    Skip,
    /// The file has no comments, so they are records
    None,
}

// Advice is added to a command line, so a later flag replaces an earlier one.
#[derive(Debug, Clone, Default, clap::Args)]
pub(crate) struct FieldFlags {
    /// Which field is which, as in op=2,address=3:hex or id=request.uri,size=bytes
    ///
    /// A field is a position from 1, a column's name, or a JSON key, with dots between nested keys.
    /// Join several with +. End with :hex, :decimal or :binary for a number, and :s, :ms, :us or :ns
    /// for a time. A memory trace has the roles address, op and size. A log has id, size, time,
    /// client, fetch, referrer, host, query, request, method, status and result. Where fields have
    /// names, the usual ones fill the other roles, unless these are `none`.
    #[arg(long, value_name = "ROLE=FIELD,..", overrides_with = "fields")]
    pub fields: Option<Spec>,

    /// What separates the fields: a character, `tab`, `space`, or `any` for all blanks and punctuation [default: told from the content]
    #[arg(long, value_name = "D", overrides_with = "delimiter")]
    pub delimiter: Option<Delimiter>,

    /// What to make of lines that start with # or // [default: comments, unless they look like records]
    #[arg(long, value_name = "HOW", ignore_case = true, overrides_with = "comments")]
    pub comments: Option<Comments>,

    /// Count the lines that cannot be read and go on, rather than stop at the first
    #[arg(long, overrides_with = "skip_bad_lines")]
    pub skip_bad_lines: bool,
}

impl FieldFlags {
    pub fn has_comments(&self) -> bool {
        self.comments != Some(Comments::None)
    }

    /// Whether a comment that would read as a row may be one, as `#tag,100` may. With a number or
    /// a path after the mark, it is a row that was put out of use.
    pub fn doubts(&self, line: Line<'_>) -> bool {
        let first = line.comment().and_then(<[u8]>::first);
        self.comments.is_none() && line.may_be_data() && !first.is_some_and(u8::is_ascii_digit)
    }

    pub fn comment_or_row(origin: &Origin, line: Line<'_>) -> Error {
        let why = "it starts as a comment does, but reads as a row. If it is a comment, give \
                   --comments skip";
        origin.bad_line(line, Advice::flags("--comments none").after(why))
    }

    /// Whether the line is blank, a comment, or the fence around a file pasted from Markdown.
    #[inline]
    pub fn skips(&self, line: Line<'_>) -> bool {
        line.text.starts_with(b"```")
            || match self.comments {
                None => line.is_blank_or_comment(),
                Some(Comments::Skip) => line.is_blank() || line.comment().is_some(),
                Some(Comments::None) => line.is_blank(),
            }
    }
}
