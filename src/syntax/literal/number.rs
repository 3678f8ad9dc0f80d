//! Integer and floating-point literals.

use std::num::IntErrorKind;

use crate::source::{Diagnostic, Span};
use crate::syntax::ast::Literal;

/// The value of a number. The sign comes with it because the least integer has no positive counterpart.
pub fn number(text: &str, is_negated: bool, span: Span) -> Result<Literal, Diagnostic> {
    read(&text.to_ascii_lowercase(), is_negated).map_err(|flaw| flaw.explain(span))
}

enum Flaw {
    Malformed,
    NotOctal,
    StrayUnderscore,
    LargeInteger,
    LargeDouble,
    SmallDouble,
}

fn read(text: &str, is_negated: bool) -> Result<Literal, Flaw> {
    let (radix, written) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    let is_digit = |character: char| character == '_' || character.is_digit(radix.max(10));
    let is_between_digits = |at: usize| written[..at].ends_with(is_digit) && written[at + 1..].starts_with(is_digit);
    if !written.match_indices('_').all(|(at, _)| is_between_digits(at)) {
        return Err(Flaw::StrayUnderscore);
    }
    let digits = written.replace('_', "");
    let magnitude = match radix {
        16 if digits.contains('p') => hexadecimal_double(&digits)?,
        10 if digits.contains(['.', 'e', 'f', 'd']) => decimal_double(&digits)?,
        10 if digits.starts_with('0') => return integer(&digits, 8, is_negated),
        _ => return integer(&digits, radix, is_negated),
    };
    let value = if is_negated { -magnitude } else { magnitude };
    Ok(if digits.ends_with('f') { Literal::Float(value) } else { Literal::Double(value) })
}

fn integer(text: &str, radix: u32, is_negated: bool) -> Result<Literal, Flaw> {
    let digits = text.strip_suffix('l').unwrap_or(text);
    let bits = u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => Flaw::LargeInteger,
        _ if radix == 8 && digits.bytes().all(|byte| byte.is_ascii_digit()) => Flaw::NotOctal,
        _ => Flaw::Malformed,
    })?;
    // Outside base ten a literal spells the bits of an `int` or a `long`, the sign bit too.
    let value = match u32::try_from(bits) {
        _ if radix == 10 => i128::from(bits),
        Ok(bits) if digits == text => i128::from(bits.cast_signed()),
        _ => i128::from(bits.cast_signed()),
    };
    let literal = if digits == text { Literal::Integer } else { Literal::Long };
    i64::try_from(if is_negated { -value } else { value }).map(literal).map_err(|_| Flaw::LargeInteger)
}

fn decimal_double(text: &str) -> Result<f64, Flaw> {
    let digits = text.strip_suffix(['f', 'd']).unwrap_or(text);
    let is_zero = !digits.bytes().take_while(|&byte| byte != b'e').any(|byte| matches!(byte, b'1'..=b'9'));
    in_range(digits.parse().map_err(|_| Flaw::Malformed)?, is_zero)
}

/// `1.8p3` is 0x18, divided by 16, times 2³.
fn hexadecimal_double(text: &str) -> Result<f64, Flaw> {
    let (mantissa, exponent) = text.strip_suffix(['f', 'd']).unwrap_or(text).split_once('p').ok_or(Flaw::Malformed)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let significand = u128::from_str_radix(&[whole, fraction].concat(), 16).map_err(|_| Flaw::Malformed)?;
    let exponent = exponent.parse::<i32>().map_err(|_| Flaw::Malformed)?.saturating_sub(4 * fraction.len() as i32);
    // In three steps, since the whole power of two can lie outside the range of a double when the result does not.
    let third = exponent / 3;
    let value = significand as f64 * 2f64.powi(third) * 2f64.powi(third) * 2f64.powi(exponent - 2 * third);
    in_range(value, significand == 0)
}

fn in_range(value: f64, is_written_as_zero: bool) -> Result<f64, Flaw> {
    match value {
        _ if is_written_as_zero => Ok(0.0),
        0.0 => Err(Flaw::SmallDouble),
        f64::INFINITY => Err(Flaw::LargeDouble),
        _ => Ok(value),
    }
}

impl Flaw {
    fn explain(self, span: Span) -> Diagnostic {
        let (message, label, help) = match self {
            Flaw::Malformed => (
                "malformed number",
                "this is not a number",
                "numbers look like `42`, `42L`, `0xFF`, `0b101`, `1.5` or `2e10`; a name cannot start with a digit",
            ),
            Flaw::NotOctal => (
                "malformed number",
                "a leading `0` makes this octal, which has no digits 8 and 9",
                "remove the leading `0`",
            ),
            Flaw::StrayUnderscore => ("malformed number", "`_` may only stand between digits", "remove that `_`"),
            Flaw::LargeInteger => (
                "number too large",
                "this does not fit in 64 bits",
                "the largest integer is 9223372036854775807; add `.0` to make this a double",
            ),
            Flaw::LargeDouble => {
                ("number too large", "this does not fit in a double", "the largest double is about 1.8e308")
            }
            Flaw::SmallDouble => {
                ("number too small", "this would be rounded to zero", "the smallest positive double is 4.9e-324")
            }
        };
        Diagnostic::new(message).label(span, label).help(help)
    }
}
