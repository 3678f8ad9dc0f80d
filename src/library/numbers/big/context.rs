//! `MathContext`.

use crate::library::declare::members;
use crate::library::numbers::Rounding;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static MATH_CONTEXT: NativeClass = NativeClass::new(
    "java.math.MathContext",
    "How many digits a result keeps, and how it is rounded.",
    &[],
    &[MEMBERS],
)
.declared_as("final class MathContext implements Serializable");

#[derive(Clone, Copy, PartialEq)]
pub struct MathContext {
    /// Zero keeps all digits.
    pub precision: i64,
    pub rounding: Rounding,
}

impl MathContext {
    pub const UNLIMITED: MathContext = MathContext { precision: 0, rounding: Rounding::HalfUp };
}

impl Native for MathContext {
    fn class(&self) -> &'static NativeClass {
        &MATH_CONTEXT
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(&format!("precision={} roundingMode=", self.precision));
        cx.write(out, &self.rounding.into())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, _: &mut Ctx) -> Result<i32> {
        Ok((self.precision as i32).wrapping_add(self.rounding as i32 * 59))
    }
}

members! {
    static MEMBERS;

    /// Keeps every digit.
    /// MathContext.UNLIMITED.getPrecision() => 0
    /// java MathContext: MathContext UNLIMITED
    Constant UNLIMITED(_cx): Pure { MathContext::UNLIMITED }

    /// 7 digits, with a tie going to the even digit.
    /// MathContext.DECIMAL32 => precision=7 roundingMode=HALF_EVEN
    /// java MathContext: MathContext DECIMAL32
    Constant DECIMAL32(_cx): Pure { MathContext { precision: 7, rounding: Rounding::HalfEven } }

    /// 16 digits, with a tie going to the even digit.
    /// MathContext.DECIMAL64.getPrecision() => 16
    /// java MathContext: MathContext DECIMAL64
    Constant DECIMAL64(_cx): Pure { MathContext { precision: 16, rounding: Rounding::HalfEven } }

    /// 34 digits, with a tie going to the even digit.
    /// MathContext.DECIMAL128.getPrecision() => 34
    /// java MathContext: MathContext DECIMAL128
    Constant DECIMAL128(_cx): Pure { MathContext { precision: 34, rounding: Rounding::HalfEven } }

    /// Keeps so many significant digits. The rounding is `HALF_UP` unless it is given.
    /// new BigDecimal("3.14159").round(new MathContext(3)) => 3.14
    /// java MathContext: new(String)
    /// java MathContext: new(int)
    /// java MathContext: new(int, RoundingMode)
    Constructor new(_cx, precision: i64, rounding: Option<Rounding>): Pure {
        if precision < 0 {
            return Err(Error::new("IllegalArgumentException", "Digits < 0"));
        }
        MathContext { precision: precision.min(i32::MAX.into()), rounding: rounding.unwrap_or(Rounding::HalfUp) }
    }

    /// How many digits it keeps.
    /// new MathContext(3).getPrecision() => 3
    /// java MathContext: int getPrecision()
    Method getPrecision(_cx, this: &MathContext): Pure { this.precision }

    /// How it rounds.
    /// new MathContext(3).getRoundingMode() => HALF_UP
    /// java MathContext: RoundingMode getRoundingMode()
    Method getRoundingMode(_cx, this: &MathContext): Pure { this.rounding }
}
