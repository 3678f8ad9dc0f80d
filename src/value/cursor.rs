//! Walking anything iterable, one element at a time.

use super::{Ctx, Error, Items, Result, Value};
use crate::cycles::{Traverse, Visitor, holds, traverse_dyn};

/// An iterator whose steps may run script code or fail.
pub trait Cursor: Send {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>>;

    /// Called when the reader leaves before the end. It is not called on every path, so `Drop` must be safe too.
    fn stop(&mut self, _cx: &mut Ctx) -> Result<()> {
        Ok(())
    }

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Cursor);

pub fn cursor_from_fn(mut next: impl FnMut(&mut Ctx) -> Result<Option<Value>> + Send + 'static) -> Box<dyn Cursor> {
    cursor_over((), move |(), cx| next(cx))
}

/// [`cursor_from_fn`] for one that keeps values, which the cycle collector cannot see inside a Rust closure.
pub fn cursor_over<H: Traverse + Send + 'static>(
    held: H,
    next: impl FnMut(&mut H, &mut Ctx) -> Result<Option<Value>> + Send + 'static,
) -> Box<dyn Cursor> {
    struct FromFn<H, F>(H, F);

    impl<H: Traverse + Send, F: FnMut(&mut H, &mut Ctx) -> Result<Option<Value>> + Send> Cursor for FromFn<H, F> {
        holds!(0);

        fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
            self.1(&mut self.0, cx)
        }
    }

    Box::new(FromFn(held, next))
}

impl Ctx {
    /// A cursor over an array, a collection, a stream, or a script's `Iterable`.
    pub fn iterate(&mut self, iterable: &Value) -> Result<Box<dyn Cursor>> {
        match iterable {
            Value::Array(array) => {
                let mut indexes = 0..array.len() as i64;
                Ok(cursor_over(array.clone(), move |array, _| indexes.next().map(|index| array.get(index)).transpose()))
            }
            Value::Native(handle) => {
                self.admit(handle.body().cursor_effects())?;
                handle.body().clone().cursor(self)?.ok_or_else(|| Error::wrong_type("Iterable", iterable))
            }
            Value::Function(function) => Ok(Ctx::follow(function.call(self, &[])?)),
            Value::Record(_) | Value::Object(_) => Ok(Ctx::follow(self.call_method(iterable, "iterator", &[])?)),
            _ => Err(Error::wrong_type("Iterable", iterable)),
        }
    }

    /// A cursor over what any `Iterator` has left.
    pub fn follow(iterator: Value) -> Box<dyn Cursor> {
        cursor_over(iterator, |iterator, cx| {
            let more = cx.call_method(iterator, "hasNext", &[])?.to_bool()?;
            more.then(|| cx.call_method(iterator, "next", &[])).transpose()
        })
    }

    /// All the elements of anything iterable.
    pub fn elements(&mut self, iterable: &Value) -> Result<Items> {
        let mut cursor = self.iterate(iterable)?;
        let mut items = Items::default();
        while let Some(element) = cursor.next(self)? {
            self.tick()?;
            items.push(element);
        }
        Ok(items)
    }
}
