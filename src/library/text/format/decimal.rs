//! The patterns of `DecimalFormat`, such as `#,##0.00`.

use crate::value::{Error, Result};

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
            positive,
            negative,
            is_percent,
            always_has_point: digits.ends_with('.'),
            group_size: whole.rsplit_once(',').map_or(3, |(_, group)| group.len()),
            is_grouped: whole.contains(',') || text.is_empty(),
            least_whole: zeros(whole) + usize::from(implies_zero && !whole.is_empty()),
            least_fraction: zeros(fraction) + usize::from(implies_zero && whole.is_empty() && !fraction.is_empty()),
            most_fraction: if text.is_empty() { MOST_DIGITS } else { fraction.len() },
        })
    }

    pub fn integer(&self, int: i64) -> String {
        let magnitude = u128::from(int.unsigned_abs()) * if self.is_percent { 100 } else { 1 };
        self.with_affixes(int < 0, &self.arrange(&magnitude.to_string()))
    }

    /// Rounds the exact value, with a tie going to the even digit.
    pub fn double(&self, double: f64) -> String {
        let magnitude = double.abs() * if self.is_percent { 100.0 } else { 1.0 };
        if magnitude.is_nan() {
            return "NaN".to_owned();
        }
        let shortest = magnitude.to_string();
        let number = match shortest.split_once('.') {
            _ if magnitude.is_infinite() => "∞".to_owned(),
            Some((_, fraction)) if fraction.len() > self.most_fraction => {
                self.arrange(&format!("{magnitude:.0$}", self.most_fraction))
            }
            _ => self.arrange(&shortest),
        };
        self.with_affixes(double.is_sign_negative(), &number)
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
