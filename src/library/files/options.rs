//! The enums whose constants tell `Files` how to open, copy and walk.

use crate::library::declare::{Argument, Varargs};
use crate::library::lang::{ENUM, library_enum};
use crate::library::text::Charset;
use crate::value::{Callable, Ctx, Error, NativeClass, Result, Value};

/// A set of options of any of these enums.
#[derive(Clone, Copy, Default)]
pub struct Options(u16);

impl Options {
    pub const READ: Options = Options(1 << 0);
    pub const APPEND: Options = Options(1 << 2);
    pub const TRUNCATE_EXISTING: Options = Options(1 << 3);
    pub const CREATE: Options = Options(1 << 4);
    pub const CREATE_NEW: Options = Options(1 << 5);
    pub const DELETE_ON_CLOSE: Options = Options(1 << 6);
    pub const SYNC: Options = Options(1 << 8);
    pub const DSYNC: Options = Options(1 << 9);
    pub const REPLACE_EXISTING: Options = Options(1 << 10);
    pub const COPY_ATTRIBUTES: Options = Options(1 << 11);
    pub const ATOMIC_MOVE: Options = Options(1 << 12);
    pub const NOFOLLOW_LINKS: Options = Options(1 << 13);
    pub const FOLLOW_LINKS: Options = Options(1 << 14);

    pub fn has(self, option: Options) -> bool {
        self.0 & option.0 != 0
    }

    pub fn with(self, more: Options) -> Options {
        Options(self.0 | more.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// All remaining arguments, which must be options.
impl<'a> Argument<'a> for Options {
    const LEAST: usize = 0;
    const MOST: usize = usize::MAX;

    fn from_value(cx: &mut Ctx, value: &'a Value) -> Result<Self> {
        Options::take(cx, &mut std::slice::from_ref(value))
    }

    fn take(cx: &mut Ctx, rest: &mut &'a [Value]) -> Result<Self> {
        Varargs::take(cx, rest)?.iter().try_fold(Options::default(), |options, value| {
            let place = constants().position(|constant| constant.identity() == value.identity());
            Ok(options.with(Options(1 << place.ok_or_else(|| Error::wrong_type("a file option", value))?)))
        })
    }
}

/// Takes a charset off the front of the remaining arguments. Without one it is UTF-8.
pub fn take_charset(cx: &mut Ctx, rest: &mut &[Value]) -> Result<Charset> {
    let is_given = rest.first().is_some_and(|first| matches!(first, Value::Str(_) | Value::Native(_)));
    Ok(is_given.then(|| Charset::take(cx, rest)).transpose()?.unwrap_or_default())
}

/// Takes a function off the end of the remaining arguments.
pub fn take_function(rest: &mut &[Value]) -> Option<Callable> {
    let function = Callable::new(rest.last()?).ok()?;
    rest.split_off_last();
    Some(function)
}

/// A constant's place in this list is its bit.
fn constants() -> impl Iterator<Item = &'static Value> {
    [&OPEN, &COPY, &LINK, &VISIT].into_iter().flat_map(|options| options.constants())
}

pub static OPEN_OPTION: NativeClass =
    NativeClass::new("java.nio.file.OpenOption", "How to open a file.", &[], &[]).declared_as("interface OpenOption");
pub static STANDARD_OPEN_OPTION: NativeClass = NativeClass::new(
    "java.nio.file.StandardOpenOption",
    "How to open a file. With none, a file is created or emptied.",
    &[&OPEN_OPTION, &ENUM],
    &[OPENING],
)
.declared_as("enum StandardOpenOption implements OpenOption");
pub static COPY_OPTION: NativeClass =
    NativeClass::new("java.nio.file.CopyOption", "How to copy a file.", &[], &[]).declared_as("interface CopyOption");
pub static STANDARD_COPY_OPTION: NativeClass = NativeClass::new(
    "java.nio.file.StandardCopyOption",
    "How to copy or move a file.",
    &[&COPY_OPTION, &ENUM],
    &[COPYING],
)
.declared_as("enum StandardCopyOption implements CopyOption");
pub static LINK_OPTION: NativeClass = NativeClass::new(
    "java.nio.file.LinkOption",
    "How to treat a symbolic link.",
    &[&OPEN_OPTION, &COPY_OPTION, &ENUM],
    &[LINKING],
)
.declared_as("enum LinkOption implements OpenOption, CopyOption");
pub static FILE_VISIT_OPTION: NativeClass =
    NativeClass::new("java.nio.file.FileVisitOption", "How to walk a folder.", &[&ENUM], &[VISITING])
        .declared_as("enum FileVisitOption");

library_enum! {
    static OPEN, OPENING for STANDARD_OPEN_OPTION as "StandardOpenOption";
    "Open for reading.": READ;
    "Open for writing, over the old contents.": WRITE;
    "Write after the old contents.": APPEND;
    "Empty the file first.": TRUNCATE_EXISTING;
    "Make the file if it is missing.": CREATE;
    "Make the file, and fail if it is there.": CREATE_NEW;
    "Leave no written file behind.": DELETE_ON_CLOSE;
    "A hint that has no effect.": SPARSE;
    "Wait for the disk at each flush.": SYNC DSYNC;
}

library_enum! {
    static COPY, COPYING for STANDARD_COPY_OPTION as "StandardCopyOption";
    "Replace the target if it is there.": REPLACE_EXISTING;
    "Keep the time of the last change.": COPY_ATTRIBUTES;
    "Move in one step, over any target, or fail.": ATOMIC_MOVE;
}

library_enum! {
    static LINK, LINKING for LINK_OPTION as "LinkOption";
    "Look at a link itself, not at what it points to.": NOFOLLOW_LINKS;
}

library_enum! {
    static VISIT, VISITING for FILE_VISIT_OPTION as "FileVisitOption";
    "Walk into linked folders too.": FOLLOW_LINKS;
}
