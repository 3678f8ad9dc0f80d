//! Interval arithmetic. A result of `None` means that some pair of operands might overflow.

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
}

impl Bounds {
    pub const ANY: Bounds = Bounds { low: i64::MIN, high: i64::MAX };
    pub const MASK: Bounds = Bounds { low: -1, high: 0 };
    pub const INT: Bounds = Bounds { low: i32::MIN as i64, high: i32::MAX as i64 };
    /// The integers that arithmetic on doubles divides exactly, and that convert to doubles by an addition.
    pub const NARROW: Bounds = Bounds { low: 1 - (1 << 51), high: (1 << 51) - 1 };

    pub fn point(only: i64) -> Bounds {
        Bounds { low: only, high: only }
    }

    pub fn only(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn within(self, outer: Bounds) -> bool {
        self.low >= outer.low && self.high <= outer.high
    }

    pub fn contains(self, int: i64) -> bool {
        (self.low..=self.high).contains(&int)
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn magnitude(self) -> u64 {
        self.low.unsigned_abs().max(self.high.unsigned_abs())
    }

    pub fn sum(self, other: Bounds) -> Option<Bounds> {
        Some(Bounds { low: self.low.checked_add(other.low)?, high: self.high.checked_add(other.high)? })
    }

    pub fn difference(self, other: Bounds) -> Option<Bounds> {
        Some(Bounds { low: self.low.checked_sub(other.high)?, high: self.high.checked_sub(other.low)? })
    }

    pub fn product(self, other: Bounds) -> Option<Bounds> {
        let scaled =
            |by: i64| Some(Bounds::point(self.low.checked_mul(by)?).union(Bounds::point(self.high.checked_mul(by)?)));
        Some(scaled(other.low)?.union(scaled(other.high)?))
    }

    /// Of any operation on bits.
    pub fn bitwise(self, other: Bounds) -> Bounds {
        let Bounds { low, high } = self.union(other);
        let ones = u64::MAX.checked_shr(high.max(!low).max(0).leading_zeros()).unwrap_or(0) as i64;
        Bounds { low: if low < 0 { !ones } else { 0 }, high: ones }
    }
}
