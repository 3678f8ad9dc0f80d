//! The pipeline IR: a source, stages and a terminal, as data. Plans are built at run time, as a script calls
//! stream methods, so rules work across variables and functions.

mod batch;
mod column;
mod contents;
mod flags;
mod lifecycle;
mod protocol;
mod source;
mod stage;
mod terminal;

use std::sync::Arc;

pub use batch::{Batch, Intake, Need, Use};
pub use column::{Column, Records};
pub use contents::Contents;
pub use flags::{Flags, SUBSIZED};
pub use lifecycle::Lifecycle;
pub use protocol::{
    Accumulator, Collector, Downstream, EventFeed, Feed, Gatherer, Gathering, Notes, Spread, same_kind,
};
pub use source::{Parts, Source};
pub use stage::{Op, Opener, Stage};
pub use terminal::{Goal, Terminal};

use crate::cycles::{Traverse, holds};
use crate::memory::Weight;
use crate::source::{Dialect, Span};
use crate::value::{Primitive, Result, Value};

/// A stream that has not run yet.
pub struct Plan {
    pub source: Source,
    /// The call that made the source.
    pub origin: Place,
    pub source_flags: Flags,
    pub stages: Vec<Stage>,
    pub lifecycle: Arc<Lifecycle>,
    /// The memory of the stages. It goes with them to whatever runs them.
    pub weight: Weight,
}

/// One call in a chain, for explaining and for errors.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The method's name: `mapToInt`, `Files.lines`.
    pub name: &'static str,
    pub span: Span,
    /// The kind of the elements that leave it.
    pub kind: Kind,
    /// Its position as written. The source is 0.
    pub index: u32,
}

/// What a stream's elements are. `IntStream` and its siblings differ from `Stream` in this alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Object,
    Int,
    Long,
    Double,
}

impl Plan {
    pub fn new(origin: Place, source: Source, source_flags: Flags) -> Plan {
        Plan { source, origin, source_flags, stages: Vec::new(), lifecycle: Arc::default(), weight: Weight::default() }
    }

    /// Adds a stage, numbered by its position.
    #[inline]
    pub fn push(&mut self, op: Op, place: Place) {
        let index = self.stages.len() as u32 + 1;
        self.stages.push(Stage { op, place: Place { index, ..place } });
        self.weight.set(self.stages.capacity() * size_of::<Stage>());
    }

    /// The last call so far.
    pub fn end(&self) -> &Place {
        self.stages.last().map_or(&self.origin, |stage| &stage.place)
    }

    /// The characteristics of what enters the stage at `index`; past the last stage, of the whole plan.
    pub fn flags_before(&self, index: usize) -> Flags {
        self.stages.iter().take(index).fold(self.source_flags.only(Flags::ALL), |flags, stage| stage.flags(flags))
    }

    pub fn flags(&self) -> Flags {
        self.flags_before(self.stages.len())
    }

    /// Its characteristics, and while it has no stage, those that only a source has.
    pub fn spliterator_flags(&self) -> Flags {
        if self.stages.is_empty() { self.source_flags } else { self.flags() }
    }

    /// How many elements the plan gives, if that is known without running a stage.
    pub fn size(&mut self, cx: &mut crate::value::Ctx) -> Result<Option<u64>> {
        if !self.flags().has(Flags::SIZED) {
            return Ok(None);
        }
        Ok(self.source.size(cx)?.map(|size| self.size_from(size)))
    }

    /// How many elements a SIZED plan gives if its source has this many.
    pub fn size_from(&self, source: u64) -> u64 {
        self.stages.iter().fold(source, |size, stage| stage.op.size(size))
    }
}

impl Place {
    /// The origin of a plan that only carries on what earlier stages produced.
    pub const RELAY: Place = Place { name: "", span: Span::NONE, kind: Kind::Object, index: u32::MAX };

    pub fn is_relay(&self) -> bool {
        self.index == Place::RELAY.index
    }
}

impl Kind {
    pub fn primitive(self) -> Option<Primitive> {
        match self {
            Kind::Object => None,
            Kind::Int => Some(Primitive::Int),
            Kind::Long => Some(Primitive::Long),
            Kind::Double => Some(Primitive::Double),
        }
    }

    /// `value` as an element of this kind.
    #[inline]
    pub fn convert(self, dialect: Dialect, value: Value) -> Result<Value> {
        match (self, &value) {
            (Kind::Object, _) | (Kind::Int, Value::Int(_)) | (Kind::Double, Value::Double(_)) => Ok(value.moved()),
            (Kind::Long, Value::Int(int)) => Ok(dialect.long(*int)),
            (Kind::Long, _) => value.to_int().map(|int| dialect.long(int)),
            (Kind::Double, _) => value.to_double().map(Value::Double),
            _ => value.to_int().map(Value::Int),
        }
    }
}

impl Traverse for Plan {
    holds!(source, stages, lifecycle);
}
