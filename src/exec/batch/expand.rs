//! An inlined `flatMap`. The inner streams of a batch of outer elements are laid end to end, and cut into batches.

use super::eval::{Heap, Piece, Registers, Store, Surroundings};
use super::run::{Outcome, Stretch};
use super::source;
use crate::value::Result;

/// A place among the inner streams.
#[derive(Clone, Copy)]
struct Position {
    /// The lane of the outer element.
    lane: usize,
    /// How many elements of its stream are done.
    done: u64,
}

impl Stretch<'_> {
    /// `at` is the position of the instruction that begins the inner streams.
    pub fn expand_all(&mut self, outer: &mut Registers, inner: &mut Registers, at: usize) -> Result<u64> {
        let instruction = &self.program.instructions[at];
        let (range, spread) = instruction.args.split_at(3);
        let (mut pieces, counter) = (Vec::new(), self.program.counts_inner.then_some(instruction.to));
        while let Some(len) = self.next_length() {
            outer.begin(len);
            let store = Store::default();
            let mut heap = Heap::new(self.cx, self.around, &store);
            if !self.evaluate(outer, &mut heap, at)? {
                if heap.is_full && self.shrink(len) {
                    continue;
                }
                return Ok(len as u64);
            }
            let (objects, lists) = heap.contents();
            let around = Surroundings { objects: &objects, lists: &lists, outer_store: Some(&store), ..heap.around };
            let mut position = Position { lane: 0, done: 0 };
            loop {
                let (start, size) = (position, self.next_size());
                let filled = cut(outer, range, &mut position, size, &mut pieces);
                if filled == 0 {
                    break;
                }
                inner.spread(outer, spread, counter, &pieces, filled);
                match self.finish_batch(inner, around, at + 1)? {
                    Outcome::Done => self.count_inner(filled)?,
                    Outcome::Last(needed) if self.machine.attention => {
                        let last = pieces.iter().take_while(|piece| piece.lanes.start < needed).last();
                        self.count_inner(needed)?;
                        return self.consume(last.map_or(start.lane, |piece| piece.outer) + 1).map(|()| 0);
                    }
                    Outcome::Last(_) => {
                        return self.count_inner(filled).and_then(|()| self.leave_at(&heap, position)).map(|()| 0);
                    }
                    Outcome::Full if self.shrink(filled) => position = start,
                    Outcome::Failed | Outcome::Full => {
                        return self.leave_at(&heap, start).map(|()| pieces.len() as u64);
                    }
                    Outcome::Refused(lane) => {
                        let (singles, mut position) = (pieces.len() as u64, start);
                        if cut(outer, range, &mut position, lane, &mut pieces) > 0 {
                            inner.spread(outer, spread, counter, &pieces, lane);
                            self.repeat_stateful_stages(inner, around, at + 1)?;
                        }
                        return self.count_inner(lane).and_then(|()| self.leave_at(&heap, position)).map(|()| singles);
                    }
                }
            }
            self.consume(len)?;
        }
        Ok(0)
    }

    fn count_inner(&mut self, count: usize) -> Result<()> {
        self.cx.pulled += count as u64;
        self.cx.spend(count)
    }

    /// Leaves the element machine at `position`, in the middle of an inner stream if need be.
    fn leave_at(&mut self, heap: &Heap, position: Position) -> Result<()> {
        self.consume(position.lane)?;
        if position.done > 0 {
            let element =
                if self.elements.is_boxed() { heap.get(self.elements.next).to_value() } else { self.elements.first() };
            let depth = self.machine.frames.len();
            self.consume(1)?;
            self.machine.resumes_inner = true;
            let pushed = self.machine.push(self.cx, self.reading.entry, &element);
            self.machine.resumes_inner = false;
            pushed?;
            if let Some(frame) = self.machine.frames.get_mut(depth) {
                source::advance(&mut frame.source, position.done);
            }
        }
        Ok(())
    }
}

/// Takes up to `size` inner elements from `position` on, and says how many there were.
fn cut(outer: &Registers, range: &[usize], position: &mut Position, size: usize, pieces: &mut Vec<Piece>) -> usize {
    let [starts, ends, mask] = [0, 1, 2].map(|index| outer.get(range[index]));
    let mut filled = 0;
    pieces.clear();
    while filled < size && position.lane < outer.len() {
        let Position { lane, done } = *position;
        let (start, end) = (starts.at(lane).wrapping_add_unsigned(done), ends.at(lane));
        let left = if mask.at(lane) != 0 && start < end { end.abs_diff(start) } else { 0 };
        let taken = left.min((size - filled) as u64);
        if taken > 0 {
            pieces.push(Piece { outer: lane, start, lanes: filled..filled + taken as usize });
            filled += taken as usize;
        }
        *position =
            if taken == left { Position { lane: lane + 1, done: 0 } } else { Position { lane, done: done + taken } };
    }
    filled
}
