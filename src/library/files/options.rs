//! The enums whose constants tell `Files` how to open, copy and walk.

use std::sync::LazyLock;

use crate::library::declare::{Argument, Varargs, members};
use crate::library::lang::{ENUM, LibraryEnum};
use crate::library::text::Charset;
use crate::value::{Callable, Ctx, Error, NativeClass, Result, Value};

/// A set of options of any of these enums.
#[derive(Clone, Copy, Default)]
pub struct Options(u16);

/// Each enum with its constants in order. A constant's place in the whole list is its bit.
const NAMES: [(&NativeClass, &[&str]); 4] = [
    (
        &STANDARD_OPEN_OPTION,
        &[
            "READ",
            "WRITE",
            "APPEND",
            "TRUNCATE_EXISTING",
            "CREATE",
            "CREATE_NEW",
            "DELETE_ON_CLOSE",
            "SPARSE",
            "SYNC",
            "DSYNC",
        ],
    ),
    (&STANDARD_COPY_OPTION, &["REPLACE_EXISTING", "COPY_ATTRIBUTES", "ATOMIC_MOVE"]),
    (&LINK_OPTION, &["NOFOLLOW_LINKS"]),
    (&FILE_VISIT_OPTION, &["FOLLOW_LINKS"]),
];

impl Options {
    pub const READ: Options = Options(1 << 0);
    const WRITE: Options = Options(1 << 1);
    pub const APPEND: Options = Options(1 << 2);
    pub const TRUNCATE_EXISTING: Options = Options(1 << 3);
    pub const CREATE: Options = Options(1 << 4);
    pub const CREATE_NEW: Options = Options(1 << 5);
    pub const DELETE_ON_CLOSE: Options = Options(1 << 6);
    const SPARSE: Options = Options(1 << 7);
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

    /// The constant for a single option.
    fn constant(self) -> Value {
        constants().nth(self.0.trailing_zeros() as usize).into()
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

static ENUMS: LazyLock<[LibraryEnum; 4]> = LazyLock::new(|| NAMES.map(|(class, names)| LibraryEnum::new(class, names)));

fn constants() -> impl Iterator<Item = &'static Value> {
    ENUMS.iter().flat_map(LibraryEnum::constants)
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
pub static STANDARD_COPY_OPTION: NativeClass =
    NativeClass::new("java.nio.file.StandardCopyOption", "How to copy or move a file.", &[&ENUM], &[COPYING])
        .declared_as("enum StandardCopyOption");
pub static LINK_OPTION: NativeClass =
    NativeClass::new("java.nio.file.LinkOption", "How to treat a symbolic link.", &[&OPEN_OPTION, &ENUM], &[LINKING])
        .declared_as("enum LinkOption implements OpenOption");
pub static FILE_VISIT_OPTION: NativeClass =
    NativeClass::new("java.nio.file.FileVisitOption", "How to walk a folder.", &[&ENUM], &[VISITING])
        .declared_as("enum FileVisitOption");

members! {
    static OPENING;

    /// Open for reading.
    /// StandardOpenOption.READ => READ
    /// java StandardOpenOption: StandardOpenOption READ
    Constant READ(_cx): Pure { Options::READ.constant() }

    /// Open for writing, over the old contents.
    /// StandardOpenOption.WRITE => WRITE
    /// java StandardOpenOption: StandardOpenOption WRITE
    Constant WRITE(_cx): Pure { Options::WRITE.constant() }

    /// Write after the old contents.
    /// StandardOpenOption.APPEND => APPEND
    /// java StandardOpenOption: StandardOpenOption APPEND
    Constant APPEND(_cx): Pure { Options::APPEND.constant() }

    /// Empty the file first.
    /// StandardOpenOption.TRUNCATE_EXISTING => TRUNCATE_EXISTING
    /// java StandardOpenOption: StandardOpenOption TRUNCATE_EXISTING
    Constant TRUNCATE_EXISTING(_cx): Pure { Options::TRUNCATE_EXISTING.constant() }

    /// Make the file if it is missing.
    /// StandardOpenOption.CREATE => CREATE
    /// java StandardOpenOption: StandardOpenOption CREATE
    Constant CREATE(_cx): Pure { Options::CREATE.constant() }

    /// Make the file, and fail if it is there.
    /// StandardOpenOption.CREATE_NEW => CREATE_NEW
    /// java StandardOpenOption: StandardOpenOption CREATE_NEW
    Constant CREATE_NEW(_cx): Pure { Options::CREATE_NEW.constant() }

    /// Leave no written file behind.
    /// StandardOpenOption.DELETE_ON_CLOSE => DELETE_ON_CLOSE
    /// java StandardOpenOption: StandardOpenOption DELETE_ON_CLOSE
    Constant DELETE_ON_CLOSE(_cx): Pure { Options::DELETE_ON_CLOSE.constant() }

    /// A hint that has no effect.
    /// StandardOpenOption.SPARSE => SPARSE
    /// java StandardOpenOption: StandardOpenOption SPARSE
    Constant SPARSE(_cx): Pure { Options::SPARSE.constant() }

    /// Wait for the disk at each flush.
    /// StandardOpenOption.SYNC => SYNC
    /// java StandardOpenOption: StandardOpenOption SYNC
    Constant SYNC(_cx): Pure { Options::SYNC.constant() }

    /// The same as `SYNC`.
    /// StandardOpenOption.DSYNC => DSYNC
    /// java StandardOpenOption: StandardOpenOption DSYNC
    Constant DSYNC(_cx): Pure { Options::DSYNC.constant() }

    /// All of them, in order.
    /// StandardOpenOption.values()[2] => APPEND
    /// java StandardOpenOption: StandardOpenOption[] values()
    Static values(_cx): Pure { ENUMS[0].values() }

    /// The one with this name.
    /// StandardOpenOption.valueOf("CREATE").ordinal() => 4
    /// java StandardOpenOption: StandardOpenOption valueOf(String)
    Static valueOf(_cx, name: &str): Pure { ENUMS[0].value_of(name)? }
}

members! {
    static COPYING;

    /// Replace the target if it is there.
    /// StandardCopyOption.REPLACE_EXISTING => REPLACE_EXISTING
    /// java StandardCopyOption: StandardCopyOption REPLACE_EXISTING
    Constant REPLACE_EXISTING(_cx): Pure { Options::REPLACE_EXISTING.constant() }

    /// Keep the time of the last change.
    /// StandardCopyOption.COPY_ATTRIBUTES => COPY_ATTRIBUTES
    /// java StandardCopyOption: StandardCopyOption COPY_ATTRIBUTES
    Constant COPY_ATTRIBUTES(_cx): Pure { Options::COPY_ATTRIBUTES.constant() }

    /// Move in one step, over any target, or fail.
    /// StandardCopyOption.ATOMIC_MOVE => ATOMIC_MOVE
    /// java StandardCopyOption: StandardCopyOption ATOMIC_MOVE
    Constant ATOMIC_MOVE(_cx): Pure { Options::ATOMIC_MOVE.constant() }
}

members! {
    static LINKING;

    /// Look at a link itself, not at what it points to.
    /// LinkOption.NOFOLLOW_LINKS => NOFOLLOW_LINKS
    /// java LinkOption: LinkOption NOFOLLOW_LINKS
    Constant NOFOLLOW_LINKS(_cx): Pure { Options::NOFOLLOW_LINKS.constant() }
}

members! {
    static VISITING;

    /// Walk into linked folders too.
    /// FileVisitOption.FOLLOW_LINKS => FOLLOW_LINKS
    /// java FileVisitOption: FileVisitOption FOLLOW_LINKS
    Constant FOLLOW_LINKS(_cx): Pure { Options::FOLLOW_LINKS.constant() }
}
