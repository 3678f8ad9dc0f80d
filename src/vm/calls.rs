//! The instructions that call.

use std::mem::ManuallyDrop;

use smallvec::SmallVec;

use super::arithmetic::empty;
use super::bytecode::{Arguments, Call, Callee, Instruction, Operand, Register};
use super::frame::{Frame, Surroundings};
use super::{Method, Routine};
use crate::source::Span;
use crate::value::{Ctx, Error, Result, Value};

impl Frame<'_> {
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
        match call.arguments {
            Arguments::Adjacent(operands) => {
                let (registers, spare) = registers.split_at_mut(self.routine.registers);
                self.call_on(cx, registers, spare, call, self.slice(registers, operands))
            }
            Arguments::Scattered([a, b, ..], 2) => self.call_scattered(cx, registers, call, [a, b]),
            Arguments::Scattered([a, b, c, _], 3) => self.call_scattered(cx, registers, call, [a, b, c]),
            Arguments::Scattered(all, _) => self.call_scattered(cx, registers, call, all),
        }
    }

    /// The registers among the operands lend their values for the length of the call.
    #[inline(always)]
    fn call_scattered<const N: usize>(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        call: &Call,
        operands: [Operand; N],
    ) -> Result<Value> {
        let (registers, spare) = registers.split_at_mut(self.routine.registers);
        let mut lent = ManuallyDrop::new([const { Value::Null }; N]);
        for at in 0..N {
            let value = match operands[at].as_register() {
                Some(register) => std::mem::take(&mut registers[register as usize]).moved(),
                None => self.copy(registers, operands[at]),
            };
            std::mem::forget(std::mem::replace(&mut lent[at], value));
        }
        let result = self.call_on(cx, registers, spare, call, &*lent);
        for at in 0..N {
            match operands[at].as_register() {
                Some(register) => {
                    let value = std::mem::take(&mut lent[at]).moved();
                    std::mem::forget(std::mem::replace(&mut registers[register as usize], value));
                }
                None if lent[at].is_plain() => {}
                None => empty(&mut lent[at]),
            }
        }
        result
    }

    /// Most calls are of the library's members, which take the shortest way.
    #[inline(always)]
    fn call_on(
        &self,
        cx: &mut Ctx,
        registers: &[Value],
        spare: &mut [Value],
        call: &Call,
        args: &[Value],
    ) -> Result<Value> {
        let member = match &call.callee {
            Callee::Method(method) => args.first().and_then(|receiver| method.member.of(receiver)),
            Callee::Native(member) => Some(*member),
            _ => None,
        };
        cx.depth += u32::from(call.levels);
        let result = match member {
            Some(member) => at_site(cx, call.site, |cx| (member.run)(cx, args)),
            None => self.call_with(cx, registers, spare, call, args),
        };
        cx.depth -= u32::from(call.levels);
        result
    }

    #[inline(never)]
    fn call_with(
        &self,
        cx: &mut Ctx,
        registers: &[Value],
        spare: &mut [Value],
        call: &Call,
        args: &[Value],
    ) -> Result<Value> {
        let site = call.site;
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
                    found => {
                        if let (Method::Native(member), [receiver, ..]) = (found, args) {
                            method.member.learn(receiver, member);
                        }
                        method.run(cx, found, args, site)
                    }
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

    /// A call that may read a field and no more.
    #[inline(never)]
    pub fn call_getter(&self, cx: &mut Ctx, registers: &mut [Value], call: &Call, to: Register) -> Result<()> {
        if let (Callee::Method(method), Arguments::Adjacent(this)) = (&call.callee, call.arguments)
            && let Some(value) = method.field.read(cx, self.get(registers, this.first))
        {
            cx.returned_void = false;
            registers[to as usize].assign(value);
            return Ok(());
        }
        self.call_to(cx, registers, call, to)
    }

    /// Runs a function in the registers that begin with its arguments.
    #[inline(never)]
    pub fn enter<const JAVA: bool>(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        instruction: &Instruction,
    ) -> Result<()> {
        let Instruction::Enter { to, first, count, function, is_converted, levels, .. } = *instruction else {
            return Ok(());
        };
        let (window, outer) = (&mut registers[first as usize..], cx.depth);
        cx.depth += u32::from(levels);
        let is_ready = |callee: &&Routine| {
            callee.has_room(cx, window)
                && cx.fuel > 0
                && (is_converted || callee.takes_as_they_are(&window[..count.into()]))
        };
        let Some(callee) = self.instance.and_then(|instance| instance.entry(function)).filter(is_ready) else {
            let result = self.enter_slowly(cx, window, instruction);
            cx.depth = outer;
            return self.take_result(registers, instruction, to, result);
        };
        (cx.fuel, cx.depth) = (cx.fuel - 1, cx.depth + 1);
        let around = Surroundings { instance: self.instance, function: None, captures: &[] };
        // A function that calls itself sees nothing new but its registers.
        let frame = if std::ptr::eq(callee, self.routine) { self } else { &Frame::new(cx, callee, around, &[]) };
        let result = frame.interpret::<JAVA>(cx, window, 0);
        callee.clear(window);
        cx.depth = outer;
        self.take_result(registers, instruction, to, result)
    }

    #[inline(always)]
    fn take_result(
        &self,
        registers: &mut [Value],
        instruction: &Instruction,
        to: Register,
        result: Result<Value>,
    ) -> Result<()> {
        match result {
            Ok(value) => registers[to as usize].assign(value),
            Err(error) => return Err(called_from(error, self.span_of(instruction))),
        }
        Ok(())
    }

    #[inline(never)]
    fn enter_slowly(&self, cx: &mut Ctx, window: &mut [Value], instruction: &Instruction) -> Result<Value> {
        let Instruction::Enter { count, group, function, is_chosen, .. } = *instruction else { return Ok(Value::Null) };
        let instance = self.instance()?;
        let args: SmallVec<[Value; 4]> = window[..count.into()].iter_mut().map(std::mem::take).collect();
        let routine = instance.function(group).choose(cx, is_chosen.then_some(function), &args)?;
        routine.enter_apart(cx, Surroundings::of(instance, &[]), &args, window)
    }

    #[cold]
    fn span_of(&self, instruction: &Instruction) -> Span {
        self.routine.instructions.element_offset(instruction).map_or(Span::NONE, |at| self.span_before(at + 1))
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
