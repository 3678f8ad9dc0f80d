//! The characteristics that a stream is known to have.

use std::fmt;

/// The bits are those of `Spliterator`'s constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    pub const NONE: Flags = Flags(0);
    pub const DISTINCT: Flags = Flags(0x01);
    /// In natural order. A comparator's order does not count.
    pub const SORTED: Flags = Flags(0x04);
    pub const ORDERED: Flags = Flags(0x10);
    pub const SIZED: Flags = Flags(0x40);
    /// What a list or an array has.
    pub const LISTED: Flags = Flags::ORDERED.with(Flags::SIZED);
    pub const ALL: Flags = Flags::LISTED.with(Flags::DISTINCT).with(Flags::SORTED);

    pub fn from_bits(bits: i64) -> Flags {
        Flags(bits as u8).only(Flags::ALL)
    }

    pub fn bits(self) -> i64 {
        self.0.into()
    }

    pub const fn has(self, all: Flags) -> bool {
        self.0 & all.0 == all.0
    }

    pub const fn with(self, more: Flags) -> Flags {
        Flags(self.0 | more.0)
    }

    pub const fn without(self, cleared: Flags) -> Flags {
        Flags(self.0 & !cleared.0)
    }

    pub const fn only(self, kept: Flags) -> Flags {
        Flags(self.0 & kept.0)
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        [(Flags::DISTINCT, "DISTINCT"), (Flags::SORTED, "SORTED"), (Flags::ORDERED, "ORDERED"), (Flags::SIZED, "SIZED")]
            .into_iter()
            .filter_map(move |(flag, name)| self.has(flag).then_some(name))
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.names().collect::<Vec<_>>().join(" "))
    }
}
