//! Calling a method by name on any value.

use std::sync::Arc;

use smallvec::SmallVec;

use super::cache::{InlineCache, KnownField, KnownMember};
use super::calls::at_site;
use super::fields::read_field;
use super::{FieldSite, Instance, Overloads, Routine, inherited, missing};
use crate::analyze::FunctionId;
use crate::analyze::tree::{ExpressionKind, MethodName};
use crate::library::collections::{is_object_map, object_member};
use crate::library::functions::FUNCTIONAL_METHODS;
use crate::library::streams::HostOperations;
use crate::library::{find_method, find_stream_method, intrinsics, streams};
use crate::source::Span;
use crate::value::{ClassKind, Code, Ctx, Effects, Function, Member, Primitive, Result, Str, Value};

/// One `.name(...)` or `::name` in the code.
pub struct MethodSite {
    pub name: Str,
    /// The script's overload that types have chosen.
    chosen: Option<FunctionId>,
    /// Whether types have chosen a method of the library's.
    is_of_library: bool,
    /// Whether a list's `remove` takes its argument as an element.
    removes_element: bool,
    /// Whether it is written as a script's method, as `Rule::and` is, which a function's own `and` must not hide.
    is_of_script: bool,
    cache: InlineCache<Method>,
    /// What it reads, if it calls a getter.
    pub(super) field: KnownField,
    /// Only a call learns this, since a method reference may be called with any number of arguments.
    pub(super) member: KnownMember,
}

/// What a name means for one class of receiver.
#[derive(Clone, Copy)]
pub enum Method {
    Native(&'static Member),
    /// A record's accessor, or a getter that does no more.
    Field(usize),
    /// The one at this position in the table of the receiver's class.
    Script(usize),
    /// One of the overloads at a position, by its own.
    Overload(usize, usize),
    /// The script's at a position if it takes the arguments, and otherwise that of the library's superclass.
    Either(usize, &'static Member),
    /// The receiver is a function and this calls it. The result is converted.
    Apply(Option<Primitive>),
    /// The receiver is a function, and one of the script's interfaces has the method.
    Interface,
    /// A stream operation on a collection or an array.
    OnStream(&'static Member),
    /// A stream operation that the host has added.
    Hosted,
    /// The receiver is a map that stands for an object, and this reads the key as a record's accessor would.
    Key,
}

impl MethodSite {
    pub fn new(method: &MethodName) -> Self {
        let MethodName { chosen, is_of_library, removes_element, is_of_script, .. } = *method;
        MethodSite {
            name: method.name.as_str().into(),
            chosen,
            is_of_library,
            removes_element,
            is_of_script,
            cache: InlineCache::default(),
            field: KnownField::default(),
            member: KnownMember::default(),
        }
    }

    /// Calls the method of `args[0]`.
    #[inline(always)]
    pub fn call(&self, cx: &mut Ctx, args: &[Value], site: Span) -> Result<Value> {
        let receiver = args.first().unwrap_or(&Value::Null);
        self.run(cx, self.find(cx, receiver, args.len().saturating_sub(1))?, args, site)
    }

    /// Runs the method that [`MethodSite::find`] has given.
    #[inline(always)]
    pub(super) fn run(&self, cx: &mut Ctx, found: Method, args: &[Value], site: Span) -> Result<Value> {
        let receiver = args.first().unwrap_or(&Value::Null);
        match found {
            Method::Field(index) => {
                cx.returned_void = false;
                self.field.learn(receiver, index);
                read_field(cx, receiver, index)
            }
            Method::Native(member) => at_site(cx, site, |cx| (member.run)(cx, args)),
            Method::Script(index) if let Some(method) = receiver.script_class().and_then(|it| it.methods.at(index)) => {
                at_site(cx, site, |cx| method.call(cx, args))
            }
            method => at_site(cx, site, |cx| method.call(cx, &self.name, args)),
        }
    }

    /// What a call on `receiver` with `count` more arguments would run.
    #[inline(always)]
    pub fn find(&self, cx: &Ctx, receiver: &Value, count: usize) -> Result<Method> {
        self.cache.get(receiver, count, || {
            match self.chosen.and_then(|chosen| Method::overload(receiver, &self.name, chosen)) {
                Some(overload) => Ok(overload),
                None if self.removes_element
                    && let Some(method) = inherited::remove_element(receiver) =>
                {
                    Ok(method)
                }
                None if self.is_of_library
                    && let Some(method) = inherited::past_overloads(receiver, &self.name, count) =>
                {
                    Ok(method)
                }
                None if self.is_of_script && matches!(receiver, Value::Function(_)) => {
                    Ok(Method::declared(receiver, &self.name, count).unwrap_or(Method::Interface))
                }
                None => Method::find(cx, receiver, &self.name, count),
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

    fn overload(receiver: &Value, name: &str, chosen: FunctionId) -> Option<Method> {
        let methods = &receiver.script_class()?.methods;
        let own = methods.get(name)?.code_as::<Overloads>()?.routines.iter().position(|it| it.ids.contains(&chosen));
        Some(Method::Overload(methods.position(name)?, own?))
    }

    /// The function and the routine that a [`Method::Overload`] stands for.
    pub(super) fn routine(receiver: &Value, index: usize, overload: usize) -> Option<(&Function, &Routine)> {
        let method = receiver.script_class()?.methods.at(index)?;
        Some((method, method.code_as::<Overloads>()?.routines.get(overload)?))
    }

    fn declared(receiver: &Value, name: &str, count: usize) -> Option<Method> {
        let class = receiver.script_class()?;
        match class.methods.get(name).filter(|method| method.code.accepts(count + 1)) {
            Some(_)
                if count > 0
                    && receiver.base().is_some()
                    && let Some(member) = find_method(receiver, name, count) =>
            {
                Some(Method::Either(class.methods.position(name)?, member))
            }
            Some(method) => {
                let field = field_returned(method).and_then(|field| field.position(receiver.class()?));
                field.map(Method::Field).or(class.methods.position(name).map(Method::Script))
            }
            None if class.kind == ClassKind::Record && count == 0 => class.field_index(name).map(Method::Field),
            // The base's own `clone` would copy only the base.
            None if name == "clone" && receiver.base().is_some() => {
                intrinsics::inherited(name, count).map(Method::Native)
            }
            None => None,
        }
    }

    fn of_function(receiver: &Value, name: &str) -> Option<Method> {
        // The library's `accept` does more than call: it tells an `andThen` that it joins consumers.
        let applies = (FUNCTIONAL_METHODS.contains(&name) && name != "accept") || name == "compareTo";
        let result = match name.rsplit_once("As") {
            Some((_, "Double")) => Some(Primitive::Double),
            Some((_, "Int")) => Some(Primitive::Int),
            Some((_, "Long")) => Some(Primitive::Long),
            _ => None,
        };
        (applies && matches!(receiver, Value::Function(_))).then_some(Method::Apply(result))
    }

    /// A method that the receiver's own classes lack.
    fn borrowed(cx: &Ctx, receiver: &Value, name: &str, count: usize) -> Option<Method> {
        if let Value::Function(_) = receiver {
            return interface_method(cx, name, count).map(|_| Method::Interface);
        }
        (find_stream_method(receiver, name, count).map(Method::OnStream))
            .or_else(|| HostOperations::find(cx, receiver, name, count).map(|_| Method::Hosted))
            .or_else(|| (count == 0 && is_object_map(receiver)).then_some(Method::Key))
    }

    #[inline(never)]
    pub(super) fn call(self, cx: &mut Ctx, name: &str, args: &[Value]) -> Result<Value> {
        let (receiver, rest) = args.split_first().unwrap_or((&Value::Null, &[]));
        let missing = || missing::method(receiver, name, rest.len());
        match self {
            Method::Native(member) => (member.run)(cx, args),
            Method::Field(index) => read_field(cx, receiver, index),
            Method::Script(index) => {
                receiver.script_class().and_then(|class| class.methods.at(index)).ok_or_else(missing)?.call(cx, args)
            }
            Method::Overload(index, overload) => {
                let (method, routine) = Method::routine(receiver, index, overload).ok_or_else(missing)?;
                routine.call(cx, method, args)
            }
            Method::Either(index, member) => match receiver.class().and_then(|class| class.methods.at(index)) {
                Some(method) if inherited::takes(cx.dialect, method, name, args) => method.call(cx, args),
                _ => (member.run)(cx, args),
            },
            Method::Apply(None) => cx.call(receiver, rest),
            Method::Apply(Some(primitive)) => cx.dialect.primitive(primitive).convert(&cx.call(receiver, rest)?),
            Method::Interface => interface_method(cx, name, rest.len()).ok_or_else(missing)?.call(cx, args),
            Method::OnStream(member) => on_stream(cx, receiver, rest).and_then(|args| (member.run)(cx, &args)),
            Method::Hosted => {
                let operation = HostOperations::find(cx, receiver, name, rest.len()).ok_or_else(missing)?;
                cx.call(&operation, args)
            }
            Method::Key => cx.admit(Effects::Reads).and_then(|()| object_member(receiver, name).ok_or_else(missing)),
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
fn field_returned(method: &Function) -> Option<FieldSite> {
    let routine = method.code_as::<Routine>().filter(|routine| routine.parameters.len() == 1)?;
    let tree = &routine.origin.tree;
    let mut result = &tree[tree.sole_result(routine.body)?];
    if let ExpressionKind::Convert(_, _, inner) = result.kind {
        result = Some(&tree[inner]).filter(|it| it.ty == result.ty)?;
    }
    match (&result.kind, tree[routine.body].kind) {
        (ExpressionKind::Field(object, field), crate::analyze::tree::BodyKind::Method(class)) if matches!(tree[*object].kind, ExpressionKind::This(it) if it == class) => {
            Some(FieldSite::new(field))
        }
        _ => None,
    }
}
