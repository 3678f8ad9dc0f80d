//! Writing values as JSON.

use std::fmt::Write;

use super::elements::{ElementSink, is_sequence};
use super::output::Output;
use super::rows::{columns_of, is_number, unwrapped};
use crate::library::collections::pair_of;
use crate::library::data::json::{DEEPEST, JsonText};
use crate::library::data::report::acts_on_terminal;
use crate::library::data::row::Row;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result, Value};

#[derive(Clone, Copy)]
pub struct JsonWriter {
    /// The spaces for each level. With none, a value takes one line.
    pub indent: usize,
}

/// The text so far.
struct Out<'a> {
    text: &'a mut String,
    indent: usize,
    depth: usize,
    weight: Weight,
}

impl JsonWriter {
    pub fn write(self, cx: &mut Ctx, text: &mut String, value: &Value) -> Result<()> {
        Out { text, indent: self.indent, depth: 0, weight: Weight::default() }.value(cx, value)
    }
}

impl Out<'_> {
    fn value(&mut self, cx: &mut Ctx, value: &Value) -> Result<()> {
        match unwrapped(value) {
            Value::Str(text) => self.string(cx, text),
            value @ (Value::Null | Value::Bool(_) | Value::Int(_)) => cx.write(self.text, value),
            value if is_number(value) => {
                // JSON has no NaN and no infinity.
                let text = cx.show(value)?;
                if text.ends_with(|last: char| last.is_ascii_digit()) {
                    self.plain(cx, &text)
                } else {
                    self.string(cx, &text)
                }
            }
            value if let Some(Row::Json(object)) = value.native() => self.nested(cx, "{}", |out, cx| {
                let mut members = object.header.names().iter().enumerate();
                members.try_for_each(|(at, name)| out.key(cx, name).and_then(|()| out.copy(cx, object.member(at))))
            }),
            value if is_sequence(value) => self.nested(cx, "[]", |out, cx| {
                cx.elements(value)?.iter().try_for_each(|element| out.next(cx).and_then(|()| out.value(cx, element)))
            }),
            value => {
                let entry = pair_of(value).map(|(key, value)| vec![("key".into(), key), ("value".into(), value)]);
                let Some(columns) = columns_of(cx, value)?.or(entry) else {
                    return cx.show(value).and_then(|text| self.string(cx, &text));
                };
                self.nested(cx, "{}", |out, cx| {
                    columns.iter().try_for_each(|(name, value)| out.key(cx, name).and_then(|()| out.value(cx, value)))
                })
            }
        }
    }

    /// Writes what was read as JSON. Its numbers keep all their digits.
    fn copy(&mut self, cx: &mut Ctx, json: JsonText) -> Result<()> {
        match json.written().as_bytes()[0] {
            b'[' => self.nested(cx, "[]", |out, cx| {
                json.for_each_element(cx, |cx, element| out.next(cx).and_then(|()| out.copy(cx, element))).map(drop)
            }),
            _ if json.written().ends_with(|last: char| last.is_ascii_digit()) => self.plain(cx, json.written()),
            _ => json.value(cx).and_then(|value| self.value(cx, &value)),
        }
    }

    fn nested(
        &mut self,
        cx: &mut Ctx,
        brackets: &str,
        body: impl FnOnce(&mut Self, &mut Ctx) -> Result<()>,
    ) -> Result<()> {
        if self.depth == DEEPEST {
            let message = format!("this value is nested more than {DEEPEST} deep, which is the limit for JSON");
            return Err(Error::new("IllegalArgumentException", message).help("does it contain itself?"));
        }
        let (open, close) = brackets.split_at(1);
        self.text.push_str(open);
        self.depth += 1;
        cx.with_stack(|cx| body(self, cx))?;
        self.depth -= 1;
        if !self.text.ends_with(open) {
            self.new_line();
        }
        self.text.push_str(close);
        Ok(())
    }

    /// Begins the next element or member.
    fn next(&mut self, cx: &mut Ctx) -> Result<()> {
        if !self.text.ends_with(['[', '{']) {
            self.text.push(',');
        }
        self.new_line();
        self.weight.set(self.text.capacity());
        cx.tick()
    }

    fn key(&mut self, cx: &mut Ctx, name: &str) -> Result<()> {
        self.next(cx)?;
        self.string(cx, name)?;
        self.text.push_str(if self.indent > 0 { ": " } else { ":" });
        Ok(())
    }

    fn new_line(&mut self) {
        if self.indent > 0 {
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n(' ', self.indent * self.depth));
        }
    }

    fn plain(&mut self, cx: &mut Ctx, text: &str) -> Result<()> {
        cx.reserve(text.len()).map(|()| self.text.push_str(text))
    }

    fn string(&mut self, cx: &mut Ctx, text: &str) -> Result<()> {
        cx.reserve(2 * text.len())?;
        self.text.push('"');
        let mut done = 0;
        for (at, special) in text.match_indices(|char| matches!(char, '"' | '\\') || acts_on_terminal(char)) {
            self.text.push_str(&text[std::mem::replace(&mut done, at + special.len())..at]);
            _ = match special {
                "\"" | "\\" | "\n" | "\r" | "\t" => write!(self.text, "{}", special.escape_default()),
                _ => special.chars().try_for_each(|char| write!(self.text, "\\u{:04x}", u32::from(char))),
            };
        }
        self.text.extend([&text[done..], "\""]);
        Ok(())
    }
}

/// Writes one element to a line, as JSON Lines or as one array.
pub struct JsonSink {
    output: Output,
    has_lines: bool,
    has_begun: bool,
}

impl JsonSink {
    pub fn new(output: Output, has_lines: bool) -> JsonSink {
        JsonSink { output, has_lines, has_begun: false }
    }
}

impl ElementSink for JsonSink {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        let (text, has_begun) = (&mut self.output.text, std::mem::replace(&mut self.has_begun, true));
        text.push_str(match (self.has_lines, has_begun) {
            (true, _) => "",
            (_, true) => ",\n",
            (_, false) => "[\n",
        });
        JsonWriter { indent: 0 }.write(cx, text, element)?;
        text.extend(self.has_lines.then_some('\n'));
        self.output.send_some(cx)
    }

    fn finish(mut self, cx: &mut Ctx) -> Result<()> {
        self.output.text.push_str(match (self.has_lines, self.has_begun) {
            (true, _) => "",
            (_, true) => "\n]\n",
            (_, false) => "[]\n",
        });
        self.output.finish(cx)
    }
}
