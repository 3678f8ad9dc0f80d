//! A path as text: names with `/` between them. Nothing here looks at the disk.

use std::ffi::OsStr;
use std::fmt;
use std::io;
use std::sync::Arc;

use super::file::File;
use crate::library::declare::Argument;
use crate::library::files::access::{Access, Need};
use crate::library::files::errors::path_error;
use crate::value::{Ctx, Cursor, Effects, Error, Native, NativeClass, Result, Str, Value, cursor_from_fn};

type OsPath = std::path::Path;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path {
    /// With no doubled separator, and none at the end but the root's.
    text: Str,
    /// The true name, where it is not Unicode and `text` only resembles it.
    exact: Option<Arc<OsPath>>,
}

impl Path {
    pub fn parse(text: &str) -> Result<Path> {
        if text.contains('\0') {
            return Err(Error::new(
                "InvalidPathException",
                format!("Nul character not allowed: {}", text.escape_debug()),
            ));
        }
        Ok(Path::of_names(text.starts_with(std::path::is_separator), text.split(std::path::is_separator)))
    }

    pub fn from_os(path: &OsPath) -> Path {
        let text = Path::parse(&path.to_string_lossy()).unwrap_or_default().text;
        Path { text, exact: path.to_str().is_none().then(|| path.into()) }
    }

    pub(super) fn of_names<'a>(has_root: bool, names: impl IntoIterator<Item = &'a str>) -> Path {
        let mut text = String::from(if has_root { "/" } else { "" });
        for name in names.into_iter().filter(|name| !name.is_empty()) {
            if text.len() > usize::from(has_root) {
                text.push('/');
            }
            text.push_str(name);
        }
        Path { text: text.into(), exact: None }
    }

    pub fn text(&self) -> &Str {
        &self.text
    }

    pub fn as_os(&self) -> &OsPath {
        self.exact.as_deref().unwrap_or_else(|| OsPath::new(&*self.text))
    }

    /// The path to give the operating system, if the host grants it.
    pub(in crate::library::files) fn admit(&self, cx: &Ctx, need: Need) -> io::Result<std::path::PathBuf> {
        Access::of(cx).admit(self.as_os(), need)
    }

    /// Does something to the file, if the host grants it. A failure names this path.
    pub(in crate::library::files) fn with_real<T>(
        &self,
        cx: &Ctx,
        need: Need,
        action: impl FnOnce(&OsPath) -> io::Result<T>,
    ) -> Result<T> {
        self.admit(cx, need).and_then(|real| action(&real)).map_err(|error| path_error(&error, self))
    }

    pub(super) fn has_root(&self) -> bool {
        self.text.starts_with('/')
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The root has no names, and the empty path has one.
    pub(super) fn names(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.text.split('/').filter(|name| !name.is_empty() || self.is_empty())
    }

    pub fn is_hidden(&self) -> bool {
        self.names().next_back().is_some_and(|name| name.starts_with('.'))
    }

    pub(super) fn file_name(&self) -> Option<Path> {
        match self.exact.as_ref().and_then(|exact| exact.file_name()) {
            Some(exact) => Some(Path::from_os(exact.as_ref())),
            None => self.names().next_back().map(|name| Path::of_names(false, [name])),
        }
    }

    pub(super) fn parent(&self) -> Option<Path> {
        let (above, name) = self.text.rsplit_once('/')?;
        match self.exact.as_ref().and_then(|exact| exact.parent()) {
            Some(exact) => Some(Path::from_os(exact)),
            None => (!name.is_empty()).then(|| Path::of_names(self.has_root(), above.split('/'))),
        }
    }

    pub fn child(&self, name: &OsStr) -> Path {
        Path::from_os(&self.as_os().join(name))
    }

    pub(super) fn resolve(&self, other: &Path) -> Path {
        self.child(other.as_os().as_os_str())
    }

    pub(super) fn absolute(&self, cx: &Ctx) -> Result<Path> {
        if self.as_os().is_absolute() {
            return Ok(self.clone());
        }
        Ok(Path::from_os(&Access::of(cx).working_folder().map_err(|error| path_error(&error, self))?).resolve(self))
    }

    /// The names that are left when `.` is dropped and `..` cancels the name before it.
    fn normal_names(&self) -> Vec<&str> {
        let mut kept = Vec::new();
        for name in self.names() {
            match (name, kept.last()) {
                ("" | ".", _) => {}
                ("..", None) if self.has_root() => {}
                ("..", Some(last)) if *last != ".." => _ = kept.pop(),
                _ => kept.push(name),
            }
        }
        kept
    }

    pub(super) fn normalize(&self) -> Path {
        let normal = Path::of_names(self.has_root(), self.normal_names());
        if normal.text == self.text { self.clone() } else { normal }
    }

    pub(super) fn relativize(&self, other: &Path) -> Result<Path> {
        if self.has_root() != other.has_root() {
            return Err(Error::new("IllegalArgumentException", "'other' is different type of Path"));
        }
        if self.is_empty() {
            return Ok(other.clone());
        }
        if let Some(below) = other.exact.as_ref().and_then(|exact| exact.strip_prefix(self.as_os()).ok()) {
            return Ok(Path::from_os(below));
        }
        let (from, to) = (self.normal_names(), other.normal_names());
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        if from[shared..].contains(&"..") {
            let message = format!("Unable to compute relative path from {self} to {other}");
            return Err(Error::new("IllegalArgumentException", message));
        }
        Ok(Path::of_names(false, from[shared..].iter().map(|_| "..").chain(to[shared..].iter().copied())))
    }

    pub(super) fn starts_with(&self, start: &Path) -> bool {
        let mut own = self.names();
        self.has_root() == start.has_root() && start.names().all(|name| own.next() == Some(name))
    }

    pub(super) fn ends_with(&self, end: &Path) -> bool {
        let mut own = self.names();
        if end.has_root() { self == end } else { end.names().rev().all(|name| own.next_back() == Some(name)) }
    }

    /// As Java has it: the difference of the first bytes that differ, or else of the lengths.
    pub(super) fn difference(&self, other: &Path) -> i64 {
        let [own, other] = [self, other].map(|path| path.as_os().as_os_str().as_encoded_bytes());
        let first = own.iter().zip(other).find(|(a, b)| a != b);
        first.map_or(own.len() as i64 - other.len() as i64, |(a, b)| i64::from(*a) - i64::from(*b))
    }

    pub(super) fn name_cursor(&self) -> Box<dyn Cursor> {
        let (path, mut start) = (self.clone(), usize::from(self.has_root()));
        cursor_from_fn(move |_| {
            let rest = path.text.get(start..).filter(|rest| !rest.is_empty() || path.is_empty());
            let name = rest.and_then(|rest| rest.split('/').next());
            start += name.map_or(0, |name| name.len() + 1);
            Ok(name.map(|name| Path::of_names(false, [name]).into()))
        })
    }
}

/// A `Path`, a `File` or a string.
impl Argument<'_> for Path {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        if let Value::Str(text) = value {
            cx.reserve(text.len())?;
            return Path::parse(text);
        }
        let path = value.native::<Path>().or_else(|| value.native::<File>().map(|file| &file.0));
        path.cloned().ok_or_else(|| Error::wrong_type("Path", value))
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(out)
    }
}

impl Native for Path {
    fn class(&self) -> &'static NativeClass {
        &super::PATH
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        cx.write(out, &self.text.clone().into())
    }

    fn equals(&self, _cx: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        cx.hash_code(&self.text.clone().into())
    }

    fn compare(&self, _cx: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native().map(|other| self.difference(other)))
    }

    fn cursor_effects(&self) -> Effects {
        Effects::Pure
    }

    fn cursor(self: Arc<Self>, _cx: &mut Ctx) -> Result<Option<Box<dyn Cursor>>> {
        Ok(Some(self.name_cursor()))
    }
}
