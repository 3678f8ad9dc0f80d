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

pub(super) use calls::{call_method, call_overloads};
pub(super) use library::call_static;

use super::{Instance, Routine};
use crate::value::Value;
use crate::value::formula::{Origin, Refusal, Term, Traced, Tracer};
use flow::Flow;

/// One inlined call.
struct Trace<'a, 'b> {
    tracer: &'a mut Tracer<'b>,
    routine: &'a Routine,
    args: Vec<Term>,
    captures: &'a [Term],
    /// Why the first branch that was given up on was.
    refusal: Option<Refusal>,
}

impl Routine {
    pub(super) fn inline(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        if self.variadic.is_some() || args.len() != self.parameters.len() {
            return Err("takes another number of arguments".into());
        }
        tracer.nested(|tracer| {
            let convert = |(parameter, argument): (&super::Parameter, &Term)| match parameter.primitive {
                Some(primitive) => tracer.convert(argument, primitive),
                None => Ok(argument.clone()),
            };
            let args = self.parameters.iter().zip(args).map(convert).collect::<Traced<_>>()?;
            let mut trace = Trace { tracer, routine: self, args, captures, refusal: None };
            let returned = trace.walk(0, Flow::new(self.registers), None)?.pop_last();
            let result = returned.and_then(|(_, mut flow)| flow.registers.pop()?);
            result.ok_or_else(|| trace.refusal.unwrap_or("gives a value of no fixed type".into()))
        })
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
