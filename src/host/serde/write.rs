//! From Rust to values.

use std::sync::{Arc, LazyLock};

use parking_lot::RwLock;
use serde::ser::{self, Serialize};

use crate::host::containers::object_of;
use crate::host::convert::too_large;
use crate::host::{Error, IntoValue, Result, Value};
use crate::value::{Array, Class, ClassKind, DeclaredType, Primitive, Record};

pub struct Writer;

impl ser::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Error {
        Error::conversion(message.to_string())
    }
}

macro_rules! write_plain {
    ($($method:ident: $type:ty),*) => {$(
        fn $method(self, value: $type) -> Result<Value> {
            value.into_value()
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    write_plain!(serialize_bool: bool, serialize_char: char, serialize_str: &str, serialize_f32: f32, serialize_f64: f64);
    write_plain!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64);
    write_plain!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64);

    fn serialize_i128(self, number: i128) -> Result<Value> {
        i64::try_from(number).map_err(|_| too_large(number, "a script's integer"))?.into_value()
    }

    fn serialize_u128(self, number: u128) -> Result<Value> {
        i64::try_from(number).map_err(|_| too_large(number, "a script's integer"))?.into_value()
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Value> {
        Ok(Value::unowned(Array::of_bits(
            Primitive::Byte,
            bytes.iter().map(|byte| byte.cast_signed().into()).collect(),
        )))
    }

    fn serialize_none(self) -> Result<Value> {
        ().into_value()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Value> {
        ().into_value()
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Value> {
        ().into_value()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<Value> {
        variant.into_value()
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<Value> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(self, _: &'static str, _: u32, variant: &'static str, value: &T) -> Result<Value>
    where
        T: Serialize + ?Sized,
    {
        object_of([(variant, value.serialize(self).map_err(|error| error.at_field(variant))?)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts> {
        Parts::named("")
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts> {
        Parts::named("")
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Parts> {
        Parts::named(name)
    }

    fn serialize_tuple_variant(self, _: &'static str, _: u32, variant: &'static str, _: usize) -> Result<Parts> {
        Parts::named(variant)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts> {
        Parts::named("")
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Parts> {
        Parts::named(name)
    }

    fn serialize_struct_variant(self, _: &'static str, _: u32, variant: &'static str, _: usize) -> Result<Parts> {
        Parts::named(variant)
    }
}

/// A list, map or record in the making.
pub struct Parts {
    /// The record's name, and then those of its fields.
    names: Vec<&'static str>,
    /// The fields that were left out, and hold `null`.
    skipped: Vec<&'static str>,
    keys: Vec<Value>,
    values: Vec<Value>,
}

impl Parts {
    fn named(name: &'static str) -> Result<Parts> {
        Ok(Parts { names: vec![name], skipped: Vec::new(), keys: Vec::new(), values: Vec::new() })
    }

    fn push<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let written = value.serialize(Writer).map_err(|error| match (self.keys.last(), self.names[1..].last()) {
            (Some(key), _) => error.at_key(key),
            (_, Some(name)) => error.at_field(name),
            _ => error.at_index(self.values.len()),
        });
        written.map(|value| self.values.push(value))
    }

    fn list(self) -> Result<Value> {
        self.values.into_value()
    }

    fn tagged_list(self) -> Result<Value> {
        object_of([(self.names[0], self.list()?)])
    }

    fn record(self) -> Result<Value> {
        Ok(Value::unowned(Record::new(
            record_class(self.names, self.skipped),
            self.values.into_iter().map(Value::into_inner),
        )))
    }
}

/// In place of a component's type, for a field that serde has left out. The way back leaves it out too.
pub const SKIPPED: &str = "skipped";

/// One class for each name and list of fields, so that equal structs give equal records.
fn record_class(names: Vec<&'static str>, skipped: Vec<&'static str>) -> Arc<Class> {
    type Key = (Vec<&'static str>, Vec<&'static str>);
    static CLASSES: LazyLock<RwLock<foldhash::HashMap<Key, Arc<Class>>>> = LazyLock::new(RwLock::default);
    let key = (names, skipped);
    if let Some(class) = CLASSES.read().get(&key) {
        return class.clone();
    }
    let (names, skipped) = &key;
    let fields = names[1..].iter().map(|field| ((*field).into(), None)).collect();
    let marked =
        |field| DeclaredType { name: if skipped.contains(field) { SKIPPED } else { "" }.into(), ..Default::default() };
    let (name, simple_name, components) = (names[0].into(), names[0].into(), names[1..].iter().map(marked).collect());
    let class = Class { name, simple_name, kind: ClassKind::Record, fields, components, ..Class::default() };
    CLASSES.write().entry(key).or_insert(Arc::new(class)).clone()
}

macro_rules! write_parts {
    ($($trait:ident: $method:ident($($field:ident)?) then $end:ident;)*) => {$(
        impl ser::$trait for Parts {
            type Ok = Value;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($field: &'static str,)? value: &T) -> Result<()> {
                $(self.names.push($field);)?
                self.push(value)
            }

            $(fn skip_field(&mut self, $field: &'static str) -> Result<()> {
                self.names.push($field);
                self.skipped.push($field);
                self.push(&())
            })?

            fn end(self) -> Result<Value> {
                self.$end()
            }
        }
    )*};
}

write_parts! {
    SerializeSeq: serialize_element() then list;
    SerializeTuple: serialize_element() then list;
    SerializeTupleStruct: serialize_field() then list;
    SerializeTupleVariant: serialize_field() then tagged_list;
    SerializeStruct: serialize_field(name) then record;
    SerializeStructVariant: serialize_field(name) then record;
}

impl ser::SerializeMap for Parts {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        key.serialize(Writer).map(|key| self.keys.push(key))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.push(value)
    }

    fn end(self) -> Result<Value> {
        object_of(self.keys.into_iter().zip(self.values))
    }
}
