//! The sequence of `java.util.Random`, so that every peer works on the same data.

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const STATE_BITS: u32 = 48;

/// A 48-bit linear congruential generator.
#[derive(Clone)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: i64) -> Self {
        Self(seed as u64 ^ MULTIPLIER)
    }

    /// `nextInt(bound)`. A draw in the last, incomplete run of `bound` values is made again.
    pub fn int(&mut self, bound: i64) -> i64 {
        if bound.count_ones() == 1 {
            return self.bits(bound.trailing_zeros());
        }
        loop {
            let draw = self.bits(31);
            if draw < (1 << 31) / bound * bound {
                return draw % bound;
            }
        }
    }

    /// `nextLong(bound)`, without the second draw: for these bounds and seeds it never comes.
    pub fn long(&mut self, bound: i64) -> i64 {
        let draw = (self.bits(32) << 32).wrapping_add(i64::from(self.bits(32) as i32));
        (draw as u64 >> 1) as i64 % bound
    }

    pub fn double(&mut self) -> f64 {
        ((self.bits(26) << 27) + self.bits(27)) as f64 / (1u64 << 53) as f64
    }

    fn bits(&mut self, count: u32) -> i64 {
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(11) % (1 << STATE_BITS);
        (self.0 >> (STATE_BITS - count)) as i64
    }
}

/// The first `count` values that `draw` takes from a new generator.
pub fn series<T, C: FromIterator<T>>(seed: i64, count: i64, mut draw: impl FnMut(&mut Random) -> T) -> C {
    let mut random = Random::new(seed);
    (0..count).map(|_| draw(&mut random)).collect()
}
