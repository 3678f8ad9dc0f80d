//! Numbers with either decimal mark, and with or without marks between their thousands.

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::Problem;
use crate::library::numbers::big::BigDecimal;

/// Longer text is no number, which bounds the work on one cell.
const LONGEST: usize = 1000;
/// A double holds every integer up to this.
const LARGEST_EXACT: u64 = 1 << 53;

/// The decimal mark. The other of the two may stand between thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn byte(self) -> u8 {
        if self == Mark::Point { b'.' } else { b',' }
    }

    /// The mark under which alone a text is a number.
    pub fn shown_by(text: &str) -> Option<Mark> {
        match [Mark::Point, Mark::Comma].map(|mark| Number::scan(text, mark)) {
            [Some(_), None] => Some(Mark::Point),
            [None, Some(number)] if !number.is_doubtful => Some(Mark::Comma),
            _ => None,
        }
    }
}

/// `-12`: an integer with nothing unusual about it.
#[inline]
pub fn plain_integer(text: &[u8]) -> Option<i64> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    if digits.is_empty() || digits.len() > 18 || digits[0] == b'0' && digits.len() > 1 {
        return None;
    }
    let size = digits.iter().try_fold(0, |size, byte| Some(size * 10 + i64::from(digit(*byte)?)))?;
    Some(if digits.len() < text.len() { -size } else { size })
}

/// `-12.5`, in so few digits that one division gives the nearest double.
#[inline]
pub fn plain_double(text: &[u8], mark: Mark) -> Option<f64> {
    const POWERS: [f64; 15] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    if digits.is_empty() || digits.len() > POWERS.len() || matches!(digits, [b'0', b'0'..=b'9', ..]) {
        return None;
    }
    let (mut size, mut decimals) = (0u64, 0);
    for (at, byte) in digits.iter().enumerate() {
        match digit(*byte) {
            Some(digit) => size = size * 10 + u64::from(digit),
            None if *byte == mark.byte() && decimals == 0 && at + 1 < digits.len() => decimals = digits.len() - at - 1,
            None => return None,
        }
    }
    let size = size as i64 as f64 / POWERS[decimals];
    Some(if digits.len() < text.len() { -size } else { size })
}

#[inline]
fn digit(byte: u8) -> Option<u8> {
    Some(byte.wrapping_sub(b'0')).filter(|digit| *digit < 10)
}

#[derive(PartialEq)]
pub struct Number {
    /// As Rust writes it: `-1234.5e3`.
    plain: SmallVec<[u8; 32]>,
    /// Whether it has neither a fraction nor an exponent.
    pub is_integer: bool,
    /// Whether it is rather a code, whose first characters a number would lose: `08123`, `+4930123456`.
    pub is_code: bool,
    /// Whether it could as well be a telephone number or a network address: `555 123 456`, `192.168.100.200`.
    pub is_doubtful: bool,
}

impl Number {
    /// The one number that a cell can be.
    pub fn read(text: &str, mark: Option<Mark>, is_declared: bool) -> Result<Number, Problem> {
        let text = if is_declared { without_currency(text) } else { text };
        let number = match mark {
            Some(mark) => Number::scan(text, mark),
            None => match [Mark::Point, Mark::Comma].map(|mark| Number::scan(text, mark)) {
                [Some(point), Some(comma)] if point != comma => return Err(Problem::Ambiguous),
                [point, comma] => point.or(comma),
            },
        };
        number.filter(|number| is_declared || !number.is_code).ok_or(Problem::Misfit)
    }

    pub fn scan(text: &str, mark: Mark) -> Option<Number> {
        let unsigned = text.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(text);
        let mark = char::from(mark.byte());
        if text.len() > LONGEST || !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == mark) {
            return None;
        }
        let mut number = Number { plain: SmallVec::new(), is_integer: true, is_code: false, is_doubtful: false };
        let has_plus = text.starts_with('+');
        number.plain.extend((unsigned.len() < text.len() && !has_plus).then_some(b'-'));

        let mut rest = unsigned;
        let first = number.take_digits(&mut rest);
        let (mut groups, mut last) = (1, first);
        let between = rest.chars().next().filter(|it| *it != mark && ",.'’ \u{a0}\u{202f}\u{2009}".contains(*it));
        while let Some(later) = between.and_then(|between| rest.strip_prefix(between)) {
            // India writes 12,34,567.
            let is_full = last == 3 || last == 2 && between == Some(',');
            if !is_full && groups > 1 || first > 3 || unsigned.starts_with('0') {
                return None;
            }
            rest = later;
            (groups, last) = (groups + 1, number.take_digits(&mut rest));
        }
        if groups > 1 && last != 3 {
            return None;
        }
        for (signs, plain) in [([mark; 2], b'.'), (['e', 'E'], b'e')] {
            let Some(later) = rest.strip_prefix(signs) else { continue };
            number.plain.push(plain);
            rest = if plain == b'e' { later.strip_prefix(['-', '+']).unwrap_or(later) } else { later };
            number.plain.extend(later.starts_with('-').then_some(b'-'));
            number.is_integer = false;
            if number.take_digits(&mut rest) == 0 {
                return None;
            }
        }
        number.is_code = first > 1 && unsigned.starts_with('0') || has_plus && number.is_integer && first >= 7;
        number.is_doubtful = number.is_integer && (between == Some(' ') || between == Some('.') && groups == 4);
        rest.is_empty().then_some(number)
    }

    fn take_digits(&mut self, rest: &mut &str) -> usize {
        let count = rest.bytes().take_while(u8::is_ascii_digit).count();
        self.plain.extend_from_slice(&rest.as_bytes()[..count]);
        *rest = &rest[count..];
        count
    }

    pub fn plain(&self) -> &str {
        str::from_utf8(&self.plain).unwrap_or_default()
    }

    /// With `is_declared`, `12.0` and `1.2e1` are integers too.
    pub fn integer(&self, is_declared: bool) -> Option<i64> {
        if self.is_integer || !is_declared {
            return self.plain().parse().ok();
        }
        let (digits, scale) = self.unscaled()?;
        let zeros = usize::try_from(scale.unsigned_abs()).ok().filter(|zeros| *zeros <= LONGEST)?;
        let zeros = "0".repeat(zeros);
        if scale < 0 { (digits + &zeros).parse().ok() } else { digits.strip_suffix(&zeros)?.parse().ok() }
    }

    /// Without `is_declared`, an integer that a double would round has none.
    pub fn double(&self, is_declared: bool) -> Option<f64> {
        let is_exact = || self.integer(false).is_some_and(|integer| integer.unsigned_abs() <= LARGEST_EXACT);
        let double = self.plain().parse().ok().filter(|double: &f64| double.is_finite());
        double.filter(|_| is_declared || !self.is_integer || is_exact())
    }

    pub fn decimal(&self) -> Option<BigDecimal> {
        let (digits, scale) = self.unscaled()?;
        Some(BigDecimal::new(digits.parse::<BigInt>().ok()?, scale))
    }

    /// Its sign and digits, and how many of those follow the point.
    fn unscaled(&self) -> Option<(String, i32)> {
        let (number, exponent) = self.plain().split_once('e').unwrap_or((self.plain(), "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        Some(([whole, fraction].concat(), (fraction.len() as i32).checked_sub(exponent.parse().ok()?)?))
    }
}

fn without_currency(text: &str) -> &str {
    text.trim_matches(['$', '€', '£', '¥', '₹']).trim()
}
