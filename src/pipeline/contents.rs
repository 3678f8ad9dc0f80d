//! What a reduction or a gatherer holds while it runs, for a trace to show.

use crate::value::Value;

/// How many items or entries [`Contents`] copies at most.
const MOST: usize = 24;

/// A small copy of a running operation's state. Making it runs no script code.
#[derive(Default)]
pub enum Contents {
    /// It keeps nothing, or has nothing yet.
    #[default]
    Nothing,
    Value(Value),
    /// The latest items, and whether earlier ones are left out.
    List(Vec<Value>, bool),
    /// The first entries, and whether later ones are left out.
    Map(Vec<(Value, Contents)>, bool),
    /// Several parts, each with its name.
    Parts(Vec<(&'static str, Contents)>),
}

impl Contents {
    pub fn of(value: Option<&Value>) -> Contents {
        value.cloned().map_or(Contents::Nothing, Contents::Value)
    }

    pub fn list(items: impl ExactSizeIterator<Item = Value> + DoubleEndedIterator) -> Contents {
        let is_cut = items.len() > MOST;
        let mut latest: Vec<_> = items.rev().take(MOST).collect();
        latest.reverse();
        Contents::List(latest, is_cut)
    }

    pub fn map(mut entries: impl Iterator<Item = (Value, Contents)>) -> Contents {
        Contents::Map(entries.by_ref().take(MOST).collect(), entries.next().is_some())
    }
}
