//! Comparing many strings with one. Which of them match is seldom predictable, so the first pass has no branch on that.

use super::calls::Argument;
use super::heap::Heap;
use super::objects::Pass;
use super::{Bounds, LANES, Lanes};
use crate::vector::fill;

/// The mask of the lanes in which two arguments are equal, if one is the same string in all and the other a string in
/// each.
pub fn equal_to_one(heap: &Heap, arguments: &[Argument], pass: &mut Pass) -> Option<Bounds> {
    let [Argument { word: None, lanes: left }, Argument { word: None, lanes: right }] = *arguments else { return None };
    let ((Lanes::Each(handles), Lanes::Same(one)) | (Lanes::Same(one), Lanes::Each(handles))) = (left, right) else {
        return None;
    };
    let outline =
        |text: &[u8]| (text.len(), u16::from_le_bytes([*text.first().unwrap_or(&0), *text.last().unwrap_or(&0)]));
    let (text_in, wanted) = (|lane: usize| heap.get(handles[lane]).text(), heap.get(one).text()?);
    let ((length, ends), mut candidates, mut count) = (outline(wanted.as_bytes()), [0; LANES], 0);
    for lane in pass.file.lanes_of(pass.mask()).iter() {
        let (own_length, own_ends) = outline(text_in(lane)?.as_bytes());
        candidates[count] = lane as u16;
        count += usize::from((own_length ^ length) | usize::from(own_ends ^ ends) == 0);
    }
    fill(pass.out, 0);
    for lane in candidates[..count].iter().map(|lane| usize::from(*lane)) {
        pass.out[lane] = -i64::from(text_in(lane) == Some(wanted));
    }
    Some(Bounds::ANY)
}
