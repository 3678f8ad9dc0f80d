//! A path as text: names with `/` between them. Nothing here looks at the disk.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io;
use std::sync::Arc;

use super::file::File;
use super::spelling::{self, Syntax};
use crate::library::declare::Argument;
use crate::library::files::access::{Access, Need};
use crate::library::files::errors::path_error;
use crate::memory;
use crate::value::{Ctx, Cursor, Effects, Error, Native, NativeClass, Result, Str, Value, cursor_from_fn};

type OsPath = std::path::Path;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path {
    /// What scripts see, and for most paths also their [`spelling`].
    text: Str,
    exact: Option<Arc<Exact>>,
}

/// A path that its text only resembles.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Exact {
    spelling: String,
    os: OsString,
}

impl Path {
    pub fn parse(text: &str) -> Result<Path> {
        if text.contains('\0') {
            return Err(Error::new(
                "InvalidPathException",
                format!("Nul character not allowed: {}", text.escape_debug()),
            ));
        }
        Ok(Path::tidied(text))
    }

    pub fn from_os(path: &OsPath) -> Path {
        Path::tidied(&spelling::from_os(path.as_os_str()))
    }

    pub(super) fn tidied(spelling: &str) -> Path {
        Path::spelled(Syntax::NATIVE.tidy(spelling))
    }

    pub(super) fn of_names<'a>(root: &str, names: impl IntoIterator<Item = &'a str>) -> Path {
        Path::spelled(spelling::join(root, names))
    }

    fn spelled(spelling: String) -> Path {
        if !spelling::is_special(&spelling) {
            return Path { text: spelling.into(), exact: None };
        }
        let os = spelling::to_os(&spelling);
        let text = os.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/").into();
        Path { text, exact: Some(Arc::new(Exact { spelling, os })) }
    }

    pub fn text(&self) -> &Str {
        &self.text
    }

    pub(super) fn spelling(&self) -> &str {
        memory::note_work(self.text.len());
        self.exact.as_ref().map_or(&self.text, |exact| &exact.spelling)
    }

    pub fn as_os(&self) -> &OsPath {
        self.exact.as_ref().map_or_else(|| OsPath::new(&*self.text), |exact| OsPath::new(&exact.os))
    }

    /// The path to give the operating system, if the host grants it.
    pub(in crate::library::files) fn admit(&self, cx: &Ctx, need: Need) -> io::Result<std::path::PathBuf> {
        // The system can take any time over it, so the next library call looks at the clock.
        memory::set_attention(true);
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

    /// It is empty for a relative path.
    pub(super) fn root(&self) -> &str {
        Syntax::NATIVE.split_root(self.spelling()).0
    }

    pub(super) fn has_root(&self) -> bool {
        !self.root().is_empty()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The spellings of its names. A root has none, and the empty path has one.
    pub(super) fn names(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.names_in(self.spelling())
    }

    fn names_in<'a>(&self, path: &'a str) -> impl DoubleEndedIterator<Item = &'a str> {
        Syntax::NATIVE.split_root(path).1.split('/').filter(|name| !name.is_empty() || self.is_empty())
    }

    /// Its last name, as scripts see it.
    pub(super) fn last_name(&self) -> Option<&str> {
        self.names_in(&self.text).next_back()
    }

    pub fn is_hidden(&self) -> bool {
        self.last_name().is_some_and(|name| name.starts_with('.'))
    }

    pub(super) fn file_name(&self) -> Option<Path> {
        self.names().next_back().map(|name| Path::of_names("", [name]))
    }

    pub(super) fn parent(&self) -> Option<Path> {
        let mut names = self.names();
        names.next_back()?;
        Some(Path::of_names(self.root(), names)).filter(|parent| !parent.is_empty())
    }

    pub fn child(&self, name: &OsStr) -> Path {
        Path::from_os(&self.as_os().join(name))
    }

    pub(super) fn resolve(&self, other: &Path) -> Path {
        self.child(other.as_os().as_os_str())
    }

    pub(super) fn absolute(&self, cx: &Ctx) -> Result<Path> {
        if crate::platform::is_absolute(self.as_os()) {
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
        Path::of_names(self.root(), self.normal_names())
    }

    pub(super) fn relativize(&self, other: &Path) -> Result<Path> {
        if self.root() != other.root() {
            return Err(Error::new("IllegalArgumentException", "'other' is different type of Path"));
        }
        if self.is_empty() {
            return Ok(other.clone());
        }
        let (from, to) = (self.normal_names(), other.normal_names());
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        if from[shared..].contains(&"..") {
            let message = format!("Unable to compute relative path from {self} to {other}");
            return Err(Error::new("IllegalArgumentException", message));
        }
        Ok(Path::of_names("", from[shared..].iter().map(|_| "..").chain(to[shared..].iter().copied())))
    }

    pub(super) fn starts_with(&self, start: &Path) -> bool {
        let mut own = self.names();
        self.root() == start.root() && start.names().all(|name| own.next() == Some(name))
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
        let (path, mut start) = (self.clone(), self.root().len());
        cursor_from_fn(move |_| {
            let rest = path.spelling().get(start..).filter(|rest| !rest.is_empty() || path.is_empty());
            let name = rest.and_then(|rest| rest.split('/').next());
            start += name.map_or(0, |name| name.len() + 1);
            Ok(name.map(|name| Path::of_names("", [name]).into()))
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
