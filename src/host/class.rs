//! Rust types as script classes.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::sync::Arc;

use parking_lot::RwLock;

use super::convert::mismatch;
use super::function::call_with;
use super::{FromValue, HostFunction, HostMethod, IntoValue, Result, Value};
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

/// The members of a [`HostType`]. Members of one name must differ in their number of arguments.
pub struct Members<T> {
    members: Vec<Member>,
    host_type: PhantomData<fn(T)>,
}

impl<T> std::fmt::Debug for Members<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_list().entries(self.members.iter().map(|member| member.name)).finish()
    }
}

/// A receiver and six arguments, of which a member takes a part.
static PARAMETERS: [(&str, usize, usize); 7] =
    [("this", 1, 1), ("a", 1, 1), ("b", 1, 1), ("c", 1, 1), ("d", 1, 1), ("e", 1, 1), ("f", 1, 1)];

impl<T: HostType> Members<T> {
    /// Adds a method. One named `toString` decides how values print.
    pub fn method<Args, M: HostMethod<T, Args>>(&mut self, name: &'static str, method: M) -> &mut Self {
        self.add(Role::Method, name, &PARAMETERS[..=M::COUNT], move |cx, args| {
            let (receiver, args) = args.split_first().unwrap_or((&value::Value::Null, &[]));
            let object: &Object<T> = receiver.native().ok_or_else(|| value::Error::wrong_type(T::NAME, receiver))?;
            call_with(cx, args, |args| method.invoke(&object.body, args))
        })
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
        self.add_function(Role::Constructor, "new", constructor)
    }

    /// Adds a static method, which scripts can call once the type is registered.
    pub fn function<Args>(&mut self, name: &'static str, function: impl HostFunction<Args>) -> &mut Self {
        self.add_function(Role::Static, name, function)
    }

    fn add_function<Args, F: HostFunction<Args>>(&mut self, role: Role, name: &'static str, function: F) -> &mut Self {
        self.add(role, name, &PARAMETERS[1..=F::COUNT], move |cx, args| {
            call_with(cx, args, |args| function.invoke(args))
        })
    }

    fn add(
        &mut self,
        role: Role,
        name: &'static str,
        parameters: &'static [(&'static str, usize, usize)],
        run: impl Fn(&mut Ctx, &[value::Value]) -> value::Result<value::Value> + Send + Sync + 'static,
    ) -> &mut Self {
        self.members.push(Member::new(role, name, parameters, "", Box::leak(Box::new(run))));
        self
    }
}

/// The class of a host type. Like the library's own, it lasts as long as the process.
pub(super) fn class_of<T: HostType>() -> &'static NativeClass {
    static CLASSES: RwLock<BTreeMap<TypeId, &NativeClass>> = RwLock::new(BTreeMap::new());
    static CLOSEABLE: [&NativeClass; 1] = [&AUTO_CLOSEABLE];
    if let Some(class) = CLASSES.read().get(&TypeId::of::<T>()) {
        return class;
    }
    let mut described = Members { members: Vec::new(), host_type: PhantomData };
    T::describe(&mut described);
    CLASSES.write().entry(TypeId::of::<T>()).or_insert_with(|| {
        let closes = described.members.iter().any(|member| member.name == "close");
        let groups = vec![&*described.members.leak()].leak();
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
    fn into_value(self) -> Result<Value> {
        Arc::new(self).into_value()
    }
}

impl<T: HostType> IntoValue for Arc<T> {
    fn into_value(self) -> Result<Value> {
        Ok(Value::made(|| Object { class: class_of::<T>(), body: self }))
    }
}

impl<T: HostType> FromValue for Arc<T> {
    fn from_value(value: Value) -> Result<Arc<T>> {
        value.inner.native::<Object<T>>().map(|object| object.body.clone()).ok_or_else(|| mismatch(T::NAME, &value))
    }
}
