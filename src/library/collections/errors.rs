//! The exceptions that many collections share.

use crate::value::{Error, Result, Value};

#[cold]
pub fn modified() -> Error {
    Error::bare("ConcurrentModificationException")
        .help("the collection changed while it was being read; use `removeIf`, or work on a copy")
}

#[cold]
pub fn read_only() -> Error {
    unsupported().help("this collection cannot be changed; change a copy, such as `new ArrayList<>(list)`")
}

#[cold]
pub fn unsupported() -> Error {
    Error::bare("UnsupportedOperationException")
}

#[cold]
pub fn no_element() -> Error {
    Error::bare("NoSuchElementException")
}

#[cold]
pub fn no_current_element() -> Error {
    Error::bare("IllegalStateException").help("call `next()` first")
}

#[cold]
pub fn illegal(message: impl AsRef<str>) -> Error {
    Error::new("IllegalArgumentException", message)
}

#[cold]
pub fn out_of_bounds(message: impl AsRef<str>) -> Error {
    Error::new("IndexOutOfBoundsException", message)
}

#[cold]
pub fn outside_array(message: impl AsRef<str>) -> Error {
    Error::new("ArrayIndexOutOfBoundsException", message)
}

#[inline]
pub fn refuse_null(value: &Value) -> Result<()> {
    if value.is_null() { Err(Error::null().help("this collection does not allow null")) } else { Ok(()) }
}
