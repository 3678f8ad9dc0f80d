//! `Objects`: checks and comparisons that allow for `null`.

use super::ClassValue;
use crate::library::declare::{NonNull, Varargs, members};
use crate::value::{Callable, Ctx, Error, NativeClass, Result, Value};

pub static OBJECTS: NativeClass =
    NativeClass::new("java.util.Objects", "Checks and comparisons that allow for null.", &[], &[MEMBERS])
        .declared_as("final class Objects");

members! {
    static MEMBERS;

    /// Whether the two are equal, or both null.
    /// Objects.equals(null, null) => true
    /// java Objects: boolean equals(Object, Object)
    Static equals(cx, a: &Value, b: &Value): Reads { cx.equals(a, b)? }

    /// Like `equals`, but arrays are compared by their elements.
    /// Objects.deepEquals(new int[] {1}, new int[] {1}) => true
    /// java Objects: boolean deepEquals(Object, Object)
    Static deepEquals(cx, a: &Value, b: &Value): Reads { deep_equals(cx, a, b)? }

    /// The hash code, or 0 for null.
    /// Objects.hashCode(null) => 0
    /// java Objects: int hashCode(Object)
    Static hashCode(cx, value: &Value): Reads { cx.hash_code(value)? }

    /// One hash code for several values.
    /// Objects.hash(1, 2) => 994
    /// java Objects: int hash(Object...)
    Static hash(cx, values: Varargs): Reads {
        let mut hash = 1i32;
        for value in values.iter() {
            cx.tick()?;
            hash = hash.wrapping_mul(31).wrapping_add(cx.hash_code(value)?);
        }
        hash
    }

    /// The value as text, or the fallback for null.
    /// Objects.toString(null, "none") => none
    /// java Objects: String toString(Object)
    /// java Objects: String toString(Object, String)
    Static toString(cx, value: &Value, fallback: Option<&Value>): Reads {
        match fallback {
            Some(fallback) if value.is_null() => fallback.clone(),
            _ => cx.show(value)?.into(),
        }
    }

    /// The class's name and the identity hash, whatever the class overrides.
    /// Objects.toIdentityString("a").startsWith("java.lang.String@") => true
    /// java Objects: String toIdentityString(Object)
    Static toIdentityString(cx, value: NonNull): Reads {
        let hash = match value.0.identity() {
            Some(_) => value.0.identity_hash(),
            None => cx.hash_code(value.0)?,
        };
        format!("{}@{hash:x}", ClassValue::of(value.0).name())
    }

    /// Zero for one and the same value, or else the comparator's answer.
    /// Objects.compare(1, 2, Comparator.reverseOrder()) => 1
    /// java Objects: <T> int compare(T, T, Comparator<? super T>)
    Static compare(cx, a: &Value, b: &Value, comparator: &Value): Pure {
        if a.plain_equals(b) == Some(true) { Value::Int(0) } else { Callable::new(comparator)?.apply2(cx, a, b)? }
    }

    /// Whether the value is null.
    /// Objects.isNull(null) => true
    /// java Objects: boolean isNull(Object)
    Static isNull(_cx, value: &Value): Pure { value.is_null() }

    /// Whether the value is not null.
    /// Stream.of(1, null).filter(Objects::nonNull).toList() => [1]
    /// java Objects: boolean nonNull(Object)
    Static nonNull(_cx, value: &Value): Pure { !value.is_null() }

    /// The value. For null it throws, with the message or with what a supplier gives.
    /// Objects.requireNonNull("a", "a name is needed") => a
    /// java Objects: <T> T requireNonNull(T)
    /// java Objects: <T> T requireNonNull(T, String)
    /// java Objects: <T> T requireNonNull(T, Supplier<String>)
    Static requireNonNull(cx, value: &Value, message: Option<&Value>): Pure {
        if value.is_null() {
            let message = message.unwrap_or(&Value::Null);
            let message = Callable::new(message).map_or(Ok(message.clone()), |supplier| supplier.call(cx, &[]))?;
            return Err(Error::thrown(crate::value::exception::create("NullPointerException", message)));
        }
        value
    }

    /// The value, or for null the fallback, which must not be null.
    /// Objects.requireNonNullElse(null, 0) => 0
    /// java Objects: <T> T requireNonNullElse(T, T)
    Static requireNonNullElse(_cx, value: &Value, fallback: &Value): Pure {
        if value.is_null() { required(fallback.clone(), "defaultObj")? } else { value.clone() }
    }

    /// The value, or for null what the supplier gives, which must not be null.
    /// Objects.requireNonNullElseGet(null, () -> 0) => 0
    /// java Objects: <T> T requireNonNullElseGet(T, Supplier<? extends T>)
    Static requireNonNullElseGet(cx, value: &Value, supplier: &Value): Pure {
        if !value.is_null() {
            return Ok(value.clone());
        }
        required(cx.call(&required(supplier.clone(), "supplier")?, &[])?, "supplier.get()")?
    }

    /// The index, if it lies within the length.
    /// Objects.checkIndex(2, 3) => 2
    /// java Objects: int checkIndex(int, int)
    /// java Objects: long checkIndex(long, long)
    Static checkIndex(_cx, index: i64, length: i64): Pure {
        if !(0..length).contains(&index) {
            return Err(out_of_bounds(format!("Index {index}"), length));
        }
        index
    }

    /// The start, if the range up to `to` lies within the length.
    /// Objects.checkFromToIndex(1, 3, 3) => 1
    /// java Objects: int checkFromToIndex(int, int, int)
    /// java Objects: long checkFromToIndex(long, long, long)
    Static checkFromToIndex(_cx, from: i64, to: i64, length: i64): Pure {
        if ![0, from, to, length].is_sorted() {
            return Err(out_of_bounds(format!("Range [{from}, {to})"), length));
        }
        from
    }

    /// The start, if a range of that size lies within the length.
    /// Objects.checkFromIndexSize(1, 2, 3) => 1
    /// java Objects: int checkFromIndexSize(int, int, int)
    /// java Objects: long checkFromIndexSize(long, long, long)
    Static checkFromIndexSize(_cx, from: i64, size: i64, length: i64): Pure {
        if !from.checked_add(size).is_some_and(|to| [0, from, to, length].is_sorted()) {
            return Err(out_of_bounds(format!("Range [{from}, {from} + {size})"), length));
        }
        from
    }
}

fn deep_equals(cx: &mut Ctx, a: &Value, b: &Value) -> Result<bool> {
    let (Value::Array(first), Value::Array(second)) = (a, b) else { return cx.equals(a, b) };
    if a.identity() == b.identity() {
        return Ok(true);
    }
    let hold_objects = first.sequence().is_some() && second.sequence().is_some();
    if first.len() != second.len() || !(hold_objects || first.element == second.element) {
        return Ok(false);
    }
    for index in 0..first.len() as i64 {
        if !cx.nested(|cx| deep_equals(cx, &first.get(index)?, &second.get(index)?))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn required(value: Value, name: &str) -> Result<Value> {
    if value.is_null() { Err(Error::new("NullPointerException", name)) } else { Ok(value) }
}

fn out_of_bounds(what: String, length: i64) -> Error {
    Error::new("IndexOutOfBoundsException", format!("{what} out of bounds for length {length}"))
}
