//! Rust types as script classes.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use parking_lot::Mutex;

use super::field::{Component, Copied, InPlace};
use super::function::call_with;
use super::object::Object;
use super::overloads::{Overload, Shape, choose};
use super::{Field, FromValue, HostFunction, HostMethod, IntoValue, Result, Value};
use crate::library::lang::AUTO_CLOSEABLE;
use crate::value::{self, Ctx, Effects, Member, NativeClass, Role};

/// A Rust type whose values scripts can hold and call methods on.
///
/// Scripts share its values, between threads too, so methods take `&self`; use a `Mutex` or atomics to change one.
/// Read one back as an `Arc<T>`. With a method named `close`, it works in try-with-resources.
/// For plain data, the `derive` feature has `#[derive(HostType)]`, which makes each field a [component](Members::component).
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
pub struct Members<T: 'static> {
    drafts: Vec<Draft>,
    /// The position of the one that was added last.
    latest: usize,
    components: Vec<(&'static str, &'static dyn Component<T>)>,
}

/// The overloads that share a role, a name and a number of arguments.
struct Draft {
    role: Role,
    name: &'static str,
    help: &'static str,
    overloads: Vec<Overload>,
    effects: Effects,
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
            let object = Object::<T>::receiver(args)?;
            call_with(cx, &args[1..], |args| method.invoke(&object.body, args))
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

    /// Adds a field that scripts can assign too. `p.x = 1` calls the method `setX`, which this adds.
    pub fn assignable_field<R: IntoValue, V: FromValue, Done: IntoValue>(
        &mut self,
        name: &'static str,
        get: impl Fn(&T) -> R + Send + Sync + 'static,
        set: impl Fn(&T, V) -> Done + Send + Sync + 'static,
    ) -> &mut Self {
        self.method::<(V,), _>(value::setter_name(name).leak(), set).field(name, get)
    }

    /// Adds a field that never changes, and that scripts read where it lies. Streams over a list that is
    /// [in place](Value::in_place) read such fields in batches.
    ///
    /// A type that has components is like a record of them: it prints them, and compares and hashes by them.
    pub fn component<F: Field>(
        &mut self,
        name: &'static str,
        get: impl Fn(&T) -> &F + Send + Sync + 'static,
    ) -> &mut Self {
        self.add_component(name, F::field_type, InPlace::new(get))
    }

    /// A component that is converted each time it is read. `#[leat(serde)]` makes one.
    #[doc(hidden)]
    pub fn copied_component(&mut self, name: &'static str, get: fn(&T) -> Result<Value>) -> &mut Self {
        self.add_component(name, Value::given_type, Copied(get))
    }

    fn add_component(&mut self, name: &'static str, result: fn() -> String, get: impl Component<T>) -> &mut Self {
        let component: &dyn Component<T> = Box::leak(Box::new(get));
        self.components.push((name, component));
        let body = move |cx: &mut Ctx, args: &[value::Value]| {
            cx.returned_void = false;
            Object::<T>::receiver(args)?.read(component)
        };
        let overload = Overload { shape: Shape { parameters: &[], result }, pure_result: None, body: Arc::new(body) };
        self.add(Role::Method, name, overload);
        self.drafts[self.latest].effects = Effects::Pure;
        self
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
            None => self.drafts.push(Draft { role, name, help: "", overloads: vec![overload], effects: Effects::Any }),
        }
        self
    }
}

impl Draft {
    fn finish(self) -> Member {
        let Draft { role, name, help, overloads, effects } = self;
        let written = if role == Role::Constructor { "new" } else { "f" };
        let lines: String = overloads.iter().map(|it| format!("\nhost _: {}", it.signature(written))).collect();
        let doc = format!("{}\n{lines}", help.replace('\n', " ")).leak();
        let receivers = usize::from(role == Role::Method);
        let parameters = &PARAMETERS[1 - receivers..=overloads[0].count()];
        let run = move |cx: &mut Ctx, args: &[value::Value]| {
            (choose(&overloads, args.get(receivers..).unwrap_or_default())?.body)(cx, args)
        };
        Member::new(role, name, parameters, doc, Box::leak(Box::new(run))).with_effects(effects)
    }
}

/// What a host type has described. Like the library's classes, it lasts as long as the process.
pub(super) struct Described<T: 'static> {
    pub class: &'static NativeClass,
    pub components: Vec<(&'static str, &'static dyn Component<T>)>,
}

type Classes = foldhash::HashMap<TypeId, &'static (dyn Any + Send + Sync)>;

impl<T: HostType> Described<T> {
    pub fn get() -> &'static Described<T> {
        static CLASSES: LazyLock<Mutex<Classes>> = LazyLock::new(Mutex::default);
        thread_local! {
            /// Spares each new object the lock.
            static SEEN: RefCell<Classes> = RefCell::default();
        }
        let find = |classes: &Classes| classes.get(&TypeId::of::<T>())?.downcast_ref();
        if let Ok(Some(described)) = SEEN.try_with(|seen| find(&seen.borrow())) {
            return described;
        }
        let known = find(&CLASSES.lock());
        let described = known.unwrap_or_else(|| {
            let made: &Described<T> = Box::leak(Box::new(Described::new()));
            CLASSES.lock().entry(TypeId::of::<T>()).or_insert(made).downcast_ref().unwrap_or(made)
        });
        _ = SEEN.try_with(|seen| seen.borrow_mut().insert(TypeId::of::<T>(), described));
        described
    }

    fn new() -> Described<T> {
        static CLOSEABLE: [&NativeClass; 1] = [&AUTO_CLOSEABLE];
        let mut described = Members { drafts: Vec::new(), latest: 0, components: Vec::new() };
        T::describe(&mut described);
        let members: Vec<_> = described.drafts.into_iter().map(Draft::finish).collect();
        let supertypes: &[_] = if members.iter().any(|member| member.name == "close") { &CLOSEABLE } else { &[] };
        let class = NativeClass::new(T::NAME, "", supertypes, vec![&*members.leak()].leak());
        Described { class: Box::leak(Box::new(class)), components: described.components }
    }

    #[inline]
    pub fn component(&self, name: &str) -> Option<&'static dyn Component<T>> {
        self.components.iter().find(|(own, _)| *own == name).map(|(_, component)| *component)
    }
}

pub(super) fn class_of<T: HostType>() -> &'static NativeClass {
    Described::<T>::get().class
}
