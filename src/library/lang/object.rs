//! `Object`, and the small interfaces that the runtime honours.
//!
//! A script's own `equals`, `hashCode` or `toString` is found before these, so with one in place only `super` leads here.

use super::ClassValue;
use crate::library::declare::members;
use crate::value::{Native, NativeClass, Value, hash_identity};

pub static OBJECT: NativeClass =
    NativeClass::new("java.lang.Object", "What every value can do.", &[], &[MEMBERS]).declared_as("class Object");
pub static RECORD: NativeClass =
    NativeClass::new("java.lang.Record", "Fixed fields that are compared, hashed and printed together.", &[], &[])
        .declared_as("abstract class Record");
pub static COMPARABLE: NativeClass =
    NativeClass::new("java.lang.Comparable", "Something with a natural order.", &[], &[COMPARING])
        .declared_as("interface Comparable<T>\nint compareTo(T)");
pub static AUTO_CLOSEABLE: NativeClass =
    NativeClass::new("java.lang.AutoCloseable", "Something that try-with-resources can close.", &[], &[CLOSING])
        .declared_as("interface AutoCloseable\nvoid close() throws Exception");
pub static CLOSEABLE: NativeClass =
    NativeClass::new("java.io.Closeable", "A reader, writer or other resource to close.", &[&AUTO_CLOSEABLE], &[])
        .declared_as("interface Closeable extends AutoCloseable\nvoid close() throws IOException");
pub static CLONEABLE: NativeClass =
    NativeClass::new("java.lang.Cloneable", "A marker with no effect.", &[], &[]).declared_as("interface Cloneable");
pub static SERIALIZABLE: NativeClass = NativeClass::new("java.io.Serializable", "A marker with no effect.", &[], &[])
    .declared_as("interface Serializable");

members! {
    static MEMBERS;

    /// An object that is equal only to itself.
    /// new Object().equals(new Object()) => false
    /// java Object: new()
    Constructor new(_cx): Pure { Blank }

    /// Whether the two are equal.
    /// "a".equals("a") => true
    /// java Object: boolean equals(Object)
    Method equals(cx, this: &Value, other: &Value): Reads {
        match this.class() {
            Some(class) if class.hooks.equals.is_some() => this.identity() == other.identity(),
            _ => cx.equals(this, other)?,
        }
    }

    /// A number that equal values share.
    /// "a".hashCode() => 97
    /// java Object: int hashCode()
    Method hashCode(cx, this: &Value): Reads {
        match this.class() {
            Some(class) if class.hooks.hash_code.is_some() => hash_identity(this.identity().unwrap_or(0)),
            _ => cx.hash_code(this)?,
        }
    }

    /// The value as text.
    /// List.of(1, 2).toString() => [1, 2]
    /// java Object: String toString()
    Method toString(cx, this: &Value): Reads {
        let mut text = String::new();
        cx.write_inherited(&mut text, this)?;
        text
    }

    /// The value's class.
    /// "a".getClass() => class java.lang.String
    /// java Object: Class<?> getClass()
    Method getClass(_cx, this: &Value): Pure { ClassValue::of(this) }
}

members! {
    static COMPARING;

    /// Negative, zero or positive, as this comes before, with or after the other.
    /// "a".compareTo("c") => -2
    /// java Comparable: int compareTo(T)
    Method compareTo(cx, this: &Value, other: &Value): Reads { cx.compare_to(this, other)? }
}

members! {
    static CLOSING;

    /// Releases the resource. A function is called.
    /// var log = new ArrayList<>(); AutoCloseable door = () -> log.add("shut"); door.close(); log => [shut]
    /// java AutoCloseable: void close() throws Exception
    /// java Closeable: void close() throws IOException
    Method close(cx, this: &Value) { cx.call(this, &[])?; }
}

/// What `new Object()` makes.
struct Blank;

impl Native for Blank {
    fn class(&self) -> &'static NativeClass {
        &OBJECT
    }
}
