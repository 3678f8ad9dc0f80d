//! Calling a method by name on any value.

use std::sync::Arc;

use smallvec::SmallVec;

use super::bytecode::{Bank, Instruction};
use super::cache::{InlineCache, script_class};
use super::calls::at_site;
use super::fields::read_field;
use super::{Instance, Routine, missing};
use crate::library::functions::FUNCTIONAL_METHODS;
use crate::library::{find_method, find_stream_method, streams};
use crate::source::Span;
use crate::value::{ClassKind, Ctx, Function, Member, Primitive, Result, Str, Value};

/// One `.name(...)` or `::name` in the code.
pub struct MethodSite {
    pub name: Str,
    /// Whether the argument is written as boxed, so that a list's `remove` takes it as an element.
    removes_value: bool,
    /// Whether it is written as a script's method, as `Rule::and` is, which a function's own `and` must not hide.
    pub is_of_script: bool,
    cache: InlineCache<Method>,
}

/// What a name means for one class of receiver.
#[derive(Clone, Copy)]
pub enum Method {
    Native(&'static Member),
    /// A record's accessor, or a getter that does no more.
    Field(usize),
    /// The one at this position in the table of the receiver's class.
    Script(usize),
    /// The receiver is a function and this calls it. The result is converted.
    Apply(Option<Primitive>),
    /// The receiver is a function, and one of the script's interfaces has the method.
    Interface,
    /// A stream operation on a collection or an array.
    OnStream(&'static Member),
}

impl MethodSite {
    pub fn new(name: &str, has_boxed_argument: bool) -> Self {
        let removes_value = has_boxed_argument && name == "remove";
        MethodSite { name: name.into(), removes_value, is_of_script: false, cache: InlineCache::default() }
    }

    /// Calls the method of `args[0]`.
    #[inline(always)]
    pub fn call(&self, cx: &mut Ctx, args: &[Value], site: Span) -> Result<Value> {
        let receiver = args.first().unwrap_or(&Value::Null);
        match self.find(cx, receiver, args.len().saturating_sub(1))? {
            Method::Field(index) => {
                cx.returned_void = false;
                Ok(read_field(receiver, index))
            }
            Method::Native(member) => at_site(cx, site, |cx| (member.run)(cx, args)),
            Method::Script(index) if let Some(method) = script_class(receiver).and_then(|it| it.methods.at(index)) => {
                at_site(cx, site, |cx| method.call(cx, args))
            }
            method => at_site(cx, site, |cx| method.call(cx, &self.name, args)),
        }
    }

    /// What a call on `receiver` with `count` more arguments would run.
    #[inline(always)]
    pub fn find(&self, cx: &Ctx, receiver: &Value, count: usize) -> Result<Method> {
        self.cache.get(receiver, count, || {
            let remove_value = self.removes_value.then(|| find_method(receiver, "removeValue", count)).flatten();
            match remove_value {
                Some(member) if receiver.class().is_none() => Ok(Method::Native(member)),
                _ if self.is_of_script && matches!(receiver, Value::Function(_)) => Ok(Method::Interface),
                _ => Method::find(cx, receiver, &self.name, count),
            }
        })
    }
}

impl Method {
    pub(super) fn find(cx: &Ctx, receiver: &Value, name: &str, count: usize) -> Result<Method> {
        let found = match receiver {
            Value::Null => None,
            _ => Method::own(receiver, name, count).or_else(|| Method::borrowed(cx, receiver, name, count)),
        };
        found.ok_or_else(|| missing::method(receiver, name, count))
    }

    /// A method of one of the receiver's own classes.
    pub(super) fn own(receiver: &Value, name: &str, count: usize) -> Option<Method> {
        Method::declared(receiver, name, count)
            .or_else(|| Method::of_function(receiver, name))
            .or_else(|| find_method(receiver, name, count).map(Method::Native))
    }

    fn declared(receiver: &Value, name: &str, count: usize) -> Option<Method> {
        let class = script_class(receiver)?;
        match class.methods.get(name).filter(|method| method.code.accepts(count + 1)) {
            Some(method) => {
                let field = field_returned(method).and_then(|field| receiver.class()?.field_index(field));
                field.map(Method::Field).or(class.methods.position(name).map(Method::Script))
            }
            None if class.kind == ClassKind::Record && count == 0 => class.field_index(name).map(Method::Field),
            None => None,
        }
    }

    fn of_function(receiver: &Value, name: &str) -> Option<Method> {
        // The library's `accept` does more than call: it tells an `andThen` that it joins consumers.
        let applies = (FUNCTIONAL_METHODS.contains(&name) && name != "accept") || name == "compareTo";
        let result = match name.rsplit_once("As") {
            Some((_, "Double")) => Some(Primitive::Double),
            Some((_, "Int" | "Long")) => Some(Primitive::Long),
            _ => None,
        };
        (applies && matches!(receiver, Value::Function(_))).then_some(Method::Apply(result))
    }

    /// A method that the receiver's own classes lack.
    fn borrowed(cx: &Ctx, receiver: &Value, name: &str, count: usize) -> Option<Method> {
        if let Value::Function(_) = receiver {
            return interface_method(cx, name, count).map(|_| Method::Interface);
        }
        find_stream_method(receiver, name, count).map(Method::OnStream)
    }

    #[inline(never)]
    pub(super) fn call(self, cx: &mut Ctx, name: &str, args: &[Value]) -> Result<Value> {
        let (receiver, rest) = args.split_first().unwrap_or((&Value::Null, &[]));
        let missing = || missing::method(receiver, name, rest.len());
        match self {
            Method::Native(member) => (member.run)(cx, args),
            Method::Field(index) => Ok(read_field(receiver, index)),
            Method::Script(index) => {
                script_class(receiver).and_then(|class| class.methods.at(index)).ok_or_else(missing)?.call(cx, args)
            }
            Method::Apply(None) => cx.call(receiver, rest),
            Method::Apply(Some(primitive)) => primitive.convert(&cx.call(receiver, rest)?),
            Method::Interface => interface_method(cx, name, rest.len()).ok_or_else(missing)?.call(cx, args),
            Method::OnStream(member) => on_stream(cx, receiver, rest).and_then(|args| (member.run)(cx, &args)),
        }
    }
}

fn on_stream(cx: &mut Ctx, receiver: &Value, rest: &[Value]) -> Result<SmallVec<[Value; 4]>> {
    let stream = streams::stream_of(cx, receiver)?;
    Ok(std::iter::once(stream).chain(rest.iter().cloned()).collect())
}

/// For a function that has passed through no declaration of its interface, as an element of a list has not.
fn interface_method(cx: &Ctx, name: &str, count: usize) -> Option<Arc<Function>> {
    let interfaces = Instance::of(cx)?.program.classes.iter().rev().filter(|class| class.kind == ClassKind::Interface);
    interfaces.filter_map(|class| class.methods.get(name)).find(|method| method.code.accepts(count + 1)).cloned()
}

/// The field, if the method is just `return field;`.
fn field_returned(method: &Function) -> Option<&str> {
    let routine = method.code_as::<Routine>().filter(|routine| routine.parameters.len() == 1)?;
    match &*routine.instructions {
        [Instruction::GetField { to, object, field }, Instruction::Return { value, .. }, ..]
            if object.bank() == Bank::Argument && value.as_register() == Some(*to) =>
        {
            Some(&field.name)
        }
        _ => None,
    }
}
