//! A function that ends by calling itself is traced as a loop.

use super::Trace;
use super::flow::Flow;
use crate::formula::{Integer, Term, Test, Traced};
use crate::value::Word;
use crate::value::{Ctx, Primitive};
use crate::vm::Routine;
use crate::vm::bytecode::{Callee, Conversion, Instruction, Operands};

/// A deeper recursion is left to the interpreter, where it may overflow the stack.
const DEEPEST: u32 = 100;

pub struct TailCall {
    pub address: usize,
    arguments: Operands,
    /// What its result is converted to on the way out. That can be left out only if it is of this type already.
    pub converted: Option<Word>,
}

impl Routine {
    pub(super) fn tail_calls(&self, cx: &Ctx) -> Vec<TailCall> {
        let Some(instance) = self.home.and_then(|home| home.instance(cx)) else { return Vec::new() };
        let tail_call = |(address, instruction): (usize, &Instruction)| {
            let Instruction::Call { to, call } = instruction else { return None };
            let Callee::Function(named) = &call.callee else { return None };
            let is_own = matches!(&*instance.function(named.function).routines, [only] if std::ptr::eq(&**only, self));
            if !is_own || named.captures.count > 0 {
                return None;
            }
            let (mut result, mut next, mut converted) = (*to, address + 1, None);
            loop {
                next = match *self.instructions.get(next)? {
                    Instruction::Jump { target } => target as usize,
                    Instruction::Move { to, value } if value.as_register() == Some(result) => {
                        result = to;
                        next + 1
                    }
                    Instruction::Convert { to, conversion: Conversion::Assign, primitive, value }
                        if value.as_register() == Some(result)
                            && converted.is_none()
                            && !matches!(primitive, Primitive::Byte | Primitive::Short) =>
                    {
                        (result, converted) = (to, Some(Word::storing(primitive)));
                        next + 1
                    }
                    Instruction::Return { value, .. } if value.as_register() == Some(result) => {
                        return Some(TailCall { address, arguments: call.arguments, converted });
                    }
                    _ => return None,
                };
            }
        };
        self.instructions.iter().enumerate().filter_map(tail_call).collect()
    }
}

impl Trace<'_, '_> {
    /// The flow with which the routine begins again, if the instruction at `address` is a tail call.
    pub(super) fn call_again(&mut self, address: usize, flow: &Flow) -> Traced<Option<Flow>> {
        let Some(call) = self.tail_calls.iter().find(|call| call.address == address) else { return Ok(None) };
        let args = self.operands(flow, call.arguments)?;
        self.instance()?;
        let depth = self.tracer.int(flow.depth().ok_or("is recursive")?)?;
        let (one, deepest) = (self.tracer.constant(1), self.tracer.constant(DEEPEST.into()));
        let is_too_deep = self.tracer.test(Test::Less, deepest, depth);
        self.tracer.fail_if(is_too_deep);
        self.tracer.formula.recursion += DEEPEST;
        let depth = Term::Word(Word::Int, self.tracer.integer(Integer::Add, depth, one));
        Ok(Some(Flow { mask: flow.mask, ..self.routine.first_flow(self.tracer, &args, depth)? }))
    }
}
