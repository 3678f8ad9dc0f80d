//! Iterators as values.

use parking_lot::Mutex;

use super::classes;
use super::errors::no_element;
use super::walk::{ListWalk, Walk};
use crate::cycles::{Traverse, holds};
use crate::pipeline::Kind;
use crate::value::{Ctx, Cursor, Error, Native, NativeClass, Result, Value};

/// An `Iterator` over a cursor; for a primitive kind, a `PrimitiveIterator`.
pub fn iterator(cursor: Box<dyn Cursor>, kind: Kind) -> Value {
    let class = match kind {
        Kind::Object => &classes::ITERATOR,
        Kind::Int => &classes::INT_ITERATOR,
        Kind::Long => &classes::LONG_ITERATOR,
        Kind::Double => &classes::DOUBLE_ITERATOR,
    };
    Value::tracked(Walker::<dyn Walk>::new(class, Box::new(Lookahead { cursor: Some(cursor), ready: None })))
}

pub type Iterator = Walker<dyn Walk>;
pub type ListIterator = Walker<ListWalk>;

pub struct Walker<W: ?Sized> {
    class: &'static NativeClass,
    /// Taken out while it runs, since a step may run script code.
    walk: Mutex<Option<Box<W>>>,
}

impl<W: Walk + ?Sized> Walker<W> {
    pub fn new(class: &'static NativeClass, walk: Box<W>) -> Self {
        Walker { class, walk: Mutex::new(Some(walk)) }
    }

    pub fn with<T>(&self, cx: &mut Ctx, step: impl FnOnce(&mut W, &mut Ctx) -> Result<T>) -> Result<T> {
        let taken = self.walk.lock().take();
        let mut walk = taken.ok_or_else(|| Error::new("IllegalStateException", "this iterator is already in use"))?;
        let result = cx.nested(|cx| step(&mut walk, cx));
        *self.walk.lock() = Some(walk);
        result
    }

    pub fn next(&self, cx: &mut Ctx) -> Result<Value> {
        self.with(cx, |walk, cx| match walk.next(cx)? {
            Some(element) => Ok(element),
            None => walk.check_unchanged().and_then(|()| Err(no_element().help("ask `hasNext()` first"))),
        })
    }
}

impl<W: Walk + Traverse + ?Sized + 'static> Native for Walker<W> {
    holds!(walk);

    fn class(&self) -> &'static NativeClass {
        self.class
    }
}

/// Answers `hasNext` by reading one element ahead.
struct Lookahead {
    /// `None` once it has ended.
    cursor: Option<Box<dyn Cursor>>,
    ready: Option<Value>,
}

impl Walk for Lookahead {
    holds!(cursor, ready);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        self.has_next(cx)?;
        Ok(self.ready.take())
    }

    fn has_next(&mut self, cx: &mut Ctx) -> Result<bool> {
        if let (None, Some(cursor)) = (&self.ready, &mut self.cursor) {
            self.ready = cursor.next(cx)?;
            if self.ready.is_none() {
                self.cursor = None;
            }
        }
        Ok(self.ready.is_some())
    }
}
