//! A host's value as a script's object, and many of them as a list, where they lie.

use std::any::TypeId;
use std::sync::Arc;

use super::caller::shielded;
use super::class::{Described, class_of};
use super::convert::mismatch;
use super::convert::sealed::Fit;
use super::field::Component;
use super::reference::Holder;
use super::{Error, FromValue, HostType, IntoValue, Ref, Result, Value};
use crate::analyze::types::hosted;
use crate::library::collections::list_of_rows;
use crate::limits::Halt;
use crate::source::suggest;
use crate::value::{self, Borrowed, Cell, Columns, Ctx, Fields, Native, NativeClass, Role, Str, Word, hash_identity};

pub(super) struct Object<T: 'static> {
    described: &'static Described<T>,
    pub body: Ref<T>,
}

impl<T: HostType> Object<T> {
    pub fn new(body: Ref<T>) -> Object<T> {
        Object { described: Described::get(), body }
    }

    #[inline]
    pub fn receiver(args: &[value::Value]) -> value::Result<&Object<T>> {
        let receiver = args.first().unwrap_or(&value::Value::Null);
        receiver.native().ok_or_else(|| value::Error::wrong_type(T::NAME, receiver))
    }

    #[inline]
    pub fn read(&self, component: &'static dyn Component<T>) -> value::Result<value::Value> {
        let outcome = shielded(|| component.value(&self.body));
        outcome.map_err(|message| value::Error::from(Halt::HostPanic).help(message))?.map_err(Error::into_thrown)
    }

    fn components(&self) -> impl Iterator<Item = value::Result<value::Value>> {
        self.described.components.iter().map(|(_, component)| self.read(*component))
    }

    fn is_record(&self) -> bool {
        !self.described.components.is_empty()
    }

    /// Calls one of its methods that take no argument.
    fn call_getter(&self, cx: &mut Ctx, name: &str) -> Option<value::Result<value::Value>> {
        let getter = self.described.class.find(Role::Method, name, 0)?;
        Some((getter.run)(cx, &[Object { described: self.described, body: self.body.clone() }.into()]))
    }
}

impl<T: HostType> Native for Object<T> {
    fn class(&self) -> &'static NativeClass {
        self.described.class
    }

    /// A struct has the address of its first field, so the class counts too.
    fn identity(&self) -> usize {
        std::ptr::from_ref::<T>(&self.body).addr() ^ std::ptr::from_ref(self.described).addr().rotate_left(20)
    }

    fn is_hosts(&self) -> bool {
        true
    }

    fn fields(&self) -> Option<&dyn Fields> {
        self.is_record().then_some(self)
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> value::Result<()> {
        if let Some(text) = self.call_getter(cx, "toString") {
            return cx.write(out, &text?);
        }
        out.push_str(T::NAME);
        for (at, ((name, _), component)) in self.described.components.iter().zip(self.components()).enumerate() {
            out.extend([if at == 0 { "[" } else { ", " }, name, "="]);
            cx.write(out, &component?)?;
        }
        out.extend(self.is_record().then_some(']'));
        Ok(())
    }

    fn equals(&self, cx: &mut Ctx, other: &value::Value) -> value::Result<bool> {
        let Some(other) = other.native::<Self>().filter(|_| self.is_record()) else { return Ok(false) };
        for (own, other) in self.components().zip(other.components()) {
            if !cx.equals(&own?, &other?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn hash_code(&self, cx: &mut Ctx) -> value::Result<i32> {
        if !self.is_record() {
            return Ok(hash_identity(self.identity()));
        }
        self.components().try_fold(0i32, |hash, it| Ok(hash.wrapping_mul(31).wrapping_add(cx.hash_code(&it?)?)))
    }
}

impl<T: HostType> Fields for Object<T> {
    fn get(&self, cx: &mut Ctx, name: &str) -> value::Result<value::Value> {
        if let Some(component) = self.described.component(name) {
            return self.read(component);
        }
        self.call_getter(cx, name).unwrap_or_else(|| {
            let mut error = value::Error::new("NoSuchFieldError", format!("{} has no field `{name}`", T::NAME));
            error.help = suggest(name, self.described.class.own_members().map(|member| member.name));
            Err(error)
        })
    }

    fn index(&self, cx: &mut Ctx, key: &value::Value) -> value::Result<value::Value> {
        let value::Value::Str(name) = key else { return Err(value::Error::wrong_type("String", key)) };
        self.get(cx, name)
    }

    fn peek(&self, name: &str) -> Option<value::Value> {
        self.read(self.described.component(name)?).ok()
    }

    fn preview(&self, at: usize) -> Option<(Str, value::Value)> {
        let (name, component) = self.described.components.get(at)?;
        Some(((*name).into(), self.read(*component).unwrap_or_else(|_| "?".into())))
    }

    fn origin(&self) -> Option<String> {
        None
    }
}

struct Rows<T: 'static> {
    described: &'static Described<T>,
    holder: Arc<dyn Holder<T>>,
}

impl<T: HostType> Columns for Rows<T> {
    fn row(&self, row: usize) -> value::Value {
        Object { described: self.described, body: Ref::within(self.holder.clone(), row) }.into()
    }

    fn read<'a>(&'a self, name: &str, rows: &[usize], cells: &mut Vec<Cell<'a>>) -> Option<()> {
        let component = self.described.component(name)?;
        shielded(|| component.read(&self.holder, rows, cells)).ok()?
    }

    fn read_texts<'a>(&'a self, name: &str, rows: &[usize], texts: &mut Vec<Borrowed<'a>>) -> Option<()> {
        let component = self.described.component(name)?;
        shielded(|| component.read_texts(self.holder.items(), rows, texts)).ok()?
    }

    fn read_words(&self, name: &str, word: Word, rows: &[usize], words: &mut [i64]) -> Option<()> {
        let component = self.described.component(name)?;
        shielded(|| component.read_words(self.holder.items(), word, rows, words)).ok()?
    }
}

pub(super) fn list_in_place<T: HostType>(holder: Arc<dyn Holder<T>>) -> value::Value {
    let count = holder.items().len();
    list_of_rows(Arc::new(Rows { described: Described::get(), holder }), count)
}

impl Value {
    /// A list of the host's structs where they lie: in a `Vec`, a boxed or shared slice, or anything else that lends
    /// one. Nothing is copied, and only the [components](crate::Members::component) that a script reads are touched.
    /// Like a [frozen](Value::frozen) value, it cannot be changed and counts against no run's memory.
    pub fn in_place<T: HostType>(items: impl AsRef<[T]> + Send + Sync + 'static) -> Value {
        Value::shared(|| Ok(list_in_place(Ref::holder_of(items)))).unwrap_or_default()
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
        Ref::from(self).into_value()
    }
}

impl<T: HostType> IntoValue for Ref<T> {
    fn given_type() -> String {
        T::given_type()
    }

    fn into_value(self) -> Result<Value> {
        Ok(Value::made(|| Object::new(self)))
    }
}

/// A list [in place](Value::in_place).
impl<T: HostType> IntoValue for Arc<[T]> {
    fn given_type() -> String {
        Vec::<T>::given_type()
    }

    fn into_value(self) -> Result<Value> {
        Ok(Value::in_place(self))
    }
}

impl<T: HostType> FromValue for Ref<T> {
    fn wanted_type() -> String {
        T::given_type()
    }

    fn fit(value: &Value) -> Fit {
        Fit::exact_if(value.inner.native::<Object<T>>().is_some())
    }

    fn from_value(value: Value) -> Result<Ref<T>> {
        value.inner.native::<Object<T>>().map(|object| object.body.clone()).ok_or_else(|| mismatch(T::NAME, &value))
    }
}

impl<T: HostType> FromValue for Arc<T> {
    fn wanted_type() -> String {
        T::given_type()
    }

    fn fit(value: &Value) -> Fit {
        Ref::<T>::fit(value)
    }

    fn from_value(value: Value) -> Result<Arc<T>> {
        let lies_within = || format!("this {0} lies within a list or a struct: read it as a `Ref<{0}>`", T::NAME);
        Ref::<T>::from_value(value)?.into_arc().ok_or_else(|| Error::conversion(lies_within()))
    }
}
