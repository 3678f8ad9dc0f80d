//! The instructions that call.

use smallvec::SmallVec;

use super::Routine;
use super::bytecode::{Arguments, Call, Callee, Index};
use super::frame::{Frame, Surroundings};
use crate::source::Span;
use crate::value::{Ctx, Error, Result, Value};

impl Frame<'_> {
    #[inline(always)]
    pub fn call(&self, cx: &mut Ctx, registers: &mut [Value], call: &Call, next: usize) -> Result<Value> {
        let (registers, spare) = registers.split_at_mut(self.routine.registers);
        match call.arguments {
            Arguments::Adjacent(operands) => {
                self.call_with(cx, registers, spare, call, self.slice(registers, operands), next)
            }
            Arguments::Pair(first, second) => self.call_with_pair(cx, registers, spare, call, [first, second], next),
        }
    }

    #[inline(never)]
    fn call_with_pair(
        &self,
        cx: &mut Ctx,
        registers: &[Value],
        spare: &mut [Value],
        call: &Call,
        pair: [super::bytecode::Operand; 2],
        next: usize,
    ) -> Result<Value> {
        self.call_with(
            cx,
            registers,
            spare,
            call,
            &[self.copy(registers, pair[0]), self.copy(registers, pair[1])],
            next,
        )
    }

    #[inline(always)]
    fn call_with(
        &self,
        cx: &mut Ctx,
        registers: &[Value],
        spare: &mut [Value],
        call: &Call,
        args: &[Value],
        next: usize,
    ) -> Result<Value> {
        match &call.callee {
            Callee::Function(named) => {
                let instance = self.instance()?;
                let routine = instance.function(named.group).choose(cx, named.chosen, args)?;
                let around = Surroundings::of(instance, self.slice(registers, named.captures));
                routine.enter_apart(cx, around, args, spare).map_err(|error| called_from(error, self.span_before(next)))
            }
            Callee::Native(member) => at_site(cx, self.span_before(next), |cx| (member.run)(cx, args)),
            Callee::Method(site) => site.call(cx, args, self.span_before(next)),
            Callee::Value(callee) => {
                at_site(cx, self.span_before(next), |cx| cx.call(self.get(registers, *callee), args))
            }
        }
    }

    /// Calls a function whose registers begin with its `count` arguments.
    #[inline(always)]
    pub fn enter<const JAVA: bool>(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        (group, chosen): (Index, Index),
        count: usize,
        is_converted: bool,
    ) -> Result<Value> {
        let instance = self.instance()?;
        match &*instance.function(group).routines {
            [only]
                if only.owns_arguments
                    && only.parameters.len() == count
                    && only.has_room(cx, registers)
                    && (is_converted || only.takes_as_they_are(&registers[..count])) =>
            {
                cx.tick()?;
                cx.depth += 1;
                let result =
                    Frame::new(cx, only, Surroundings::of(instance, &[]), &[]).execute_in::<JAVA>(cx, registers, 0);
                cx.depth -= 1;
                only.clear(registers);
                result
            }
            _ => self.enter_slowly(cx, registers, group, Some(chosen).filter(|it| *it != Index::MAX), count),
        }
    }

    #[inline(never)]
    fn enter_slowly(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        group: Index,
        chosen: Option<Index>,
        count: usize,
    ) -> Result<Value> {
        let instance = self.instance()?;
        let args: SmallVec<[Value; 4]> = registers[..count].iter_mut().map(std::mem::take).collect();
        let routine: &Routine = instance.function(group).choose(cx, chosen, &args)?;
        routine.enter_apart(cx, Surroundings::of(instance, &[]), &args, registers)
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
pub(super) fn called_from(error: Error, site: Span) -> Error {
    const MOST_CALLERS: usize = 2;
    if error.span.is_shown() && site.is_shown() && error.span != site && error.labels.len() < MOST_CALLERS {
        error.label(site, "called from here")
    } else {
        error
    }
}
