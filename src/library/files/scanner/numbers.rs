//! Tokens as numbers and booleans, written as in English: `-1,234.5`.

#[cfg(feature = "big-numbers")]
use crate::library::numbers::big::{BigDecimal, BigInteger};
#[cfg(feature = "big-numbers")]
use crate::value::Ctx;
use crate::value::{Error, Result, Value};

/// A token as an integer of so many bits.
pub fn integer(token: &str, bits: u32, radix: u32) -> Result<i64> {
    let plain = plain_integer(token, radix)?;
    let fits = |int: &i64| matches!(int >> (bits - 1), 0 | -1);
    match i64::from_str_radix(&plain, radix) {
        Ok(int) if fits(&int) => Ok(int),
        Ok(_) if bits < 32 => Err(out_of_range(format!("Value out of range. Value:\"{plain}\" Radix:{radix}"))),
        _ if radix == 10 => Err(out_of_range(format!("For input string: \"{plain}\""))),
        _ => Err(out_of_range(format!("For input string: \"{plain}\" under radix {radix}"))),
    }
}

fn plain_integer(token: &str, radix: u32) -> Result<String> {
    let (sign, digits) = split_sign(token);
    let digits =
        ungrouped(digits).filter(|digits| !digits.is_empty() && digits.chars().all(|char| char.is_digit(radix)));
    Ok(sign.to_owned() + &digits.ok_or_else(|| mismatch(token, "an integer"))?)
}

#[cfg(feature = "big-numbers")]
pub fn big_integer(cx: &mut Ctx, token: &str, radix: u32) -> Result<BigInteger> {
    BigInteger::parse(cx, &plain_integer(token, radix)?, radix.into())
}

#[cfg(feature = "big-numbers")]
pub fn big_decimal(cx: &mut Ctx, token: &str) -> Result<BigDecimal> {
    double(token)?;
    let parsed = BigDecimal::parse(cx, &token.replace(',', ""));
    parsed.map_err(|error| if error.halt().is_some() { error } else { mismatch(token, "a finite number") })
}

pub fn double(token: &str) -> Result<f64> {
    let (sign, unsigned) = split_sign(token);
    let (whole, rest) = unsigned.split_at(unsigned.find(['.', 'e', 'E']).unwrap_or(unsigned.len()));
    // Rust reads Java's forms, and besides them other spellings of the two words.
    let is_spelled = unsigned.starts_with(|char: char| char.is_ascii_digit() || char == '.');
    let plain = ungrouped(whole).filter(|_| is_spelled || matches!(unsigned, "NaN" | "Infinity"));
    plain.and_then(|whole| format!("{sign}{whole}{rest}").parse().ok()).ok_or_else(|| mismatch(token, "a number"))
}

pub fn boolean(token: &str) -> Result<bool> {
    token.to_ascii_lowercase().parse().map_err(|_| mismatch(token, "true or false"))
}

pub fn mismatch(token: &str, expected: &str) -> Error {
    let token = Value::from(token).sketch();
    Error::bare("InputMismatchException")
        .help(format!("the next token is {token}, not {expected}; next() passes over it"))
}

fn out_of_range(message: String) -> Error {
    Error::new("InputMismatchException", message)
}

fn split_sign(token: &str) -> (&str, &str) {
    token.split_at(usize::from(token.starts_with(['+', '-'])))
}

/// The digits without their commas, if those stand between thousands.
fn ungrouped(digits: &str) -> Option<String> {
    let Some((first, rest)) = digits.split_once(',') else { return Some(digits.to_owned()) };
    let is_grouped =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.split(',').all(|group| group.len() == 3);
    is_grouped.then(|| digits.replace(',', ""))
}
