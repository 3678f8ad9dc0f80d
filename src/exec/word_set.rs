//! A set of integers. The small ones, while there are enough of them, are kept as bits.

use crate::memory::Weight;

/// How many bits each member may pay for.
const BITS_PER_MEMBER: u64 = 256;

#[derive(Default)]
pub struct WordSet {
    /// Covers the integers from zero up to its length.
    bits: Vec<u64>,
    others: foldhash::HashSet<i64>,
    len: u64,
    weight: Weight,
}

impl WordSet {
    /// Says whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, int: i64) -> bool {
        let Some(bits) = self.bits.get_mut(slot(int)) else { return self.insert_outside(int) };
        let is_new = *bits >> (int & 63) & 1 == 0;
        if is_new {
            *bits |= 1 << (int & 63);
            self.len += 1;
        }
        is_new
    }

    /// How many of these, from the first on, are among its small members. Once a stream has shown most of its few
    /// values, that is a whole batch.
    #[inline(never)]
    pub fn count_known(&self, ints: &[i64]) -> usize {
        let bit = |int: &i64| self.bits.get(slot(*int)).map_or(0, |bits| bits >> (int & 63));
        let are_known = |ints: &&[i64; 8]| ints.iter().fold(1, |all, int| all & bit(int)) == 1;
        8 * ints.as_chunks().0.iter().take_while(are_known).count()
    }

    pub fn remove(&mut self, int: i64) {
        match self.bits.get_mut(slot(int)) {
            Some(bits) => *bits &= !(1 << (int & 63)),
            None => _ = self.others.remove(&int),
        }
    }

    fn insert_outside(&mut self, int: i64) -> bool {
        if !self.others.insert(int) {
            return false;
        }
        self.len += 1;
        if (int as u64) < self.len * BITS_PER_MEMBER {
            let WordSet { bits, others, .. } = self;
            bits.resize((slot(int) + 1).next_power_of_two(), 0);
            others.retain(|int| bits.get_mut(slot(*int)).map(|bits| *bits |= 1 << (int & 63)).is_none());
        }
        self.weight.set((self.bits.len() + self.others.capacity()) * size_of::<u64>());
        true
    }
}

#[inline(always)]
fn slot(int: i64) -> usize {
    usize::try_from(int as u64 >> 6).unwrap_or(usize::MAX)
}
