//! The fields of a host's struct, read where they lie.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::marker::PhantomData;
use std::sync::Arc;

use super::caller::Side;
use super::memory_account::Given;
use super::object::{Object, list_in_place};
use super::reference::Holder;
use super::{HostType, IntoValue, Ref, Result, Value};
use crate::analyze::types::hosted::boxed;
use crate::library::collections::unmodifiable_list;
use crate::value::{self, Borrowed, Cell, Word};

/// The type of a [component](crate::Members::component).
///
/// | Field | Script |
/// |---|---|
/// | A number, `bool`, `char` or string | Its like. Batches read it without making a value. |
/// | An enum without fields that has `#[derive(Field)]` | The name of its variant, as a string |
/// | A [`HostType`], or an `Arc` or a `Vec` of one | An object or a list, in place |
/// | An `Option` | Its content, or `null` |
/// | `SystemTime`, `Duration` | An `Instant`, a `Duration`, with the `time` feature |
/// | Any other `Vec`, a set or a map | A copy, made each time it is read |
///
/// ```
/// struct Cents(i64);
///
/// impl leat::Field for Cents {
///     fn read(field: leat::Ref<Cents>) -> leat::Result<leat::Value> {
///         leat::Value::new(field.0)
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    note = "derive `HostType` or `Field` for it, or mark the field `#[leat(serde)]` or `#[leat(skip)]`"
)]
pub trait Field: Send + Sync + Sized + 'static {
    /// What a script gets. It must be the same each time, and have no effects.
    ///
    /// # Errors
    /// One that it gives is thrown in the script.
    fn read(field: Ref<Self>) -> Result<Value>;

    #[doc(hidden)]
    fn field_type() -> String {
        "dynamic".into()
    }

    /// What [`Field::read`] gives, if that is text or fits a word.
    #[doc(hidden)]
    #[inline]
    fn plain(&self) -> Plain<'_> {
        Plain::Other
    }

    /// What a script gets for many of them.
    #[doc(hidden)]
    fn read_all(all: Many<Self>) -> Result<Value> {
        let each = |(at, item): (usize, &Self)| value_of(item, || Ref::within(all.0.clone(), at));
        Ok(Value::unowned(unmodifiable_list(all.0.items().iter().enumerate().map(each).collect::<Result<_>>()?)))
    }
}

#[doc(hidden)]
pub enum Plain<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Double(f64),
    Char(char),
    Text(&'a str),
    Other,
}

pub struct Many<F>(Arc<dyn Holder<F>>);

impl<'a> Plain<'a> {
    #[inline(always)]
    fn cell(self) -> Option<Cell<'a>> {
        Some(match self {
            Plain::Null => Cell::NULL,
            Plain::Bool(bool) => Cell::Value(bool.into()),
            Plain::Int(int) => Cell::Value(int.into()),
            Plain::Double(double) => Cell::Value(double.into()),
            Plain::Char(char) => Cell::Value(char.into()),
            Plain::Text(text) => Cell::Text(text),
            Plain::Other => return None,
        })
    }

    #[inline(always)]
    fn bits(self, word: Word) -> Option<i64> {
        match (self, word) {
            (Plain::Bool(bool), Word::Bool) => Some(-i64::from(bool)),
            (Plain::Int(int), Word::Int) => Some(int),
            (Plain::Double(double), Word::Double) => Some(double.to_bits() as i64),
            (Plain::Char(char), Word::Char) => Some(char as i64),
            _ => None,
        }
    }
}

#[inline]
fn value_of<F: Field>(field: &F, place: impl FnOnce() -> Ref<F>) -> Result<value::Value> {
    field.plain().cell().map_or_else(|| for_script(|| F::read(place())), |cell| Ok(cell.into_value()))
}

/// Makes a value on behalf of the script that this thread runs, which may be a parallel worker's.
fn for_script(make: impl FnOnce() -> Result<Value>) -> Result<value::Value> {
    let (_side, given) = (Side::Script.enter(), Given::start());
    let made = make().map(Value::into_inner);
    given.settle(|| None);
    made
}

/// One component of a `T`.
pub(super) trait Component<T>: Send + Sync + 'static {
    fn value(&'static self, owner: &Ref<T>) -> Result<value::Value>;

    /// As [`Columns::read`](crate::value::Columns::read).
    fn read<'a>(&'static self, holder: &'a Arc<dyn Holder<T>>, rows: &[usize], cells: &mut Vec<Cell<'a>>)
    -> Option<()>;

    /// As [`Columns::read_texts`](crate::value::Columns::read_texts).
    fn read_texts<'a>(&self, _items: &'a [T], _rows: &[usize], _texts: &mut Vec<Borrowed<'a>>) -> Option<()> {
        None
    }

    /// As [`Columns::read_words`](crate::value::Columns::read_words).
    fn read_words(&self, _items: &[T], _word: Word, _rows: &[usize], _words: &mut [i64]) -> Option<()> {
        None
    }
}

pub(super) struct InPlace<Get, F>(Get, PhantomData<fn() -> F>);

impl<Get, F> InPlace<Get, F> {
    pub fn new(get: Get) -> Self {
        InPlace(get, PhantomData)
    }
}

impl<T: HostType, F: Field, Get: Fn(&T) -> &F + Send + Sync + 'static> Component<T> for InPlace<Get, F> {
    fn value(&'static self, owner: &Ref<T>) -> Result<value::Value> {
        value_of((self.0)(owner), || Ref::map(owner.clone(), &self.0))
    }

    fn read<'a>(
        &'static self,
        holder: &'a Arc<dyn Holder<T>>,
        rows: &[usize],
        cells: &mut Vec<Cell<'a>>,
    ) -> Option<()> {
        let items = holder.items();
        for row in rows {
            cells.push(match (self.0)(items.get(*row)?).plain().cell() {
                Some(cell) => cell,
                None => Cell::Value(self.value(&Ref::within(holder.clone(), *row)).ok()?),
            });
        }
        Some(())
    }

    fn read_texts<'a>(&self, items: &'a [T], rows: &[usize], texts: &mut Vec<Borrowed<'a>>) -> Option<()> {
        let mut touched = 0;
        texts.reserve(rows.len());
        for row in rows {
            texts.push(match (self.0)(items.get(*row)?).plain() {
                Plain::Null => Borrowed::null(),
                Plain::Text(text) => {
                    // Each text has an allocation of its own. This loop can wait for many of those at once.
                    touched ^= text.bytes().next().unwrap_or(0);
                    Borrowed::Text(text)
                }
                _ => return None,
            });
        }
        std::hint::black_box(touched);
        Some(())
    }

    fn read_words(&self, items: &[T], word: Word, rows: &[usize], words: &mut [i64]) -> Option<()> {
        rows.iter()
            .zip(words)
            .try_for_each(|(row, out)| (self.0)(items.get(*row)?).plain().bits(word).map(|it| *out = it))
    }
}

pub(super) struct Copied<T>(pub fn(&T) -> Result<Value>);

impl<T: HostType> Component<T> for Copied<T> {
    fn value(&'static self, owner: &Ref<T>) -> Result<value::Value> {
        for_script(|| (self.0)(owner))
    }

    /// A copy may be of any size, so a batch holds none.
    fn read<'a>(&'static self, _: &'a Arc<dyn Holder<T>>, _: &[usize], _: &mut Vec<Cell<'a>>) -> Option<()> {
        None
    }
}

macro_rules! plain_fields {
    ($($($type:ty),* as $like:ty: |$field:ident| $plain:expr;)*) => {$($(
        impl Field for $type {
            fn read(field: Ref<Self>) -> Result<Value> {
                (*field).clone().into_value()
            }

            fn field_type() -> String {
                <$like>::given_type()
            }

            #[inline]
            fn plain(&self) -> Plain<'_> {
                let $field = self;
                $plain
            }
        }
    )*)*};
}

plain_fields! {
    i8, i16, i32, u8, u16 as i32: |int| Plain::Int((*int).into());
    i64 as i64: |int| Plain::Int(*int);
    u32 as i64: |int| Plain::Int((*int).into());
    isize, u64, usize as i64: |int| i64::try_from(*int).map_or(Plain::Other, Plain::Int);
    f32 as f64: |float| Plain::Double((*float).into());
    f64 as f64: |double| Plain::Double(*double);
    bool as bool: |bool| Plain::Bool(*bool);
    char as char: |char| Plain::Char(*char);
    String, &'static str, Box<str>, Arc<str> as String: |text| Plain::Text(text);
}

impl<T: HostType> Field for T {
    fn read(field: Ref<T>) -> Result<Value> {
        Ok(Value::made(|| Object::new(field)))
    }

    fn field_type() -> String {
        T::given_type()
    }

    fn read_all(all: Many<T>) -> Result<Value> {
        Ok(Value::made(|| list_in_place(all.0)))
    }
}

impl<T: HostType> Field for Arc<T> {
    fn read(field: Ref<Self>) -> Result<Value> {
        Arc::clone(&field).into_value()
    }

    fn field_type() -> String {
        T::given_type()
    }
}

impl<F: Field> Field for Option<F> {
    fn read(field: Ref<Self>) -> Result<Value> {
        if field.is_none() { Ok(Value::default()) } else { F::read(Ref::within(field.parts(Option::as_slice), 0)) }
    }

    fn field_type() -> String {
        boxed(F::field_type())
    }

    #[inline]
    fn plain(&self) -> Plain<'_> {
        self.as_ref().map_or(Plain::Null, F::plain)
    }
}

macro_rules! list_fields {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<F: Field, $($generics)*> Field for $type {
            fn read(field: Ref<Self>) -> Result<Value> {
                F::read_all(Many(field.parts(|list: &Self| &list[..])))
            }

            fn field_type() -> String {
                format!("List<{}>", boxed(F::field_type()))
            }
        }
    )*};
}

list_fields! {
    [] Vec<F>;
    [] Box<[F]>;
    [] Arc<[F]>;
    [const N: usize] [F; N];
}

macro_rules! copied_fields {
    ($($(#[$only:meta])? [$($generics:tt)*] $type:ty;)*) => {$(
        $(#[$only])?
        impl<$($generics)*> Field for $type
        where
            Self: IntoValue + Clone + Send + Sync + 'static,
        {
            fn read(field: Ref<Self>) -> Result<Value> {
                (*field).clone().into_value()
            }

            fn field_type() -> String {
                Self::given_type()
            }
        }
    )*};
}

copied_fields! {
    [T, S] HashSet<T, S>;
    [T] BTreeSet<T>;
    [K, V, S] HashMap<K, V, S>;
    [K, V] BTreeMap<K, V>;
    #[cfg(feature = "time")] [] std::time::SystemTime;
    #[cfg(feature = "time")] [] std::time::Duration;
}
