//! Functions that the library builds from other values.

use std::any::Any;
use std::sync::Arc;

use crate::formula::{Term, Traceable, Traced, Tracer, UNTRACED, offer};
use crate::value::{Callable, Code, Ctx, Error, Function, Result, Value};

/// What a derived function does with its parts and its arguments.
pub type Body<const PARTS: usize> = fn(&mut Ctx, &[Value; PARTS], &[Value]) -> Result<Value>;

/// The same on terms.
pub type Trace<const PARTS: usize> = fn(&mut Tracer, &[Term; PARTS], &[Term]) -> Traced;

/// The parts are the function's captures, so that a long chain of them is dropped without deep recursion.
struct Derived<const PARTS: usize> {
    body: Body<PARTS>,
    trace: Trace<PARTS>,
    /// Whether it accepts none, one, two or three arguments.
    counts: [bool; 4],
}

/// A function that takes the arguments that its first part takes.
pub fn like_first<const PARTS: usize>(parts: [Callable; PARTS], body: Body<PARTS>, trace: Trace<PARTS>) -> Function {
    let counts = std::array::from_fn(|count| parts.first().is_some_and(|first| first.accepts(count)));
    Function::new(Arc::new(Derived { body, trace, counts }), parts.map(Value::from))
}

/// A function of `count` arguments.
pub fn taking<const PARTS: usize>(count: usize, parts: [Value; PARTS], body: Body<PARTS>) -> Function {
    let trace: Trace<PARTS> = |_, _, _| Err(UNTRACED.into());
    Function::new(Arc::new(Derived { body, trace, counts: std::array::from_fn(|other| other == count) }), parts)
}

impl<const PARTS: usize> Code for Derived<PARTS> {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        match function.captures().try_into() {
            Ok(parts) if self.accepts(args.len()) => cx.nested(|cx| (self.body)(cx, parts, args)),
            _ => Err(Error::wrong_count(self.counts.iter().position(|&accepted| accepted).unwrap_or(1), args.len())),
        }
    }

    fn accepts(&self, count: usize) -> bool {
        self.counts.get(count) == Some(&true)
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl<const PARTS: usize> Traceable for Derived<PARTS> {
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        let parts = captures.try_into().ok().filter(|_| self.accepts(args.len())).ok_or(UNTRACED)?;
        tracer.nested(|tracer| (self.trace)(tracer, parts, args))
    }
}
