//! Reading classes, fields and elements through handles, one lane at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::heap::{Heap, List};
use super::registers::{File, LANES, Piece};
use super::{Bounds, Lanes};
use crate::formula::{ClassOf, ClassTest, Shape};
use crate::platform;
use crate::value::{Array, Borrowed, Cell, Class, Object, Primitive, Str, Value, Word, prefetch_lists};
use crate::vector::{copy_cells, copy_runs, count_down, counts_up, extremes, fill};

/// The registers of an instruction, whose last is its mask, and where its result goes.
pub struct Pass<'p> {
    pub file: &'p File,
    pub args: &'p [usize],
    pub out: &'p mut [i64],
}

impl<'p> Pass<'p> {
    #[inline(always)]
    pub fn arg(&self, index: usize) -> Lanes<'p> {
        self.file.get(self.args[index])
    }

    pub fn mask(&self) -> usize {
        self.args[self.args.len() - 1]
    }

    /// Whether most lanes are in the mask.
    fn is_dense(&self) -> bool {
        2 * self.file.count(self.mask()) > self.out.len()
    }

    /// Whether each operand is the same in all lanes.
    pub fn is_uniform(&self) -> bool {
        (0..self.args.len() - 1).all(|index| matches!(self.arg(index), Lanes::Same(_)))
    }

    /// Writes `result` of each lane in the mask, which is asked only once if the operands are the same in all.
    #[inline(always)]
    pub fn each(self, result: impl FnMut(usize) -> Option<i64>) -> Option<Bounds> {
        let is_uniform = self.is_uniform();
        self.each_or_once(is_uniform, result)
    }

    /// It is never inlined, so that each loop has the processor's registers to itself.
    #[inline(never)]
    pub fn each_or_once(self, is_once: bool, mut result: impl FnMut(usize) -> Option<i64>) -> Option<Bounds> {
        let (mut selection, out) = (self.file.lanes_of(self.mask()), self.out);
        let Some(first) = selection.iter().next() else { return Some(Bounds::point(0)) };
        if is_once {
            selection = selection.first();
        } else if selection.count() < out.len() {
            // What a lane outside the mask is left with would widen the bounds.
            fill(out, 0);
        }
        for lane in selection.iter() {
            out[lane] = result(lane)?;
        }
        Some(if is_once { Bounds::point(out[first]) } else { Bounds::ANY })
    }
}

/// The bounds of a result that is a mask.
pub fn as_mask(bounds: Bounds) -> Bounds {
    if bounds == Bounds::ANY { Bounds::MASK } else { bounds }
}

/// Evaluates `$body` once for the common types of `$word`, so that its loop does not ask for the type in each lane. There
/// `$word()` gives the type: a closure's constant reaches a loop that is not inlined, where a variable's would not.
macro_rules! for_word {
    ($word:ident, $body:expr) => {
        match $word {
            Some(Word::Int) => for_word!($word = Some(Word::Int), $body),
            Some(Word::Double) => for_word!($word = Some(Word::Double), $body),
            None => for_word!($word = None, $body),
            other => for_word!($word = other, $body),
        }
    };
    ($word:ident = $constant:expr, $body:expr) => {{
        let $word = move || -> Option<Word> { $constant };
        $body
    }};
}

impl<'a> Heap<'a> {
    /// A value's bits if it should be a word, and else its handle.
    #[inline(always)]
    fn borrow(&mut self, word: Option<Word>, value: &'a Value) -> Option<i64> {
        match word {
            Some(word) => word.bits(value),
            None => Some(self.add(Borrowed::Value(value))),
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, word: Option<Word>, value: Value) -> Option<i64> {
        match word {
            Some(word) => word.bits(&value),
            None => Some(self.own(value)),
        }
    }

    /// The source's own elements, if the operand counts through them.
    fn run_of_elements(&self, pass: &Pass) -> Option<&'a [Value]> {
        let Lanes::Each(handles) = pass.arg(0) else { return None };
        let run = self.around.elements.get(usize::try_from(handles[0]).ok()?..)?.get(..handles.len())?;
        counts_up(handles).then_some(run)
    }

    pub(super) fn boxed(&mut self, word: Word, words: Lanes, out: &mut [i64]) -> Bounds {
        let Lanes::Each(words) = words else { return Bounds::point(self.own(word.value(words.at(0)))) };
        let first = self.own_all(words.iter().map(|bits| word.value(*bits)));
        run_of_handles(out, first)
    }

    pub(super) fn unboxed(&mut self, word: Word, pass: Pass) -> Option<Bounds> {
        let (handles, word) = (pass.arg(0), Some(word));
        if let (Lanes::Same(-1), Some(run)) = (pass.file.get(pass.mask()), self.run_of_elements(&pass)) {
            let mut lanes = pass.out.iter_mut().zip(run);
            for_word!(word, lanes.try_for_each(|(out, value)| word()?.bits(value).map(|bits| *out = bits)))?;
            return Some(Bounds::ANY);
        }
        pass.each(move |lane| word?.bits(self.get(handles.at(lane)).value()?))
    }

    pub(super) fn test(&self, test: &ClassTest, pass: Pass) -> Option<Bounds> {
        let (handles, text) = (pass.arg(0), &Value::from(""));
        let value = move |lane| self.get(handles.at(lane)).value().unwrap_or(text);
        match test {
            ClassTest::Shape(Shape::Null) => pass.each(move |lane| Some(-i64::from(value(lane).is_null()))),
            ClassTest::Shape(shape) => pass.each(move |lane| Some(-i64::from(shape.fits(value(lane))))),
            ClassTest::Other(test) => pass.each(move |lane| Some(-i64::from(test(value(lane))))),
        }
        .map(as_mask)
    }

    pub(super) fn field(&mut self, class: &ClassOf, index: usize, word: Option<Word>, pass: Pass) -> Option<Bounds> {
        let (handles, class) = (pass.arg(0), class.0.as_ptr());
        if word.is_none() {
            self.reserve();
        }
        match self.run_of_elements(&pass) {
            Some(run)
                if pass.is_dense()
                    && let Some(bounds) = self.all_fields(run, (class, index), word, pass.out) =>
            {
                Some(bounds)
            }
            Some(run) => for_word!(word, pass.each(move |lane| self.field_of(&run[lane], class, index, word()))),
            None => for_word!(
                word,
                pass.each(move |lane| self.field_of(self.get(handles.at(lane)).value()?, class, index, word()))
            ),
        }
    }

    /// Reads a field in every lane, in the mask or not, if they all have it at hand. That loop is the tightest.
    #[inline(never)]
    fn all_fields(
        &mut self,
        run: &'a [Value],
        field: (*const Class, usize),
        word: Option<Word>,
        out: &mut [i64],
    ) -> Option<Bounds> {
        let (class, index) = field;
        if word.is_some() {
            let mut lanes = out.iter_mut().zip(run);
            return for_word!(
                word,
                lanes.try_for_each(|(out, object)| {
                    *out = match object {
                        Value::Record(it) if Arc::as_ptr(&it.class) == class => {
                            word()?.bits(it.fields().get(index)?)?
                        }
                        Value::Object(it) if Arc::as_ptr(&it.class) == class => it.bits(index, word()?)?,
                        _ => return None,
                    };
                    Some(())
                })
            )
            .map(|()| Bounds::ANY);
        }
        let first = self.add_all(|objects| {
            let start = objects.len();
            objects.resize(start + run.len(), Borrowed::null());
            objects[start..].iter_mut().zip(run).try_for_each(|(out, object)| {
                *out = Borrowed::Value(match object {
                    Value::Record(it) if Arc::as_ptr(&it.class) == class => it.fields().get(index)?,
                    Value::Object(it) if Arc::as_ptr(&it.class) == class => it.peek(index)?,
                    _ => return None,
                });
                Some(())
            })
        })?;
        Some(run_of_handles(out, first))
    }

    /// The id of each lane's class: zero for one of the library's, and -1 for `null`.
    pub(super) fn class_ids(&self, pass: Pass) -> Option<Bounds> {
        let handles = pass.arg(0);
        pass.each(move |lane| {
            let object = self.get(handles.at(lane));
            Some(object.value().and_then(Value::class).map_or(-i64::from(object.is_null()), |class| class.id as i64))
        })
    }

    #[inline(always)]
    fn field_of(&mut self, object: &'a Value, class: *const Class, index: usize, word: Option<Word>) -> Option<i64> {
        match object {
            Value::Record(record) if Arc::as_ptr(&record.class) == class => {
                self.borrow(word, record.fields().get(index)?)
            }
            Value::Object(object) if Arc::as_ptr(&object.class) == class => match word {
                Some(word) if let Some(bits) = object.bits(index, word) => Some(bits),
                None if let Some(field) = object.peek(index) => self.borrow(word, field),
                _ => self.take_field(word, object, index),
            },
            _ => None,
        }
    }

    #[inline(never)]
    fn take_field(&mut self, word: Option<Word>, object: &Object, index: usize) -> Option<i64> {
        self.take(word, object.get(index))
    }

    pub(super) fn named(&mut self, name: &str, word: Option<Word>, pass: Pass) -> Option<Bounds> {
        let handles = pass.arg(0);
        let lanes = pass.file.lanes_of(pass.mask());
        let is_whole = lanes.count() == pass.out.len();
        let rows: Vec<_> = match handles {
            Lanes::Each(handles) if is_whole => handles.iter().map(|row| *row as usize).collect(),
            _ => lanes.iter().map(|lane| handles.at(lane) as usize).collect(),
        };
        let are_rows = rows.iter().fold(0, |all, row| all | row).cast_signed() >= 0;
        let Some(columns) = self.around.columns.filter(|_| are_rows) else {
            return pass.each(|lane| self.take(word, self.get(handles.at(lane)).value()?.fields()?.peek(name)?));
        };
        let mut words = [0; super::LANES];
        let is_read = match word {
            Some(word) => columns.read_words(name, word, &rows, &mut words),
            None => {
                self.add_all(|texts| columns.read_texts(name, &rows, texts)).map(|first| count_down(&mut words, first))
            }
        };
        if is_read.is_some() && is_whole && !pass.is_uniform() {
            pass.out.copy_from_slice(&words[..rows.len()]);
            return Some(Bounds::ANY);
        } else if is_read.is_some() {
            let mut words = words.iter();
            return pass.each(|_| words.next().copied());
        }
        let mut cells = Vec::with_capacity(rows.len());
        columns.read(name, &rows, &mut cells)?;
        let mut cells = cells.into_iter();
        pass.each(|_| match cells.next()? {
            Cell::Text(text) => word.is_none().then(|| self.add(Borrowed::Text(text))),
            Cell::Value(value) => self.take(word, value),
        })
    }

    pub(super) fn open_each(&mut self, shape: &Shape, pass: Pass) -> Option<Bounds> {
        let handles = pass.arg(0);
        if let Lanes::Each(handles) = handles {
            let lanes = pass.file.lanes_of(pass.mask());
            prefetch_lists(lanes.iter().filter_map(|lane| self.get(handles[lane]).value()));
        }
        pass.each(|lane| self.open(self.get(handles.at(lane)).value().filter(|value| shape.fits(value))?))
    }

    pub(super) fn code_points(&mut self, pass: Pass) -> Option<Bounds> {
        let handles = pass.arg(0);
        pass.each(|lane| {
            let text = self.get(handles.at(lane)).text().filter(|text| text.len() <= super::text::LONGEST)?;
            if text.is_ascii() {
                return Some(self.add_list(List::Bytes(text.as_bytes())));
            }
            self.open(self.keep(Array::of_bits(Primitive::Int, text.chars().map(|char| char as i64).collect()).into()))
        })
    }

    pub(super) fn length(&mut self, pass: Pass) -> Option<Bounds> {
        let lists = pass.arg(0);
        pass.each(move |lane| Some(self.list(lists.at(lane))?.len() as i64))
    }

    pub(super) fn index(&mut self, word: Option<Word>, pass: Pass) -> Option<Bounds> {
        let (lists, indexes) = (pass.arg(0), pass.arg(1));
        if let (Lanes::Same(list), Lanes::Each(indexes)) = (lists, indexes)
            && let Some(List::Primitives(array)) = self.list(list)
            && let Some((_, cells)) = array.words().filter(|_| word.is_some() && array.word() == word)
        {
            return gather(cells, indexes, pass.file.get(pass.mask()), pass.out).then_some(Bounds::ANY);
        }
        for_word!(
            word,
            pass.each(move |lane| self.element(word(), self.list(lists.at(lane))?, platform::index(indexes.at(lane))))
        )
    }

    #[inline(always)]
    fn element(&mut self, word: Option<Word>, list: List<'a>, index: usize) -> Option<i64> {
        match list {
            List::Handles(first, count) if word.is_none() => (index < count).then(|| first - index as i64),
            List::Handles(..) => None,
            List::Values(values) => self.borrow(word, values.get(index)?),
            List::Bytes(bytes) => self.take(word, Value::Int((*bytes.get(index)?).into())),
            List::Primitives(array) if index < array.len() => self.take(word, array.get(index as i64).ok()?),
            List::Primitives(_) => None,
        }
    }

    /// Reads the elements of inner streams, a piece at a time.
    pub(super) fn inner(&mut self, word: Option<Word>, Pass { file, args, out }: Pass) -> Option<Bounds> {
        let (lists, pieces) = (file.get(args[0]), &file.pieces[..]);
        let cells_of = |list| match list {
            List::Primitives(array) if word.is_some() && array.word() == word => array.words().map(|(_, cells)| cells),
            _ => None,
        };
        // Where every stream goes over one short array, that is read and measured once.
        let Bounds { low, high } = Piece::bounds(pieces);
        if let (Lanes::Same(list), true) = (lists, (high - low) < out.len() as i64 / 2)
            && let Some(cells) = self.list(list).and_then(cells_of)
        {
            let (mut copy, cells) = ([0; LANES / 2], cells.get(platform::index(low)..=platform::index(high))?);
            copy_cells(&mut copy, cells);
            for Piece { start, lanes, .. } in pieces {
                out[lanes.clone()].copy_from_slice(&copy[(start - low) as usize..][..lanes.len()]);
            }
            let (low, high) = extremes(&copy[..cells.len()]);
            return Some(Bounds { low, high });
        }
        for Piece { start, lanes, .. } in pieces {
            let (list, out) = (self.list(lists.at(lanes.start))?, &mut out[lanes.clone()]);
            match cells_of(list) {
                Some(cells) => copy_cells(out, cells.get(platform::index(*start)..)?.get(..out.len())?),
                None => {
                    for (out, index) in out.iter_mut().zip(platform::index(*start)..) {
                        *out = self.element(word, list, index)?;
                    }
                }
            }
        }
        Some(Bounds::ANY)
    }

    pub(super) fn string_array(&mut self, pass: Pass) -> Option<Bounds> {
        let (lists, element) = (pass.arg(0), Str::from("String"));
        pass.each_or_once(false, |lane| {
            let items = match self.list(lists.at(lane))? {
                List::Handles(first, count) => {
                    (0..count as i64).map(|index| self.get(first - index).to_value()).collect()
                }
                List::Values(values) => values.iter().cloned().collect(),
                List::Bytes(_) | List::Primitives(_) => return None,
            };
            Some(self.own(Array::of_objects(element.clone(), items).into()))
        })
    }
}

/// Writes the handles of objects that were added one after another.
fn run_of_handles(out: &mut [i64], first: i64) -> Bounds {
    count_down(out, first);
    Bounds { low: first - (out.len() as i64 - 1), high: first }
}

/// `false` means that an index in the mask is out of bounds.
fn gather(cells: &[AtomicI64], indexes: &[i64], mask: Lanes, out: &mut [i64]) -> bool {
    let done = copy_runs(out, cells, indexes);
    for (lane, (out, index)) in (done..).zip(out[done..].iter_mut().zip(&indexes[done..])) {
        *out = match cells.get(platform::index(*index)) {
            Some(cell) => cell.load(Relaxed),
            None if mask.at(lane) == 0 => 0,
            None => return false,
        };
    }
    true
}
