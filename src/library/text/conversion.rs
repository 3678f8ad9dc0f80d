//! The methods that make a `String` from other values, and other values from a string.

use std::sync::Arc;

use super::argument::{Text, array_part, char_array, code_points, push, spell};
use super::charset::Charset;
use super::format::{format, format_arguments};
use crate::library::collections::ITERABLE;
use crate::library::declare::{Argument, Varargs, members};
use crate::library::is_instance;
use crate::value::{Array, Callable, Ctx, ElementType, Primitive, Result, Str, Value};

/// `new String(source, ...)` for an array: bytes are decoded, and anything else spells its code points.
fn from_array(cx: &mut Ctx, array: &Array, part: Option<(i64, i64)>, charset: Option<&Value>) -> Result<String> {
    if array.element != ElementType::Primitive(Primitive::Byte) {
        return spell(cx, array, part);
    }
    let bytes = array_part(array, part)?.map(|index| cx.tick().and_then(|()| Ok(array.get(index)?.to_int()? as u8)));
    Ok(charset_or_default(charset)?.decode_lossy(&bytes.collect::<Result<Vec<u8>>>()?))
}

fn charset_or_default(charset: Option<&Value>) -> Result<Charset> {
    charset.map_or(Ok(Charset::Utf8), Charset::of)
}

fn join(cx: &mut Ctx, separator: &str, parts: &[Value]) -> Result<String> {
    let mut out = String::new();
    for (index, part) in parts.iter().enumerate() {
        cx.tick()?;
        push(cx, &mut out, if index == 0 { "" } else { separator })?;
        cx.write(&mut out, part)?;
    }
    Ok(out)
}

members! {
    pub static MEMBERS;

    /// A string from other text, from characters, or from bytes in an encoding.
    /// new String(new char[] {'o', 'k'}) => ok
    /// java String: new()
    /// java String: new(String)
    /// java String: new(StringBuffer)
    /// java String: new(StringBuilder)
    /// java String: new(byte[])
    /// java String: new(char[])
    /// java String: new(byte[], Charset)
    /// java String: new(byte[], String) throws UnsupportedEncodingException
    /// leat String: new(char)
    Constructor new(cx, source: Option<&Value>, charset: Option<&Value>): Reads {
        match source {
            None => Str::default(),
            Some(Value::Array(array)) => from_array(cx, array, None, charset)?.into(),
            Some(text) => Text::from_value(cx, text)?.to_shared(),
        }
    }

    /// A string from part of an array of characters, code points or bytes.
    /// new String(new int[] {97, 98, 99}, 1, 2) => bc
    /// java String: new(byte[], int, int)
    /// java String: new(char[], int, int)
    /// java String: new(int[], int, int)
    /// java String: new(byte[], int, int, Charset)
    /// java String: new(byte[], int, int, String) throws UnsupportedEncodingException
    Constructor new(cx, source: &Arc<Array>, offset: i64, count: i64, charset: Option<&Value>): Reads {
        from_array(cx, source, Some((offset, count)), charset)?
    }

    /// How any value prints. A `char[]` gives its characters.
    /// String.valueOf(2.50) => 2.5
    /// java String: String valueOf(Object)
    /// java String: String valueOf(boolean)
    /// java String: String valueOf(char)
    /// java String: String valueOf(char[])
    /// java String: String valueOf(double)
    /// java String: String valueOf(float)
    /// java String: String valueOf(int)
    /// java String: String valueOf(long)
    Static valueOf(cx, value: &Value): Reads {
        if let Some(chars) = char_array(value) { spell(cx, chars, None)?.into() } else { cx.show(value)? }
    }

    /// The characters in part of an array.
    /// String.valueOf("abc".toCharArray(), 1, 2) => bc
    /// java String: String valueOf(char[], int, int)
    Static valueOf(cx, chars: &Arc<Array>, offset: i64, count: i64): Reads { spell(cx, chars, Some((offset, count)))? }

    /// The characters of an array, or of part of it.
    /// String.copyValueOf("abc".toCharArray()) => abc
    /// java String: String copyValueOf(char[])
    /// java String: String copyValueOf(char[], int, int)
    Static copyValueOf(cx, chars: &Arc<Array>, offset: Option<i64>, count: Option<i64>): Reads {
        spell(cx, chars, offset.zip(count))?
    }

    /// The parts, or the elements of a collection, with a separator between them.
    /// String.join("-", List.of("a", "b")) => a-b
    /// java String: String join(CharSequence, CharSequence...)
    /// java String: String join(CharSequence, Iterable<? extends CharSequence>)
    /// leat String: String join(CharSequence, Iterable<?>)
    /// leat String: String join(CharSequence, Object...)
    /// leat String: String join(char, Object...)
    Static join(cx, separator: Text, parts: Varargs): Reads {
        match &parts {
            Varargs::Listed([all]) if is_instance(all, &ITERABLE) || matches!(all, Value::Array(_)) => {
                let parts = cx.elements(all)?;
                join(cx, &separator, &parts)?
            }
            _ => join(cx, &separator, &parts)?,
        }
    }

    /// A template with its `%` specifiers filled from the values that follow it. A `Locale` may come first.
    /// String.format("%-5s|%,d|%.2f", "dam", 12345, 1.005) => dam  |12,345|1.01
    /// java String: String format(String, Object...)
    /// java String: String format(Locale, String, Object...)
    Static format(cx, arguments: &[Value]): Reads { format_arguments(cx, arguments)? }

    /// `String.format` with this as the template.
    /// "%03d".formatted(7) => 007
    /// java String: String formatted(Object...)
    Method formatted(cx, this: &str, values: Varargs): Reads { format(cx, this, &values)? }

    /// Its characters, in a new array.
    /// Arrays.toString("ab".toCharArray()) => [a, b]
    /// java String: char[] toCharArray()
    Method toCharArray(cx, this: &str): Pure { code_points(cx, this, Primitive::Char)? }

    /// Its bytes, in UTF-8 unless another encoding is given.
    /// "é".getBytes().length => 2
    /// java String: byte[] getBytes()
    /// java String: byte[] getBytes(Charset)
    /// java String: byte[] getBytes(String) throws UnsupportedEncodingException
    Method getBytes(cx, this: &str, charset: Option<&Value>): Pure {
        let bytes = charset_or_default(charset)?.encode(this);
        cx.reserve(bytes.len() * size_of::<i64>())?;
        Array::of_bits(Primitive::Byte, bytes.into_iter().map(i64::from).collect())
    }

    /// What a function gives for it.
    /// "12".transform(Integer::parseInt) + 1 => 13
    /// java String: <R> R transform(Function<? super String, ? extends R>)
    Method transform(cx, this: &Value, function: Callable): Pure { function.apply(cx, this)? }

    /// The string itself, since `==` compares strings by value already.
    /// "a".intern() == "a" => true
    /// java String: String intern()
    Method intern(_cx, this: &Value): Pure { this }
}
