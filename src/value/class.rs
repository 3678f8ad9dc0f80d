//! Classes that scripts declare, the exception classes, and their instances.

use std::sync::{Arc, OnceLock};

use super::{Function, Handle, NativeClass, Primitive, Slot, Str, Value, Word};
use crate::cycles::{Traverse, Visitor};
use crate::memory::release;
use crate::memory::{self, OVERHEAD};

#[derive(Default)]
pub struct Class {
    /// Lets bytecode test for a script's class without owning it. Zero for a built-in class.
    pub id: u64,
    /// As `getName()` gives it: `Demo$Pet`, `java.io.IOException`.
    pub name: String,
    pub simple_name: String,
    pub kind: ClassKind,
    /// The instance fields in storage order, each with its declared primitive type. A name that starts with `$` is
    /// hidden: [`Object::ENUM_NAME`], an exception's message, a captured variable.
    pub fields: Vec<(Str, Option<Primitive>)>,
    /// A bit for each of the first fields that is declared to hold a string or an enum constant: see [`Slot::leaf`].
    pub leaf_fields: u64,
    /// The types of a record's components, in order.
    pub components: Vec<DeclaredType>,
    /// Every script or exception class above this one, nearest first.
    pub supertypes: Vec<Arc<Class>>,
    /// The library types that it extends or implements, whose methods serve where it has none of its own.
    pub native_supertypes: Vec<&'static NativeClass>,
    /// The instance methods, inherited ones too. Each takes the receiver first.
    pub methods: Methods,
    pub hooks: Hooks,
}

/// A type as it is written: `List<Item>[]`. A wildcard stands for its bound.
#[derive(Clone, Debug, Default)]
pub struct DeclaredType {
    /// The simple name: `int`, `LocalDate`, `List`. It is empty for `var`, `?` and a type parameter.
    pub name: String,
    /// The [`Class::id`] of a script's class, and otherwise zero. A record may name itself, so this owns nothing.
    pub class: u64,
    pub arguments: Vec<DeclaredType>,
    /// The number of `[]`.
    pub dimensions: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClassKind {
    #[default]
    Plain,
    Record,
    Enum,
    Interface,
    Exception,
}

/// Methods in the order of their names. A call remembers the position of its own.
#[derive(Default)]
pub struct Methods(Vec<(Str, Arc<Function>)>);

impl Methods {
    pub fn position(&self, name: &str) -> Option<usize> {
        self.0.binary_search_by(|(known, _)| (**known).cmp(name)).ok()
    }

    #[inline]
    pub fn at(&self, position: usize) -> Option<&Arc<Function>> {
        self.0.get(position).map(|(_, method)| method)
    }

    pub fn get(&self, name: &str) -> Option<&Arc<Function>> {
        self.at(self.position(name)?)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Str, Arc<Function>)> {
        self.0.iter()
    }
}

impl FromIterator<(Str, Arc<Function>)> for Methods {
    fn from_iter<I: IntoIterator<Item = (Str, Arc<Function>)>>(methods: I) -> Self {
        let mut methods = Vec::from_iter(methods);
        methods.sort_by(|a, b| a.0.cmp(&b.0));
        Methods(methods)
    }
}

/// The methods that the runtime itself calls, found once.
#[derive(Clone, Default)]
pub struct Hooks {
    pub to_string: Option<Arc<Function>>,
    pub equals: Option<Arc<Function>>,
    pub hash_code: Option<Arc<Function>>,
    pub compare_to: Option<Arc<Function>>,
    /// What runs when an instance is used as a function.
    pub functional: Option<Arc<Function>>,
    /// An enum's static `values`.
    pub constants: Option<Arc<Function>>,
    /// A record's canonical constructor, which takes the components and gives the record.
    pub constructor: Option<Arc<Function>>,
}

impl Class {
    /// Whether this is `other` or lies below it.
    pub fn is_a(&self, other: &Class) -> bool {
        std::ptr::eq(self, other) || self.supertypes.iter().any(|supertype| std::ptr::eq(&**supertype, other))
    }

    pub fn field_index(&self, name: &str) -> Option<usize> {
        self.fields.iter().rposition(|(field, _)| &**field == name)
    }
}

/// An instance with mutable fields.
pub struct Object {
    pub class: Arc<Class>,
    fields: Box<[Slot]>,
    /// The instance of its library superclass, once the constructor has made it.
    base: OnceLock<Arc<Handle>>,
}

impl Object {
    /// Where an enum constant keeps its name.
    pub const ENUM_NAME: usize = 0;
    /// Where an enum constant keeps its position.
    pub const ENUM_ORDINAL: usize = 1;

    /// An instance whose fields hold their types' defaults.
    pub fn new(class: Arc<Class>) -> Self {
        Object::with_fields(class, [])
    }

    /// An instance whose first fields hold these values, which must be of their types.
    pub fn with_fields(class: Arc<Class>, values: impl IntoIterator<Item = Value>) -> Self {
        let mut values = values.into_iter();
        let slot = |(at, (_, declared)): (usize, &(Str, Option<Primitive>))| match (declared, values.next()) {
            (Some(primitive), value) => Slot::new(value.unwrap_or_else(|| primitive.value(0))),
            (None, value) if class.leaf_fields.unbounded_shr(at as u32) & 1 == 1 => Slot::leaf(value.into()),
            (None, value) => Slot::new(value.into()),
        };
        let fields = class.fields.iter().enumerate().map(slot).collect();
        let object = Object { fields, class, base: OnceLock::new() };
        memory::charge(object.bytes());
        object
    }

    pub fn base(&self) -> Option<&Arc<Handle>> {
        self.base.get()
    }

    /// Only the first call has an effect.
    pub fn set_base(&self, base: Arc<Handle>) {
        _ = self.base.set(base);
    }

    #[inline]
    pub fn get(&self, field: usize) -> Value {
        self.fields.get(field).map_or(Value::Null, Slot::get)
    }

    #[inline]
    pub fn set(&self, field: usize, value: Value) {
        if let Some(slot) = self.fields.get(field) {
            value.track();
            slot.set(value);
        }
    }

    /// See [`Slot::word`].
    #[inline(always)]
    pub fn word(&self, field: usize) -> Option<(Word, i64)> {
        self.fields.get(field)?.word()
    }

    /// See [`Slot::bits`].
    #[inline(always)]
    pub fn bits(&self, field: usize, word: Word) -> Option<i64> {
        self.fields.get(field)?.bits(word)
    }

    /// See [`Slot::peek`].
    #[inline(always)]
    pub fn peek(&self, field: usize) -> Option<&Value> {
        self.fields.get(field)?.peek()
    }

    /// See [`Slot::set_alike`].
    #[inline(always)]
    pub fn set_alike(&self, field: usize, value: &Value) -> Option<()> {
        self.fields.get(field)?.set_alike(value)
    }

    fn bytes(&self) -> usize {
        OVERHEAD + size_of::<Object>() + size_of_val(&*self.fields)
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        memory::credit(self.bytes());
        release(std::mem::take(&mut self.fields));
    }
}

impl Traverse for Object {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&*self.fields);
        self.base().into_iter().for_each(|base| visitor.visit(base));
    }
}
