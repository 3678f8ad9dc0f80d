//! Batches from the feeds that can show their elements ahead.

use super::eval::{Environment, Heap, Registers, Store};
use super::kernel::Kernel;
use super::route::{Link, Route};
use super::run::fixed_objects;
use super::source::{self, Elements, Storage};
use super::{FIRST_OF_SEARCH, LEAST};
use crate::exec::frame::Reading;
use crate::exec::machine::Machine;
use crate::formula::Inputs;
use crate::pipeline::{Feed, Kind, Source};
use crate::value::Word;
use crate::value::{Callable, Ctx, Result, Value};

/// How many elements a feed gives singly before it is asked for a preview.
const SINGLES_FIRST: u64 = 2 * LEAST;
const LONGEST_PREVIEW: usize = 4096;
/// After this many previews in a row that no batch could use, none is asked for.
const MOST_FAILURES: u32 = 4;

impl Machine {
    /// Gives how many elements to read singly next.
    pub(in crate::exec) fn offer_feed(&mut self, cx: &mut Ctx, feed: &mut dyn Feed, reading: Reading) -> Result<u64> {
        let top = self.frames.len() - 1;
        let pace = &mut self.frames[top].pace;
        if pace.failures >= MOST_FAILURES {
            return Ok(u64::MAX);
        }
        if pace.resume_at.replace(0).is_none() {
            return Ok(SINGLES_FIRST);
        }
        let mut most = FIRST_OF_SEARCH;
        while self.may_batch(cx)
            && let Some(mut preview) = feed.preview(cx, most).filter(|preview| source::left(preview) > 0)
        {
            let shown = source::left(&preview);
            let may_hand_over = matches!(&preview, Source::Columns(columns, _) if columns.is_current());
            let singles = self.run_batches(cx, &mut preview, reading, may_hand_over);
            let taken = shown - source::left(&preview);
            feed.pass(taken as usize);
            if singles? > 0 || self.attention {
                break;
            }
            self.frames[top].pace.failures = 0;
            most = LONGEST_PREVIEW.min(most * 2);
        }
        let failures = &mut self.frames[top].pace.failures;
        *failures += 1;
        Ok((LEAST / 4) << (3 * *failures))
    }
}

/// The numbers that `iterate` gives after `last`: `most` of them, or as many as are sure to come without a failure.
pub fn unfold(
    cx: &mut Ctx,
    last: &Value,
    kind: Kind,
    next: &Callable,
    goes_on: Option<&Callable>,
    most: usize,
) -> Option<Vec<i64>> {
    let (_, start) = Word::of(last)?;
    let (route, mut inputs) =
        (Route::recurrence(last, Link::Next(kind, goes_on.is_some()), next, goes_on), Inputs::new());
    let kernel = Kernel::of(cx, &route, &mut inputs);
    let (program, elements) = (kernel.program.as_ref()?, Elements { storage: &Storage::Range(Word::Int), next: 0 });
    let (objects, store) = (fixed_objects(&inputs), Store::default());
    let mut heap = Heap::new(cx, elements.surroundings(&objects), &store);
    let fold = program.fold.as_ref().filter(|_| kernel.can_run(cx))?;
    Registers::lend(program.registers, |registers| {
        registers.begin(1);
        let mut environment = Environment { cx, inputs: &inputs, elements, stages: None };
        registers.run(&program.instructions, 0..program.instructions.len(), &mut environment, &mut heap)?;
        Some(fold.unfold(registers, start, most))
    })
}
