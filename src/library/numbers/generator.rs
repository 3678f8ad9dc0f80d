//! The algorithms behind the random classes, and the ways to draw from them.

use super::logarithm::logarithm;
use crate::platform::{random_word, secure_word};

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const INCREMENT: u64 = 11;
const STATE_BITS: u32 = 48;

/// SplitMix's usual step: 2^64 divided by the golden ratio.
const GOLDEN_GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone)]
pub struct Generator {
    algorithm: Algorithm,
    state: u64,
    /// The polar method makes two Gaussians at a time.
    spare_gaussian: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Algorithm {
    /// The linear congruential generator that `Random` specifies. Only the low [`STATE_BITS`] matter.
    Congruential,
    /// Steele, Lea and Flood's SplitMix, with its step.
    SplitMix(u64),
    /// The operating system's. Once that has failed, what is drawn must not be used.
    System { has_failed: bool },
}

/// A bijection that spreads each bit over the whole word, by shifts and products.
fn mix(word: u64, rounds: [(u32, u64); 2]) -> u64 {
    rounds.iter().fold(word, |word, (shift, factor)| (word ^ word >> shift).wrapping_mul(*factor))
}

impl Generator {
    pub fn seeded(seed: i64) -> Generator {
        Generator { algorithm: Algorithm::Congruential, state: seed as u64 ^ MULTIPLIER, spare_gaussian: None }
    }

    pub fn unpredictable() -> Generator {
        Generator::seeded(random_word() as i64)
    }

    pub fn splittable(seed: Option<i64>) -> Generator {
        let state = seed.map_or_else(|| Generator::unpredictable().state, i64::cast_unsigned);
        Generator { algorithm: Algorithm::SplitMix(GOLDEN_GAMMA), state, spare_gaussian: None }
    }

    pub fn secure() -> Generator {
        Generator { algorithm: Algorithm::System { has_failed: false }, ..Generator::seeded(0) }
    }

    /// Whether a copy draws the same numbers.
    pub fn is_repeatable(&self) -> bool {
        !matches!(self.algorithm, Algorithm::System { .. })
    }

    pub fn has_failed(&self) -> bool {
        self.algorithm == Algorithm::System { has_failed: true }
    }

    /// A SplitMix generator with a start and a step of its own.
    pub fn split(&mut self) -> Generator {
        let state = self.long() as u64;
        let mixed = mix(self.step(), [(33, 0xFF51_AFD7_ED55_8CCD), (33, 0xC4CE_B9FE_1A85_EC53)]);
        let gamma = mixed ^ mixed >> 33 | 1;
        // A step with long runs of equal bits mixes badly.
        let gamma = if (gamma ^ gamma >> 1).count_ones() < 24 { gamma ^ 0xAAAA_AAAA_AAAA_AAAA } else { gamma };
        Generator { algorithm: Algorithm::SplitMix(gamma), state, spare_gaussian: None }
    }

    #[inline]
    fn step(&mut self) -> u64 {
        self.state = match &mut self.algorithm {
            Algorithm::Congruential => self.state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT),
            Algorithm::SplitMix(gamma) => self.state.wrapping_add(*gamma),
            Algorithm::System { has_failed } => secure_word().unwrap_or_else(|| {
                *has_failed = true;
                self.state.wrapping_add(GOLDEN_GAMMA)
            }),
        };
        self.state
    }

    /// The top `count` bits of the next draw, for a count of 1 to 32.
    #[inline]
    pub fn bits(&mut self, count: u32) -> u32 {
        let word = match self.algorithm {
            Algorithm::Congruential => self.step() << (u64::BITS - STATE_BITS),
            _ => mix(self.step(), [(33, 0x62A9_D9ED_7997_05F5), (28, 0xCB24_D0A5_C88C_35B3)]),
        };
        (word >> (u64::BITS - count)) as u32
    }

    pub fn int(&mut self) -> i64 {
        (self.bits(32) as i32).into()
    }

    pub fn long(&mut self) -> i64 {
        if self.algorithm == Algorithm::Congruential {
            return (self.int() << 32).wrapping_add(self.int());
        }
        let mixed = mix(self.step(), [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)]);
        (mixed ^ mixed >> 31) as i64
    }

    /// Some random bytes, lowest first, and their number.
    pub fn bytes(&mut self) -> (i64, usize) {
        if self.algorithm == Algorithm::Congruential { (self.int(), 4) } else { (self.long(), 8) }
    }

    pub fn double(&mut self) -> f64 {
        let numerator = match self.algorithm {
            Algorithm::Congruential => u64::from(self.bits(26)) << 27 | u64::from(self.bits(27)),
            _ => self.long() as u64 >> 11,
        };
        numerator as f64 / (1u64 << 53) as f64
    }

    pub fn float(&mut self) -> f32 {
        self.bits(24) as f32 / (1 << 24) as f32
    }

    /// For a positive bound. Unlike [`Generator::int_between`], `Random` scales the high bits to a power of two.
    pub fn int_below(&mut self, bound: i64) -> i64 {
        if self.algorithm == Algorithm::Congruential && bound.count_ones() == 1 && i32::try_from(bound).is_ok() {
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
