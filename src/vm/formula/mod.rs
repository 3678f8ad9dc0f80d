//! Traces typed trees into formulas for the batch path.
//!
//! What a formula cannot express ends its branch with a failure, so that code which only throws or prints in rare
//! cases still runs in batches. A function is refused if none of its branches returns.

mod calls;
mod constructors;
mod expressions;
mod flow;
mod loops;
mod statements;

pub(super) use calls::{call_method, call_overloads};
use flow::{Exit, Exits, Flow, Slot};

use super::{Home, Instance, Routine};
use crate::analyze::tree::{BodyKind, Captured, Storage, Tree};
use crate::formula::{ALL, Id, NONE, Origin, Refusal, Term, Traced, Tracer};
use crate::value::{Value, Word};

/// One inlined call.
struct Trace<'a, 'b> {
    tracer: &'a mut Tracer<'b>,
    routine: &'a Routine,
    tree: &'a Tree,
    captures: &'a [Term],
    /// The lanes that have entered the routine, or the current round of a loop.
    entered: Id,
    /// Those among them that reach the code that is being traced, if any do.
    flow: Option<Flow>,
    /// Those that have jumped.
    exits: Exits,
    /// What the places of the assignments that are being traced hold, innermost last.
    current: Vec<Term>,
    /// What the results of its calls of itself are converted to. That can be left out only if they are of that type.
    converted: Vec<Word>,
    /// The reason for the first branch that could not be traced.
    refusal: Option<Refusal>,
}

impl Routine {
    pub(super) fn inline(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        tracer.nested(|tracer| {
            let (tree, entered) = (&self.origin.tree, tracer.mask);
            let (exits, current, converted) = Default::default();
            let mut trace = Trace {
                tracer,
                routine: self,
                tree,
                captures,
                entered,
                flow: None,
                exits,
                current,
                converted,
                refusal: None,
            };
            trace.flow = Some(trace.first_flow(args, Term::Word(Word::Int, NONE))?);
            if trace.calls_itself_last(tree[self.body].statements) {
                trace.repeat(&Trace::whole_body)?
            } else {
                trace.whole_body()?
            }
            trace.tracer.tick()?;
            let result = trace.exits.remove(&Exit::Return).and_then(|mut flow| flow.values.remove(&Slot::Returned)?);
            let is_converted = |result: &Term| trace.converted.iter().all(|word| Some(*word) == result.word());
            result.filter(is_converted).ok_or_else(|| trace.refusal.unwrap_or("gives a value of no fixed type".into()))
        })
    }
}

impl Trace<'_, '_> {
    fn first_flow(&mut self, args: &[Term], depth: Term) -> Traced<Flow> {
        let (routine, body) = (self.routine, &self.tree[self.routine.body]);
        if routine.variadic.is_some() || args.len() != routine.parameters.len() {
            return Err("takes another number of arguments".into());
        } else if body.parameters.iter().any(|it| self.tree[it.variable].storage == Storage::Cell) {
            return Err("assigns a shared variable".into());
        }
        let this = if let BodyKind::Method(class) = body.kind { Some(Captured::This(class)) } else { None };
        let names = this.into_iter().chain(body.parameters.iter().map(|it| Captured::Variable(it.variable)));
        let mut flow = Flow { mask: ALL, values: [(Slot::Depth, Some(depth))].into() };
        for ((name, parameter), argument) in names.zip(&routine.parameters).zip(args) {
            let value = match parameter.conversion {
                Some((primitive, conversion)) => self.convert(argument, primitive, conversion)?,
                None => argument.clone(),
            };
            flow.values.insert(Slot::Held(name), Some(value));
        }
        Ok(flow)
    }

    /// Leaves the flow with which the routine begins again, if it calls itself last.
    fn whole_body(&mut self) -> Traced<()> {
        self.block(self.tree[self.routine.body].statements)?;
        self.attempt(Trace::give_nothing);
        self.land(Exit::Again);
        Ok(())
    }

    /// An input that is read from the routine's program.
    fn read(&mut self, is_mutable: bool, read: impl Fn(&Instance) -> Option<Value> + Send + Sync + 'static) -> Traced {
        read_program(self.tracer, self.routine.home.ok_or("belongs to another script")?, is_mutable, read)
    }

    fn instance(&mut self) -> Traced<Instance> {
        instance(self.tracer, self.routine.home.ok_or("belongs to another script")?)
    }
}

fn read_program(
    tracer: &mut Tracer,
    home: Home,
    is_mutable: bool,
    read: impl Fn(&Instance) -> Option<Value> + Send + Sync + 'static,
) -> Traced {
    tracer.input(Origin::Program(Box::new(move |cx| read(home.instance(cx)?))), is_mutable)
}

/// The program of some code. A later input of the session may redefine its functions, which ends the formula's use.
pub(super) fn instance(tracer: &mut Tracer, home: Home) -> Traced<Instance> {
    let instance = home.instance(tracer.cx).ok_or("belongs to another script")?.clone();
    let revision = instance.program.revision;
    read_program(tracer, home, false, move |running| (running.program.revision == revision).then_some(Value::Null))?;
    Ok(instance)
}
