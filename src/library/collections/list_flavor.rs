//! The rules in which the JDK's lists and queues differ.

use super::errors::{out_of_bounds, outside_array};
use crate::value::Error;

/// The JDK class whose rules a list follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavor {
    ArrayList,
    LinkedList,
    ArrayDeque,
    Vector,
    /// `Arrays.asList`.
    Array,
    /// `List.of`, which refuses even to look for null.
    Immutable,
    /// `Stream.toList`.
    Collected,
    Empty,
    Singleton,
    /// `Collections.nCopies`.
    Copies,
    CopyOnWrite,
    ConcurrentQueue,
}

impl Flavor {
    /// Whether it must be quick to change at its front.
    pub fn is_ring(self) -> bool {
        matches!(self, Flavor::LinkedList | Flavor::ArrayDeque | Flavor::ConcurrentQueue)
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Flavor::Immutable | Flavor::Collected | Flavor::Singleton | Flavor::Copies)
    }

    /// Whether it objects only to changes of its length.
    pub fn has_fixed_length(self) -> bool {
        matches!(self, Flavor::Array | Flavor::Empty)
    }

    pub fn refuses_null(self) -> bool {
        matches!(self, Flavor::ArrayDeque | Flavor::ConcurrentQueue)
    }

    /// Whether a traversal reads a snapshot rather than fail when the list changes.
    pub fn is_concurrent(self) -> bool {
        matches!(self, Flavor::CopyOnWrite | Flavor::ConcurrentQueue)
    }

    pub fn no_such_index(self, index: i64, length: usize) -> Error {
        let usual = format!("Index {index} out of bounds for length {length}");
        match self {
            Flavor::ArrayList | Flavor::Copies => out_of_bounds(usual),
            Flavor::LinkedList | Flavor::Singleton => out_of_bounds(format!("Index: {index}, Size: {length}")),
            Flavor::Empty => out_of_bounds(format!("Index: {index}")),
            Flavor::Immutable if matches!(length, 1 | 2) => out_of_bounds(format!("Index: {index} Size: {length}")),
            Flavor::Vector if index >= 0 => outside_array(format!("Array index out of range: {index}")),
            _ => outside_array(usual),
        }
    }

    /// The error for a place to insert at.
    pub fn no_such_gap(self, index: i64, length: usize) -> Error {
        match self {
            Flavor::Vector => outside_array(format!("{index} > {length}")),
            _ => out_of_bounds(format!("Index: {index}, Size: {length}")),
        }
    }
}
