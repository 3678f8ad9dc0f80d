//! The values that are the same for all elements: captures, globals, constants, and their fields.

use std::sync::{Arc, Weak};

use smallvec::SmallVec;

use super::objects::field_of;
use super::{Formula, Word};
use crate::value::{Class, Code, Ctx, Primitive, Value};

/// Where one is found, and what the formula assumes of it.
pub struct Input {
    pub origin: Origin,
    pub shape: Shape,
    /// Whether script code could put another value there.
    pub is_mutable: bool,
}

/// The values of a formula's inputs for one run.
pub type Inputs = SmallVec<[Value; 8]>;

pub enum Origin {
    /// One of the values that the runner supplies.
    Given(usize),
    Constant(Value),
    /// A capture of the function in an earlier input.
    Capture(usize, usize),
    /// A field of the object in an earlier input.
    Field(usize, usize),
    /// Something that the running program holds.
    Program(Box<Reader>),
}

type Reader = dyn Fn(&Ctx) -> Option<Value> + Send + Sync;

/// As much of a value's type as decides what code does with it. Classes and code are held weakly, as they own formulas.
#[derive(Clone)]
pub enum Shape {
    Null,
    Word(Word),
    Float,
    Text,
    /// With the type of its elements, if that is primitive.
    Array(Option<Primitive>),
    Instance(Weak<Class>),
    /// Its code, and the interface that it was assigned to.
    Function(Weak<dyn Code>, Option<Weak<Class>>),
    /// The address of its class.
    Native(usize),
}

impl Shape {
    pub fn of(value: &Value) -> Shape {
        match value {
            Value::Str(_) => Shape::Text,
            Value::Float(_) => Shape::Float,
            Value::Array(array) => Shape::Array(array.primitive()),
            Value::Record(record) => Shape::Instance(Arc::downgrade(&record.class)),
            Value::Object(object) => Shape::Instance(Arc::downgrade(&object.class)),
            Value::Function(function) => {
                Shape::Function(Arc::downgrade(&function.code), function.interface.as_ref().map(Arc::downgrade))
            }
            Value::Native(handle) => Shape::Native(std::ptr::from_ref(handle.class).addr()),
            _ => Word::of(value).map_or(Shape::Null, |(word, _)| Shape::Word(word)),
        }
    }

    /// The id of its class, if that is a script's.
    pub(super) fn class_id(&self) -> Option<i64> {
        let Shape::Instance(class) = self else { return None };
        Some(class.upgrade()?.id as i64).filter(|id| *id != 0)
    }

    #[inline]
    pub fn fits(&self, value: &Value) -> bool {
        match (self, value) {
            (Shape::Null, Value::Null) | (Shape::Text, Value::Str(_)) | (Shape::Float, Value::Float(_)) => true,
            (Shape::Word(word), _) => word.bits(value).is_some(),
            (Shape::Array(of), Value::Array(array)) => array.primitive() == *of,
            (Shape::Instance(class), _) => value.class().is_some_and(|own| Arc::as_ptr(own) == class.as_ptr()),
            (Shape::Function(code, interface), Value::Function(function)) => {
                std::ptr::addr_eq(code.as_ptr(), Arc::as_ptr(&function.code))
                    && interface.as_ref().map(Weak::as_ptr) == function.interface.as_ref().map(Arc::as_ptr)
            }
            (Shape::Native(class), Value::Native(handle)) => std::ptr::from_ref(handle.class).addr() == *class,
            _ => false,
        }
    }
}

impl PartialEq for Shape {
    fn eq(&self, other: &Shape) -> bool {
        match (self, other) {
            (Shape::Null, Shape::Null) | (Shape::Text, Shape::Text) | (Shape::Float, Shape::Float) => true,
            (Shape::Word(own), Shape::Word(other)) => own == other,
            (Shape::Array(own), Shape::Array(other)) => own == other,
            (Shape::Native(own), Shape::Native(other)) => own == other,
            (Shape::Instance(own), Shape::Instance(other)) => own.ptr_eq(other),
            _ => false,
        }
    }
}

impl Origin {
    pub(super) fn is_constant(&self) -> bool {
        matches!(self, Origin::Constant(_))
    }

    pub(super) fn read(&self, cx: &Ctx, given: &[&Value], earlier: &[Value]) -> Option<Value> {
        match self {
            Origin::Given(index) => given.get(*index).map(|value| (*value).clone()),
            Origin::Constant(value) => Some(value.clone()),
            Origin::Capture(input, index) => match earlier.get(*input)? {
                Value::Function(function) => function.captures().get(*index).cloned(),
                _ => None,
            },
            Origin::Field(input, index) => field_of(earlier.get(*input)?, *index),
            Origin::Program(read) => read(cx),
        }
    }
}

impl Formula {
    /// Reads the inputs into `values`, and says whether all are as the formula assumes.
    pub fn bind(&self, cx: &Ctx, given: &[&Value], values: &mut Inputs) -> bool {
        values.clear();
        self.inputs.iter().all(|input| {
            let value = input.origin.read(cx, given, values).filter(|value| input.shape.fits(value));
            value.map(|value| values.push(value)).is_some()
        })
    }

    /// Whether the inputs still hold these values.
    pub fn is_current(&self, cx: &Ctx, values: &[Value]) -> bool {
        self.inputs.iter().zip(values).filter(|(input, _)| input.is_mutable).all(|(input, old)| {
            input.origin.read(cx, &[], values).is_some_and(|new| match Word::of(old) {
                Some(word) => Word::of(&new) == Some(word),
                None => new.identity() == old.identity() && new.plain_equals(old) == Some(true),
            })
        })
    }
}
