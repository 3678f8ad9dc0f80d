//! A value's contents in a few words, found without running any script code.

use std::sync::Arc;

use crate::library::collections::{COLLECTION, entries_of, pair_of};
use crate::library::collectors::contents_of_container;
use crate::library::optional::Optional;
use crate::limits::Halt;
use crate::pipeline::Contents;
use crate::value::{Class, ClassKind, Ctx, Cursor, Error, Object, Result, Value, exception};

use super::text::inert;

/// About how many bytes a preview may have.
const LONGEST: usize = 160;
const DEEPEST: usize = 6;
/// How many of a record's fields a [`Namer`] is told.
const MOST_FIELDS: usize = 24;

/// What `toString` would give if no class had its own, but with strings in quotes, and the elements of arrays and the
/// fields of objects shown.
pub fn preview(cx: &Ctx, value: &Value) -> String {
    preview_with(cx, &Contents::Value(value.clone()), None)
}

/// Gives the text that stands for a record or an object, from its class and the previews of its fields.
pub type Namer<'a> = &'a dyn Fn(&Arc<Class>, Vec<(String, String)>) -> Option<String>;

/// A [`preview`] of what an operation holds, in which `namer` may shorten each record.
pub fn preview_with(cx: &Ctx, contents: &Contents, namer: Option<Namer>) -> String {
    // With no depth left, the comparator or `toString` that a library class might turn to is refused, not run.
    let mut sealed = Ctx::new(cx.runtime.clone(), cx.services.clone(), cx.budget.clone());
    sealed.depth = cx.budget.limits.depth;
    let mut preview = Preview { cx: sealed, out: String::new(), namer };
    preview.contents(contents, 0);
    preview.out
}

/// An exception's class and message, or why the script was halted.
pub fn failure(error: &Error) -> String {
    match (error.exception().and_then(exception::as_exception), error.halt()) {
        (Some(thrown), _) => headline(thrown),
        (_, Some(Halt::Exit(_))) => "the script exits".into(),
        _ => "the script is stopped".into(),
    }
}

fn headline(thrown: &Object) -> String {
    match thrown.get(exception::MESSAGE) {
        Value::Str(message) => format!("{}: {}", thrown.class.simple_name, shortened(&message)),
        _ => thrown.class.simple_name.clone(),
    }
}

fn shortened(text: &str) -> String {
    let end = text.floor_char_boundary(LONGEST);
    format!("{}{}", inert(&text[..end]), if end < text.len() { "…" } else { "" })
}

struct Preview<'a> {
    cx: Ctx,
    out: String,
    namer: Option<Namer<'a>>,
}

impl Preview<'_> {
    fn contents(&mut self, contents: &Contents, depth: usize) {
        let mut separator = "";
        match contents {
            Contents::Nothing => self.out += "nothing",
            Contents::Value(value) => self.write(value, depth),
            Contents::List(items, is_cut) => {
                self.out += if *is_cut { "[…, " } else { "[" };
                let mut items = items.iter().cloned();
                drop(self.list(["", "]"], |_| Ok(items.next()), depth));
            }
            Contents::Map(entries, is_cut) => {
                self.out.push('{');
                let mut write = |(key, value): &(Value, Contents)| {
                    self.separate(&mut separator).then(|| {
                        self.write(key, depth);
                        self.out.push('=');
                        self.contents(value, depth + 1);
                    })
                };
                let is_whole = entries.iter().try_for_each(&mut write).is_some();
                self.out += if is_whole && *is_cut { ", …}" } else { "}" };
            }
            Contents::Parts(parts) => {
                for (name, part) in parts {
                    if !self.separate(&mut separator) {
                        break;
                    }
                    self.out += &format!("{name}=");
                    self.contents(part, depth + 1);
                }
            }
        }
    }

    fn write(&mut self, value: &Value, depth: usize) {
        let start = self.out.len();
        if depth > DEEPEST {
            self.out.push('…');
        } else if self.try_write(value, depth + 1).is_err() {
            self.out.truncate(start);
            self.out += &value.sketch();
        }
    }

    fn try_write(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Str(text) => self.out += &format!("\"{}\"", shortened(text)),
            Value::Char(_) => self.out += &format!("'{}'", inert(&self.cx.show(value)?)),
            Value::Array(array) => {
                let mut indexes = 0..array.len() as i64;
                self.list(["[", "]"], |_| indexes.next().map(|at| array.get(at)).transpose(), depth)?;
            }
            Value::Record(record) => self.fields(&record.class, |at| record.fields().get(at).cloned().into(), depth),
            Value::Object(object) => match object.class.kind {
                ClassKind::Enum => self.out += &value.sketch(),
                ClassKind::Exception => self.out += &headline(object),
                _ if let Some(base) = object.base() => self.try_write(&Value::Native(base.clone()), depth)?,
                _ => self.fields(&object.class, |at| object.get(at), depth),
            },
            Value::Native(handle) if handle.class.is_a(&COLLECTION) => self.elements(["[", "]"], value, depth)?,
            Value::Native(_) => self.native(value, depth)?,
            _ => self.out += &value.sketch(),
        }
        Ok(())
    }

    fn native(&mut self, value: &Value, depth: usize) -> Result<()> {
        let Value::Native(handle) = value else { return Ok(()) };
        if let Some(entries) = entries_of(value) {
            self.elements(["{", "}"], &entries, depth)?;
        } else if let Some(contents) = contents_of_container(value) {
            self.contents(&contents, depth);
        } else if let Some(fields) = value.fields() {
            let mut separator = "";
            self.out.push('{');
            for (name, value) in (0..).map_while(|at| fields.preview(at)) {
                if !self.separate(&mut separator) {
                    break;
                }
                self.out += &format!("{}=", shortened(&name));
                self.write(&value, depth);
            }
            self.out.push('}');
        } else if let Some((key, value)) = pair_of(value) {
            self.write(&key, depth);
            self.out.push('=');
            self.write(&value, depth);
        } else if let Some(Optional { value: Some(content), .. }) = value.native() {
            self.out += handle.class.simple_name();
            let mut content = Some(content.clone());
            self.list(["[", "]"], |_| Ok(content.take()), depth)?;
        } else {
            let mut own = String::new();
            handle.body().write(&mut self.cx, &mut own)?;
            // An identity hash says nothing, and differs from run to run.
            let is_identity = own.strip_prefix(handle.class.name).is_some_and(|rest| rest.starts_with('@'));
            let own = if own.is_empty() { "\"\"" } else { &own };
            self.out += &if is_identity { value.sketch() } else { shortened(own) };
        }
        Ok(())
    }

    fn elements(&mut self, brackets: [&str; 2], collection: &Value, depth: usize) -> Result<()> {
        let Value::Native(handle) = collection else { return Ok(()) };
        let mut cursor: Box<dyn Cursor> = handle.body().clone().cursor(&mut self.cx)?.ok_or_else(Error::null)?;
        self.list(brackets, |cx| cursor.next(cx), depth)
    }

    fn list(
        &mut self,
        [open, close]: [&str; 2],
        mut next: impl FnMut(&mut Ctx) -> Result<Option<Value>>,
        depth: usize,
    ) -> Result<()> {
        self.out += open;
        let mut separator = "";
        while let Some(element) = next(&mut self.cx)? {
            if !self.separate(&mut separator) {
                break;
            }
            self.write(&element, depth);
        }
        self.out += close;
        Ok(())
    }

    fn fields(&mut self, class: &Arc<Class>, field: impl Fn(usize) -> Value, depth: usize) {
        let names = || class.fields.iter().map(|(name, _)| name).enumerate().filter(|(_, name)| !name.starts_with('$'));
        if let Some(namer) = self.namer.take() {
            let before = std::mem::take(&mut self.out);
            let mut preview = |at| {
                self.write(&field(at), depth);
                std::mem::take(&mut self.out)
            };
            let name =
                namer(class, names().take(MOST_FIELDS).map(|(at, name)| (name.to_string(), preview(at))).collect());
            (self.out, self.namer) = (before, Some(namer));
            if let Some(name) = name {
                return self.out += &name;
            }
        }
        self.out += &format!("{}[", class.simple_name);
        let mut separator = "";
        for (at, name) in names() {
            if !self.separate(&mut separator) {
                break;
            }
            self.out += &format!("{}=", &**name);
            self.write(&field(at), depth);
        }
        self.out.push(']');
    }

    /// Starts the next item of a list. `false` means that there is no room for it.
    fn separate(&mut self, separator: &mut &str) -> bool {
        self.out += std::mem::replace(separator, ", ");
        let has_room = self.out.len() < LONGEST;
        if !has_room {
            self.out.push('…');
        }
        has_room
    }
}
