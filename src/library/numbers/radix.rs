//! Numbers written in bases other than ten.

/// The bits of an integer. A negative one has 32 of them if it fits an `int`, since a value does not know its width.
pub fn unsigned(int: i64) -> u64 {
    i32::try_from(int).map_or(int as u64, |narrow| u64::from(narrow as u32))
}

/// The digits of `size` in a base from 2 to 36. Any other base means ten.
pub fn digits(mut size: u64, radix: Option<i64>) -> String {
    let Some(radix @ 2..=36) = radix else { return itoa::Buffer::new().format(size).to_owned() };
    let mut reversed = Vec::new();
    while size > 0 || reversed.is_empty() {
        reversed.push(char::from_digit((size % radix as u64) as u32, 36).unwrap_or('0'));
        size /= radix as u64;
    }
    reversed.iter().rev().collect()
}

/// A finite double that is not negative as `1.8p3`, with `places` hexadecimal digits after the point or all it needs.
pub fn hexadecimal(size: f64, places: Option<usize>) -> String {
    const ALL_PLACES: usize = 13;
    let kept = places.map_or(ALL_PLACES, |places| places.clamp(1, ALL_PLACES));
    let (mut fraction, mut exponent) = match size.to_bits() {
        0 => (0, 0),
        bits if size.is_normal() => (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as i64 - 1023),
        bits if kept == ALL_PLACES => (bits, -1022),
        bits => (bits << (bits.leading_zeros() - 11), -1011 - i64::from(bits.leading_zeros())),
    };
    fraction = (fraction as f64 / (1u64 << (4 * (ALL_PLACES - kept))) as f64).round_ties_even() as u64;
    if fraction >> (4 * kept) > 1 {
        (fraction, exponent) = (fraction >> 1, exponent + 1);
    }
    let digits = format!("{fraction:0width$x}", width = kept + 1);
    let (whole, after) = (&digits[..1], digits[1..].trim_end_matches('0'));
    let zeros = "0".repeat(places.unwrap_or(1).max(1).saturating_sub(after.len()));
    format!("{whole}.{after}{zeros}p{exponent}")
}
