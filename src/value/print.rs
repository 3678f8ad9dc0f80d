//! `toString` for every value.

use std::fmt::{UpperExp, Write};
use std::str::FromStr;

use super::equality::hash_identity;
use super::{ClassKind, Ctx, ElementType, Object, Primitive, Record, Result, Str, Value, exception};

impl Ctx {
    /// `String.valueOf(value)`.
    pub fn show(&mut self, value: &Value) -> Result<Str> {
        if let Value::Str(text) = value {
            return Ok(text.clone());
        }
        let mut out = String::new();
        self.write(&mut out, value)?;
        Ok(out.into())
    }

    /// Appends `String.valueOf(value)`.
    pub fn write(&mut self, out: &mut String, value: &Value) -> Result<()> {
        if let Some(to_string) = value.class().and_then(|class| class.hooks.to_string.as_ref()) {
            let text = to_string.call(self, std::slice::from_ref(value))?;
            return self.nested(|cx| cx.write(out, &text));
        }
        self.write_inherited(out, value)
    }

    /// Appends what `super.toString()` gives.
    pub fn write_inherited(&mut self, out: &mut String, value: &Value) -> Result<()> {
        let more = if let Value::Str(text) = value { text.len() } else { 32 };
        if out.len() + more > out.capacity() {
            self.reserve(2 * out.len() + more)?;
        }
        match value {
            Value::Str(text) => out.push_str(text),
            Value::Record(record) => self.nested(|cx| cx.write_record(out, record))?,
            Value::Native(handle) => self.nested(|cx| handle.body().write(cx, out))?,
            Value::Object(object) => match object.class.kind {
                ClassKind::Enum => self.write(out, &object.get(Object::ENUM_NAME))?,
                ClassKind::Exception => self.write_exception(out, value, object)?,
                _ if let Some(base) = object.base() => self.nested(|cx| base.body().write(cx, out))?,
                _ => _ = write!(out, "{}@{:x}", object.class.name, self.hash_code(value)?),
            },
            _ => write_plain(out, value),
        }
        Ok(())
    }

    fn write_record(&mut self, out: &mut String, record: &Record) -> Result<()> {
        _ = write!(out, "{}[", record.class.simple_name);
        for (index, ((name, _), value)) in record.class.fields.iter().zip(record.fields()).enumerate() {
            if !name.starts_with('$') {
                _ = write!(out, "{}{name}=", if index == 0 { "" } else { ", " });
                self.write(out, value)?;
            }
        }
        out.push(']');
        Ok(())
    }

    fn write_exception(&mut self, out: &mut String, value: &Value, object: &Object) -> Result<()> {
        out.push_str(&object.class.name);
        let message = match object.class.methods.get("getMessage") {
            Some(overridden) => overridden.call(self, std::slice::from_ref(value))?,
            None => object.get(exception::MESSAGE),
        };
        if message.is_null() {
            return Ok(());
        }
        out.push_str(": ");
        self.nested(|cx| cx.write(out, &message))
    }
}

impl Value {
    /// A short description for messages, made without running any script code.
    pub fn sketch(&self) -> String {
        let mut out = String::new();
        self.write_sketch(&mut out, 2);
        out
    }

    fn write_sketch(&self, out: &mut String, depth: usize) {
        const LONGEST: usize = 40;
        match self {
            Value::Str(text) => match text.char_indices().nth(LONGEST) {
                Some((cut, _)) => _ = write!(out, "{:?}...", &text[..cut]),
                None => _ = write!(out, "{text:?}"),
            },
            Value::Char(code) => _ = write!(out, "{:?}", char::from_u32(*code).unwrap_or('?')),
            Value::Record(record) if depth > 0 => {
                _ = write!(out, "{}[", record.class.simple_name);
                for (index, ((name, _), value)) in record.class.fields.iter().zip(record.fields()).enumerate().take(6) {
                    _ = write!(out, "{}{name}=", if index == 0 { "" } else { ", " });
                    value.write_sketch(out, depth - 1);
                }
                out.push(']');
            }
            _ if let Some(fields) = self.fields().filter(|_| depth > 0) => {
                const MOST_FIELDS: usize = 8;
                out.push('{');
                for (index, (name, value)) in (0..MOST_FIELDS).map_while(|at| fields.preview(at)).enumerate() {
                    out.push_str(if index == 0 { "" } else { ", " });
                    out.extend(name.escape_debug().take(LONGEST).chain(['=']));
                    value.write_sketch(out, depth - 1);
                }
                out.push_str(if fields.preview(MOST_FIELDS).is_some() { ", ...}" } else { "}" });
                fields.origin().inspect(|origin| _ = write!(out, " in {origin}"));
            }
            Value::Object(object) if object.class.kind == ClassKind::Enum => {
                write_plain(out, &object.get(Object::ENUM_NAME));
            }
            _ if self.identity().is_some() => _ = write!(out, "<{}>", self.type_name()),
            _ => write_plain(out, self),
        }
    }
}

pub fn write_plain(out: &mut String, value: &Value) {
    match value {
        Value::Null => out.push_str("null"),
        Value::Bool(bool) => out.push_str(if *bool { "true" } else { "false" }),
        Value::Int(int) | Value::Long(int) => out.push_str(itoa::Buffer::new().format(*int)),
        Value::Double(double) => write_double(out, *double),
        Value::Float(float) => write_real(out, *float),
        Value::Char(code) => write_char(out, *code),
        Value::Str(text) => out.push_str(text),
        Value::Array(array) => write_identity(out, &array_class_name(&array.element), value.identity().unwrap_or(0)),
        _ => write_identity(out, &value.type_name(), value.identity().unwrap_or(0)),
    }
}

/// As `getName()` gives it: `[I`.
pub fn array_class_name(element: &ElementType) -> String {
    match element {
        ElementType::Primitive(Primitive::Boolean) => "[Z".to_owned(),
        ElementType::Primitive(Primitive::Long | Primitive::JavaLong) => "[J".to_owned(),
        ElementType::Primitive(primitive) => format!("[{}", primitive.name()[..1].to_uppercase()),
        ElementType::Named(name) => format!("[L{name};"),
    }
}

pub(super) fn write_identity(out: &mut String, class: &str, address: usize) {
    _ = write!(out, "{class}@{:x}", hash_identity(address));
}

/// Appends a code point. A lone surrogate prints as `?`, as it does in Java.
#[inline]
pub fn write_char(out: &mut String, code: u32) {
    out.push(char::from_u32(code).unwrap_or('?'));
}

/// Appends `Double.toString(double)`.
pub fn write_double(out: &mut String, double: f64) {
    write_real(out, double);
}

/// The fewest digits that name a finite number, as in `1.25E7`. Of two that are as near, Java takes the even one, and
/// Rust's shortest form the greater.
pub fn scientific<T: UpperExp + FromStr + PartialEq>(real: T) -> String {
    let shortest = format!("{real:E}");
    let fraction = shortest.split_once('E').and_then(|(digits, _)| digits.split_once('.')).map_or("", |(_, it)| it);
    let even = fraction.ends_with(['1', '3', '5', '7', '9']).then(|| format!("{real:.*E}", fraction.len()));
    even.filter(|it| it.parse().ok() == Some(real)).unwrap_or(shortest)
}

fn write_real(out: &mut String, real: impl ryu::Float + UpperExp + FromStr + PartialEq + Into<f64>) {
    let double: f64 = real.into();
    if double.is_nan() {
        out.push_str("NaN");
    } else if double.is_infinite() {
        out.push_str(if double > 0.0 { "Infinity" } else { "-Infinity" });
    } else if double == 0.0 || (1e-3..1e7).contains(&double.abs()) {
        out.push_str(ryu::Buffer::new().format_finite(real));
    } else {
        // Java shows two digits at least, and the second is the nearest one: 4.9E-324, not 5.0E-324.
        let shortest = scientific(real);
        out.push_str(&if shortest.contains('.') { shortest } else { format!("{real:.1E}") });
    }
}
