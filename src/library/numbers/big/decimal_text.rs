//! Reading and writing a `BigDecimal`.

use num_bigint::{BigInt, Sign};

use super::{BigDecimal, malformed, metered};
use crate::library::text::unicode::digit_value;
use crate::value::{Ctx, Error, Result};

impl BigDecimal {
    /// `new BigDecimal(text)`.
    pub fn parse(cx: &mut Ctx, text: &str) -> Result<BigDecimal> {
        if text.is_empty() {
            return Err(Error::bare("NumberFormatException"));
        }
        cx.reserve(text.len())?;
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (number, exponent) = unsigned.split_once(['e', 'E']).map_or((unsigned, None), |(a, b)| (a, Some(b)));
        let (mut digits, mut point) = (Vec::with_capacity(number.len()), None);
        for char in number.chars() {
            match decimal_digit(char) {
                Some(digit) => digits.push(digit),
                None if char != '.' => {
                    const OTHERS: &str = "a decimal digit number, decimal point, nor \"e\" notation exponential mark";
                    return Err(malformed(format!("Character {char} is neither {OTHERS}.")));
                }
                None if point.replace(digits.len()).is_none() => {}
                None => return Err(malformed("Character array contains more than one decimal point.")),
            }
        }
        let exponent = exponent.map_or(Ok(0), parse_exponent)?;
        if digits.is_empty() {
            return Err(malformed("No digits found."));
        }
        let scale = point.map_or(0, |point| digits.len() - point) as i64 - exponent;
        let scale = i32::try_from(scale).map_err(|_| malformed("Exponent overflow."))?;
        let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
        Ok(BigDecimal::new(BigInt::from_biguint(sign, metered::from_digits(cx, &digits, 10)?), scale))
    }

    fn sign_text(&self) -> &'static str {
        if self.unscaled().is_negative() { "-" } else { "" }
    }

    /// `toPlainString`.
    pub fn plain(&self, cx: &mut Ctx) -> Result<String> {
        let digits = self.unscaled().digits(cx, 10)?;
        let scale = if self.is_zero() { self.wide_scale().max(0) } else { self.wide_scale() };
        cx.reserve((scale.unsigned_abs() as usize).saturating_mul(2))?;
        cx.spend(scale.unsigned_abs() as usize / 64)?;
        Ok(self.sign_text().to_owned() + &with_point(&digits, scale))
    }

    /// `toString`, or `toEngineeringString`, whose exponents are multiples of three.
    pub fn text(&self, cx: &mut Ctx, is_engineering: bool) -> Result<String> {
        let digits = self.unscaled().digits(cx, 10)?;
        let (sign, decimals) = (self.sign_text(), digits.len() as i64 - 1);
        let exponent = decimals - self.wide_scale();
        if self.scale() >= 0 && exponent >= -6 {
            return Ok(sign.to_owned() + &with_point(&digits, self.wide_scale()));
        }
        let moved = match (is_engineering, self.is_zero()) {
            (false, _) => 0,
            (true, false) => exponent.rem_euclid(3),
            (true, true) => -(-exponent).rem_euclid(3),
        };
        let number = with_point(&digits, decimals - moved);
        Ok(if exponent == moved { format!("{sign}{number}") } else { format!("{sign}{number}E{:+}", exponent - moved) })
    }
}

fn with_point(digits: &str, scale: i64) -> String {
    let size = scale.unsigned_abs() as usize;
    match digits.len().checked_sub(size) {
        _ if scale <= 0 => digits.to_owned() + &"0".repeat(size),
        Some(whole @ 1..) => format!("{}.{}", &digits[..whole], &digits[whole..]),
        _ => format!("0.{}{digits}", "0".repeat(size - digits.len())),
    }
}

fn decimal_digit(char: char) -> Option<u8> {
    digit_value(char).filter(|digit| *digit < 10).map(|digit| digit as u8)
}

fn parse_exponent(text: &str) -> Result<i64> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() {
        return Err(Error::bare("NumberFormatException"));
    }
    if digits.trim_start_matches('0').chars().count() > 10 {
        return Err(malformed("Too many nonzero exponent digits."));
    }
    let size = digits.chars().try_fold(0, |size, char| Some(size * 10 + i64::from(decimal_digit(char)?)));
    size.map(|size| if text.starts_with('-') { -size } else { size }).ok_or_else(|| malformed("Not a digit."))
}
