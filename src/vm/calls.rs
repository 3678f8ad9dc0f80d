//! The instructions that call.

use smallvec::SmallVec;

use super::bytecode::{Address, Arguments, Call, Callee, Index, Instruction, Register};
use super::frame::{Frame, Surroundings};
use super::{Method, Routine};
use crate::source::Span;
use crate::value::{Ctx, Error, Result, Value};

/// Where the interpreter's loop goes on once a function that it has entered returns.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub function: Index,
    pub next: Address,
    /// The caller's register at which the function's begin.
    pub first: Register,
    pub to: Register,
}

/// As a caller's function, it says that the function has called itself.
pub(super) const ITSELF: Index = Index::MAX;

impl<'a> Frame<'a> {
    #[inline(never)]
    pub fn call_to(&self, cx: &mut Ctx, registers: &mut [Value], call: &Call, to: Register) -> Result<()> {
        let result = self.call_inline(cx, registers, call)?;
        registers[to as usize].assign(result);
        Ok(())
    }

    #[inline(never)]
    pub fn call(&self, cx: &mut Ctx, registers: &mut [Value], call: &Call) -> Result<Value> {
        self.call_inline(cx, registers, call)
    }

    #[inline(always)]
    fn call_inline(&self, cx: &mut Ctx, registers: &mut [Value], call: &Call) -> Result<Value> {
        let (registers, spare) = registers.split_at_mut(self.routine().registers);
        let site = call.site;
        let pair;
        let args = match call.arguments {
            Arguments::Adjacent(operands) => self.slice(registers, operands),
            Arguments::Pair(first, second) => {
                pair = [self.copy(registers, first), self.copy(registers, second)];
                &pair
            }
        };
        match &call.callee {
            Callee::Function(named) => {
                let instance = self.instance()?;
                let routine = instance.function(named.group).choose(cx, named.chosen, args)?;
                let around = Surroundings::of(instance, self.slice(registers, named.captures));
                routine.enter_apart(cx, around, args, spare).map_err(|error| called_from(error, site))
            }
            Callee::Native(member) => at_site(cx, site, |cx| (member.run)(cx, args)),
            Callee::Method(method) => {
                match method.find(cx, args.first().unwrap_or(&Value::Null), args.len().saturating_sub(1))? {
                    Method::Script(index) if let Some((routine, around)) = self.own_method(&args[0], index) => {
                        at_site(cx, site, |cx| routine.enter_apart(cx, around, args, spare))
                    }
                    found => method.run(cx, found, args, site),
                }
            }
            Callee::Value(callee) => at_site(cx, site, |cx| cx.call(self.get(registers, *callee), args)),
        }
    }

    /// A method of the running program, which needs no registers or instance of its own.
    #[inline(always)]
    fn own_method<'r>(&'r self, receiver: &'r Value, index: usize) -> Option<(&'r Routine, Surroundings<'r>)> {
        let routine = receiver.script_class()?.methods.at(index)?.code_as::<Routine>()?;
        let is_at_home = routine.home.is_none_or(|home| self.instance.is_some_and(|it| home.is(it)));
        is_at_home.then_some((routine, Surroundings { instance: self.instance, function: None, captures: &[] }))
    }

    /// Makes a function the one that the loop runs, unless anything about the call is unusual. Its arguments begin
    /// `window`, and `count` of them are still to be checked.
    #[inline(always)]
    pub fn enter_function(
        &self,
        cx: &mut Ctx,
        window: &[Value],
        function: Index,
        count: Option<u8>,
        mut caller: Caller,
    ) -> Option<&'a Routine> {
        let (callee, own) = (self.instance?.entry(function)?, self.routine());
        let is_ready = window.len() >= callee.registers && cx.depth < cx.budget.limits.depth && cx.fuel > 0;
        if !is_ready
            || count.is_some_and(|count| !callee.takes_as_they_are(&window[..count.into()]))
            || cx.depth as usize >= cx.callers.len()
        {
            return None;
        }
        if std::ptr::eq(callee, own) {
            caller.function = ITSELF;
        } else {
            cx.allows(callee.effects).then_some(())?;
            caller.function = own.ids.first().copied().unwrap_or_default();
            self.switch_to(cx, callee);
        }
        cx.callers[cx.depth as usize] = [caller.function, caller.next, caller.first, caller.to];
        (cx.fuel, cx.depth) = (cx.fuel - 1, cx.depth + 1);
        Some(callee)
    }

    /// Makes the caller the routine that the loop runs. It began with `outermost`, at the depth `floor`.
    #[inline(always)]
    pub fn leave_function(&self, cx: &mut Ctx, registers: &mut [Value], outermost: &'a Routine, floor: u32) -> Caller {
        self.routine().clear(registers);
        cx.depth -= 1;
        let [function, next, first, to] = cx.callers[cx.depth as usize];
        if function != ITSELF {
            let inner = self.instance.filter(|_| cx.depth > floor).and_then(|instance| instance.entry(function));
            self.switch_to(cx, inner.unwrap_or(outermost));
        }
        Caller { function, next, first, to }
    }

    /// An `Enter` that nests on the native stack.
    #[inline(never)]
    pub fn enter_apart(&self, cx: &mut Ctx, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let Instruction::Enter { to, first, count, group, function, next, is_chosen, .. } = *instruction else {
            return Ok(());
        };
        if cx.callers.len() <= cx.depth as usize {
            cx.callers.resize(2 * cx.depth as usize + 32, [0; 4]);
        }
        let (instance, window) = (self.instance()?, &mut registers[first as usize..]);
        let args: SmallVec<[Value; 4]> = window[..count.into()].iter_mut().map(std::mem::take).collect();
        let routine = instance.function(group).choose(cx, is_chosen.then_some(function), &args)?;
        let result = routine.enter_apart(cx, Surroundings::of(instance, &[]), &args, window);
        registers[to as usize].assign(result.map_err(|error| called_from(error, self.span_before(next as usize)))?);
        Ok(())
    }

    /// Places an error, and leaves the functions that the loop has entered. `left` instructions follow the failed one.
    #[cold]
    #[inline(never)]
    pub fn unwind(
        &self,
        cx: &mut Ctx,
        file: &mut [Value],
        (outermost, floor): (&'a Routine, u32),
        mut base: usize,
        left: usize,
        error: Error,
    ) -> Error {
        let mut error = error.at(self.span_before(self.routine().instructions.len() - left));
        while cx.depth > floor {
            let caller = self.leave_function(cx, &mut file[base..], outermost, floor);
            base -= caller.first as usize;
            let site = self.span_before(caller.next as usize);
            error = called_from(error, site).at(site);
        }
        error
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
