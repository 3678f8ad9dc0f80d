//! Functions in both directions: a script's, called from Rust, and Rust's, called from a script.

use std::any::Any;
use std::sync::Arc;

use super::caller::{Side, call_host};
use super::convert::mismatch;
use super::convert::sealed::{Fit, Lane};
use super::overloads::{Overload, Parameter, Shape, choose};
use super::run::Run;
use super::stream::watch;
use super::{FromValue, IntoValue, Result, RunOptions, Value};
use crate::formula::{Term, Traceable, Traced, Tracer, offer};
use crate::value::{self, Callable, Code, Ctx};

/// A script's function, lambda or method reference. It keeps its script's variables alive, and each call has the
/// engine's limits anew.
///
/// ```
/// let is_long: leat::Function = leat::Engine::new().eval("(word, least) -> word.length() >= least")?;
/// assert!(is_long.call::<bool>(("stream", 4))?);
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Function(Value);

impl Function {
    /// Calls it with a tuple of arguments: `()`, `(a,)`, `(a, b)`.
    ///
    /// # Errors
    /// Those of [`Script::run`](crate::Script::run).
    #[inline]
    pub fn call<T: FromValue>(&self, arguments: impl Arguments) -> Result<T> {
        let result = self.0.derive(|cx| arguments.with_values(|args| self.apply(cx, args)));
        // Its run may last for as long as the process.
        if let Some(run) = self.0.run().filter(|run| run.leaks.has_seen_any() && Side::now() == Side::Host) {
            run.warn();
        }
        result
    }

    /// Like [`Function::call`], with limits, a cancel token, variables or output of its own.
    ///
    /// # Errors
    /// Those of [`Function::call`], and [`NotFound`](crate::ErrorKind::NotFound) for a variable if the function is
    /// a session's.
    pub fn call_with_options<T: FromValue>(&self, arguments: impl Arguments, options: &RunOptions) -> Result<T> {
        let whole = self.0.run().unwrap_or(Run::neutral());
        let part = whole.part(options, whole.instance_for(options)?);
        part.enter(|cx| {
            part.check_token()?;
            Ok(match arguments.with_values(|args| self.apply(cx, args)) {
                Ok(outcome) => Value::of(outcome?, &part).read_in(cx),
                Err(error) => Err(error),
            })
        })?
    }

    #[inline]
    fn apply(&self, cx: &mut Ctx, args: &[value::Value]) -> value::Result<value::Value> {
        args.iter().for_each(|arg| watch(cx, arg));
        cx.call(&self.0.inner, args)
    }
}

impl FromValue for Function {
    fn fit(value: &Value) -> Fit {
        Fit::exact_if(Callable::new(&value.inner).is_ok())
    }

    fn from_value(value: Value) -> Result<Function> {
        if Callable::new(&value.inner).is_ok() { Ok(Function(value)) } else { Err(mismatch("Function", &value)) }
    }
}

impl IntoValue for &Function {
    fn into_value(self) -> Result<Value> {
        Ok(self.0.clone())
    }
}

impl IntoValue for Function {
    fn into_value(self) -> Result<Value> {
        Ok(self.0)
    }
}

/// The arguments of a call: a tuple of up to six [`IntoValue`]s, or a `Vec<Value>`.
pub trait Arguments: sealed::Arguments {}

/// A closure of up to six [`FromValue`] arguments whose result is [`IntoValue`].
pub trait HostFunction<Args>: sealed::Function<Args> {}

/// Like [`HostFunction`], with a `&T` before the other arguments.
pub trait HostMethod<T, Args>: sealed::Method<T, Args> {}

#[allow(private_interfaces, reason = "nothing outside the crate can name these traits")]
pub(super) mod sealed {
    use super::{Lane, Result, Shape, Value, value};

    pub trait Arguments {
        fn with_values<R>(self, call: impl FnOnce(&[value::Value]) -> R) -> Result<R>;
    }

    pub trait Function<Args>: Send + Sync + 'static {
        const SHAPE: Shape;
        const RESULT: Lane;

        fn invoke(&self, args: impl Iterator<Item = Value>) -> Result<Value>;
    }

    pub trait Method<T, Args>: Send + Sync + 'static {
        const SHAPE: Shape;

        fn invoke(&self, receiver: &T, args: impl Iterator<Item = Value>) -> Result<Value>;
    }
}

impl Arguments for Vec<Value> {}

#[allow(private_interfaces)]
impl sealed::Arguments for Vec<Value> {
    fn with_values<R>(self, call: impl FnOnce(&[value::Value]) -> R) -> Result<R> {
        Ok(call(&self.into_iter().map(Value::into_inner).collect::<Vec<_>>()))
    }
}

macro_rules! arities {
    ($([$($type:ident $name:ident),*])*) => {$(
        impl<$($type: IntoValue),*> Arguments for ($($type,)*) {}

        #[allow(private_interfaces)]
        impl<$($type: IntoValue),*> sealed::Arguments for ($($type,)*) {
            #[inline]
            fn with_values<R>(self, call: impl FnOnce(&[value::Value]) -> R) -> Result<R> {
                let ($($name,)*) = self;
                Ok(call(&[$($name.into_value()?.into_inner()),*]))
            }
        }

        impl<Body, R: IntoValue, $($type: FromValue),*> HostFunction<($($type,)*)> for Body
        where
            Body: Fn($($type),*) -> R + Send + Sync + 'static
        {
        }

        impl<Body, R: IntoValue, $($type: FromValue),*> sealed::Function<($($type,)*)> for Body
        where
            Body: Fn($($type),*) -> R + Send + Sync + 'static,
        {
            const SHAPE: Shape = Shape {
                parameters: &[$(Parameter { wanted_type: $type::wanted_type, fit: $type::fit }),*],
                result: R::given_type,
            };
            const RESULT: Lane = R::LANE;

            #[inline]
            fn invoke(&self, mut _args: impl Iterator<Item = Value>) -> Result<Value> {
                self($($type::from_value(_args.next().unwrap_or_default())?),*).into_value()
            }
        }

        impl<Body, T, R: IntoValue, $($type: FromValue),*> HostMethod<T, ($($type,)*)> for Body
        where
            Body: Fn(&T, $($type),*) -> R + Send + Sync + 'static
        {
        }

        impl<Body, T, R: IntoValue, $($type: FromValue),*> sealed::Method<T, ($($type,)*)> for Body
        where
            Body: Fn(&T, $($type),*) -> R + Send + Sync + 'static,
        {
            const SHAPE: Shape = Shape {
                parameters: &[$(Parameter { wanted_type: $type::wanted_type, fit: $type::fit }),*],
                result: R::given_type,
            };

            #[inline]
            fn invoke(&self, receiver: &T, mut _args: impl Iterator<Item = Value>) -> Result<Value> {
                self(receiver, $($type::from_value(_args.next().unwrap_or_default())?),*).into_value()
            }
        }
    )*};
}

arities! {
    []
    [A a]
    [A a, B b]
    [A a, B b, C c]
    [A a, B b, C c, D d]
    [A a, B b, C c, D d, E e]
    [A a, B b, C c, D d, E e, F f]
}

pub(super) fn host_function(name: &str, overloads: Vec<Overload>) -> value::Value {
    value::Function::new(Arc::new(HostCode { name: name.into(), overloads }), []).into()
}

struct HostCode {
    name: String,
    overloads: Vec<Overload>,
}

impl Code for HostCode {
    fn call(&self, cx: &mut Ctx, _: &value::Function, args: &[value::Value]) -> value::Result<value::Value> {
        let chosen = choose(&self.overloads, args).map_err(|it| it.help(format!("see the host's `{}`", self.name)))?;
        (chosen.body)(cx, args)
    }

    fn accepts(&self, count: usize) -> bool {
        self.overloads.iter().any(|overload| overload.count() == count)
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for HostCode {
    fn trace(&self, tracer: &mut Tracer, _: &[Term], args: &[Term]) -> Traced {
        let refusal = || format!("calls `{}`, which is not a pure host function of numbers and strings", self.name);
        let mut accepting = self.overloads.iter().filter(|overload| overload.count() == args.len());
        let only = accepting.next().filter(|_| accepting.next().is_none()).ok_or_else(refusal)?;
        tracer.apply_typed(only.body.clone(), only.pure_result.ok_or_else(refusal)?, args).map_err(|_| refusal().into())
    }
}

/// Runs host code on a script's arguments.
pub(super) fn call_with(
    cx: &mut Ctx,
    args: &[value::Value],
    host_code: impl FnOnce(smallvec::IntoIter<[Value; 2]>) -> Result<Value>,
) -> value::Result<value::Value> {
    cx.admit(value::Effects::Any)?;
    let args: smallvec::SmallVec<[Value; 2]> = args.iter().map(|inner| Value::passed(cx, inner)).collect();
    let result = call_host(cx, || host_code(args.into_iter()).map(Value::into_inner))?;
    watch(cx, &result);
    cx.returned_void = false;
    Ok(result)
}
