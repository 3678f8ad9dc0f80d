//! `andThen`: gatherers in a row, as one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;

use super::steps::lend;
use crate::cycles::{Traverse, Visitor, holds};
use crate::pipeline::{Contents, Downstream, Gatherer, Gathering};
use crate::value::{Ctx, Result, Value};

pub struct Composite {
    pub first: Arc<dyn Gatherer>,
    pub second: Arc<dyn Gatherer>,
}

impl Gatherer for Composite {
    holds!(first, second);

    fn has_combiner(&self) -> bool {
        self.first.has_combiner() && self.second.has_combiner()
    }

    fn start(&self, cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        let link = Arc::new(Link { second: Mutex::new(None), has_stopped: false.into() });
        let first = cx.nested(|cx| self.first.start(cx, link.clone()))?;
        let second = cx.nested(|cx| self.second.start(cx, downstream))?;
        *link.second.lock() = Some(second);
        Ok(Box::new(Both { first, link }))
    }
}

struct Both {
    first: Box<dyn Gathering>,
    link: Arc<Link>,
}

impl Gathering for Both {
    holds!(first, link);

    fn contents(&self) -> Contents {
        let second = self.link.second.lock().as_ref().map(|second| second.contents()).unwrap_or_default();
        match (self.first.contents(), second) {
            (Contents::Nothing, only) | (only, Contents::Nothing) => only,
            (first, second) => Contents::Parts(vec![("first", first), ("second", second)]),
        }
    }

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        Ok(cx.nested(|cx| self.first.integrate(cx, element))? && !self.link.has_stopped.load(Relaxed))
    }

    fn finish(&mut self, cx: &mut Ctx) -> Result<()> {
        cx.nested(|cx| {
            self.first.finish(cx)?;
            lend(&self.link.second, |second| second.finish(cx))
        })
    }
}

/// The second gatherer, as the downstream of the first.
struct Link {
    second: Mutex<Option<Box<dyn Gathering>>>,
    has_stopped: AtomicBool,
}

impl Downstream for Link {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn push(&self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        let wants_more = !self.has_stopped.load(Relaxed)
            && cx.nested(|cx| lend(&self.second, |second| second.integrate(cx, element)))?;
        self.has_stopped.store(!wants_more, Relaxed);
        Ok(wants_more)
    }

    /// As in Java, only the result of `push` tells the first gatherer that the second has had enough.
    fn is_rejecting(&self) -> bool {
        false
    }
}

impl Traverse for Link {
    holds!(second);
}
