//! Reading and writing fields by name.

use super::cache::{InlineCache, KnownField};
use super::missing;
use crate::analyze::tree::{Captured, FieldName};
use crate::library::collections::{is_object_map, object_member};
use crate::library::find_method;
use crate::value::{Class, Conversion, Ctx, Effects, Error, Member, Primitive, Result, Str, Value, setter_name};

/// One `.name` in the code.
pub struct FieldSite {
    pub name: Str,
    /// Which of the fields of this name it is, from the topmost class down. Without it, the lowest.
    occurrence: Option<usize>,
    cache: InlineCache<Field>,
    pub(super) known: KnownField,
}

#[derive(Clone, Copy)]
enum Field {
    Stored(usize),
    Length,
    /// A host's object shows a field as a method without parameters.
    Getter(&'static Member),
    /// The object looks the name up itself.
    Dynamic,
    /// A key of a map that stands for an object. One that is missing reads as `null`.
    Key,
}

impl FieldSite {
    pub fn new(field: &FieldName) -> Self {
        FieldSite {
            name: field.name.as_str().into(),
            occurrence: field.occurrence,
            cache: InlineCache::default(),
            known: KnownField::default(),
        }
    }

    /// The hidden field in which an instance keeps something that its class uses.
    pub fn captured(captured: Captured) -> Self {
        let name = match captured {
            Captured::Variable(variable) => format!("${}", variable.0),
            Captured::This(class) => format!("$this{class}"),
        };
        FieldSite {
            name: name.as_str().into(),
            occurrence: None,
            cache: InlineCache::default(),
            known: KnownField::default(),
        }
    }

    pub(super) fn position(&self, class: &Class) -> Option<usize> {
        let mut named = (0..class.fields.len()).filter(|at| class.fields[*at].0 == self.name);
        self.occurrence.and_then(|occurrence| named.nth(occurrence)).or_else(|| class.field_index(&self.name))
    }

    #[inline(always)]
    pub(super) fn get(&self, cx: &mut Ctx, object: &Value) -> Result<Value> {
        match (self.find(object)?, object) {
            (Field::Stored(index), _) => {
                self.known.learn(object, index);
                read_field(cx, object, index)
            }
            (Field::Length, Value::Array(array)) => Ok(array.len().into()),
            (Field::Length, _) => Err(missing::field(object, &self.name)),
            (Field::Dynamic, _) => match object.fields() {
                Some(fields) => fields.get(cx, &self.name),
                None => Err(missing::field(object, &self.name)),
            },
            (Field::Key, _) => cx.admit(Effects::Reads).map(|()| object_member(object, &self.name).into()),
            (Field::Getter(member), _) => (member.run)(cx, std::slice::from_ref(object)),
        }
    }

    #[inline]
    pub(super) fn set(&self, cx: &mut Ctx, object: &Value, value: &Value, conversion: Conversion) -> Result<()> {
        let whole = object;
        let (Field::Stored(index), Value::Object(object)) = (self.find(object)?, object) else {
            return self.call_setter(cx, object, value);
        };
        let value = match object.class.fields[index].1 {
            Some(primitive) if !primitive.holds(value) => conversion.apply(value, primitive)?,
            _ => value.clone().moved(),
        };
        // A `byte` or a `short` is stored as any integer is, but must be cut first.
        if !matches!(object.class.fields[index].1, Some(Primitive::Byte | Primitive::Short)) {
            self.known.learn(whole, index);
        }
        object.set(index, value);
        Ok(())
    }

    #[inline(never)]
    fn call_setter(&self, cx: &mut Ctx, object: &Value, value: &Value) -> Result<()> {
        let is_hosts = matches!(object, Value::Native(handle) if handle.body().is_hosts());
        let Some(setter) = is_hosts.then(|| find_method(object, &setter_name(&self.name), 1)).flatten() else {
            let message = format!("the field `{}` of {} cannot be assigned", self.name, object.type_name());
            return Err(Error::new("UnsupportedOperationException", message));
        };
        (setter.run)(cx, &[object.clone(), value.clone()]).map(drop)
    }

    #[inline(always)]
    fn find(&self, object: &Value) -> Result<Field> {
        self.cache.get(object, 0, || {
            let found = match object {
                Value::Array(_) => (&*self.name == "length").then_some(Field::Length),
                _ if object.fields().is_some() => Some(Field::Dynamic),
                _ if is_object_map(object) => Some(Field::Key),
                Value::Native(handle) if !handle.class.name.starts_with("java.") => {
                    find_method(object, &self.name, 0).map(Field::Getter)
                }
                _ => object.class().and_then(|class| self.position(class)).map(Field::Stored),
            };
            found.ok_or_else(|| missing::field(object, &self.name))
        })
    }
}

#[inline(always)]
pub(super) fn read_field(cx: &Ctx, object: &Value, index: usize) -> Result<Value> {
    match object {
        Value::Record(record) => Ok(record.fields().get(index).map_or(Value::Null, |field| field.clone().moved())),
        Value::Object(object) => cx.admit(Effects::Reads).map(|()| object.get(index)),
        _ => Ok(Value::Null),
    }
}
