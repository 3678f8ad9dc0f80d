//! Walking anything iterable, one element at a time.

use super::{Ctx, Error, Items, Result, Value};

/// An iterator whose steps may run script code or fail.
pub trait Cursor: Send {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>>;

    /// Called when the reader leaves before the end. It is not called on every path, so `Drop` must be safe too.
    fn stop(&mut self, _cx: &mut Ctx) -> Result<()> {
        Ok(())
    }
}

pub fn cursor_from_fn(next: impl FnMut(&mut Ctx) -> Result<Option<Value>> + Send + 'static) -> Box<dyn Cursor> {
    struct FromFn<F>(F);

    impl<F: FnMut(&mut Ctx) -> Result<Option<Value>> + Send> Cursor for FromFn<F> {
        fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
            self.0(cx)
        }
    }

    Box::new(FromFn(next))
}

impl Ctx {
    /// A cursor over an array, a collection, a stream, or a script's `Iterable`.
    pub fn iterate(&mut self, iterable: &Value) -> Result<Box<dyn Cursor>> {
        match iterable {
            Value::Array(array) => {
                let (array, mut indexes) = (array.clone(), 0..array.len() as i64);
                Ok(cursor_from_fn(move |_| indexes.next().map(|index| array.get(index)).transpose()))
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
        cursor_from_fn(move |cx| {
            let more = cx.call_method(&iterator, "hasNext", &[])?.to_bool()?;
            more.then(|| cx.call_method(&iterator, "next", &[])).transpose()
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
