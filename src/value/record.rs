//! Instances of record classes.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, fence};

use triomphe::ThinArc;

use super::{Class, Value};
use crate::cycles::{Node, Traverse, Visitor};
use crate::memory::{self, OVERHEAD, release};

/// A shared handle of a record, which is one allocation of just its size. The fields never change, so reading them takes
/// no lock.
#[derive(Clone)]
pub struct Record(ThinArc<RecordHeader, Value>);

pub struct RecordHeader {
    pub class: Arc<Class>,
    is_tracked: AtomicBool,
}

impl Record {
    #[inline]
    pub fn new(class: Arc<Class>, fields: impl IntoIterator<Item = Value, IntoIter: ExactSizeIterator>) -> Self {
        let record = Record(ThinArc::from_header_and_iter(
            RecordHeader { class, is_tracked: AtomicBool::new(false) },
            fields.into_iter(),
        ));
        memory::charge(record.bytes());
        record
    }

    #[inline(always)]
    pub fn fields(&self) -> &[Value] {
        &self.0.slice
    }

    /// Notes that the cycle collector is told of what it holds. `false` means that it has been told before.
    pub(super) fn mark_tracked(&self) -> bool {
        !self.is_tracked.load(Relaxed) && !self.is_tracked.swap(true, Relaxed)
    }

    #[inline]
    fn bytes(&self) -> usize {
        OVERHEAD + size_of::<RecordHeader>() + size_of_val(self.fields())
    }

    #[inline(never)]
    fn end(&mut self) {
        memory::credit(self.bytes());
        self.0.with_arc_mut(|record| {
            // Numbers and strings hold no other value, so they can be dropped where they are.
            let fields = triomphe::Arc::get_mut(record).into_iter().flat_map(|record| record.slice_mut());
            fields
                .filter(|it| !it.is_plain() && !matches!(it, Value::Str(_)))
                .for_each(|it| release(std::mem::take(it)));
        });
    }
}

impl Deref for Record {
    type Target = RecordHeader;

    #[inline(always)]
    fn deref(&self) -> &RecordHeader {
        &self.0.header.header
    }
}

impl Drop for Record {
    #[inline]
    fn drop(&mut self) {
        if self.holders() == 1 {
            self.end();
        }
    }
}

impl Node for Record {
    fn address(&self) -> usize {
        self.0.heap_ptr().addr()
    }

    #[inline]
    fn holders(&self) -> usize {
        let count = ThinArc::strong_count(&self.0);
        fence(Acquire);
        count
    }

    fn traverse_inside<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self.fields());
    }
}

impl Traverse for Record {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit_shared(self);
    }
}
