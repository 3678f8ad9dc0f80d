//! Assignment, `++` and `--`.

use arcstr::ArcStr;

use super::Subject;
use crate::compile::declarations::VariableId;
use crate::compile::types::{Declared, Typed};
use crate::compile::{Compiler, Result, error};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Expression, ExpressionKind, LinkKind, Step};
use crate::value::arithmetic::Unary;
use crate::vm::FieldSite;
use crate::vm::bytecode::{Conversion, Instruction, Operand, Register, SetField};

/// Something that can be read and assigned. What it is a part of has been evaluated.
pub struct Place {
    pub kind: PlaceKind,
    pub span: Span,
}

pub enum PlaceKind {
    Variable(VariableId),
    Field { object: Operand, name: ArcStr, declared: Declared },
    Index { target: Operand, key: Operand },
}

impl Compiler<'_> {
    /// Compiles an assignment or a step whose value is not used. Gives `false` for any other expression.
    pub(super) fn update(&mut self, expression: &Expression) -> Result<bool> {
        let span = expression.span;
        let (subject, step) = match &expression.kind {
            ExpressionKind::Assign { target, operator, value } => {
                return self.assign(target, *operator, value, span, false).map(|_| true);
            }
            ExpressionKind::PreStep { step, target } => (self.subject(target)?, step),
            ExpressionKind::Chain { head, links }
                if let Some((last, links)) = links.split_last()
                    && let LinkKind::PostStep(step) = &last.kind =>
            {
                (self.chain(head, links)?, step)
            }
            _ => return Ok(false),
        };
        let place = as_place(subject, span)?;
        let mark = self.body.top;
        let old = self.read(&place, mark)?;
        self.step(&place, old, *step, mark, span).map(|_| true)
    }

    pub(super) fn assign(
        &mut self,
        target: &Expression,
        operator: Option<BinaryOperator>,
        value: &Expression,
        span: Span,
        is_used: bool,
    ) -> Result<Typed> {
        let start = self.body.top;
        let mut place = as_place(self.subject(target)?, target.span)?;
        match &mut place.kind {
            PlaceKind::Variable(_) => {}
            PlaceKind::Field { object, .. } => *object = self.protect(*object, start, value),
            PlaceKind::Index { target, key } => {
                (*target, *key) = (self.protect(*target, start, value), self.protect(*key, start, value))
            }
        }
        let mark = self.body.top;
        let (value, conversion) = match operator {
            Some(operator) => {
                let old = self.read(&place, mark)?;
                (self.operate(old, operator, value, mark, span)?, Conversion::Compound)
            }
            None => (self.expression(value)?, Conversion::Assign),
        };
        match self.write(&place, value, conversion, mark, span)? {
            None if is_used => self.read(&place, mark),
            written => Ok(written.unwrap_or(value)),
        }
    }

    pub(super) fn pre_step(&mut self, step: Step, target: &Expression, span: Span) -> Result<Typed> {
        let place = as_place(self.subject(target)?, target.span)?;
        let mark = self.body.top;
        let old = self.read(&place, mark)?;
        self.step(&place, old, step, mark, span)?.map_or_else(|| self.read(&place, mark), Ok)
    }

    pub(super) fn post_step(&mut self, step: Step, target: Subject, span: Span) -> Result<Typed> {
        let place = as_place(target, span)?;
        let mark = self.body.top;
        let old = self.read(&place, mark)?;
        let old = Typed { operand: self.body.push(old.operand, mark), ..old };
        self.step(&place, old, step, mark + 1, span)?;
        Ok(old)
    }

    fn step(&mut self, place: &Place, old: Typed, step: Step, mark: Register, span: Span) -> Result<Option<Typed>> {
        let operator = if step == Step::Increment { Unary::Increment } else { Unary::Decrement };
        let operand = self.body.produce(mark, span, |to| Instruction::Unary { to, operator, value: old.operand });
        // A byte or a short wraps around, so it must be converted again.
        let wraps =
            matches!(old.declared.primitive(), Some(crate::value::Primitive::Byte | crate::value::Primitive::Short));
        let declared = if wraps { Declared::Any } else { old.declared };
        self.write(place, Typed { operand, declared }, Conversion::Assign, mark, span)
    }

    /// Reads a place. If that takes a register, it is `to`.
    pub(super) fn read(&mut self, place: &Place, to: Register) -> Result<Typed> {
        match place.kind {
            PlaceKind::Variable(id) => {
                self.body.top = to;
                self.read_variable(id, place.span)
            }
            PlaceKind::Field { object, ref name, declared } => {
                let field = Box::new(FieldSite::new(name));
                Ok(Typed {
                    operand: self.body.produce(to, place.span, |to| Instruction::GetField { to, object, field }),
                    declared,
                })
            }
            PlaceKind::Index { target, key } => {
                Ok(self.body.produce(to, place.span, |to| Instruction::GetIndex { to, target, key }).into())
            }
        }
    }

    /// Gives the value that the place now holds, unless only the running code knows how it is converted.
    fn write(
        &mut self,
        place: &Place,
        value: Typed,
        conversion: Conversion,
        mark: Register,
        span: Span,
    ) -> Result<Option<Typed>> {
        match place.kind {
            PlaceKind::Variable(id) => {
                let declared = self.known.variables[id].declared;
                let value = self.coerce(value, declared, conversion, span)?;
                return Ok(Some(Typed { operand: self.write_variable(id, value, mark, span)?, declared }));
            }
            PlaceKind::Field { object, ref name, declared } => {
                let value = self.coerce(value, declared, conversion, span)?;
                self.set_field(object, FieldSite::new(name), value, conversion, span);
            }
            PlaceKind::Index { target, key } => {
                self.body.emit(Instruction::SetIndex { target, key, value: value.operand, conversion }, span);
            }
        }
        Ok(None)
    }

    pub fn set_field(&mut self, object: Operand, field: FieldSite, value: Operand, conversion: Conversion, span: Span) {
        self.body.emit(Instruction::SetField(Box::new(SetField { object, field, value, conversion })), span);
    }
}

fn as_place(subject: Subject, span: Span) -> Result<Place> {
    match subject {
        Subject::Place(place) => Ok(place),
        _ => Err(error("only a variable, a field or an element can be assigned", span, "cannot be assigned")),
    }
}

/// Whether evaluating this might assign a local variable. In doubt, it might.
pub(super) fn may_assign(expression: &Expression) -> bool {
    const DEEPEST: usize = 6;

    fn within(expression: &Expression, depth: usize) -> bool {
        let one = |inner: &Expression| depth == DEEPEST || within(inner, depth + 1);
        match &expression.kind {
            ExpressionKind::Literal(_)
            | ExpressionKind::Name(_)
            | ExpressionKind::This(_)
            | ExpressionKind::Lambda(_) => false,
            ExpressionKind::Unary { operand: inner, .. } | ExpressionKind::Cast { value: inner, .. } => one(inner),
            ExpressionKind::Call { arguments, .. } => arguments.iter().any(one),
            ExpressionKind::Binary { first, rest } => {
                one(first) || rest.iter().any(|operation| one(&operation.operand))
            }
            ExpressionKind::Conditional { arms, otherwise } => {
                one(otherwise) || arms.iter().any(|arm| one(&arm.condition) || one(&arm.value))
            }
            ExpressionKind::Chain { head, links } => {
                one(head)
                    || links.iter().any(|link| match &link.kind {
                        LinkKind::Field(_) | LinkKind::MethodReference(_) => false,
                        LinkKind::Call { arguments, .. } | LinkKind::Invoke(arguments) => arguments.iter().any(one),
                        LinkKind::Index(key) => one(key),
                        LinkKind::New(_) | LinkKind::PostStep(_) => true,
                    })
            }
            _ => true,
        }
    }

    within(expression, 0)
}
