//! `RoundingMode`.

use std::cmp::Ordering;

use crate::library::declare::Argument;
use crate::library::lang::{ENUM, library_enum};
use crate::value::{Ctx, Error, NativeClass, Result, Value};

pub static ROUNDING_MODE: NativeClass =
    NativeClass::new("java.math.RoundingMode", "What becomes of the digits that are dropped.", &[&ENUM], &[CONSTANTS])
        .declared_as("enum RoundingMode");

library_enum! {
    static MODES, CONSTANTS for ROUNDING_MODE as "RoundingMode";
    "Away from zero.": UP;
    "Toward zero.": DOWN;
    "Toward the greater number.": CEILING;
    "Toward the lesser number.": FLOOR;
    "To the nearest, and a tie away from zero.": HALF_UP;
    "To the nearest, and a tie toward zero.": HALF_DOWN;
    "To the nearest, and a tie to the even digit.": HALF_EVEN;
    "Throws unless the result is exact.": UNNECESSARY;
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Rounding {
    Up,
    Down,
    Ceiling,
    Floor,
    HalfUp,
    HalfDown,
    #[default]
    HalfEven,
    Unnecessary,
}

impl Rounding {
    /// Whether the last digit that is kept grows by one. `dropped` is not zero, and is compared with a half.
    pub fn goes_up(self, is_negative: bool, is_odd: bool, dropped: Ordering) -> Result<bool> {
        Ok(match self {
            Rounding::Up => true,
            Rounding::Down => false,
            Rounding::Ceiling => !is_negative,
            Rounding::Floor => is_negative,
            Rounding::HalfUp => dropped.is_ge(),
            Rounding::HalfDown => dropped.is_gt(),
            Rounding::HalfEven => dropped.is_gt() || dropped.is_eq() && is_odd,
            Rounding::Unnecessary => return Err(Error::new("ArithmeticException", "Rounding necessary")),
        })
    }
}

impl From<Rounding> for Value {
    fn from(rounding: Rounding) -> Value {
        MODES.constant(rounding as usize)
    }
}

/// A constant of the enum, or one of the numbers that stood for them before it.
impl Argument<'_> for Rounding {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        use Rounding::*;
        let ordinal = value.to_int().map(|int| int as usize).or_else(|_| MODES.ordinal_of(value))?;
        let mode = [Up, Down, Ceiling, Floor, HalfUp, HalfDown, HalfEven, Unnecessary].get(ordinal).copied();
        mode.ok_or_else(|| Error::new("IllegalArgumentException", "Invalid rounding mode"))
    }
}
