//! Operations on integers and masks.

use super::lanes::{Lanes, map, zip};
use super::registers::File;
use super::{Bounds, division};
use crate::formula::Integer;
use crate::value::Primitive;
use crate::vector::blend;

pub fn compute(op: Integer, file: &mut File, args: &[usize], out: &mut [i64]) -> Option<Bounds> {
    let bounds = match op {
        Integer::Add => checked(file, args, Bounds::sum, i64::checked_add)?,
        Integer::Subtract => checked(file, args, Bounds::difference, i64::checked_sub)?,
        Integer::Multiply => checked(file, args, Bounds::product, i64::checked_mul)?,
        Integer::WrappingAdd => wrapping(file, args, Bounds::sum),
        Integer::WrappingSubtract => wrapping(file, args, Bounds::difference),
        Integer::WrappingMultiply => wrapping(file, args, Bounds::product),
        Integer::Divide | Integer::Remainder => return division::compute(op == Integer::Divide, file, args, out),
        _ => unchecked(op, file.bounds(args[0]), file.bounds(args[1])),
    };
    let (a, b) = (file.get(args[0]), file.get(args[1]));
    Some(match op {
        Integer::Add | Integer::WrappingAdd => zip(out, a, b, bounds, i64::wrapping_add),
        Integer::Subtract | Integer::WrappingSubtract => zip(out, a, b, bounds, i64::wrapping_sub),
        // Most vector units multiply only halves in one step.
        Integer::Multiply | Integer::WrappingMultiply
            if file.bounds(args[0]).union(file.bounds(args[1])).within(Bounds::INT) =>
        {
            zip(out, a, b, bounds, |a, b| i64::from(a as i32) * i64::from(b as i32))
        }
        Integer::Multiply | Integer::WrappingMultiply => zip(out, a, b, bounds, i64::wrapping_mul),
        Integer::And => zip(out, a, b, bounds, |a, b| a & b),
        Integer::AndNot => zip(out, a, b, bounds, |a, b| a & !b),
        Integer::Or => zip(out, a, b, bounds, |a, b| a | b),
        Integer::Xor => zip(out, a, b, bounds, |a, b| a ^ b),
        Integer::ShiftLeft => zip(out, a, b, bounds, |a, b| a << (b & 63)),
        Integer::ShiftRight => zip(out, a, b, bounds, |a, b| a >> (b & 63)),
        Integer::UnsignedShiftRight => zip(out, a, b, bounds, |a, b| (a as u64 >> (b & 63)) as i64),
        Integer::Min => zip(out, a, b, bounds, i64::min),
        Integer::Max => zip(out, a, b, bounds, i64::max),
        Integer::BitCount => map(out, a, bounds, |a| a.count_ones().into()),
        Integer::Divide | Integer::Remainder => return None,
    })
}

/// The bounds of an operation that can overflow, or `None` if it does so in a lane that counts.
#[inline]
fn checked(
    file: &mut File,
    args: &[usize],
    on_bounds: impl Fn(Bounds, Bounds) -> Option<Bounds>,
    on_words: impl Fn(i64, i64) -> Option<i64>,
) -> Option<Bounds> {
    on_bounds(file.bounds(args[0]), file.bounds(args[1]))
        .or_else(|| on_bounds(file.bounds_for(args[0], Bounds::INT), file.bounds_for(args[1], Bounds::INT)))
        .or_else(|| {
            let [a, b, mask] = [0, 1, 2].map(|index| file.get(args[index]));
            let fits = |lane| on_words(a.at(lane), b.at(lane)).is_some() || mask.at(lane) == 0;
            (0..file.len()).all(fits).then_some(Bounds::ANY)
        })
}

fn wrapping(file: &File, args: &[usize], on_bounds: fn(Bounds, Bounds) -> Option<Bounds>) -> Bounds {
    on_bounds(file.bounds(args[0]), file.bounds(args[1])).unwrap_or(Bounds::ANY)
}

/// Whether each lane of a mask fits an `int`.
pub fn fits_int(file: &mut File, args: &[usize]) -> bool {
    file.bounds_for(args[0], Bounds::INT).within(Bounds::INT) || {
        let (ints, mask) = (file.get(args[0]), file.get(args[1]));
        (0..file.len()).all(|lane| Bounds::INT.contains(ints.at(lane)) || mask.at(lane) == 0)
    }
}

fn unchecked(op: Integer, a: Bounds, b: Bounds) -> Bounds {
    match (op, b.only().map(|shift| shift & 63)) {
        (Integer::And, _) if b.low >= 0 => Bounds { low: 0, high: b.high },
        (Integer::And | Integer::AndNot, _) if a.low >= 0 => Bounds { low: 0, high: a.high },
        (Integer::AndNot, _) => a.bitwise(Bounds { low: !b.high, high: !b.low }),
        (Integer::And | Integer::Or | Integer::Xor, _) => a.bitwise(b),
        (Integer::ShiftLeft, Some(shift @ ..63)) => a.product(Bounds::point(1 << shift)).unwrap_or(Bounds::ANY),
        (Integer::ShiftRight, Some(shift)) => Bounds { low: a.low >> shift, high: a.high >> shift },
        (Integer::UnsignedShiftRight, Some(shift)) if a.low >= 0 => {
            Bounds { low: a.low >> shift, high: a.high >> shift }
        }
        (Integer::UnsignedShiftRight, Some(shift @ 1..)) => Bounds { low: 0, high: (u64::MAX >> shift) as i64 },
        (Integer::Min, _) => Bounds { low: a.low.min(b.low), high: a.high.min(b.high) },
        (Integer::Max, _) => Bounds { low: a.low.max(b.low), high: a.high.max(b.high) },
        (Integer::BitCount, _) => Bounds { low: 0, high: 64 },
        _ => Bounds::ANY,
    }
}

pub fn select(file: &File, args: &[usize], out: &mut [i64]) -> Bounds {
    let bounds = file.bounds(args[1]).union(file.bounds(args[2]));
    match [0, 1, 2].map(|index| file.get(args[index])) {
        [Lanes::Same(all), ..] => copy(file, args[if all == 0 { 2 } else { 1 }], out),
        [mask, Lanes::Same(inside), outside] => {
            zip(out, mask, outside, bounds, move |mask, it| inside & mask | it & !mask)
        }
        [mask, inside, Lanes::Same(outside)] => {
            zip(out, mask, inside, bounds, move |mask, it| it & mask | outside & !mask)
        }
        [Lanes::Each(mask), Lanes::Each(inside), Lanes::Each(outside)] => {
            blend(out, mask, inside, outside);
            bounds
        }
    }
}

pub fn narrow(primitive: Primitive, file: &File, register: usize, out: &mut [i64]) -> Bounds {
    let bounds = match primitive {
        Primitive::Byte => Bounds { low: i8::MIN.into(), high: i8::MAX.into() },
        Primitive::Short => Bounds { low: i16::MIN.into(), high: i16::MAX.into() },
        Primitive::Char => Bounds { low: 0, high: u32::from(char::MAX).into() },
        _ => Bounds::INT,
    };
    if file.bounds(register).within(bounds) {
        return copy(file, register, out);
    }
    if primitive == Primitive::Char {
        return map(out, file.get(register), bounds, |int| crate::value::narrow_to_char(int).into());
    }
    let Bounds { low, high } = bounds;
    map(out, file.get(register), bounds, move |int| (int.wrapping_sub(low) & (high - low)) + low)
}

fn copy(file: &File, register: usize, out: &mut [i64]) -> Bounds {
    map(out, file.get(register), file.bounds(register), |word| word)
}
