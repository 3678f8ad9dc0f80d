//! Handing a finished batch to a sink or a sort.

use smallvec::SmallVec;

use super::eval::{Heap, LANES, Registers};
use super::program::{Exit, Layout, Output};
use super::run::{Outcome, Stretch};
use crate::exec::machine::Sink;
use crate::exec::step::Action;
use crate::pipeline::{Batch, Column, Need, Records};
use crate::value::{Borrowed, Result, Value, Word, prefetch};

/// How many objects of a column are looked at to learn whether they are worth loading ahead.
const PROBED: usize = 4;

/// What a [`Column`] borrows.
#[derive(Default)]
pub struct Buffer<'a> {
    words: Vec<i64>,
    objects: Vec<Borrowed<'a>>,
}

impl Stretch<'_> {
    pub fn deliver(&mut self, registers: &mut Registers, heap: &Heap) -> Result<Outcome> {
        let program = self.program;
        let exit = &program.exit;
        let mut len = registers.count(exit.mask);
        if len == 0 {
            return Ok(Outcome::Done);
        }
        if let Some(fold) = &self.program.fold {
            let first = exit.only_output().and_then(|Output { word, column }| Some((word?, column)));
            let folded = self.machine.sink.so_far().and_then(|so_far| fold.run(registers, exit.mask, first, so_far));
            return Ok(folded.map_or(Outcome::Failed, |()| Outcome::Done));
        }
        let needed = matches!(self.machine.sink, Sink::Search(_)).then(|| registers.first(exit.mask)).flatten();
        if exit.need == Some(Need::First) {
            registers.shorten(needed.map_or(LANES, |lane| lane + 1));
            len = registers.count(exit.mask);
        }
        let (registers, stretch) = (&*registers, self.number);
        let is_numeric = matches!(exit.need, Some(Need::Count | Need::Sum(_) | Need::Numbers(_)));
        let mut give = |keys: &[Column], values: Column| {
            self.give(registers, &Batch { len, values, keys, is_numeric, stretch }, needed)
        };
        // A batch of numbers takes so little time that laying out several columns would show.
        match (exit.only_output(), exit.need) {
            _ if exit.layouts.is_empty() => give(&[], Column::Absent),
            (Some(Output { word: Some(Word::Int | Word::Long), column }), Some(Need::Sum(_))) => {
                give(&[], Column::Sum(registers.sum(column, exit.mask)))
            }
            (Some(output), _) => give(&[], Buffer::default().fill(registers, heap, output, exit.mask)),
            (None, _) => with_columns(exit, registers, heap, |columns| {
                give(&columns[..exit.key_count], columns.get(exit.key_count).copied().unwrap_or(Column::Absent))
            })
            .unwrap_or(Ok(Outcome::Failed)),
        }
    }

    /// `needed` is the lane that a search has found.
    fn give(&mut self, registers: &Registers, batch: &Batch, needed: Option<usize>) -> Result<Outcome> {
        let (exit, &Batch { len, values, .. }) = (&self.program.exit, batch);
        match (&mut self.machine.steps[self.steps[exit.link]].action, &mut self.machine.sink) {
            (Action::Sort(buffer), _) => buffer.add_batch(self.cx, batch)?,
            (_, Sink::Accumulator(accumulator)) => {
                let taken = accumulator.add_batch(self.cx, batch);
                if taken < len {
                    return Ok(Outcome::Refused(registers.lanes_of(exit.mask).iter().nth(taken).unwrap_or(0)));
                }
            }
            (_, Sink::Search(accumulator)) => {
                accumulator.add_batch(self.cx, batch);
                if accumulator.is_done() {
                    self.machine.stop(0);
                    return Ok(Outcome::Last(needed.map_or(0, |lane| lane + 1)));
                }
            }
            (_, Sink::Buffer(items)) => items.edit(|items| values.append_to(len, items)),
            (_, Sink::Gone | Sink::Queue(..)) => return Ok(Outcome::Failed),
        }
        Ok(Outcome::Done)
    }
}

/// Calls `take` on a column for each of the exit's layouts.
#[inline(never)]
fn with_columns<T>(exit: &Exit, registers: &Registers, heap: &Heap, take: impl FnOnce(&[Column]) -> T) -> Option<T> {
    let mut buffers: SmallVec<[Buffer; 4]> = exit.outputs.iter().map(|_| Buffer::default()).collect();
    let pairs = buffers.iter_mut().zip(&exit.outputs);
    let outputs: SmallVec<[Column; 4]> =
        pairs.map(|(it, output)| it.fill(registers, heap, *output, exit.mask)).collect();
    let laid_out = lay_out(&exit.layouts, &outputs)?;
    let columns: SmallVec<[Column; 4]> = laid_out.iter().map(LaidOut::column).collect();
    Some(take(&columns))
}

/// The outputs that one [`Layout`] stands for.
enum LaidOut<'a> {
    Plain(Column<'a>),
    Records(Records<'a>),
}

impl LaidOut<'_> {
    fn column(&self) -> Column<'_> {
        match self {
            LaidOut::Plain(column) => *column,
            LaidOut::Records(records) => Column::Records(records),
        }
    }
}

/// `None` means that a record's class is gone.
fn lay_out<'a>(layouts: &[Layout], mut outputs: &'a [Column<'a>]) -> Option<SmallVec<[LaidOut<'a>; 4]>> {
    let next = |layout: &Layout| match layout {
        Layout::Plain => outputs.split_off_first().copied().map(LaidOut::Plain),
        Layout::Records(class, count) => {
            Some(LaidOut::Records(Records { class: class.0.upgrade()?, fields: outputs.split_off(..*count)? }))
        }
    };
    layouts.iter().map(next).collect()
}

impl<'h> Buffer<'h> {
    /// The lanes of an output that are in the mask, side by side.
    pub fn fill<'b>(
        &'b mut self,
        registers: &'b Registers,
        heap: &Heap<'h>,
        output: Output,
        mask: usize,
    ) -> Column<'b> {
        if let Some(word) = output.word {
            return Column::Words(word, registers.compact(output.column, mask, &mut self.words));
        }
        self.objects = heap.get_all(registers, output.column, mask);
        // The lambdas have pulled the source's own elements into the cache already.
        if !heap.has_elements(registers, output.column)
            && self.objects.iter().take(PROBED).any(|it| it.value().is_some_and(Value::is_shared))
        {
            prefetch(self.objects.iter().filter_map(|object| object.value()));
        }
        Column::Objects(&self.objects)
    }
}
