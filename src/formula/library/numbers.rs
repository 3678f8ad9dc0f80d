//! The functions of numbers that are built from vector operations.

use super::is_of;
use crate::formula::{Id, Integer, NONE, Op, Real, RealFunction, Term, Test, Traced, Tracer, Word};
use crate::platform::math;
use crate::source::Dialect;
use crate::value::arithmetic::{Unary, pow_double};
use crate::value::{Member, Primitive};

impl Tracer<'_> {
    pub(super) fn number_function(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        let class = ["Math", "Integer", "Long", "Double"].into_iter().find(|class| is_of(member, class));
        let is_number = |term: &Term| match term {
            Term::Object(reference) => Word::of(&reference.sample()).is_some(),
            _ => matches!(term, Term::Word(..) | Term::Either(..)),
        };
        let Some(class) = class.filter(|_| args.iter().all(is_number)) else { return Ok(None) };
        let args: Vec<_> = args.iter().map(|term| self.loaded(term)).collect();
        let is_leat = self.cx.dialect == Dialect::Leat;
        Ok(Some(match (class, member.name, &args[..]) {
            ("Math", "min", [a, b]) => self.promoted(Integer::Min, Some(Real::Min), a, b)?,
            ("Math", "max", [a, b]) => self.promoted(Integer::Max, Some(Real::Max), a, b)?,
            ("Math", "abs", [Term::Word(Word::Double, id)]) => {
                let size = self.constant(i64::MAX);
                Term::Word(Word::Double, self.integer(Integer::And, *id, size))
            }
            ("Math", "abs", [x @ Term::Word(..)]) => {
                self.unary(Unary::Negate, x).and_then(|it| self.promoted(Integer::Max, None, x, &it))?
            }
            ("Math", "sqrt", [x]) => self.on_doubles(Real::Sqrt, x, x)?,
            ("Math", "floor", [x]) => self.on_doubles(Real::Floor, x, x)?,
            ("Math", "ceil", [x]) => self.on_doubles(Real::Ceil, x, x)?,
            ("Math", "pow", [x, power]) if self.is_two(power) => self.on_doubles(Real::Multiply, x, x)?,
            ("Math", "pow", [x, power]) => self.real_function(pow_double, x, power)?,
            ("Math", "exp", [x]) => self.real_function(|x, _| math::exp(x), x, x)?,
            ("Math", "log", [x]) => self.real_function(|x, _| math::ln(x), x, x)?,
            ("Math", "sin", [x]) => self.real_function(|x, _| math::sin(x), x, x)?,
            ("Math", "cos", [x]) => self.real_function(|x, _| math::cos(x), x, x)?,
            ("Math", "round", [x]) => self.double(x).map(|x| self.round(x))?,
            ("Math", "floorMod", [a, b]) => self.floor_mod(a, b)?,
            ("Math", "addExact", [a, b]) if is_leat => self.promoted(Integer::Add, None, a, b)?,
            ("Math", "subtractExact", [a, b]) if is_leat => self.promoted(Integer::Subtract, None, a, b)?,
            ("Math", "multiplyExact", [a, b]) if is_leat => self.promoted(Integer::Multiply, None, a, b)?,
            ("Integer" | "Long", "sum", [a, b]) => self.promoted(Integer::Add, None, a, b)?,
            ("Integer" | "Long", "min", [a, b]) => self.promoted(Integer::Min, None, a, b)?,
            ("Integer" | "Long", "max", [a, b]) => self.promoted(Integer::Max, None, a, b)?,
            ("Integer", "valueOf", [int]) => self.convert(int, Primitive::Int)?,
            ("Long", "valueOf", [int]) => self.convert(int, self.long())?,
            ("Long", "bitCount", [x]) => {
                self.int(x).map(|x| Term::Word(Word::Int, self.integer(Integer::BitCount, x, x)))?
            }
            ("Double", "sum", [a, b]) => self.on_doubles(Real::Add, a, b)?,
            ("Double", "min", [a, b]) => self.on_doubles(Real::Min, a, b)?,
            ("Double", "max", [a, b]) => self.on_doubles(Real::Max, a, b)?,
            _ => return Ok(None),
        }))
    }

    pub(super) fn number_method(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        let primitive = match member.name {
            "intValue" => Primitive::Int,
            "longValue" => self.long(),
            "doubleValue" => Primitive::Double,
            _ => return Ok(None),
        };
        args.first().map(|number| self.cast(number, primitive)).transpose()
    }

    fn on_doubles(&mut self, op: Real, a: &Term, b: &Term) -> Traced {
        let (a, b) = (self.double(a)?, self.double(b)?);
        Ok(Term::Word(Word::Double, self.real(op, a, b)))
    }

    fn real_function(&mut self, function: fn(f64, f64) -> f64, a: &Term, b: &Term) -> Traced {
        let args = [self.double(a)?, self.double(b)?];
        Ok(Term::Word(Word::Double, self.masked(Op::Function(RealFunction(function)), &args)))
    }

    fn is_two(&self, term: &Term) -> bool {
        let Term::Word(word, id) = term else { return false };
        self.constant_of(*id).is_some_and(|bits| word.value(bits).to_double().is_ok_and(|number| number == 2.0))
    }

    fn round(&mut self, x: Id) -> Term {
        let [half, one] = [0.5f64, 1.0].map(|number| self.constant(number.to_bits() as i64));
        let floor = self.real(Real::Floor, x, x);
        let (fraction, above) = (self.real(Real::Subtract, x, floor), self.real(Real::Add, floor, one));
        let goes_up = self.test(Test::RealLessOrEqual, half, fraction);
        let nearest = self.select(goes_up, above, floor);
        Term::Word(Word::storing(self.long()), self.node(Op::ToLong, &[nearest]))
    }

    fn floor_mod(&mut self, a: &Term, b: &Term) -> Traced {
        let (dividend, divisor) = (self.int(a)?, self.int(b)?);
        let remainder = self.integer(Integer::Remainder, dividend, divisor);
        let signs = self.integer(Integer::Xor, remainder, divisor);
        let (differ, is_zero) = (self.test(Test::Less, signs, NONE), self.test(Test::Equal, remainder, NONE));
        let is_off = self.select(is_zero, NONE, differ);
        let correction = self.select(is_off, divisor, NONE);
        let result = self.integer(Integer::WrappingAdd, remainder, correction);
        Ok(self.checked_word(Word::Int, result))
    }
}
