//! What is outside the subset, and why a value is X.

/// Text that has no place in a netlist: its line, and the cause and mend.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Outside {
    pub line: usize,
    pub why: String,
}

pub(crate) type Subset<T> = Result<T, Outside>;

/// A value on which tools may differ. It is X, so a proof holds whatever each makes of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    WrittenX,
    WrittenZ,
    PowerUp,
    DivisionByZero,
    OutOfRange,
    OtherSet,
    Undriven,
    OldValue,
    NotAwaited,
    Race,
    TwoWriters,
    AsynchronousLoad,
    SideEffect,
    NotLogic,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub cause: Cause,
    pub line: usize,
    /// The variable that it is about, if any.
    pub name: String,
}

impl Doubt {
    /// Whether hardware too can have any value here. Otherwise the text is at fault.
    pub fn is_free_in_hardware(&self) -> bool {
        use Cause::*;
        matches!(self.cause, WrittenX | WrittenZ | PowerUp | DivisionByZero | OtherSet)
    }

    /// The cause and the mend.
    pub fn why(&self) -> String {
        let name = &self.name;
        match self.cause {
            Cause::WrittenX => "this constant has an X. Give it a value".to_owned(),
            Cause::WrittenZ => "this constant has a Z. Give it a value".to_owned(),
            Cause::PowerUp => format!(
                "`{name}` still has its value from power-up, and an initial value does not count. \
                 Reset it"
            ),
            Cause::DivisionByZero => "this divides by zero. Test the divisor first".to_owned(),
            Cause::OutOfRange => {
                format!(
                    "this select of `{name}` goes out of range, or its index wraps. Test the index first, or work it out in a wire"
                )
            }
            Cause::OtherSet => format!("`{name}` is read for another set"),
            Cause::Undriven => format!("nothing drives `{name}`. Assign it"),
            Cause::OldValue => format!(
                "this block uses an old value of `{name}`, as a latch does. Assign it with `=` on \
                 every path, before any use"
            ),
            Cause::NotAwaited => format!(
                "this reads `{name}` but does not wake when it changes. Write `always @*`, and \
                 give a function all that it reads as arguments"
            ),
            Cause::Race => format!(
                "this block writes `{name}` with `=`, and races what reads it at the same edge. \
                 Write `<=`"
            ),
            Cause::TwoWriters => {
                format!("two blocks write one word of `{name}` at one edge. Write it in one block")
            }
            Cause::AsynchronousLoad => format!(
                "an asynchronous reset gives `{name}` no constant. Start the block with an `if` on \
                 the very signal that it waits for, and assign constants there"
            ),
            Cause::SideEffect => {
                format!("a function in this expression writes `{name}`. Return the value instead")
            }
            Cause::NotLogic => format!(
                "this expression ({name}) is not in the subset. Write it with operators on vectors"
            ),
        }
    }
}
