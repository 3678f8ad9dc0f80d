//! What the readers and writers of data files need of files.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use super::access::{Access, Need, canonical};
use super::descriptors::Descriptor;
pub use super::encoding::{Encoder, decode, marked_charset};
use super::errors::{path_error, transfer_error};
pub use super::errors::{read_error, unchecked};
use super::read::Style;
use super::{Input, Path, ResourceKind};
use crate::library::text::Charset;
use crate::platform::fs::{self, File};
use crate::value::{Ctx, Result};

/// Opens a file, and gives its size if it is a regular one.
pub fn open(cx: &Ctx, path: &Path) -> Result<(Arc<Input>, Option<u64>)> {
    let size = path.with_real(cx, Need::Read, |real| fs::metadata(real).map(|it| it.is_file().then_some(it.len())))?;
    Ok((Input::open_watched(cx, path, Charset::Utf8, Style::Files, ResourceKind::Stream)?, size))
}

/// New contents for a file. They take its place all at once, or are dropped and leave it as it was.
pub struct Replacement {
    path: Path,
    file: File,
    /// Where the contents are written, and where they belong. A device or a pipe is written directly.
    rename: Option<(PathBuf, PathBuf)>,
    _descriptor: Descriptor,
}

impl Replacement {
    pub fn begin(cx: &Ctx, path: &Path) -> Result<Replacement> {
        let is_confined = Access::of(cx).is_confined();
        path.with_real(cx, Need::Write, |real| {
            let _descriptor = Descriptor::take(cx)?;
            let old = fs::metadata(real).ok();
            match &old {
                Some(old) if old.is_dir() => return Err(io::Error::new(io::ErrorKind::IsADirectory, "Is a directory")),
                Some(old) if old.is_file() => drop(File::options().write(true).open(real)?),
                // Opening a named pipe would wait for a reader, past every limit.
                Some(_) if is_confined => {
                    return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the host grants regular files only"));
                }
                Some(_) => {
                    return Ok(Replacement {
                        path: path.clone(),
                        file: File::options().write(true).open(real)?,
                        rename: None,
                        _descriptor,
                    });
                }
                None => {}
            }
            // A link keeps pointing at the file.
            let target = if old.is_some() { canonical(real)? } else { real.to_owned() };
            let (file, temporary) = create_beside(&target)?;
            let replacement = Replacement { path: path.clone(), file, rename: Some((temporary, target)), _descriptor };
            old.map_or(Ok(()), |old| replacement.file.set_permissions(old.permissions())).map(|()| replacement)
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|error| transfer_error(&error, &self.path))
    }

    pub fn commit(mut self) -> Result<()> {
        if let Some((temporary, target)) = &self.rename {
            let renamed = self.file.sync_data().and_then(|()| fs::rename(temporary, target));
            renamed.map_err(|error| path_error(&error, &self.path))?;
            self.rename = None;
        }
        Ok(())
    }
}

/// A new hidden file in the same folder, from which a rename cannot fail halfway.
fn create_beside(target: &std::path::Path) -> io::Result<(File, PathBuf)> {
    let mut number = 0;
    loop {
        let temporary = target.with_file_name(format!(".leat-{number}.tmp"));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && number < 10_000 => number += 1,
            created => return created.map(|file| (file, temporary)),
        }
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.rename {
            // The failure that led here is the one to report.
            drop(fs::remove_file(temporary));
        }
    }
}
