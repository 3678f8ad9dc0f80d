//! A finished trace, as plain data.

use super::labels::Label;
use crate::optimize::{Outline, Rule};
use crate::pipeline::{Flags, Place};
use crate::source::{Sources, Span};

/// What happened to each element of a run. `docs/trace.md` describes its forms.
pub struct Trace {
    pub(crate) sources: Sources,
    #[doc(hidden)]
    pub pipelines: Vec<Pipeline>,
    /// Everything that happened, in the order it did.
    pub(crate) steps: Vec<Step>,
    /// What the labels of records stand for, in the order of their first use.
    pub(crate) legend: Vec<Label>,
    /// What the script printed, also where no table had room for it.
    pub output: String,
    /// How many elements the sources of the outermost pipelines gave.
    pub pulled: u64,
    /// How many of the script's close handlers ran.
    pub handlers_run: u64,
}

/// One run of a pipeline, together with the streams that ran inside it.
pub struct Pipeline {
    pub outline: Outline,
    pub columns: Vec<Column>,
    /// The tree of a parallel reduction, from the top down and from the earliest elements to the latest.
    pub parts: Vec<Part>,
    /// Whether its source was halved as the JDK does it.
    pub is_halved: bool,
}

/// The source of a parallel reduction, or a piece that was split off it.
pub struct Part {
    /// The position of the part that it was split off.
    pub whole: Option<usize>,
    pub depth: usize,
    pub size: Option<u64>,
    /// Its elements, or their number.
    pub label: String,
    /// Whether it was split into more parts than are shown.
    pub is_cut: bool,
}

/// A source, a stage or a terminal operation, or a detail of one.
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
    /// Whether it shows something inside the collector or gatherer before it, such as a key.
    pub is_detail: bool,
    /// Where the functions that it calls are written.
    pub functions: Vec<Span>,
    /// The fields that it reads from records.
    pub reads: Vec<String>,
}

#[derive(Clone, Default)]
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
    /// The same, with a label in place of each record.
    pub label: Option<String>,
    /// The number of the record that the stage was given, if it was given one.
    pub subject: Option<usize>,
    /// The name and the value of each field that the stage reads from that record.
    pub reads: Vec<(String, String)>,
    /// The group that it happens in: a key for each level of grouping.
    pub keys: Vec<String>,
    /// The function that ran, if it has no column.
    pub function: Option<Span>,
    /// The parts that a split makes, or the one whose result this is.
    pub parts: Vec<usize>,
    /// How many dropped elements it stands for.
    pub count: Option<u64>,
    /// What happens, in a sentence. For a print, the very text.
    pub text: String,
    /// The thread, and its chunk of a parallel run.
    pub worker: String,
    pub chunk: Option<usize>,
}

/// What a step is. `docs/trace.md` says what each means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    // What happens to it inside a collector or a gatherer.
    Key,
    Map,
    Test,
    Merge,
    Duplicate,
    Accumulate,
    State,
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
    Drops,
    Supply,
    Combine,
    Finish,
    Differs,
    #[default]
    Cut,
    End,
    // The tree of a parallel reduction.
    Split,
    Leaf,
    Join,
    // The script's own output.
    Print,
    PrintError,
}

impl Step {
    /// The texts that may hold the numbers of records. What a script prints is left as it is.
    pub(super) fn marked_texts(&self) -> impl Iterator<Item = &str> {
        let texts = [&self.text].into_iter().chain(&self.label).chain(&self.keys);
        texts.filter(|_| !self.kind.is_print()).map(String::as_str)
    }
}

impl Column {
    pub(super) fn new(place: Place, label: &str, depth: usize) -> Column {
        let (label, functions, reads) = (label.to_owned(), Vec::new(), Vec::new());
        Column { place, label, flags: Flags::NONE, depth, skipped: None, is_detail: false, functions, reads }
    }
}

impl Kind {
    pub fn is_print(self) -> bool {
        matches!(self, Kind::Print | Kind::PrintError)
    }

    /// Whether it is a sentence across the table, not a mark in a column.
    pub fn is_remark(self) -> bool {
        use Kind::*;
        matches!(self, Begin | Skip | Stop | Barrier | Opened | Closed | Failed | Cut | End)
            || matches!(self, Drops | Supply | Combine | Finish | Differs | Split | Leaf | Join)
    }

    /// Its name in JSON: `pull`, `print-error`.
    pub fn name(self) -> String {
        if self == Kind::PrintError { "print-error".into() } else { format!("{self:?}").to_lowercase() }
    }
}
