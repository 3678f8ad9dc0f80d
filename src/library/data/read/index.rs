//! Where the rows and cells of a piece of text lie.

use memchr::memchr_iter;

use crate::library::data::report::Finding;
use crate::memory::Weight;

/// The bytes of one cell, with its quotes and spaces.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub start: u32,
    pub end: u32,
}

impl Extent {
    #[inline]
    pub fn new(start: usize, end: usize) -> Extent {
        Extent { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

#[derive(Clone, Copy)]
pub struct RowStart {
    /// The position of its first cell in [`Index::cells`].
    pub cell: u32,
    /// In CSV, how many lines of the text come before it. In JSON, its place in [`Index::key_lists`].
    pub tag: u32,
}

/// It holds no value, so any thread may make one without a count of its memory.
#[derive(Default)]
pub struct Index {
    pub rows: Vec<RowStart>,
    pub cells: Vec<Extent>,
    /// Where each JSON element starts.
    pub starts: Vec<u32>,
    /// The different lists of keys that JSON objects have.
    pub key_lists: Vec<Vec<Extent>>,
    /// How many bytes the rows cover. What follows is the start of a row that the text does not finish.
    pub used: usize,
    /// How many line ends those bytes have.
    pub lines: u32,
    /// Whether the bracket that closes a top-level array has been passed.
    pub is_closed: bool,
    /// Each with the row that it comes before, and the number of lines before it.
    pub warnings: Vec<(usize, u32, Finding)>,
    /// What is wrong after the last row, with the number of lines before it.
    pub failure: Option<(u32, Finding)>,
}

impl Index {
    #[inline]
    pub fn cells_of(&self, row: usize) -> &[Extent] {
        let end = self.rows.get(row + 1).map_or(self.cells.len(), |next| next.cell as usize);
        &self.cells[self.rows[row].cell as usize..end]
    }
}

/// Finds the rows of one format. It runs on any thread.
pub trait Splitter: Send + Sync {
    /// A late place in `text` where a row is likely to start. A wrong guess costs only time.
    fn guess_boundary(&self, text: &str) -> Option<usize>;

    /// Indexes a text that starts between two rows. `is_closed` is that of the text before it.
    fn split(&self, text: &str, is_last: bool, is_closed: bool) -> Index;

    /// The refusal of a row that has grown to this many bytes, if that is too many.
    fn refuse_length(&self, bytes: usize) -> Option<Finding>;
}

/// Whole rows, in a text that has been validated once.
pub struct Block {
    pub text: String,
    pub index: Index,
    /// The number of the line that the text starts in.
    pub line: u64,
    pub(super) _weight: Weight,
}

/// Counts `\n`, `\r\n` and `\r`.
pub fn line_ends(text: &[u8]) -> u32 {
    let lone_returns = memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n')).count();
    (memchr_iter(b'\n', text).count() + lone_returns) as u32
}
