//! One compiled function body, and how a call enters it.

use std::any::Any;

use smallvec::SmallVec;

use super::bytecode::Instruction;
use super::frame::{Frame, Surroundings};
use super::{Constants, Home, Instance, TypeTest, Unboxed};
use crate::formula::{KernelCache, Term, Traceable, Traced, Tracer, offer};
use crate::memory::Weight;
use crate::source::Span;
use crate::value::{
    Array, Callable, Code, Ctx, ElementType, Error, Function, OrderKey, Primitive, Reads, Result, Value,
};

pub struct Routine {
    /// As messages show it: `area(int, int)`. Empty for a lambda.
    pub signature: String,
    pub span: Span,
    /// A method's receiver comes first.
    pub parameters: Box<[Parameter]>,
    /// The element type of the last parameter, if that gathers any number of arguments.
    pub variadic: Option<ElementType>,
    pub registers: usize,
    pub instructions: Box<[Instruction]>,
    /// Where each instruction is written.
    pub spans: Box<[Span]>,
    pub constants: Constants,
    /// The program whose tables it uses, if it uses any.
    pub home: Option<Home>,
    pub kernels: KernelCache,
    pub unboxed: Unboxed,
}

pub struct Parameter {
    /// What the argument is converted to.
    pub primitive: Option<Primitive>,
    /// Only the choice among overloads looks at this. For varargs it is the type of one element.
    pub declared: TypeTest,
}

impl Parameter {
    pub const UNTYPED: Parameter = Parameter { primitive: None, declared: TypeTest::Any };
}

/// The registers that a call from Rust keeps on the native stack. Most lambdas need no more.
const INLINE_REGISTERS: usize = 8;
/// The least size of a register file on the heap, which nested calls share.
const FILE_REGISTERS: usize = 96;
const MOST_SPARE_FILES: usize = 16;

impl Code for Routine {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        if let Some(result) = self.forward(cx, function.captures(), args) {
            return Ok(result?.moved());
        }
        let mut registers = [const { Value::Null }; INLINE_REGISTERS];
        let around = Surroundings { instance: None, function: Some(function), captures: function.captures() };
        let result = match &self.home {
            None => self.enter(cx, around, args, &mut registers),
            Some(home) => home.visit(cx, |cx, instance| {
                self.enter(cx, Surroundings { instance: Some(instance), ..around }, args, &mut registers)
            }),
        };
        // `enter` has emptied them.
        std::mem::forget(registers);
        Ok(result?.moved())
    }

    fn accepts(&self, count: usize) -> bool {
        count == self.parameters.len() || self.variadic.is_some() && count + 1 >= self.parameters.len()
    }

    fn call_purely(&self, cx: &mut Ctx, function: &Function, args: &[Value], reads: Reads) -> Option<Value> {
        self.run_purely(cx, function.captures(), args, reads, None)
    }

    fn looks_pure(&self) -> bool {
        self.shows_no_effect()
    }

    fn compared_key(&self, comparator: &Callable) -> Option<OrderKey> {
        super::comparators::key_of(self, comparator)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for Routine {
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        self.inline(tracer, captures, args)
    }

    fn kernels(&self) -> Option<&KernelCache> {
        Some(&self.kernels)
    }
}

impl Routine {
    /// Runs it as part of a known instance.
    #[inline]
    pub fn run(&self, cx: &mut Ctx, instance: &Instance, captures: &[Value], args: &[Value]) -> Result<Value> {
        let around = Surroundings { instance: Some(instance), function: None, captures };
        self.enter(cx, around, args, &mut [const { Value::Null }; INLINE_REGISTERS])
    }

    /// Runs it in `registers`, which own nothing before and after.
    #[inline(always)]
    pub(super) fn enter(
        &self,
        cx: &mut Ctx,
        around: Surroundings,
        args: &[Value],
        registers: &mut [Value],
    ) -> Result<Value> {
        let has_room = registers.len() >= self.registers && cx.depth < cx.budget.limits.depth && cx.has_stack();
        if !has_room || !self.takes_as_they_are(args) {
            return Ok(self.enter_slowly(cx, around, args, registers)?.moved());
        }
        cx.tick()?;
        cx.depth += 1;
        let result = self.execute(cx, around, args, registers);
        cx.depth -= 1;
        result
    }

    #[inline(always)]
    fn execute(&self, cx: &mut Ctx, around: Surroundings, args: &[Value], registers: &mut [Value]) -> Result<Value> {
        let (own, spare) = registers.split_at_mut(self.registers);
        let result = Frame::new(cx, self, around, args, own, spare).execute(cx, 0);
        for register in own.iter_mut().filter(|register| !register.is_plain()) {
            *register = Value::Null;
        }
        Ok(result?.moved())
    }

    #[inline(always)]
    pub(super) fn takes_as_they_are(&self, args: &[Value]) -> bool {
        // `all` would not be inlined here.
        for (parameter, argument) in self.parameters.iter().zip(args) {
            if parameter.primitive.is_some_and(|primitive| !super::types::is_stored_as(argument, primitive)) {
                return false;
            }
        }
        args.len() == self.parameters.len() && self.variadic.is_none()
    }

    #[inline(never)]
    fn enter_slowly(
        &self,
        cx: &mut Ctx,
        around: Surroundings,
        args: &[Value],
        registers: &mut [Value],
    ) -> Result<Value> {
        let converted;
        let args = if self.takes_as_they_are(args) {
            args
        } else {
            converted = self.convert_arguments(args)?;
            &converted
        };
        if registers.len() >= self.registers {
            return cx.nested(|cx| self.execute(cx, around, args, registers));
        }
        let mut file = cx.spare_registers.pop().unwrap_or_default();
        if file.len() < self.registers {
            cx.reserve(self.registers * size_of::<Value>())?;
            file.resize(self.registers.max(FILE_REGISTERS), Value::Null);
        }
        let _weight = Weight::new(size_of_val(&*file));
        let result = cx.nested(|cx| self.execute(cx, around, args, &mut file));
        if cx.spare_registers.len() < MOST_SPARE_FILES {
            cx.spare_registers.push(file);
        }
        result
    }

    pub(super) fn convert_arguments(&self, args: &[Value]) -> Result<SmallVec<[Value; 4]>> {
        let fixed = self.parameters.len() - usize::from(self.variadic.is_some());
        if !self.accepts(args.len()) {
            return Err(Error::wrong_count(fixed, args.len()).label(self.span, "the function"));
        }
        let mut converted = SmallVec::new();
        for (parameter, argument) in self.parameters.iter().zip(&args[..fixed]) {
            let value = parameter.primitive.map_or_else(|| Ok(argument.clone()), |it| it.convert(argument))?;
            converted.push(value.moved());
        }
        if let Some(element) = &self.variadic {
            converted.push(match &args[fixed..] {
                [only] if is_array_of(only, element) => only.clone(),
                rest => Array::of(element.clone(), rest.iter().cloned().collect())?.into(),
            });
        }
        Ok(converted)
    }
}

/// Whether a lone argument is the whole varargs array, and not its one element.
pub(super) fn is_array_of(value: &Value, element: &ElementType) -> bool {
    match (value, element) {
        (Value::Array(array), ElementType::Named(name)) => {
            array.sequence().is_some() && (!name.ends_with(']') || array.element.name().ends_with(']'))
        }
        (Value::Array(array), ElementType::Primitive(_)) => array.sequence().is_none(),
        _ => false,
    }
}
