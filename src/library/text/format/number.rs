//! The numeric conversions of `format`.

use std::fmt::Write;
use std::iter::repeat_n;

use super::specifier::Specifier;
use crate::library::numbers::hexadecimal;
use crate::value::Result;

/// `bits` are those of the integer at its own width.
pub fn write_integer(out: &mut String, specifier: &Specifier, int: i64, bits: u64) -> Result<()> {
    if specifier.conversion == 'd' {
        write_signed(out, specifier, int < 0, "", itoa::Buffer::new().format(int.unsigned_abs()));
        return Ok(());
    }
    specifier.refuse("+ (")?;
    let (prefix, digits) =
        if specifier.conversion == 'x' { ("0x", format!("{bits:x}")) } else { ("0", format!("{bits:o}")) };
    write_signed(out, specifier, false, if specifier.has('#') { prefix } else { "" }, &digits);
    Ok(())
}

pub fn write_double(out: &mut String, specifier: &Specifier, double: f64) {
    let (negative, size) = (double.is_sign_negative(), double.abs());
    if double.is_nan() {
        return out.push_str("NaN");
    }
    if double.is_infinite() {
        let (before, after) = signs(specifier, negative);
        return out.extend([before, "Infinity", after]);
    }
    if specifier.conversion == 'a' {
        return write_signed(out, specifier, negative, "0x", &hexadecimal(size, specifier.precision));
    }
    write_decimal(out, specifier, negative, Decimal::of(size));
}

/// Writes a `BigInteger` or a `BigDecimal`, and says whether the value is one that the conversion takes.
#[cfg(feature = "big-numbers")]
pub fn write_big(
    cx: &mut crate::value::Ctx,
    out: &mut String,
    specifier: &Specifier,
    value: &crate::value::Value,
) -> Result<bool> {
    use crate::library::numbers::big::{BigDecimal, BigInteger};

    match (specifier.conversion, value.native::<BigInteger>(), value.native::<BigDecimal>()) {
        (conversion @ ('d' | 'o' | 'x'), Some(integer), _) => {
            let (radix, prefix) = [(10, ""), (8, "0"), (16, "0x")]["dox".find(conversion).unwrap_or(0)];
            let prefix = if specifier.has('#') { prefix } else { "" };
            write_signed(out, specifier, integer.is_negative(), prefix, &integer.digits(cx, radix)?);
        }
        ('e' | 'f' | 'g', _, Some(decimal)) => {
            let digits = decimal.unscaled().digits(cx, 10)?.into_bytes();
            let exponent = if decimal.is_zero() { 0 } else { digits.len() as i64 - 1 - i64::from(decimal.scale()) };
            cx.reserve(if specifier.conversion == 'f' { (exponent.max(0) as usize).saturating_mul(3) } else { 0 })?;
            write_decimal(out, specifier, decimal.unscaled().is_negative(), Decimal { digits, exponent });
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn write_decimal(out: &mut String, specifier: &Specifier, negative: bool, decimal: Decimal) {
    let (precision, point) = (specifier.precision.unwrap_or(6), specifier.has('#'));
    let digits = match specifier.conversion {
        'f' => decimal.fixed(precision, point),
        'e' => decimal.scientific(precision, point),
        _ => decimal.general(precision.max(1)),
    };
    write_signed(out, specifier, negative, "", &digits);
}

/// Writes a number's digits with the sign, the separators and the leading zeros that the flags ask for.
fn write_signed(out: &mut String, specifier: &Specifier, negative: bool, prefix: &str, digits: &str) {
    let (before, after) = signs(specifier, negative);
    let whole = if specifier.has(',') { digits.bytes().take_while(u8::is_ascii_digit).count() } else { 0 };
    out.extend([before, prefix]);
    if specifier.has('0') {
        let length = before.len() + prefix.len() + digits.len() + whole.saturating_sub(1) / 3 + after.len();
        out.extend(repeat_n('0', specifier.width.saturating_sub(length)));
    }
    for (index, digit) in digits[..whole].char_indices() {
        if index > 0 && (whole - index) % 3 == 0 {
            out.push(',');
        }
        out.push(digit);
    }
    out.extend([&digits[whole..], after]);
}

fn signs(specifier: &Specifier, negative: bool) -> (&'static str, &'static str) {
    match negative {
        true if specifier.has('(') => ("(", ")"),
        true => ("-", ""),
        false if specifier.has('+') => ("+", ""),
        false if specifier.has(' ') => (" ", ""),
        false => ("", ""),
    }
}

/// The shortest decimal that identifies a double. Java rounds this and not the exact binary value, so 1.005 goes up.
struct Decimal {
    /// ASCII, with no leading zero unless the number is zero.
    digits: Vec<u8>,
    /// The power of ten of the first digit.
    exponent: i64,
}

impl Decimal {
    fn of(size: f64) -> Decimal {
        let text = crate::value::scientific(size);
        let (digits, exponent) = text.split_once('E').unwrap_or_default();
        Decimal { digits: digits.bytes().filter(u8::is_ascii_digit).collect(), exponent: exponent.parse().unwrap_or(0) }
    }

    /// Rounds half up to `count` digits.
    fn round(&mut self, count: i64) {
        let Ok(count) = usize::try_from(count) else { return self.digits.clear() };
        let up = self.digits.get(count).is_some_and(|&digit| digit >= b'5');
        self.digits.truncate(count);
        if up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => (self.digits, self.exponent) = (vec![b'1'], self.exponent + 1),
            }
        }
    }

    /// The digit for a power of ten.
    fn digit(&self, power: i64) -> char {
        usize::try_from(self.exponent - power)
            .ok()
            .and_then(|at| self.digits.get(at))
            .map_or('0', |&digit| digit.into())
    }

    fn fixed(mut self, decimals: usize, always_point: bool) -> String {
        self.round(self.exponent + 1 + decimals as i64);
        let mut text: String = (0..=self.exponent.max(0)).rev().map(|power| self.digit(power)).collect();
        if decimals > 0 || always_point {
            text.push('.');
        }
        text.extend((1..=decimals as i64).map(|place| self.digit(-place)));
        text
    }

    fn scientific(mut self, decimals: usize, always_point: bool) -> String {
        self.round(1 + decimals as i64);
        let exponent = std::mem::take(&mut self.exponent);
        let mut text = self.fixed(decimals, always_point);
        _ = write!(text, "e{exponent:+03}");
        text
    }

    fn general(mut self, significant: usize) -> String {
        self.round(significant as i64);
        match significant as i64 - 1 - self.exponent {
            decimals @ 0.. if self.exponent >= -4 => self.fixed(decimals as usize, false),
            _ => self.scientific(significant - 1, false),
        }
    }
}
