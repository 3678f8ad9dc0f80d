//! Rust types as script classes.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::sync::Arc;

use parking_lot::RwLock;

use super::convert::mismatch;
use super::convert::sealed::Fit;
use super::function::call_with;
use super::overloads::{Overload, choose};
use super::{FromValue, HostFunction, HostMethod, IntoValue, Result, Value};
use crate::analyze::types::hosted;
use crate::library::lang::AUTO_CLOSEABLE;
use crate::value::{self, Ctx, Member, Native, NativeClass, Role};

/// A Rust type whose values scripts can hold and call methods on.
///
/// Scripts share its values, between threads too, so methods take `&self`; use a `Mutex` or atomics to change one.
/// Read one back as an `Arc<T>`. With a method named `close`, it works in try-with-resources.
///
/// ```
/// use leat::{Engine, HostType, Members};
///
/// struct Point { x: f64, y: f64 }
///
/// impl HostType for Point {
///     const NAME: &'static str = "Point";
///
///     fn describe(members: &mut Members<Self>) {
///         members.constructor(|x: f64, y: f64| Point { x, y });
///         members.field("x", |point| point.x);
///         members.method("length", |point: &Point| point.x.hypot(point.y));
///     }
/// }
///
/// let mut engine = Engine::new();
/// engine.register_type::<Point>();
/// assert_eq!(engine.eval::<f64>("var p = new Point(3, 4); p.length() + p.x")?, 8.0);
/// # Ok::<(), leat::Error>(())
/// ```
pub trait HostType: Send + Sync + Sized + 'static {
    /// The class name that scripts see.
    const NAME: &'static str;

    /// Declares its members. This runs once in a process.
    fn describe(members: &mut Members<Self>);
}

/// The members of a [`HostType`]. Those of one name are [overloads](crate::Engine::register_overload).
pub struct Members<T> {
    drafts: Vec<Draft>,
    /// The position of the one that was added last.
    latest: usize,
    host_type: PhantomData<fn(T)>,
}

/// The overloads that share a role, a name and a number of arguments.
struct Draft {
    role: Role,
    name: &'static str,
    help: &'static str,
    overloads: Vec<Overload>,
}

impl<T> std::fmt::Debug for Members<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_list().entries(self.drafts.iter().map(|draft| draft.name)).finish()
    }
}

/// A receiver and six arguments, of which a member takes a part.
static PARAMETERS: [(&str, usize, usize); 7] =
    [("this", 1, 1), ("a", 1, 1), ("b", 1, 1), ("c", 1, 1), ("d", 1, 1), ("e", 1, 1), ("f", 1, 1)];

impl<T: HostType> Members<T> {
    /// Adds a method. One named `toString` decides how values print.
    pub fn method<Args, M: HostMethod<T, Args>>(&mut self, name: &'static str, method: M) -> &mut Self {
        let body = move |cx: &mut Ctx, args: &[value::Value]| {
            let (receiver, args) = args.split_first().unwrap_or((&value::Value::Null, &[]));
            let object: &Object<T> = receiver.native().ok_or_else(|| value::Error::wrong_type(T::NAME, receiver))?;
            call_with(cx, args, |args| method.invoke(&object.body, args))
        };
        self.add(Role::Method, name, Overload { shape: M::SHAPE, pure_result: None, body: Arc::new(body) })
    }

    /// Adds a field that scripts can read, as `p.x` or as `p.x()`.
    pub fn field<R: IntoValue>(
        &mut self,
        name: &'static str,
        get: impl Fn(&T) -> R + Send + Sync + 'static,
    ) -> &mut Self {
        self.method::<(), _>(name, get)
    }

    /// Adds what `new` calls, once the type is [registered](crate::Engine::register_type).
    pub fn constructor<Args>(&mut self, constructor: impl HostFunction<Args>) -> &mut Self {
        self.add(Role::Constructor, "new", Overload::of_function(constructor, false))
    }

    /// Adds a static method, which scripts can call once the type is registered.
    pub fn function<Args>(&mut self, name: &'static str, function: impl HostFunction<Args>) -> &mut Self {
        self.add(Role::Static, name, Overload::of_function(function, false))
    }

    /// Says in a line what the member that was added last is for. Completion and help show it.
    pub fn help(&mut self, help: &'static str) -> &mut Self {
        if let Some(draft) = self.drafts.get_mut(self.latest) {
            draft.help = help;
        }
        self
    }

    fn add(&mut self, role: Role, name: &'static str, overload: Overload) -> &mut Self {
        let is_alike = |it: &Draft| (it.role, it.name, it.overloads[0].count()) == (role, name, overload.count());
        self.latest = self.drafts.iter().position(is_alike).unwrap_or(self.drafts.len());
        match self.drafts.get_mut(self.latest) {
            Some(draft) => draft.overloads.push(overload),
            None => self.drafts.push(Draft { role, name, help: "", overloads: vec![overload] }),
        }
        self
    }
}

impl Draft {
    fn finish(self) -> Member {
        let Draft { role, name, help, overloads } = self;
        let written = if role == Role::Constructor { "new" } else { "f" };
        let lines: String = overloads.iter().map(|it| format!("\nhost _: {}", it.signature(written))).collect();
        let doc = format!("{}\n{lines}", help.replace('\n', " ")).leak();
        let receivers = usize::from(role == Role::Method);
        let parameters = &PARAMETERS[1 - receivers..=overloads[0].count()];
        let run = move |cx: &mut Ctx, args: &[value::Value]| {
            (choose(&overloads, args.get(receivers..).unwrap_or_default())?.body)(cx, args)
        };
        Member::new(role, name, parameters, doc, Box::leak(Box::new(run)))
    }
}

/// The class of a host type. Like the library's own, it lasts as long as the process.
pub(super) fn class_of<T: HostType>() -> &'static NativeClass {
    static CLASSES: RwLock<BTreeMap<TypeId, &NativeClass>> = RwLock::new(BTreeMap::new());
    static CLOSEABLE: [&NativeClass; 1] = [&AUTO_CLOSEABLE];
    if let Some(class) = CLASSES.read().get(&TypeId::of::<T>()) {
        return class;
    }
    let mut described = Members { drafts: Vec::new(), latest: 0, host_type: PhantomData };
    T::describe(&mut described);
    let members: Vec<_> = described.drafts.into_iter().map(Draft::finish).collect();
    CLASSES.write().entry(TypeId::of::<T>()).or_insert_with(|| {
        let closes = members.iter().any(|member| member.name == "close");
        let groups = vec![&*members.leak()].leak();
        Box::leak(Box::new(NativeClass::new(T::NAME, "", if closes { &CLOSEABLE } else { &[] }, groups)))
    })
}

struct Object<T> {
    class: &'static NativeClass,
    body: Arc<T>,
}

impl<T: HostType> Native for Object<T> {
    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn identity(&self) -> usize {
        Arc::as_ptr(&self.body).addr()
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> value::Result<()> {
        let Some(to_string) = self.class.own_members().find(|member| member.name == "toString") else {
            out.push_str(T::NAME);
            return Ok(());
        };
        let text = (to_string.run)(cx, &[Object { class: self.class, body: self.body.clone() }.into()])?;
        cx.write(out, &text)
    }
}

impl<T: HostType> IntoValue for T {
    fn given_type() -> String {
        hosted::name_for(TypeId::of::<T>(), class_of::<T>)
    }

    fn into_value(self) -> Result<Value> {
        Arc::new(self).into_value()
    }
}

impl<T: HostType> IntoValue for Arc<T> {
    fn given_type() -> String {
        T::given_type()
    }

    fn into_value(self) -> Result<Value> {
        Ok(Value::made(|| Object { class: class_of::<T>(), body: self }))
    }
}

impl<T: HostType> FromValue for Arc<T> {
    fn wanted_type() -> String {
        T::given_type()
    }

    fn fit(value: &Value) -> Fit {
        Fit::exact_if(value.inner.native::<Object<T>>().is_some())
    }

    fn from_value(value: Value) -> Result<Arc<T>> {
        value.inner.native::<Object<T>>().map(|object| object.body.clone()).ok_or_else(|| mismatch(T::NAME, &value))
    }
}
