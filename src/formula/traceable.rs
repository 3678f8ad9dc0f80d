//! How a function's code offers to be part of a formula.

use std::any::Any;

use super::{KernelCache, Term, Traced, Tracer};
use crate::value::Code;

pub trait Traceable {
    /// Adds what a call computes to a formula. Only code without effects may.
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced;

    /// Where the kernels of the pipelines that begin with this function are kept.
    fn kernels(&self) -> Option<&KernelCache> {
        None
    }
}

/// Rust cannot cast from one trait to another without knowing the type, so each type hands out its own cast.
struct Cast(fn(&dyn Code) -> Option<&dyn Traceable>);

/// The body of [`Code::formula`] for a type that is [`Traceable`].
pub fn offer<T: Code + Traceable>() -> Option<&'static dyn Any> {
    Some(&Cast(|code| Some((code as &dyn Any).downcast_ref::<T>()?)))
}

pub fn traceable(code: &dyn Code) -> Option<&dyn Traceable> {
    code.formula()?.downcast_ref::<Cast>()?.0(code)
}
