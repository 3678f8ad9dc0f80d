//! What is certain about each value beyond its type: whether a stream is sized or endless, which file it holds open.

mod operations;
mod purity;
mod sources;

pub use operations::{Appetite, Operation, terminal};
pub use purity::Purity;

use super::MAIN;
use super::calls::{Call, plain};
use super::usage::{Holder, HolderId, Role, Usage, Use};
use crate::analyze::Declarations;
use crate::analyze::tree::{ExpressionId, Tree};
use crate::source::Span;

/// Keeps the time linear where a rule follows a chain from each of its calls.
const MOST_FOLLOWED: usize = 64;

pub struct Facts<'a> {
    pub tree: &'a Tree,
    pub usage: Usage<'a>,
    pub known: &'a Declarations,
    text: &'a str,
    /// One for each expression of the tree.
    facts: Vec<Fact>,
}

#[derive(Clone, Copy)]
pub enum Fact {
    Unknown,
    Collection {
        is_sized: bool,
        is_unsynchronized: bool,
    },
    /// A map or a `StringBuilder` that is not safe for threads.
    Unsynchronized,
    /// A reader or writer on a file, and where that was opened.
    File(Span),
    Stream(Flow),
}

impl Fact {
    /// Where the file was opened that closing this value would close.
    pub fn opened_at(self) -> Option<Span> {
        match self {
            Fact::File(span) => Some(span),
            Fact::Stream(flow) => flow.opened_at,
            _ => None,
        }
    }
}

/// What is certain about a stream. The default says nothing.
#[derive(Clone, Copy, Default)]
pub struct Flow {
    pub is_sized: bool,
    pub is_parallel: bool,
    pub is_distinct: bool,
    /// Whether it may have been made from a single element.
    pub may_be_single: bool,
    pub opened_at: Option<Span>,
    /// The infinite source that nothing has cut short.
    pub endless_source: Option<Span>,
    /// A barrier that waits for the end of an infinite source, and that source.
    pub stuck_barrier: Option<(Span, Span)>,
    pub last_peek: Option<Span>,
}

impl<'a> Facts<'a> {
    pub fn new(tree: &'a Tree, known: &'a Declarations, text: &'a str) -> Facts<'a> {
        let (usage, facts) = (Usage::of(tree, known, text), vec![Fact::Unknown; tree.expressions.len()]);
        let mut all = Facts { tree, usage, known, text, facts };
        for position in 0..all.usage.order.len() {
            let id = all.usage.order[position];
            all.facts[id.0 as usize] = match all.find(id) {
                Fact::Unknown => sources::of_type(known, &tree[id].ty),
                fact => fact,
            };
        }
        all
    }

    /// What follows from where a value comes from.
    fn find(&self, id: ExpressionId) -> Fact {
        if let Some(call) = Call::at(self.tree, id) {
            return match self.on_stream(&call) {
                Some((_, Operation::Terminal(_))) => operations::result_of_terminal(call.name),
                Some((flow, operation)) => Fact::Stream(operations::flow_after(self, flow, operation, &call)),
                None => sources::of_call(self, &call),
            };
        }
        match self.use_of(id).holder.map(|holder| &self.usage.holders[holder]) {
            Some(&Holder { initializer: Some(value), is_reassigned: false, ref reads, .. }) => match self.of(value) {
                // Another use may be the one that runs the `peek`.
                Fact::Stream(flow) if reads.len() > 1 => Fact::Stream(Flow { last_peek: None, ..flow }),
                fact => fact,
            },
            _ => self.of(plain(self.tree, id)),
        }
    }

    pub fn of(&self, id: ExpressionId) -> Fact {
        self.facts[id.0 as usize]
    }

    pub fn use_of(&self, id: ExpressionId) -> Use {
        self.usage.uses[id.0 as usize]
    }

    /// Every expression that can run, each after its operands.
    pub fn expressions(&self) -> impl Iterator<Item = ExpressionId> {
        self.usage.order.iter().copied()
    }

    pub fn calls(&self) -> impl Iterator<Item = Call<'a>> {
        self.expressions().filter_map(|id| Call::at(self.tree, id))
    }

    /// The call that an expression is, within any conversions.
    pub fn call(&self, id: ExpressionId) -> Option<Call<'a>> {
        Call::at(self.tree, plain(self.tree, id))
    }

    /// The call before this one in its chain.
    pub fn before(&self, call: &Call) -> Option<Call<'a>> {
        self.call(call.receiver?)
    }

    /// The call that is made on the value of an expression.
    pub fn after(&self, id: ExpressionId) -> Option<Call<'a>> {
        if let Role::Receiver(next) = self.use_of(id).role { Call::at(self.tree, next) } else { None }
    }

    /// A call, and those before it in its chain.
    pub fn calls_up_to(&self, last: Call<'a>) -> impl Iterator<Item = Call<'a>> {
        std::iter::successors(Some(last), |call| self.before(call)).take(MOST_FOLLOWED)
    }

    /// A call, and those after it in its chain.
    pub fn calls_from(&self, first: Call<'a>) -> impl Iterator<Item = Call<'a>> {
        std::iter::successors(Some(first), |call| self.after(call.id)).take(MOST_FOLLOWED)
    }

    /// The stream that a call is made on, and what it does to that.
    pub fn on_stream(&self, call: &Call) -> Option<(Flow, Operation)> {
        let flow = match self.of(call.receiver?) {
            Fact::Stream(flow) => flow,
            // The leat dialect lends a collection the stages of a stream.
            Fact::Collection { is_sized, .. } if self.is_stream(call.id) && is_streams(call) => {
                Flow { is_sized, ..Flow::default() }
            }
            _ => return None,
        };
        Some((flow, operations::operation(call.name, self.is_stream(call.id))?))
    }

    pub fn operation(&self, call: &Call) -> Option<Operation> {
        self.on_stream(call).map(|(_, operation)| operation)
    }

    fn is_stream(&self, id: ExpressionId) -> bool {
        sources::is_library(self.known, &self.tree[id].ty, "BaseStream")
    }

    /// The variable or field that an expression is. One that no user has named stands for its value.
    pub fn holder(&self, id: ExpressionId) -> Option<HolderId> {
        let holder = self.use_of(plain(self.tree, id)).holder?;
        match self.usage.holders[holder] {
            Holder { name: "", initializer, .. } => self.use_of(plain(self.tree, initializer?)).holder,
            _ => Some(holder),
        }
    }

    /// From an expression to the end of the calls that are made on it.
    pub fn chain_span(&self, id: ExpressionId) -> Span {
        let last = std::iter::successors(self.after(id), |call| self.after(call.id)).last();
        last.map_or(self.tree[id].span, |last| self.tree[id].span.to(last.span))
    }

    /// The code at a span, if it is short enough to quote in a message.
    pub fn quote(&self, span: Span) -> &str {
        const LONGEST: usize = 60;
        let code = self.text.get(span.start as usize..span.end as usize).filter(|_| span.source == MAIN);
        code.filter(|code| code.len() <= LONGEST && !code.contains(char::is_control)).unwrap_or("...")
    }

    pub fn code(&self, id: ExpressionId) -> &str {
        self.quote(self.tree[id].span)
    }
}

fn is_streams(call: &Call) -> bool {
    call.is_of("Stream") || call.is_of("BaseStream")
}
