//! The methods of `Files` that ask about a file. A test is `false` of what the script may not see.

use super::access::Need;
use super::attributes::Attributes;
use super::options::Options;
use super::{FileTime, Path};
use crate::library::declare::members;
use crate::platform::fs::{self, Metadata};
use crate::value::{Ctx, Error, Result, Value};

members! {
    pub static MEMBERS;

    /// Whether something is there.
    /// Files.exists(Path.of("data/poem.txt")) => true
    /// java Files: boolean exists(Path, LinkOption...)
    /// leat Files: boolean exists(String, LinkOption...)
    /// leat Files: boolean exists(File, LinkOption...)
    Static exists(cx, path: Path, options: Options) { look_up(cx, &path, options).is_ok() }

    /// Whether nothing is there, for certain.
    /// Files.notExists(Path.of("data/missing.txt")) => true
    /// java Files: boolean notExists(Path, LinkOption...)
    /// leat Files: boolean notExists(String, LinkOption...)
    /// leat Files: boolean notExists(File, LinkOption...)
    Static notExists(cx, path: Path, options: Options) {
        look_up(cx, &path, options).is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound)
    }

    /// Whether it is a folder.
    /// Files.isDirectory(Path.of("data")) => true
    /// java Files: boolean isDirectory(Path, LinkOption...)
    /// leat Files: boolean isDirectory(String, LinkOption...)
    /// leat Files: boolean isDirectory(File, LinkOption...)
    Static isDirectory(cx, path: Path, options: Options) {
        look_up(cx, &path, options).is_ok_and(|found| found.is_dir())
    }

    /// Whether it is an ordinary file.
    /// Files.isRegularFile(Path.of("data")) => false
    /// java Files: boolean isRegularFile(Path, LinkOption...)
    /// leat Files: boolean isRegularFile(String, LinkOption...)
    /// leat Files: boolean isRegularFile(File, LinkOption...)
    Static isRegularFile(cx, path: Path, options: Options) {
        look_up(cx, &path, options).is_ok_and(|found| found.is_file())
    }

    /// Whether it is a symbolic link.
    /// Files.isSymbolicLink(Path.of("data/poem.txt")) => false
    /// java Files: boolean isSymbolicLink(Path)
    /// leat Files: boolean isSymbolicLink(String)
    /// leat Files: boolean isSymbolicLink(File)
    Static isSymbolicLink(cx, path: Path) {
        look_up(cx, &path, Options::NOFOLLOW_LINKS).is_ok_and(|found| found.is_symlink())
    }

    /// Whether the script may read it.
    /// Files.isReadable(Path.of("data/poem.txt")) => true
    /// java Files: boolean isReadable(Path)
    /// leat Files: boolean isReadable(String)
    /// leat Files: boolean isReadable(File)
    Static isReadable(cx, path: Path) { permits(cx, &path, Use::Read) }

    /// Whether the script may write it.
    /// Files.isWritable(Path.of("data/missing.txt")) => false
    /// java Files: boolean isWritable(Path)
    /// leat Files: boolean isWritable(String)
    /// leat Files: boolean isWritable(File)
    Static isWritable(cx, path: Path) { permits(cx, &path, Use::Write) }

    /// Whether this process may run it, or enter it.
    /// Files.isExecutable(Path.of("data")) => true
    /// java Files: boolean isExecutable(Path)
    /// leat Files: boolean isExecutable(String)
    /// leat Files: boolean isExecutable(File)
    Static isExecutable(cx, path: Path) { permits(cx, &path, Use::Execute) }

    /// Whether its name starts with a dot.
    /// Files.isHidden(Path.of("data/.secret")) => true
    /// java Files: boolean isHidden(Path) throws IOException
    /// leat Files: boolean isHidden(String) throws IOException
    /// leat Files: boolean isHidden(File) throws IOException
    Static isHidden(_cx, path: Path) { path.is_hidden() }

    /// Whether two paths lead to one file.
    /// Files.isSameFile(Path.of("data/poem.txt"), Path.of("data/tree/../poem.txt")) => true
    /// java Files: boolean isSameFile(Path, Path) throws IOException
    /// leat Files: boolean isSameFile(dynamic, dynamic) throws IOException
    Static isSameFile(cx, first: Path, second: Path) {
        let options = Options::default();
        first == second
            || is_same_file(cx, (&first, &metadata(cx, &first, options)?), (&second, &metadata(cx, &second, options)?))
    }

    /// The size in bytes.
    /// Files.size(Path.of("data/crlf.txt")) => 16
    /// java Files: long size(Path) throws IOException
    /// leat Files: long size(String) throws IOException
    /// leat Files: long size(File) throws IOException
    Static size(cx, path: Path) { metadata(cx, &path, Options::default())?.len() }

    /// The time of the last change.
    /// Files.getLastModifiedTime(Path.of("data/poem.txt")).toMillis() > 0 => true
    /// java Files: FileTime getLastModifiedTime(Path, LinkOption...) throws IOException
    /// leat Files: FileTime getLastModifiedTime(String, LinkOption...) throws IOException
    /// leat Files: FileTime getLastModifiedTime(File, LinkOption...) throws IOException
    Static getLastModifiedTime(cx, path: Path, options: Options) {
        FileTime::of(metadata(cx, &path, options)?.modified())
    }

    /// A file's kind, size and times. The second argument is `BasicFileAttributes.class`.
    /// Files.readAttributes(Path.of("data/crlf.txt"), BasicFileAttributes.class).size() => 16
    /// java Files: <A extends BasicFileAttributes> A readAttributes(Path, Class<A>, LinkOption...) throws IOException
    /// leat Files: <A extends BasicFileAttributes> A readAttributes(String, Class<A>, LinkOption...) throws IOException
    /// leat Files: <A extends BasicFileAttributes> A readAttributes(File, Class<A>, LinkOption...) throws IOException
    Static readAttributes(cx, path: Path, kind: &Value, options: Options) {
        if matches!(kind, Value::Str(_)) {
            return Err(Error::new("UnsupportedOperationException", "attributes cannot be listed by name")
                .help("pass BasicFileAttributes.class, or use Files.getAttribute"));
        }
        Attributes(metadata(cx, &path, options)?)
    }

    /// One of the basic attributes, by the name of its method.
    /// Files.getAttribute(Path.of("data/crlf.txt"), "size") => 16
    /// java Files: Object getAttribute(Path, String, LinkOption...) throws IOException
    /// leat Files: Object getAttribute(String, String, LinkOption...) throws IOException
    /// leat Files: Object getAttribute(File, String, LinkOption...) throws IOException
    Static getAttribute(cx, path: Path, name: &str, options: Options) {
        let name = name.strip_prefix("basic:").unwrap_or(name);
        let member = super::attributes::MEMBERS.iter().find(|member| member.name == name);
        let member = member.ok_or_else(|| Error::new("IllegalArgumentException", format!("'{name}' not recognized")))?;
        let attributes = Attributes(metadata(cx, &path, options)?);
        (member.run)(cx, &[attributes.into()])?
    }

    /// What a symbolic link points to.
    /// Files.readSymbolicLink(Files.createSymbolicLink(Path.of("ln"), Path.of("data"))) => data
    /// java Files: Path readSymbolicLink(Path) throws IOException
    /// leat Files: Path readSymbolicLink(String) throws IOException
    /// leat Files: Path readSymbolicLink(File) throws IOException
    Static readSymbolicLink(cx, link: Path) {
        if !metadata(cx, &link, Options::NOFOLLOW_LINKS)?.is_symlink() {
            return Err(Error::new("NotLinkException", &**link.text()));
        }
        Path::from_os(&link.with_real(cx, Need::ReadEntry, |real| fs::read_link(real))?)
    }
}

pub fn metadata(cx: &Ctx, path: &Path, options: Options) -> Result<Metadata> {
    look_up(cx, path, options).map_err(|error| super::errors::path_error(&error, path))
}

pub fn look_up(cx: &Ctx, path: &Path, options: Options) -> std::io::Result<Metadata> {
    match options.has(Options::NOFOLLOW_LINKS) {
        true => fs::symlink_metadata(path.admit(cx, Need::ReadEntry)?),
        false => fs::metadata(path.admit(cx, Need::Read)?),
    }
}

/// The device and the number that tell a file from all others, where the system has them.
#[cfg_attr(not(any(unix, browser)), expect(unused_variables))]
pub fn file_key(found: &Metadata) -> Option<(u64, u64)> {
    #[cfg(unix)]
    return Some((std::os::unix::fs::MetadataExt::dev(found), std::os::unix::fs::MetadataExt::ino(found)));
    #[cfg(browser)]
    return Some((0, found.key));
    #[cfg(not(any(unix, browser)))]
    return None;
}

/// Whether two paths, each with what was found there, lead to one file.
pub fn is_same_file(cx: &Ctx, first: (&Path, &Metadata), second: (&Path, &Metadata)) -> bool {
    if let Some(key) = file_key(first.1) {
        return Some(key) == file_key(second.1);
    }
    let are_links = [first, second].map(|(_, found)| found.is_symlink());
    let need = if are_links == [false; 2] { Need::Read } else { Need::ReadEntry };
    let (Ok(first), Ok(second)) = (first.0.admit(cx, need), second.0.admit(cx, need)) else { return false };
    match are_links {
        [false, false] => leads_to_one_file(&first, &second),
        // A link that is not followed is known by its name and its folder.
        [true, true] => {
            first.file_name() == second.file_name()
                && leads_to_one_file(&first.with_file_name("."), &second.with_file_name("."))
        }
        _ => false,
    }
}

/// For a system whose metadata has no key.
fn leads_to_one_file(first: &std::path::Path, second: &std::path::Path) -> bool {
    #[cfg(windows)]
    return same_file::is_same_file(first, second).unwrap_or(false);
    #[cfg(not(windows))]
    return fs::canonicalize(first).is_ok_and(|first| fs::canonicalize(second).is_ok_and(|second| first == second));
}

/// In the order of their bits in a Unix mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Read,
    Write,
    Execute,
}

pub fn permits(cx: &Ctx, path: &Path, wanted: Use) -> bool {
    let Ok(real) = path.admit(cx, if wanted == Use::Write { Need::Write } else { Need::Read }) else { return false };
    #[cfg(unix)]
    {
        use rustix::fs::Access;
        let mode = match wanted {
            Use::Read => Access::READ_OK,
            Use::Write => Access::WRITE_OK,
            Use::Execute => Access::EXEC_OK,
        };
        rustix::fs::access(&real, mode).is_ok()
    }
    #[cfg(browser)]
    return fs::metadata(real).is_ok_and(|found| found.permissions().mode() & 0o400 >> wanted as u32 != 0);
    #[cfg(not(any(unix, browser)))]
    fs::metadata(real).is_ok_and(|found| wanted != Use::Write || !found.permissions().readonly())
}
