//! Reading and writing fields by name.

use super::bytecode::Conversion;
use super::cache::InlineCache;
use super::missing;
use super::types::convert;
use crate::library::find_method;
use crate::value::{Ctx, Error, Member, Result, Str, Value};

/// One `.name` in the code.
pub struct FieldSite {
    pub name: Str,
    cache: InlineCache<Field>,
}

#[derive(Clone, Copy)]
enum Field {
    Stored(usize),
    Length,
    /// A host's object shows a field as a method without parameters.
    Getter(&'static Member),
    /// The object looks the name up itself.
    Dynamic,
}

impl FieldSite {
    pub fn new(name: &str) -> Self {
        FieldSite { name: name.into(), cache: InlineCache::default() }
    }

    #[inline(always)]
    pub(super) fn get(&self, cx: &mut Ctx, object: &Value) -> Result<Value> {
        match (self.find(object)?, object) {
            (Field::Stored(index), _) => Ok(read_field(object, index)),
            (Field::Length, Value::Array(array)) => Ok(array.len().into()),
            (Field::Length, _) => Err(missing::field(object, &self.name)),
            (Field::Dynamic, _) => match object.fields() {
                Some(fields) => fields.get(cx, &self.name),
                None => Err(missing::field(object, &self.name)),
            },
            (Field::Getter(member), _) => (member.run)(cx, std::slice::from_ref(object)),
        }
    }

    pub(super) fn set(&self, object: &Value, value: &Value, conversion: Conversion) -> Result<()> {
        let (Field::Stored(index), Value::Object(object)) = (self.find(object)?, object) else {
            let message = format!("the field `{}` of {} cannot be assigned", self.name, object.type_name());
            return Err(Error::new("UnsupportedOperationException", message));
        };
        let value = match object.class.fields[index].1 {
            Some(primitive) => convert(value, primitive, conversion)?,
            None => value.clone(),
        };
        object.set(index, value);
        Ok(())
    }

    #[inline(always)]
    fn find(&self, object: &Value) -> Result<Field> {
        self.cache.get(object, 0, || {
            let found = match object {
                Value::Array(_) => (&*self.name == "length").then_some(Field::Length),
                _ if object.fields().is_some() => Some(Field::Dynamic),
                Value::Native(handle) if !handle.class.name.starts_with("java.") => {
                    find_method(object, &self.name, 0).map(Field::Getter)
                }
                _ => object.class().and_then(|class| class.field_index(&self.name)).map(Field::Stored),
            };
            found.ok_or_else(|| missing::field(object, &self.name))
        })
    }
}

#[inline(always)]
pub(super) fn read_field(object: &Value, index: usize) -> Value {
    match object {
        Value::Record(record) => record.fields().get(index).map_or(Value::Null, |field| field.clone().moved()),
        Value::Object(object) => object.get(index),
        _ => Value::Null,
    }
}
