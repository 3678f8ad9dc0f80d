//! `Integer`, `Long`, `Short` and `Byte`. They share one type of value, and differ in the range they parse.

use super::bits::{INTEGER_BITS, LONG_BITS};
use super::exact::fits;
use super::number::NUMBER;
use super::parse::Width::{Signed, Unsigned};
use super::parse::{decode, integer_of, parse_integer};
use super::radix::digits;
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{NativeClass, Value};

pub static INTEGER: NativeClass = NativeClass::new(
    "java.lang.Integer",
    "An integer. It holds 64 bits, but this class parses and counts bits as for 32.",
    &[&NUMBER, &COMPARABLE],
    &[ANY_WIDTH, INTEGER_MEMBERS, INTEGER_BITS],
);
pub static LONG: NativeClass = NativeClass::new(
    "java.lang.Long",
    "An integer: the same values as `Integer`.",
    &[&NUMBER, &COMPARABLE],
    &[ANY_WIDTH, LONG_MEMBERS, LONG_BITS],
);
pub static SHORT: NativeClass =
    NativeClass::new("java.lang.Short", "Integers of 16 bits.", &[&NUMBER, &COMPARABLE], &[SHORT_MEMBERS, ANY_WIDTH]);
pub static BYTE: NativeClass =
    NativeClass::new("java.lang.Byte", "Integers of 8 bits.", &[&NUMBER, &COMPARABLE], &[BYTE_MEMBERS, ANY_WIDTH]);

members! {
    static ANY_WIDTH;

    /// -1, 0 or 1 as `a` is less than, equal to or greater than `b`.
    /// Integer.compare(3, 7) => -1
    Static compare(_cx, a: i64, b: i64) { a.cmp(&b) }

    /// `a + b`.
    /// Integer.sum(3, 7) => 10
    Static sum(_cx, a: i64, b: i64) { fits(a.checked_add(b))? }

    /// The greater of the two.
    /// Integer.max(3, 7) => 7
    Static max(_cx, a: i64, b: i64) { a.max(b) }

    /// The lesser of the two.
    /// Integer.min(3, 7) => 3
    Static min(_cx, a: i64, b: i64) { a.min(b) }

    /// -1, 0 or 1, by the sign.
    /// Integer.signum(-9) => -1
    Static signum(_cx, n: i64) { n.signum() }

    /// The digits, in base ten unless another is given.
    /// Integer.toString(-255, 16) => -ff
    Static toString(_cx, n: i64, radix: Option<i64>) {
        let digits = digits(n.unsigned_abs(), radix);
        if n < 0 { format!("-{digits}") } else { digits }
    }

    /// The hash code: the number itself, if it fits 32 bits.
    /// Integer.hashCode(42) => 42
    Static hashCode(cx, n: i64) { cx.hash_code(&Value::Int(n))? }
}

members! {
    static INTEGER_MEMBERS;

    /// The greatest `int`.
    /// Integer.MAX_VALUE => 2147483647
    Constant MAX_VALUE(_cx) { i32::MAX }

    /// The least `int`.
    /// Integer.MIN_VALUE => -2147483648
    Constant MIN_VALUE(_cx) { i32::MIN }

    /// The same as `valueOf`.
    /// new Integer("7") => 7
    Constructor new(cx, value: &Value) { integer_of(cx, value, None, 32)? }

    /// A number as it is, or text parsed.
    /// Integer.valueOf("101", 2) => 5
    Static valueOf(cx, value: &Value, radix: Option<i64>) { integer_of(cx, value, radix, 32)? }

    /// The `int` that the text spells.
    /// Integer.parseInt("-42") => -42
    Static parseInt(cx, text: &Value, radix: Option<i64>) { parse_integer(cx, text, [radix, None, None], Signed(32))? }

    /// The `int` that a part of the text spells.
    /// Integer.parseInt("a42b", 1, 3, 10) => 42
    Static parseInt(cx, text: &Value, begin: i64, end: i64, radix: i64) {
        parse_integer(cx, text, [begin, end, radix].map(Some), Signed(32))?
    }

    /// The `int` with the 32 bits that the text spells.
    /// Integer.parseUnsignedInt("ffffffff", 16) => -1
    Static parseUnsignedInt(cx, text: &Value, radix: Option<i64>) {
        parse_integer(cx, text, [radix, None, None], Unsigned(32))?
    }

    /// Parses decimal, octal after `0`, or hexadecimal after `0x` or `#`.
    /// Integer.decode("#ff") => 255
    Static decode(_cx, text: &str) { decode(text, 32)? }
}

members! {
    static LONG_MEMBERS;

    /// The greatest integer.
    /// Long.MAX_VALUE => 9223372036854775807
    Constant MAX_VALUE(_cx) { i64::MAX }

    /// The least integer.
    /// Long.MIN_VALUE => -9223372036854775808
    Constant MIN_VALUE(_cx) { i64::MIN }

    /// The same as `valueOf`.
    /// new Long(7) => 7
    Constructor new(cx, value: &Value) { integer_of(cx, value, None, 64)? }

    /// A number as it is, or text parsed.
    /// Long.valueOf("12") => 12
    Static valueOf(cx, value: &Value, radix: Option<i64>) { integer_of(cx, value, radix, 64)? }

    /// The integer that the text spells.
    /// Long.parseLong("9000000000") => 9000000000
    Static parseLong(cx, text: &Value, radix: Option<i64>) { parse_integer(cx, text, [radix, None, None], Signed(64))? }

    /// The integer that a part of the text spells.
    /// Long.parseLong("a42b", 1, 3, 10) => 42
    Static parseLong(cx, text: &Value, begin: i64, end: i64, radix: i64) {
        parse_integer(cx, text, [begin, end, radix].map(Some), Signed(64))?
    }

    /// The integer with the 64 bits that the text spells.
    /// Long.parseUnsignedLong("18446744073709551615") => -1
    Static parseUnsignedLong(cx, text: &Value, radix: Option<i64>) {
        parse_integer(cx, text, [radix, None, None], Unsigned(64))?
    }

    /// Parses decimal, octal after `0`, or hexadecimal after `0x` or `#`.
    /// Long.decode("010") => 8
    Static decode(_cx, text: &str) { decode(text, 64)? }
}

members! {
    static SHORT_MEMBERS;

    /// The greatest `short`.
    /// Short.MAX_VALUE => 32767
    Constant MAX_VALUE(_cx) { i64::from(i16::MAX) }

    /// The least `short`.
    /// Short.MIN_VALUE => -32768
    Constant MIN_VALUE(_cx) { i64::from(i16::MIN) }

    /// A number as it is, or text parsed.
    /// Short.valueOf("12") => 12
    Static valueOf(cx, value: &Value, radix: Option<i64>) { integer_of(cx, value, radix, 16)? }

    /// The `short` that the text spells.
    /// Short.parseShort("-12") => -12
    Static parseShort(cx, text: &Value, radix: Option<i64>) {
        parse_integer(cx, text, [radix, None, None], Signed(16))?
    }

    /// The 16 bits as a number that is not negative.
    /// Short.toUnsignedInt((short) -1) => 65535
    Static toUnsignedInt(_cx, n: i64) { n & 0xFFFF }
}

members! {
    static BYTE_MEMBERS;

    /// The greatest `byte`.
    /// Byte.MAX_VALUE => 127
    Constant MAX_VALUE(_cx) { i64::from(i8::MAX) }

    /// The least `byte`.
    /// Byte.MIN_VALUE => -128
    Constant MIN_VALUE(_cx) { i64::from(i8::MIN) }

    /// A number as it is, or text parsed.
    /// Byte.valueOf("12") => 12
    Static valueOf(cx, value: &Value, radix: Option<i64>) { integer_of(cx, value, radix, 8)? }

    /// The `byte` that the text spells.
    /// Byte.parseByte("-12") => -12
    Static parseByte(cx, text: &Value, radix: Option<i64>) { parse_integer(cx, text, [radix, None, None], Signed(8))? }

    /// The 8 bits as a number that is not negative.
    /// Byte.toUnsignedInt((byte) -1) => 255
    Static toUnsignedInt(_cx, n: i64) { n & 0xFF }
}
