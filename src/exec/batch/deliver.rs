//! Handing a finished batch to a sink or a sort.

use smallvec::SmallVec;

use super::eval::{Heap, LANES, Registers};
use super::program::Output;
use super::run::{Outcome, Stretch};
use crate::exec::machine::Sink;
use crate::exec::step::Action;
use crate::pipeline::{Batch, Column, Need};
use crate::value::{Borrowed, Result, Word, prefetch};

/// What a [`Column`] borrows.
#[derive(Default)]
pub struct Buffer<'a> {
    words: Vec<i64>,
    objects: Vec<Borrowed<'a>>,
}

impl Stretch<'_> {
    pub fn deliver(&mut self, registers: &mut Registers, heap: &Heap) -> Result<Outcome> {
        let exit = &self.program.exit;
        let mut len = registers.count(exit.mask);
        if len == 0 {
            return Ok(Outcome::Done);
        }
        if let Some(fold) = &self.program.fold {
            let first = exit.values.and_then(|Output { word, column }| Some((word?, column)));
            let folded = self.machine.sink.so_far().and_then(|so_far| fold.run(registers, exit.mask, first, so_far));
            return Ok(folded.map_or(Outcome::Failed, |()| Outcome::Done));
        }
        let needed = matches!(self.machine.sink, Sink::Search(_)).then(|| registers.first(exit.mask)).flatten();
        if exit.need == Some(Need::First) {
            registers.shorten(needed.map_or(LANES, |lane| lane + 1));
            len = registers.count(exit.mask);
        }
        let (registers, mut for_values) = (&*registers, Buffer::default());
        let values = match (exit.values, exit.need) {
            (None, _) => Column::Absent,
            (Some(Output { word: Some(Word::Int | Word::Long), column }), Some(Need::Sum(_)))
                if exit.keys.is_empty() =>
            {
                Column::Sum(registers.sum(column, exit.mask))
            }
            (Some(output), _) => for_values.fill(registers, heap, output, exit.mask),
        };
        let mut for_keys: SmallVec<[Buffer; 2]> = exit.keys.iter().map(|_| Buffer::default()).collect();
        let keys: SmallVec<[Column; 2]> = for_keys
            .iter_mut()
            .zip(&exit.keys)
            .map(|(buffer, key)| buffer.fill(registers, heap, *key, exit.mask))
            .collect();
        let is_numeric = matches!(exit.need, Some(Need::Count | Need::Sum(_) | Need::Numbers(_)));
        let batch = Batch { len, values, keys: &keys, is_numeric, stretch: self.number };
        match (&mut self.machine.steps[self.steps[exit.link]].action, &mut self.machine.sink) {
            (Action::Sort(buffer), _) => buffer.add_batch(self.cx, &batch)?,
            (_, Sink::Accumulator(accumulator)) => {
                let taken = accumulator.add_batch(self.cx, &batch);
                if taken < len {
                    return Ok(Outcome::Refused(registers.lanes_of(exit.mask)[taken].into()));
                }
            }
            (_, Sink::Search(accumulator)) => {
                accumulator.add_batch(self.cx, &batch);
                if accumulator.is_done() {
                    self.machine.stop(0);
                    return Ok(Outcome::Last(needed.map_or(0, |lane| lane + 1)));
                }
            }
            (_, Sink::Buffer(items)) => items.edit(|items| values.append_to(items)),
            (_, Sink::Gone | Sink::Queue(..)) => return Ok(Outcome::Failed),
        }
        Ok(Outcome::Done)
    }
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
        let words = registers.compact(output.column, mask, &mut self.words);
        if let Some(word) = output.word {
            return Column::Words(word, words);
        }
        self.objects.extend(words.iter().map(|handle| heap.get(*handle)));
        prefetch(self.objects.iter().filter_map(|object| object.value()));
        Column::Objects(&self.objects)
    }
}
