//! A finished trace, as plain data.

use crate::optimize::{Outline, Rule};
use crate::pipeline::{Flags, Place};
use crate::source::Sources;

pub struct Trace {
    pub sources: Sources,
    pub pipelines: Vec<Pipeline>,
    /// Everything that happened, in the order it did.
    pub steps: Vec<Step>,
}

/// One run of a pipeline, together with the streams that ran inside it.
pub struct Pipeline {
    pub outline: Outline,
    pub columns: Vec<Column>,
}

/// A source, a stage or a terminal operation.
#[derive(Clone)]
pub struct Column {
    pub place: Place,
    pub label: String,
    /// The characteristics of what leaves it.
    pub flags: Flags,
    /// How many streams it lies within.
    pub depth: usize,
    /// The rule that kept it from running.
    pub skipped: Option<&'static Rule>,
}

#[derive(Clone)]
pub struct Step {
    pub kind: Kind,
    pub pipeline: Option<usize>,
    pub column: Option<usize>,
    /// The column of the source or barrier that a stop halts.
    pub target: Option<usize>,
    /// The line of the table. The steps of one walk share one where they can.
    pub row: usize,
    /// Numbers each journey along the stages.
    pub walk: Option<usize>,
    /// Numbers each element that a source or a gatherer makes. It keeps its number through maps and barriers.
    pub element: Option<usize>,
    /// The element as it is after this step, or a result.
    pub value: Option<String>,
    /// What happens, in a sentence. For a print, the very text.
    pub text: String,
    /// The thread, and its chunk of a parallel run.
    pub worker: String,
    pub chunk: Option<usize>,
}

/// What a step is. `docs/teaching.md` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    // What happens to one element at one stage.
    Pull,
    Pass,
    Change,
    Drop,
    Hold,
    Release,
    Take,
    Emit,
    Open,
    Queue,
    Resume,
    Arrive,
    Throw,
    // What happens at one stage.
    Exhausted,
    Close,
    Answer,
    // Remarks.
    Begin,
    Skip,
    Stop,
    Barrier,
    Opened,
    Closed,
    Failed,
    Cut,
    End,
    // The script's own output.
    Print,
    PrintError,
}

impl Kind {
    pub fn is_print(self) -> bool {
        matches!(self, Kind::Print | Kind::PrintError)
    }

    /// Whether it is a sentence across the table, not a mark in a column.
    pub fn is_remark(self) -> bool {
        use Kind::*;
        matches!(self, Begin | Skip | Stop | Barrier | Opened | Closed | Failed | Cut | End)
    }

    /// Its name in JSON: `pull`, `print-error`.
    pub fn name(self) -> String {
        if self == Kind::PrintError { "print-error".into() } else { format!("{self:?}").to_lowercase() }
    }
}
