//! Quotients and remainders. No vector unit divides integers, so these go by shifts, doubles or a reciprocal.

use super::Bounds;
use super::lanes::{Lanes, map, zip};
use super::real::{ROUNDER, narrow_to_double, whole_to_integer};
use super::registers::File;

const NARROW_AND_POSITIVE: Bounds = Bounds { low: 0, ..Bounds::NARROW };

/// Gives quotients if `divides`, and else remainders.
pub fn compute(divides: bool, file: &mut File, args: &[usize], out: &mut [i64]) -> Option<Bounds> {
    let dividends = file.bounds_for(args[0], NARROW_AND_POSITIVE);
    let divisors = file.bounds_for(args[1], Bounds { low: 1, ..Bounds::NARROW });
    let (a, b) = (file.get(args[0]), file.get(args[1]));
    if divisors.contains(0) || divisors.contains(-1) && dividends.contains(i64::MIN) {
        let mask = file.get(*args.get(2)?);
        let throws = |lane| b.at(lane) == 0 || divides && b.at(lane) == -1 && a.at(lane) == i64::MIN;
        if (0..file.len()).any(|lane| throws(lane) & (mask.at(lane) != 0)) {
            return None;
        }
    }
    let bounds = result_bounds(divides, dividends, divisors);
    Some(match (b, divides) {
        (Lanes::Same(divisor @ 1..), true) => by_one(out, a, dividends, divisor, bounds, |quotient, _| quotient),
        (Lanes::Same(divisor @ 1..), false) => by_one(out, a, dividends, divisor, bounds, |_, remainder| remainder),
        _ if !dividends.union(divisors).within(Bounds::NARROW) => {
            zip(out, a, b, bounds, move |a, b| if divides { a.checked_div(b) } else { a.checked_rem(b) }.unwrap_or(0))
        }
        (_, true) => zip(out, a, b, bounds, |a, b| with_sign(by_doubles(a.abs(), b.abs().max(1)).0, a ^ b)),
        (_, false) => zip(out, a, b, bounds, |a, b| with_sign(by_doubles(a.abs(), b.abs().max(1)).1, a)),
    })
}

/// They hold too for a lane whose divisor is zero, which is computed as zero or as if it were one.
fn result_bounds(divides: bool, dividends: Bounds, divisors: Bounds) -> Bounds {
    if !divides {
        let most = divisors.magnitude().saturating_sub(1) as i64;
        return Bounds { low: dividends.low.clamp(-most, 0), high: dividends.high.clamp(0, most) };
    }
    if divisors.low > 0 {
        return Bounds { low: dividends.low.min(0) / divisors.low, high: dividends.high.max(0) / divisors.low };
    }
    i64::try_from(dividends.magnitude()).map_or(Bounds::ANY, |most| Bounds { low: -most, high: most })
}

/// Division by one positive number. `pick` chooses between the quotient and the remainder.
#[inline]
fn by_one(
    out: &mut [i64],
    a: Lanes,
    dividends: Bounds,
    divisor: i64,
    bounds: Bounds,
    pick: impl Fn(i64, i64) -> i64,
) -> Bounds {
    if divisor.count_ones() == 1 {
        let (shift, rest) = (divisor.trailing_zeros(), divisor - 1);
        return map(out, a, bounds, move |a| {
            let toward_zero = a + ((a >> 63) & rest);
            pick(toward_zero >> shift, a - (toward_zero & !rest))
        });
    }
    if !dividends.within(Bounds::NARROW) || divisor > Bounds::NARROW.high {
        // The product with the reciprocal falls short of the quotient by one at most.
        let (divisor, reciprocal) = (divisor as u64, u128::from(u64::MAX / divisor as u64));
        return map(out, a, bounds, move |a| {
            let quotient = ((u128::from(a.unsigned_abs()) * reciprocal) >> 64) as u64;
            let remainder = a.unsigned_abs() - quotient * divisor;
            let is_short = u64::from(remainder >= divisor);
            with_sign(pick((quotient + is_short) as i64, (remainder - divisor * is_short) as i64), a)
        });
    }
    // `(a + ½) / d` is at least `½ / d` from a whole number, which is more than its error. Less a half, it rounds to
    // the quotient.
    let divisor = divisor as f64;
    let (offset, reciprocal) = (0.5 - 0.5 * divisor, 1.0 / divisor);
    let divide = move |a: i64| {
        let a = narrow_to_double(a);
        let quotient = ((a + offset) * reciprocal + ROUNDER) - ROUNDER;
        pick(whole_to_integer(quotient), whole_to_integer(a - quotient * divisor))
    };
    if dividends.low >= 0 {
        map(out, a, bounds, divide)
    } else {
        map(out, a, bounds, move |a| with_sign(divide(a.abs()), a))
    }
}

/// The quotient and the remainder of two narrow numbers that are not negative.
#[inline(always)]
fn by_doubles(a: i64, b: i64) -> (i64, i64) {
    let (dividend, divisor) = (narrow_to_double(a), narrow_to_double(b));
    let nearest = (dividend / divisor + ROUNDER) - ROUNDER;
    let remainder = whole_to_integer(dividend - nearest * divisor);
    let is_over = remainder >> 63;
    (whole_to_integer(nearest) + is_over, remainder + (b & is_over))
}

#[inline(always)]
fn with_sign(size: i64, of: i64) -> i64 {
    (size ^ (of >> 63)).wrapping_sub(of >> 63)
}
