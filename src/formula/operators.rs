//! Java's operators and conversions on terms. Each agrees with its namesake on values, or refuses.

use super::{ALL, Id, Integer, NONE, Op, Real, Refusal, Term, Test, Traced, Tracer, Word};
use crate::source::Dialect;
use crate::value::Primitive;
use crate::value::arithmetic::{Comparison, Operator, Unary};

fn not_numbers() -> Refusal {
    "computes with something other than numbers and booleans of fixed types".into()
}

impl Tracer<'_> {
    /// The integer that a term widens to.
    pub fn int(&mut self, term: &Term) -> Traced<Id> {
        match &self.loaded(term) {
            Term::Word(Word::Int | Word::Long | Word::Char, id) => Ok(*id),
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

    pub(super) fn on_arms(
        &mut self,
        mask: Id,
        arms: &[Term; 2],
        widen: fn(&mut Self, &Term) -> Traced<Id>,
    ) -> Traced<Id> {
        let (inside, outside) = self.nested(|tracer| Ok((widen(tracer, &arms[0])?, widen(tracer, &arms[1])?)))?;
        Ok(self.select(mask, inside, outside))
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
            _ if operator == Operator::Add && (left.is_text() || right.is_text()) => self.add_text(left, right),
            _ => self.promoted(on_ints, on_doubles, left, right),
        }
    }

    /// The operation on integers, unless one of the two is a double.
    pub fn promoted(&mut self, on_ints: Integer, on_doubles: Option<Real>, left: &Term, right: &Term) -> Traced {
        let (left, right) = (&self.loaded(left), &self.loaded(right));
        if let Some((mask, [inside, outside])) = arms_of(left, right) {
            let inside = self.under(mask, |it| it.promoted(on_ints, on_doubles, inside.0, inside.1))?;
            let others = self.not(mask);
            let outside = self.under(others, |it| it.promoted(on_ints, on_doubles, outside.0, outside.1))?;
            return self.merge(mask, &inside, &outside).ok_or_else(not_numbers);
        }
        if has_double(left, right) {
            let (a, b) = (self.double(left)?, self.double(right)?);
            return Ok(Term::Word(Word::Double, self.real(on_doubles.ok_or_else(not_numbers)?, a, b)));
        }
        let (a, b) = (self.int(left)?, self.int(right)?);
        let is_shift = matches!(on_ints, Integer::ShiftLeft | Integer::ShiftRight | Integer::UnsignedShiftRight);
        Ok(match self.cx.dialect {
            Dialect::Leat => Term::Word(Word::Int, self.integer(on_ints, a, b)),
            _ if has_long(left) || has_long(right) && !is_shift => Term::Word(Word::Long, self.wrapping(on_ints, a, b)),
            Dialect::Java => Term::Word(Word::Int, self.on_java_ints(on_ints, a, b)),
        })
    }

    fn wrapping(&mut self, op: Integer, a: Id, b: Id) -> Id {
        let op = match op {
            Integer::Add => Integer::WrappingAdd,
            Integer::Subtract => Integer::WrappingSubtract,
            Integer::Multiply => Integer::WrappingMultiply,
            _ => op,
        };
        self.integer(op, a, b)
    }

    /// An operation on 32 bits, as one on 64 whose result is cut down.
    fn on_java_ints(&mut self, op: Integer, a: Id, b: Id) -> Id {
        let mut low_bits = |id: Id, bits: i64| {
            let mask = self.constant(self.constant_of(id).unwrap_or(-1) & bits);
            if self.constant_of(id).is_some() { mask } else { self.integer(Integer::And, id, mask) }
        };
        let (a, b) = match op {
            Integer::ShiftLeft | Integer::ShiftRight => (a, low_bits(b, 31)),
            Integer::UnsignedShiftRight => (low_bits(a, u32::MAX.into()), low_bits(b, 31)),
            _ => (a, b),
        };
        let result = self.wrapping(op, a, b);
        match op {
            Integer::And | Integer::Or | Integer::Xor | Integer::Min | Integer::Max => result,
            Integer::Remainder | Integer::ShiftRight => result,
            _ => self.node(Op::Narrow(Primitive::Int), &[result]),
        }
    }

    pub fn unary(&mut self, operator: Unary, term: &Term) -> Traced {
        let (term, one) = (&self.loaded(term), Term::Word(Word::Int, self.constant(1)));
        match (operator, term) {
            (Unary::Not, _) => self.boolean(term).map(|mask| Term::Word(Word::Bool, self.not(mask))),
            (Unary::Complement, _) => self.promoted(Integer::Xor, None, term, &Term::Word(Word::Int, ALL)),
            (Unary::Plus, Term::Word(Word::Double, _)) => Ok(term.clone()),
            (Unary::Plus, _) => self.promoted(Integer::Or, None, term, &Term::Word(Word::Int, NONE)),
            (Unary::Negate, Term::Word(Word::Double, id)) => {
                let sign = self.constant(i64::MIN);
                Ok(Term::Word(Word::Double, self.integer(Integer::Xor, *id, sign)))
            }
            // Subtracting from zero would lose the sign of a double zero.
            (Unary::Negate, Term::Either(..)) if self.int(term).is_err() => Err(not_numbers()),
            (Unary::Negate, _) => self.binary(Operator::Subtract, &Term::Word(Word::Int, NONE), term),
            (Unary::Increment, Term::Word(Word::Int | Word::Long | Word::Double, _)) => {
                self.binary(Operator::Add, term, &one)
            }
            (Unary::Decrement, Term::Word(Word::Int | Word::Long | Word::Double, _)) => {
                self.binary(Operator::Subtract, term, &one)
            }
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
            return self.are_same(left, right);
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

    /// `left == right`, where one of the two is no word.
    fn are_same(&mut self, left: &Term, right: &Term) -> Traced<Id> {
        let is_null = |tracer: &Self, term: &Term| {
            term.is(&tracer.null()) || tracer.known_input(term).is_some_and(|(_, value)| value.is_null())
        };
        match (is_null(self, left), is_null(self, right)) {
            (true, _) => Ok(self.is_null(right)),
            (_, true) => Ok(self.is_null(left)),
            _ => self.are_identical(left, right).and_then(|result| self.boolean(&result)),
        }
    }

    /// What a variable of this type holds once `term` is assigned to it.
    pub fn convert(&mut self, term: &Term, primitive: Primitive) -> Traced {
        let term = &self.loaded(term);
        let id = match (primitive, term) {
            (Primitive::Float, _) => return Err("computes with floats".into()),
            (Primitive::Double, _) => self.double(term)?,
            (Primitive::Boolean, _) => self.boolean(term)?,
            (Primitive::Int | Primitive::Long, _) if has_long(term) => {
                return self.int(term).map(|int| self.checked_word(Word::Int, int));
            }
            (Primitive::Int | Primitive::Long | Primitive::JavaLong, _) => self.int(term)?,
            (Primitive::Char, Term::Word(Word::Char, id)) => *id,
            (Primitive::Char, Term::Word(Word::Long, _)) => return Err(not_numbers()),
            (_, Term::Word(..)) => self.int(term).map(|int| self.node(Op::Narrow(primitive), &[int]))?,
            _ => return Err(not_numbers()),
        };
        Ok(Term::Word(Word::storing(primitive), id))
    }

    /// `(primitive) term`.
    pub fn cast(&mut self, term: &Term, primitive: Primitive) -> Traced {
        let term = &self.loaded(term);
        let whole = match (primitive, term) {
            (Primitive::Boolean | Primitive::Double | Primitive::Float, _) => return self.convert(term, primitive),
            (_, Term::Either(mask, arms)) => {
                let (inside, outside) = (self.cast(&arms[0], primitive)?, self.cast(&arms[1], primitive)?);
                return self.merge(*mask, &inside, &outside).ok_or_else(not_numbers);
            }
            (Primitive::Long | Primitive::JavaLong, Term::Word(Word::Double, id)) => {
                Term::Word(Word::Long, self.node(Op::ToLong, &[*id]))
            }
            (_, Term::Word(Word::Double, id)) => Term::Word(Word::Int, self.node(Op::ToInt, &[*id])),
            (Primitive::Char, Term::Word(Word::Long, id)) => Term::Word(Word::Int, *id),
            (Primitive::Int, _) => {
                self.int(term).map(|int| Term::Word(Word::Int, self.node(Op::Narrow(Primitive::Int), &[int])))?
            }
            _ => term.clone(),
        };
        self.convert(&whole, primitive)
    }
}

/// The operands within a mask and outside it, if one of them has another type in some lanes than in others, and that
/// decides the type of the operation.
fn arms_of<'a>(left: &'a Term, right: &'a Term) -> Option<(Id, [(&'a Term, &'a Term); 2])> {
    let is_mixed = |arms: &[Term; 2]| has_double(&arms[0], &arms[1]) || arms.iter().any(has_long);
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

/// Whether it is the Java dialect's `long` in any lane.
fn has_long(term: &Term) -> bool {
    match term {
        Term::Either(_, arms) => arms.iter().any(has_long),
        _ => term.word() == Some(Word::Long),
    }
}
