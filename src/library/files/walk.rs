//! The methods of `Files` that list what is in a folder.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::Mutex;

use super::access::Need;
use super::attributes::Attributes;
use super::contents::hand_over;
use super::errors::{path_error, unchecked};
use super::leaks::Ticket;
use super::options::{Options, take_function};
use super::{Path, ResourceKind};
use crate::cycles::{Traverse, holds};
use crate::library::collections::{ITERABLE, iterator};
use crate::library::declare::{Argument, members};
use crate::library::lang::CLOSEABLE;
use crate::library::streams::Stream;
use crate::memory::Weight;
use crate::pipeline::{Feed, Flags, Kind, Source};
use crate::platform::fs;
use crate::value::{Callable, Ctx, Cursor, Error, Native, NativeClass, Result, Value, cursor_over};

members! {
    pub static MEMBERS;

    /// What lies directly in a folder, by name; close the stream. A function for `consumeAndClose` may follow.
    /// try (var logs = Files.list(Path.of("data/tree/logs"))) { IO.println(logs.sorted().toList()); } => [data/tree/logs/a.log, data/tree/logs/b.log]
    /// java Files: Stream<Path> list(Path) throws IOException
    /// leat Files: Stream<Path> list(String) throws IOException
    /// leat Files: Stream<Path> list(File) throws IOException
    /// leat Files: <R> R list(Path, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R list(String, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R list(File, Function<? super Stream<Path>, ? extends R>) throws IOException
    Static list(cx, folder: Path, function: Option<Callable>) {
        let walk = FileWalk::of_children(cx, folder)?;
        walk.into_stream(cx, "Files.list", function)?
    }

    /// A path and all below it, from the top; close the stream. A depth, options and a function may follow.
    /// try (var paths = Files.walk(Path.of("data/tree"), 1)) { IO.println(paths.count()); } => 4
    /// java Files: Stream<Path> walk(Path, FileVisitOption...) throws IOException
    /// java Files: Stream<Path> walk(Path, int, FileVisitOption...) throws IOException
    /// leat Files: <R> R walk(Path, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: Stream<Path> walk(String, FileVisitOption...) throws IOException
    /// leat Files: Stream<Path> walk(File, FileVisitOption...) throws IOException
    /// leat Files: <R> R walk(String, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(File, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(Path, int, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(Path, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: Stream<Path> walk(String, int, FileVisitOption...) throws IOException
    /// leat Files: Stream<Path> walk(File, int, FileVisitOption...) throws IOException
    /// leat Files: <R> R walk(String, int, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(File, int, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(String, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(File, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(Path, int, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(String, int, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R walk(File, int, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    Static walk(cx, start: Path, options: &[Value]) {
        let mut options = options;
        let function = take_function(&mut options);
        let depth = if let Some(Value::Int(_)) = options.first() { i64::take(cx, &mut options)? } else { i64::MAX };
        let options = Options::take(cx, &mut options)?;
        FileWalk::from(cx, start, depth, options, None)?.into_stream(cx, "Files.walk", function)?
    }

    /// Like `walk`, keeping the paths that pass a test of the path and its attributes.
    /// try (var folders = Files.find(Path.of("data/tree"), 9, (path, file) -> file.isDirectory())) { IO.println(folders.count()); } => 4
    /// java Files: Stream<Path> find(Path, int, BiPredicate<Path, BasicFileAttributes>, FileVisitOption...) throws IOException
    /// leat Files: <R> R find(Path, int, BiPredicate<Path, BasicFileAttributes>, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: Stream<Path> find(String, int, BiPredicate<Path, BasicFileAttributes>, FileVisitOption...) throws IOException
    /// leat Files: Stream<Path> find(File, int, BiPredicate<Path, BasicFileAttributes>, FileVisitOption...) throws IOException
    /// leat Files: <R> R find(String, int, BiPredicate<Path, BasicFileAttributes>, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R find(File, int, BiPredicate<Path, BasicFileAttributes>, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R find(Path, int, BiPredicate<Path, BasicFileAttributes>, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R find(String, int, BiPredicate<Path, BasicFileAttributes>, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    /// leat Files: <R> R find(File, int, BiPredicate<Path, BasicFileAttributes>, FileVisitOption, Function<? super Stream<Path>, ? extends R>) throws IOException
    Static find(cx, start: Path, depth: i64, test: Callable, options: &[Value]) {
        let mut options = options;
        let function = take_function(&mut options);
        let options = Options::take(cx, &mut options)?;
        FileWalk::from(cx, start, depth, options, Some(test))?.into_stream(cx, "Files.find", function)?
    }

    /// Like `list`, for a for-each loop; close it. A glob such as `*.{csv,txt}` or a test may follow.
    /// try (var logs = Files.newDirectoryStream(Path.of("data/tree/logs"), "a.*")) { logs.forEach(p -> IO.println(p)); } => data/tree/logs/a.log
    /// java Files: DirectoryStream<Path> newDirectoryStream(Path) throws IOException
    /// java Files: DirectoryStream<Path> newDirectoryStream(Path, DirectoryStream.Filter<? super Path>) throws IOException
    /// java Files: DirectoryStream<Path> newDirectoryStream(Path, String) throws IOException
    /// leat Files: DirectoryStream<Path> newDirectoryStream(String) throws IOException
    /// leat Files: DirectoryStream<Path> newDirectoryStream(File) throws IOException
    /// leat Files: DirectoryStream<Path> newDirectoryStream(String, DirectoryStream.Filter<? super Path>) throws IOException
    /// leat Files: DirectoryStream<Path> newDirectoryStream(File, DirectoryStream.Filter<? super Path>) throws IOException
    /// leat Files: DirectoryStream<Path> newDirectoryStream(String, String) throws IOException
    /// leat Files: DirectoryStream<Path> newDirectoryStream(File, String) throws IOException
    Static newDirectoryStream(cx, folder: Path, filter: Option<&Value>) {
        let filter = filter.map(|filter| super::paths::name_filter(cx, filter)).transpose()?;
        DirectoryStream { walk: FileWalk::of_children(cx, folder)?, filter }
    }
}

/// What lies directly in a folder, or `None` if it cannot be listed.
pub fn children(cx: &mut Ctx, path: &Path) -> Result<Option<Vec<Path>>> {
    match Folder::open(cx, path.clone()) {
        Ok(folder) => Ok(Some(folder.names.iter().rev().map(|(name, _)| path.child(name)).collect())),
        Err(error) if error.is("IOException") => Ok(None),
        Err(halt) => Err(halt),
    }
}

/// A walk under way, shared by its stream and that stream's close handler.
#[derive(Clone)]
struct FileWalk {
    /// `None` once it is closed.
    state: Arc<Mutex<Option<State>>>,
    test: Option<Callable>,
}

struct State {
    /// The start, until it has been handed out.
    first: Option<Entry>,
    /// The folders from the start down to the current one.
    folders: Vec<Folder>,
    most_depth: usize,
    follows_links: bool,
    ticket: Ticket,
}

struct Entry {
    path: Path,
    /// Where the operating system finds it.
    real: PathBuf,
}

/// A folder's names are read all at once, so a walk keeps no descriptor, and has the same order everywhere.
struct Folder {
    entry: Entry,
    /// The names to come, last first, each with whether a walk might go into it.
    names: Vec<(OsString, bool)>,
    _weight: Weight,
}

impl FileWalk {
    fn from(cx: &mut Ctx, start: Path, depth: i64, options: Options, test: Option<Callable>) -> Result<FileWalk> {
        let most_depth = crate::platform::size(depth)
            .ok_or_else(|| Error::new("IllegalArgumentException", "'maxDepth' is negative"))?;
        let follows_links = options.has(Options::FOLLOW_LINKS);
        let real = start.with_real(cx, Need::ReadEntry, |real| fs::symlink_metadata(real).map(|_| real.to_owned()))?;
        let mut state =
            State { first: None, folders: Vec::new(), most_depth, follows_links, ticket: Ticket::default() };
        let entry = Entry { path: start, real };
        state.enter(cx, &entry)?;
        state.ticket = Ticket::new(cx, ResourceKind::Stream, entry.path.text(), None);
        state.first = Some(entry);
        Ok(FileWalk { state: Arc::new(Mutex::new(Some(state))), test })
    }

    fn of_children(cx: &mut Ctx, path: Path) -> Result<FileWalk> {
        let folder = Folder::open(cx, path)?;
        let ticket = Ticket::new(cx, ResourceKind::Stream, folder.entry.path.text(), None);
        let state = State { first: None, folders: vec![folder], most_depth: 1, follows_links: false, ticket };
        Ok(FileWalk { state: Arc::new(Mutex::new(Some(state))), test: None })
    }

    fn into_stream(self, cx: &mut Ctx, name: &'static str, function: Option<Callable>) -> Result<Value> {
        let stream = Stream::new(cx, name, Kind::Object, Source::feed(self.clone()), Flags::DISTINCT);
        hand_over(cx, stream, move || self.close(), function)
    }

    fn close(&self) {
        if let Some(mut state) = self.state.lock().take() {
            state.ticket.close();
        }
    }

    fn step(&self, cx: &mut Ctx) -> Result<Option<(Entry, bool)>> {
        let mut state = self.state.lock();
        let state =
            state.as_mut().ok_or_else(|| Error::new("IllegalStateException", "this listing has been closed"))?;
        Ok(state.next(cx).map_err(unchecked)?.map(|entry| (entry, state.follows_links)))
    }
}

impl Traverse for FileWalk {
    holds!(test);
}

impl Feed for FileWalk {
    holds!(test);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        while let Some((Entry { path, real }, follows_links)) = self.step(cx)? {
            let Some(test) = &self.test else { return Ok(Some(path.into())) };
            let followed = follows_links.then(|| path.admit(cx, Need::Read).and_then(fs::metadata).ok()).flatten();
            let found = followed.map_or_else(|| fs::symlink_metadata(real), Ok);
            let attributes = Attributes(found.map_err(|error| unchecked(path_error(&error, &path)))?);
            let path = Value::from(path);
            if test.apply2(cx, &path, &attributes.into())?.to_bool()? {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }
}

impl State {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Entry>> {
        cx.tick()?;
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        while let Some(folder) = self.folders.last_mut() {
            let Some((name, may_hold_more)) = folder.names.pop() else {
                self.folders.pop();
                continue;
            };
            let entry = Entry { path: folder.entry.path.child(&name), real: folder.entry.real.join(name) };
            if may_hold_more {
                self.enter(cx, &entry)?;
            }
            return Ok(Some(entry));
        }
        Ok(None)
    }

    /// Goes into `entry` next, if it is a folder that the walk should go into.
    fn enter(&mut self, cx: &mut Ctx, entry: &Entry) -> Result<()> {
        if self.folders.len() >= self.most_depth {
            return Ok(());
        }
        // A link that is broken or leads out of the granted folders is listed, and no more.
        let real = match self.follows_links {
            true => entry.path.admit(cx, Need::Read).and_then(fs::canonicalize).ok(),
            false => Some(entry.real.clone()),
        };
        let Some(real) = real.filter(|real| fs::symlink_metadata(real).is_ok_and(|found| found.is_dir())) else {
            return Ok(());
        };
        if self.follows_links && self.folders.iter().any(|folder| folder.entry.real == real) {
            return Err(Error::new("FileSystemLoopException", &**entry.path.text())
                .help("this link leads back to a folder that holds it: walk without FOLLOW_LINKS"));
        }
        self.folders.push(Folder::read(cx, Entry { path: entry.path.clone(), real })?);
        Ok(())
    }
}

impl Folder {
    fn open(cx: &mut Ctx, path: Path) -> Result<Folder> {
        let real = path.with_real(cx, Need::Read, |real| Ok(real.to_owned()))?;
        Folder::read(cx, Entry { path, real })
    }

    fn read(cx: &mut Ctx, entry: Entry) -> Result<Folder> {
        let failure = |error: io::Error| match error.kind() {
            io::ErrorKind::NotADirectory => Error::new("NotDirectoryException", &**entry.path.text()),
            _ => path_error(&error, &entry.path),
        };
        let (mut names, mut bytes, mut weight) = (Vec::new(), 0, Weight::default());
        for child in fs::read_dir(&entry.real).map_err(failure)? {
            cx.tick()?;
            let child = child.map_err(failure)?;
            let name = child.file_name();
            bytes += name.len() + size_of::<(OsString, bool)>();
            weight.set(bytes);
            names.push((name, !child.file_type().is_ok_and(|kind| kind.is_file())));
        }
        names.sort_unstable_by(|a, b| b.cmp(a));
        Ok(Folder { entry, names, _weight: weight })
    }
}

pub static DIRECTORY_STREAM: NativeClass = NativeClass::new(
    "java.nio.file.DirectoryStream",
    "The paths in a folder, to be walked once.",
    &[&CLOSEABLE, &ITERABLE],
    &[LISTING],
)
.declared_as("interface DirectoryStream<T> extends Closeable, Iterable<T>");

struct DirectoryStream {
    walk: FileWalk,
    filter: Option<Callable>,
}

members! {
    static LISTING;

    /// The paths that have not been handed out yet.
    /// try (var logs = Files.newDirectoryStream(Path.of("data/tree/logs"), "a.*")) { IO.println(logs.iterator().next()); } => data/tree/logs/a.log
    /// java DirectoryStream: Iterator<T> iterator()
    Method iterator(_cx, listing: &DirectoryStream) { iterator(listing.paths(), Kind::Object) }

    /// Ends the listing.
    /// Files.newDirectoryStream(Path.of("data")).close(); "closed" => closed
    /// java DirectoryStream: void close() throws IOException
    Method close(_cx, listing: &DirectoryStream) { listing.walk.close() }
}

impl DirectoryStream {
    fn paths(&self) -> Box<dyn Cursor> {
        cursor_over((self.walk.clone(), self.filter.clone()), |(walk, filter), cx| {
            while let Some(path) = walk.next(cx)? {
                if filter.as_ref().map_or(Ok(true), |filter| filter.test(cx, &path))? {
                    return Ok(Some(path));
                }
            }
            Ok(None)
        })
    }
}

impl Native for DirectoryStream {
    holds!(walk, filter);

    fn class(&self) -> &'static NativeClass {
        &DIRECTORY_STREAM
    }

    fn cursor(self: Arc<Self>, _cx: &mut Ctx) -> Result<Option<Box<dyn Cursor>>> {
        Ok(Some(self.paths()))
    }
}
