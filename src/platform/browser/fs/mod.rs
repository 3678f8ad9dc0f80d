//! A file system in memory, with the names and the behaviour that `std::fs` has on Linux, as far as leat uses them.

mod file;
#[cfg(test)]
mod tests;
mod tree;

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub use file::{File, Metadata, Permissions};
use tree::{Content, Entry, Node, ROOT, Shared, failure};

pub fn current_dir() -> io::Result<PathBuf> {
    Ok(tree::WORKING_FOLDER.into())
}

pub fn temp_dir() -> PathBuf {
    tree::TEMPORARY_FOLDER.into()
}

pub fn absolute(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    Ok(current_dir()?.join(path))
}

/// Removes every file and folder.
pub fn clear() {
    *ROOT.lock() = Node::root();
}

/// Makes a file of these very bytes, and the folders that lead to it. It takes the place of any file that is there.
pub fn put(path: &Path, bytes: Vec<u8>) -> io::Result<()> {
    path.parent().map_or(Ok(()), create_dir_all)?;
    let entry = Entry::find(path, true)?;
    entry.node.as_ref().map(|old| old.lock().bytes().map(drop)).transpose()?;
    entry.set(Some(Node::new(Content::File(bytes))?))
}

fn node_at(path: impl AsRef<Path>, follows_last: bool) -> io::Result<Shared> {
    Entry::find(path.as_ref(), follows_last)?.existing()
}

fn create(path: impl AsRef<Path>, node: Shared) -> io::Result<()> {
    Entry::find(path.as_ref(), false)?.create(node)
}

pub fn metadata(path: impl AsRef<Path>) -> io::Result<Metadata> {
    Ok(Metadata::of(&node_at(path, true)?))
}

pub fn symlink_metadata(path: impl AsRef<Path>) -> io::Result<Metadata> {
    Ok(Metadata::of(&node_at(path, false)?))
}

pub fn canonicalize(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let entry = Entry::find(path.as_ref(), true)?;
    entry.existing().and(Ok(entry.path))
}

pub fn set_permissions(path: impl AsRef<Path>, permissions: Permissions) -> io::Result<()> {
    node_at(path, true)?.lock().mode = permissions.mode();
    Ok(())
}

pub fn read_link(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    match &node_at(path, false)?.lock().content {
        Content::Link(target) => Ok(target.clone()),
        _ => Err(failure(ErrorKind::InvalidInput)),
    }
}

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    create(link, Node::new(Content::Link(target.into()))?)
}

pub fn hard_link(existing: impl AsRef<Path>, link: impl AsRef<Path>) -> io::Result<()> {
    let node = node_at(existing, false)?;
    if Metadata::of(&node).is_dir() { Err(failure(ErrorKind::PermissionDenied)) } else { create(link, node) }
}

pub fn create_dir(path: impl AsRef<Path>) -> io::Result<()> {
    create(path, Node::new(Content::Folder(Default::default()))?)
}

pub fn create_dir_all(path: impl AsRef<Path>) -> io::Result<()> {
    let mut folder = PathBuf::new();
    for name in path.as_ref() {
        folder.push(name);
        match metadata(&folder) {
            Ok(found) if found.is_dir() => {}
            Ok(_) if folder != path.as_ref() => return Err(failure(ErrorKind::NotADirectory)),
            _ => create_dir(&folder)?,
        }
    }
    Ok(())
}

pub fn remove_file(path: impl AsRef<Path>) -> io::Result<()> {
    let entry = Entry::find(path.as_ref(), false)?;
    if Metadata::of(&entry.existing()?).is_dir() { Err(failure(ErrorKind::IsADirectory)) } else { entry.set(None) }
}

pub fn remove_dir(path: impl AsRef<Path>) -> io::Result<()> {
    let entry = Entry::find(path.as_ref(), false)?;
    require_empty(&entry.existing()?)?;
    entry.set(None)
}

fn require_empty(folder: &Shared) -> io::Result<()> {
    if folder.lock().entries()?.is_empty() { Ok(()) } else { Err(failure(ErrorKind::DirectoryNotEmpty)) }
}

pub fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    let (from, to) = (Entry::find(from.as_ref(), false)?, Entry::find(to.as_ref(), false)?);
    let node = from.existing()?;
    match &to.node {
        Some(old) if Shared::ptr_eq(old, &node) => return Ok(()),
        _ if to.path.starts_with(&from.path) => return Err(failure(ErrorKind::InvalidInput)),
        Some(old) if Metadata::of(&node).is_dir() => require_empty(old)?,
        Some(old) if Metadata::of(old).is_dir() => return Err(failure(ErrorKind::IsADirectory)),
        _ => {}
    }
    to.set(Some(node)).and_then(|()| from.set(None))
}

pub struct DirEntry(OsString, Shared);

impl DirEntry {
    pub fn file_name(&self) -> OsString {
        self.0.clone()
    }

    pub fn file_type(&self) -> io::Result<Metadata> {
        Ok(Metadata::of(&self.1))
    }
}

pub fn read_dir(path: impl AsRef<Path>) -> io::Result<impl Iterator<Item = io::Result<DirEntry>>> {
    let entries = node_at(path, true)?.lock().entries()?.clone();
    Ok(entries.into_iter().map(|(name, node)| Ok(DirEntry(name, node))))
}

pub struct DirBuilder;

impl DirBuilder {
    pub fn new() -> DirBuilder {
        DirBuilder
    }

    pub fn create(&self, path: impl AsRef<Path>) -> io::Result<()> {
        create_dir(path)
    }
}
