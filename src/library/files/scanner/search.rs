//! Finding the next token or match in text that is still arriving.

use std::ops::Range;
use std::sync::Arc;

use super::{Last, Scan};
use crate::library::text::regex::{Anchor, Groups, Matcher, Pattern};
use crate::library::text::unicode::is_whitespace;
use crate::memory;
use crate::value::{Ctx, Error, Result, Str, Value};

/// How much text must follow a match before more text is taken not to change it.
const MARGIN: usize = 1 << 10;

/// How far a search may look, in bytes of unread text.
#[derive(Clone, Copy)]
pub enum Reach {
    To(usize),
    End,
}

impl Scan<'_> {
    /// Whether there is a next token, and `convert` accepts it.
    pub fn peek<T>(&mut self, cx: &mut Ctx, convert: impl FnOnce(&mut Ctx, &str) -> Result<T>) -> Result<bool> {
        let Some(token) = self.token(cx)? else { return Ok(false) };
        match convert(cx, &self.text.unread()[token]) {
            Err(error) if error.is("InputMismatchException") => Ok(false),
            converted => converted.map(|_| true),
        }
    }

    /// Takes the next token. One that `convert` refuses stays where it is.
    pub fn take<T>(&mut self, cx: &mut Ctx, convert: impl FnOnce(&mut Ctx, &str) -> Result<T>) -> Result<T> {
        self.state.last = Last::Nothing;
        let none_left = || Error::bare("NoSuchElementException").help("the input has ended: ask hasNext() first");
        let token = self.token(cx)?.ok_or_else(none_left)?;
        let text = Str::from(&self.text.unread()[token.clone()]);
        let converted = convert(cx, &text);
        self.text.advance(if converted.is_ok() { token.end } else { token.start });
        if converted.is_ok() {
            self.state.last = Last::Token(text);
        }
        converted
    }

    /// Where the next token lies in the unread text.
    fn token(&mut self, cx: &mut Ctx) -> Result<Option<Range<usize>>> {
        let Some(delimiter) = self.state.delimiter.clone() else {
            let start = self.scan_to(cx, 0, |char| !is_whitespace(char))?;
            let end = if start < self.text.unread().len() { self.scan_to(cx, start, is_whitespace)? } else { start };
            return Ok((start < end).then_some(start..end));
        };
        let start = self.find(cx, &delimiter, 0, Anchor::Start, Reach::End)?.map_or(0, |(found, _)| found.end);
        if start == self.text.unread().len() && !self.text.fill(cx)? {
            return Ok(None);
        }
        let mut next = self.find(cx, &delimiter, start, Anchor::Neither, Reach::End)?;
        // An empty delimiter just where the token starts does not end it.
        if next.as_ref().is_some_and(|(found, _)| found.end == start) {
            let after_first = self.text.unread().ceil_char_boundary(start + 1);
            next = self.find(cx, &delimiter, after_first, Anchor::Neither, Reach::End)?;
        }
        Ok(Some(start..next.map_or(self.text.unread().len(), |(found, _)| found.start)))
    }

    /// The place of the first character from `from` on that `stops` it, or else the end of the input.
    fn scan_to(&mut self, cx: &mut Ctx, mut from: usize, stops: impl Fn(char) -> bool) -> Result<usize> {
        loop {
            let ahead = &self.text.unread()[from..];
            let found = ahead.find(&stops);
            memory::note_work(found.unwrap_or(ahead.len()));
            if let Some(distance) = found {
                return Ok(from + distance);
            }
            from = self.text.unread().len();
            if !self.text.fill(cx)? {
                return Ok(from);
            }
        }
    }

    /// The first match from `from` on: its place in the unread text, and its groups in the window.
    fn find(
        &mut self,
        cx: &mut Ctx,
        pattern: &Pattern,
        from: usize,
        anchor: Anchor,
        reach: Reach,
    ) -> Result<Option<(Range<usize>, Groups)>> {
        let mut has_ended = false;
        loop {
            let (window, position) = self.text.window();
            let end = if let Reach::To(length) = reach { position + length } else { window.len() };
            let found = pattern.regex.search(cx, &window[..end], position + from, anchor, true)?;
            // Someone who is typing must not be asked for more than the call needs.
            let is_settled = match (&found, self.is_interactive) {
                (Some(found), true) => found.whole.end < end || anchor == Anchor::Neither && !found.whole.is_empty(),
                (Some(found), false) => found.whole.end + MARGIN <= end,
                (None, true) => anchor == Anchor::Start && position + from < end,
                (None, false) => anchor == Anchor::Start && position + from + MARGIN <= end,
            };
            if is_settled || has_ended || matches!(reach, Reach::To(_)) {
                return Ok(found.map(|found| (found.whole.start - position..found.whole.end - position, found)));
            }
            // Doubling the text keeps all the searches together linear.
            let known = self.text.unread().len();
            let wanted = if self.is_interactive && known < MARGIN * 64 { known + 1 } else { 2 * known + 1 };
            while !has_ended && self.text.unread().len() < wanted {
                has_ended = !self.text.fill(cx)?;
            }
        }
    }

    /// The reach of the next `count` characters.
    pub fn horizon(&mut self, cx: &mut Ctx, count: usize) -> Result<Reach> {
        let mut left = count;
        let stop = std::cell::Cell::from_mut(&mut left);
        let is_past = |_| stop.replace(stop.get().saturating_sub(1)) == 0;
        self.scan_to(cx, 0, is_past).map(Reach::To)
    }

    /// Moves past the first match that starts at `from` or later, whatever the delimiter, and gives its text.
    pub fn search(
        &mut self,
        cx: &mut Ctx,
        pattern: &Arc<Pattern>,
        from: usize,
        anchor: Anchor,
        reach: Reach,
    ) -> Result<Option<Str>> {
        self.state.last = Last::Nothing;
        let Some((place, groups)) = self.find(cx, pattern, from, anchor, reach)? else { return Ok(None) };
        let (fills, (window, _)) = (self.text.fills(), self.text.window());
        let copy = self.state.window.take().filter(|(copied_at, _)| *copied_at == fills);
        if copy.is_none() {
            cx.reserve(window.len())?;
        }
        let (_, matcher) =
            self.state.window.insert(copy.unwrap_or_else(|| (fills, Matcher::new(pattern.clone(), window.into()))));
        let search = matcher.search.get_mut();
        (search.pattern, search.last, search.matched) = (pattern.clone(), Some(groups), true);
        self.state.last = Last::Search;
        let text = self.text.unread()[place.clone()].into();
        self.text.advance(place.end);
        Ok(Some(text))
    }

    /// The `MatchResult` of the last token or search.
    pub fn last_match(&mut self, cx: &mut Ctx) -> Result<Value> {
        match (&self.state.last, &mut self.state.window) {
            (Last::Search, Some((_, matcher))) => Ok(matcher.search.get_mut().result().into()),
            (Last::Token(token), _) => {
                let whole = Arc::new(Pattern::compile(cx, "(?s).*", 0)?);
                let mut search = Matcher::new(whole.clone(), token.clone()).search.into_inner();
                (search.last, search.matched) = (whole.regex.search(cx, token, 0, Anchor::Start, true)?, true);
                Ok(search.result().into())
            }
            _ => Err(Error::new("IllegalStateException", "No match result available")),
        }
    }
}
