//! Cutting text into pieces, and indexing those ahead on the engine's threads.
//!
//! A piece is cut where a row is likely to start, and indexed as if one does. If the piece before it turns out to end
//! in the middle of a row, that index is dropped, and the piece is indexed again behind the start of that row.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::Mutex;

use super::{Block, Flow, Index, Splitter, Text, line_ends};
use crate::exec::Settings;
use crate::library::data::report::Finding;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result};

/// A piece and its index fit the processor's second cache.
const PIECE_BYTES: usize = 256 << 10;
const MOST_AHEAD: usize = 8;

pub struct Blocks {
    text: Text,
    splitter: Arc<dyn Splitter>,
    /// What has been read beyond the last piece.
    uncut: String,
    ahead: VecDeque<Arc<Piece>>,
    /// The start of a row that the last block did not finish.
    unfinished: String,
    /// How long that must grow before it is indexed again, so that a long row is not read over and over.
    retry_at: usize,
    /// The line that the next block starts in.
    line: u64,
    is_closed: bool,
    /// How many pieces have been taken.
    taken: usize,
    /// What comes after the pieces that are ahead.
    end: Option<End>,
    weight: Weight,
}

enum End {
    Complete,
    Failed(Error),
    Faulty(Finding),
}

struct Piece {
    is_last: bool,
    /// Whoever indexes the text holds the lock meanwhile.
    work: Mutex<Work>,
}

#[derive(Default)]
struct Work {
    text: String,
    index: Option<Index>,
}

impl Piece {
    /// Indexes it, unless that is done or another thread is at it. Tells whether it did.
    fn try_index(&self, splitter: &dyn Splitter) -> bool {
        let Some(mut work) = self.work.try_lock().filter(|work| work.index.is_none()) else { return false };
        work.index = Some(splitter.split(&work.text, self.is_last, false));
        true
    }
}

impl Blocks {
    /// `start` has been read already, and begins in this `line`. With `is_whole`, nothing follows it.
    pub fn new(text: Text, splitter: Arc<dyn Splitter>, start: String, line: u64, is_whole: bool) -> Blocks {
        let (ahead, unfinished, weight) = Default::default();
        let (retry_at, is_closed, taken, end) = Default::default();
        let mut blocks =
            Blocks { text, splitter, uncut: start, ahead, unfinished, retry_at, line, is_closed, taken, end, weight };
        blocks.cut(if is_whole { Flow::Ended } else { Flow::Paused });
        blocks
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The next block, which may have no rows. A failure comes after all the rows before it.
    pub fn next(&mut self, cx: &mut Ctx) -> Result<Option<Block>> {
        loop {
            self.read_ahead(cx);
            let Some(piece) = self.ahead.pop_front() else { return self.finish().map(|()| None) };
            self.taken += 1;
            let Work { mut text, mut index } = self.take(&piece);
            cx.spend(text.len() / 64)?;
            if !self.unfinished.is_empty() || self.is_closed {
                cx.reserve(self.unfinished.len())?;
                self.unfinished.push_str(&text);
                self.weigh();
                let is_too_long = self.splitter.refuse_length(self.unfinished.len()).is_some();
                if self.unfinished.len() < self.retry_at && !piece.is_last && !is_too_long {
                    continue;
                }
                (text, index) = (std::mem::take(&mut self.unfinished), None);
            }
            let index = index.unwrap_or_else(|| self.splitter.split(&text, piece.is_last, self.is_closed));
            return Ok(Some(self.accept(text, index)));
        }
    }

    /// Takes what has been done on a piece. While another thread is at it, this one indexes later pieces.
    fn take(&self, piece: &Piece) -> Work {
        while piece.work.is_locked() && self.ahead.iter().any(|later| later.try_index(&*self.splitter)) {}
        // The empty index keeps a worker that comes late from starting.
        std::mem::replace(&mut *piece.work.lock(), Work { text: String::new(), index: Some(Index::default()) })
    }

    fn accept(&mut self, text: String, mut index: Index) -> Block {
        let line = self.line;
        self.line += u64::from(index.lines);
        self.is_closed = index.is_closed;
        let too_long = || self.splitter.refuse_length(text.len() - index.used).map(|finding| (index.lines, finding));
        match index.failure.take().or_else(too_long) {
            Some((lines, finding)) => {
                self.ahead.clear();
                self.end = Some(End::Failed(self.text.file.error(line + u64::from(lines), finding)));
            }
            None => self.unfinished = text[index.used..].to_owned(),
        }
        self.retry_at = if self.unfinished.len() > PIECE_BYTES { 2 * self.unfinished.len() } else { 0 };
        self.weigh();
        let _weight = Weight::new(text.capacity() + size_of_val(&*index.cells) + size_of_val(&*index.rows));
        Block { text, index, line, _weight }
    }

    fn finish(&mut self) -> Result<()> {
        match self.end.replace(End::Complete) {
            Some(End::Failed(error)) => Err(error),
            Some(End::Faulty(finding)) => {
                let lines = line_ends(self.unfinished.as_bytes()) + line_ends(self.uncut.as_bytes());
                Err(self.text.file.error(self.line + u64::from(lines), finding))
            }
            _ => Ok(()),
        }
    }

    /// Makes sure of one piece. The further a file has been read, the more it reads ahead, but it waits for none of those.
    fn read_ahead(&mut self, cx: &mut Ctx) {
        let settings =
            cx.services.shared::<Settings>().filter(|_| self.taken > 0 && self.end.is_none() && !cx.is_worker());
        let pool = settings.as_deref().and_then(Settings::pool);
        let wanted = pool.map_or(1, |pool| (2 * pool.size() + 2).min(MOST_AHEAD).min(self.taken + 1));
        while self.end.is_none() && self.ahead.len() < wanted {
            let (known, length) = (self.ahead.len(), PIECE_BYTES.max(self.uncut.len() + 1));
            self.uncut.reserve(PIECE_BYTES + PIECE_BYTES / 4);
            let (flow, failure) = match self.text.read(cx, &mut self.uncut, length) {
                Ok(flow) => (flow, None),
                Err(error) => (Flow::Paused, Some(End::Failed(error))),
            };
            let is_paused = matches!(flow, Flow::Paused);
            self.cut(flow);
            self.end = failure.or(self.end.take());
            if let Some((pool, piece)) = pool.zip(self.ahead.get(known.max(1)).map(Arc::downgrade))
                && let Some(lease) = cx.budget.lease_thread()
            {
                let splitter = self.splitter.clone();
                pool.offer(move || {
                    _ = piece.upgrade().map(|piece| piece.try_index(&*splitter));
                    drop(lease);
                });
            }
            if is_paused && !self.ahead.is_empty() {
                break;
            }
        }
    }

    /// Makes a piece of what has been read.
    fn cut(&mut self, flow: Flow) {
        let is_last = matches!(flow, Flow::Ended);
        // A return at the very end may be half of a line end.
        let all = self.uncut.strip_suffix('\r').filter(|_| !is_last).unwrap_or(&self.uncut);
        let guess = matches!(flow, Flow::Full).then(|| self.splitter.guess_boundary(all)).flatten();
        let length = guess.filter(|length| *length > all.len() / 2).unwrap_or(all.len());
        if length > 0 || is_last {
            let rest = self.uncut.split_off(length);
            let work = Work { text: std::mem::replace(&mut self.uncut, rest), index: None };
            self.ahead.push_back(Arc::new(Piece { is_last, work: Mutex::new(work) }));
        }
        match flow {
            Flow::Ended => self.end = Some(End::Complete),
            Flow::Faulty(finding) => self.end = Some(End::Faulty(finding)),
            Flow::Full | Flow::Paused => {}
        }
    }

    /// A piece is counted as twice its text, for its index.
    fn weigh(&mut self) {
        self.weight.set(self.unfinished.capacity() + self.uncut.capacity() + self.ahead.len() * 2 * PIECE_BYTES);
    }
}
