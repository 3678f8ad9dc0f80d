//! The columns that a batch is computed in.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut, Range};

use super::selection::Selection;
use super::{Bounds, Lanes};
use crate::memory::Weight;
use crate::vector;

/// The length of a full batch.
pub const LANES: usize = 512;
/// Nested runs beyond this many free their registers.
const MOST_SPARE: usize = 4;

#[derive(Default)]
pub struct Registers {
    file: File,
    /// Where the next result is written. It then changes places with the register's lanes.
    spare: Box<Words>,
    /// How many rounds of loops the lanes have gone, all together.
    pub rounds: usize,
}

#[derive(Default)]
pub struct File {
    pub(super) columns: Vec<Column>,
    pub(super) len: usize,
    /// What the lanes of a batch of inner elements are.
    pub(super) pieces: Vec<Piece>,
}

pub(super) struct Column {
    pub words: Box<Words>,
    pub bounds: Bounds,
}

#[repr(align(64))]
pub(super) struct Words(pub [i64; LANES]);

/// Some elements of one inner stream.
#[derive(Clone)]
pub struct Piece {
    /// The lane of the outer element.
    pub outer: usize,
    pub start: i64,
    pub lanes: Range<usize>,
}

impl Piece {
    /// The bounds of the integers that some pieces stand for. There is at least one.
    pub(super) fn bounds(pieces: &[Piece]) -> Bounds {
        let of = |piece: &Piece| Bounds { low: piece.start, high: piece.start + (piece.lanes.len() as i64 - 1) };
        pieces.iter().map(of).fold(Bounds::point(pieces[0].start), Bounds::union)
    }
}

impl Registers {
    pub fn begin(&mut self, len: usize) {
        (self.file.len, self.rounds) = (len, 0);
    }

    pub fn shorten(&mut self, len: usize) {
        self.file.len = self.file.len.min(len);
    }

    pub(super) fn set(&mut self, register: usize, word: i64) {
        self.file.columns[register].bounds = Bounds::point(word);
    }

    pub(super) fn open(&mut self) -> (&mut File, &mut [i64]) {
        let len = self.file.len;
        (&mut self.file, &mut self.spare.0[..len])
    }

    /// Puts what was written after [`Registers::open`] in a register.
    pub(super) fn close(&mut self, register: usize, bounds: Bounds) {
        self.file.columns[register].bounds = bounds;
        if bounds.only().is_none() {
            self.keep(register);
        }
    }

    pub(super) fn keep(&mut self, register: usize) {
        std::mem::swap(&mut self.file.columns[register].words, &mut self.spare);
    }

    /// Begins a batch of inner elements, whose integers go in `to`. Each has the `shared` registers of its outer lane.
    pub fn spread(&mut self, outer: &Registers, shared: &[usize], to: Option<usize>, pieces: &[Piece], len: usize) {
        self.begin(len);
        pieces.clone_into(&mut self.file.pieces);
        if let Some(Column { words, bounds }) = to.map(|to| &mut self.file.columns[to]) {
            pieces.iter().for_each(|piece| vector::count_from(&mut words.0[piece.lanes.clone()], piece.start));
            *bounds = Piece::bounds(pieces);
        }
        for register in shared {
            let (Column { words, bounds }, outer) = (&mut self.file.columns[*register], outer.get(*register));
            *bounds = Bounds::point(outer.at(pieces[0].outer));
            if let (Lanes::Each(outer), [_, _, ..]) = (outer, pieces) {
                for piece in pieces {
                    vector::fill(&mut words.0[piece.lanes.clone()], outer[piece.outer]);
                    *bounds = bounds.union(Bounds::point(outer[piece.outer]));
                }
            }
        }
    }
}

impl File {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, register: usize) -> Lanes<'_> {
        let Column { words, bounds } = &self.columns[register];
        bounds.only().map_or(Lanes::Each(&words.0[..self.len]), Lanes::Same)
    }

    #[inline]
    pub(super) fn bounds(&self, register: usize) -> Bounds {
        self.columns[register].bounds
    }

    /// Narrows a register's bounds to what its lanes hold.
    pub(super) fn measure(&mut self, register: usize) -> Bounds {
        if let Lanes::Each(words) = self.get(register) {
            let (low, high) = vector::extremes(words);
            self.columns[register].bounds = Bounds { low, high };
        }
        self.bounds(register)
    }

    /// A register's bounds, measured if they are not known to lie within `wanted`.
    #[inline]
    pub(super) fn bounds_for(&mut self, register: usize, wanted: Bounds) -> Bounds {
        if self.bounds(register).within(wanted) { self.bounds(register) } else { self.measure(register) }
    }

    pub fn count(&self, mask: usize) -> usize {
        match self.get(mask) {
            Lanes::Same(all) => self.len & all as usize,
            Lanes::Each(mask) => vector::count(mask),
        }
    }

    pub fn first(&self, mask: usize) -> Option<usize> {
        self.lanes_of(mask).iter().next()
    }

    pub fn sum(&self, register: usize, mask: usize) -> i128 {
        let is_small = self.bounds(register).magnitude() <= i64::MAX as u64 / LANES as u64;
        match (self.get(register), self.get(mask)) {
            (Lanes::Each(words), Lanes::Each(mask)) if is_small => vector::small_sum(words, Some(mask)).into(),
            (Lanes::Each(words), Lanes::Same(all)) if is_small => (vector::small_sum(words, None) & all).into(),
            (Lanes::Each(words), Lanes::Each(mask)) => vector::sum(words, Some(mask)),
            (Lanes::Each(words), Lanes::Same(all)) => vector::sum(words, None) & i128::from(all),
            (Lanes::Same(word), _) => i128::from(word) * self.count(mask) as i128,
        }
    }

    pub fn lanes_of(&self, mask: usize) -> Selection {
        Selection::of(self.get(mask), self.len)
    }

    /// The lanes of a register that are in the mask, side by side.
    pub fn compact<'a>(&'a self, register: usize, mask: usize, buffer: &'a mut Vec<i64>) -> &'a [i64] {
        match (self.get(register), self.get(mask)) {
            (Lanes::Each(words), Lanes::Same(all)) => return &words[..self.len & all as usize],
            (Lanes::Same(word), _) => buffer.resize(self.count(mask), word),
            (Lanes::Each(words), Lanes::Each(mask)) => {
                buffer.resize(LANES, 0);
                let len = buffer.first_chunk_mut().map_or(0, |out| keep(out, words, mask));
                buffer.truncate(len);
            }
        }
        buffer
    }
}

/// Writes every word, and moves on only past those in the mask: there is no branch to mispredict.
#[inline]
fn keep(out: &mut [i64; LANES], words: &[i64], mask: &[i64]) -> usize {
    let mut len = 0usize;
    for (word, mask) in words.iter().zip(mask) {
        out[len % LANES] = *word;
        len = len.wrapping_sub(*mask as usize);
    }
    len
}

impl Deref for Registers {
    type Target = File;

    fn deref(&self) -> &File {
        &self.file
    }
}

impl DerefMut for Registers {
    fn deref_mut(&mut self) -> &mut File {
        &mut self.file
    }
}

impl Default for Words {
    fn default() -> Words {
        Words([0; LANES])
    }
}

thread_local! {
    static SPARE: RefCell<Vec<Registers>> = const { RefCell::new(Vec::new()) };
}

impl Registers {
    /// Lends at least `count` registers, which the thread keeps for its next run.
    pub fn lend<T>(count: usize, borrower: impl FnOnce(&mut Registers) -> T) -> T {
        let mut registers = SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten().unwrap_or_default();
        let columns = &mut registers.file.columns;
        columns.resize_with(count.max(columns.len()), || Column { words: Box::default(), bounds: Bounds::ANY });
        let _weight = Weight::new(count * size_of::<Words>());
        let result = borrower(&mut registers);
        _ = SPARE.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            if spare.len() < MOST_SPARE {
                spare.push(registers);
            }
        });
        result
    }
}
