//! Functions as values, and the one way to call them.

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

use super::items::{inline_values, release_values};
use super::{Class, Ctx, Effects, Error, OrderKey, Result, Value};
use crate::cycles::{Traverse, Visitor, traverse_dyn};
use crate::memory::release;
use crate::memory::{self, OVERHEAD};
use crate::source::Span;

/// Code with the values that it captured.
pub struct Function {
    pub code: Arc<dyn Code>,
    captures: SmallVec<[Value; 2]>,
    /// The script's interface that this function was assigned to, which gives it default methods.
    pub interface: Option<Arc<Class>>,
}

/// What a function runs: bytecode, a method reference, a comparator, a host's closure.
pub trait Code: Any + Send + Sync {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value>;

    /// Whether a call with this many arguments could succeed. It tells a key extractor from a comparator.
    fn accepts(&self, count: usize) -> bool;

    /// [`Code::accepts`], for code whose captures decide it.
    fn accepts_with(&self, _captures: &[Value], count: usize) -> bool {
        self.accepts(count)
    }

    /// Whether a call under [`Ctx::speculate`] is worth trying.
    fn looks_pure(&self) -> bool {
        false
    }

    /// The key that `comparator`, whose code this is, orders by, if it does nothing else.
    fn compared_key(&self, _comparator: &Callable) -> Option<OrderKey> {
        None
    }

    /// Where the function is written.
    fn span(&self) -> Span {
        Span::NONE
    }

    /// What `formula::offer` gives, for code that can run in batches. Values know nothing of formulas.
    fn formula(&self) -> Option<&'static dyn Any> {
        None
    }

    /// Shows the cycle collector what it holds beside the captures.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Code);

impl Function {
    #[inline]
    pub fn new(code: Arc<dyn Code>, captures: impl IntoIterator<Item = Value>) -> Self {
        let function = Function { code, captures: inline_values(captures), interface: None };
        memory::charge(function.bytes());
        function
    }

    #[inline]
    fn bytes(&self) -> usize {
        OVERHEAD + size_of::<Function>() + if self.captures.spilled() { size_of_val(self.captures()) } else { 0 }
    }

    /// A function of `count` arguments written in Rust.
    pub fn native<F>(count: usize, body: F) -> Self
    where
        F: Fn(&mut Ctx, &[Value]) -> Result<Value> + Send + Sync + 'static,
    {
        Function::native_with(Effects::Any, count, body)
    }

    /// The same, for a body that keeps to these effects.
    pub fn native_with<F>(effects: Effects, count: usize, body: F) -> Self
    where
        F: Fn(&mut Ctx, &[Value]) -> Result<Value> + Send + Sync + 'static,
    {
        let body = move |(): &(), cx: &mut Ctx, args: &[Value]| body(cx, args);
        Function::new(Arc::new(Closure { count, effects, parts: Some(((), body)) }), [])
    }

    /// [`Function::native`] for one that keeps values, which the cycle collector cannot see inside a Rust closure.
    pub fn holding<H, F>(held: H, count: usize, body: F) -> Self
    where
        H: Traverse + Send + Sync + 'static,
        F: Fn(&H, &mut Ctx, &[Value]) -> Result<Value> + Send + Sync + 'static,
    {
        Function::new(Arc::new(Closure { count, effects: Effects::Any, parts: Some((held, body)) }), [])
    }

    #[inline]
    pub fn captures(&self) -> &[Value] {
        &self.captures
    }

    #[inline]
    pub fn call(&self, cx: &mut Ctx, args: &[Value]) -> Result<Value> {
        self.code.call(cx, self, args)
    }

    pub fn accepts(&self, count: usize) -> bool {
        self.code.accepts_with(&self.captures, count)
    }

    /// The code, if it is a `T`.
    #[inline]
    pub fn code_as<T: Code>(&self) -> Option<&T> {
        (&*self.code as &dyn Any).downcast_ref()
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        memory::credit(self.bytes());
        release_values(&mut self.captures);
    }
}

impl Traverse for Function {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self.captures());
        visitor.visit(&self.code);
    }
}

struct Closure<H: 'static, F: 'static> {
    count: usize,
    effects: Effects,
    /// What it holds, and its body. `None` only while it is dropped.
    parts: Option<(H, F)>,
}

impl<H, F> Code for Closure<H, F>
where
    H: Traverse + Send + Sync + 'static,
    F: Fn(&H, &mut Ctx, &[Value]) -> Result<Value> + Send + Sync + 'static,
{
    fn call(&self, cx: &mut Ctx, _: &Function, args: &[Value]) -> Result<Value> {
        cx.admit(self.effects)?;
        match &self.parts {
            Some((held, body)) if cx.closing && args.is_empty() && self.count == 0 => {
                cx.nested_freely(|cx| body(held, cx, args))
            }
            Some((held, body)) if args.len() == self.count => cx.nested(|cx| body(held, cx, args)),
            _ => Err(Error::wrong_count(self.count, args.len())),
        }
    }

    fn accepts(&self, count: usize) -> bool {
        count == self.count
    }

    fn looks_pure(&self) -> bool {
        self.effects <= Effects::Reads
    }

    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        self.parts.iter().for_each(|(held, _)| visitor.visit(held));
    }
}

impl<H: 'static, F: 'static> Drop for Closure<H, F> {
    fn drop(&mut self) {
        release(self.parts.take());
    }
}

/// A function, or an object that implements a functional interface.
#[derive(Clone, Debug)]
pub struct Callable(Value);

impl Callable {
    #[inline]
    pub fn new(value: &Value) -> Result<Callable> {
        match value {
            Value::Function(_) => Ok(Callable(value.clone())),
            _ if functional_method(value).is_some() => Ok(Callable(value.clone())),
            Value::Native(handle) if handle.body().is_callable() => Ok(Callable(value.clone())),
            _ => Err(Error::wrong_type("Function", value)),
        }
    }

    #[inline]
    pub fn call(&self, cx: &mut Ctx, args: &[Value]) -> Result<Value> {
        cx.call(&self.0, args)
    }

    #[inline]
    pub fn apply(&self, cx: &mut Ctx, argument: &Value) -> Result<Value> {
        self.call(cx, std::slice::from_ref(argument))
    }

    /// Calls it only as far as it keeps to the `allowed` effects. `None` means that it would go further, or fails.
    #[inline]
    pub fn apply_purely(&self, cx: &mut Ctx, argument: &Value, allowed: Effects) -> Option<Value> {
        cx.speculate(allowed, |cx| self.apply(cx, argument))
    }

    /// [`Callable::apply_purely`] for any number of arguments.
    #[inline]
    pub fn call_without_effects(&self, cx: &mut Ctx, args: &[Value], allowed: Effects) -> Option<Value> {
        cx.speculate(allowed, |cx| self.call(cx, args))
    }

    #[inline]
    pub fn apply2(&self, cx: &mut Ctx, first: &Value, second: &Value) -> Result<Value> {
        self.call(cx, &[first.clone().moved(), second.clone().moved()])
    }

    #[inline]
    pub fn test(&self, cx: &mut Ctx, argument: &Value) -> Result<bool> {
        match self.apply(cx, argument)? {
            Value::Bool(holds) => Ok(holds),
            other => other.to_bool(),
        }
    }

    pub fn accepts(&self, count: usize) -> bool {
        match &self.0 {
            Value::Function(function) => function.accepts(count),
            other => functional_method(other).is_none_or(|method| method.code.accepts(count + 1)),
        }
    }

    /// Whether [`Callable::call_without_effects`] is worth trying.
    pub fn looks_pure(&self) -> bool {
        self.function().is_some_and(|function| function.code.looks_pure())
    }

    pub fn span(&self) -> Span {
        self.function().or_else(|| functional_method(&self.0)).map_or(Span::NONE, |function| function.code.span())
    }

    #[inline]
    pub fn function(&self) -> Option<&Arc<Function>> {
        match &self.0 {
            Value::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn value(&self) -> &Value {
        &self.0
    }
}

impl From<Function> for Callable {
    fn from(function: Function) -> Callable {
        Callable(function.into())
    }
}

impl From<Callable> for Value {
    fn from(callable: Callable) -> Value {
        callable.0
    }
}

fn functional_method(value: &Value) -> Option<&Arc<Function>> {
    value.class()?.hooks.functional.as_ref()
}

impl Ctx {
    /// Calls anything that a [`Callable`] may hold.
    #[inline]
    pub fn call(&mut self, callee: &Value, args: &[Value]) -> Result<Value> {
        match callee {
            Value::Function(function) => function.call(self, args),
            _ => self.call_object(callee, args),
        }
    }

    fn call_object(&mut self, callee: &Value, args: &[Value]) -> Result<Value> {
        match (callee, functional_method(callee)) {
            (_, Some(method)) => method.call(self, &with_receiver(callee, args)),
            (Value::Native(handle), _) => self.nested(|cx| handle.body().call(cx, args)),
            _ => Err(Error::wrong_type("Function", callee)),
        }
    }

    /// Calls a method as a script would: on a script's object, a library object or a function.
    pub fn call_method(&mut self, receiver: &Value, name: &str, args: &[Value]) -> Result<Value> {
        self.with_runtime(|cx, runtime| cx.nested(|cx| runtime.call_method(cx, name, &with_receiver(receiver, args))))
    }
}

fn with_receiver(receiver: &Value, args: &[Value]) -> SmallVec<[Value; 4]> {
    std::iter::once(receiver).chain(args).cloned().collect()
}
