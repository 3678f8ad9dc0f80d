//! One compiled function body, and how a call enters it.

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

use super::bytecode::Instruction;
use super::frame::{Frame, Surroundings};
use super::{ComparedKey, Constants, Home, Inlined, Instance, Origin};
use crate::analyze::FunctionId;
use crate::analyze::tree::{BodyId, ExpressionId};
use crate::formula::{KernelCache, Term, Traceable, Traced, Tracer, offer};
use crate::library::TypeTest;
use crate::memory::Weight;
use crate::source::Span;
use crate::value::{
    Array, Callable, Code, Conversion, Ctx, Effects, ElementType, Error, Function, OrderKey, Primitive, Result, Value,
};

pub struct Routine {
    /// As messages show it: `area(int width, int height)`. Empty for a lambda.
    pub signature: String,
    pub span: Span,
    /// The overload that it is, and those that it overrides.
    pub ids: Box<[FunctionId]>,
    /// See [`FunctionInfo::overloads_library`](crate::analyze::FunctionInfo::overloads_library).
    pub overloads_library: bool,
    /// A method's receiver comes first.
    pub parameters: Box<[Parameter]>,
    /// The element type of the last parameter, if that gathers any number of arguments.
    pub variadic: Option<ElementType>,
    /// How many parameters it has, if it converts and gathers none.
    pub plain_count: Option<usize>,
    /// Whether its arguments are its first registers. Otherwise it borrows them.
    pub owns_arguments: bool,
    pub registers: usize,
    /// How many of them are emptied when it ends: none, if they hold only numbers and booleans.
    pub cleared: usize,
    /// See [`Instruction::wants_room`].
    pub wants_room: bool,
    /// What its own instructions may do. Whatever it calls answers for itself.
    pub effects: Effects,
    pub instructions: Box<[Instruction]>,
    /// Where each instruction is written.
    pub spans: Box<[Span]>,
    /// The inner ones come first.
    pub inlined: Box<[Inlined]>,
    pub constants: Constants,
    /// The program whose tables it uses, if it uses any.
    pub home: Option<Home>,
    pub origin: Arc<Origin>,
    pub body: BodyId,
    /// The code of the lambdas and method references in it.
    pub functions: Box<[(ExpressionId, Arc<dyn Code>)]>,
    pub key: Option<ComparedKey>,
    pub kernels: KernelCache,
}

pub struct Parameter {
    /// What is done to the argument.
    pub conversion: Option<(Primitive, Conversion)>,
    /// Only the choice among overloads looks at this. For varargs it is the type of one element.
    pub declared: TypeTest,
}

impl Parameter {
    pub const UNTYPED: Parameter = Parameter { conversion: None, declared: TypeTest::Any };
}

/// The registers that a call from Rust keeps on the native stack. Most lambdas need no more.
const INLINE_REGISTERS: usize = 8;
/// The least size of a register file on the heap, which nested calls share.
const FILE_REGISTERS: usize = 512;
const SHALLOW: u32 = 64;
const MOST_SPARE_FILES: usize = 16;

impl Code for Routine {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        let around = Surroundings { instance: None, function: Some(function), captures: function.captures() };
        match &self.home {
            None => self.enter_afresh(cx, around, args),
            Some(home) => home.visit(cx, |cx, instance| {
                self.enter_afresh(cx, Surroundings { instance: Some(instance), ..around }, args)
            }),
        }
    }

    fn accepts(&self, count: usize) -> bool {
        count == self.parameters.len() || self.variadic.is_some() && count + 1 >= self.parameters.len()
    }

    fn looks_pure(&self) -> bool {
        self.effects.max(self.origin.tree[self.body].effects) <= Effects::Reads
    }

    fn compared_key(&self, comparator: &Callable) -> Option<OrderKey> {
        Some(self.key.as_ref()?.order(comparator.function()?.captures()))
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
        self.enter_afresh(cx, Surroundings::of(instance, captures), args)
    }

    #[inline(always)]
    fn enter_afresh(&self, cx: &mut Ctx, around: Surroundings, args: &[Value]) -> Result<Value> {
        // A recursion through lambdas would take a file at every level.
        if self.wants_room && cx.depth < SHALLOW {
            return self.enter_slowly(cx, around, args, &mut []);
        }
        let mut registers = [const { Value::Null }; INLINE_REGISTERS];
        let result = self.enter(cx, around, args, &mut registers);
        // `enter` has emptied them.
        std::mem::forget(registers);
        Ok(result?.moved())
    }

    /// [`Routine::enter`], kept out of the interpreter's loop.
    #[inline(never)]
    pub(super) fn enter_apart(
        &self,
        cx: &mut Ctx,
        around: Surroundings,
        args: &[Value],
        registers: &mut [Value],
    ) -> Result<Value> {
        self.enter(cx, around, args, registers)
    }

    /// Runs it in `registers`. Those that it uses own nothing afterwards.
    #[inline(always)]
    fn enter(&self, cx: &mut Ctx, around: Surroundings, args: &[Value], registers: &mut [Value]) -> Result<Value> {
        if !self.has_room(cx, registers) || !self.takes_as_they_are(args) {
            return Ok(self.enter_slowly(cx, around, args, registers)?.moved());
        }
        cx.tick()?;
        cx.depth += 1;
        let result = self.execute(cx, around, args, registers);
        cx.depth -= 1;
        result
    }

    /// Whether it may run, and needs no more registers or stack than there are.
    #[inline(always)]
    pub(super) fn has_room(&self, cx: &Ctx, registers: &[Value]) -> bool {
        registers.len() >= self.registers
            && cx.depth < cx.budget.limits.depth
            && cx.has_stack()
            && cx.allows(self.effects)
    }

    #[inline(always)]
    fn execute(&self, cx: &mut Ctx, around: Surroundings, args: &[Value], registers: &mut [Value]) -> Result<Value> {
        if self.owns_arguments {
            registers.iter_mut().zip(args).for_each(|(register, argument)| register.assign(argument.clone()));
        }
        let result = Frame::new(cx, self, around, args).execute(cx, registers, 0);
        self.clear(registers);
        Ok(result?.moved())
    }

    #[inline(always)]
    pub(super) fn clear(&self, registers: &mut [Value]) {
        if self.cleared > 0 {
            registers[..self.cleared].iter_mut().filter(|it| !it.is_plain()).for_each(super::arithmetic::empty);
        }
    }

    #[inline(always)]
    pub(super) fn takes_as_they_are(&self, args: &[Value]) -> bool {
        if self.plain_count == Some(args.len()) {
            return true;
        }
        // `all` would not be inlined here.
        for (parameter, argument) in self.parameters.iter().zip(args) {
            if parameter.conversion.is_some_and(|(primitive, _)| !primitive.holds(argument)) {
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
        cx.admit(self.effects)?;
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

    fn convert_arguments(&self, args: &[Value]) -> Result<SmallVec<[Value; 4]>> {
        let fixed = self.parameters.len() - usize::from(self.variadic.is_some());
        if !self.accepts(args.len()) {
            return Err(Error::wrong_count(fixed, args.len()).label(self.span, "the function"));
        }
        let mut converted = SmallVec::new();
        for (parameter, argument) in self.parameters.iter().zip(&args[..fixed]) {
            converted.push(match parameter.conversion {
                Some((primitive, Conversion::Assign)) => primitive.convert(argument)?,
                Some((primitive, conversion)) => conversion.apply(argument, primitive)?,
                None => argument.clone(),
            });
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
