//! Java's operators and conversions on terms. Each agrees with its namesake on values, or refuses.

use super::{ALL, Id, Integer, NONE, Op, Real, Refusal, Shape, Term, Test, Traced, Tracer, Word};
use crate::value::MemberCode;
use crate::value::arithmetic::{Comparison, Operator, Unary};
use crate::value::{Primitive, Value};

fn not_numbers() -> Refusal {
    "computes with something other than numbers and booleans of fixed types".into()
}

impl Tracer<'_> {
    /// The integer that a term widens to.
    pub fn int(&mut self, term: &Term) -> Traced<Id> {
        match &self.loaded(term) {
            Term::Word(Word::Int | Word::Char, id) => Ok(*id),
            Term::Either(mask, arms) => self.on_arms(*mask, arms, Self::int),
            _ => Err(not_numbers()),
        }
    }

    /// The double that a term widens to.
    pub fn double(&mut self, term: &Term) -> Traced<Id> {
        match &self.loaded(term) {
            Term::Word(Word::Double, id) => Ok(*id),
            Term::Either(mask, arms) => self.on_arms(*mask, arms, Self::double),
            _ => self.int(term).map(|int| self.node(Op::ToDouble, &[int])),
        }
    }

    pub fn boolean(&mut self, term: &Term) -> Traced<Id> {
        if let Term::Word(Word::Bool, id) = self.loaded(term) { Ok(id) } else { Err(not_numbers()) }
    }

    fn on_arms(&mut self, mask: Id, arms: &[Term; 2], widen: fn(&mut Self, &Term) -> Traced<Id>) -> Traced<Id> {
        let (inside, outside) = self.nested(|tracer| Ok((widen(tracer, &arms[0])?, widen(tracer, &arms[1])?)))?;
        Ok(self.select(mask, inside, outside))
    }

    /// Traces `body` for the lanes of a mask.
    fn within<T>(&mut self, mask: Id, body: impl FnOnce(&mut Self) -> Traced<T>) -> Traced<T> {
        self.nested(|tracer| {
            tracer.mask = tracer.and(tracer.mask, mask);
            body(tracer)
        })
    }

    pub fn integer(&mut self, op: Integer, a: Id, b: Id) -> Id {
        let can_fail = match op {
            Integer::Add | Integer::Subtract | Integer::Multiply => true,
            Integer::Divide | Integer::Remainder => self.constant_of(b).is_none_or(|divisor| divisor <= 0),
            _ => false,
        };
        self.node(Op::Integer(op), &[a, b, self.mask][..2 + usize::from(can_fail)])
    }

    pub fn real(&mut self, op: Real, a: Id, b: Id) -> Id {
        self.node(Op::Real(op), &[a, b])
    }

    pub fn test(&mut self, test: Test, a: Id, b: Id) -> Id {
        self.node(Op::Test(test, false), &[a, b])
    }

    pub fn binary(&mut self, operator: Operator, left: &Term, right: &Term) -> Traced {
        let (on_ints, on_doubles) = match operator {
            Operator::Add => (Integer::Add, Some(Real::Add)),
            Operator::Subtract => (Integer::Subtract, Some(Real::Subtract)),
            Operator::Multiply => (Integer::Multiply, Some(Real::Multiply)),
            Operator::Divide => (Integer::Divide, Some(Real::Divide)),
            Operator::Remainder => (Integer::Remainder, Some(Real::Remainder)),
            Operator::And => (Integer::And, None),
            Operator::Or => (Integer::Or, None),
            Operator::Xor => (Integer::Xor, None),
            Operator::ShiftLeft => (Integer::ShiftLeft, None),
            Operator::ShiftRight => (Integer::ShiftRight, None),
            Operator::UnsignedShiftRight => (Integer::UnsignedShiftRight, None),
        };
        match (left, right) {
            (Term::Word(Word::Bool, a), Term::Word(Word::Bool, b)) if operator.on_booleans(true, true).is_some() => {
                Ok(Term::Word(Word::Bool, self.integer(on_ints, *a, *b)))
            }
            _ => self.promoted(on_ints, on_doubles, left, right),
        }
    }

    /// The operation on integers, unless one of the two is a double.
    pub fn promoted(&mut self, on_ints: Integer, on_doubles: Option<Real>, left: &Term, right: &Term) -> Traced {
        let (left, right) = (&self.loaded(left), &self.loaded(right));
        if let Some((mask, [inside, outside])) = arms_of(left, right) {
            let inside = self.within(mask, |it| it.promoted(on_ints, on_doubles, inside.0, inside.1))?;
            let others = self.not(mask);
            let outside = self.within(others, |it| it.promoted(on_ints, on_doubles, outside.0, outside.1))?;
            return self.merge(mask, &inside, &outside).ok_or_else(not_numbers);
        }
        if has_double(left, right) {
            let (a, b) = (self.double(left)?, self.double(right)?);
            return Ok(Term::Word(Word::Double, self.real(on_doubles.ok_or_else(not_numbers)?, a, b)));
        }
        let (a, b) = (self.int(left)?, self.int(right)?);
        Ok(Term::Word(Word::Int, self.integer(on_ints, a, b)))
    }

    pub fn unary(&mut self, operator: Unary, term: &Term) -> Traced {
        let (term, one) = (&self.loaded(term), Term::Word(Word::Int, self.constant(1)));
        match (operator, term) {
            (Unary::Not, _) => self.boolean(term).map(|mask| Term::Word(Word::Bool, self.not(mask))),
            (Unary::Complement, _) => self.promoted(Integer::Xor, None, term, &Term::Word(Word::Int, ALL)),
            (Unary::Plus, Term::Word(Word::Double, _)) => Ok(term.clone()),
            (Unary::Plus, _) => Ok(Term::Word(Word::Int, self.int(term)?)),
            (Unary::Negate, Term::Word(Word::Double, id)) => {
                let sign = self.constant(i64::MIN);
                Ok(Term::Word(Word::Double, self.integer(Integer::Xor, *id, sign)))
            }
            // Subtracting from zero would lose the sign of a double zero.
            (Unary::Negate, Term::Either(..)) if self.int(term).is_err() => Err(not_numbers()),
            (Unary::Negate, _) => self.binary(Operator::Subtract, &Term::Word(Word::Int, NONE), term),
            (Unary::Increment, Term::Word(Word::Int | Word::Double, _)) => self.binary(Operator::Add, term, &one),
            (Unary::Decrement, Term::Word(Word::Int | Word::Double, _)) => self.binary(Operator::Subtract, term, &one),
            _ => Err(not_numbers()),
        }
    }

    pub fn compare(&mut self, comparison: Comparison, left: &Term, right: &Term) -> Traced<Id> {
        let (less, equal) = match comparison {
            Comparison::Greater => return self.compare(Comparison::Less, right, left),
            Comparison::GreaterOrEqual => return self.compare(Comparison::LessOrEqual, right, left),
            Comparison::NotEqual => return self.compare(Comparison::Equal, left, right).map(|same| self.not(same)),
            _ => (comparison != Comparison::Equal, comparison != Comparison::Less),
        };
        if !less && (matches!(left, Term::Object(_)) || matches!(right, Term::Object(_))) {
            return self.cell_equals(left, right).map_or_else(|| self.are_identical(left, right), Ok);
        }
        let (left, right) = (&self.loaded(left), &self.loaded(right));
        match (left, right) {
            (Term::Word(Word::Bool, a), Term::Word(Word::Bool, b)) if !less => Ok(self.test(Test::Equal, *a, *b)),
            _ if let Some((mask, arms)) = arms_of(left, right) => {
                let [inside, outside] = arms.map(|(a, b)| self.nested(|it| it.compare(comparison, a, b)));
                Ok(self.select(mask, inside?, outside?))
            }
            _ if has_double(left, right) => {
                let (a, b) = (self.double(left)?, self.double(right)?);
                let ordering = if equal { Test::RealLessOrEqual } else { Test::RealLess };
                Ok(self.test(if less { ordering } else { Test::RealEqual }, a, b))
            }
            _ => {
                let (a, b) = (self.int(left)?, self.int(right)?);
                Ok(match (less, equal) {
                    (true, true) => self.node(Op::Test(Test::Less, true), &[b, a]),
                    (true, false) => self.test(Test::Less, a, b),
                    _ => self.test(Test::Equal, a, b),
                })
            }
        }
    }

    fn are_identical(&mut self, left: &Term, right: &Term) -> Traced<Id> {
        let is_null = |term| self.known_input(term).is_some_and(|(_, value)| value.is_null());
        if left.word().is_some() && is_null(right) || right.word().is_some() && is_null(left) {
            return Ok(NONE);
        }
        let run: MemberCode = &|_, args| match args {
            // Some library objects are equal by more than identity; giving no boolean leaves those to the interpreter.
            [Value::Native(_), Value::Native(_)] => Ok(Value::Null),
            [left, right] => Comparison::Equal.apply(left, right).map(Value::Bool),
            _ => Ok(Value::Null),
        };
        let result = self.apply(run, &[left.clone(), right.clone()], |_| Some(Shape::Any))?;
        self.boolean(&result)
    }

    /// What a variable of this type holds once `term` is assigned to it.
    pub fn convert(&mut self, term: &Term, primitive: Primitive) -> Traced {
        let term = &self.loaded(term);
        let id = match (primitive, term) {
            (Primitive::Double, _) => self.double(term)?,
            (Primitive::Boolean, _) => self.boolean(term)?,
            (Primitive::Int | Primitive::Long, _) | (Primitive::Char, Term::Word(Word::Char, _)) => self.int(term)?,
            (_, Term::Word(..)) => self.int(term).map(|int| self.node(Op::Narrow(primitive), &[int]))?,
            _ => return Err(not_numbers()),
        };
        Ok(Term::Word(Word::storing(primitive), id))
    }

    /// `(primitive) term`.
    pub fn cast(&mut self, term: &Term, primitive: Primitive) -> Traced {
        let term = &self.loaded(term);
        let int = match (primitive, term) {
            (Primitive::Boolean | Primitive::Double, _) => return self.convert(term, primitive),
            (Primitive::Long, Term::Word(Word::Double, id)) => self.node(Op::ToLong, &[*id]),
            (_, Term::Word(Word::Double, id)) => self.node(Op::ToInt, &[*id]),
            (Primitive::Int, _) => self.int(term).map(|int| self.node(Op::Narrow(primitive), &[int]))?,
            _ => return self.convert(term, primitive),
        };
        self.convert(&Term::Word(Word::Int, int), primitive)
    }
}

/// The operands within a mask and outside it, if one of them is an integer in some lanes and a double in others, and
/// that decides the type of the operation.
fn arms_of<'a>(left: &'a Term, right: &'a Term) -> Option<(Id, [(&'a Term, &'a Term); 2])> {
    let is_mixed = |arms: &[Term; 2]| has_double(&arms[0], &arms[1]);
    match (left, right) {
        _ if has_double(left, right) => None,
        (Term::Either(mask, arms), _) if is_mixed(arms) => Some((*mask, arms.each_ref().map(|arm| (arm, right)))),
        (_, Term::Either(mask, arms)) if is_mixed(arms) => Some((*mask, arms.each_ref().map(|arm| (left, arm)))),
        _ => None,
    }
}

fn has_double(left: &Term, right: &Term) -> bool {
    left.word() == Some(Word::Double) || right.word() == Some(Word::Double)
}
