//! How a value shows the collector what it holds.

use std::any::Any;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{Ordering::Acquire, fence};

use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};

use super::graph::{Node, Scan};

/// Something that may hold values. [`holds!`](super::holds) writes the method for a struct.
///
/// Leaving a field out is safe: a cycle through it is merely never freed. What must not happen is to visit a field
/// twice, or to visit what lies behind an `Arc` instead of the `Arc` itself. Whatever can change lies in a `Mutex`.
pub trait Traverse {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>);
}

/// What a `Mutex` holds, if taking it out can break a cycle.
pub trait Contents: Traverse {
    /// Leaves it empty, and gives what it held.
    fn take_all(&mut self) -> Box<dyn Any>;
}

/// Writes a `traverse` method that visits these fields.
macro_rules! holds {
    ($($field:tt),+) => {
        fn traverse<'a>(&'a self, visitor: &mut $crate::cycles::Visitor<'a>) {
            $(visitor.visit(&self.$field);)+
        }
    };
}
pub(crate) use holds;

/// Implements [`Traverse`] for trait objects whose trait has a `traverse` method of its own.
macro_rules! traverse_dyn {
    ($($name:ident),+) => {$(
        impl $crate::cycles::Traverse for dyn $name {
            fn traverse<'a>(&'a self, visitor: &mut $crate::cycles::Visitor<'a>) {
                $name::traverse(self, visitor);
            }
        }
    )+};
}
pub(crate) use traverse_dyn;

/// How many unshared values in a row count as parts of their holder, before one becomes a node of the graph.
const MOST_INLINED: u32 = 16;

pub struct Visitor<'a> {
    scan: &'a RefCell<Scan>,
    /// The locks taken so far, if they are to be kept.
    locks: Option<Vec<Lock<'a>>>,
    /// Under a lock, how many unshared values lie between it and here.
    inlined: Option<u32>,
}

pub(super) struct Lock<'a> {
    pub contents: MappedMutexGuard<'a, dyn Contents>,
    /// Whether dropping the contents makes script code run.
    pub has_handlers: bool,
}

impl<'a> Visitor<'a> {
    #[inline]
    pub fn visit<T: Traverse + ?Sized>(&mut self, held: &'a T) {
        held.traverse(self);
    }

    /// Says that dropping what is being visited makes script code run, which must find its values whole.
    pub fn note_close_handlers(&mut self) {
        self.scan.borrow_mut().has_handlers = true;
    }

    pub(super) fn new(scan: &'a RefCell<Scan>, keeps_locks: bool) -> Self {
        Visitor { scan, locks: keeps_locks.then(Vec::new), inlined: None }
    }

    pub(super) fn into_locks(self) -> Vec<Lock<'a>> {
        self.locks.unwrap_or_default()
    }

    pub(super) fn lock_count(&self) -> usize {
        self.locks.as_ref().map_or(0, Vec::len)
    }

    pub fn visit_shared<T: Node + Clone + 'static>(&mut self, shared: &'a T) {
        match self.inlined {
            // No other thread can reach what only a locked container holds.
            Some(depth) if depth < MOST_INLINED && shared.holders() == 1 => {
                self.inlined = Some(depth + 1);
                shared.traverse_inside(self);
                self.inlined = Some(depth);
            }
            under_lock => {
                self.scan.borrow_mut().add_edge(shared.address(), under_lock.is_some(), || Box::new(shared.clone()))
            }
        }
    }

    /// Visits each of a run of values.
    pub fn visit_all<T: Traverse + 'a>(&mut self, all: impl IntoIterator<Item = &'a T>) {
        let count = all.into_iter().map(|held| held.traverse(self)).count();
        self.scan.borrow_mut().work += count;
    }
}

impl<T: Traverse + ?Sized + 'static> Traverse for Arc<T> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit_shared(self);
    }
}

impl<T: Traverse + ?Sized> Node for Arc<T> {
    fn address(&self) -> usize {
        Arc::as_ptr(self).addr()
    }

    fn holders(&self) -> usize {
        let count = Arc::strong_count(self);
        // Whatever a thread did before it let go of this is seen from here on.
        fence(Acquire);
        count
    }

    fn traverse_inside<'a>(&'a self, visitor: &mut Visitor<'a>) {
        T::traverse(self, visitor);
    }
}

impl<T: Contents + 'static> Traverse for Mutex<T> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        // What is locked is in use. Its contents then seem to be held from outside, and so they stay.
        let Some(contents) = self.try_lock() else { return };
        Visitor { scan: visitor.scan, locks: None, inlined: visitor.inlined.or(Some(0)) }.visit(&*contents);
        if let Some(locks) = &mut visitor.locks {
            let has_handlers = std::mem::take(&mut visitor.scan.borrow_mut().has_handlers);
            locks.push(Lock { contents: MutexGuard::map(contents, |it| it as &mut dyn Contents), has_handlers });
        }
    }
}

impl<T: Traverse + ?Sized> Traverse for Box<T> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        // Boxes nest as deeply as a script chains its streams.
        stacker::maybe_grow(128 << 10, 1 << 20, || T::traverse(self, visitor));
    }
}

impl<T: Traverse> Traverse for Option<T> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        self.iter().for_each(|held| held.traverse(visitor));
    }
}

impl<T: Traverse> Traverse for [T] {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit_all(self);
    }
}

impl<T: Traverse, const N: usize> Traverse for [T; N] {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit_all(self);
    }
}

impl<T: Traverse> Traverse for Vec<T> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit_all(self);
    }
}

impl<T: Traverse> Traverse for VecDeque<T> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        stacker::maybe_grow(128 << 10, 1 << 20, || visitor.visit_all(self));
    }
}

impl<A: Traverse, B: Traverse> Traverse for (A, B) {
    holds!(0, 1);
}

impl Traverse for () {
    fn traverse<'a>(&'a self, _: &mut Visitor<'a>) {}
}

impl Traverse for crate::memory::Weight {
    fn traverse<'a>(&'a self, _: &mut Visitor<'a>) {}
}

/// Implements [`Contents`] for types whose default is empty.
macro_rules! empty_by_default {
    ($([$($generics:tt)*] $type:ty),+ $(,)?) => {$(
        impl<$($generics)*> $crate::cycles::Contents for $type {
            fn take_all(&mut self) -> Box<dyn std::any::Any> {
                Box::new(std::mem::take(self))
            }
        }
    )+};
}
pub(crate) use empty_by_default;

empty_by_default! {
    [T: Traverse + 'static] Option<T>,
    [T: Traverse + 'static] Vec<T>,
    [T: Traverse + 'static] VecDeque<T>,
    [T: Traverse + Default + 'static] Arc<T>,
    [A: Traverse + Default + 'static, B: Traverse + Default + 'static] (A, B),
}
