//! `CharSequence`.

use std::sync::Arc;

use super::argument::{Text, code_points};
use super::indexed::Indexed;
use crate::library::declare::members;
use crate::library::streams::Stream;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Array, Ctx, NativeClass, Primitive, Result, Str, Value};

pub static CHAR_SEQUENCE: NativeClass =
    NativeClass::new("java.lang.CharSequence", "Text that can be read: a string or a builder.", &[], &[MEMBERS])
        .declared_as("interface CharSequence");

fn stream(cx: &mut Ctx, name: &'static str, text: &str) -> Result<Stream> {
    let codes = Arc::new(code_points(cx, text, Primitive::Int)?);
    Ok(Stream::new(cx, name, Kind::Int, Source::array(&codes, 0..codes.len()), Flags::FIXED))
}

members! {
    static MEMBERS;

    /// How many code points it has.
    /// "naïve".length() => 5
    /// java CharSequence: int length()
    Method length(cx, this: &Value): Reads { Indexed::read(cx, this, |text| Ok(text.length()))? }

    /// Whether its length is zero.
    /// "".isEmpty() => true
    /// java CharSequence: boolean isEmpty()
    Method isEmpty(cx, this: &Value): Reads {
        match this {
            Value::Str(text) => text.is_empty(),
            _ => Indexed::read(cx, this, |text| Ok(text.length() == 0))?,
        }
    }

    /// The character at an index.
    /// "abc".charAt(1) => b
    /// java CharSequence: char charAt(int)
    Method charAt(cx, this: &Value, index: i64): Reads { Indexed::read(cx, this, |text| text.char_at(index))? }

    /// The text from one index up to another.
    /// "stream".subSequence(1, 3) => tr
    /// java CharSequence: CharSequence subSequence(int, int)
    Method subSequence(cx, this: &Value, begin: i64, end: i64): Reads {
        Indexed::read(cx, this, |text| text.slice(begin, end).map(Str::from))?
    }

    /// An `IntStream` of its characters.
    /// "ab".chars().boxed().toList() => [97, 98]
    /// java CharSequence: IntStream chars()
    Method chars(cx, this: Text): Reads { stream(cx, "chars", &this)? }

    /// The same as `chars`.
    /// "ab".codePoints().sum() => 195
    /// java CharSequence: IntStream codePoints()
    Method codePoints(cx, this: Text): Reads { stream(cx, "codePoints", &this)? }

    /// Compares two texts as strings.
    /// CharSequence.compare("a", new StringBuilder("c")) => -2
    /// java CharSequence: int compare(CharSequence, CharSequence)
    Static compare(cx, a: Text, b: Text): Reads { cx.compare_to(&a.to_shared().into(), &b.to_shared().into())? }

    /// Copies characters into an array.
    /// var cs = new char[2]; "abc".getChars(1, 3, cs, 0); cs[1] => c
    /// java CharSequence: void getChars(int, int, char[], int)
    Method getChars(cx, this: &Value, begin: i64, end: i64, target: &Arc<Array>, at: i64): Writes {
        let part = Indexed::read(cx, this, |text| text.slice(begin, end).map(str::to_owned))?;
        for (index, char) in super::argument::array_part(target, Some((at, end - begin)))?.zip(part.chars()) {
            target.set(index, &char.into())?;
        }
    }
}
