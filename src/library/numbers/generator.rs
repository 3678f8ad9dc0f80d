//! The 48-bit linear congruential generator that `java.util.Random` specifies, and the ways to draw from it.

use std::hash::{BuildHasher, RandomState};

use super::logarithm::logarithm;

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const INCREMENT: u64 = 11;
const STATE_BITS: u32 = 48;

#[derive(Clone)]
pub struct Generator {
    /// Only the low [`STATE_BITS`] matter.
    state: u64,
    /// The polar method makes two Gaussians at a time.
    spare_gaussian: Option<f64>,
}

impl Generator {
    pub fn seeded(seed: i64) -> Generator {
        Generator { state: seed as u64 ^ MULTIPLIER, spare_gaussian: None }
    }

    pub fn unpredictable() -> Generator {
        Generator::seeded(RandomState::new().hash_one(()) as i64)
    }

    /// The top `count` bits of the next state, for a count of 1 to 32.
    #[inline]
    pub fn bits(&mut self, count: u32) -> u32 {
        self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        (self.state << (u64::BITS - STATE_BITS) >> (u64::BITS - count)) as u32
    }

    pub fn int(&mut self) -> i64 {
        (self.bits(32) as i32).into()
    }

    pub fn long(&mut self) -> i64 {
        (self.int() << 32).wrapping_add(self.int())
    }

    pub fn double(&mut self) -> f64 {
        (u64::from(self.bits(26)) << 27 | u64::from(self.bits(27))) as f64 / (1u64 << 53) as f64
    }

    pub fn float(&mut self) -> f32 {
        self.bits(24) as f32 / (1 << 24) as f32
    }

    /// For a positive bound. Unlike [`Generator::int_between`], it scales the high bits to a power of two.
    pub fn int_below(&mut self, bound: i64) -> i64 {
        if bound.count_ones() == 1 && i32::try_from(bound).is_ok() {
            (bound * i64::from(self.bits(31))) >> 31
        } else {
            self.int_between(0, bound)
        }
    }

    /// For `origin < bound`. Bounds that no `int` holds are drawn as longs.
    pub fn int_between(&mut self, origin: i64, bound: i64) -> i64 {
        if i32::try_from(origin).is_err() || i32::try_from(bound).is_err() {
            return self.long_between(origin, bound);
        }
        uniform(origin, bound, u32::MAX.into(), || self.int())
    }

    /// For `origin < bound`.
    pub fn long_between(&mut self, origin: i64, bound: i64) -> i64 {
        uniform(origin, bound, u64::MAX, || self.long())
    }

    /// For finite `origin < bound`.
    pub fn double_between(&mut self, origin: f64, bound: f64) -> f64 {
        let fraction = self.double();
        let scaled = |scale: f64| (fraction * (bound / scale - origin / scale) + origin / scale) * scale;
        scaled(if (bound - origin).is_finite() { 1.0 } else { 2.0 }).min(bound.next_down())
    }

    /// By Marsaglia's polar method.
    pub fn gaussian(&mut self) -> f64 {
        if let Some(spare) = self.spare_gaussian.take() {
            return spare;
        }
        loop {
            let (x, y) = (2.0 * self.double() - 1.0, 2.0 * self.double() - 1.0);
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                let scale = (-2.0 * logarithm(square) / square).sqrt();
                self.spare_gaussian = Some(y * scale);
                return x * scale;
            }
        }
    }
}

/// An unbiased choice from `origin..bound`, by rejecting draws. `all` has a one for each bit of a draw.
#[inline]
fn uniform(origin: i64, bound: i64, all: u64, mut draw: impl FnMut() -> i64) -> i64 {
    let (span, half) = (bound.abs_diff(origin), all >> 1);
    loop {
        let drawn = draw();
        let offset = if span.is_power_of_two() {
            Some(drawn as u64 & (span - 1))
        } else if span > half {
            (origin..bound).contains(&drawn).then(|| drawn.abs_diff(origin))
        } else {
            // A draw counts only if a whole run of `span` values fits round it.
            let high = (drawn as u64 & all) >> 1;
            Some(high % span).filter(|offset| high - offset + (span - 1) <= half)
        };
        if let Some(offset) = offset {
            return origin.wrapping_add_unsigned(offset);
        }
    }
}
