//! Cutting a string at the matches of a pattern.

use std::ops::Range;
use std::sync::Arc;

use super::engine::Regex;
use super::search::Groups;
use crate::library::text::argument::share;
use crate::value::{Ctx, Items, Result, Str, Value};

/// How to split. A positive limit caps the number of pieces, and zero drops the empty ones at the end.
#[derive(Clone, Copy, Default)]
pub struct Split {
    pub limit: i64,
    pub keep_delimiters: bool,
}

impl Split {
    /// Splits at a pattern that is not compiled yet, and will not be if it is plain text.
    pub fn at_source(self, cx: &mut Ctx, text: &Str, source: &str) -> Result<Items> {
        let is_special = |byte: &u8| br"\^$.|?*+()[{".contains(byte);
        let plain = match source.as_bytes() {
            [b'\\', byte] if byte.is_ascii_punctuation() => std::slice::from_ref(byte),
            bytes if !bytes.is_empty() && !bytes.iter().any(is_special) => bytes,
            _ => return Regex::compile(cx, source, 0).and_then(|regex| self.at_regex(cx, text, &regex)),
        };
        if let [byte] = plain {
            // A line's fields are too short for a vectorised search to pay, but counting them first saves regrowing.
            let expected = text.bytes().take(1024).filter(|found| found == byte).count() + 1;
            let mut places = text.bytes().enumerate().filter(|(_, found)| found == byte);
            return self.cut(cx, text, expected, |_| Ok(places.next().map(|(at, _)| at..at + 1)));
        }
        let mut places = memchr::memmem::find_iter(text.as_bytes(), plain);
        self.cut(cx, text, 0, |_| Ok(places.next().map(|at| at..at + plain.len())))
    }

    pub fn at_regex(self, cx: &mut Ctx, text: &Str, regex: &Arc<Regex>) -> Result<Items> {
        let mut last: Option<Groups> = None;
        self.cut(cx, text, 0, |cx| {
            last = regex.next(cx, text, last.as_ref(), false)?;
            Ok(last.as_ref().map(|found| found.whole.clone()))
        })
    }

    fn cut(
        self,
        cx: &mut Ctx,
        text: &Str,
        expected: usize,
        mut next: impl FnMut(&mut Ctx) -> Result<Option<Range<usize>>>,
    ) -> Result<Items> {
        let mut pieces = Items::from(Vec::with_capacity(expected));
        let (mut start, mut cuts) = (0, 0);
        while (self.limit <= 0 || cuts + 1 < self.limit)
            && let Some(delimiter) = next(cx)?
        {
            cx.tick()?;
            // An empty match at the very start cuts nothing off.
            if delimiter.end > 0 {
                pieces.push(text[start..delimiter.start].into());
                (start, cuts) = (delimiter.end, cuts + 1);
                if self.keep_delimiters {
                    pieces.push(text[delimiter].into());
                }
            }
        }
        pieces.push(share(text, &text[start..]).into());
        if self.limit == 0 && cuts > 0 {
            let is_empty = |piece: &mut Value| matches!(piece, Value::Str(text) if text.is_empty());
            pieces.edit(|pieces| while pieces.pop_if(is_empty).is_some() {});
        }
        Ok(pieces)
    }
}
