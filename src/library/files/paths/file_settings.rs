//! The members of `File` that concern permissions, the disk, and files that do not last.

use super::Path;
use super::file::File;
use crate::library::declare::{Argument, members};
use crate::library::files::access::{Access, Need};
use crate::library::files::queries::{Use, permits};
use crate::library::files::{FileTime, Leaks, entries};
use crate::platform::fs;
use crate::value::{Array, Ctx, Error, Value};

members! {
    pub static MEMBERS;

    /// Makes an empty file with a new name, in a given folder or the one for temporary files.
    /// File.createTempFile("notes", ".txt").delete() => true
    /// java File: File createTempFile(String, String) throws IOException
    /// java File: File createTempFile(String, String, File) throws IOException
    Static createTempFile(cx, prefix: &str, suffix: &Value, folder: Option<&Value>) {
        if prefix.chars().count() < 3 {
            let message = format!("Prefix string \"{prefix}\" too short: length must be at least 3");
            return Err(Error::new("IllegalArgumentException", message));
        }
        let folder = folder.filter(|folder| !folder.is_null()).map(|folder| Path::from_value(cx, folder)).transpose()?;
        File(entries::temporary(cx, folder, &prefix.into(), Some(suffix))?)
    }

    /// Has it removed when the run or the session ends.
    /// File.createTempFile("notes", null).deleteOnExit(); "later" => later
    /// java File: void deleteOnExit()
    Method deleteOnExit(cx, file: &File) {
        let real = file.0.with_real(cx, Need::ChangeEntry, |real| Ok(real.to_owned()))?;
        if let Some((leaks, access)) = cx.services.get::<Leaks>().zip(cx.services.shared::<Access>()) {
            leaks.remove_at_end(access, real);
        }
    }

    /// The roots of the file system.
    /// File.listRoots()[0] => /
    /// java File: File[] listRoots()
    Static listRoots(_cx): Pure { Array::of_objects("File", vec![File(Path::parse("/")?).into()].into()) }

    /// Whether the script may run it, or enter it if it is a folder.
    /// new File("data").canExecute() => true
    /// java File: boolean canExecute()
    Method canExecute(cx, file: &File) { permits(cx, &file.0, Use::Execute) }

    /// Sets the time of its last change, in milliseconds since the start of 1970, and tells whether it did.
    /// new File("data/missing.txt").setLastModified(0) => false
    /// java File: boolean setLastModified(long)
    Method setLastModified(cx, file: &File, millis: i64) {
        if millis < 0 {
            return Err(Error::new("IllegalArgumentException", "Negative time"));
        }
        entries::set_modified(cx, &file.0, FileTime::of_millis(millis)).is_ok()
    }

    /// Lets no one write it, and tells whether it did. A script that its host confines cannot change permissions.
    /// new File("data/missing.txt").setReadOnly() => false
    /// java File: boolean setReadOnly()
    Method setReadOnly(cx, file: &File) { permit(cx, file, WRITE, false, Some(false)) }

    /// Gives or takes the owner's right to read, or after `false` everyone's, and tells whether it did.
    /// new File("data/missing.txt").setReadable(true) => false
    /// java File: boolean setReadable(boolean)
    /// java File: boolean setReadable(boolean, boolean)
    Method setReadable(cx, file: &File, may: bool, owner_only: Option<bool>) { permit(cx, file, READ, may, owner_only) }

    /// The same for the right to write.
    /// new File("data/missing.txt").setWritable(true) => false
    /// java File: boolean setWritable(boolean)
    /// java File: boolean setWritable(boolean, boolean)
    Method setWritable(cx, file: &File, may: bool, owner_only: Option<bool>) { permit(cx, file, WRITE, may, owner_only) }

    /// The same for the right to run.
    /// new File("data/missing.txt").setExecutable(true) => false
    /// java File: boolean setExecutable(boolean)
    /// java File: boolean setExecutable(boolean, boolean)
    Method setExecutable(cx, file: &File, may: bool, owner_only: Option<bool>) { permit(cx, file, RUN, may, owner_only) }

    /// The size of its disk in bytes, or 0 if that is not known.
    /// new File("data/missing.txt").getTotalSpace() => 0
    /// java File: long getTotalSpace()
    Method getTotalSpace(cx, file: &File) { space(cx, file)[0] }

    /// How many bytes of its disk are free, or 0.
    /// new File("data/missing.txt").getFreeSpace() => 0
    /// java File: long getFreeSpace()
    Method getFreeSpace(cx, file: &File) { space(cx, file)[1] }

    /// How many of the free bytes the process may use, or 0.
    /// new File("data/missing.txt").getUsableSpace() => 0
    /// java File: long getUsableSpace()
    Method getUsableSpace(cx, file: &File) { space(cx, file)[2] }
}

/// Each right's bits in a Unix mode, for the owner, the group and the others.
const READ: u32 = 0o444;
const WRITE: u32 = 0o222;
const RUN: u32 = 0o111;

fn permit(cx: &Ctx, file: &File, right: u32, may: bool, owner_only: Option<bool>) -> bool {
    let change = |real: &std::path::Path| {
        let mut permissions = fs::metadata(real)?.permissions();
        let bits = if owner_only == Some(false) { right } else { right & 0o700 };
        #[cfg(any(unix, browser))]
        {
            #[cfg(unix)]
            use std::os::unix::fs::PermissionsExt;
            permissions.set_mode(if may { permissions.mode() | bits } else { permissions.mode() & !bits });
        }
        #[cfg(not(any(unix, browser)))]
        if bits & WRITE != 0 {
            permissions.set_readonly(!may);
        } else if !may {
            return Err(std::io::ErrorKind::Unsupported.into());
        }
        fs::set_permissions(real, permissions)
    };
    !Access::of(cx).is_confined() && file.0.with_real(cx, Need::Write, change).is_ok()
}

/// The total, the free and the usable bytes.
#[cfg_attr(not(unix), allow(unused_variables))]
fn space(cx: &Ctx, file: &File) -> [u64; 3] {
    #[cfg(unix)]
    if let Ok(disk) = file.0.with_real(cx, Need::Read, |real| Ok(rustix::fs::statvfs(real)?)) {
        return [disk.f_blocks, disk.f_bfree, disk.f_bavail].map(|blocks| blocks.saturating_mul(disk.f_frsize));
    }
    [0; 3]
}
