//! The methods of `Path` and `Paths`.

use super::Path;
use super::file::File;
use crate::library::collections::{ITERABLE, iterator};
use crate::library::declare::{Argument, Varargs, members};
use crate::library::files::access::{Need, canonical};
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
)
.declared_as("interface Path extends Comparable<Path>, Iterable<Path>");
pub static PATHS: NativeClass = NativeClass::new("java.nio.file.Paths", "The older way to make a path.", &[], &[OLDER])
    .declared_as("final class Paths");

members! {
    static MEMBERS;

    /// A path from one or more parts.
    /// Path.of("data", "poem.txt") => data/poem.txt
    /// java Path: Path of(String, String...)
    /// leat Path: Path of(Path, String...)
    /// leat Path: Path of(File, String...)
    Static of(cx, first: Path, more: Varargs): Reads { joined(cx, &first, &more)? }

    /// The last name, or `null` for the root.
    /// Path.of("a/b.txt").getFileName() => b.txt
    /// java Path: Path getFileName()
    Method getFileName(_cx, path: &Path): Pure { path.file_name() }

    /// All but the last name, or `null` if that leaves nothing.
    /// Path.of("a/b/c").getParent() => a/b
    /// java Path: Path getParent()
    Method getParent(_cx, path: &Path): Pure { path.parent() }

    /// The root, or `null` for a relative path.
    /// Path.of("/a/b").getRoot() => /
    /// java Path: Path getRoot()
    Method getRoot(_cx, path: &Path): Pure { path.has_root().then(|| Path::of_names(path.root(), [])) }

    /// How many names it has.
    /// Path.of("/a/b").getNameCount() => 2
    /// java Path: int getNameCount()
    Method getNameCount(_cx, path: &Path): Pure { path.names().count() }

    /// One name, counted from 0.
    /// Path.of("a/b/c").getName(1) => b
    /// java Path: Path getName(int)
    Method getName(_cx, path: &Path, index: i64): Pure { part(path, index, index.saturating_add(1))? }

    /// The names from `begin` up to but not including `end`.
    /// Path.of("a/b/c").subpath(1, 3) => b/c
    /// java Path: Path subpath(int, int)
    Method subpath(_cx, path: &Path, begin: i64, end: i64): Pure { part(path, begin, end)? }

    /// Whether it starts at the root.
    /// Path.of("a").isAbsolute() => false
    /// java Path: boolean isAbsolute()
    Method isAbsolute(_cx, path: &Path): Pure { crate::platform::is_absolute(path.as_os()) }

    /// Whether it begins with these whole names.
    /// Path.of("data/tree").startsWith("da") => false
    /// java Path: boolean startsWith(Path)
    /// java Path: boolean startsWith(String)
    /// leat Path: boolean startsWith(File)
    Method startsWith(_cx, path: &Path, start: Path): Pure { path.starts_with(&start) }

    /// Whether it ends with these whole names. To test an extension, use `toString().endsWith`.
    /// Path.of("a/b.txt").endsWith(".txt") => false
    /// java Path: boolean endsWith(Path)
    /// java Path: boolean endsWith(String)
    /// leat Path: boolean endsWith(File)
    Method endsWith(_cx, path: &Path, end: Path): Pure { path.ends_with(&end) }

    /// Without its `.` and `..`, as far as they can go.
    /// Path.of("a/./b/../c").normalize() => a/c
    /// java Path: Path normalize()
    Method normalize(_cx, path: &Path): Pure { path.normalize() }

    /// This path followed by others. An absolute one starts afresh.
    /// Path.of("a").resolve("b.txt") => a/b.txt
    /// java Path: Path resolve(Path)
    /// java Path: Path resolve(String)
    /// java Path: Path resolve(Path, Path...)
    /// java Path: Path resolve(String, String...)
    /// leat Path: Path resolve(File)
    /// leat Path: Path resolve(String, Path...)
    /// leat Path: Path resolve(File, Path...)
    Method resolve(cx, path: &Path, other: Path, more: Varargs): Reads {
        more.iter().try_fold(path.resolve(&other), |path, next| {
            cx.reserve(path.text().len())?;
            Path::from_value(cx, next).map(|next| path.resolve(&next))
        })?
    }

    /// Another path in place of the last name.
    /// Path.of("a/b.txt").resolveSibling("c.txt") => a/c.txt
    /// java Path: Path resolveSibling(Path)
    /// java Path: Path resolveSibling(String)
    /// leat Path: Path resolveSibling(File)
    Method resolveSibling(_cx, path: &Path, other: Path): Pure { path.parent().unwrap_or_default().resolve(&other) }

    /// The way from this path to another.
    /// Path.of("a/b").relativize(Path.of("a/c/d")) => ../c/d
    /// java Path: Path relativize(Path)
    /// leat Path: Path relativize(String)
    /// leat Path: Path relativize(File)
    Method relativize(_cx, path: &Path, other: Path): Pure { path.relativize(&other)? }

    /// The same path from the root.
    /// Path.of("data").toAbsolutePath().isAbsolute() => true
    /// java Path: Path toAbsolutePath()
    Method toAbsolutePath(cx, path: &Path) { path.absolute(cx)? }

    /// The absolute path of a file that is there, with its links followed.
    /// Path.of("data/tree/..").toRealPath().getFileName() => data
    /// java Path: Path toRealPath(LinkOption...) throws IOException
    Method toRealPath(cx, path: &Path, options: Options) {
        match options.has(Options::NOFOLLOW_LINKS) {
            true => metadata(cx, path, options).and(path.absolute(cx))?.normalize(),
            false => Path::from_os(&path.with_real(cx, Need::Read, |real| canonical(real))?),
        }
    }

    /// The same path as a `File`.
    /// Path.of("a/b.txt").toFile().getName() => b.txt
    /// java Path: File toFile()
    Method toFile(_cx, path: &Path): Pure { File(path.clone()) }

    /// Its names, each as a path.
    /// Path.of("a/b").iterator().next() => a
    /// java Path: Iterator<Path> iterator()
    Method iterator(_cx, path: &Path): Pure { iterator(path.name_cursor(), Kind::Object) }

    /// Negative if this one sorts first, positive if last.
    /// Path.of("a").compareTo(Path.of("c")) => -2
    /// java Path: int compareTo(Path)
    Method compareTo(_cx, path: &Path, other: &Path): Pure { path.difference(other) }
}

members! {
    static OLDER;

    /// The same as `Path.of`.
    /// Paths.get("data", "poem.txt") => data/poem.txt
    /// java Paths: Path get(String, String...)
    /// leat Paths: Path get(Path, String...)
    /// leat Paths: Path get(File, String...)
    Static get(cx, first: Path, more: Varargs): Reads { joined(cx, &first, &more)? }
}

/// Unlike `resolve`, this takes no part as a fresh start.
pub fn joined(cx: &mut Ctx, first: &Path, more: &[Value]) -> Result<Path> {
    if more.is_empty() {
        return Ok(first.clone());
    }
    let mut text = first.spelling().to_owned();
    for part in more {
        let part = Path::from_value(cx, part)?;
        cx.reserve(2 * text.len() + part.text().len())?;
        let separator = if text.is_empty() || text.ends_with('/') { "" } else { "/" };
        text.extend([
            separator,
            if text.is_empty() { part.spelling() } else { part.spelling().trim_start_matches('/') },
        ]);
    }
    Ok(Path::tidied(&text))
}

fn part(path: &Path, begin: i64, end: i64) -> Result<Path> {
    let count = path.names().count();
    if begin < 0 || end <= begin || end > count as i64 {
        return Err(Error::bare("IllegalArgumentException").help(format!("{path} has {count} names, counted from 0")));
    }
    Ok(Path::of_names("", path.names().take(end as usize).skip(begin as usize)))
}
