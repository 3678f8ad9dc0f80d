//! The characteristics that a stream is known to have.

use std::fmt;

pub const SUBSIZED: i64 = 0x4000;

/// The bits are those of `Spliterator`'s constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u16);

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

    // Only a source has these four, and only its spliterator shows them.
    pub const NONNULL: Flags = Flags(0x100);
    pub const IMMUTABLE: Flags = Flags(0x400);
    pub const CONCURRENT: Flags = Flags(0x1000);
    /// The parts of a SIZED source do not know their sizes: it is not SUBSIZED, as most are.
    pub const UNEVEN: Flags = Flags(0x8000);
    /// What an array has, and the values given to `Stream.of`.
    pub const FIXED: Flags = Flags::LISTED.with(Flags::IMMUTABLE);
    pub const RANGE: Flags = Flags::ALL.with(Flags::IMMUTABLE).with(Flags::NONNULL);
    /// What the lines or the matches of a text have.
    pub const PIECES: Flags = Flags::ORDERED.with(Flags::NONNULL);

    /// From what a spliterator's `characteristics()` gives.
    pub fn from_bits(bits: i64) -> Flags {
        let flags = Flags(bits as u16).only(Flags::RANGE.with(Flags::CONCURRENT));
        if flags.has(Flags::SIZED) && bits & SUBSIZED == 0 { flags.with(Flags::UNEVEN) } else { flags }
    }

    /// The bit of one flag.
    pub const fn bit(self) -> i64 {
        self.0 as i64
    }

    /// What a spliterator's `characteristics()` gives.
    pub fn bits(self) -> i64 {
        let is_subsized = self.has(Flags::SIZED) && !self.has(Flags::UNEVEN);
        self.without(Flags::UNEVEN).bit() | if is_subsized { SUBSIZED } else { 0 }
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
