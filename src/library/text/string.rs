//! `String`: the class, and the methods that test a string.

use super::argument::Text;
use super::indexed::{self, Indexed};
use super::sequence::CHAR_SEQUENCE;
use super::unicode::{compare_ignoring_case, is_whitespace};
use super::{conversion, editing, layout, regex};
use crate::library::declare::{Argument, members};
use crate::library::lang::COMPARABLE;
use crate::value::{Ctx, Effects, Function, NativeClass, Result, Str, Value};

pub static STRING: NativeClass = NativeClass::new(
    "java.lang.String",
    "Text that never changes. Indexes and lengths count code points.",
    &[&CHAR_SEQUENCE, &COMPARABLE],
    &[MEMBERS, editing::MEMBERS, indexed::MEMBERS, regex::STRING_MEMBERS, conversion::MEMBERS, layout::MEMBERS],
)
.declared_as("final class String implements Serializable, Comparable<String>, CharSequence");

/// The text and the start of each side of `regionMatches`, and the length.
fn regions_match(cx: &mut Ctx, sides: [(&Value, i64); 2], length: i64, ignore_case: bool) -> Result<bool> {
    let [a, b] = sides.map(|(text, start)| {
        Indexed::read(cx, text, |text| Ok(text.slice(start, start.saturating_add(length.max(0))).ok().map(Str::from)))
    });
    Ok(a?.zip(b?).is_some_and(|(a, b)| a == b || ignore_case && compare_ignoring_case(&a, &b) == 0))
}

members! {
    static MEMBERS;

    /// Whether the text occurs in it.
    /// "stream".contains("re") => true
    /// java String: boolean contains(CharSequence)
    /// leat String: boolean contains(char)
    Method contains(_cx, this: &str, part: Text): Reads { this.contains(&*part) }

    /// Whether it starts with the text, or has it at an index.
    /// "stream".startsWith("str") => true
    /// java String: boolean startsWith(String)
    /// java String: boolean startsWith(String, int)
    /// leat String: boolean startsWith(char)
    /// leat String: boolean startsWith(CharSequence)
    Method startsWith(cx, this: &Value, prefix: Text, at: Option<i64>): Reads {
        match (this, at) {
            (Value::Str(text), None) => text.starts_with(&*prefix),
            _ => Indexed::read(cx, this, |text| Ok(text.has_at(at.unwrap_or(0), &prefix)))?,
        }
    }

    /// Whether it ends with the text.
    /// "stream".endsWith("am") => true
    /// java String: boolean endsWith(String)
    /// leat String: boolean endsWith(char)
    /// leat String: boolean endsWith(CharSequence)
    Method endsWith(_cx, this: &str, suffix: Text): Reads { this.ends_with(&*suffix) }

    /// Whether it is empty or all white space.
    /// " \t".isBlank() => true
    /// java String: boolean isBlank()
    Method isBlank(_cx, this: &str): Pure { this.chars().all(is_whitespace) }

    /// Whether a string or a builder has the same characters.
    /// "ab".contentEquals(new StringBuilder("ab")) => true
    /// java String: boolean contentEquals(CharSequence)
    /// java String: boolean contentEquals(StringBuffer)
    Method contentEquals(_cx, this: &str, other: Text): Reads { *this == *other }

    /// Whether the two differ in case at most.
    /// "Dam".equalsIgnoreCase("dAM") => true
    /// java String: boolean equalsIgnoreCase(String)
    Method equalsIgnoreCase(cx, this: &str, other: &Value): Pure {
        !other.is_null() && compare_ignoring_case(this, Argument::from_value(cx, other)?) == 0
    }

    /// As `compareTo`, without regard to case.
    /// "a".compareToIgnoreCase("C") => -2
    /// java String: int compareToIgnoreCase(String)
    Method compareToIgnoreCase(_cx, this: &str, other: &str): Pure { compare_ignoring_case(this, other) }

    /// The comparator that `compareToIgnoreCase` makes.
    /// Stream.of("b", "C", "a").sorted(String.CASE_INSENSITIVE_ORDER).toList() => [a, b, C]
    /// java String: Comparator<String> CASE_INSENSITIVE_ORDER
    Constant CASE_INSENSITIVE_ORDER(_cx): Pure {
        Function::native_with(Effects::Pure, 2, |cx, mut args| {
            Ok(compare_ignoring_case(Argument::take(cx, &mut args)?, Argument::take(cx, &mut args)?).into())
        })
    }

    /// Whether a part of it equals a part of another string.
    /// "stream".regionMatches(2, "dream", 1, 4) => true
    /// java String: boolean regionMatches(int, String, int, int)
    Method regionMatches(cx, this: &Value, start: i64, other: &Value, other_start: i64, length: i64): Reads {
        regions_match(cx, [(this, start), (other, other_start)], length, false)?
    }

    /// Whether a part of it equals a part of another string, perhaps but for case.
    /// "stream".regionMatches(true, 2, "DREAM", 1, 4) => true
    /// java String: boolean regionMatches(boolean, int, String, int, int)
    Method regionMatches(
        cx, this: &Value, any_case: bool, start: i64, other: &Value, other_start: i64, length: i64
    ): Reads {
        regions_match(cx, [(this, start), (other, other_start)], length, any_case)?
    }
}
