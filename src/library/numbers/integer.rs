//! `Integer`, `Long`, `Short` and `Byte`. In the leat dialect they share one type of value.

use super::Width;
use super::bits::{INTEGER_BITS, LONG_BITS};
use super::exact::wrapped;
use super::number::NUMBER;
use super::parse::Range::{Signed, Unsigned};
use super::parse::{decode, integer_of, parse_integer};
use super::radix::digits;
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{NativeClass, Value};

pub static INTEGER: NativeClass = NativeClass::new(
    "java.lang.Integer",
    "An integer of 32 bits. In the leat dialect it holds 64, but this class parses and counts bits as for 32.",
    &[&NUMBER, &COMPARABLE],
    &[ANY_WIDTH, INTEGER_MEMBERS, INTEGER_BITS],
)
.declared_as("final class Integer extends Number implements Comparable<Integer>");
pub static LONG: NativeClass = NativeClass::new(
    "java.lang.Long",
    "An integer of 64 bits. In the leat dialect it is the same type as `Integer`.",
    &[&NUMBER, &COMPARABLE],
    &[LONG_MEMBERS, ANY_WIDTH, LONG_BITS],
)
.declared_as("final class Long extends Number implements Comparable<Long>");
pub static SHORT: NativeClass =
    NativeClass::new("java.lang.Short", "Integers of 16 bits.", &[&NUMBER, &COMPARABLE], &[SHORT_MEMBERS, ANY_WIDTH])
        .declared_as("final class Short extends Number implements Comparable<Short>");
pub static BYTE: NativeClass =
    NativeClass::new("java.lang.Byte", "Integers of 8 bits.", &[&NUMBER, &COMPARABLE], &[BYTE_MEMBERS, ANY_WIDTH])
        .declared_as("final class Byte extends Number implements Comparable<Byte>");

members! {
    static ANY_WIDTH;

    /// -1, 0 or 1 as `a` is less than, equal to or greater than `b`.
    /// Integer.compare(3, 7) => -1
    /// java Short: int compare(short, short)
    /// java Byte: int compare(byte, byte)
    /// java Integer: int compare(int, int)
    /// java Long: int compare(long, long)
    Static compare(_cx, a: i64, b: i64): Pure { a.cmp(&b) }

    /// `a + b`.
    /// Integer.sum(3, 7) => 10
    /// java Integer: int sum(int, int)
    /// java Long: long sum(long, long)
    /// leat Short, Byte: int sum(int, int)
    Static sum(cx, a: &Value, b: &Value): Pure { wrapped(cx, [a, b], |[a, b]| Ok(i128::from(a) + i128::from(b)))? }

    /// The greater of the two.
    /// Integer.max(3, 7) => 7
    /// java Integer: int max(int, int)
    /// java Long: long max(long, long)
    /// leat Short, Byte: int max(int, int)
    Static max(cx, a: &Value, b: &Value): Pure { Width::of(cx, [a, b]).map(|(width, [a, b])| width.value(a.max(b)))? }

    /// The lesser of the two.
    /// Integer.min(3, 7) => 3
    /// java Integer: int min(int, int)
    /// java Long: long min(long, long)
    /// leat Short, Byte: int min(int, int)
    Static min(cx, a: &Value, b: &Value): Pure { Width::of(cx, [a, b]).map(|(width, [a, b])| width.value(a.min(b)))? }

    /// -1, 0 or 1, by the sign.
    /// Integer.signum(-9) => -1
    /// java Integer: int signum(int)
    /// java Long: int signum(long)
    /// leat Short, Byte: int signum(int)
    Static signum(_cx, n: i64): Pure { n.signum() }

    /// The digits, in base ten unless another is given.
    /// Integer.toString(-255, 16) => -ff
    /// java Short: String toString(short)
    /// java Byte: String toString(byte)
    /// java Integer: String toString(int)
    /// java Integer: String toString(int, int)
    /// java Long: String toString(long)
    /// java Long: String toString(long, int)
    /// leat Short, Byte: String toString(int, int)
    Static toString(_cx, n: i64, radix: Option<i64>): Pure {
        let digits = digits(n.unsigned_abs(), radix);
        if n < 0 { format!("-{digits}") } else { digits }
    }

    /// The hash code: the number itself, if it fits 32 bits.
    /// Integer.hashCode(42) => 42
    /// java Short: int hashCode(short)
    /// java Byte: int hashCode(byte)
    /// java Integer: int hashCode(int)
    Static hashCode(cx, n: i64): Pure { cx.hash_code(&n.into())? }
}

members! {
    static INTEGER_MEMBERS;

    /// The greatest `int`.
    /// Integer.MAX_VALUE => 2147483647
    /// java Integer: int MAX_VALUE
    Constant MAX_VALUE(_cx): Pure { i32::MAX }

    /// The least `int`.
    /// Integer.MIN_VALUE => -2147483648
    /// java Integer: int MIN_VALUE
    Constant MIN_VALUE(_cx): Pure { i32::MIN }

    /// The same as `valueOf`.
    /// new Integer("7") => 7
    /// java Integer: new(String) throws NumberFormatException
    /// java Integer: new(int)
    Constructor new(cx, value: &Value): Pure { integer_of(cx, value, None, 32)? }

    /// A number as it is, or text parsed.
    /// Integer.valueOf("101", 2) => 5
    /// java Integer: Integer valueOf(String) throws NumberFormatException
    /// java Integer: Integer valueOf(int)
    /// java Integer: Integer valueOf(String, int) throws NumberFormatException
    Static valueOf(cx, value: &Value, radix: Option<i64>): Pure { integer_of(cx, value, radix, 32)? }

    /// The `int` that the text spells.
    /// Integer.parseInt("-42") => -42
    /// java Integer: int parseInt(String) throws NumberFormatException
    /// java Integer: int parseInt(String, int) throws NumberFormatException
    Static parseInt(cx, text: &Value, radix: Option<i64>): Pure {
        parse_integer(cx, text, [radix, None, None], Signed(32))?
    }

    /// The `int` that a part of the text spells.
    /// Integer.parseInt("a42b", 1, 3, 10) => 42
    /// java Integer: int parseInt(CharSequence, int, int, int) throws NumberFormatException
    Static parseInt(cx, text: &Value, begin: i64, end: i64, radix: i64): Reads {
        parse_integer(cx, text, [begin, end, radix].map(Some), Signed(32))?
    }

    /// The `int` with the 32 bits that the text spells.
    /// Integer.parseUnsignedInt("ffffffff", 16) => -1
    /// java Integer: int parseUnsignedInt(String) throws NumberFormatException
    /// java Integer: int parseUnsignedInt(String, int) throws NumberFormatException
    Static parseUnsignedInt(cx, text: &Value, radix: Option<i64>): Pure {
        parse_integer(cx, text, [radix, None, None], Unsigned(32))?
    }

    /// Parses decimal, octal after `0`, or hexadecimal after `0x` or `#`.
    /// Integer.decode("#ff") => 255
    /// java Integer: Integer decode(String) throws NumberFormatException
    Static decode(_cx, text: &str): Pure { decode(text, 32)? }
}

members! {
    static LONG_MEMBERS;

    /// The greatest integer.
    /// Long.MAX_VALUE => 9223372036854775807
    /// java Long: long MAX_VALUE
    Constant MAX_VALUE(cx): Pure { cx.dialect.long(i64::MAX) }

    /// The hash code: the exclusive or of the two halves.
    /// Long.hashCode(-1L) => 0
    /// java Long: int hashCode(long)
    Static hashCode(cx, n: i64): Pure { cx.hash_code(&Value::Long(n))? }

    /// The least integer.
    /// Long.MIN_VALUE => -9223372036854775808
    /// java Long: long MIN_VALUE
    Constant MIN_VALUE(cx): Pure { cx.dialect.long(i64::MIN) }

    /// The same as `valueOf`.
    /// new Long(7) => 7
    /// java Long: new(String) throws NumberFormatException
    /// java Long: new(long)
    Constructor new(cx, value: &Value): Pure { cx.dialect.long(integer_of(cx, value, None, 64)?) }

    /// A number as it is, or text parsed.
    /// Long.valueOf("12") => 12
    /// java Long: Long valueOf(String) throws NumberFormatException
    /// java Long: Long valueOf(long)
    /// java Long: Long valueOf(String, int) throws NumberFormatException
    Static valueOf(cx, value: &Value, radix: Option<i64>): Pure { cx.dialect.long(integer_of(cx, value, radix, 64)?) }

    /// The integer that the text spells.
    /// Long.parseLong("9000000000") => 9000000000
    /// java Long: long parseLong(String) throws NumberFormatException
    /// java Long: long parseLong(String, int) throws NumberFormatException
    Static parseLong(cx, text: &Value, radix: Option<i64>): Pure {
        cx.dialect.long(parse_integer(cx, text, [radix, None, None], Signed(64))?)
    }

    /// The integer that a part of the text spells.
    /// Long.parseLong("a42b", 1, 3, 10) => 42
    /// java Long: long parseLong(CharSequence, int, int, int) throws NumberFormatException
    Static parseLong(cx, text: &Value, begin: i64, end: i64, radix: i64): Reads {
        cx.dialect.long(parse_integer(cx, text, [begin, end, radix].map(Some), Signed(64))?)
    }

    /// The integer with the 64 bits that the text spells.
    /// Long.parseUnsignedLong("18446744073709551615") => -1
    /// java Long: long parseUnsignedLong(String) throws NumberFormatException
    /// java Long: long parseUnsignedLong(String, int) throws NumberFormatException
    Static parseUnsignedLong(cx, text: &Value, radix: Option<i64>): Pure {
        cx.dialect.long(parse_integer(cx, text, [radix, None, None], Unsigned(64))?)
    }

    /// Parses decimal, octal after `0`, or hexadecimal after `0x` or `#`.
    /// Long.decode("010") => 8
    /// java Long: Long decode(String) throws NumberFormatException
    Static decode(cx, text: &str): Pure { cx.dialect.long(decode(text, 64)?) }
}

members! {
    static SHORT_MEMBERS;

    /// The greatest `short`.
    /// Short.MAX_VALUE => 32767
    /// java Short: short MAX_VALUE
    Constant MAX_VALUE(_cx): Pure { i64::from(i16::MAX) }

    /// The least `short`.
    /// Short.MIN_VALUE => -32768
    /// java Short: short MIN_VALUE
    Constant MIN_VALUE(_cx): Pure { i64::from(i16::MIN) }

    /// A number as it is, or text parsed.
    /// Short.valueOf("12") => 12
    /// java Short: Short valueOf(String) throws NumberFormatException
    /// java Short: Short valueOf(short)
    /// java Short: Short valueOf(String, int) throws NumberFormatException
    Static valueOf(cx, value: &Value, radix: Option<i64>): Pure { integer_of(cx, value, radix, 16)? }

    /// The `short` that the text spells.
    /// Short.parseShort("-12") => -12
    /// java Short: short parseShort(String) throws NumberFormatException
    /// java Short: short parseShort(String, int) throws NumberFormatException
    Static parseShort(cx, text: &Value, radix: Option<i64>): Pure {
        parse_integer(cx, text, [radix, None, None], Signed(16))?
    }

    /// The 16 bits as a number that is not negative.
    /// Short.toUnsignedInt((short) -1) => 65535
    /// java Short: int toUnsignedInt(short)
    Static toUnsignedInt(_cx, n: i64): Pure { n & 0xFFFF }

    /// How many bits a `short` has.
    /// Short.SIZE => 16
    /// java Short: int SIZE
    Constant SIZE(_cx): Pure { 16 }

    /// How many bytes a `short` has.
    /// Short.BYTES => 2
    /// java Short: int BYTES
    Constant BYTES(_cx): Pure { 2 }

    /// Its bits as a number that is not negative.
    /// Short.toUnsignedLong((short) -1) => 65535
    /// java Short: long toUnsignedLong(short)
    Static toUnsignedLong(_cx, n: i64): Pure { i64::from(n as u16) }
}

members! {
    static BYTE_MEMBERS;

    /// The greatest `byte`.
    /// Byte.MAX_VALUE => 127
    /// java Byte: byte MAX_VALUE
    Constant MAX_VALUE(_cx): Pure { i64::from(i8::MAX) }

    /// The least `byte`.
    /// Byte.MIN_VALUE => -128
    /// java Byte: byte MIN_VALUE
    Constant MIN_VALUE(_cx): Pure { i64::from(i8::MIN) }

    /// A number as it is, or text parsed.
    /// Byte.valueOf("12") => 12
    /// java Byte: Byte valueOf(String) throws NumberFormatException
    /// java Byte: Byte valueOf(byte)
    /// java Byte: Byte valueOf(String, int) throws NumberFormatException
    Static valueOf(cx, value: &Value, radix: Option<i64>): Pure { integer_of(cx, value, radix, 8)? }

    /// The `byte` that the text spells.
    /// Byte.parseByte("-12") => -12
    /// java Byte: byte parseByte(String) throws NumberFormatException
    /// java Byte: byte parseByte(String, int) throws NumberFormatException
    Static parseByte(cx, text: &Value, radix: Option<i64>): Pure {
        parse_integer(cx, text, [radix, None, None], Signed(8))?
    }

    /// The 8 bits as a number that is not negative.
    /// Byte.toUnsignedInt((byte) -1) => 255
    /// java Byte: int toUnsignedInt(byte)
    Static toUnsignedInt(_cx, n: i64): Pure { n & 0xFF }

    /// How many bits a `byte` has.
    /// Byte.SIZE => 8
    /// java Byte: int SIZE
    Constant SIZE(_cx): Pure { 8 }

    /// How many bytes a `byte` has.
    /// Byte.BYTES => 1
    /// java Byte: int BYTES
    Constant BYTES(_cx): Pure { 1 }

    /// Its bits as a number that is not negative.
    /// Byte.toUnsignedLong((byte) -1) => 255
    /// java Byte: long toUnsignedLong(byte)
    Static toUnsignedLong(_cx, n: i64): Pure { i64::from(n as u8) }
}
