//! An open file, and what is known of one.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::time::SystemTime;

use super::tree::{Content, Entry, Node, Shared, failure};

pub struct File {
    node: Shared,
    position: usize,
    appends: bool,
}

#[derive(Default)]
pub struct OpenOptions {
    reads: bool,
    writes: bool,
    appends: bool,
    truncates: bool,
    creates: bool,
    must_be_new: bool,
}

macro_rules! switches {
    ($($method:ident $field:ident),*) => {
        $(pub fn $method(&mut self, is_on: bool) -> &mut OpenOptions {
            self.$field = is_on;
            self
        })*
    };
}

impl OpenOptions {
    switches!(read reads, write writes, append appends, truncate truncates, create creates, create_new must_be_new);

    pub fn open(&self, path: impl AsRef<Path>) -> io::Result<File> {
        let entry = Entry::find(path.as_ref(), !self.must_be_new)?;
        if self.must_be_new || self.creates && entry.node.is_none() {
            let node = Node::new(Content::File(Vec::new()))?;
            return entry.create(node.clone()).map(|()| File { node, position: 0, appends: self.appends });
        }
        let file = File { node: entry.existing()?, position: 0, appends: self.appends };
        let mut node = file.node.lock();
        if self.reads && node.mode & 0o400 == 0 || self.writes && node.mode & 0o200 == 0 {
            return Err(failure(ErrorKind::PermissionDenied));
        }
        if self.writes {
            let bytes = node.bytes()?;
            if self.truncates {
                *bytes = Vec::new();
                node.modified = crate::platform::now();
                node.charge(0)?;
            }
        }
        drop(node);
        Ok(file)
    }
}

impl File {
    pub fn options() -> OpenOptions {
        OpenOptions::default()
    }

    pub fn open(path: impl AsRef<Path>) -> io::Result<File> {
        File::options().read(true).open(path)
    }

    pub fn create_new(path: impl AsRef<Path>) -> io::Result<File> {
        File::options().write(true).create_new(true).open(path)
    }

    pub fn metadata(&self) -> io::Result<Metadata> {
        Ok(Metadata::of(&self.node))
    }

    pub fn set_modified(&self, time: SystemTime) -> io::Result<()> {
        self.node.lock().modified = time;
        Ok(())
    }

    pub fn set_permissions(&self, permissions: Permissions) -> io::Result<()> {
        self.node.lock().mode = permissions.0;
        Ok(())
    }

    pub fn sync_data(&self) -> io::Result<()> {
        Ok(())
    }

    fn read_from(&self, position: usize, buffer: &mut [u8]) -> io::Result<usize> {
        self.node.lock().bytes()?.get(position..).unwrap_or_default().read(buffer)
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_from(self.position, buffer).inspect(|count| self.position += count)
    }
}

#[cfg(feature = "zip")]
impl rawzip::ReaderAt for File {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.read_from(offset.try_into().unwrap_or(usize::MAX), buffer)
    }
}

impl Write for File {
    fn write(&mut self, new: &[u8]) -> io::Result<usize> {
        let mut node = self.node.lock();
        let length = node.bytes()?.len();
        let start = if self.appends { length } else { self.position };
        let end = start + new.len();
        node.charge(end.max(length))?;
        let bytes = node.bytes()?;
        bytes.try_reserve(end.saturating_sub(length)).map_err(|_| failure(ErrorKind::StorageFull))?;
        bytes.resize(end.max(length), 0);
        bytes[start..end].copy_from_slice(new);
        (self.position, node.modified) = (end, crate::platform::now());
        Ok(new.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// It serves as `std`'s `FileType` too.
#[derive(Clone)]
pub struct Metadata {
    kind: Kind,
    length: usize,
    mode: u32,
    modified: SystemTime,
    /// Tells the node from all others that exist.
    pub key: u64,
}

#[derive(Clone, PartialEq)]
enum Kind {
    File,
    Folder,
    Link,
}

impl Metadata {
    pub(super) fn of(shared: &Shared) -> Metadata {
        let node = shared.lock();
        let (kind, length) = match &node.content {
            Content::File(bytes) => (Kind::File, bytes.len()),
            Content::Folder(_) => (Kind::Folder, 0),
            Content::Link(target) => (Kind::Link, target.as_os_str().len()),
        };
        Metadata { kind, length, mode: node.mode, modified: node.modified, key: Shared::as_ptr(shared).addr() as u64 }
    }

    pub fn is_file(&self) -> bool {
        self.kind == Kind::File
    }

    pub fn is_dir(&self) -> bool {
        self.kind == Kind::Folder
    }

    pub fn is_symlink(&self) -> bool {
        self.kind == Kind::Link
    }

    pub fn len(&self) -> u64 {
        self.length as u64
    }

    pub fn permissions(&self) -> Permissions {
        Permissions(self.mode)
    }

    pub fn modified(&self) -> io::Result<SystemTime> {
        Ok(self.modified)
    }

    pub fn accessed(&self) -> io::Result<SystemTime> {
        self.modified()
    }

    pub fn created(&self) -> io::Result<SystemTime> {
        self.modified()
    }
}

pub struct Permissions(u32);

impl Permissions {
    pub fn mode(&self) -> u32 {
        self.0
    }

    pub fn set_mode(&mut self, mode: u32) {
        self.0 = mode;
    }
}
