//! The hold that a reader or a writer has on a store.

use std::ops::{Deref, DerefMut};

use parking_lot::MutexGuard;

use super::State;

pub enum Guard<'a> {
    Locked(MutexGuard<'a, State>),
    Frozen(&'a State),
}

impl Deref for Guard<'_> {
    type Target = State;

    #[inline(always)]
    fn deref(&self) -> &State {
        match self {
            Guard::Locked(state) => state,
            Guard::Frozen(state) => state,
        }
    }
}

impl DerefMut for Guard<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut State {
        match self {
            Guard::Locked(state) => state,
            Guard::Frozen(_) => unreachable!("a frozen store is only in maps that are read-only"),
        }
    }
}
