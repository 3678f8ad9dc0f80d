//! The files of a program that runs in a browser, on the target `wasm32-unknown-unknown`.
//!
//! They lie in memory, and all engines share them. Relative paths start in `/work`.

use std::io;
use std::path::Path;

use super::Engine;
use crate::library::files::Access;
use crate::platform::fs;

/// Makes a file, and the folders that lead to it.
///
/// # Errors
/// If the path cannot name a file, or all files together would hold more than 512 MB.
pub fn write_file(path: impl AsRef<Path>, bytes: Vec<u8>) -> io::Result<()> {
    fs::put(path.as_ref(), bytes)
}

/// Removes all files, also those that scripts have written.
pub fn clear_files() {
    fs::clear();
}

impl Engine {
    /// Lets scripts do all that they like with the files in memory, which includes making links and changing rights.
    pub fn allow_all_files(&mut self) -> &mut Engine {
        self.set_service(Access::everything())
    }
}
