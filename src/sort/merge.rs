//! A stable merge sort whose comparisons may fail, run script code, or contradict each other.

use crate::value::Result;

/// Runs shorter than this are sorted by insertion.
const SHORT: usize = 32;

pub fn merge_sort<T: Default>(
    values: &mut [T],
    spare: &mut Vec<T>,
    is_less: &mut impl FnMut(&T, &T) -> Result<bool>,
) -> Result<()> {
    if values.len() < SHORT {
        return insertion_sort(values, is_less);
    }
    let middle = values.len() / 2;
    merge_sort(&mut values[..middle], spare, is_less)?;
    merge_sort(&mut values[middle..], spare, is_less)?;
    if !is_less(&values[middle], &values[middle - 1])? {
        return Ok(());
    }
    spare.clear();
    spare.extend(values[..middle].iter_mut().map(std::mem::take));
    let (mut left, mut right, mut outcome) = (0, middle, Ok(()));
    while left < middle && right < values.len() {
        let to = left + right - middle;
        match is_less(&values[right], &spare[left]) {
            Ok(true) => {
                values.swap(to, right);
                right += 1;
            }
            Ok(false) => {
                std::mem::swap(&mut values[to], &mut spare[left]);
                left += 1;
            }
            Err(error) => {
                outcome = Err(error);
                break;
            }
        }
    }
    values[left + right - middle..right].swap_with_slice(&mut spare[left..]);
    outcome
}

/// Takes the leading run, then inserts by binary search. A comparator that prints shows the same calls as in Java.
fn insertion_sort<T>(values: &mut [T], is_less: &mut impl FnMut(&T, &T) -> Result<bool>) -> Result<()> {
    if values.len() < 2 {
        return Ok(());
    }
    let descending = is_less(&values[1], &values[0])?;
    let mut run = 2;
    while run < values.len() && is_less(&values[run], &values[run - 1])? == descending {
        run += 1;
    }
    if descending {
        values[..run].reverse();
    }
    for next in run..values.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = (low + high) / 2;
            if is_less(&values[next], &values[middle])? { high = middle } else { low = middle + 1 }
        }
        values[low..=next].rotate_right(1);
    }
    Ok(())
}
