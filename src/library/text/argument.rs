//! The forms in which text is passed to a method and handed back.

use std::ops::{Deref, Range};

use super::sequence::CHAR_SEQUENCE;
use crate::library::declare::Argument;
use crate::library::is_instance;
use crate::value::{Array, Ctx, Error, Items, Primitive, Result, Str, Value, write_char};

/// A parameter that takes any `CharSequence`, or a `char`.
pub enum Text<'a> {
    Borrowed(&'a Str),
    Owned(Str),
    Char([u8; 4], usize),
}

impl Text<'_> {
    pub fn of_code(code: i64) -> Self {
        let mut bytes = [0; 4];
        // No string holds a surrogate, so a search for one gets the character that none should hold either.
        let length = char_of(code).unwrap_or(char::MAX).encode_utf8(&mut bytes).len();
        Text::Char(bytes, length)
    }

    pub fn to_shared(&self) -> Str {
        match self {
            Text::Borrowed(text) => Str::clone(text),
            Text::Owned(text) => text.clone(),
            Text::Char(..) => (**self).into(),
        }
    }
}

impl<'a> Argument<'a> for Text<'a> {
    #[inline]
    fn from_value(cx: &mut Ctx, value: &'a Value) -> Result<Self> {
        match value {
            Value::Str(_) => Argument::from_value(cx, value).map(Text::Borrowed),
            Value::Char(code) => Ok(Text::of_code((*code).into())),
            _ if is_instance(value, &CHAR_SEQUENCE) => cx.show(value).map(Text::Owned),
            _ => Err(Error::wrong_type("String", value)),
        }
    }
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Borrowed(text) => text,
            Text::Owned(text) => text,
            Text::Char(bytes, length) => str::from_utf8(&bytes[..*length]).unwrap_or_default(),
        }
    }
}

#[inline]
pub fn char_of(code: i64) -> Option<char> {
    char::from_u32(u32::try_from(code).ok()?)
}

pub fn code_point(code: i64) -> Result<u32> {
    match code {
        0..=0x10_FFFF => Ok(code as u32),
        _ => {
            Err(Error::new("IllegalArgumentException", format!("Not a valid Unicode code point: 0x{:X}", code as i32)))
        }
    }
}

/// The array, if the value is a `char[]`.
pub fn char_array(value: &Value) -> Option<&Array> {
    match value {
        Value::Array(array) if matches!(array.words(), Some((Primitive::Char, _))) => Some(array),
        _ => None,
    }
}

/// The indexes of `count` elements from an offset, or without them of the whole array.
pub fn array_part(array: &Array, part: Option<(i64, i64)>) -> Result<Range<i64>> {
    let length = array.len() as i64;
    match part.unwrap_or((0, length)) {
        (offset, count) if offset >= 0 && (0..=length - offset).contains(&count) => Ok(offset..offset + count),
        (offset, count) => {
            let message = format!("Range [{offset}, {offset} + {count}) out of bounds for length {length}");
            Err(Error::new("StringIndexOutOfBoundsException", message))
        }
    }
}

/// The text that part of an array of characters or code points spells.
pub fn spell(cx: &mut Ctx, array: &Array, part: Option<(i64, i64)>) -> Result<String> {
    let mut text = String::new();
    for index in array_part(array, part)? {
        cx.tick()?;
        write_char(&mut text, code_point(array.get(index)?.to_int()?)?);
    }
    Ok(text)
}

/// The code points of a text as a `char[]` or an `int[]`.
pub fn code_points(cx: &mut Ctx, text: &str, of: Primitive) -> Result<Array> {
    cx.reserve(text.len() * size_of::<i64>())?;
    let codes =
        if text.is_ascii() { text.bytes().map(i64::from).collect() } else { text.chars().map(|c| c as i64).collect() };
    Ok(Array::of_bits(of, codes))
}

pub fn string_array(strings: Items) -> Array {
    thread_local!(static ELEMENT: Str = "String".into());
    Array::of_objects(ELEMENT.with(Str::clone), strings)
}

/// `part` of `whole`, with no copy if it is all of it.
#[inline]
pub fn share(whole: &Str, part: &str) -> Str {
    if part.len() == whole.len() { whole.clone() } else { part.into() }
}

/// Appends to text whose length a script decides.
#[inline]
pub fn push(cx: &mut Ctx, out: &mut String, more: &str) -> Result<()> {
    if out.len() + more.len() > out.capacity() {
        cx.reserve(2 * out.len() + more.len())?;
    }
    out.push_str(more);
    Ok(())
}

pub fn repeat(cx: &mut Ctx, text: &str, count: i64) -> Result<String> {
    let Some(count) = crate::platform::size(count) else {
        return Err(Error::new("IllegalArgumentException", format!("count is negative: {count}")));
    };
    // The result is built and then copied to where it stays.
    cx.reserve(text.len().saturating_mul(count).saturating_mul(2))?;
    Ok(text.repeat(count))
}
