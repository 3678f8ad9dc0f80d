//! Compiled patterns, and searching with them inside a run's limits.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use fancy_regex::{RegexBuilder, RegexInput};
use smallvec::SmallVec;

use super::reader::syntax_error;
use super::search_thread;
use super::translate::{Translation, translate};
use crate::library::text::indexed::BYTES_PER_STEP;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result};

/// How often one search may backtrack. A search cannot be interrupted, so this bounds how late a deadline is seen.
const BACKTRACK_LIMIT: usize = 1_000_000;

/// How many bytes the backtracking matcher may search in one go. Look-ahead can make its time quadratic in this.
const LONGEST_UNINTERRUPTED: usize = 2048;

/// A search from the start of a text longer than this runs on a thread of its own, even if its time is linear.
const LONGEST_LINEAR: usize = 1 << 20;

/// How many patterns each thread keeps compiled, and how long each may be.
const CACHED: usize = 32;
const LONGEST_CACHED: usize = 1024;

pub struct Regex {
    pub source: String,
    given_flags: i64,
    pub(super) translation: Translation,
    /// See [`search_thread::rescans`].
    rescans: bool,
    anywhere: fancy_regex::Regex,
    /// The same, but it must reach the end of the text.
    to_end: OnceLock<Result<fancy_regex::Regex, String>>,
}

/// Which ends of the text a match must touch.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Neither,
    Start,
    Both,
}

#[derive(Clone, Copy)]
struct Search {
    from: usize,
    anchor: Anchor,
    /// Whether the groups are wanted.
    groups: bool,
    /// Whether `\G` matches at `from`.
    follows_match: bool,
}

/// The bytes of a match, and of its groups if they were asked for.
#[derive(Clone)]
pub struct Groups {
    pub whole: Range<usize>,
    inner: SmallVec<[Option<Range<usize>>; 3]>,
    _weight: Weight,
}

impl Groups {
    fn new(whole: Range<usize>, inner: impl IntoIterator<Item = Option<Range<usize>>>) -> Groups {
        let inner = SmallVec::from_iter(inner);
        Groups { whole, _weight: Weight::new(if inner.spilled() { size_of_val(&*inner) } else { 0 }), inner }
    }

    /// `None` for a group that took no part in the match.
    pub fn get(&self, number: usize) -> Option<Range<usize>> {
        number.checked_sub(1).map_or(Some(self.whole.clone()), |index| self.inner.get(index)?.clone())
    }
}

impl Regex {
    /// Compiles a pattern, unless this thread did so lately.
    pub fn compile(cx: &mut Ctx, source: &str, flags: i64) -> Result<Arc<Regex>> {
        thread_local!(static RECENT: RefCell<Vec<Arc<Regex>>> = const { RefCell::new(Vec::new()) });
        let is_wanted = |regex: &&Arc<Regex>| regex.source == source && regex.given_flags == flags;
        if let Some(regex) = RECENT.with_borrow(|recent| recent.iter().find(is_wanted).cloned()) {
            return Ok(regex);
        }
        cx.poll()?;
        let translation = translate(cx, source, flags)?;
        let anywhere = build(&translation.pattern).map_err(|fault| syntax_error(source, None, &fault))?;
        let (rescans, to_end) =
            (translation.backtracks && search_thread::rescans(&translation.pattern), OnceLock::new());
        let regex =
            Arc::new(Regex { source: source.into(), given_flags: flags, translation, rescans, anywhere, to_end });
        if source.len() <= LONGEST_CACHED {
            RECENT.with_borrow_mut(|recent| {
                recent.truncate(CACHED - 1);
                recent.insert(0, regex.clone());
            });
        }
        Ok(regex)
    }

    /// Roughly what it takes in memory.
    pub fn bytes(&self) -> usize {
        4096 + 32 * self.translation.pattern.len()
    }

    pub fn is_match(self: &Arc<Self>, cx: &mut Ctx, text: &str, anchor: Anchor) -> Result<bool> {
        Ok(self.search(cx, text, 0, anchor, false)?.is_some())
    }

    /// The first match from a byte offset on.
    pub fn search(
        self: &Arc<Self>,
        cx: &mut Ctx,
        text: &str,
        from: usize,
        anchor: Anchor,
        groups: bool,
    ) -> Result<Option<Groups>> {
        self.start(cx, text, Search { from, anchor, groups, follows_match: true })
    }

    /// The match after `previous`, or the first. An empty match is never found twice.
    pub fn next(
        self: &Arc<Self>,
        cx: &mut Ctx,
        text: &str,
        previous: Option<&Groups>,
        groups: bool,
    ) -> Result<Option<Groups>> {
        let Some(Groups { whole: last, .. }) = previous else {
            return self.search(cx, text, 0, Anchor::Neither, groups);
        };
        // `\G` is where the search starts, so a pattern that has one must start at an empty match too.
        if !last.is_empty() || self.translation.continues {
            let found = self.search(cx, text, last.end, Anchor::Neither, groups)?;
            if !last.is_empty() || found.as_ref().is_none_or(|found| found.whole.start > last.end) {
                return Ok(found);
            }
        }
        let Some(skipped) = text[last.end..].chars().next() else { return Ok(None) };
        let from = last.end + skipped.len_utf8();
        self.start(cx, text, Search { from, anchor: Anchor::Neither, groups, follows_match: false })
    }

    fn start(self: &Arc<Self>, cx: &mut Ctx, text: &str, search: Search) -> Result<Option<Groups>> {
        if self.rescans && text.len() > LONGEST_UNINTERRUPTED || search.from == 0 && text.len() > LONGEST_LINEAR {
            let regex = self.clone();
            return search_thread::run(cx, text, move |cx, text| regex.run(cx, text, search));
        }
        self.run(cx, text, search)
    }

    fn engine(&self, anchor: Anchor) -> Result<&fancy_regex::Regex> {
        if anchor != Anchor::Both {
            return Ok(&self.anywhere);
        }
        let built = self.to_end.get_or_init(|| build(&format!(r"(?:{})\z", self.translation.without_last_anchor())));
        built.as_ref().map_err(|fault| syntax_error(&self.source, None, fault))
    }

    fn run(&self, cx: &mut Ctx, text: &str, search: Search) -> Result<Option<Groups>> {
        let Search { from, anchor, groups, follows_match } = search;
        let (engine, anchored) = (self.engine(anchor)?, anchor != Anchor::Neither);
        let input = RegexInput::new(text).from_pos(from);
        let input = if follows_match { input } else { input.continue_from_previous_match_end(false) };
        let groups = groups && self.translation.group_count > 0;
        // `\G` means the start of the search, so a search for it cannot be taken apart.
        let may_take_long =
            self.translation.backtracks && !self.translation.continues && text.len() - from > LONGEST_UNINTERRUPTED;
        let at_once = (anchored || !may_take_long).then(|| attempt(engine, input.clone().anchored(anchored), groups));
        let found = match at_once {
            Some(Ok(found)) => found,
            Some(Err(_)) if anchored => return Err(self.gave_up(cx)),
            _ => self.try_each_start(cx, engine, input, groups)?,
        };
        let scanned = found.as_ref().map_or(text.len(), |found| found.whole.end) - from;
        cx.spend(1 + scanned / BYTES_PER_STEP)?;
        if self.translation.backtracks {
            cx.poll()?;
        }
        Ok(found)
    }

    /// Searches so that the limits are checked between starts, and each start may backtrack to the full.
    fn try_each_start(
        &self,
        cx: &mut Ctx,
        engine: &fancy_regex::Regex,
        input: RegexInput<'_, str>,
        groups: bool,
    ) -> Result<Option<Groups>> {
        let (text, mut input) = (input.haystack(), input.anchored(true));
        for start in (input.start()..=text.len()).filter(|&start| text.is_char_boundary(start)) {
            cx.poll()?;
            let found = attempt(engine, input.clone().from_pos(start), groups).map_err(|_| self.gave_up(cx))?;
            if found.is_some() {
                return Ok(found);
            }
            input = input.continue_from_previous_match_end(false);
        }
        Ok(None)
    }

    /// The error for an attempt that backtracked to the full. A script can catch it, so the limits come first.
    #[cold]
    fn gave_up(&self, cx: &mut Ctx) -> Error {
        if let Err(halt) = cx.spend(BACKTRACK_LIMIT / BYTES_PER_STEP).and_then(|()| cx.poll()) {
            return halt;
        }
        Error::new("StackOverflowError", format!("the pattern {} backtracks too much on this text", self.source))
            .help("avoid a repetition inside a repetition, or make the inner one possessive, as in `(a++)+`")
    }
}

fn attempt(
    engine: &fancy_regex::Regex,
    input: RegexInput<'_, str>,
    groups: bool,
) -> fancy_regex::Result<Option<Groups>> {
    if !groups {
        return Ok(engine.find_input(input)?.map(|found| Groups::new(found.range(), [])));
    }
    Ok(engine.captures_input(input)?.and_then(|captures| {
        let mut ranges = captures.iter().map(|group| Some(group?.range()).filter(|range| range.start <= range.end));
        Some(Groups::new(ranges.next()??, ranges))
    }))
}

fn build(pattern: &str) -> Result<fancy_regex::Regex, String> {
    let mut builder = RegexBuilder::new(pattern);
    builder.backtrack_limit(BACKTRACK_LIMIT).allow_input_assertion_overrides(pattern.contains(r"\G"));
    // The compiler recurses as deep as groups nest, up to a limit of its own.
    let built = stacker::maybe_grow(1 << 20, 4 << 20, || builder.build());
    built.map_err(|error| match error {
        fancy_regex::Error::ParseError(_, fault) => fault.to_string(),
        other => other.to_string(),
    })
}
