//! Arrays. Primitive ones are unboxed and need no lock.

use std::sync::Arc;
use std::sync::atomic::{AtomicI8, AtomicI64, Ordering::Relaxed};

use super::Word;
use super::{Ctx, Error, Items, Primitive, Result, Sequence, Str, Value};
use crate::cycles::{Traverse, Visitor};
use crate::limits::Halt;
use crate::memory::Weight;
use crate::platform;

pub struct Array {
    pub element: ElementType,
    cells: Cells,
    _weight: Weight,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ElementType {
    Primitive(Primitive),
    /// A class or array type by its simple name: `String`, `int[]`.
    Named(Str),
}

enum Cells {
    Words(Primitive, Box<[AtomicI64]>),
    Bytes(Primitive, Box<[AtomicI8]>),
    Values(Arc<Sequence>),
}

impl ElementType {
    pub fn name(&self) -> &str {
        match self {
            ElementType::Primitive(primitive) => primitive.name(),
            ElementType::Named(name) => name,
        }
    }
}

impl Array {
    /// `new T[length]`.
    pub fn new(cx: &mut Ctx, element: ElementType, length: i64) -> Result<Array> {
        let length =
            platform::size(length).ok_or_else(|| Error::new("NegativeArraySizeException", length.to_string()))?;
        if length > i32::MAX as usize {
            return Err(Error::new("OutOfMemoryError", format!("an array cannot hold {length} elements")));
        }
        let element = match element {
            ElementType::Primitive(declared) => ElementType::Primitive(cx.dialect.primitive(declared)),
            named => named,
        };
        let cells = match element {
            ElementType::Primitive(of @ (Primitive::Boolean | Primitive::Byte)) => {
                Cells::Bytes(of, defaults(cx, length)?.into())
            }
            ElementType::Primitive(of) => Cells::Words(of, defaults(cx, length)?.into()),
            ElementType::Named(_) => Cells::Values(Arc::new(Sequence::new(defaults(cx, length)?.into()))),
        };
        Ok(Array::with_cells(element, cells))
    }

    /// An array of these items, converted to the element type.
    pub fn of(element: ElementType, items: Items) -> Result<Array> {
        match element {
            ElementType::Primitive(of) => {
                Ok(Array::of_bits(of, items.iter().map(|item| of.bits(item)).collect::<Result<_>>()?))
            }
            ElementType::Named(name) => Ok(Array::of_objects(name, items)),
        }
    }

    pub fn of_objects(element: impl Into<Str>, items: Items) -> Array {
        Array::with_cells(ElementType::Named(element.into()), Cells::Values(Arc::new(Sequence::new(items))))
    }

    /// A primitive array from words as [`Primitive::bits`] makes them.
    pub fn of_bits(of: Primitive, bits: Vec<i64>) -> Array {
        let cells = match of {
            Primitive::Boolean | Primitive::Byte => {
                Cells::Bytes(of, bits.into_iter().map(|bits| AtomicI8::new(bits as i8)).collect())
            }
            _ => Cells::Words(of, bits.into_iter().map(AtomicI64::new).collect()),
        };
        Array::with_cells(ElementType::Primitive(of), cells)
    }

    fn with_cells(element: ElementType, cells: Cells) -> Array {
        let bytes = match &cells {
            Cells::Words(_, words) => size_of_val(&**words),
            Cells::Bytes(_, bytes) => bytes.len(),
            Cells::Values(_) => size_of::<Sequence>() + size_of::<Items>(),
        };
        Array { element, cells, _weight: Weight::new(size_of::<Array>() + bytes) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &self.cells {
            Cells::Words(_, words) => words.len(),
            Cells::Bytes(_, bytes) => bytes.len(),
            Cells::Values(values) => values.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(&self, index: i64) -> Result<Value> {
        let at = platform::index(index);
        match &self.cells {
            Cells::Words(of, words) => words.get(at).map(|word| of.value(word.load(Relaxed))),
            Cells::Bytes(of, bytes) => bytes.get(at).map(|byte| of.value(byte.load(Relaxed).into())),
            Cells::Values(values) => values.get(at),
        }
        .ok_or_else(|| self.out_of_bounds(index))
    }

    /// An element of a primitive array, if there is one and it is a word.
    #[inline(always)]
    pub fn word_at(&self, index: i64) -> Option<(Word, i64)> {
        match &self.cells {
            Cells::Words(of, words) if *of != Primitive::Float => {
                Some((Word::storing(*of), words.get(platform::index(index))?.load(Relaxed)))
            }
            Cells::Bytes(Primitive::Boolean, bytes) => {
                Some((Word::Bool, -i64::from(bytes.get(platform::index(index))?.load(Relaxed))))
            }
            _ => None,
        }
    }

    /// Sets an element of a primitive array, if there is one and the value needs no conversion.
    #[inline(always)]
    pub fn set_plain(&self, index: i64, value: &Value) -> Option<()> {
        match (&self.cells, value) {
            (
                Cells::Words(Primitive::Int | Primitive::Long | Primitive::JavaLong, words),
                Value::Int(int) | Value::Long(int),
            ) => {
                words.get(platform::index(index))?.store(*int, Relaxed);
            }
            (Cells::Words(Primitive::Double, words), Value::Double(double)) => {
                words.get(platform::index(index))?.store(double.to_bits() as i64, Relaxed)
            }
            (Cells::Bytes(Primitive::Boolean, bytes), Value::Bool(holds)) => {
                bytes.get(platform::index(index))?.store(i8::from(*holds), Relaxed)
            }
            _ => return None,
        }
        Some(())
    }

    #[inline]
    pub fn set(&self, index: i64, value: &Value) -> Result<()> {
        let at = platform::index(index);
        let outside = || self.out_of_bounds(index);
        match &self.cells {
            Cells::Words(of, words) => words.get(at).ok_or_else(outside)?.store(of.bits(value)?, Relaxed),
            Cells::Bytes(of, bytes) => bytes.get(at).ok_or_else(outside)?.store(of.bits(value)? as i8, Relaxed),
            Cells::Values(values) => {
                value.track_holder(values);
                drop(values.set(at, value.clone()).ok_or_else(outside)?);
            }
        }
        Ok(())
    }

    /// The elements as they are now, boxed.
    pub fn snapshot(&self, cx: &mut Ctx) -> Result<Arc<Items>> {
        if let Cells::Values(values) = &self.cells {
            return Ok(values.snapshot());
        }
        cx.reserve(self.len() * size_of::<Value>())?;
        Ok(Arc::new((0..self.len() as i64).map(|index| self.get(index)).collect::<Result<_>>()?))
    }

    /// The storage of an array of any primitive but `boolean` and `byte`.
    #[inline]
    pub fn words(&self) -> Option<(Primitive, &[AtomicI64])> {
        match &self.cells {
            Cells::Words(of, words) => Some((*of, words)),
            _ => None,
        }
    }

    pub fn primitive(&self) -> Option<Primitive> {
        if let ElementType::Primitive(primitive) = self.element { Some(primitive) } else { None }
    }

    pub fn word(&self) -> Option<Word> {
        self.primitive().filter(|primitive| *primitive != Primitive::Float).map(Word::storing)
    }

    /// The storage of an object array.
    pub fn sequence(&self) -> Option<&Arc<Sequence>> {
        match &self.cells {
            Cells::Values(values) => Some(values),
            _ => None,
        }
    }

    #[cold]
    fn out_of_bounds(&self, index: i64) -> Error {
        Error::new("ArrayIndexOutOfBoundsException", format!("Index {index} out of bounds for length {}", self.len()))
    }
}

/// `length` default values, written in pieces so that a deadline can interrupt.
fn defaults<T: Default>(cx: &mut Ctx, length: usize) -> Result<Vec<T>> {
    const PIECE: usize = 1 << 16;
    cx.reserve(length * size_of::<T>())?;
    let mut cells = Vec::new();
    cells.try_reserve_exact(length).map_err(|_| Error::from(Halt::Memory))?;
    while cells.len() < length {
        let piece = PIECE.min(length - cells.len());
        cells.resize_with(cells.len() + piece, T::default);
        cx.spend(piece / 16)?;
    }
    Ok(cells)
}

impl Traverse for Array {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        self.sequence().into_iter().for_each(|values| visitor.visit(values));
    }
}
