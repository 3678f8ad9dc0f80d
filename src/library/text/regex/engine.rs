//! Compiled patterns, and the choice of how to search with them.
//!
//! A search backtracks, which needs no setting up and is quick on most patterns. One that can be an automaton becomes
//! one when backtracking has lost about as much time as building that takes, so its searches stay linear.

use std::cell::RefCell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use super::automaton::{self, Automaton};
use super::backtrack::{Backtracker, Stop};
use super::parse::{Outline, parse};
use super::program::Program;
use super::search::{Anchor, Groups, Search, WORK_PER_STEP};
use super::tree::Node;
use crate::memory::Weight;
use crate::value::{Ctx, Result};

/// How many patterns each thread keeps compiled, and how many bytes each may take.
const CACHED: usize = 32;
const LARGEST_CACHED: usize = 64 << 10;

/// How many bytes of automata each thread keeps.
const AUTOMATA_BYTES: usize = 2 << 20;

thread_local! {
    /// Both have the most recent first.
    static RECENT: RefCell<Vec<Arc<Regex>>> = const { RefCell::new(Vec::new()) };
    static AUTOMATA: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
}

struct Kept {
    regex: Weak<Regex>,
    to_end: bool,
    automaton: Box<Automaton>,
}

pub struct Regex {
    pub source: String,
    given_flags: i64,
    pub(super) outline: Outline,
    tree: Node,
    program: Program,
    /// For a search that may end anywhere, and for one that must reach the end of the text.
    costs: [Option<Cost>; 2],
    bytes: usize,
}

/// What an automaton would cost and save, in the backtracker's units of work.
struct Cost {
    to_build: usize,
    lost: AtomicUsize,
}

impl Regex {
    /// Compiles a pattern, unless this thread did so lately.
    pub fn compile(cx: &mut Ctx, source: &str, flags: i64) -> Result<Arc<Regex>> {
        let is_wanted = |regex: &&Arc<Regex>| regex.source == source && regex.given_flags == flags;
        if let Some(regex) = RECENT.with_borrow(|recent| recent.iter().find(is_wanted).cloned()) {
            return Ok(regex);
        }
        let regex = Arc::new(with_stack(|| Regex::new(cx, source, flags))?);
        if regex.bytes <= LARGEST_CACHED {
            RECENT.with_borrow_mut(|recent| {
                recent.truncate(CACHED - 1);
                recent.insert(0, regex.clone());
            });
        }
        Ok(regex)
    }

    fn new(cx: &mut Ctx, source: &str, given_flags: i64) -> Result<Regex> {
        let parsed = parse(cx, source, given_flags)?;
        let program = Program::compile(cx, &parsed)?;
        let cost = |positions| Cost { to_build: 30_000 + 300 * positions, lost: AtomicUsize::new(0) };
        let costs = [false, true].map(|to_end| automaton::positions(&parsed.tree, to_end).map(cost));
        let bytes = size_of::<Regex>() + 2 * source.len() + parsed.weight.bytes() + program.bytes;
        Ok(Regex {
            source: source.into(),
            given_flags,
            outline: parsed.outline,
            tree: parsed.tree,
            program,
            costs,
            bytes,
        })
    }

    /// What it takes in memory.
    pub fn bytes(&self) -> usize {
        self.bytes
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
        self.run(cx, text, Search { from, anchor, groups, last_end: Some(from) })
    }

    /// The match after `previous`, or the first. An empty match is never found twice.
    pub fn next(
        self: &Arc<Self>,
        cx: &mut Ctx,
        text: &str,
        previous: Option<&Groups>,
        groups: bool,
    ) -> Result<Option<Groups>> {
        let last_end = previous.map_or(0, |last| last.whole.end);
        let from = match previous {
            Some(last) if last.whole.is_empty() => text[last_end..].chars().next().map(|it| last_end + it.len_utf8()),
            _ => Some(last_end),
        };
        let Some(from) = from else { return Ok(None) };
        self.run(cx, text, Search { from, anchor: Anchor::Neither, groups, last_end: Some(last_end) })
    }

    fn run(self: &Arc<Self>, cx: &mut Ctx, text: &str, search: Search) -> Result<Option<Groups>> {
        let Some(cost) = &self.costs[usize::from(search.anchor == Anchor::Both)] else {
            return self.backtrack(cx, text, search);
        };
        if cost.lost.load(Relaxed) < cost.to_build {
            let mut backtracker = Backtracker::new(cx, &self.program, text, search, Some(cost.to_build));
            match backtracker.find() {
                Ok(found) => {
                    let scanned = found.as_ref().map_or(text.len(), |found| found.whole.end) - search.from;
                    if let Some(lost) = backtracker.work.checked_sub(100 + 3 * scanned) {
                        cost.lost.fetch_add(lost, Relaxed);
                    }
                    return Ok(found);
                }
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::TooSlow) => cost.lost.store(cost.to_build, Relaxed),
            }
        }
        self.run_automaton(cx, text, search, cost)
    }

    fn backtrack(&self, cx: &mut Ctx, text: &str, search: Search) -> Result<Option<Groups>> {
        match Backtracker::new(cx, &self.program, text, search, None).find() {
            Err(Stop::Failed(error)) => Err(error),
            found => Ok(found.ok().flatten()),
        }
    }

    #[inline(never)]
    fn run_automaton(
        self: &Arc<Self>,
        cx: &mut Ctx,
        text: &str,
        search: Search,
        cost: &Cost,
    ) -> Result<Option<Groups>> {
        let to_end = search.anchor == Anchor::Both;
        let mut automaton = match self.take_kept(to_end) {
            Some(automaton) => automaton,
            None => {
                cx.spend(cost.to_build / WORK_PER_STEP)?;
                // Should it not be kept, or not be built, the next must be earned again.
                cost.lost.store(0, Relaxed);
                let Some(built) = with_stack(|| Automaton::build(&self.tree, to_end)) else {
                    return self.backtrack(cx, text, search);
                };
                Box::new(built)
            }
        };
        // One of ordinary size belongs to the thread, and is not held against a small limit.
        let _weight = Weight::new(automaton.bytes().saturating_sub(AUTOMATA_BYTES));
        let found = automaton.find(cx, text, search).and_then(|whole| {
            let Some(whole) = whole else { return Ok(None) };
            // Groups, and where an empty turn of a loop ends, are as Java has them only if the backtracker finds them.
            let anchor = if to_end { Anchor::Both } else { Anchor::Start };
            let there = Search { from: whole.start, anchor, ..search };
            let found = Backtracker::new(cx, &self.program, text, there, Some(0)).find();
            match found {
                Ok(found) => Ok(found),
                Err(Stop::Failed(error)) => Err(error),
                Err(Stop::TooSlow) if search.groups && self.outline.group_count > 0 => {
                    automaton.groups(cx, text, whole)
                }
                Err(Stop::TooSlow) => Ok(Some(Groups::new(whole, []))),
            }
        });
        self.keep(to_end, automaton);
        found
    }

    fn take_kept(self: &Arc<Self>, to_end: bool) -> Option<Box<Automaton>> {
        AUTOMATA.with_borrow_mut(|all| {
            let index =
                all.iter().position(|kept| kept.regex.as_ptr() == Arc::as_ptr(self) && kept.to_end == to_end)?;
            Some(all.remove(index).automaton)
        })
    }

    fn keep(self: &Arc<Self>, to_end: bool, automaton: Box<Automaton>) {
        AUTOMATA.with_borrow_mut(|all| {
            all.insert(0, Kept { regex: Arc::downgrade(self), to_end, automaton });
            let mut bytes = 0;
            all.retain(|kept| {
                bytes += kept.automaton.bytes().max(AUTOMATA_BYTES / CACHED);
                bytes <= AUTOMATA_BYTES && kept.regex.strong_count() > 0
            });
        });
    }
}

/// Runs what recurses as deeply as groups nest.
fn with_stack<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 4 << 20, body)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(random: &mut fastrand::Rng, depth: usize) -> String {
        let mut part = || {
            let body = match random.usize(..if depth == 0 { 6 } else { 9 }) {
                6 | 7 => format!("({}.)", pattern(random, depth - 1)),
                8 => format!("({}b|{}é)", pattern(random, depth - 1), pattern(random, depth - 1)),
                single => ["a", "b", "é", ".", "[^a]", r"\b"][single].into(),
            };
            body + ["", "", "", "*", "+", "?", "*?", "{2}", "{1,3}?"][random.usize(..9)]
        };
        part() + &part()
    }

    #[test]
    fn the_automaton_finds_what_backtracking_finds() -> Result<()> {
        let (cx, mut random) = (&mut crate::library::text::tests::context(), fastrand::Rng::with_seed(1));
        for round in 0..300 {
            let regex = Regex::new(cx, &pattern(&mut random, 2), 0)?;
            let anchor = [Anchor::Neither, Anchor::Start, Anchor::Both][round % 3];
            let mut automaton = Automaton::build(&regex.tree, anchor == Anchor::Both).expect("it is small");
            let spans = |found: Groups| Vec::from_iter((0..=regex.outline.group_count).map(|number| found.get(number)));
            for length in 0..10 {
                let text = String::from_iter((0..length).map(|_| ['a', 'a', 'b', 'é', ' '][random.usize(..5)]));
                let search =
                    Search { from: text.floor_char_boundary(length % 3), anchor, groups: true, last_end: None };
                let whole = automaton.find(cx, &text, search)?;
                let found = whole.map(|whole| automaton.groups(cx, &text, whole)).transpose()?.flatten();
                assert_eq!(
                    found.map(spans),
                    regex.backtrack(cx, &text, search)?.map(spans),
                    "{} in {text}",
                    regex.source
                );
            }
        }
        Ok(())
    }
}
