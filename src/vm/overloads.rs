//! The functions that share a name, and the choice among them.

use std::any::Any;
use std::sync::Arc;

use super::Routine;
use super::routine::is_array_of;
use crate::analyze::FunctionId;
use crate::formula::{Term, Traceable, Traced, Tracer, offer};
use crate::source::{Dialect, Span};
use crate::value::{Code, Ctx, Error, Function, Result, Value};

#[derive(Clone, Default)]
pub struct Overloads {
    pub routines: Arc<[Arc<Routine>]>,
}

impl Overloads {
    /// The routine that types have chosen.
    pub fn find(&self, chosen: Option<FunctionId>) -> Option<&Routine> {
        self.routines.iter().find(|routine| chosen.is_some() && routine.ids.first() == chosen.as_ref()).map(|it| &**it)
    }

    /// Unless types have chosen, the routine for these arguments: by their count, and then by their types.
    #[inline(always)]
    pub fn choose(&self, cx: &mut Ctx, chosen: Option<FunctionId>, args: &[Value]) -> Result<&Routine> {
        match &*self.routines {
            [only] => Ok(only),
            several => {
                cx.spend(several.len() / 8)?;
                self.find(chosen).map_or_else(|| self.choose_among_several(cx.dialect, args), Ok)
            }
        }
    }

    fn choose_among_several(&self, dialect: Dialect, args: &[Value]) -> Result<&Routine> {
        let by_count = self.routines.iter().filter(|routine| routine.accepts(args.len()));
        let mut candidates = by_count.clone();
        if let (Some(only), None) = (candidates.next(), candidates.next()) {
            return Ok(only);
        }
        let ranked = by_count.filter_map(|routine| Some((distance(dialect, routine, args)?, &**routine)));
        ranked.min_by_key(|(distance, _)| *distance).map(|(_, routine)| routine).ok_or_else(|| self.mismatch(args))
    }

    #[cold]
    fn mismatch(&self, args: &[Value]) -> Error {
        let types: Vec<_> = args.iter().map(Value::type_name).collect();
        let signatures: Vec<_> = self.routines.iter().map(|routine| format!("`{}`", routine.signature)).collect();
        Error::new("NoSuchMethodError", format!("no overload takes ({})", types.join(", ")))
            .help(format!("there are {}", signatures.join(", ")))
    }

    /// The code of a function value that stands for them all.
    pub fn code(&self) -> Arc<dyn Code> {
        match &*self.routines {
            [only] => only.clone(),
            _ => Arc::new(self.clone()),
        }
    }
}

/// Whether it has to gather varargs, which is the last resort, and how far the types are from the declared ones.
pub(super) fn distance(dialect: Dialect, routine: &Routine, args: &[Value]) -> Option<(bool, usize)> {
    let parameters = &routine.parameters;
    let passes_array =
        |element| args.len() == parameters.len() && args.last().is_some_and(|it| is_array_of(it, element));
    let (gathers, args) = match &routine.variadic {
        Some(element) if passes_array(element) => (false, &args[..args.len() - 1]),
        variadic => (variadic.is_some(), args),
    };
    let declared = parameters.iter().chain(parameters.last().into_iter().cycle());
    let total = declared
        .zip(args)
        .map(|(parameter, argument)| parameter.declared.distance(dialect, argument))
        .sum::<Option<_>>()?;
    Some((gathers, total))
}

impl Code for Overloads {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        self.choose(cx, None, args)?.call(cx, function, args)
    }

    fn accepts(&self, count: usize) -> bool {
        self.routines.iter().any(|routine| routine.accepts(count))
    }

    fn span(&self) -> Span {
        self.routines.first().map_or(Span::NONE, |routine| routine.span)
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for Overloads {
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        super::formula::call_overloads(tracer, self, captures, args)
    }
}
