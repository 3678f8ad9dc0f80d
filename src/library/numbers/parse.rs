//! Reading numbers from text, by Java's rules and with its messages.

use crate::library::declare::Argument;
use crate::library::text::{Indexed, unicode};
use crate::value::{Ctx, Error, Result, Value};

/// Which integers a parse accepts.
#[derive(Clone, Copy)]
pub enum Range {
    Signed(u32),
    Unsigned(u32),
}

/// `parseInt` and its siblings: `(text)`, `(text, radix)` or `(text, begin, end, radix)`.
#[inline]
pub fn parse_integer(cx: &mut Ctx, text: &Value, more: [Option<i64>; 3], range: Range) -> Result<i64> {
    if text.is_null() {
        return Err(malformed("Cannot parse null string"));
    }
    match more {
        [Some(begin), Some(end), radix] => {
            let part = Indexed::read(cx, text, |text| Ok(text.slice(begin, end)?.to_owned()))?;
            parse_digits(&part, radix.unwrap_or(10), range)
        }
        [radix, ..] => parse_digits(Argument::from_value(cx, text)?, radix.unwrap_or(10), range),
    }
}

/// `valueOf`: a number as it is, or text parsed.
pub fn integer_of(cx: &mut Ctx, value: &Value, radix: Option<i64>, bits: u32) -> Result<i64> {
    match value {
        Value::Str(_) | Value::Null => parse_integer(cx, value, [radix, None, None], Range::Signed(bits)),
        _ => value.to_int(),
    }
}

fn parse_digits(text: &str, radix: i64, range: Range) -> Result<i64> {
    let base = match radix {
        ..2 => return Err(malformed(format!("radix {radix} less than Character.MIN_RADIX"))),
        37.. => return Err(malformed(format!("radix {radix} greater than Character.MAX_RADIX"))),
        _ => radix as u32,
    };
    let (negative, digits) = split_sign(text);
    if negative && matches!(range, Range::Unsigned(_)) {
        return Err(malformed(format!("Illegal leading minus sign on unsigned string {text}.")));
    }
    let size = digits.chars().try_fold(0u64, |size, char| {
        let digit = unicode::digit_value(char).filter(|&digit| digit < base)?;
        size.checked_mul(base.into())?.checked_add(digit.into())
    });
    let size = size.filter(|_| !digits.is_empty()).ok_or_else(|| bad_input(text, radix))?;
    match range {
        Range::Signed(bits) if size < (1 << (bits - 1)) + u64::from(negative) => {
            Ok(if negative { (size as i64).wrapping_neg() } else { size as i64 })
        }
        Range::Signed(..32) => Err(malformed(format!("Value out of range. Value:\"{text}\" Radix:{radix}"))),
        Range::Signed(32) => Err(bad_input(text, radix).help("it is too large for an int: use `Long.parseLong`")),
        Range::Signed(_) => Err(bad_input(text, radix)),
        Range::Unsigned(64) => Ok(size as i64),
        Range::Unsigned(_) => u32::try_from(size)
            .map(|bits| i64::from(bits as i32))
            .map_err(|_| malformed(format!("String value {text} exceeds range of unsigned int."))),
    }
}

/// `decode`: decimal, octal after `0`, or hexadecimal after `0x` or `#`.
pub fn decode(text: &str, bits: u32) -> Result<i64> {
    if text.is_empty() {
        return Err(malformed("Zero length string"));
    }
    let (negative, rest) = split_sign(text);
    let (digits, radix) = [("0x", 16), ("0X", 16), ("#", 16), ("0", 8)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((rest.strip_prefix(prefix).filter(|_| rest != "0")?, radix)))
        .unwrap_or((rest, 10));
    if digits.starts_with(['-', '+']) {
        return Err(malformed("Sign character in wrong position"));
    }
    parse_digits(&format!("{}{digits}", if negative { "-" } else { "" }), radix, Range::Signed(bits))
}

/// `Double.parseDouble`.
pub fn parse_double(text: &str) -> Result<f64> {
    parse_real(text, |digits| digits.parse().ok())
}

/// The digits are rounded once, straight to a float.
pub fn parse_float(text: &str) -> Result<f32> {
    parse_real(text, |digits| digits.parse::<f32>().ok().map(f64::from)).map(|double| double as f32)
}

fn parse_real(text: &str, decimal: impl Fn(&str) -> Option<f64>) -> Result<f64> {
    crate::memory::note_work(text.len());
    let text = text.trim_matches(|char| char <= ' ');
    let (negative, rest) = split_sign(text);
    let number = rest.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(rest);
    let size = match rest {
        "NaN" => return Ok(f64::NAN),
        "Infinity" => Some(f64::INFINITY),
        _ if rest.starts_with("0x") || rest.starts_with("0X") => number.get(2..).and_then(parse_hexadecimal),
        _ if rest.starts_with(|char: char| char.is_ascii_digit() || char == '.') => decimal(number),
        _ => None,
    };
    let points = || rest.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).filter(|&byte| byte == b'.');
    match size {
        Some(size) => Ok(if negative { -size } else { size }),
        None if text.is_empty() => Err(malformed("empty String")),
        None if points().count() > 1 => Err(malformed("multiple points")),
        None => Err(bad_input(text, 10)),
    }
}

/// A number such as `1.8p3`, of up to 32 digits.
fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).filter(|(digits, _)| !digits.contains('+'))?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let bits = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let places = i32::try_from(fraction.len()).ok()?;
    Some(libm::scalbn(bits as f64, exponent.parse::<i32>().ok()?.saturating_sub(places.saturating_mul(4))))
}

#[inline]
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

#[cold]
fn bad_input(text: &str, radix: i64) -> Error {
    let base = if radix == 10 { String::new() } else { format!(" under radix {radix}") };
    let error = malformed(format!("For input string: \"{text}\"{base}"));
    if text.trim() == text { error } else { error.help("remove the spaces round the number with `trim()`") }
}

fn malformed(message: impl AsRef<str>) -> Error {
    Error::new("NumberFormatException", message)
}
