//! The patterns of `DecimalFormat`, such as `#,##0.00`.

use std::cmp::Ordering;

use crate::library::numbers::Rounding;
use crate::memory::Weight;
use crate::value::{Error, Result, Value};

/// No double has more digits than this on either side of its point.
pub const MOST_DIGITS: usize = 340;

#[derive(Clone, Default)]
pub struct Pattern {
    positive: Affixes,
    negative: Affixes,
    is_percent: bool,
    always_has_point: bool,
    group_size: usize,
    pub is_grouped: bool,
    pub least_whole: usize,
    pub least_fraction: usize,
    pub most_fraction: usize,
    pub rounding: Rounding,
    pub reads_only_integers: bool,
    _weight: Weight,
}

#[derive(Clone, Default, PartialEq)]
struct Affixes {
    prefix: String,
    suffix: String,
}

/// One side of a pattern's `;`.
#[derive(Default)]
struct Part {
    affixes: Affixes,
    digits: String,
    is_percent: bool,
}

impl Pattern {
    pub fn parse(text: &str) -> Result<Pattern> {
        let malformed = || Error::new("IllegalArgumentException", format!("Malformed pattern \"{text}\""));
        let mut parts = split(text).ok_or_else(malformed)?.into_iter();
        let Part { affixes: positive, digits, is_percent } = parts.next().unwrap_or_default();
        if positive.suffix.starts_with('E') && digits.ends_with(['0', '#']) && text.contains("E0") {
            return Err(Error::new("UnsupportedOperationException", "a pattern with an exponent is not supported")
                .help("use `String.format(\"%.2e\", x)`"));
        }
        let negative = parts.next().map(|part| part.affixes).filter(|affixes| *affixes != positive);
        let negative = negative.unwrap_or(Affixes { prefix: format!("-{}", positive.prefix), ..positive.clone() });
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        let is_ordered = !whole.replace(',', "").contains("0#") && !fraction.contains("#0");
        if !is_ordered || whole.ends_with(',') || fraction.contains(['.', ',']) || digits.len() > MOST_DIGITS {
            return Err(malformed());
        }
        let zeros = |part: &str| part.matches('0').count();
        // With a point and no zero, the digit next to the point is still always written.
        let implies_zero = digits.contains('.') && zeros(&digits) == 0;
        Ok(Pattern {
            _weight: Weight::new(3 * text.len()),
            positive,
            negative,
            is_percent,
            always_has_point: digits.ends_with('.'),
            group_size: whole.rsplit_once(',').map_or(3, |(_, group)| group.len()),
            is_grouped: whole.contains(',') || text.is_empty(),
            least_whole: zeros(whole) + usize::from(implies_zero && !whole.is_empty()),
            least_fraction: zeros(fraction) + usize::from(implies_zero && whole.is_empty() && !fraction.is_empty()),
            most_fraction: if text.is_empty() { MOST_DIGITS } else { fraction.len() },
            rounding: Rounding::HalfEven,
            reads_only_integers: false,
        })
    }

    /// For a number in plain digits, such as `-12.50`.
    pub fn exact(&self, number: &str) -> Result<String> {
        let digits = number.trim_start_matches('-');
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let shift = if self.is_percent { 2 } else { 0 };
        let fraction = format!("{fraction:0<shift$}");
        self.rounded(
            number.starts_with('-'),
            &format!("{whole}{}", &fraction[..shift]),
            &fraction[shift..],
            Ordering::Equal,
        )
    }

    /// Rounds the shortest digits that stand for it. Where those seem to be a tie, the exact value decides.
    pub fn double(&self, double: f64) -> Result<String> {
        const EXACT_DECIMALS: usize = 1074;
        let magnitude = double.abs() * if self.is_percent { 100.0 } else { 1.0 };
        if !magnitude.is_finite() {
            return Ok(if double.is_nan() { "NaN".to_owned() } else { self.with_affixes(double < 0.0, "∞") });
        }
        let shortest = magnitude.to_string();
        let (whole, fraction) = shortest.split_once('.').unwrap_or((&shortest, ""));
        let excess = match fraction.get(self.most_fraction..) {
            Some("5") => format!("{magnitude:.EXACT_DECIMALS$}").trim_end_matches('0').cmp(&shortest),
            _ => Ordering::Equal,
        };
        self.rounded(double.is_sign_negative(), whole, fraction, excess)
    }

    /// `excess` is how the true magnitude compares with these digits.
    fn rounded(&self, is_negative: bool, whole: &str, fraction: &str, excess: Ordering) -> Result<String> {
        let (kept, dropped) = fraction.split_at(self.most_fraction.min(fraction.len()));
        let (mut digits, dropped) = (format!("0{whole}{kept}").into_bytes(), dropped.trim_end_matches('0'));
        let is_odd = digits.last().is_some_and(|last| last % 2 == 1);
        if !dropped.is_empty() && self.rounding == Rounding::Unnecessary {
            let message = "Rounding needed with the rounding mode being set to RoundingMode.UNNECESSARY";
            return Err(Error::new("ArithmeticException", message));
        }
        if !dropped.is_empty() && self.rounding.goes_up(is_negative, is_odd, dropped.cmp("5").then(excess))? {
            let raised = digits.iter().rposition(|digit| *digit != b'9').unwrap_or(0);
            digits[raised] += 1;
            digits[raised + 1..].fill(b'0');
        }
        digits.insert(digits.len() - kept.len(), b'.');
        Ok(self.with_affixes(is_negative, &self.arrange(&String::from_utf8_lossy(&digits))))
    }

    /// The number that a text starts with: a `long` if it is whole and fits, and otherwise a double.
    pub fn read(&self, text: &str, long: impl Fn(i64) -> Value) -> Option<Value> {
        [(&self.negative, "-"), (&self.positive, "")].into_iter().find_map(|(Affixes { prefix, suffix }, sign)| {
            let (rest, mut may_have_point) = (text.strip_prefix(prefix)?, !self.reads_only_integers);
            let belongs = |char: char| match char {
                '.' => std::mem::take(&mut may_have_point),
                _ => {
                    char.is_ascii_digit()
                        || char == ',' && self.is_grouped && (may_have_point || self.reads_only_integers)
                }
            };
            let length = rest.len() - rest.trim_start_matches(belongs).len();
            let digits = sign.to_owned() + &rest[..length].replace(',', "");
            let number = digits.parse::<f64>().ok().filter(|_| rest[length..].starts_with(suffix))?;
            let number = if self.is_percent { number / 100.0 } else { number };
            let is_whole = number.fract() == 0.0 && number.abs() < 9e18 && number.to_bits() != (-0.0f64).to_bits();
            let exact = digits.parse().ok().filter(|int| !self.is_percent && *int != 0);
            Some(exact.or(is_whole.then_some(number as i64)).map_or(number.into(), &long))
        })
    }

    /// Pads, trims and groups plain decimal digits.
    fn arrange(&self, digits: &str) -> String {
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let fraction = format!("{:0<1$}", fraction.trim_end_matches('0'), self.least_fraction);
        let least_whole = self.least_whole.max(fraction.is_empty().into());
        let whole = format!("{:0>least_whole$}", whole.trim_start_matches('0'));
        let mut out = String::new();
        for (position, digit) in whole.chars().enumerate() {
            if self.is_grouped && position > 0 && (whole.len() - position).is_multiple_of(self.group_size) {
                out.push(',');
            }
            out.push(digit);
        }
        if self.always_has_point || !fraction.is_empty() {
            out.push('.');
        }
        out + &fraction
    }

    fn with_affixes(&self, is_negative: bool, number: &str) -> String {
        let Affixes { prefix, suffix } = if is_negative { &self.negative } else { &self.positive };
        format!("{prefix}{number}{suffix}")
    }
}

/// `None` if a quote is left open.
fn split(text: &str) -> Option<Vec<Part>> {
    let (mut parts, mut part, mut is_quoted) = (Vec::new(), Part::default(), false);
    let mut chars = text.chars().peekable();
    while let Some(char) = chars.next() {
        match char {
            '\'' if chars.next_if_eq(&'\'').is_none() => is_quoted = !is_quoted,
            ';' if !is_quoted => parts.push(std::mem::take(&mut part)),
            '#' | '0' | ',' | '.' if !is_quoted => part.digits.push(char),
            _ => {
                part.is_percent |= char == '%' && !is_quoted;
                let affix = if part.digits.is_empty() { &mut part.affixes.prefix } else { &mut part.affixes.suffix };
                affix.push(if char == '¤' && !is_quoted { '$' } else { char });
            }
        }
    }
    parts.push(part);
    (!is_quoted).then_some(parts)
}
