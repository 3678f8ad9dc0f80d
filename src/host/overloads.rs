//! A host's functions of one name, and the choice among them.

use std::sync::Arc;

use super::convert::sealed::Fit;
use super::function::call_with;
use super::{HostFunction, Result, Value};
use crate::formula::NativeCode;
use crate::value::{self, Ctx, Word};

/// What a Rust function takes and gives. A method's receiver is left out.
#[derive(Clone, Copy)]
pub struct Shape {
    pub parameters: &'static [Parameter],
    pub result: fn() -> String,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub wanted_type: fn() -> String,
    pub fit: fn(&Value) -> Fit,
}

#[derive(Clone)]
pub struct Overload {
    pub shape: Shape,
    /// The type of its result, if it is pure and batches can hold that.
    pub pure_result: Option<Word>,
    pub body: NativeCode,
}

impl Overload {
    pub fn of_function<Args, F: HostFunction<Args>>(function: F, is_pure: bool) -> Overload {
        let body = move |cx: &mut Ctx, args: &[value::Value]| call_with(cx, args, |args| function.invoke(args));
        Overload { shape: F::SHAPE, pure_result: F::RESULT.0.filter(|_| is_pure), body: Arc::new(body) }
    }

    pub fn count(&self) -> usize {
        self.shape.parameters.len()
    }

    /// As the analyzer reads it: `long name(String, double)`.
    pub fn signature(&self, name: &str) -> String {
        let parameters: Vec<_> = self.shape.parameters.iter().map(|parameter| (parameter.wanted_type)()).collect();
        let result = if name == "new" { String::new() } else { (self.shape.result)() };
        format!("{result} {name}({})", parameters.join(", "))
    }

    /// How many arguments it refuses, and how many it would have to convert.
    fn distance(&self, args: &[value::Value]) -> (usize, usize) {
        let fits = self.shape.parameters.iter().zip(args).map(|(it, arg)| (it.fit)(&Value::unowned(arg)));
        fits.fold((0, 0), |(refused, loose), fit| {
            (refused + usize::from(fit == Fit::No), loose + usize::from(fit == Fit::Loose))
        })
    }
}

/// The nearest of those that take so many arguments. If even that refuses one, calling it says why.
#[inline]
pub fn choose<'a>(overloads: &'a [Overload], args: &[value::Value]) -> Result<&'a Overload, value::Error> {
    let accepting = overloads.iter().filter(|overload| overload.count() == args.len());
    let chosen = match overloads {
        [only] => Some(only).filter(|only| only.count() == args.len()),
        _ => accepting.min_by_key(|overload| overload.distance(args)),
    };
    chosen.ok_or_else(|| value::Error::wrong_count(overloads.first().map_or(0, Overload::count), args.len()))
}
