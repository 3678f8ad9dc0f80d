//! The lanes that are in a mask.

use super::{LANES, Lanes};
use crate::vector;

/// A bit for each lane.
pub struct Selection([u64; LANES / 64]);

impl Selection {
    /// Those among the first `len` lanes.
    pub fn of(mask: Lanes, len: usize) -> Selection {
        let mut bits = [0; LANES / 64];
        match mask {
            Lanes::Same(all) => {
                for (bits, start) in bits.iter_mut().zip((0..len).step_by(64)) {
                    *bits = all as u64 >> 64usize.saturating_sub(len - start);
                }
            }
            Lanes::Each(mask) => vector::pack(&mut bits, mask),
        }
        Selection(bits)
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    /// Keeps only the first lane.
    pub fn first(&self) -> Selection {
        let mut bits = [0; LANES / 64];
        self.iter().take(1).for_each(|lane| bits[lane / 64] = 1 << (lane % 64));
        Selection(bits)
    }

    /// The numbers of the lanes, rising.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        let (mut bits, mut start) = (self.0[0], 0);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while bits == 0 {
                    start += 64;
                    bits = *self.0.get(start / 64)?;
                }
                let lane = start + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                Some(lane)
            },
        )
    }
}
