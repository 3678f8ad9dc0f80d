//! The traits through which the library and hosts add sources, stages and terminals.

use std::any::Any;
use std::sync::Arc;

use super::Source;
use super::{Batch, Contents, Intake};
use crate::cycles::{Visitor, traverse_dyn};
use crate::value::{Ctx, Cursor, Error, Items, Result, Value};

/// A source that is read one element at a time. It touches nothing before the first call, so it binds late.
pub trait Feed: Send {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>>;

    /// How many elements are left. Asked only of a SIZED source.
    fn size(&mut self, _cx: &mut Ctx) -> Result<Option<u64>> {
        Ok(None)
    }

    /// The size, for `count()` alone. A host's source may do costly work for this that it would not for `size`.
    fn count(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        self.size(cx)
    }

    /// Whether it is known never to end.
    fn is_endless(&self) -> bool {
        false
    }

    /// Whether it would apply a `skip` and a `limit` itself.
    fn takes_slice(&self) -> bool {
        false
    }

    /// What an iterator over it throws once the stream is closed, if not the usual `IllegalStateException`.
    fn refusal_after_close(&self) -> Option<fn() -> Error> {
        None
    }

    /// Hands it a `skip` and then a `limit`, before it is read.
    fn slice(&mut self, _skip: u64, _limit: Option<u64>) {}

    /// Some of the next elements, up to about `most`, as an indexed source. It takes none of them and runs no script
    /// code; if none runs before [`Feed::pass`] either, they are the ones that it would give.
    fn preview(&mut self, _cx: &mut Ctx, _most: usize) -> Option<Source> {
        None
    }

    /// For `explain`: a value like its elements, if it will give previews.
    fn sample(&self, _cx: &mut Ctx) -> Option<Value> {
        None
    }

    /// For `explain`: what it has to say about itself. It may open what it reads, and keeps a failure for later.
    fn notes(&mut self, _cx: &mut Ctx) -> Option<Arc<dyn Notes>> {
        None
    }

    /// For `explain`, after [`Feed::notes`]: its next rows, if it will give previews that have columns.
    fn next_rows(&self) -> Option<Source> {
        None
    }

    /// Takes the first elements of the latest preview.
    fn pass(&mut self, _count: usize) {}

    /// Whether elements must come through [`Feed::push_next`] where they can: a script's spliterator goes on
    /// running after it has handed one over.
    fn pushes(&self) -> bool {
        false
    }

    /// Pushes the next element, if there is one.
    fn push_next(&mut self, cx: &mut Ctx, downstream: &Arc<dyn Downstream>) -> Result<bool> {
        self.next(cx)?.map_or(Ok(false), |element| downstream.push(cx, &element).map(|_| true))
    }

    /// The next part of a feed that pushes, for a parallel run. A script's spliterator decides where it may be cut.
    fn next_piece(&mut self, cx: &mut Ctx) -> Result<Option<Source>> {
        Ok(self.next(cx)?.map(|element| Source::values(&[element])))
    }

    /// All its elements, if a parallel run in the Java dialect halves it by its slots. Any other feed is split as an
    /// iterator is, by reading from its front.
    fn spread(&mut self, _cx: &mut Ctx) -> Result<Option<Spread>> {
        Ok(None)
    }

    /// Pushes all that is left. Used where nothing can stop the source.
    fn push_rest(&mut self, cx: &mut Ctx, downstream: &Arc<dyn Downstream>) -> Result<()> {
        while self.push_next(cx, downstream)? {
            cx.tick()?;
        }
        Ok(())
    }

    /// More of it, if its elements are events.
    fn events(&mut self) -> Option<&mut dyn EventFeed> {
        None
    }

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Feed);

/// A feed that may keep its reader waiting, and whose elements may fail one by one.
pub trait EventFeed: Feed {
    /// Whether [`Feed::next`] would return at once. If not, it unparks this thread once that changes.
    fn is_ready(&mut self, cx: &mut Ctx) -> bool;

    /// Takes the exception of one element, or gives it back to end the stream.
    fn skip_failure(&mut self, cx: &mut Ctx, failure: Error) -> Result<()>;

    /// Tells it that all its elements have gone through, so that no later failure is one of theirs.
    fn end(&mut self);
}

/// What a source has learnt about its data, and what the run has read of that so far.
pub trait Notes: Send + Sync {
    /// Each line after a title of one word.
    fn lines(&self) -> Vec<(&'static str, String)>;
}

/// Elements that lie in numbered slots, as those of a hash table do in its buckets.
pub struct Spread {
    pub items: Arc<Items>,
    /// The slot of each element, in rising order.
    pub slots: Vec<usize>,
    pub slot_count: usize,
    /// Whether the higher half of the slots counts as the earlier one.
    pub is_backward: bool,
}

impl Feed for Box<dyn Cursor> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        Cursor::next(&mut **self, cx)
    }
}

/// Describes a reduction. Every terminal operation is one.
pub trait Collector: Send + Sync {
    /// A parallel run starts one accumulator for each chunk.
    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>>;

    /// How its accumulators take batches, if they can.
    fn intake(&self) -> Option<Intake> {
        None
    }

    /// Whether a parallel run must feed one accumulator alone, as a script's CONCURRENT collector may count on.
    fn needs_one_container(&self) -> bool {
        false
    }

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Collector);

/// A reduction under way.
pub trait Accumulator: Any + Send {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()>;

    /// Takes one lane of a batch. `None` means that this would fail or have an effect, and that nothing has changed:
    /// the element then comes again through [`Accumulator::add`].
    #[inline]
    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        batch.values.with(lane, |element| self.add(cx, element).ok())
    }

    /// Takes the lanes of a batch up to the first that it refuses, and gives how many those are.
    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        batch.take_lanes(|lane| self.add_lane(cx, batch, lane))
    }

    /// The result so far, if its collector's intake folds elements into that.
    fn so_far(&mut self) -> Option<&mut Option<Value>> {
        None
    }

    /// Takes in the accumulator of the chunk that follows, started by the same collector.
    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()>;

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value>;

    /// Whether no further element can change the result. Asked only of searches.
    fn is_done(&self) -> bool {
        false
    }

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}

    /// What it holds now, for a trace.
    fn contents(&self) -> Contents {
        Contents::Nothing
    }
}

traverse_dyn!(Accumulator);

/// The argument of [`Accumulator::merge`] as its own type.
pub fn same_kind<T: Accumulator>(later: Box<dyn Accumulator>) -> Result<Box<T>> {
    (later as Box<dyn Any>)
        .downcast()
        .map_err(|_| Error::new("ClassCastException", "these containers come from different collectors"))
}

/// Describes a stage that may push any number of elements for each that it takes.
pub trait Gatherer: Send + Sync {
    fn start(&self, cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>>;

    /// Whether it keeps nothing between elements and never stops early, as `mapMulti`.
    fn is_stateless(&self) -> bool {
        false
    }

    /// Whether Java could give each part of a parallel run a state of its own, and combine those.
    fn has_combiner(&self) -> bool {
        false
    }

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Gatherer);

/// A gatherer under way.
pub trait Gathering: Send {
    /// Takes one element. `false` means that it wants no more.
    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool>;

    /// Whether it is at work on elements that it has taken.
    fn is_busy(&self) -> bool {
        false
    }

    /// Pushes what that work has finished, without waiting. `false` means that it wants no more.
    fn pass_on(&mut self, _cx: &mut Ctx) -> Result<bool> {
        Ok(true)
    }

    /// Called once after the last element, unless the pipeline failed.
    fn finish(&mut self, _cx: &mut Ctx) -> Result<()> {
        Ok(())
    }

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}

    /// Its state between two elements, for a trace.
    fn contents(&self) -> Contents {
        Contents::Nothing
    }
}

traverse_dyn!(Gathering);

/// The rest of a pipeline. It takes elements only while the call that it was made for is running.
pub trait Downstream: Send + Sync {
    /// Runs an element through the later stages. `false` means that they want no more.
    fn push(&self, cx: &mut Ctx, element: &Value) -> Result<bool>;

    fn is_rejecting(&self) -> bool;

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Downstream);
