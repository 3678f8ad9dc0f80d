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

    pub fn any<F: Fn(i64) -> bool>(words: &[i64], holds: F) -> bool {
        let mut found = 0;
        for word in words {
            found |= i64::from(holds(*word));
        }
        found != 0
    }

    /// Reads the cells at these indexes. `false` means that one is out of bounds.
    pub fn gather(out: &mut [i64], cells: &[AtomicI64], indexes: &[i64]) -> bool {
        let read = |out: &mut [i64], indexes: &[i64]| {
            out.iter_mut().zip(indexes).all(|(out, at)| cells.get(*at as usize).map(|cell| *out = cell.load(Relaxed)).is_some())
        };
        let ((outs, last_outs), (groups, last_indexes)) = (out.as_chunks_mut::<8>(), indexes.as_chunks::<8>());
        for (out, indexes) in outs.iter_mut().zip(groups) {
            // Most indexes count up, and then one check serves for eight.
            let run = cells.get(indexes[0] as usize..).and_then(<[_]>::first_chunk::<8>);
            match run.filter(|_| *indexes == std::array::from_fn(|step| indexes[0] + step as i64)) {
                Some(run) => (0..8).for_each(|step| out[step] = run[step].load(Relaxed)),
                None if read(out, indexes) => {}
                None => return false,
            }
        }
        read(last_outs, last_indexes)
    }

    /// Asks the processor to fetch cells that will be read soon.
    pub fn prefetch(cells: &[AtomicI64]) {
        for _line in cells.chunks(8) {
            multiversion::target::match_target! {
                "x86_64+avx2" => std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_line.as_ptr().cast()),
                _ => (),
            }
        }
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
