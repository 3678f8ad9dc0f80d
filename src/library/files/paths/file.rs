//! `File`, which older code passes to readers and gets from `Path.toFile`. Its methods fail by giving `false`.

use super::members::joined;
use super::{Path, file_settings};
use crate::library::declare::{Held, members};
use crate::library::files::access::{Need, follow_links};
use crate::library::files::options::Options;
use crate::library::files::queries::{Use, look_up, permits};
use crate::library::files::{FileTime, entries, walk};
use crate::library::functions::ANY_FUNCTION;
use crate::library::lang::COMPARABLE;
use crate::platform::{fs, is_absolute};
use crate::value::{Array, Callable, Ctx, Items, Native, NativeClass, Result, Value};

pub static FILE: NativeClass = NativeClass::new(
    "java.io.File",
    "The older form of a path. Either serves for both.",
    &[&COMPARABLE],
    &[MEMBERS, file_settings::MEMBERS],
)
.declared_as("class File implements Serializable, Comparable<File>");
pub static FILE_FILTER: NativeClass =
    NativeClass::new("java.io.FileFilter", "Tests a file, for `listFiles`.", &[&ANY_FUNCTION], &[])
        .declared_as("interface FileFilter\nboolean accept(File)");
pub static FILENAME_FILTER: NativeClass =
    NativeClass::new("java.io.FilenameFilter", "Tests a folder and a name in it, for `list`.", &[&ANY_FUNCTION], &[])
        .declared_as("interface FilenameFilter\nboolean accept(File, String)");

pub struct File(pub Path);

members! {
    static MEMBERS;

    /// A file by its path, or by its folder and name.
    /// new File("data", "poem.txt") => data/poem.txt
    /// java File: new(String)
    /// java File: new(File, String)
    /// java File: new(String, String)
    /// leat File: new(Path)
    /// leat File: new(File)
    /// leat File: new(Path, String)
    Constructor new(cx, path: Path, name: Option<&Value>): Pure { File(joined(cx, &path, name.cloned().as_slice())?) }

    /// What stands between the names of a path.
    /// File.separator => /
    /// java File: String separator
    Constant separator(_cx): Pure { "/" }

    /// The same as a character.
    /// File.separatorChar => /
    /// java File: char separatorChar
    Constant separatorChar(_cx): Pure { '/' }

    /// What stands between the paths of a list.
    /// File.pathSeparator => :
    /// java File: String pathSeparator
    Constant pathSeparator(_cx): Pure { ":" }

    /// The same as a character.
    /// File.pathSeparatorChar => :
    /// java File: char pathSeparatorChar
    Constant pathSeparatorChar(_cx): Pure { ':' }

    /// The same as a `Path`.
    /// new File("a/b").toPath().getNameCount() => 2
    /// java File: Path toPath()
    Method toPath(_cx, file: &File): Pure { file.0.clone() }

    /// Its path, as a string.
    /// new File("a/b").getPath() => a/b
    /// java File: String getPath()
    Method getPath(_cx, file: &File): Pure { file.0.text().clone() }

    /// Its last name.
    /// new File("a/b.txt").getName() => b.txt
    /// java File: String getName()
    Method getName(_cx, file: &File): Pure { file.0.last_name().unwrap_or_default() }

    /// The path of its folder, or `null`.
    /// new File("a/b").getParent() => a
    /// java File: String getParent()
    Method getParent(_cx, file: &File): Pure { file.0.parent().map(|parent| parent.text().clone()) }

    /// Its folder, or `null`.
    /// new File("a/b").getParentFile().getName() => a
    /// java File: File getParentFile()
    Method getParentFile(_cx, file: &File): Pure { file.0.parent().map(File) }

    /// Its path from the root, as a string.
    /// new File("a").getAbsolutePath().endsWith("/a") => true
    /// java File: String getAbsolutePath()
    Method getAbsolutePath(cx, file: &File) { file.0.absolute(cx)?.text().clone() }

    /// The same file, named from the root.
    /// new File("a").getAbsoluteFile().isAbsolute() => true
    /// java File: File getAbsoluteFile()
    Method getAbsoluteFile(cx, file: &File) { File(file.0.absolute(cx)?) }

    /// Its path from the root, without links, `.` or `..`. It need not exist.
    /// new File("data/../a").getCanonicalPath().equals(new File("a").getCanonicalPath()) => true
    /// java File: String getCanonicalPath() throws IOException
    Method getCanonicalPath(cx, file: &File) { file.canonical(cx)?.text().clone() }

    /// The file with that path.
    /// new File("data/./tree/..").getCanonicalFile().getName() => data
    /// java File: File getCanonicalFile() throws IOException
    Method getCanonicalFile(cx, file: &File) { File(file.canonical(cx)?) }

    /// Whether it starts at the root.
    /// new File("a").isAbsolute() => false
    /// java File: boolean isAbsolute()
    Method isAbsolute(_cx, file: &File): Pure { is_absolute(file.0.as_os()) }

    /// Whether something is there.
    /// new File("data").exists() => true
    /// java File: boolean exists()
    Method exists(cx, file: &File) { file.metadata(cx).is_some() }

    /// Whether it is an ordinary file.
    /// new File("data").isFile() => false
    /// java File: boolean isFile()
    Method isFile(cx, file: &File) { file.metadata(cx).is_some_and(|found| found.is_file()) }

    /// Whether it is a folder.
    /// new File("data").isDirectory() => true
    /// java File: boolean isDirectory()
    Method isDirectory(cx, file: &File) { file.metadata(cx).is_some_and(|found| found.is_dir()) }

    /// Whether its name starts with a dot.
    /// new File(".git").isHidden() => true
    /// java File: boolean isHidden()
    Method isHidden(_cx, file: &File): Pure { file.0.is_hidden() }

    /// Whether the script may read it.
    /// new File("data/poem.txt").canRead() => true
    /// java File: boolean canRead()
    Method canRead(cx, file: &File) { permits(cx, &file.0, Use::Read) }

    /// Whether the script may write it.
    /// new File("data/missing.txt").canWrite() => false
    /// java File: boolean canWrite()
    Method canWrite(cx, file: &File) { permits(cx, &file.0, Use::Write) }

    /// Its size in bytes, or 0.
    /// new File("data/crlf.txt").length() => 16
    /// java File: long length()
    Method length(cx, file: &File) { file.metadata(cx).map_or(0, |found| found.len()) }

    /// The time of its last change in milliseconds since the start of 1970, or 0.
    /// new File("data/missing.txt").lastModified() => 0
    /// java File: long lastModified()
    Method lastModified(cx, file: &File) {
        file.metadata(cx).map_or(0, |found| FileTime::of(found.modified()).millis())
    }

    /// The names in a folder, or `null` if it is none. A test of the folder and the name may follow.
    /// Stream.of(new File("data/tree/logs").list()).sorted().toList() => [a.log, b.log]
    /// java File: String[] list()
    /// java File: String[] list(FilenameFilter)
    Method list(cx, folder: Held<File>, test: Option<Callable>) {
        let Some(paths) = walk::children(cx, &folder.0)? else { return Ok(Value::Null) };
        let mut kept = Items::default();
        for name in paths.iter().map(|path| Value::from(path.last_name())) {
            if test.as_ref().map_or(Ok(true), |test| test.apply2(cx, folder.value, &name)?.to_bool())? {
                kept.push(name);
            }
        }
        Array::of_objects("String", kept)
    }

    /// The files in a folder, or `null` if it is none. A test of the file, or of the folder and the name, may follow.
    /// new File("data/tree").listFiles(File::isDirectory).length => 2
    /// java File: File[] listFiles()
    /// java File: File[] listFiles(FileFilter)
    /// java File: File[] listFiles(FilenameFilter)
    Method listFiles(cx, folder: Held<File>, test: Option<Callable>) {
        let Some(paths) = walk::children(cx, &folder.0)? else { return Ok(Value::Null) };
        let mut kept = Items::default();
        for path in paths {
            let (name, file) = (Value::from(path.last_name()), Value::from(File(path.clone())));
            let passes = match &test {
                Some(test) if test.accepts(1) => test.test(cx, &file)?,
                Some(test) => test.apply2(cx, folder.value, &name)?.to_bool()?,
                None => true,
            };
            kept.edit(|kept| kept.extend(passes.then_some(file)));
        }
        Array::of_objects("File", kept)
    }

    /// Makes an empty file, and tells whether it was missing.
    /// new File("data/poem.txt").createNewFile() => false
    /// java File: boolean createNewFile() throws IOException
    Method createNewFile(cx, file: &File) {
        file.0.with_real(cx, Need::ChangeEntry, |real| match fs::File::create_new(real) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => Ok(false),
            made => made.map(|_| true),
        })?
    }

    /// Makes a folder, and tells whether it did.
    /// new File("data").mkdir() => false
    /// java File: boolean mkdir()
    Method mkdir(cx, file: &File) { file.0.admit(cx, Need::ChangeEntry).and_then(fs::create_dir).is_ok() }

    /// Makes a folder and all that are missing above it, and tells whether it did.
    /// new File("data/tree").mkdirs() => false
    /// java File: boolean mkdirs()
    Method mkdirs(cx, file: &File) {
        file.metadata(cx).is_none() && file.0.admit(cx, Need::Write).and_then(fs::create_dir_all).is_ok()
    }

    /// Removes a file or an empty folder, and tells whether it did.
    /// new File("data/missing.txt").delete() => false
    /// java File: boolean delete()
    Method delete(cx, file: &File) {
        file.0.admit(cx, Need::ChangeEntry).and_then(|real| entries::remove(&real)).is_ok()
    }

    /// Renames it, and tells whether it did.
    /// new File("data/missing.txt").renameTo(new File("found.txt")) => false
    /// java File: boolean renameTo(File)
    /// leat File: boolean renameTo(String)
    /// leat File: boolean renameTo(Path)
    Method renameTo(cx, file: &File, target: Path) {
        entries::rename(cx, &file.0, &target, Options::ATOMIC_MOVE).is_ok()
    }

    /// Negative if this one sorts first, positive if last.
    /// new File("b").compareTo(new File("a")) => 1
    /// java File: int compareTo(File)
    Method compareTo(_cx, file: &File, other: &File): Pure { file.0.difference(&other.0) }
}

impl File {
    fn canonical(&self, cx: &Ctx) -> Result<Path> {
        self.0.with_real(cx, Need::Read, |real| Ok(Path::from_os(&follow_links(&fs::absolute(real)?, true).0)))
    }

    fn metadata(&self, cx: &Ctx) -> Option<fs::Metadata> {
        look_up(cx, &self.0, Options::default()).ok()
    }
}

impl Native for File {
    fn class(&self) -> &'static NativeClass {
        &FILE
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        self.0.write(cx, out)
    }

    fn equals(&self, _cx: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native::<File>().is_some_and(|other| other.0 == self.0))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        self.0.hash_code(cx)
    }

    fn compare(&self, _cx: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native::<File>().map(|other| self.0.difference(&other.0)))
    }
}
