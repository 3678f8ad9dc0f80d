//! The methods of `Files` that make, copy, move and remove files.

use std::io;
use std::sync::Arc;

use super::access::{Access, Need};
use super::errors::path_error;
use super::options::Options;
use super::queries::{is_same_file, metadata};
use super::read::transfer;
use super::read::{Input, Style};
use super::write::OUTPUT_STREAM;
use super::write::{FileSink, Sink};
use super::{FileTime, Path};
use super::{Reader, Writer};
use crate::library::declare::{Argument, members};
use crate::library::text::Charset;
use crate::platform::fs::{self, File};
use crate::value::{Ctx, Error, Result, Value};

type OsPath = std::path::Path;

members! {
    pub static MEMBERS;

    /// Makes an empty file, which must not be there yet.
    /// Files.size(Files.createFile(Path.of("new.txt"))) => 0
    /// java Files: Path createFile(Path, FileAttribute<?>...) throws IOException
    /// leat Files: Path createFile(String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createFile(File, FileAttribute<?>...) throws IOException
    Static createFile(cx, path: Path) {
        path.with_real(cx, Need::ChangeEntry, |real| File::create_new(real)).and(Ok(path))?
    }

    /// Makes a folder, in one that is there.
    /// Files.isDirectory(Files.createDirectory(Path.of("one"))) => true
    /// java Files: Path createDirectory(Path, FileAttribute<?>...) throws IOException
    /// leat Files: Path createDirectory(String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createDirectory(File, FileAttribute<?>...) throws IOException
    Static createDirectory(cx, path: Path) {
        path.with_real(cx, Need::ChangeEntry, |real| fs::create_dir(real)).and(Ok(path))?
    }

    /// Makes a folder and all that are missing above it. It may be there already.
    /// Files.isDirectory(Files.createDirectories(Path.of("a/b/c"))) => true
    /// java Files: Path createDirectories(Path, FileAttribute<?>...) throws IOException
    /// leat Files: Path createDirectories(String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createDirectories(File, FileAttribute<?>...) throws IOException
    Static createDirectories(cx, path: Path) {
        path.with_real(cx, Need::Write, |real| fs::create_dir_all(real)).and(Ok(path))?
    }

    /// Makes an empty file with a new name, in the folder for temporary files.
    /// var file = Files.createTempFile("notes", ".txt"); Files.deleteIfExists(file) => true
    /// java Files: Path createTempFile(String, String, FileAttribute<?>...) throws IOException
    Static createTempFile(cx, prefix: &Value, suffix: &Value) { temporary(cx, None, prefix, Some(suffix))? }

    /// Makes an empty file with a new name, in a given folder.
    /// var file = Files.createTempFile(Path.of("data"), "notes", ".txt"); Files.delete(file); file.getParent() => data
    /// java Files: Path createTempFile(Path, String, String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createTempFile(String, String, String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createTempFile(File, String, String, FileAttribute<?>...) throws IOException
    Static createTempFile(cx, folder: Path, prefix: &Value, suffix: &Value) {
        temporary(cx, Some(folder), prefix, Some(suffix))?
    }

    /// Makes a folder with a new name, in the folder for temporary files.
    /// Files.deleteIfExists(Files.createTempDirectory("work")) => true
    /// java Files: Path createTempDirectory(String, FileAttribute<?>...) throws IOException
    Static createTempDirectory(cx, prefix: &Value) { temporary(cx, None, prefix, None)? }

    /// Makes a folder with a new name, in a given folder.
    /// Files.deleteIfExists(Files.createTempDirectory(Path.of("data"), "work")) => true
    /// java Files: Path createTempDirectory(Path, String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createTempDirectory(String, String, FileAttribute<?>...) throws IOException
    /// leat Files: Path createTempDirectory(File, String, FileAttribute<?>...) throws IOException
    Static createTempDirectory(cx, folder: Path, prefix: &Value) { temporary(cx, Some(folder), prefix, None)? }

    /// Makes a symbolic link. A script that is confined to some folders cannot.
    /// Files.isDirectory(Files.createSymbolicLink(Path.of("soft"), Path.of("data"))) => true
    /// java Files: Path createSymbolicLink(Path, Path, FileAttribute<?>...) throws IOException
    /// leat Files: Path createSymbolicLink(dynamic, dynamic, FileAttribute<?>...) throws IOException
    Static createSymbolicLink(cx, link: Path, target: Path) {
        link.with_real(cx, Need::ChangeEntry, |real| make_link(cx, target.as_os(), real)).and(Ok(link))?
    }

    /// Gives a file a second name.
    /// Files.size(Files.createLink(Path.of("hard"), Path.of("data/crlf.txt"))) => 16
    /// java Files: Path createLink(Path, Path) throws IOException
    /// leat Files: Path createLink(dynamic, dynamic) throws IOException
    Static createLink(cx, link: Path, existing: Path) {
        // Writing through the new name changes the file.
        let existing = existing.with_real(cx, Need::Write, |real| fs::metadata(real).map(|_| real.to_owned()))?;
        link.with_real(cx, Need::ChangeEntry, |real| fs::hard_link(existing, real)).and(Ok(link))?
    }

    /// Removes a file, a link or an empty folder.
    /// Files.delete(Files.writeString(Path.of("old.txt"), "")); Files.exists(Path.of("old.txt")) => false
    /// java Files: void delete(Path) throws IOException
    /// leat Files: void delete(String) throws IOException
    /// leat Files: void delete(File) throws IOException
    Static delete(cx, path: Path) { path.with_real(cx, Need::ChangeEntry, remove)? }

    /// Like `delete`, and tells whether there was anything to remove.
    /// Files.deleteIfExists(Path.of("missing.txt")) => false
    /// java Files: boolean deleteIfExists(Path) throws IOException
    /// leat Files: boolean deleteIfExists(String) throws IOException
    /// leat Files: boolean deleteIfExists(File) throws IOException
    Static deleteIfExists(cx, path: Path) {
        path.with_real(cx, Need::ChangeEntry, |real| match remove(real) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
            removed => removed.map(|()| true),
        })?
    }

    /// Copies a file, or makes an empty folder for a folder, and gives the target. From or to a stream, it gives the size.
    /// Files.size(Files.copy(Path.of("data/crlf.txt"), Path.of("copy.txt"), StandardCopyOption.REPLACE_EXISTING)) => 16
    /// java Files: Path copy(Path, Path, CopyOption...) throws IOException
    /// java Files: long copy(InputStream, Path, CopyOption...) throws IOException
    /// java Files: long copy(Path, OutputStream) throws IOException
    /// leat Files: Path copy(dynamic, dynamic, CopyOption...) throws IOException
    Static copy(cx, source: &Value, target: &Value, options: Options) {
        if let Some(out) = target.native::<Writer>() {
            let input = Path::from_value(cx, source).and_then(|path| Input::open(cx, &path, Charset::Utf8, Style::Files))?;
            Value::from(transfer(cx, &input, out)?)
        } else if let Some(stream) = source.native::<Reader>() {
            let target = Path::from_value(cx, target)?;
            drop(stream.input.text()?);
            if check_target(cx, &target, options.has(Options::REPLACE_EXISTING))? {
                target.with_real(cx, Need::ChangeEntry, remove)?;
            }
            copy_bytes(cx, &stream.input, &target)?.into()
        } else {
            let (source, target) = (Path::from_value(cx, source)?, Path::from_value(cx, target)?);
            copy(cx, &source, &target, options).and(Ok(target))?.into()
        }
    }

    /// Moves or renames a file or folder, and gives the target.
    /// Files.move(Files.writeString(Path.of("from.txt"), ""), Path.of("to.txt"), StandardCopyOption.REPLACE_EXISTING) => to.txt
    /// java Files: Path move(Path, Path, CopyOption...) throws IOException
    /// leat Files: Path move(dynamic, dynamic, CopyOption...) throws IOException
    Static move(cx, source: Path, target: Path, options: Options) {
        rename(cx, &source, &target, options).and(Ok(target))?
    }

    /// Sets the time of the last change.
    /// Files.getLastModifiedTime(Files.setLastModifiedTime(Files.writeString(Path.of("t"), ""), FileTime.fromMillis(0))) => 1970-01-01T00:00:00Z
    /// java Files: Path setLastModifiedTime(Path, FileTime) throws IOException
    /// leat Files: Path setLastModifiedTime(String, FileTime) throws IOException
    /// leat Files: Path setLastModifiedTime(File, FileTime) throws IOException
    Static setLastModifiedTime(cx, path: Path, time: &FileTime) { set_modified(cx, &path, *time).and(Ok(path))? }
}

pub fn remove(real: &OsPath) -> io::Result<()> {
    if fs::symlink_metadata(real)?.is_dir() { fs::remove_dir(real) } else { fs::remove_file(real) }
}

fn make_link(cx: &Ctx, target: &OsPath, link: &OsPath) -> io::Result<()> {
    // A link made now could mislead the host, or a check that a parallel worker has just passed.
    if Access::of(cx).is_confined() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "a script that is confined cannot make links"));
    }
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, link);
    #[cfg(browser)]
    return fs::symlink(target, link);
    #[cfg(not(any(unix, browser)))]
    return Err(io::Error::other(format!("cannot link {} to {} on this system", link.display(), target.display())));
}

pub fn set_modified(cx: &Ctx, path: &Path, time: FileTime) -> Result<()> {
    path.with_real(cx, Need::Write, |real| super::read::open_file(real)?.set_modified(time.to_system()?))
}

/// Makes a file if there is a `suffix`, and otherwise a folder. Only its owner can open it.
pub fn temporary(cx: &mut Ctx, folder: Option<Path>, prefix: &Value, suffix: Option<&Value>) -> Result<Path> {
    let mut text_or = |value: &Value, default: &str| match value {
        Value::Null => Ok(default.to_owned()),
        _ => <&str>::from_value(cx, value).map(str::to_owned),
    };
    let (prefix, ending) = (text_or(prefix, "")?, suffix.map_or(Ok(String::new()), |suffix| text_or(suffix, ".tmp"))?);
    if [&prefix, &ending].iter().any(|part| part.contains(|char| char == '\0' || std::path::is_separator(char))) {
        return Err(Error::new("IllegalArgumentException", "Invalid prefix or suffix"));
    }
    let default = || Access::of(cx).temporary_folder().map_err(|error| path_error(&error, "the temporary folder"));
    let folder = folder.map_or_else(|| default().map(|folder| Path::from_os(&folder)), Ok)?;
    #[cfg_attr(not(unix), allow(unused_mut, reason = "only Unix sets a mode"))]
    let (mut file, mut builder) = (File::options(), fs::DirBuilder::new());
    #[cfg(unix)]
    {
        std::os::unix::fs::OpenOptionsExt::mode(&mut file, 0o600);
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    }
    loop {
        cx.tick()?;
        let path = folder.child(format!("{prefix}{}{ending}", crate::platform::random_word()).as_ref());
        let made = path.with_real(cx, Need::ChangeEntry, |real| match suffix {
            Some(_) => file.write(true).create_new(true).open(real).map(drop),
            None => builder.create(real),
        });
        if !made.as_ref().is_err_and(|error| error.is("FileAlreadyExistsException")) {
            return made.and(Ok(path));
        }
    }
}

/// Refuses a target that is in the way, unless the options say to replace it. Gives whether there is one.
fn check_target(cx: &Ctx, target: &Path, replaces: bool) -> Result<bool> {
    let is_taken = target.with_real(cx, Need::ChangeEntry, |real| Ok(fs::symlink_metadata(real).is_ok()))?;
    if is_taken && !replaces {
        return Err(Error::new("FileAlreadyExistsException", &**target.text())
            .help("pass StandardCopyOption.REPLACE_EXISTING to replace it"));
    }
    Ok(is_taken)
}

fn copy(cx: &mut Ctx, source: &Path, target: &Path, options: Options) -> Result<()> {
    let found = metadata(cx, source, options)?;
    if metadata(cx, target, Options::NOFOLLOW_LINKS)
        .is_ok_and(|there| is_same_file(cx, (source, &found), (target, &there)))
    {
        return Ok(());
    }
    // The source is opened first, so that the old target stays if it cannot be read.
    let is_plain = !found.is_dir() && !found.is_symlink();
    let input = is_plain.then(|| Input::open(cx, source, Charset::Utf8, Style::Files)).transpose()?;
    if check_target(cx, target, options.has(Options::REPLACE_EXISTING))? {
        target.with_real(cx, Need::ChangeEntry, remove)?;
    }
    match input {
        Some(input) => copy_bytes(cx, &input, target).map(drop)?,
        None if found.is_dir() => target.with_real(cx, Need::ChangeEntry, |real| fs::create_dir(real))?,
        None => {
            let destination = source.with_real(cx, Need::ReadEntry, |real| fs::read_link(real))?;
            return target.with_real(cx, Need::ChangeEntry, |real| make_link(cx, &destination, real));
        }
    }
    if let (true, Ok(time)) = (options.has(Options::COPY_ATTRIBUTES), found.modified()) {
        set_modified(cx, target, time.into())?;
    }
    target.with_real(cx, Need::Write, |real| fs::set_permissions(real, found.permissions()))
}

fn copy_bytes(cx: &mut Ctx, input: &Input, target: &Path) -> Result<u64> {
    let sink = Arc::new(FileSink::open(cx, target, Charset::Utf8, Options::CREATE_NEW, Style::Files)?);
    let count = transfer(cx, input, &Writer::new(&OUTPUT_STREAM, sink.clone()))?;
    sink.close().map(|()| count)
}

pub fn rename(cx: &mut Ctx, source: &Path, target: &Path, options: Options) -> Result<()> {
    let (from, found) =
        source.with_real(cx, Need::ChangeEntry, |real| Ok((real.to_owned(), fs::symlink_metadata(real)?)))?;
    let there = metadata(cx, target, Options::NOFOLLOW_LINKS).ok();
    if there.as_ref().is_some_and(|there| is_same_file(cx, (source, &found), (target, there))) {
        return Ok(());
    }
    let is_atomic = options.has(Options::ATOMIC_MOVE);
    check_target(cx, target, is_atomic || options.has(Options::REPLACE_EXISTING))?;
    // A rename replaces its like, but not a file with a folder or the reverse.
    if !is_atomic && there.is_some_and(|there| there.is_dir() != found.is_dir()) {
        target.with_real(cx, Need::ChangeEntry, remove)?;
    }
    match target.with_real(cx, Need::ChangeEntry, |real| Ok(fs::rename(&from, real)))? {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices && !is_atomic && !found.is_dir() => {
            copy(cx, source, target, options.with(Options::COPY_ATTRIBUTES).with(Options::NOFOLLOW_LINKS))?;
            source.with_real(cx, Need::ChangeEntry, remove)
        }
        Err(error) if error.kind() == io::ErrorKind::DirectoryNotEmpty => Err(path_error(&error, target)),
        moved => moved.map_err(|error| path_error(&error, format!("{source} -> {target}"))),
    }
}
