//! From values to Rust.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserializer, IntoDeserializer, Visitor};

use crate::host::containers::{elements, entries, take_room};
use crate::host::convert::{mismatch, present};
use crate::host::{Error, Result, Value};
use crate::library::optional::Optional;
use crate::value::{self, ClassKind, ElementType, Object, Primitive};

/// How deeply a value may nest. One that contains itself ends here.
const DEEPEST: usize = 128;

pub struct Reader {
    value: Value,
    depth: usize,
}

impl de::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Error {
        Error::conversion(message.to_string())
    }
}

impl Reader {
    pub fn new(value: Value) -> Reader {
        Reader { value, depth: 0 }
    }

    fn part(&self, value: Value) -> Reader {
        Reader { value, depth: self.depth + 1 }
    }

    fn check_depth(&self) -> Result<()> {
        if self.depth > DEEPEST {
            return Err(Error::conversion(format!("the value nests more than {DEEPEST} deep, or contains itself")));
        }
        Ok(())
    }

    fn visit_entries<'de, V: Visitor<'de>>(&self, entries: Vec<(Value, Value)>, visitor: V) -> Result<V::Value> {
        MapDeserializer::new(entries.into_iter().map(|(key, value)| (self.part(key), self.part(value))))
            .deserialize_any(visitor)
    }

    /// The fields of a record or an object, but for the hidden ones.
    fn fields(&self, field: impl Fn(usize) -> value::Value) -> Result<Vec<(Value, Value)>> {
        let names = self.value.inner.class().into_iter().flat_map(|class| &class.fields).map(|(name, _)| name);
        let shown = names.enumerate().filter(|(_, name)| !name.starts_with('$'));
        let fields: Vec<_> =
            shown.map(|(at, name)| (Value::unowned(name.clone()), self.value.sibling(field(at)))).collect();
        take_room(fields.iter().map(|(_, value)| value)).map(|()| fields)
    }

    /// The text of a string, or the name of an enum constant.
    fn name(&self) -> Option<value::Str> {
        match &self.value.inner {
            value::Value::Str(text) => Some(text.clone()),
            value::Value::Object(object) if object.class.kind == ClassKind::Enum => {
                if let value::Value::Str(name) = object.get(Object::ENUM_NAME) { Some(name) } else { None }
            }
            _ => None,
        }
    }
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.check_depth()?;
        if let Some(name) = self.name() {
            return visitor.visit_str(&name);
        }
        match &self.value.inner {
            value::Value::Null => visitor.visit_unit(),
            value::Value::Bool(bool) => visitor.visit_bool(*bool),
            value::Value::Float(float) => visitor.visit_f32(*float),
            value::Value::Int(int) | value::Value::Long(int) => visitor.visit_i64(*int),
            value::Value::Double(double) => visitor.visit_f64(*double),
            value::Value::Char(_) => visitor.visit_char(self.value.to()?),
            value::Value::Record(record) => self.visit_entries(self.fields(|at| record.fields()[at].clone())?, visitor),
            value::Value::Object(object) if object.base().is_none() => {
                self.visit_entries(self.fields(|at| object.get(at))?, visitor)
            }
            value::Value::Function(_) => Err(mismatch("data", &self.value)),
            other if other.native::<Optional>().is_some() => self.deserialize_option(visitor),
            _ => match entries(&self.value)? {
                Some(entries) => self.visit_entries(entries, visitor),
                None => {
                    let parts = elements(&self.value)?.into_iter().map(|element| self.part(element));
                    SeqDeserializer::new(parts).deserialize_any(visitor)
                }
            },
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.check_depth()?;
        match present(self.value.clone()) {
            Some(value) => visitor.visit_some(self.part(value)),
            None => visitor.visit_none(),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.check_depth()?;
        if let Some(name) = self.name() {
            return visitor.visit_enum(name.to_string().into_deserializer());
        }
        let tagged = match &self.value.inner {
            value::Value::Record(record) => vec![(Value::unowned(&*record.class.simple_name), self.value.clone())],
            _ => {
                entries(&self.value)?.filter(|all| all.len() == 1).ok_or_else(|| mismatch("a variant", &self.value))?
            }
        };
        let tagged = tagged.into_iter().map(|(tag, content)| (self.part(tag), self.part(content)));
        visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(tagged)))
    }

    /// A script's bytes are signed.
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match &self.value.inner {
            value::Value::Array(array) if array.element == ElementType::Primitive(Primitive::Byte) => {
                visitor.visit_byte_buf(self.value.to::<Vec<i8>>()?.into_iter().map(i8::cast_unsigned).collect())
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string unit unit_struct seq tuple
        tuple_struct map struct identifier
    }
}

impl IntoDeserializer<'_, Error> for Reader {
    type Deserializer = Reader;

    fn into_deserializer(self) -> Reader {
        self
    }
}
