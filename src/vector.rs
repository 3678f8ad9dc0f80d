//! Loops over words. Each is compiled for several vector widths, of which the processor picks one.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

macro_rules! vectorised {
    ($($function:item)*) => {$(
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512bw+avx512dq+avx512vl+avx2+bmi2+fma+lzcnt+popcnt",
            "x86_64+avx2+bmi2+fma+lzcnt+popcnt",
        ))]
        $function
    )*};
}

const BITS: [u64; 64] = {
    let (mut bits, mut at) = ([0; 64], 0);
    while at < bits.len() {
        bits[at] = 1 << at;
        at += 1;
    }
    bits
};

vectorised! {
    pub fn map_each<F: Fn(i64) -> i64>(out: &mut [i64], a: &[i64], operation: F) {
        for (out, a) in out.iter_mut().zip(a) {
            *out = operation(*a);
        }
    }

    pub fn zip_each<F: Fn(i64, i64) -> i64>(out: &mut [i64], a: &[i64], b: &[i64], operation: F) {
        for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
            *out = operation(*a, *b);
        }
    }

    pub fn blend(out: &mut [i64], mask: &[i64], inside: &[i64], outside: &[i64]) {
        for (((out, mask), inside), outside) in out.iter_mut().zip(mask).zip(inside).zip(outside) {
            *out = inside & mask | outside & !mask;
        }
    }

    pub fn fill(out: &mut [i64], word: i64) {
        for out in out {
            *out = word;
        }
    }

    pub fn count_from(out: &mut [i64], start: i64) {
        let mut next = start;
        for out in out {
            *out = next;
            next = next.wrapping_add(1);
        }
    }

    pub fn count_down(out: &mut [i64], start: i64) {
        let mut next = start;
        for out in out {
            *out = next;
            next = next.wrapping_sub(1);
        }
    }

    /// The least and the greatest.
    pub fn extremes(words: &[i64]) -> (i64, i64) {
        let (mut low, mut high) = (i64::MAX, i64::MIN);
        for word in words {
            (low, high) = (low.min(*word), high.max(*word));
        }
        (low, high)
    }

    /// How many lanes a mask has.
    pub fn count(mask: &[i64]) -> usize {
        let mut count = 0i64;
        for lane in mask {
            count = count.wrapping_sub(*lane);
        }
        count as usize
    }

    /// Writes a bit for each lane of a mask.
    pub fn pack(out: &mut [u64], mask: &[i64]) {
        for (out, lanes) in out.iter_mut().zip(mask.chunks(64)) {
            let mut bits = 0;
            for (lane, bit) in lanes.iter().zip(&BITS) {
                bits |= *lane as u64 & bit;
            }
            *out = bits;
        }
    }

    pub fn any<F: Fn(i64) -> bool>(words: &[i64], holds: F) -> bool {
        let mut found = 0;
        for word in words {
            found |= i64::from(holds(*word));
        }
        found != 0
    }

    /// Whether each word is one more than the one before.
    pub fn counts_up(words: &[i64]) -> bool {
        let mut differences = 0;
        for (word, next) in words.iter().zip(words.get(1..).unwrap_or_default()) {
            differences |= next.wrapping_sub(*word) ^ 1;
        }
        differences == 0
    }

    /// [`sum`], for words that cannot overflow.
    pub fn small_sum(words: &[i64], mask: Option<&[i64]>) -> i64 {
        let mut sum = 0i64;
        if let Some(mask) = mask {
            for (word, mask) in words.iter().zip(mask) {
                sum = sum.wrapping_add(word & mask);
            }
        } else {
            for word in words {
                sum = sum.wrapping_add(*word);
            }
        }
        sum
    }

    /// The halves of the words are summed apart, so that nothing overflows.
    pub fn sum(words: &[i64], mask: Option<&[i64]>) -> i128 {
        let (mut upper, mut lower) = (0i64, 0i64);
        if let Some(mask) = mask {
            for (word, mask) in words.iter().zip(mask) {
                (upper, lower) = (upper + ((word & mask) >> 32), lower + (word & mask & 0xffff_ffff));
            }
        } else {
            for word in words {
                (upper, lower) = (upper + (word >> 32), lower + (word & 0xffff_ffff));
            }
        }
        (i128::from(upper) << 32) + i128::from(lower)
    }
}

/// Atomic loads are never vectorised, so this is unrolled by hand.
pub fn copy_cells(out: &mut [i64], cells: &[AtomicI64]) {
    let len = out.len().min(cells.len());
    let ((outs, last_outs), (groups, last_cells)) = (out[..len].as_chunks_mut::<8>(), cells[..len].as_chunks::<8>());
    for (out, cells) in outs.iter_mut().zip(groups) {
        *out = std::array::from_fn(|index| cells[index].load(Relaxed));
    }
    for (out, cell) in last_outs.iter_mut().zip(last_cells) {
        *out = cell.load(Relaxed);
    }
}

/// Reads the cells at the first indexes, as far as those count up to the last cell or the last index. Gives how many.
pub fn copy_runs(out: &mut [i64], cells: &[AtomicI64], indexes: &[i64]) -> usize {
    const SHORTEST: usize = 16;
    let mut done = 0;
    while let Some(run) = indexes.get(done).and_then(|first| cells.get(*first as usize..)) {
        let end = indexes.len().min(done + run.len());
        if cells.len() < SHORTEST || end == done || !counts_up(&indexes[done..end]) {
            break;
        }
        copy_cells(&mut out[done..end], run);
        done = end;
    }
    done
}
