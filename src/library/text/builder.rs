//! `StringBuilder`, and `StringBuffer`, which differs only in name.

use parking_lot::Mutex;

use super::argument::{Text, char_array, code_point, push, repeat, spell};
use super::indexed::{self, BYTES_PER_STEP, Indexed};
use super::sequence::CHAR_SEQUENCE;
use crate::library::declare::{Argument, Held, members};
use crate::library::lang::COMPARABLE;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Native, NativeClass, Positions, Result, Str, Value};

pub static STRING_BUILDER: NativeClass = NativeClass::new(
    "java.lang.StringBuilder",
    "Text that can be changed.",
    &[&CHAR_SEQUENCE, &COMPARABLE],
    &[MEMBERS, indexed::MEMBERS, NEW_BUILDER],
)
.declared_as("final class StringBuilder implements CharSequence, Serializable, Comparable<StringBuilder>");
pub static STRING_BUFFER: NativeClass = NativeClass::new(
    "java.lang.StringBuffer",
    "The same as `StringBuilder`.",
    &[&CHAR_SEQUENCE, &COMPARABLE],
    &[MEMBERS, indexed::MEMBERS, NEW_BUFFER],
)
.declared_as("final class StringBuffer implements CharSequence, Serializable, Comparable<StringBuffer>");

const SPARE_CAPACITY: i64 = 16;

pub struct Builder {
    class: &'static NativeClass,
    buffer: Mutex<Buffer>,
}

#[derive(Default)]
struct Buffer {
    text: String,
    positions: Positions,
    /// What `capacity()` reports. Memory is taken only as text arrives.
    capacity: i64,
    weight: Weight,
}

impl Builder {
    fn new(cx: &mut Ctx, class: &'static NativeClass, initial: Option<&Value>) -> Result<Builder> {
        let (text, spare) = match initial {
            None => (String::new(), SPARE_CAPACITY),
            Some(Value::Int(size @ ..0)) => return Err(Error::new("NegativeArraySizeException", size.to_string())),
            Some(Value::Int(size)) => (String::new(), *size),
            Some(Value::Char(size)) => (String::new(), (*size).into()),
            Some(text) => (Text::from_value(cx, text)?.to_owned(), SPARE_CAPACITY),
        };
        let (positions, weight) = (Positions::of(&text), Weight::new(text.capacity()));
        let capacity = spare + positions.length as i64;
        Ok(Builder { class, buffer: Mutex::new(Buffer { text, positions, capacity, weight }) })
    }

    #[inline]
    pub fn read<T>(&self, read: impl FnOnce(&str, &mut Positions) -> T) -> T {
        let buffer = &mut *self.buffer.lock();
        read(&buffer.text, &mut buffer.positions)
    }

    #[inline]
    pub fn append(&self, cx: &mut Ctx, more: &str) -> Result<()> {
        let buffer = &mut *self.buffer.lock();
        let end = buffer.text.len();
        push(cx, &mut buffer.text, more)?;
        buffer.positions.edit(buffer.positions.length, end, "", more);
        buffer.resized();
        Ok(())
    }

    /// Puts `new` in place of the code points between the two indexes that `pick` gives.
    fn splice(&self, cx: &mut Ctx, new: &str, pick: impl FnOnce(&mut Indexed) -> Result<(i64, i64)>) -> Result<()> {
        cx.reserve(new.len())?;
        let buffer = &mut *self.buffer.lock();
        let mut indexed = Indexed::new(&buffer.text, &mut buffer.positions);
        let (begin, end) = pick(&mut indexed)?;
        let range = indexed.range(begin, end)?;
        let moved = if range.len() == new.len() && buffer.positions.length == buffer.text.len() {
            new.len()
        } else {
            buffer.text.len() - range.start
        };
        buffer.positions.edit(begin as usize, range.start, &buffer.text[range.clone()], new);
        buffer.text.replace_range(range, new);
        buffer.resized();
        cx.spend(moved / BYTES_PER_STEP)
    }

    fn insert(&self, cx: &mut Ctx, index: i64, new: &str) -> Result<()> {
        self.splice(cx, new, |text| Ok((index, if index < 0 { text.length() } else { index.min(text.length()) })))
    }

    fn replace_char(&self, cx: &mut Ctx, index: i64, new: &str) -> Result<()> {
        self.splice(cx, new, |text| text.char_at(index).map(|_| (index, index + 1)))
    }
}

impl Buffer {
    #[inline]
    fn resized(&mut self) {
        self.ensure_capacity(self.positions.length as i64);
        self.weight.set(self.text.capacity());
    }

    #[inline]
    fn ensure_capacity(&mut self, least: i64) {
        if least > self.capacity {
            self.capacity = least.max(self.capacity.saturating_add(1).saturating_mul(2));
        }
    }
}

impl Native for Builder {
    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        push(cx, out, &self.buffer.lock().text)
    }

    fn compare(&self, cx: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        let text = |builder: &Builder| builder.read(|text, _| Value::from(text));
        other.native().map(|other| cx.compare_to(&text(self), &text(other))).transpose()
    }
}

/// What `append` and `insert` add for a value.
#[inline]
fn addition<'a>(cx: &mut Ctx, value: &'a Value) -> Result<Text<'a>> {
    Ok(match value {
        Value::Str(text) => Text::Borrowed(text),
        Value::Char(code) if char::from_u32(*code).is_some() => Text::of_code((*code).into()),
        Value::Int(int) => Text::Owned(itoa::Buffer::new().format(*int).into()),
        _ if let Some(chars) = char_array(value) => Text::Owned(spell(cx, chars, None)?.into()),
        _ => Text::Owned(cx.show(value)?),
    })
}

/// Part of a value. The second number is a count for a `char[]`, and an end for other text.
fn part(cx: &mut Ctx, value: &Value, start: i64, extent: i64) -> Result<Str> {
    match char_array(value) {
        Some(chars) => spell(cx, chars, Some((start, extent))).map(Str::from),
        None => Indexed::read(cx, value, |text| text.slice(start, extent).map(Str::from)),
    }
}

members! {
    static NEW_BUILDER;

    /// A builder that is empty, or starts with a text. A number is a capacity.
    /// new StringBuilder("ab").reverse() => ba
    /// java StringBuilder: new()
    /// java StringBuilder: new(CharSequence)
    /// java StringBuilder: new(String)
    /// java StringBuilder: new(int)
    Constructor new(cx, initial: Option<&Value>): Reads { Builder::new(cx, &STRING_BUILDER, initial)? }
}

members! {
    static NEW_BUFFER;

    /// A buffer that is empty, or starts with a text. A number is a capacity.
    /// new StringBuffer("ab").reverse() => ba
    /// java StringBuffer: new()
    /// java StringBuffer: new(CharSequence)
    /// java StringBuffer: new(String)
    /// java StringBuffer: new(int)
    Constructor new(cx, initial: Option<&Value>): Reads { Builder::new(cx, &STRING_BUFFER, initial)? }
}

members! {
    static MEMBERS;

    /// Adds any value at the end, as it prints.
    /// new StringBuilder().append("n=").append(3) => n=3
    /// java StringBuilder: StringBuilder append(CharSequence)
    /// java StringBuilder: StringBuilder append(Object)
    /// java StringBuilder: StringBuilder append(String)
    /// java StringBuilder: StringBuilder append(StringBuffer)
    /// java StringBuilder: StringBuilder append(boolean)
    /// java StringBuilder: StringBuilder append(char)
    /// java StringBuilder: StringBuilder append(char[])
    /// java StringBuilder: StringBuilder append(double)
    /// java StringBuilder: StringBuilder append(float)
    /// java StringBuilder: StringBuilder append(int)
    /// java StringBuilder: StringBuilder append(long)
    /// java StringBuffer: StringBuffer append(CharSequence)
    /// java StringBuffer: StringBuffer append(Object)
    /// java StringBuffer: StringBuffer append(String)
    /// java StringBuffer: StringBuffer append(StringBuffer)
    /// java StringBuffer: StringBuffer append(boolean)
    /// java StringBuffer: StringBuffer append(char)
    /// java StringBuffer: StringBuffer append(char[])
    /// java StringBuffer: StringBuffer append(double)
    /// java StringBuffer: StringBuffer append(float)
    /// java StringBuffer: StringBuffer append(int)
    /// java StringBuffer: StringBuffer append(long)
    Method append(cx, this: Held<Builder>, value: &Value): Writes {
        let more = addition(cx, value)?;
        this.append(cx, &more).map(|()| this.value)?
    }

    /// Adds the text between two indexes. For a `char[]`, the second number is a count.
    /// new StringBuilder().append("stream", 1, 3) => tr
    /// java StringBuilder: StringBuilder append(CharSequence, int, int)
    /// java StringBuilder: StringBuilder append(char[], int, int)
    /// java StringBuffer: StringBuffer append(CharSequence, int, int)
    /// java StringBuffer: StringBuffer append(char[], int, int)
    Method append(cx, this: Held<Builder>, text: &Value, start: i64, end: i64): Writes {
        let more = part(cx, text, start, end)?;
        this.append(cx, &more).map(|()| this.value)?
    }

    /// Adds the character that has this code point.
    /// new StringBuilder().appendCodePoint(97) => a
    /// java StringBuilder: StringBuilder appendCodePoint(int)
    /// java StringBuffer: StringBuffer appendCodePoint(int)
    Method appendCodePoint(cx, this: Held<Builder>, code: i64): Writes {
        let char = Value::Char(code_point(code)?);
        let more = addition(cx, &char)?;
        this.append(cx, &more).map(|()| this.value)?
    }

    /// Adds a text or a code point so many times.
    /// new StringBuilder("a").repeat('-', 3) => a---
    /// java StringBuilder: StringBuilder repeat(CharSequence, int)
    /// java StringBuilder: StringBuilder repeat(int, int)
    /// java StringBuffer: StringBuffer repeat(CharSequence, int)
    /// java StringBuffer: StringBuffer repeat(int, int)
    Method repeat(cx, this: Held<Builder>, text: &Value, count: i64): Writes {
        let once = if let Value::Int(code) = text { cx.show(&Value::Char(code_point(*code)?)) } else { cx.show(text) }?;
        let more = repeat(cx, &once, count)?;
        this.append(cx, &more).map(|()| this.value)?
    }

    /// Adds any value before an index.
    /// new StringBuilder("ac").insert(1, 'b') => abc
    /// java StringBuilder: StringBuilder insert(int, CharSequence)
    /// java StringBuilder: StringBuilder insert(int, Object)
    /// java StringBuilder: StringBuilder insert(int, String)
    /// java StringBuilder: StringBuilder insert(int, boolean)
    /// java StringBuilder: StringBuilder insert(int, char)
    /// java StringBuilder: StringBuilder insert(int, char[])
    /// java StringBuilder: StringBuilder insert(int, double)
    /// java StringBuilder: StringBuilder insert(int, float)
    /// java StringBuilder: StringBuilder insert(int, int)
    /// java StringBuilder: StringBuilder insert(int, long)
    /// java StringBuffer: StringBuffer insert(int, CharSequence)
    /// java StringBuffer: StringBuffer insert(int, Object)
    /// java StringBuffer: StringBuffer insert(int, String)
    /// java StringBuffer: StringBuffer insert(int, boolean)
    /// java StringBuffer: StringBuffer insert(int, char)
    /// java StringBuffer: StringBuffer insert(int, char[])
    /// java StringBuffer: StringBuffer insert(int, double)
    /// java StringBuffer: StringBuffer insert(int, float)
    /// java StringBuffer: StringBuffer insert(int, int)
    /// java StringBuffer: StringBuffer insert(int, long)
    Method insert(cx, this: Held<Builder>, index: i64, value: &Value): Writes {
        let new = addition(cx, value)?;
        this.insert(cx, index, &new).map(|()| this.value)?
    }

    /// Adds part of a text before an index. For a `char[]`, the last number is a count.
    /// new StringBuilder("ad").insert(1, "abcd", 1, 3) => abcd
    /// java StringBuilder: StringBuilder insert(int, CharSequence, int, int)
    /// java StringBuilder: StringBuilder insert(int, char[], int, int)
    /// java StringBuffer: StringBuffer insert(int, CharSequence, int, int)
    /// java StringBuffer: StringBuffer insert(int, char[], int, int)
    Method insert(cx, this: Held<Builder>, index: i64, text: &Value, start: i64, end: i64): Writes {
        let new = part(cx, text, start, end)?;
        this.insert(cx, index, &new).map(|()| this.value)?
    }

    /// Puts a text in place of the characters between two indexes.
    /// new StringBuilder("stream").replace(0, 2, "d") => dream
    /// java StringBuilder: StringBuilder replace(int, int, String)
    /// java StringBuffer: StringBuffer replace(int, int, String)
    Method replace(cx, this: Held<Builder>, start: i64, end: i64, new: &str): Writes {
        this.splice(cx, new, |text| Ok((start, end.min(text.length())))).map(|()| this.value)?
    }

    /// Removes the characters between two indexes.
    /// new StringBuilder("stream").delete(1, 3) => seam
    /// java StringBuilder: StringBuilder delete(int, int)
    /// java StringBuffer: StringBuffer delete(int, int)
    Method delete(cx, this: Held<Builder>, start: i64, end: i64): Writes {
        this.splice(cx, "", |text| Ok((start, end.min(text.length())))).map(|()| this.value)?
    }

    /// Removes one character.
    /// new StringBuilder("stream").deleteCharAt(2) => steam
    /// java StringBuilder: StringBuilder deleteCharAt(int)
    /// java StringBuffer: StringBuffer deleteCharAt(int)
    Method deleteCharAt(cx, this: Held<Builder>, index: i64): Writes {
        this.replace_char(cx, index, "").map(|()| this.value)?
    }

    /// Replaces one character.
    /// var b = new StringBuilder("dam"); b.setCharAt(0, 'j'); b => jam
    /// java StringBuilder, StringBuffer: void setCharAt(int, char)
    Method setCharAt(cx, this: &Builder, index: i64, char: i64): Writes {
        this.replace_char(cx, index, &Text::of_code(char))?
    }

    /// Cuts it to a length, or fills it up with zero characters.
    /// var b = new StringBuilder("a, "); b.setLength(1); b => a
    /// java StringBuilder, StringBuffer: void setLength(int)
    Method setLength(cx, this: &Builder, length: i64): Writes {
        if length < 0 {
            return Err(Error::new("StringIndexOutOfBoundsException", format!("String index out of range: {length}")));
        }
        let filling = repeat(cx, "\0", (length - this.read(|_, positions| positions.length as i64)).max(0))?;
        this.splice(cx, &filling, |text| Ok((length.min(text.length()), text.length())))?
    }

    /// Reverses the order of its characters.
    /// new StringBuilder("stressed").reverse() => desserts
    /// java StringBuilder: StringBuilder reverse()
    /// java StringBuffer: StringBuffer reverse()
    Method reverse(cx, this: Held<Builder>): Writes {
        let reversed: String = this.read(|text, _| text.chars().rev().collect());
        this.splice(cx, &reversed, |text| Ok((0, text.length()))).map(|()| this.value)?
    }

    /// How many characters Java's builder would have room for.
    /// new StringBuilder("ab").capacity() => 18
    /// java StringBuilder, StringBuffer: int capacity()
    Method capacity(_cx, this: &Builder): Reads { this.buffer.lock().capacity }

    /// Raises `capacity()` to this at least.
    /// var b = new StringBuilder(); b.ensureCapacity(50); b.capacity() => 50
    /// java StringBuilder, StringBuffer: void ensureCapacity(int)
    Method ensureCapacity(_cx, this: &Builder, least: i64): Writes { this.buffer.lock().ensure_capacity(least) }

    /// Gives back the memory that it does not use.
    /// var b = new StringBuilder("ab"); b.trimToSize(); b.capacity() => 2
    /// java StringBuilder, StringBuffer: void trimToSize()
    Method trimToSize(_cx, this: &Builder): Writes {
        let mut buffer = this.buffer.lock();
        buffer.text.shrink_to_fit();
        buffer.capacity = buffer.positions.length as i64;
        buffer.resized();
    }
}
