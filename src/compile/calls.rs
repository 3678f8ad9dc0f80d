//! Calls.

use super::Compiler;
use super::expressions::Held;
use super::functions::owns_arguments;
use crate::analyze::tree::{self, Call, Captured, ExpressionId, ExpressionKind, Storage};
use crate::analyze::{FunctionId, GroupId};
use crate::value::{Conversion, Primitive};
use crate::vm::MethodSite;
use crate::vm::bytecode::{Arguments, Callee, Instruction};

impl Compiler<'_> {
    pub fn call(&mut self, call: &Call) -> Held {
        let mark = self.body.top;
        let (callee, arguments) = match call.callee {
            tree::Callee::Function(group, chosen) => return self.call_function(group, chosen, call),
            tree::Callee::Native(member) => (Callee::Native(member), self.arguments(&call.arguments)),
            tree::Callee::Method(ref method) => {
                (Callee::Method(MethodSite::new(method)), self.arguments(&call.arguments))
            }
            tree::Callee::Value(function) => {
                let function = self.expression(function).operand;
                let function = call.arguments.iter().fold(function, |function, it| self.protect(function, mark, *it));
                (Callee::Value(function), self.arguments(&call.arguments))
            }
        };
        self.body.call(mark, callee, arguments, call.site).into()
    }

    fn call_function(&mut self, group: GroupId, chosen: Option<FunctionId>, call: &Call) -> Held {
        let (mark, known) = (self.body.top, self.known);
        let is_possible =
            |id: &&FunctionId| chosen.is_none_or(|chosen| known.function(**id).replaces.unwrap_or(**id) == chosen);
        let mut possible = known.overloads(group).iter().filter(is_possible).map(|id| (*id, known.function(*id)));
        let Some((id, function)) = possible.next().filter(|_| possible.next().is_none()) else {
            return self.call_borrowing(group, chosen, call).into();
        };
        let primitive =
            function.signature.result.primitive().filter(|_| function.is_typed).map(|it| self.tree.stored(it));
        if !owns_arguments(function) || !self.origin.captures(group).is_empty() {
            return Held { operand: self.call_borrowing(group, chosen, call), primitive };
        }
        let given: Vec<_> = call.arguments.iter().map(|it| self.push_expression(*it).primitive).collect();
        let is_kept = |(given, wanted): (&Option<Primitive>, &crate::analyze::types::Type)| {
            wanted
                .primitive()
                .is_none_or(|wanted| given.is_some_and(|own| Conversion::Assign.keeps(own, self.tree.stored(wanted))))
        };
        let is_converted = !function.signature.is_variadic
            && given.iter().rev().zip(function.signature.parameters.iter().rev()).all(is_kept);
        let operand = match u8::try_from(given.len()) {
            Ok(count) => {
                let (function, is_chosen) = (function.replaces.unwrap_or(id), chosen.is_some());
                let next = self.body.instructions.len() as u32 + 1;
                let enter =
                    |to| Instruction::Enter { to, first: mark, count, group, function, is_chosen, is_converted, next };
                self.body.produce(mark, call.site, enter)
            }
            Err(_) => {
                let (arguments, callee) = (self.body.since(mark), self.named_function(group, chosen, call.site));
                self.body.call(mark, Callee::Function(callee), Arguments::Adjacent(arguments), call.site)
            }
        };
        Held { operand, primitive }
    }

    fn call_borrowing(
        &mut self,
        group: GroupId,
        chosen: Option<FunctionId>,
        call: &Call,
    ) -> crate::vm::bytecode::Operand {
        let mark = self.body.top;
        let (arguments, callee) = (self.arguments(&call.arguments), self.named_function(group, chosen, call.site));
        self.body.call(mark, Callee::Function(callee), arguments, call.site)
    }

    fn arguments(&mut self, ids: &[ExpressionId]) -> Arguments {
        match *ids {
            [first, second] if self.is_at_hand(first) && self.is_at_hand(second) => {
                Arguments::Pair(self.expression(first).operand, self.expression(second).operand)
            }
            _ => Arguments::Adjacent(self.operands(ids)),
        }
    }

    /// Whether an expression takes no instruction.
    fn is_at_hand(&self, id: ExpressionId) -> bool {
        match self.tree[id].kind {
            ExpressionKind::Constant(_) => true,
            ExpressionKind::This(class) => self.body.holdings.contains_key(&Captured::This(class)),
            ExpressionKind::Variable(it) => {
                self.body.holdings.contains_key(&Captured::Variable(it))
                    && !matches!(self.tree[it].storage, Storage::Cell | Storage::Global)
            }
            _ => false,
        }
    }
}
