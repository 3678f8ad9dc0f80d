//! How one library class uses another as a script would, by name.

use std::sync::OnceLock;

use super::{class_named, find_method};
use crate::value::{Ctx, Error, Member, NativeClass, Result, Role, Value};

/// `Class.name(args)`.
pub fn call_static(cx: &mut Ctx, class: &str, name: &str, args: &[Value]) -> Result<Value> {
    run(cx, class, Role::Static, name, args)
}

/// `Class.NAME`.
pub fn read_constant(cx: &mut Ctx, class: &str, name: &str) -> Result<Value> {
    run(cx, class, Role::Constant, name, &[])
}

/// `new Class(args)`.
pub fn construct(cx: &mut Ctx, class: &str, args: &[Value]) -> Result<Value> {
    run(cx, class, Role::Constructor, "new", args)
}

fn run(cx: &mut Ctx, class: &str, role: Role, name: &str, args: &[Value]) -> Result<Value> {
    let member = class_named(class).and_then(|class| class.find(role, name, args.len()));
    (member.ok_or_else(|| Error::new("NoSuchMethodError", format!("{class}.{name}")))?.run)(cx, args)
}

/// A method that is called once for each element, and so is looked up only for the first library class it meets.
#[derive(Clone)]
pub struct CachedMethod<const VALUES: usize> {
    name: &'static str,
    found: OnceLock<(&'static NativeClass, Option<&'static Member>)>,
}

impl<const VALUES: usize> CachedMethod<VALUES> {
    pub fn new(name: &'static str) -> Self {
        const { assert!(VALUES > 0) };
        CachedMethod { name, found: OnceLock::new() }
    }

    /// The receiver is the first of the values.
    #[inline]
    pub fn call(&self, cx: &mut Ctx, values: [&Value; VALUES]) -> Result<Value> {
        let values = values.map(|value| value.clone().moved());
        if let Value::Native(handle) = &values[0]
            && let (class, Some(member)) =
                self.found.get_or_init(|| (handle.class, find_method(&values[0], self.name, VALUES - 1)))
            && std::ptr::eq(*class, handle.class)
        {
            return (member.run)(cx, &values);
        }
        cx.call_method(&values[0], self.name, &values[1..])
    }
}
