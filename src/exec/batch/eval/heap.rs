//! What the handles of one batch stand for. Values are borrowed from where they lie, so no reference is counted, and
//! what the batch makes lives until it ends.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use typed_arena::Arena;

use super::registers::File;
use super::selection::Selection;
use super::{Bounds, Lanes};
use crate::memory;
use crate::value::{Array, Borrowed, Columns, Ctx, Items, Value};

/// A batch that would hold more than this is tried again with fewer lanes.
const MOST_BYTES: usize = 4 << 20;
/// Nor may it take more than this part of the memory limit.
const LIMIT_DIVISOR: usize = 16;

/// Owns what a batch makes.
#[derive(Default)]
pub struct Store {
    values: OnceCell<Arena<Value>>,
    texts: OnceCell<Arena<String>>,
    snapshots: OnceCell<Arena<Arc<Items>>>,
    /// The rows of a source of columns that have been made into objects. Each is made once, so that it is `==` to itself.
    rows: OnceCell<Box<[OnceCell<Value>]>>,
}

/// An array or a list that has been opened.
#[derive(Clone, Copy)]
pub enum List<'a> {
    Values(&'a [Value]),
    Primitives(&'a Array),
    /// The code points of an ASCII string.
    Bytes(&'a [u8]),
    /// So many handles, going down from the first.
    Handles(i64, usize),
}

/// What is there before a batch begins.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// The source's elements, whose handles are their positions.
    pub elements: &'a [Value],
    /// In place of the elements, for a source that has them.
    pub columns: Option<&'a dyn Columns>,
    /// `null` and the inputs, and for a batch of inner elements all that its outer batch has.
    pub objects: &'a [Borrowed<'a>],
    pub lists: &'a [List<'a>],
    /// For a batch of inner elements, that of its outer batch.
    pub outer_store: Option<&'a Store>,
}

pub struct Heap<'a> {
    pub around: Surroundings<'a>,
    store: &'a Store,
    /// The handles go on downwards from those of the surroundings.
    objects: Vec<Borrowed<'a>>,
    lists: Vec<List<'a>>,
    /// The text that the current instruction has written, and which object each piece is.
    fresh: String,
    pieces: Vec<(usize, Range<usize>)>,
    /// The bytes of text that earlier instructions have written.
    written: usize,
    most_bytes: usize,
    /// The memory that the run held when the batch began.
    held_before: isize,
    /// Whether the batch has failed for its size.
    pub is_full: bool,
}

impl Store {
    #[inline]
    fn values(&self) -> &Arena<Value> {
        self.values.get_or_init(|| Arena::with_capacity(super::LANES))
    }

    #[inline(always)]
    fn keep(&self, value: Value) -> &Value {
        self.values().alloc(value.moved())
    }
}

impl List<'_> {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            List::Values(values) => values.len(),
            List::Primitives(array) => array.len(),
            List::Bytes(bytes) => bytes.len(),
            List::Handles(_, count) => *count,
        }
    }
}

impl<'a> Heap<'a> {
    pub fn new(cx: &Ctx, around: Surroundings<'a>, store: &'a Store) -> Self {
        Heap {
            around,
            store,
            objects: Vec::new(),
            lists: Vec::new(),
            fresh: String::new(),
            pieces: Vec::new(),
            written: 0,
            most_bytes: cx.budget.limits.memory.map_or(MOST_BYTES, |limit| MOST_BYTES.min(limit / LIMIT_DIVISOR)),
            held_before: held(cx),
            is_full: false,
        }
    }

    /// For a batch that has fitted before.
    pub fn lift_limit(&mut self) {
        self.most_bytes = isize::MAX as usize;
    }

    /// All its objects and lists, for the surroundings of inner batches.
    pub fn contents(&self) -> (Vec<Borrowed<'a>>, Vec<List<'a>>) {
        ([self.around.objects, &self.objects].concat(), [self.around.lists, &self.lists].concat())
    }

    #[inline(always)]
    pub fn get(&self, handle: i64) -> Borrowed<'a> {
        if handle >= 0 {
            // One call that returned a `Borrowed` would make rustc pass every result of `get` through the stack.
            return match self.around.elements.get(handle as usize) {
                Some(element) => Borrowed::Value(element),
                None if let Some(text) = self.line(handle as usize) => Borrowed::Text(text),
                None => Borrowed::Value(self.row(handle as usize)),
            };
        }
        let (index, earlier) = (!handle as usize, self.around.objects);
        let object = index.checked_sub(earlier.len()).map_or_else(|| earlier.get(index), |own| self.objects.get(own));
        *object.unwrap_or(&Borrowed::Value(&Value::Null))
    }

    /// What a register's handles stand for in the lanes of a mask, side by side.
    pub fn get_all(&self, file: &File, register: usize, mask: usize) -> Vec<Borrowed<'a>> {
        let (Bounds { low, high }, lanes) = (file.bounds(register), file.lanes_of(mask));
        let first_own = !(self.around.objects.len() as i64);
        match file.get(register) {
            Lanes::Each(handles) if self.has_elements(file, register) => {
                gather(&lanes, |lane| Borrowed::Value(&self.around.elements[handles[lane] as usize]))
            }
            Lanes::Each(handles) if high <= first_own && low > self.next_handle() => {
                gather(&lanes, |lane| self.objects[(first_own - handles[lane]) as usize])
            }
            handles => gather(&lanes, |lane| self.get(handles.at(lane))),
        }
    }

    /// Whether all of a register's handles are known to be the source's own elements.
    pub fn has_elements(&self, file: &File, register: usize) -> bool {
        let Bounds { low, high } = file.bounds(register);
        low >= 0 && high < self.around.elements.len() as i64
    }

    #[inline(never)]
    fn line(&self, row: usize) -> Option<&'a str> {
        self.around.columns?.text(row)
    }

    #[inline(never)]
    fn row(&self, row: usize) -> &'a Value {
        let Some(columns) = self.around.columns else { return &Value::Null };
        let rows = self
            .around
            .outer_store
            .unwrap_or(self.store)
            .rows
            .get_or_init(|| vec![OnceCell::new(); super::LANES].into());
        rows[row % super::LANES].get_or_init(|| columns.row(row))
    }

    /// Makes room for an object in each lane.
    #[inline]
    pub fn reserve(&mut self) {
        self.objects.reserve(2 * super::LANES);
    }

    /// The handle that the next object gets.
    #[inline(always)]
    pub fn next_handle(&self) -> i64 {
        !((self.around.objects.len() + self.objects.len()) as i64)
    }

    #[inline(always)]
    pub fn add(&mut self, object: Borrowed<'a>) -> i64 {
        let handle = self.next_handle();
        self.objects.push(object);
        handle
    }

    /// Lets `append` add objects, and gives the handle of the first. Those of the others go down from there.
    pub fn add_all(&mut self, append: impl FnOnce(&mut Vec<Borrowed<'a>>) -> Option<()>) -> Option<i64> {
        let (first, count) = (self.next_handle(), self.objects.len());
        let appended = append(&mut self.objects);
        self.objects.truncate(appended.map_or(count, |()| usize::MAX));
        appended.map(|()| first)
    }

    #[inline]
    pub fn keep(&self, value: Value) -> &'a Value {
        self.store.keep(value)
    }

    #[inline]
    pub fn own(&mut self, value: Value) -> i64 {
        self.add(Borrowed::Value(self.keep(value)))
    }

    /// Gives the handle of the first. Those of the others go down from there.
    #[inline]
    pub fn own_all(&mut self, values: impl Iterator<Item = Value>) -> i64 {
        let (first, values) = (self.next_handle(), &*self.store.values().alloc_extend(values));
        self.objects.extend(values.iter().map(Borrowed::Value));
        first
    }

    /// Lets a handle of borrowed text stand for a string that has been made of it, so that no second one is made.
    pub fn replace(&mut self, handle: i64, text: &Value) {
        let own = (!handle as usize).checked_sub(self.around.objects.len()).filter(|_| handle < 0);
        if let Some(object @ Borrowed::Text(_)) = own.and_then(|index| self.objects.get_mut(index)) {
            *object = Borrowed::Value(self.store.keep(text.clone()));
        }
    }

    /// The handle of the text that `write` appends. It can be read once the instruction has ended.
    #[inline(always)]
    pub fn write(&mut self, write: impl FnOnce(&Self, &mut String) -> Option<()>) -> Option<i64> {
        let mut fresh = std::mem::take(&mut self.fresh);
        if fresh.capacity() == 0 {
            fresh.reserve(16 * super::LANES);
        }
        let (start, outcome) = (fresh.len(), write(self, &mut fresh));
        let piece = (self.objects.len(), start..fresh.len());
        self.fresh = fresh;
        outcome?;
        self.pieces.push(piece);
        Some(self.add(Borrowed::Text("")))
    }

    /// Ends an instruction.
    pub fn seal(&mut self) {
        if !self.pieces.is_empty() {
            let text: &'a str = self.store.texts.get_or_init(Arena::new).alloc(std::mem::take(&mut self.fresh));
            self.written += text.len();
            for (index, range) in self.pieces.drain(..) {
                self.objects[index] = Borrowed::Text(&text[range]);
            }
        }
    }

    #[inline(always)]
    pub fn list(&self, number: i64) -> Option<List<'a>> {
        let (index, earlier) = (number as usize, self.around.lists);
        earlier.get(index).or_else(|| self.lists.get(index - earlier.len())).copied()
    }

    #[inline(always)]
    pub fn add_list(&mut self, list: List<'a>) -> i64 {
        self.lists.push(list);
        (self.around.lists.len() + self.lists.len() - 1) as i64
    }

    /// Opens an array, or a list that is no view of another.
    #[inline]
    pub fn open(&mut self, container: &'a Value) -> Option<i64> {
        let list = match (container.sequence(), container) {
            (Some(sequence), _) if let Some(values) = sequence.as_fixed() => List::Values(values),
            (Some(sequence), _) => {
                let snapshots = self.store.snapshots.get_or_init(|| Arena::with_capacity(super::LANES));
                List::Values(&snapshots.alloc(sequence.snapshot())[..])
            }
            (None, Value::Array(array)) => List::Primitives(array),
            _ => return None,
        };
        Some(self.add_list(list))
    }

    /// `None` if the batch holds too many handles or too much text.
    #[inline(always)]
    pub fn check_size(&mut self) -> Option<()> {
        let count = self.objects.len() + self.lists.len();
        self.is_full = self.written + self.fresh.len() + count * size_of::<List>() > self.most_bytes;
        (!self.is_full).then_some(())
    }

    /// `None` if the values that the batch has made hold too much.
    #[inline]
    pub fn check_growth(&mut self, cx: &Ctx) -> Option<()> {
        self.is_full = held(cx).saturating_sub(self.held_before) > self.most_bytes as isize;
        (!self.is_full).then_some(())
    }
}

#[inline]
fn held(cx: &Ctx) -> isize {
    cx.budget.balance().wrapping_add(memory::unreported())
}

#[inline(never)]
fn gather<'a>(lanes: &Selection, object: impl Fn(usize) -> Borrowed<'a>) -> Vec<Borrowed<'a>> {
    let mut objects = vec![Borrowed::null(); lanes.count()];
    for (out, lane) in objects.iter_mut().zip(lanes.iter()) {
        *out = object(lane);
    }
    objects
}
