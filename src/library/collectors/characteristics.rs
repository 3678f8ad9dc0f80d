//! `Collector.Characteristics`.

use crate::library::call_static;
use crate::library::collections::{Table, new_set};
use crate::library::lang::{ENUM, library_enum};
use crate::value::{Ctx, NativeClass, Result, Value};

pub static CHARACTERISTICS: NativeClass = NativeClass::new(
    "java.util.stream.Collector$Characteristics",
    "What a collector promises about itself.",
    &[&ENUM],
    &[MEMBERS],
)
.declared_as("enum Collector.Characteristics");

library_enum! {
    static CONSTANTS, MEMBERS for CHARACTERISTICS as "Collector.Characteristics";
    "A parallel stream may use one container for all its elements.": CONCURRENT;
    "The result does not depend on the order of the elements.": UNORDERED;
    "The container is the result, so the finisher is not called.": IDENTITY_FINISH;
}

/// A set of the constants, with a bit for each ordinal.
#[derive(Clone, Copy)]
pub struct Characteristics(u8);

impl Characteristics {
    pub const NONE: Self = Self(0);
    pub const UNORDERED: Self = Self(1 << 1);
    pub const IDENTITY_FINISH: Self = Self(1 << 2);
    /// CONCURRENT and UNORDERED, which together let a parallel stream share one container.
    pub const SHARED: Self = Self(1).with(Self::UNORDERED);

    pub fn of(constants: &[Value]) -> Result<Self> {
        constants.iter().try_fold(Self::NONE, |all, constant| Ok(all.with(Self(1 << CONSTANTS.ordinal_of(constant)?))))
    }

    pub fn has(self, all: Self) -> bool {
        self.0 & all.0 == all.0
    }

    pub const fn with(self, more: Self) -> Self {
        Self(self.0 | more.0)
    }

    pub fn only(self, kept: Self) -> Self {
        Self(self.0 & kept.0)
    }

    pub fn to_set(self, cx: &mut Ctx) -> Result<Value> {
        let mut set = Table::default();
        for (ordinal, constant) in CONSTANTS.constants().iter().enumerate() {
            if self.has(Self(1 << ordinal)) {
                set.add(cx, constant)?;
            }
        }
        call_static(cx, "Collections", "unmodifiableSet", &[new_set(set)])
    }
}
