//! Lambdas that only hand their inputs on, as `x -> x` and `line -> line.startsWith("#")` do. They are a large share of
//! those in pipelines, and need neither registers nor the interpreter's loop.

use super::Routine;
use super::bytecode::{Call, Callee, Instruction, Operand, Register};
use super::calls::at_site;
use super::frame::Values;
use crate::value::{Ctx, Result, Value};

impl Routine {
    /// Runs it, if it is of that kind.
    #[inline(always)]
    pub(super) fn forward(&self, cx: &mut Ctx, captures: &[Value], args: &[Value]) -> Option<Result<Value>> {
        use Instruction::{Call, Move, Return};
        let is_input = |operand: &Operand| operand.as_register().is_none();
        let inputs = |cx: &Ctx| Values::of_inputs([args, captures, self.constants.for_thread(cx)]);
        match &*self.instructions {
            [Return { value, may_be_void }, ..] if is_input(value) && self.takes_as_they_are(args) => {
                cx.returned_void &= may_be_void;
                Some(cx.tick().map(|()| inputs(cx).copy(*value)))
            }
            [Call { to, call }, end, ..]
                if is_input(&call.arguments.first) && ends_with(call, *to, end) && self.takes_as_they_are(args) =>
            {
                Some(self.finish_with(cx, call, inputs(cx).slice(call.arguments), 0))
            }
            [Move { to: 0, value: first }, Move { to: 1, value: second }, Call { to, call }, end, ..]
                if (call.arguments.first.as_register(), call.arguments.count) == (Some(0), 2)
                    && is_input(first)
                    && is_input(second)
                    && ends_with(call, *to, end)
                    && self.takes_as_they_are(args) =>
            {
                let inputs = inputs(cx);
                Some(self.finish_with(cx, call, &[inputs.copy(*first), inputs.copy(*second)], 2))
            }
            _ => None,
        }
    }

    /// Makes the call of the instruction `at`.
    #[inline(always)]
    fn finish_with(&self, cx: &mut Ctx, call: &Call, args: &[Value], at: usize) -> Result<Value> {
        let site = self.spans[at];
        let result = cx.nested(|cx| match &call.callee {
            Callee::Native(member) => at_site(cx, site, |cx| (member.run)(cx, args)),
            Callee::Method(method) => method.call(cx, args, site),
            Callee::Function(_) | Callee::Value(_) => Ok(Value::Null),
        });
        result.map_err(|error| error.at(site))
    }
}

/// Whether `call` needs no frame, and `next` returns its result as it is.
#[inline(always)]
fn ends_with(call: &Call, result: Register, next: &Instruction) -> bool {
    matches!(call.callee, Callee::Native(_) | Callee::Method(_))
        && matches!(next, Instruction::Return { value, may_be_void: true } if value.as_register() == Some(result))
}
