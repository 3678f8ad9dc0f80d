//! The files and folders, and the way from a path to one of them.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::SystemTime;

use parking_lot::Mutex;

pub const WORKING_FOLDER: &str = "/work";
pub const TEMPORARY_FOLDER: &str = "/tmp";

/// How many bytes all files may hold together. No run's memory limit counts them.
pub const CAPACITY: usize = 512 << 20;
/// What a node is taken to hold apart from its bytes, with the longest name.
const NODE_BYTES: usize = 512;
const LONGEST_NAME: usize = 255;
/// This also bounds the recursion that drops a folder.
const DEEPEST: usize = 256;
const MOST_LINKS: usize = 40;

static USED: AtomicUsize = AtomicUsize::new(0);
pub static ROOT: LazyLock<Shared> = LazyLock::new(|| Arc::new(Mutex::new(Node::root())));

/// Hard links and open files share a node.
pub type Shared = Arc<Mutex<Node>>;

pub struct Node {
    pub content: Content,
    /// The rights, as in Unix.
    pub mode: u32,
    pub modified: SystemTime,
    charged: usize,
}

pub enum Content {
    File(Vec<u8>),
    Folder(BTreeMap<OsString, Shared>),
    Link(PathBuf),
}

impl Node {
    pub fn new(content: Content) -> io::Result<Shared> {
        let (mode, length) = match &content {
            Content::File(bytes) => (0o644, bytes.len()),
            Content::Folder(_) => (0o755, 0),
            Content::Link(target) => (0o777, target.as_os_str().len()),
        };
        let mut node = Node { content, mode, modified: crate::platform::now(), charged: 0 };
        node.charge(length)?;
        Ok(Arc::new(Mutex::new(node)))
    }

    /// A root that holds only the working folder and the temporary one.
    pub fn root() -> Node {
        let folder = |entries| Node {
            content: Content::Folder(entries),
            mode: 0o755,
            modified: crate::platform::now(),
            charged: 0,
        };
        let entry = |path: &str| (path[1..].into(), Arc::new(Mutex::new(folder(BTreeMap::new()))));
        folder([WORKING_FOLDER, TEMPORARY_FOLDER].map(entry).into())
    }

    /// Notes that it is about to hold this many bytes, if there is room.
    pub fn charge(&mut self, length: usize) -> io::Result<()> {
        let wanted = length.saturating_add(NODE_BYTES);
        let change = |used: usize| (used - self.charged).checked_add(wanted).filter(|used| *used <= CAPACITY);
        USED.fetch_update(Relaxed, Relaxed, change).map_err(|_| failure(ErrorKind::StorageFull))?;
        self.charged = wanted;
        Ok(())
    }

    pub fn entries(&mut self) -> io::Result<&mut BTreeMap<OsString, Shared>> {
        match &mut self.content {
            Content::Folder(entries) => Ok(entries),
            _ => Err(failure(ErrorKind::NotADirectory)),
        }
    }

    pub fn bytes(&mut self) -> io::Result<&mut Vec<u8>> {
        match &mut self.content {
            Content::File(bytes) => Ok(bytes),
            _ => Err(failure(ErrorKind::IsADirectory)),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        USED.fetch_sub(self.charged, Relaxed);
    }
}

/// Where a path leads. Its folder exists, and its last name may be free.
pub struct Entry {
    /// Absolute, and free of links but for its last name.
    pub path: PathBuf,
    pub node: Option<Shared>,
    /// The root has none.
    folder: Option<Shared>,
}

impl Entry {
    pub fn find(path: &Path, follows_last: bool) -> io::Result<Entry> {
        let backwards = |path: &Path| path.iter().rev().map(PathBuf::from).collect::<Vec<_>>();
        let mut ahead = backwards(&Path::new(WORKING_FOLDER).join(path));
        let (mut path, mut trail, mut links) = (PathBuf::from("/"), vec![ROOT.clone()], 0);
        while let Some(step) = ahead.pop() {
            let folder = trail[trail.len() - 1].clone();
            let found = folder.lock().entries()?.get(step.as_os_str()).cloned();
            match (step.components().next(), found) {
                (Some(Component::RootDir), _) => (path, trail) = ("/".into(), vec![ROOT.clone()]),
                (Some(Component::ParentDir), _) if path.pop() => _ = trail.pop(),
                (Some(Component::Normal(name)), _) if name.len() > LONGEST_NAME || trail.len() > DEEPEST => {
                    return Err(failure(ErrorKind::InvalidFilename));
                }
                (Some(Component::Normal(name)), None) if ahead.is_empty() => {
                    return Ok(Entry { path: path.join(name), node: None, folder: Some(folder) });
                }
                (Some(Component::Normal(_)), None) => return Err(failure(ErrorKind::NotFound)),
                (Some(Component::Normal(name)), Some(node)) => match &node.lock().content {
                    Content::Link(target) if follows_last || !ahead.is_empty() => {
                        links += 1;
                        if links > MOST_LINKS {
                            return Err(io::Error::other("Too many levels of symbolic links"));
                        }
                        ahead.extend(backwards(target));
                    }
                    _ => {
                        path.push(name);
                        trail.push(node.clone());
                    }
                },
                _ => {}
            }
        }
        Ok(Entry { path, node: trail.pop(), folder: trail.pop() })
    }

    pub fn existing(&self) -> io::Result<Shared> {
        self.node.clone().ok_or_else(|| failure(ErrorKind::NotFound))
    }

    /// Puts a node under a name that must be free.
    pub fn create(&self, node: Shared) -> io::Result<()> {
        if self.node.is_some() { Err(failure(ErrorKind::AlreadyExists)) } else { self.set(Some(node)) }
    }

    /// Puts a node in place of whatever is there, or removes that.
    pub fn set(&self, node: Option<Shared>) -> io::Result<()> {
        let (folder, name) =
            self.folder.as_ref().zip(self.path.file_name()).ok_or_else(|| failure(ErrorKind::PermissionDenied))?;
        let mut folder = folder.lock();
        match node {
            Some(node) => folder.entries()?.insert(name.into(), node),
            None => folder.entries()?.remove(name),
        };
        folder.modified = crate::platform::now();
        Ok(())
    }
}

/// An error in the words that Linux has for it, since they become the messages of Java's exceptions.
pub fn failure(kind: ErrorKind) -> io::Error {
    let words = match kind {
        ErrorKind::NotFound => "No such file or directory",
        ErrorKind::AlreadyExists => "File exists",
        ErrorKind::NotADirectory => "Not a directory",
        ErrorKind::IsADirectory => "Is a directory",
        ErrorKind::DirectoryNotEmpty => "Directory not empty",
        ErrorKind::PermissionDenied => "Permission denied",
        ErrorKind::StorageFull => "No space left on device",
        ErrorKind::InvalidFilename => "File name too long",
        _ => "Invalid argument",
    };
    io::Error::new(kind, words)
}
