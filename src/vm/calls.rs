//! The call instruction.

use super::bytecode::{Call, Callee};
use super::frame::{Frame, Surroundings};
use crate::source::Span;
use crate::value::{Ctx, Error, Result, Value};

impl Frame<'_> {
    #[inline(always)]
    pub fn call(&mut self, cx: &mut Ctx, call: &Call, next: usize) -> Result<Value> {
        let args = self.values.slice(call.arguments);
        match &call.callee {
            Callee::Function(named) => {
                let instance = self.instance()?;
                let around = Surroundings {
                    instance: Some(instance),
                    function: None,
                    captures: self.values.slice(named.captures),
                };
                let routine = instance.function(named.function).choose(args)?;
                if let Some(result) = routine.run_unboxed(cx, instance, named.function, args) {
                    return Ok(result.moved());
                }
                routine.enter(cx, around, args, self.spare).map_err(|error| called_from(error, self.span_before(next)))
            }
            Callee::Native(member) => at_site(cx, self.span_before(next), |cx| (member.run)(cx, args)),
            Callee::Method(site) => site.call(cx, args, self.span_before(next)),
            Callee::Value(callee) => at_site(cx, self.span_before(next), |cx| cx.call(self.values.get(*callee), args)),
        }
    }
}

/// Tells the library which call of the user's it serves.
#[inline(always)]
pub(super) fn at_site(cx: &mut Ctx, site: Span, call: impl FnOnce(&mut Ctx) -> Result<Value>) -> Result<Value> {
    let outer = cx.site;
    if site.is_shown() {
        cx.site = site;
    }
    let result = call(cx);
    cx.site = outer;
    Ok(result?.moved())
}

/// Marks the nearest callers of the function that failed.
#[cold]
fn called_from(error: Error, site: Span) -> Error {
    const MOST_CALLERS: usize = 2;
    if error.span.is_shown() && site.is_shown() && error.span != site && error.labels.len() < MOST_CALLERS {
        error.label(site, "called from here")
    } else {
        error
    }
}
