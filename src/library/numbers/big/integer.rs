//! The value behind `BigInteger`.

use std::ops::Deref;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

use super::{BIG_INTEGER, arithmetic, malformed, metered};
use crate::library::text::unicode::digit_value;
use crate::memory::Weight;
use crate::value::{Ctx, Native, NativeClass, Result, Value};

/// A [`BigInt`] that counts against the memory limit.
#[derive(Clone)]
pub struct BigInteger(BigInt, #[allow(dead_code)] Weight);

impl BigInteger {
    pub fn new(value: impl Into<BigInt>) -> BigInteger {
        let value = value.into();
        let weight = Weight::new(value.bits() as usize / 8);
        BigInteger(value, weight)
    }

    pub fn value(&self) -> &BigInt {
        &self.0
    }

    /// `new BigInteger(text, radix)`.
    pub fn parse(cx: &mut Ctx, text: &str, radix: i64) -> Result<BigInteger> {
        let radix = u32::try_from(radix).ok().filter(|radix| (2..=36).contains(radix));
        let radix = radix.ok_or_else(|| malformed("Radix out of range"))?;
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if unsigned.contains(['-', '+']) {
            return Err(malformed("Illegal embedded sign character"));
        }
        if unsigned.is_empty() {
            return Err(malformed("Zero length BigInteger"));
        }
        cx.reserve(unsigned.len())?;
        let digit = |char| digit_value(char).filter(|digit| *digit < radix).map(|digit| digit as u8);
        let Some(digits) = unsigned.chars().map(digit).collect::<Option<Vec<u8>>>() else {
            // Java names the group of digits that holds the fault. Each group fits an `int`, and the first is the short one.
            let chars = Vec::from_iter(unsigned.trim_start_matches('0').chars());
            let mut groups = chars.rchunks((i32::MAX as u32).ilog(radix) as usize).rev();
            let group = groups.find(|group| group.iter().any(|char| digit(*char).is_none())).unwrap_or_default();
            let under = if radix == 10 { String::new() } else { format!(" under radix {radix}") };
            return Err(malformed(format!("For input string: \"{}\"{under}", String::from_iter(group))));
        };
        let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
        Ok(BigInteger::new(BigInt::from_biguint(sign, metered::from_digits(cx, &digits, radix)?)))
    }

    /// The digits without a sign, in a radix from 2 to 36.
    pub fn digits(&self, cx: &mut Ctx, radix: u32) -> Result<String> {
        metered::to_digits(cx, self.magnitude(), radix)
    }

    pub fn text(&self, cx: &mut Ctx, radix: u32) -> Result<String> {
        let digits = self.digits(cx, radix)?;
        Ok(if self.is_negative() { format!("-{digits}") } else { digits })
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Sign::Minus
    }

    /// The low 64 bits, as a cast takes them.
    pub fn wrapped(&self) -> i64 {
        let low = self.iter_u64_digits().next().unwrap_or(0) as i64;
        if self.is_negative() { low.wrapping_neg() } else { low }
    }

    pub fn to_double(&self) -> f64 {
        self.to_f64().unwrap_or(f64::NAN)
    }

    /// The number, if it fits so many bits.
    pub(super) fn fitted(&self, bits: u32) -> Option<i64> {
        self.to_i64().filter(|int| matches!(int >> (bits - 1), 0 | -1))
    }

    pub(super) fn exact(&self, bits: u32, name: &str) -> Result<i64> {
        self.fitted(bits).ok_or_else(|| arithmetic(format!("BigInteger out of {name} range")))
    }

    /// Counts the steps for one pass over the number.
    pub(super) fn read(&self, cx: &mut Ctx) -> Result<&BigInt> {
        metered::admit(cx, self.bits()).map(|()| &self.0)
    }
}

impl Deref for BigInteger {
    type Target = BigInt;

    fn deref(&self) -> &BigInt {
        &self.0
    }
}

impl From<BigInt> for Value {
    fn from(value: BigInt) -> Value {
        BigInteger::new(value).into()
    }
}

impl Native for BigInteger {
    fn class(&self) -> &'static NativeClass {
        &BIG_INTEGER
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        self.text(cx, 10).map(|text| out.push_str(&text))
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(self.compare(cx, other)? == Some(0))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        let words = self.read(cx)?.iter_u32_digits().rev();
        let hash = words.fold(0i32, |hash, word| hash.wrapping_mul(31).wrapping_add(word as i32));
        Ok(if self.0.is_positive() { hash } else { hash.wrapping_neg() })
    }

    fn compare(&self, cx: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        cx.spend(self.bits() as usize / 1024)?;
        Ok(other.native::<BigInteger>().map(|other| self.0.cmp(other) as i64))
    }
}
