//! Searching in linear time, for a pattern that needs no backtracking.
//!
//! `regex-automata` builds the automata. Its own searches cannot be interrupted, so they are stepped from here.

use std::ops::Range;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Capture, Class, Hir, Look, Repetition};
use smallvec::SmallVec;

use super::search::{Anchor, Groups, Search, WORK_PER_STEP};
use super::tree::{Assertion, Node, UNBOUNDED};
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result};

/// Building cannot be interrupted, so these bound how long it takes.
const MOST_POSITIONS: usize = 20_000;
const LARGEST_NFA: usize = 1 << 20;

const LARGEST_CACHE: usize = 512 << 10;

/// How many characters and classes a pattern has with its repetitions written out, if it can be an automaton.
pub fn positions(tree: &Node, to_end: bool) -> Option<usize> {
    fn count(node: &Node) -> Option<usize> {
        let inside = node.children().iter().try_fold(1usize, |sum, part| sum.checked_add(count(part)?))?;
        match node {
            Node::Atomic(_) | Node::Look { .. } | Node::Reference(..) => None,
            Node::Assert(assertion) => look_of(*assertion).and(Some(1)),
            Node::Set(set) => Some(1 + set.ranges().len() / 8),
            Node::Repeat { least, most, .. } => {
                inside.checked_mul(if *most == UNBOUNDED { least + 1 } else { *most + 1 })
            }
            _ => Some(inside),
        }
    }
    let sum = parts(tree, to_end).iter().try_fold(0usize, |sum, part| sum.checked_add(count(part)?));
    sum.filter(|sum| *sum <= MOST_POSITIONS)
}

/// The parts of a pattern in order. A match that must reach the end of the text has no use for a final `$`.
fn parts(tree: &Node, to_end: bool) -> &[Node] {
    match (tree, tree.children()) {
        (Node::Sequence(_), [rest @ .., Node::Assert(Assertion::LastLineEnd(_) | Assertion::LineEnd(_))]) if to_end => {
            rest
        }
        _ => std::slice::from_ref(tree),
    }
}

fn look_of(assertion: Assertion) -> Option<Look> {
    match assertion {
        Assertion::TextStart => Some(Look::Start),
        Assertion::TextEnd => Some(Look::End),
        Assertion::Boundary { is_unicode: false, is_negated: false } => Some(Look::WordAscii),
        _ => None,
    }
}

fn hir_of(node: &Node) -> Hir {
    let parts = || node.children().iter().map(hir_of).collect();
    match node {
        Node::Char(char) => Hir::literal(char.encode_utf8(&mut [0; 4]).as_bytes()),
        Node::Set(set) => Hir::class(Class::Unicode(set.clone())),
        Node::Sequence(_) => Hir::concat(parts()),
        Node::Choice(_) => Hir::alternation(parts()),
        Node::Group(number, body) => {
            Hir::capture(Capture { index: *number as u32, name: None, sub: hir_of(body).into() })
        }
        Node::Repeat { body, least, most, is_lazy } => Hir::repetition(Repetition {
            min: *least as u32,
            max: (*most != UNBOUNDED).then_some(*most as u32),
            greedy: !is_lazy,
            sub: hir_of(body).into(),
        }),
        Node::Assert(assertion) => look_of(*assertion).map_or_else(Hir::fail, Hir::look),
        Node::Atomic(_) | Node::Look { .. } | Node::Reference(..) => Hir::fail(),
    }
}

pub struct Automaton {
    forward: Stepper,
    /// Finds where a match starts. A pattern that must match all the text has none.
    backward: Option<Stepper>,
}

impl Automaton {
    /// `None` if it would be too large.
    pub fn build(tree: &Node, to_end: bool) -> Option<Automaton> {
        let whole = parts(tree, to_end).iter().map(hir_of).chain(to_end.then(|| Hir::look(Look::End)));
        let hir = Hir::concat(whole.collect());
        let backward = if to_end { None } else { Some(Stepper::build(&hir, true)?) };
        Some(Automaton { forward: Stepper::build(&hir, false)?, backward })
    }

    pub fn bytes(&self) -> usize {
        self.backward.iter().chain([&self.forward]).map(Stepper::bytes).sum()
    }

    /// The bytes of the first match.
    pub fn find(&mut self, cx: &mut Ctx, text: &str, search: Search) -> Result<Option<Range<usize>>> {
        let (bytes, from, is_anchored) = (text.as_bytes(), search.from, search.anchor != Anchor::Neither);
        let (before, ahead) = bytes.split_at(from);
        let length = self.forward.walk(cx, before.last(), ahead.iter(), None, is_anchored)?;
        let Some(end) = length.map(|length| from + length) else { return Ok(None) };
        let Some(backward) = self.backward.as_mut().filter(|_| !is_anchored) else { return Ok(Some(from..end)) };
        let length = backward.walk(cx, bytes.get(end), bytes[from..end].iter().rev(), before.last(), true)?;
        Ok(length.map(|length| end - length..end))
    }

    /// The groups of a match, found by following all paths through it at once, in the order of their priority.
    pub fn groups(&self, cx: &mut Ctx, text: &str, whole: Range<usize>) -> Result<Option<Groups>> {
        type Path = (StateID, SmallVec<[Option<usize>; 8]>);
        let (nfa, bytes) = (self.forward.dfa.get_nfa(), text.as_bytes());
        let slots = nfa.group_info().slot_len();
        let mut waiting: Vec<Path> = vec![(nfa.start_anchored(), SmallVec::from_elem(None, slots))];
        let (mut moved, mut seen_at) = (Vec::new(), vec![usize::MAX; nfa.states().len()]);
        let (mut weight, mut work) = (Weight::default(), 0);
        for at in whole.start..=whole.end {
            while let Some((id, mut ends)) = waiting.pop() {
                work += 1 + slots / 8;
                if work >= 16 * WORK_PER_STEP {
                    weight.set((waiting.len() + moved.len()) * slots * size_of::<Option<usize>>());
                    cx.spend(std::mem::take(&mut work) / WORK_PER_STEP)?;
                }
                if std::mem::replace(&mut seen_at[id], at) == at {
                    continue;
                }
                match nfa.state(id) {
                    State::Match { .. } if at == whole.end => {
                        return Ok(Some(Groups::new(whole, ends.chunks(2).skip(1).map(|it| Some(it[0]?..it[1]?)))));
                    }
                    State::ByteRange { trans } if trans.matches(bytes, at) => moved.push((trans.next, ends)),
                    State::Sparse(sparse) => moved.extend(sparse.matches(bytes, at).map(|next| (next, ends))),
                    State::Dense(dense) => moved.extend(dense.matches(bytes, at).map(|next| (next, ends))),
                    State::Look { look, next } if nfa.look_matcher().matches(*look, bytes, at) => {
                        waiting.push((*next, ends))
                    }
                    State::Union { alternates } => {
                        cx.reserve(alternates.len() * size_of_val(&*ends))?;
                        waiting.extend(alternates.iter().rev().map(|next| (*next, ends.clone())));
                    }
                    State::BinaryUnion { alt1, alt2 } => waiting.extend([(*alt2, ends.clone()), (*alt1, ends)]),
                    State::Capture { next, slot, .. } => {
                        ends[slot.as_usize()] = Some(at);
                        waiting.push((*next, ends));
                    }
                    _ => {}
                }
            }
            waiting.extend(moved.drain(..).rev());
        }
        Ok(None)
    }
}

/// A deterministic automaton that makes its states as it meets them.
struct Stepper {
    dfa: DFA,
    cache: Cache,
}

impl Stepper {
    fn build(hir: &Hir, is_backward: bool) -> Option<Stepper> {
        let captures = if is_backward { WhichCaptures::None } else { WhichCaptures::All };
        let config = NFA::config().reverse(is_backward).which_captures(captures).nfa_size_limit(Some(LARGEST_NFA));
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(hir).ok()?;
        let kind = if is_backward { MatchKind::All } else { MatchKind::LeftmostFirst };
        let config = DFA::config().match_kind(kind).cache_capacity(LARGEST_CACHE).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(Stepper { cache: dfa.create_cache(), dfa })
    }

    fn bytes(&self) -> usize {
        self.dfa.get_nfa().memory_usage() + self.cache.memory_usage()
    }

    /// How many of `bytes` come before the end of the match. `behind` and `beyond` are the bytes around them.
    fn walk<'a>(
        &mut self,
        cx: &mut Ctx,
        behind: Option<&u8>,
        bytes: impl ExactSizeIterator<Item = &'a u8>,
        beyond: Option<&u8>,
        is_anchored: bool,
    ) -> Result<Option<usize>> {
        const BYTES_BETWEEN_LOOKS: usize = 1024;
        let anchored = if is_anchored { Anchored::Yes } else { Anchored::No };
        let config = start::Config::new().look_behind(behind.copied()).anchored(anchored);
        let mut state = self.dfa.start_state(&mut self.cache, &config).map_err(failure)?;
        let (length, mut found) = (bytes.len(), None);
        for (index, byte) in bytes.enumerate() {
            state = self.step(cx, state, *byte)?;
            // A match shows one byte late.
            if state.is_match() {
                found = Some(index);
            } else if state.is_dead() {
                return cx.spend(1 + index % BYTES_BETWEEN_LOOKS / 64).map(|()| found);
            }
            if index % BYTES_BETWEEN_LOOKS == BYTES_BETWEEN_LOOKS - 1 {
                cx.spend(BYTES_BETWEEN_LOOKS / 64)?;
            }
        }
        state = match beyond {
            Some(byte) => self.step(cx, state, *byte)?,
            None => self.dfa.next_eoi_state(&mut self.cache, state).map_err(failure)?,
        };
        cx.spend(1 + length % BYTES_BETWEEN_LOOKS / 64)?;
        Ok(if state.is_match() { Some(length) } else { found })
    }

    #[inline(always)]
    fn step(&mut self, cx: &mut Ctx, state: LazyStateID, byte: u8) -> Result<LazyStateID> {
        let known = (!state.is_tagged()).then(|| self.dfa.next_state_untagged(&self.cache, state, byte));
        match known {
            Some(next) if !next.is_unknown() => Ok(next),
            _ => self.step_slowly(cx, state, byte, known.is_some()),
        }
    }

    /// Making a state takes time in proportion to the pattern. From a match state, only growth shows that one was made.
    fn step_slowly(&mut self, cx: &mut Ctx, state: LazyStateID, byte: u8, is_unknown: bool) -> Result<LazyStateID> {
        let before = self.cache.memory_usage();
        let next = self.dfa.next_state(&mut self.cache, state, byte).map_err(failure)?;
        if is_unknown || self.cache.memory_usage() != before {
            cx.spend(1 + self.dfa.get_nfa().states().len() / (4 * WORK_PER_STEP))?;
        }
        Ok(next)
    }
}

/// The automaton is set up never to give up, so no script should see this.
fn failure(error: impl std::fmt::Display) -> Error {
    Error::new("InternalError", format!("a regex search failed: {error}"))
}
