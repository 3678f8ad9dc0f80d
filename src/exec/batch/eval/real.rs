//! Operations on doubles, comparisons, and conversions.

use super::Bounds;
use super::lanes::{Lanes, map, zip};
use super::registers::File;
use crate::formula::{Real, Test};
use crate::value::arithmetic::{max_double, min_double};
use crate::vector::any;

/// Added to a double below 2^51 in size, it leaves the nearest whole number in the last bits.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
pub fn narrow_to_double(int: i64) -> f64 {
    double(int.wrapping_add(bits(ROUNDER))) - ROUNDER
}

#[inline(always)]
pub fn whole_to_integer(whole: f64) -> i64 {
    bits(whole + ROUNDER).wrapping_sub(bits(ROUNDER))
}

#[inline(always)]
pub fn double(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

#[inline(always)]
pub fn bits(double: f64) -> i64 {
    double.to_bits() as i64
}

/// Defines an operation for one lane and for all from one table.
macro_rules! operations {
    ($($name:ident: |$a:ident, $b:tt| $result:expr;)*) => {
        pub fn compute(op: Real, a: Lanes, b: Lanes, out: &mut [i64]) -> Bounds {
            match op {
                $(Real::$name => zip(out, a, b, Bounds::ANY, |a, b| compute_one(Real::$name, a, b)),)*
            }
        }

        #[inline(always)]
        pub fn compute_one(op: Real, a: i64, b: i64) -> i64 {
            bits(match (op, double(a), double(b)) {
                $((Real::$name, $a, $b) => $result,)*
            })
        }
    };
}

operations! {
    Add: |a, b| a + b;
    Subtract: |a, b| a - b;
    Multiply: |a, b| a * b;
    Divide: |a, b| a / b;
    Remainder: |a, b| a % b;
    Min: |a, b| min_double(a, b);
    Max: |a, b| max_double(a, b);
    Sqrt: |a, _| a.sqrt();
    Floor: |a, _| a.floor();
    Ceil: |a, _| a.ceil();
}

/// Such a function is slow enough to be worth leaving out the lanes that are not in the mask.
pub fn call(function: fn(f64, f64) -> f64, file: &File, args: &[usize], out: &mut [i64]) -> Bounds {
    match (file.get(args[0]), file.get(args[1])) {
        (Lanes::Same(a), Lanes::Same(b)) => return Bounds::point(bits(function(double(a), double(b)))),
        (a, b) => {
            for lane in file.lanes_of(args[2]).iter() {
                out[lane] = bits(function(double(a.at(lane)), double(b.at(lane))));
            }
        }
    }
    Bounds::ANY
}

pub fn test(test: Test, negated: bool, a: Lanes, b: Lanes, out: &mut [i64]) -> Bounds {
    let flip = -i64::from(negated);
    macro_rules! each {
        ($($name:ident)*) => {
            match test {
                $(Test::$name => zip(out, a, b, Bounds::MASK, move |a, b| test_one(Test::$name, a, b) ^ flip),)*
            }
        };
    }
    each!(Less Equal RealLess RealLessOrEqual RealEqual)
}

#[inline(always)]
pub fn test_one(test: Test, a: i64, b: i64) -> i64 {
    -i64::from(match test {
        Test::Less => a < b,
        Test::Equal => a == b,
        Test::RealLess => double(a) < double(b),
        Test::RealLessOrEqual => double(a) <= double(b),
        Test::RealEqual => double(a) == double(b),
    })
}

pub fn from_integer(ints: Lanes, out: &mut [i64]) -> Bounds {
    map(out, ints, Bounds::ANY, |int| bits(int as f64))
}

pub fn to_int(doubles: Lanes, out: &mut [i64]) -> Bounds {
    map(out, doubles, Bounds::INT, |word| {
        let number = if double(word).is_nan() { 0.0 } else { double(word) };
        whole_to_integer(number.clamp(i32::MIN.into(), i32::MAX.into()).trunc())
    })
}

pub fn to_long(doubles: Lanes, out: &mut [i64]) -> Bounds {
    let is_wide = |word: i64| word & i64::MAX > bits(Bounds::NARROW.high as f64);
    match doubles {
        Lanes::Each(words) if !any(words, is_wide) => {
            map(out, doubles, Bounds::NARROW, |word| whole_to_integer(double(word).trunc()))
        }
        _ => map(out, doubles, Bounds::ANY, |word| double(word) as i64),
    }
}
