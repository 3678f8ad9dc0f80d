//! `Character`: the class, and its conversions.

use super::argument::{char_of, code_point};
use super::category;
use super::indexed::Indexed;
use super::unicode::{digit_value, to_lower, to_title, to_upper};
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{Array, NativeClass, Primitive, Result, Value};

pub static CHARACTER: NativeClass = NativeClass::new(
    "java.lang.Character",
    "One code point. The static methods take a character or its number.",
    &[&COMPARABLE],
    &[MEMBERS, category::MEMBERS, SURROGATES],
)
.declared_as("final class Character implements Serializable, Comparable<Character>");

/// A character for a character, and a number for a number.
#[inline]
fn change_case(value: &Value, change: fn(char) -> char) -> Result<Value> {
    let code = value.to_int()?;
    let changed = char_of(code).map_or(code, |char| change(char) as i64);
    Ok(if matches!(value, Value::Char(_)) { Value::Char(changed as u32) } else { Value::Int(changed) })
}

fn digit(code: i64, radix: i64) -> i64 {
    let value = char_of(code).and_then(digit_value).map(i64::from);
    value.filter(|&value| (2..=36).contains(&radix) && value < radix).unwrap_or(-1)
}

fn is_high(code: i64) -> bool {
    (0xD800..0xDC00).contains(&code)
}

fn is_low(code: i64) -> bool {
    (0xDC00..0xE000).contains(&code)
}

members! {
    static MEMBERS;

    /// The character zero.
    /// (int) Character.MIN_VALUE => 0
    /// java Character: char MIN_VALUE
    Constant MIN_VALUE(_cx): Pure { '\0' }

    /// The greatest character of 16 bits.
    /// (int) Character.MAX_VALUE => 65535
    /// java Character: char MAX_VALUE
    Constant MAX_VALUE(_cx): Pure { '\u{FFFF}' }

    /// The greatest code point.
    /// Character.MAX_CODE_POINT => 1114111
    /// java Character: int MAX_CODE_POINT
    Constant MAX_CODE_POINT(_cx): Pure { char::MAX as i64 }

    /// The least base for digits.
    /// Character.MIN_RADIX => 2
    /// java Character: int MIN_RADIX
    Constant MIN_RADIX(_cx): Pure { 2 }

    /// The greatest base for digits.
    /// Character.MAX_RADIX => 36
    /// java Character: int MAX_RADIX
    Constant MAX_RADIX(_cx): Pure { 36 }

    /// The same as `valueOf`.
    /// new Character('a') => a
    /// java Character: new(char)
    Constructor new(_cx, char: &Value): Pure { Primitive::Char.convert(char)? }

    /// The character itself.
    /// Character.valueOf('a') => a
    /// java Character: Character valueOf(char)
    Static valueOf(_cx, char: &Value): Pure { Primitive::Char.convert(char)? }

    /// The character itself.
    /// Character.valueOf('a').charValue() => a
    /// java Character: char charValue()
    Method charValue(_cx, this: &Value): Pure { this }

    /// A string of one character.
    /// Character.toString(97) => a
    /// java Character: String toString(char)
    /// java Character: String toString(int)
    Static toString(cx, code: i64): Pure { cx.show(&Value::Char(code_point(code)?))? }

    /// An array of one character.
    /// new String(Character.toChars(97)) => a
    /// java Character: char[] toChars(int)
    Static toChars(_cx, code: i64): Pure { Array::of_bits(Primitive::Char, vec![code_point(code)?.into()]) }

    /// The difference of the two code points.
    /// Character.compare('a', 'c') => -2
    /// java Character: int compare(char, char)
    Static compare(_cx, a: i64, b: i64): Pure { a.saturating_sub(b) }

    /// The code point.
    /// Character.hashCode('a') => 97
    /// java Character: int hashCode(char)
    Static hashCode(_cx, code: i64): Pure { code }

    /// In upper case.
    /// Character.toUpperCase('é') => É
    /// java Character: char toUpperCase(char)
    /// java Character: int toUpperCase(int)
    Static toUpperCase(_cx, char: &Value): Pure { change_case(char, to_upper)? }

    /// In lower case.
    /// Character.toLowerCase('A') => a
    /// java Character: char toLowerCase(char)
    /// java Character: int toLowerCase(int)
    Static toLowerCase(_cx, char: &Value): Pure { change_case(char, to_lower)? }

    /// In the case for the start of a word.
    /// Character.toTitleCase('a') => A
    /// java Character: char toTitleCase(char)
    /// java Character: int toTitleCase(int)
    Static toTitleCase(_cx, char: &Value): Pure { change_case(char, to_title)? }

    /// The value of a digit in a base, or -1.
    /// Character.digit('f', 16) => 15
    /// java Character: int digit(char, int)
    /// java Character: int digit(int, int)
    Static digit(_cx, char: i64, radix: i64): Pure { digit(char, radix) }

    /// The value of a decimal digit, 10 to 35 for a Latin letter, or -1.
    /// Character.getNumericValue('7') => 7
    /// java Character: int getNumericValue(char)
    /// java Character: int getNumericValue(int)
    Static getNumericValue(_cx, char: i64): Pure { digit(char, 36) }

    /// The digit for a value in a base, or the character zero.
    /// Character.forDigit(11, 16) => b
    /// java Character: char forDigit(int, int)
    Static forDigit(_cx, value: i64, radix: i64): Pure {
        let valid = (2..=36).contains(&radix) && (0..radix).contains(&value);
        char::from_digit(value as u32, 36).filter(|_| valid).unwrap_or('\0')
    }

    /// The code point at an index of a text or a `char[]`.
    /// Character.codePointAt("abc", 1) => 98
    /// java Character: int codePointAt(CharSequence, int)
    /// java Character: int codePointAt(char[], int)
    Static codePointAt(cx, text: &Value, index: i64): Reads {
        Indexed::read(cx, text, |text| text.char_at(index))? as i64
    }

    /// The code point before an index of a text or a `char[]`.
    /// Character.codePointBefore("abc", 1) => 97
    /// java Character: int codePointBefore(CharSequence, int)
    /// java Character: int codePointBefore(char[], int)
    Static codePointBefore(cx, text: &Value, index: i64): Reads {
        Indexed::read(cx, text, |text| text.char_at(index.saturating_sub(1)))? as i64
    }

    /// How many code points lie between two indexes. For a `char[]`, the second number is a count.
    /// Character.codePointCount("abc", 1, 3) => 2
    /// java Character: int codePointCount(CharSequence, int, int)
    /// java Character: int codePointCount(char[], int, int)
    Static codePointCount(cx, text: &Value, begin: i64, end: i64): Reads {
        let end = if matches!(text, Value::Array(_)) { begin.saturating_add(end) } else { end };
        Indexed::read(cx, text, |text| text.range(begin, end).map(|_| end - begin))?
    }

    /// `index + count`, since indexes count code points.
    /// Character.offsetByCodePoints("abc", 1, 2) => 3
    /// java Character: int offsetByCodePoints(CharSequence, int, int)
    Static offsetByCodePoints(cx, text: &Value, index: i64, count: i64): Reads {
        Indexed::read(cx, text, |text| text.moved(index, count))?
    }

    /// 1: every code point takes one index, so a loop that steps by this visits them all.
    /// Character.charCount('a') => 1
    /// java Character: int charCount(int)
    Static charCount(_cx, _code: i64): Pure { 1 }

    /// The character with its two bytes swapped.
    /// Character.reverseBytes((char) 0x6100) => a
    /// java Character: char reverseBytes(char)
    Static reverseBytes(_cx, char: i64): Pure { Value::Char((char as u16).swap_bytes().into()) }
}

members! {
    static SURROGATES;

    /// Whether the number is a code point.
    /// Character.isValidCodePoint(0x110000) => false
    /// java Character: boolean isValidCodePoint(int)
    Static isValidCodePoint(_cx, code: i64): Pure { (0..=0x10_FFFF).contains(&code) }

    /// Whether UTF-16 needs one unit for the code point.
    /// Character.isBmpCodePoint('a') => true
    /// java Character: boolean isBmpCodePoint(int)
    Static isBmpCodePoint(_cx, code: i64): Pure { (0..=0xFFFF).contains(&code) }

    /// Whether UTF-16 needs two units for the code point.
    /// Character.isSupplementaryCodePoint(0x1F600) => true
    /// java Character: boolean isSupplementaryCodePoint(int)
    Static isSupplementaryCodePoint(_cx, code: i64): Pure { (0x1_0000..=0x10_FFFF).contains(&code) }

    /// Whether it is either unit of a UTF-16 pair.
    /// Character.isSurrogate((char) 0xDE00) => true
    /// java Character: boolean isSurrogate(char)
    Static isSurrogate(_cx, char: i64): Pure { is_high(char) || is_low(char) }

    /// Whether it is the first unit of a UTF-16 pair.
    /// Character.isHighSurrogate((char) 0xD83D) => true
    /// java Character: boolean isHighSurrogate(char)
    Static isHighSurrogate(_cx, char: i64): Pure { is_high(char) }

    /// Whether it is the second unit of a UTF-16 pair.
    /// Character.isLowSurrogate((char) 0xD83D) => false
    /// java Character: boolean isLowSurrogate(char)
    Static isLowSurrogate(_cx, char: i64): Pure { is_low(char) }

    /// Whether the two make a UTF-16 pair.
    /// Character.isSurrogatePair((char) 0xD83D, (char) 0xDE00) => true
    /// java Character: boolean isSurrogatePair(char, char)
    Static isSurrogatePair(_cx, high: i64, low: i64): Pure { is_high(high) && is_low(low) }

    /// The first unit of the code point's UTF-16 pair.
    /// (int) Character.highSurrogate(0x1F600) => 55357
    /// java Character: char highSurrogate(int)
    Static highSurrogate(_cx, code: i64): Pure { Value::Char((((code >> 10) + 0xD7C0) as u16).into()) }

    /// The second unit of the code point's UTF-16 pair.
    /// (int) Character.lowSurrogate(0x1F600) => 56832
    /// java Character: char lowSurrogate(int)
    Static lowSurrogate(_cx, code: i64): Pure { Value::Char(0xDC00 + (code & 0x3FF) as u32) }

    /// The code point of a UTF-16 pair.
    /// Character.toCodePoint((char) 0xD83D, (char) 0xDE00) => 128512
    /// java Character: int toCodePoint(char, char)
    Static toCodePoint(_cx, high: i64, low: i64): Pure { 0x1_0000 + ((high & 0x3FF) << 10) + (low & 0x3FF) }

    /// How many bits a `char` has in Java.
    /// Character.SIZE => 16
    /// java Character: int SIZE
    Constant SIZE(_cx): Pure { 16 }

    /// How many bytes a `char` has in Java.
    /// Character.BYTES => 2
    /// java Character: int BYTES
    Constant BYTES(_cx): Pure { 2 }

    /// The least code point.
    /// Character.MIN_CODE_POINT => 0
    /// java Character: int MIN_CODE_POINT
    Constant MIN_CODE_POINT(_cx): Pure { 0 }

    /// The least code point that takes two chars in Java.
    /// Character.MIN_SUPPLEMENTARY_CODE_POINT => 65536
    /// java Character: int MIN_SUPPLEMENTARY_CODE_POINT
    Constant MIN_SUPPLEMENTARY_CODE_POINT(_cx): Pure { 0x1_0000 }
}
