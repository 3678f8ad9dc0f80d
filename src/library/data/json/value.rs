//! JSON that has been checked, as values.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::file::JsonFile;
use super::split::{members, parser, skip};
use crate::library::collections::unmodifiable_list;
use crate::library::data::cells::{Mark, plain_double, plain_integer};
use crate::library::data::header::Header;
use crate::library::data::read::Extent;
use crate::library::data::row::Row;
use crate::library::numbers::big::BigInteger;
use crate::memory::Weight;
use crate::value::{Cell, Ctx, Items, Result, Str, Value};

/// The value of a string, a literal or a number. `None` for an array, an object, or an integer beyond 64 bits.
#[inline]
pub fn scalar(written: &str) -> Option<Cell<'_>> {
    let bytes = written.as_bytes();
    Some(Cell::Value(match bytes.first()? {
        b'"' => match unescaped(&written[1..written.len() - 1]) {
            Cow::Borrowed(text) => return Some(Cell::Text(text)),
            Cow::Owned(text) => text.into(),
        },
        b'{' | b'[' => return None,
        b'n' => Value::Null,
        b't' | b'f' => Value::Bool(bytes[0] == b't'),
        _ if let Some(integer) = plain_integer(bytes) => Value::Int(integer),
        _ if let Some(double) = plain_double(bytes, Mark::Point) => Value::Double(double),
        _ if bytes[1..].iter().all(u8::is_ascii_digit) => Value::Int(written.parse().ok()?),
        _ => Value::Double(written.parse().ok()?),
    }))
}

/// The text between a string's quotes. One with half a surrogate pair, which no string can hold, keeps its escapes.
#[inline]
pub fn unescaped(inner: &str) -> Cow<'_, str> {
    if !inner.bytes().any(|byte| byte == b'\\') {
        return inner.into();
    }
    parser(&format!("\"{inner}\"")).next_str().map_or(inner.into(), |text| text.to_owned().into())
}

/// One value in a text that has been checked.
#[derive(Clone, Copy)]
pub struct JsonText<'a> {
    pub file: &'a Arc<JsonFile>,
    pub text: &'a Str,
    pub extent: Extent,
}

impl<'a> JsonText<'a> {
    pub fn written(self) -> &'a str {
        self.extent.of(self.text)
    }

    /// The text of a string, and otherwise the value as it is written.
    pub fn content(self) -> Cow<'a, str> {
        let inner = self.written().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inner.map_or(self.written().into(), unescaped)
    }

    pub fn value(self, cx: &mut Ctx) -> Result<Value> {
        if let Some(cell) = scalar(self.written()) {
            return Ok(cell.into_value());
        }
        if let Some(object) = self.object(cx)? {
            return Ok(Row::Json(object).into());
        }
        let mut items = Items::default();
        let is_array = self.for_each_element(cx, |cx, element| element.value(cx).map(|value| items.push(value)))?;
        if is_array { Ok(unmodifiable_list(items)) } else { BigInteger::parse(cx, self.written(), 10).map(Value::from) }
    }

    pub fn object(self, cx: &mut Ctx) -> Result<Option<JsonObject>> {
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        if !self.written().starts_with('{')
            || members(self.text, self.extent.start as usize, &mut keys, &mut values).is_err()
        {
            return Ok(None);
        }
        cx.spend(self.written().len() / 64)?;
        let header = self.file.header(self.text, &keys);
        Ok(Some(JsonObject::new(self.file.clone(), header, self.text.clone(), values.into())))
    }

    /// `false` means that it is no array.
    pub fn for_each_element(
        self,
        cx: &mut Ctx,
        mut take: impl FnMut(&mut Ctx, JsonText) -> Result<()>,
    ) -> Result<bool> {
        let mut jiter = parser(self.written());
        let Ok(mut next) = jiter.next_array() else { return Ok(false) };
        cx.spend(self.written().len() / 64)?;
        while let Some(extent) = next.and_then(|first| skip(&mut jiter, first, self.extent.start as usize).ok()) {
            cx.tick()?;
            cx.with_stack(|cx| take(cx, JsonText { extent, ..self }))?;
            next = jiter.array_step().unwrap_or_default();
        }
        Ok(true)
    }
}

const INLINE_MEMBERS: usize = 8;

/// An object at the top has its own copy of its text, which the objects inside it share.
pub struct JsonObject {
    pub file: Arc<JsonFile>,
    pub header: Arc<Header>,
    text: Str,
    values: SmallVec<[Extent; INLINE_MEMBERS]>,
    /// The arrays and objects that have been read, so that a loop over one does not parse it each time round.
    nested: OnceLock<Box<[OnceLock<Value>]>>,
    _weight: Weight,
}

impl JsonObject {
    #[inline]
    pub fn new(
        file: Arc<JsonFile>,
        header: Arc<Header>,
        text: Str,
        values: SmallVec<[Extent; INLINE_MEMBERS]>,
    ) -> Self {
        let _weight = Weight::new(values.len() * (size_of::<Extent>() + size_of::<OnceLock<Value>>()));
        JsonObject { file, header, text, values, nested: OnceLock::new(), _weight }
    }

    pub fn member(&self, at: usize) -> JsonText<'_> {
        JsonText { file: &self.file, text: &self.text, extent: self.values[at] }
    }

    #[inline]
    pub fn peek(&self, at: usize) -> Option<Value> {
        scalar(self.values[at].of(&self.text)).map(Cell::into_value)
    }

    #[inline]
    pub fn get(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        self.peek(at).map_or_else(|| self.get_nested(cx, at), Ok)
    }

    fn get_nested(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        let slot = &self.nested.get_or_init(|| self.values.iter().map(|_| OnceLock::new()).collect())[at];
        match slot.get() {
            Some(known) => Ok(known.clone()),
            None => self.member(at).value(cx).map(|value| slot.get_or_init(|| value).clone()),
        }
    }
}
