//! The methods of `Path` and `Paths`.

use std::fs;

use super::Path;
use super::file::File;
use crate::library::collections::{ITERABLE, iterator};
use crate::library::declare::{Argument, Varargs, members};
use crate::library::files::access::Need;
use crate::library::files::options::Options;
use crate::library::files::queries::metadata;
use crate::library::lang::COMPARABLE;
use crate::pipeline::Kind;
use crate::value::{Ctx, Error, NativeClass, Result, Value};

pub static PATH: NativeClass = NativeClass::new(
    "java.nio.file.Path",
    "The name of a file, which need not be there.",
    &[&COMPARABLE, &ITERABLE],
    &[MEMBERS],
);
pub static PATHS: NativeClass = NativeClass::new("java.nio.file.Paths", "The older way to make a path.", &[], &[OLDER]);

members! {
    static MEMBERS;

    /// A path from one or more parts.
    /// Path.of("data", "poem.txt") => data/poem.txt
    Static of(cx, first: Path, more: Varargs) { joined(cx, &first, &more)? }

    /// The last name, or `null` for the root.
    /// Path.of("a/b.txt").getFileName() => b.txt
    Method getFileName(_cx, path: &Path) { path.file_name() }

    /// All but the last name, or `null` if that leaves nothing.
    /// Path.of("a/b/c").getParent() => a/b
    Method getParent(_cx, path: &Path) { path.parent() }

    /// The root, or `null` for a relative path.
    /// Path.of("/a/b").getRoot() => /
    Method getRoot(_cx, path: &Path) { path.has_root().then(|| Path::of_names(true, [])) }

    /// How many names it has.
    /// Path.of("/a/b").getNameCount() => 2
    Method getNameCount(_cx, path: &Path) { path.names().count() }

    /// One name, counted from 0.
    /// Path.of("a/b/c").getName(1) => b
    Method getName(_cx, path: &Path, index: i64) { part(path, index, index.saturating_add(1))? }

    /// The names from `begin` up to but not including `end`.
    /// Path.of("a/b/c").subpath(1, 3) => b/c
    Method subpath(_cx, path: &Path, begin: i64, end: i64) { part(path, begin, end)? }

    /// Whether it starts at the root.
    /// Path.of("a").isAbsolute() => false
    Method isAbsolute(_cx, path: &Path) { path.as_os().is_absolute() }

    /// Whether it begins with these whole names.
    /// Path.of("data/tree").startsWith("da") => false
    Method startsWith(_cx, path: &Path, start: Path) { path.starts_with(&start) }

    /// Whether it ends with these whole names. To test an extension, use `toString().endsWith`.
    /// Path.of("a/b.txt").endsWith(".txt") => false
    Method endsWith(_cx, path: &Path, end: Path) { path.ends_with(&end) }

    /// Without its `.` and `..`, as far as they can go.
    /// Path.of("a/./b/../c").normalize() => a/c
    Method normalize(_cx, path: &Path) { path.normalize() }

    /// This path followed by others. An absolute one starts afresh.
    /// Path.of("a").resolve("b.txt") => a/b.txt
    Method resolve(cx, path: &Path, other: Path, more: Varargs) {
        more.iter().try_fold(path.resolve(&other), |path, next| {
            cx.reserve(path.text().len())?;
            Path::from_value(cx, next).map(|next| path.resolve(&next))
        })?
    }

    /// Another path in place of the last name.
    /// Path.of("a/b.txt").resolveSibling("c.txt") => a/c.txt
    Method resolveSibling(_cx, path: &Path, other: Path) { path.parent().unwrap_or_default().resolve(&other) }

    /// The way from this path to another.
    /// Path.of("a/b").relativize(Path.of("a/c/d")) => ../c/d
    Method relativize(_cx, path: &Path, other: Path) { path.relativize(&other)? }

    /// The same path from the root.
    /// Path.of("data").toAbsolutePath().isAbsolute() => true
    Method toAbsolutePath(cx, path: &Path) { path.absolute(cx)? }

    /// The absolute path of a file that is there, with its links followed.
    /// Path.of("data/tree/..").toRealPath().getFileName() => data
    Method toRealPath(cx, path: &Path, options: Options) {
        match options.has(Options::NOFOLLOW_LINKS) {
            true => metadata(cx, path, options).and(path.absolute(cx))?.normalize(),
            false => Path::from_os(&path.with_real(cx, Need::Read, |real| fs::canonicalize(real))?),
        }
    }

    /// The same path as a `File`.
    /// Path.of("a/b.txt").toFile().getName() => b.txt
    Method toFile(_cx, path: &Path) { File(path.clone()) }

    /// Its names, each as a path.
    /// Path.of("a/b").iterator().next() => a
    Method iterator(_cx, path: &Path) { iterator(path.name_cursor(), Kind::Object) }

    /// Negative if this one sorts first, positive if last.
    /// Path.of("a").compareTo(Path.of("c")) => -2
    Method compareTo(_cx, path: &Path, other: &Path) { path.difference(other) }
}

members! {
    static OLDER;

    /// The same as `Path.of`.
    /// Paths.get("data", "poem.txt") => data/poem.txt
    Static get(cx, first: Path, more: Varargs) { joined(cx, &first, &more)? }
}

/// Unlike `resolve`, this takes no part as a fresh start.
pub fn joined(cx: &mut Ctx, first: &Path, more: &[Value]) -> Result<Path> {
    if more.is_empty() {
        return Ok(first.clone());
    }
    let mut text = first.to_string();
    for part in more {
        let part = Path::from_value(cx, part)?;
        cx.reserve(2 * text.len() + part.text().len())?;
        text.extend([if text.is_empty() { "" } else { "/" }, part.text()]);
    }
    Path::parse(&text)
}

fn part(path: &Path, begin: i64, end: i64) -> Result<Path> {
    let count = path.names().count();
    if begin < 0 || end <= begin || end > count as i64 {
        return Err(Error::bare("IllegalArgumentException").help(format!("{path} has {count} names, counted from 0")));
    }
    Ok(Path::of_names(false, path.names().take(end as usize).skip(begin as usize)))
}
