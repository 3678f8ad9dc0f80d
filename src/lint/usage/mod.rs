//! What becomes of each value in the tree, and where it stands in the flow of control.

mod walk;

use foldhash::HashMap;

use crate::analyze::tree::{BodyId, ExpressionId};
use crate::source::Span;

#[derive(Default)]
pub struct Usage<'a> {
    /// The expressions that can run, each after its operands.
    pub order: Vec<ExpressionId>,
    /// One for each expression of the tree.
    pub uses: Vec<Use>,
    pub holders: Vec<Holder<'a>>,
    pub regions: Vec<Region>,
    /// The region that is the whole of each body.
    pub bodies: HashMap<BodyId, RegionId>,
}

#[derive(Clone, Copy, Default)]
pub struct Use {
    pub role: Role,
    pub context: Context,
    /// The variable or field that the expression is.
    pub holder: Option<HolderId>,
    /// For a call, whether its arguments contain a `throw` or a `System.exit`.
    pub may_abort: bool,
}

/// What becomes of a value. Conversions and casts pass their own role on to their operand.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    Discarded,
    Initializes(HolderId),
    /// It is the place on the left of an assignment.
    Assigned,
    /// This call or method reference is made on it.
    Receiver(ExpressionId),
    Argument(ExpressionId),
    /// A for-each loop runs over it.
    Iterated,
    /// A `try` closes it.
    Resource,
    /// It is returned, stored or computed with.
    #[default]
    HandedOn,
}

#[derive(Clone, Copy, Default)]
pub struct Context {
    pub body: BodyId,
    pub region: RegionId,
    /// Whether a `catch` is waiting for it.
    pub is_caught: bool,
    pub is_synchronized: bool,
}

pub type HolderId = usize;

/// A variable, or a field of `this`.
#[derive(Default)]
pub struct Holder<'a> {
    pub name: &'a str,
    /// Where it is declared. It is not shown for a field without an initializer.
    pub span: Span,
    /// Where its declaration runs. A field has none.
    pub home: Option<Context>,
    pub initializer: Option<ExpressionId>,
    /// Where it is read, as sorted offsets in the text.
    pub reads: Vec<u32>,
    pub is_reassigned: bool,
    /// Whether another body than its own assigns it.
    pub is_assigned_elsewhere: bool,
    /// Whether it may be read in ways that are not counted, as a field may.
    pub is_read_elsewhere: bool,
}

impl Holder<'_> {
    pub fn is_read_within(&self, span: Span) -> bool {
        self.reads.get(self.reads.partition_point(|read| *read < span.start)).is_some_and(|read| *read < span.end)
    }
}

/// Regions are numbered in the order in which they start.
pub type RegionId = usize;

/// A branch, a loop or a body. What stands directly in it has run before anything later in it.
#[derive(Clone, Copy)]
pub struct Region {
    /// The last region within it, or itself.
    last: RegionId,
    pub is_loop: bool,
    /// Whether it contains a `break`, `continue`, `return`, `yield`, `throw` or `System.exit`.
    pub may_jump: bool,
}

impl Usage<'_> {
    pub fn encloses(&self, outer: RegionId, inner: RegionId) -> bool {
        (outer..=self.regions[outer].last).contains(&inner)
    }
}
