//! Splitting text into rows and cells. A vector search finds the separators, and `csv-core` reads what is quoted.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use memchr::{memchr, memchr2, memchr3};
use wide::u8x16;

use super::MOST_COLUMNS;
use crate::library::data::read::{Extent, Index, RowStart, line_ends};
use crate::library::data::report::Finding;

/// How many bytes one search covers.
const STRIDE: usize = 64;

#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// Whether a quote at the start of a cell has its meaning.
    pub has_quotes: bool,
    /// Whether every cell stands in quotes, so that `""` is how the file writes an empty one.
    pub quotes_all: bool,
    /// Whether the apostrophe in front of a formula is part of the text.
    pub is_raw: bool,
}

/// A row whose cells have just been added to an index.
pub struct NewRow {
    /// The position of its first cell.
    pub first: usize,
    /// How many lines of the text come before it.
    pub line: u32,
}

impl Dialect {
    /// The text of a cell, or `None` for an empty one. Spaces around it are dropped, unless they are inside its quotes.
    #[inline]
    pub fn text(self, written: &str) -> Option<Cow<'_, str>> {
        match written.as_bytes() {
            [] => None,
            // Spaces, quotes and the apostrophe all come before `(`, and spaces before `!`.
            [(b'('..), .., (b'!'..)] | [(b'('..)] => Some(written.into()),
            _ => self.unusual_text(written),
        }
    }

    fn unusual_text(self, written: &str) -> Option<Cow<'_, str>> {
        let trimmed = written.trim_ascii();
        let text = match quoted_part(trimmed).filter(|_| self.has_quotes) {
            Some("") if self.quotes_all => return None,
            None if trimmed.is_empty() => return None,
            Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
            Some(inner) => inner.into(),
            None => Cow::Borrowed(trimmed),
        };
        Some(match text {
            _ if self.is_raw || !text.starts_with('\'') || !super::needs_guard(&text) => text,
            Cow::Borrowed(guarded) => guarded[1..].into(),
            Cow::Owned(guarded) => guarded[1..].to_owned().into(),
        })
    }

    /// Indexes the rows for which `accept` says so. It may change their cells.
    #[inline]
    pub fn split(
        self,
        text: &str,
        is_last: bool,
        mut accept: impl FnMut(&mut Index, NewRow) -> Result<bool, Finding>,
    ) -> Index {
        let bytes = text.as_bytes();
        let (cells, rows) = (Vec::with_capacity(bytes.len() / 8), Vec::with_capacity(bytes.len() / 48));
        let mut index = Index { cells, rows, ..Index::default() };
        let (mut first, mut start, mut inner_lines, mut parser) = (0, 0, 0, None);
        let mut end_row = |index: &mut Index, first: usize| {
            let is_kept = accept(index, NewRow { first, line: index.lines })?;
            match is_kept {
                true => index.rows.push(RowStart { cell: first as u32, tag: index.lines }),
                false => index.cells.truncate(first),
            }
            Ok(())
        };
        let mut scan = || {
            let mut from = 0;
            while from < bytes.len() {
                let (mut marks, mut next) = (self.marks(&bytes[from..]), from + STRIDE);
                while marks != 0 {
                    let at = from + marks.trailing_zeros() as usize;
                    marks &= marks - 1;
                    let resume_at = match bytes[at] {
                        byte if byte == self.separator => {
                            index.cells.push(Extent::new(std::mem::replace(&mut start, at + 1), at));
                            continue;
                        }
                        b'"' if self.has_quotes && bytes[start..at].iter().rev().all(u8::is_ascii_whitespace) => {
                            let Some((length, lines)) = self.quoted_cell(&mut parser, &text[at..], is_last)? else {
                                return Ok(());
                            };
                            inner_lines += lines;
                            at + length
                        }
                        b'"' => continue,
                        byte => {
                            index.cells.push(Extent::new(start, at));
                            end_row(&mut index, first)?;
                            start = at + 1 + usize::from(byte == b'\r' && bytes.get(at + 1) == Some(&b'\n'));
                            index.lines += 1 + std::mem::take(&mut inner_lines);
                            (first, index.used) = (index.cells.len(), start);
                            start
                        }
                    };
                    marks &= u64::MAX.unbounded_shl((resume_at - from) as u32);
                    next = next.max(resume_at);
                }
                if index.cells.len() - first > MOST_COLUMNS {
                    return Err(too_wide());
                }
                from = next;
            }
            if is_last && index.used < bytes.len() {
                index.cells.push(Extent::new(start, bytes.len()));
                end_row(&mut index, first)?;
                (first, index.used) = (index.cells.len(), bytes.len());
            }
            Ok(())
        };
        index.failure = scan().err().map(|finding| (index.lines, finding));
        index.cells.truncate(first);
        index
    }

    /// A bit for each separator, quote and line end among the first [`STRIDE`] bytes.
    #[inline]
    fn marks(self, bytes: &[u8]) -> u64 {
        let search = |bytes: &[u8; STRIDE]| {
            let [separator, quote, newline, carriage] = [self.separator, b'"', b'\n', b'\r'].map(u8x16::splat);
            bytes.as_chunks().0.iter().rfold(0, |marks, lanes| {
                let lanes = u8x16::from_array(*lanes);
                let found =
                    lanes.simd_eq(separator) | lanes.simd_eq(quote) | lanes.simd_eq(newline) | lanes.simd_eq(carriage);
                marks << 16 | u64::from(found.to_bitmask())
            })
        };
        bytes.first_chunk().map_or_else(|| search(&std::array::from_fn(|at| *bytes.get(at).unwrap_or(&b'a'))), search)
    }

    /// The length of a quoted cell that lies within one line and ends at its closing quote, as nearly all do.
    #[inline]
    fn simple_quoted_cell(self, bytes: &[u8]) -> Option<usize> {
        let mut at = 1;
        loop {
            at += memchr3(b'"', b'\n', b'\r', bytes.get(at..)?)?;
            match *bytes.get(at..at + 2)? {
                [b'"', b'"'] => at += 2,
                [b'"', next] if next == self.separator || matches!(next, b'\n' | b'\r') => return Some(at + 1),
                _ => return None,
            }
        }
    }

    /// The length of the cell that `text` starts with, and its line ends. `None` if the text stops too early to tell.
    fn quoted_cell(
        self,
        parser: &mut Option<Reader>,
        text: &str,
        is_last: bool,
    ) -> Result<Option<(usize, u32)>, Finding> {
        if let Some(length) = self.simple_quoted_cell(text.as_bytes()) {
            return Ok(Some((length, 0)));
        }
        let parser = parser.get_or_insert_with(|| ReaderBuilder::new().delimiter(self.separator).build());
        parser.reset();
        let (mut length, mut unused) = (0, [0; 128]);
        let is_at_end = loop {
            let (result, read, _) = parser.read_field(&text.as_bytes()[length..], &mut unused);
            length += read;
            match result {
                ReadFieldResult::Field { .. } if read > 0 => break false,
                ReadFieldResult::OutputFull if length < text.len() => {}
                _ if is_last => break true,
                _ => return Ok(None),
            }
        };
        let cell = &text[..length - usize::from(!is_at_end)];
        let has_lines = memchr2(b'\n', b'\r', cell.as_bytes()).is_some();
        // Within one line, what follows the closing quote is kept with the quotes. Further on, it may be other rows.
        let is_open = is_at_end && cell.bytes().filter(|byte| *byte == b'"').count() % 2 == 1;
        if (has_lines || is_open) && quoted_part(cell.trim_ascii()).is_none() {
            return Err(Finding::new(
                "a cell opens with a quote, and no quote closes it",
                "if quotes are plain text in this file, pass the option Map.of(\"quotes\", false)",
            ));
        }
        Ok(Some((cell.len(), if has_lines { line_ends(cell.as_bytes()) } else { 0 })))
    }
}

/// What stands between the quotes of a cell, if all the quotes in that are doubled.
fn quoted_part(cell: &str) -> Option<&str> {
    let inner = cell.strip_prefix('"')?.strip_suffix('"')?;
    let mut rest = inner.as_bytes();
    while let Some(at) = memchr(b'"', rest) {
        rest = rest[at + 1..].strip_prefix(b"\"")?;
    }
    Some(inner)
}

pub fn too_wide() -> Finding {
    Finding::new(
        format!("this row has more than {MOST_COLUMNS} cells, which is the limit"),
        "check its separator and its line ends",
    )
}
