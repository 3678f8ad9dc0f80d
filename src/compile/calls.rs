//! Calls.

use std::sync::Arc;

use super::Compiler;
use super::expressions::Held;
use super::functions::owns_arguments;
use crate::analyze::tree::{self, Call, Captured, ExpressionId, ExpressionKind, MethodName, Storage};
use crate::analyze::types::Type;
use crate::analyze::{FunctionId, GroupId};
use crate::limits::{Budget, Halt, Limits};
use crate::memory::Tally;
use crate::source::Dialect;
use crate::value::{Conversion, Ctx, Member, Primitive, Result, Role, Runtime, TypeLine, Value};
use crate::vm::MethodSite;
use crate::vm::bytecode::{self, Arguments, Callee, Instruction, MOST_SCATTERED, Operand};

impl<'a> Compiler<'a> {
    /// Without `is_used`, the result need not be anywhere.
    pub fn call(&mut self, call: &'a Call, is_used: bool) -> Held {
        self.fuse_chain(call).unwrap_or_else(|| self.plain_call(call, is_used))
    }

    pub fn plain_call(&mut self, call: &Call, is_used: bool) -> Held {
        let mark = self.body.top;
        let (callee, arguments) = match call.callee {
            tree::Callee::Function(group, chosen) => return self.call_function(group, chosen, call, is_used),
            tree::Callee::Native(member) if let Some(number) = constant_number(member, self.tree.dialect) => {
                return Held { primitive: Primitive::of(&number), operand: self.body.constant(number) };
            }
            tree::Callee::Native(member) => (Callee::Native(member), self.arguments(&call.arguments)),
            tree::Callee::Method(ref method) => return self.call_method(method, call, is_used),
            tree::Callee::Value(function) => {
                let function = self.expression(function).operand;
                let function = call.arguments.iter().fold(function, |function, it| self.protect(function, mark, *it));
                (Callee::Value(function), Arguments::Adjacent(self.operands(&call.arguments)))
            }
        };
        self.body.call(mark, callee, arguments, call.site).into()
    }

    fn call_method(&mut self, method: &MethodName, call: &Call, is_used: bool) -> Held {
        if let Some(result) = self.inline_method(method, call, is_used) {
            return result;
        }
        let mark = self.body.top;
        let (callee, arguments) = (Callee::Method(MethodSite::new(method)), self.arguments(&call.arguments));
        if call.arguments.len() > 1 || call.member.is_some() {
            return self.body.call(mark, callee, arguments, call.site).into();
        }
        let getter = Box::new(bytecode::Call { callee, arguments, site: call.site, levels: self.body.levels });
        self.body.produce(mark, call.site, |to| Instruction::CallGetter { to, call: getter }).into()
    }

    fn call_function(&mut self, group: GroupId, chosen: Option<FunctionId>, call: &Call, is_used: bool) -> Held {
        let (mark, known) = (self.body.top, self.known);
        let mut possible =
            known.overloads(group).iter().filter(|id| chosen.is_none_or(|it| known.first_id(**id) == it));
        let Some(&id) = possible.next().filter(|_| possible.next().is_none()) else {
            return self.call_borrowing(group, chosen, call).into();
        };
        let (function, primitive) = (known.function(id), self.result_of(id));
        if let Some(result) = self.inline_function(id, call, is_used) {
            return result;
        } else if !owns_arguments(function)
            || !self.origin.captures(group).is_empty()
            || call.arguments.len() > u8::MAX.into()
        {
            return Held { operand: self.call_borrowing(group, chosen, call), primitive };
        }
        let given: Vec<_> = call.arguments.iter().map(|it| self.push_expression(*it).primitive).collect();
        let is_kept = |(given, wanted): (&Option<Primitive>, &Type)| {
            wanted
                .primitive()
                .is_none_or(|wanted| given.is_some_and(|own| Conversion::Assign.keeps(own, self.tree.stored(wanted))))
        };
        let is_converted = !function.signature.is_variadic
            && given.iter().rev().zip(function.signature.parameters.iter().rev()).all(is_kept);
        let (function, is_chosen, count) = (known.first_id(id), chosen.is_some(), given.len() as u8);
        let levels = self.body.levels;
        let enter =
            |to| Instruction::Enter { to, first: mark, count, group, function, is_chosen, is_converted, levels };
        Held { operand: self.body.produce(mark, call.site, enter), primitive }
    }

    fn call_borrowing(&mut self, group: GroupId, chosen: Option<FunctionId>, call: &Call) -> Operand {
        let mark = self.body.top;
        let (arguments, callee) = (self.arguments(&call.arguments), self.named_function(group, chosen, call.site));
        self.body.call(mark, Callee::Function(callee), arguments, call.site)
    }

    fn arguments(&mut self, ids: &[ExpressionId]) -> Arguments {
        if !(2..=MOST_SCATTERED).contains(&ids.len()) || !ids.iter().any(|id| self.is_at_hand(*id)) {
            return Arguments::Adjacent(self.operands(ids));
        }
        let mut operands = [Operand::register(0); MOST_SCATTERED];
        for (at, Held { operand, .. }) in self.in_order(ids).into_iter().enumerate() {
            // A register can lend its value only once.
            operands[at] = if operands[..at].contains(&operand) { self.body.push_copy(operand) } else { operand };
        }
        Arguments::Scattered(operands, ids.len() as u8)
    }

    /// Evaluates expressions in order, and leaves each value where it is unless a later one might change it.
    pub fn in_order(&mut self, ids: &[ExpressionId]) -> Vec<Held> {
        let evaluate = |(at, id): (usize, &ExpressionId)| {
            let (mark, held) = (self.body.top, self.expression(*id));
            Held {
                operand: ids[at + 1..].iter().fold(held.operand, |it, later| self.protect(it, mark, *later)),
                ..held
            }
        };
        ids.iter().enumerate().map(evaluate).collect()
    }

    /// Whether an expression takes no instruction.
    pub fn is_at_hand(&self, id: ExpressionId) -> bool {
        matches!(self.tree[id].kind, ExpressionKind::Constant(_)) || self.at_hand(id).is_some()
    }

    /// Where a variable or `this` is, if reading it takes no instruction.
    pub fn at_hand(&self, id: ExpressionId) -> Option<Operand> {
        let scope = &self.body.scope;
        match self.tree[id].kind {
            ExpressionKind::This(class) => scope.holdings.get(&Captured::This(class)).copied(),
            ExpressionKind::Variable(it) if self.tree.global_for(it, self.body.id).is_some() => {
                scope.globals.iter().find(|(global, _)| *global == it).map(|(_, copy)| *copy)
            }
            ExpressionKind::Variable(it) if self.tree[it].storage != Storage::Cell => {
                scope.holdings.get(&Captured::Variable(it)).copied()
            }
            _ => None,
        }
    }
}

/// The value of a library constant such as `Math.PI`, if that is a number.
fn constant_number(member: &Member, dialect: Dialect) -> Option<Value> {
    struct NoProgram;
    impl Runtime for NoProgram {
        fn call_method(&self, _: &mut Ctx, _: &str, _: &[Value]) -> Result<Value> {
            Err(Halt::Abandoned.into())
        }
    }
    let is_number = |line: TypeLine| line.text.split(' ').next().and_then(Primitive::named).is_some();
    (member.role == Role::Constant && member.type_lines().any(is_number)).then_some(())?;
    let mut cx =
        Ctx::new(Arc::new(NoProgram), Arc::default(), Arc::new(Budget::new(Limits::default(), Arc::default(), 0)));
    cx.dialect = dialect;
    // The memory that this thread has counted belongs to whatever is compiling.
    let tally = Tally::pause();
    let number = (member.run)(&mut cx, &[]).ok().filter(Value::is_plain);
    tally.resume(0);
    number
}
