//! From values to Rust.

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

use super::write::SKIPPED;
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
            return Err(Error::conversion(format!("the value nests more than {DEEPEST} deep, or contains itself"))
                .without_path());
        }
        Ok(())
    }

    fn visit_entries<'de, V: Visitor<'de>>(&self, entries: Vec<(Value, Value)>, visitor: V) -> Result<V::Value> {
        visitor.visit_map(Entries { whole: self, entries: entries.into_iter(), current: None })
    }

    /// The fields of a record or an object, but for the hidden ones.
    fn fields(&self, field: impl Fn(usize) -> value::Value) -> Result<Vec<(Value, Value)>> {
        let names = self.value.inner.class().into_iter().flat_map(|class| &class.fields).map(|(name, _)| name);
        let components = self.value.inner.class().filter(|class| class.id == 0).map_or(&[][..], |it| &it.components);
        let is_skipped = |at: usize| components.get(at).is_some_and(|component| component.name == SKIPPED);
        let shown = names.enumerate().filter(|(at, name)| !name.starts_with('$') && !is_skipped(*at));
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
            other if let Some(fields) = other.fields() => {
                let names = (0..).map_while(|at| fields.preview(at)).map(|(name, _)| name);
                let field = |name: value::Str| {
                    let value = self.value.enter(|cx| fields.get(cx, &name))?;
                    Ok((Value::unowned(name), self.value.sibling(value)))
                };
                let fields = names.map(field).collect::<Result<Vec<_>>>()?;
                take_room(fields.iter().map(|(_, value)| value))?;
                self.visit_entries(fields, visitor)
            }
            _ => match entries(&self.value)? {
                Some(entries) => self.visit_entries(entries, visitor),
                None => {
                    let mut parts = Elements { whole: &self, elements: elements(&self.value)?.into_iter(), read: 0 };
                    let visited = visitor.visit_seq(&mut parts)?;
                    let (read, count) = (parts.read, parts.read + parts.elements.len());
                    if read < count {
                        return Err(Error::conversion(format!("expected {read} elements, found {count}")));
                    }
                    Ok(visited)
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
        visitor.visit_enum(MapAccessDeserializer::new(Entries {
            whole: &self,
            entries: tagged.into_iter(),
            current: None,
        }))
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

/// The entries of a map or the fields of an object. The error of one says which it is.
struct Entries<'a> {
    whole: &'a Reader,
    entries: std::vec::IntoIter<(Value, Value)>,
    current: Option<(Value, Value)>,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.current = self.entries.next();
        self.current.as_ref().map(|(key, _)| seed.deserialize(self.whole.part(key.clone()))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let (key, value) = self.current.take().unwrap_or_default();
        seed.deserialize(self.whole.part(value)).map_err(|error| error.at_key(&key))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.entries.len())
    }
}

struct Elements<'a> {
    whole: &'a Reader,
    elements: std::vec::IntoIter<Value>,
    read: usize,
}

impl<'de> de::SeqAccess<'de> for Elements<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let Some(element) = self.elements.next() else { return Ok(None) };
        self.read += 1;
        seed.deserialize(self.whole.part(element)).map(Some).map_err(|error| error.at_index(self.read - 1))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.elements.len())
    }
}
