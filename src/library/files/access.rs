//! Which files a script may touch. Every path passes through here on its way to the operating system.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::platform::fs;
use crate::value::Ctx;

/// How many links one path may lead through.
const MOST_LINKS: usize = 40;

/// The system takes no longer one, and checking a path takes time in proportion to the square of its length.
const LONGEST_PATH: usize = if cfg!(windows) { 32 << 10 } else { 4 << 10 };

/// The service that grants files. By default, and without it, there are none.
#[derive(Clone, Debug, Default)]
pub struct Access {
    everything: bool,
    grants: Vec<Grant>,
    /// Where relative paths start, if not in the process's own folder.
    working_folder: Option<PathBuf>,
}

#[derive(Clone, Debug)]
struct Grant {
    /// Absolute, and free of links.
    folder: PathBuf,
    writable: bool,
}

/// What a script wants with a path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Read,
    Write,
    /// To look at the last name itself, even if it is a link.
    ReadEntry,
    /// To make, remove or rename the last name itself.
    ChangeEntry,
}

impl Access {
    /// All that the process itself may touch, as on the command line.
    pub fn everything() -> Access {
        Access { everything: true, ..Access::default() }
    }

    /// Lets scripts read all that lies in `folder`, which must exist.
    pub fn grant_read(&mut self, folder: impl AsRef<Path>) -> io::Result<()> {
        self.grant(folder.as_ref(), false)
    }

    /// Lets scripts read, write, make and remove all that lies in `folder`, which must exist.
    pub fn grant_write(&mut self, folder: impl AsRef<Path>) -> io::Result<()> {
        self.grant(folder.as_ref(), true)
    }

    /// Makes relative paths start in `folder`. This grants nothing.
    pub fn set_working_folder(&mut self, folder: impl AsRef<Path>) -> io::Result<()> {
        self.working_folder = Some(canonical(folder)?);
        Ok(())
    }

    fn grant(&mut self, folder: &Path, writable: bool) -> io::Result<()> {
        self.grants.push(Grant { folder: canonical(folder)?, writable });
        Ok(())
    }

    pub(super) fn of(cx: &Ctx) -> &Access {
        static NOTHING: Access = Access { everything: false, grants: Vec::new(), working_folder: None };
        cx.services.get().unwrap_or(&NOTHING)
    }

    pub(super) fn is_confined(&self) -> bool {
        !self.everything
    }

    pub(super) fn working_folder(&self) -> io::Result<PathBuf> {
        if self.is_confined() && self.grants.is_empty() {
            return Err(self.refusal(Need::Read));
        }
        self.working_folder.clone().map_or_else(fs::current_dir, Ok)
    }

    /// The system's folder for temporary files, or for a confined script the first that it may write.
    pub(super) fn temporary_folder(&self) -> io::Result<PathBuf> {
        if self.everything {
            return Ok(fs::temp_dir());
        }
        let writable = self.grants.iter().find(|grant| grant.writable);
        writable.map(|grant| grant.folder.clone()).ok_or_else(|| self.refusal(Need::Write))
    }

    /// The path to give the operating system for `path`, if the script may use it so.
    pub(crate) fn admit(&self, path: &Path, need: Need) -> io::Result<PathBuf> {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        if self.everything {
            return Ok(self.working_folder.as_ref().map_or_else(|| path.to_owned(), |folder| folder.join(path)));
        }
        let absolute = self.working_folder()?.join(path);
        if path.as_os_str().len() > LONGEST_PATH {
            return Err(io::Error::new(io::ErrorKind::InvalidFilename, "File name too long"));
        }
        let (real, is_loop) = follow_links(&absolute, matches!(need, Need::Read | Need::Write));
        let allows = |grant: &Grant| {
            real.starts_with(&grant.folder)
                && match need {
                    Need::Read | Need::ReadEntry => true,
                    Need::Write => grant.writable,
                    // The granted folder's own name belongs to the folder above it.
                    Need::ChangeEntry => grant.writable && real != grant.folder,
                }
        };
        match self.grants.iter().any(allows) {
            true if is_loop => Err(io::Error::other("Too many levels of symbolic links")),
            true => Ok(real),
            false => Err(self.refusal(need)),
        }
    }

    fn refusal(&self, need: Need) -> io::Error {
        let reason = match need {
            _ if self.grants.is_empty() => "the host gives this script no files",
            Need::Read | Need::ReadEntry => "it lies outside the folders that the host grants",
            Need::Write | Need::ChangeEntry => "it lies outside the folders that the host grants for writing",
        };
        io::Error::new(io::ErrorKind::PermissionDenied, reason)
    }
}

/// The absolute path without links. On Windows it has no `\\?\` where it can do without, as scripts' own paths have none.
pub fn canonical(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    #[cfg(windows)]
    return dunce::canonicalize(path);
    #[cfg(not(windows))]
    return fs::canonicalize(path);
}

/// Where an absolute path leads, whether or not anything is there; or the link at which it gave up, and `true`.
pub(super) fn follow_links(path: &Path, follow_last: bool) -> (PathBuf, bool) {
    let backwards = |path: &Path| path.iter().rev().map(PathBuf::from).collect::<Vec<_>>();
    let (mut real, mut ahead, mut links) = (PathBuf::new(), backwards(path), 0);
    while let Some(step) = ahead.pop() {
        match step.components().next() {
            Some(Component::CurDir) | None => {}
            Some(Component::ParentDir) => _ = real.pop(),
            Some(Component::RootDir | Component::Prefix(_)) => real.push(step),
            Some(Component::Normal(name)) => {
                real.push(name);
                if !follow_last && ahead.is_empty() {
                    break;
                }
                match fs::read_link(&real) {
                    Ok(_) if links == MOST_LINKS => return (real, true),
                    Ok(target) => {
                        links += 1;
                        real.pop();
                        ahead.extend(backwards(&target));
                    }
                    Err(_) => {}
                }
            }
        }
    }
    (real, false)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    /// Grants `read/` and `write/`, beside `secret/` and `read-more/`.
    fn confined() -> (tempfile::TempDir, Access) {
        let (root, mut access) = (tempfile::tempdir().unwrap(), Access::default());
        for folder in ["read", "write", "secret", "read-more"] {
            fs::create_dir(root.path().join(folder)).unwrap();
        }
        for (link, target) in [("out", "../secret"), ("dangling", "../secret/new"), ("in", "../read"), ("loop", "loop")]
        {
            symlink(target, root.path().join("write").join(link)).unwrap();
        }
        access.grant_read(root.path().join("read")).unwrap();
        access.grant_write(root.path().join("write")).unwrap();
        access.set_working_folder(root.path()).unwrap();
        (root, access)
    }

    #[test]
    fn nothing_is_granted_by_default() {
        let refusal = Access::default().admit(Path::new("a"), Need::Read).unwrap_err();
        assert_eq!(refusal.kind(), io::ErrorKind::PermissionDenied);
    }

    #[test]
    fn no_path_leaves_the_granted_folders() {
        let (_root, access) = confined();
        for (path, need, is_admitted) in [
            ("read/a", Need::Read, true),
            ("read/a", Need::Write, false),
            ("read-more/a", Need::Read, false),
            ("read/../secret/a", Need::Read, false),
            ("read/missing/../../secret/a", Need::Read, false),
            ("write/new/a", Need::Write, true),
            ("write/out/a", Need::Read, false),
            ("write/out/../a", Need::Write, false),
            ("write/missing/../out/a", Need::Write, false),
            ("write/dangling", Need::Write, false),
            ("write/in/a", Need::Read, true),
            ("write/in/a", Need::Write, false),
            ("write/out", Need::ChangeEntry, true),
            ("write/out/a", Need::ChangeEntry, false),
            ("write/a/..", Need::ChangeEntry, false),
            ("write/loop", Need::Read, false),
        ] {
            assert_eq!(access.admit(Path::new(path), need).is_ok(), is_admitted, "{path}");
        }
    }
}
