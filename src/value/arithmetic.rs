//! Java's operators, on operands whose types only their tags tell. An integer's overflow throws in the leat dialect,
//! and wraps in the Java dialect.

use std::cmp::Ordering;

use super::{Ctx, Error, Result, Value};
use crate::source::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
}

impl Operator {
    pub fn apply(self, cx: &mut Ctx, left: &Value, right: &Value) -> Result<Value> {
        let result = match (left, right) {
            (Value::Str(_), _) | (_, Value::Str(_)) | (Value::Null, Value::Null) if self == Operator::Add => {
                return concatenate(cx, [left, right]);
            }
            (Value::Bool(a), Value::Bool(b)) => self.on_booleans(*a, *b).map(Value::Bool),
            _ if let Some((a, b)) = int(left).zip(int(right)) => {
                let is_shift =
                    matches!(self, Operator::ShiftLeft | Operator::ShiftRight | Operator::UnsignedShiftRight);
                let result = match cx.dialect {
                    Dialect::Leat => self.on_ints(a, b).map(Value::Int),
                    _ if left.is_long() || right.is_long() && !is_shift => self.wrapping_long(a, b).map(Value::Long),
                    Dialect::Java => self.wrapping_int(a as i32, b as i32).map(Value::from),
                };
                return result.ok_or_else(|| self.failure(a, b));
            }
            _ if let Some((a, b)) = float(left).zip(float(right)) => self.on_floats(a, b).map(Value::Float),
            _ => double(left).zip(double(right)).and_then(|(a, b)| self.on_doubles(a, b)).map(Value::Double),
        };
        result.ok_or_else(|| mismatch(self.symbol(), left, right))
    }

    /// `None` on overflow and on division by zero.
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Operator::Add => a.checked_add(b),
            Operator::Subtract => a.checked_sub(b),
            Operator::Multiply => a.checked_mul(b),
            Operator::Divide => a.checked_div(b),
            Operator::Remainder => (b != 0).then(|| a.wrapping_rem(b)),
            Operator::And => Some(a & b),
            Operator::Or => Some(a | b),
            Operator::Xor => Some(a ^ b),
            Operator::ShiftLeft => Some(a.wrapping_shl(b as u32)),
            Operator::ShiftRight => Some(a.wrapping_shr(b as u32)),
            Operator::UnsignedShiftRight => Some((a as u64).wrapping_shr(b as u32) as i64),
        }
    }

    /// Java's `long` arithmetic. `None` on division by zero.
    #[inline(always)]
    pub fn wrapping_long(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Operator::Add => Some(a.wrapping_add(b)),
            Operator::Subtract => Some(a.wrapping_sub(b)),
            Operator::Multiply => Some(a.wrapping_mul(b)),
            Operator::Divide => (b != 0).then(|| a.wrapping_div(b)),
            _ => self.on_ints(a, b),
        }
    }

    /// Java's `int` arithmetic. `None` on division by zero.
    #[inline(always)]
    pub fn wrapping_int(self, a: i32, b: i32) -> Option<i32> {
        match self {
            Operator::ShiftLeft => Some(a.wrapping_shl(b as u32)),
            Operator::ShiftRight => Some(a.wrapping_shr(b as u32)),
            Operator::UnsignedShiftRight => Some((a as u32).wrapping_shr(b as u32) as i32),
            _ => self.wrapping_long(a.into(), b.into()).map(|long| long as i32),
        }
    }

    /// `None` for the operators on bits. A double has so many more digits that rounding twice changes nothing.
    #[inline(always)]
    pub fn on_floats(self, a: f32, b: f32) -> Option<f32> {
        self.on_doubles(a.into(), b.into()).map(|double| double as f32)
    }

    /// `None` for the operators on bits.
    #[inline(always)]
    pub fn on_doubles(self, a: f64, b: f64) -> Option<f64> {
        match self {
            Operator::Add => Some(a + b),
            Operator::Subtract => Some(a - b),
            Operator::Multiply => Some(a * b),
            Operator::Divide => Some(a / b),
            Operator::Remainder => Some(a % b),
            _ => None,
        }
    }

    pub fn on_booleans(self, a: bool, b: bool) -> Option<bool> {
        match self {
            Operator::And => Some(a & b),
            Operator::Or => Some(a | b),
            Operator::Xor => Some(a ^ b),
            _ => None,
        }
    }

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"][self as usize]
    }

    #[cold]
    fn failure(self, a: i64, b: i64) -> Error {
        if b == 0 {
            return Error::new("ArithmeticException", "/ by zero");
        }
        overflow(format_args!("{a} {} {b}", self.symbol()))
    }
}

/// The bits of each say whether it holds for less, equal, greater and unordered operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less = 0b0001,
    Equal = 0b0010,
    LessOrEqual = 0b0011,
    Greater = 0b0100,
    GreaterOrEqual = 0b0110,
    NotEqual = 0b1101,
}

impl Comparison {
    /// `==` compares strings and numbers by value, and all else by identity.
    pub fn apply(self, left: &Value, right: &Value) -> Result<bool> {
        if let Some((a, b)) = int(left).zip(int(right)) {
            Ok(self.on_ints(a, b))
        } else if let Some((a, b)) = float(left).zip(float(right)) {
            Ok(self.on_doubles(a.into(), b.into()))
        } else if let Some((a, b)) = double(left).zip(double(right)) {
            Ok(self.on_doubles(a, b))
        } else if matches!(self, Comparison::Equal | Comparison::NotEqual) {
            Ok((left.plain_equals(right) == Some(true)) == (self == Comparison::Equal))
        } else if left.is_null() || right.is_null() {
            Err(mismatch(self.symbol(), left, right).help("test for null first, as in `x != null && x > 0`"))
        } else {
            Err(mismatch(self.symbol(), left, right).help("only numbers have `<` and `>`; objects have `compareTo`"))
        }
    }

    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64) -> bool {
        self.holds(Some(a.cmp(&b)))
    }

    #[inline(always)]
    pub fn on_doubles(self, a: f64, b: f64) -> bool {
        self.holds(a.partial_cmp(&b))
    }

    #[inline(always)]
    fn holds(self, ordering: Option<Ordering>) -> bool {
        (self as u8 >> ordering.map_or(3, |ordering| ordering as i8 + 1)) & 1 == 1
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Less => "<",
            Comparison::Equal => "==",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
            Comparison::NotEqual => "!=",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Plus,
    Negate,
    Not,
    Complement,
    /// Unlike `+ 1`, this keeps a character a character.
    Increment,
    Decrement,
}

impl Unary {
    /// [`Unary::apply`] in either dialect.
    #[inline]
    pub fn apply_in(self, dialect: Dialect, value: &Value) -> Result<Value> {
        Ok(match (dialect, self.apply(value)?) {
            (Dialect::Java, Value::Int(int)) if !value.is_long() => (int as i32).into(),
            (_, result) => result,
        })
    }

    /// An `Int` is taken for the leat dialect's.
    #[inline]
    pub fn apply(self, value: &Value) -> Result<Value> {
        let step = if self == Unary::Increment { 1 } else { -1 };
        Ok(match (self, value) {
            (Unary::Not, _) => Value::Bool(!value.to_bool()?),
            (Unary::Plus, Value::Long(_) | Value::Float(_)) => value.clone(),
            (Unary::Complement, Value::Long(long)) => Value::Long(!long),
            (Unary::Negate, Value::Long(long)) => Value::Long(long.wrapping_neg()),
            (Unary::Negate, Value::Float(float)) => Value::Float(-float),
            (Unary::Complement, _) => Value::Int(!value.to_int()?),
            (Unary::Plus, Value::Double(double)) => Value::Double(*double),
            (Unary::Plus, _) => Value::Int(value.to_int()?),
            (Unary::Negate, Value::Double(double)) => Value::Double(-double),
            (Unary::Negate, _) => {
                Value::Int(value.to_int()?.checked_neg().ok_or_else(|| overflow(format_args!("-({value:?})")))?)
            }
            (_, Value::Double(double)) => Value::Double(double + step as f64),
            (_, Value::Long(long)) => Value::Long(long.wrapping_add(step)),
            (_, Value::Float(float)) => Value::Float(float + step as f32),
            (_, Value::Char(code)) => Value::Char(super::narrow_to_char(i64::from(*code) + step)),
            _ => {
                let int = value.to_int()?;
                Value::Int(int.checked_add(step).ok_or_else(|| Operator::Add.failure(int, step))?)
            }
        })
    }
}

/// `Math.max`: NaN wins, and 0.0 is greater than -0.0.
#[inline]
pub fn max_double(a: f64, b: f64) -> f64 {
    if a == b {
        f64::from_bits(a.to_bits() & b.to_bits())
    } else if a > b || a.is_nan() {
        a
    } else {
        b
    }
}

/// `Math.min`: NaN wins, and -0.0 is less than 0.0.
#[inline]
pub fn min_double(a: f64, b: f64) -> f64 {
    -max_double(-a, -b)
}

/// `Math.pow`, which unlike C's gives NaN for 1 to an infinite or NaN power. A square is exact, as on the JVM.
#[inline]
pub fn pow_double(base: f64, power: f64) -> f64 {
    if power == 2.0 {
        return base * base;
    }
    if base.abs() == 1.0 && !power.is_finite() { f64::NAN } else { crate::platform::math::powf(base, power) }
}

/// The parts as one string.
pub fn concatenate<'a>(cx: &mut Ctx, parts: impl IntoIterator<Item = &'a Value>) -> Result<Value> {
    let mut text = String::with_capacity(64);
    for part in parts {
        cx.write(&mut text, part)?;
    }
    cx.spend(text.len() / 256)?;
    Ok(text.into())
}

fn int(value: &Value) -> Option<i64> {
    match value {
        Value::Int(int) | Value::Long(int) => Some(*int),
        Value::Char(code) => Some(i64::from(*code)),
        _ => None,
    }
}

fn float(value: &Value) -> Option<f32> {
    match value {
        Value::Float(float) => Some(*float),
        _ => int(value).map(|int| int as f32),
    }
}

fn double(value: &Value) -> Option<f64> {
    match value {
        Value::Double(double) => Some(*double),
        Value::Float(float) => Some(f64::from(*float)),
        _ => int(value).map(|int| int as f64),
    }
}

#[cold]
fn overflow(operation: std::fmt::Arguments) -> Error {
    Error::new("ArithmeticException", "integer overflow")
        .help(format!("{operation} does not fit in 64 bits, and leat's integers do not wrap around"))
}

#[cold]
fn mismatch(symbol: &str, left: &Value, right: &Value) -> Error {
    let class = if left.is_null() || right.is_null() { "NullPointerException" } else { "ClassCastException" };
    Error::new(class, format!("cannot apply `{symbol}` to {} and {}", left.type_name(), right.type_name()))
}
