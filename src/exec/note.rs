//! What collectors, reductions and gatherers tell a trace about their work.

use super::Settings;
use crate::pipeline::Contents;
use crate::value::{Callable, Ctx, Result, Value};

pub enum Note<'a> {
    /// The terminal operation has started, and holds this.
    Started(Contents),
    /// The function gave the element this key. The notes up to the matching `Added` are about that key's group.
    Key(&'a Callable, &'a Value),
    /// The element goes to this collector of a `teeing`, up to the matching `Added`.
    Side(&'static str),
    /// The group, the side or the whole terminal operation has taken the element in, and now holds this.
    Added(Contents),
    Mapped(&'a Callable, &'a Value),
    Tested(&'a Callable, bool),
    /// The key had a value already. The merger takes that and the new one, and gives the third.
    Merged(&'a Callable, [&'a Value; 3]),
    /// The key has this value already, and there is no merger.
    Duplicate(&'a Value),
    /// A script's accumulator has put the element into this container.
    Accumulated(&'a Callable, &'a Value),
    /// One of the other functions of a collector or a gatherer has given this.
    Called(Duty, &'a Callable, &'a Value),
    /// A gatherer has taken the element in, and now has this state.
    Gathered(Contents),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    Supplier,
    Initializer,
    Combiner,
    Finisher,
}

impl Duty {
    /// Calls the function that has this duty, and notes what it gives.
    pub fn call(self, cx: &mut Ctx, function: &Callable, args: &[Value]) -> Result<Value> {
        function.call(cx, args).inspect(|result| note(cx, || Note::Called(self, function, result)))
    }
}

/// Tells the observer, if it is showing this thread's element. An untraced run pays for the test of one flag.
#[inline(always)]
pub fn note<'a>(cx: &mut Ctx, note: impl FnOnce() -> Note<'a>) {
    if cx.takes_notes {
        tell(cx, note);
    }
}

#[cold]
#[inline(never)]
fn tell<'a>(cx: &mut Ctx, note: impl FnOnce() -> Note<'a>) {
    if let Some(observer) = cx.services.get::<Settings>().and_then(|settings| settings.observer.clone()) {
        observer.note(cx, note());
    }
}
