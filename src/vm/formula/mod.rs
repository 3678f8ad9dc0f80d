//! Traces bytecode into formulas for the batch path.
//!
//! An instruction that a formula cannot express ends its branch with a failure, so that code which only throws or
//! prints in rare cases still runs in batches. A function is refused if none of its branches returns.

mod calls;
mod flow;
mod instructions;
mod library;
mod loops;
mod streams;
mod tail_calls;

pub(super) use calls::{call_method, call_overloads};
pub(super) use library::call_static;

use super::{Instance, Routine};
use crate::formula::{ALL, NONE, Origin, Refusal, Term, Traced, Tracer};
use crate::value::Value;
use crate::value::Word;
use flow::Flow;
use tail_calls::TailCall;

/// One inlined call.
struct Trace<'a, 'b> {
    tracer: &'a mut Tracer<'b>,
    routine: &'a Routine,
    captures: &'a [Term],
    tail_calls: Vec<TailCall>,
    /// Why the first branch that was given up on was.
    refusal: Option<Refusal>,
}

impl Routine {
    pub(super) fn inline(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        tracer.nested(|tracer| {
            let (flow, tail_calls) =
                (self.first_flow(tracer, args, Term::Word(Word::Int, NONE))?, self.tail_calls(tracer.cx));
            let mut trace = Trace { tracer, routine: self, captures, tail_calls, refusal: None };
            let returned = trace.walk(0, flow, None)?.pop_last();
            let result = returned.and_then(|(_, mut flow)| flow.registers.pop()?);
            let is_converted = |result: &Term| {
                trace.tail_calls.iter().all(|call| call.converted.is_none() || call.converted == result.word())
            };
            result.filter(is_converted).ok_or_else(|| trace.refusal.unwrap_or("gives a value of no fixed type".into()))
        })
    }

    fn first_flow(&self, tracer: &mut Tracer, args: &[Term], depth: Term) -> Traced<Flow> {
        if self.variadic.is_some() || args.len() != self.parameters.len() {
            return Err("takes another number of arguments".into());
        }
        let mut registers = vec![None; self.registers];
        for (parameter, argument) in self.parameters.iter().zip(args) {
            registers.push(Some(match parameter.primitive {
                Some(primitive) => tracer.convert(argument, primitive)?,
                None => argument.clone(),
            }));
        }
        registers.extend([Some(depth), None]);
        Ok(Flow { mask: ALL, registers })
    }
}

impl Trace<'_, '_> {
    /// An input that is read from the routine's program.
    fn read(&mut self, is_mutable: bool, read: impl Fn(&Instance) -> Option<Value> + Send + Sync + 'static) -> Traced {
        let home = self.routine.home.ok_or("belongs to another script")?;
        self.tracer.input(Origin::Program(Box::new(move |cx| read(home.instance(cx)?))), is_mutable)
    }

    /// The routine's program. A later input of the session may redefine its functions, which ends the formula's use.
    fn instance(&mut self) -> Traced<Instance> {
        let instance =
            self.routine.home.and_then(|home| home.instance(self.tracer.cx)).ok_or("belongs to another script")?;
        let (instance, revision) = (instance.clone(), instance.program.revision);
        self.read(false, move |running| (running.program.revision == revision).then_some(Value::Null))?;
        Ok(instance)
    }
}
