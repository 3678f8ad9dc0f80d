//! The history file: one entry to a line, with `\\`, `\n` and `\r` as its only escapes.
//!
//! The file is only ever appended to, an entry in one write, so sessions that share it lose nothing.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

/// How many entries can be recalled.
pub const MOST_ENTRIES: usize = 10_000;
/// How much of the file's end is read.
const MOST_BYTES: u64 = 4 << 20;

pub struct History {
    pub path: PathBuf,
}

impl History {
    /// `None` if `LEAT_HISTORY` is empty, or there is no home.
    pub fn locate() -> Option<History> {
        crate::state::locate("LEAT_HISTORY", "history").map(|path| History { path })
    }

    /// The entries, oldest first.
    pub fn read(&self) -> io::Result<Vec<String>> {
        let mut file = match File::open(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            opened => opened?,
        };
        let (start, mut bytes) = (file.metadata()?.len().saturating_sub(MOST_BYTES), Vec::new());
        file.seek(SeekFrom::Start(start))?;
        file.take(MOST_BYTES).read_to_end(&mut bytes)?;
        let lines = bytes.split(|byte| *byte == b'\n').skip(usize::from(start > 0));
        Ok(lines.filter_map(|line| str::from_utf8(line).ok()).map(|line| unescape(line.trim_end())).collect())
    }

    pub fn append(&self, entry: &str) -> io::Result<()> {
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let mut file = options.read(true).append(true).create(true).open(&self.path)?;
        // A crash or an editor may have left the last line without its end.
        let mut last = [b'\n'];
        if file.metadata()?.len() > 0 {
            file.seek(SeekFrom::End(-1))?;
            file.read_exact(&mut last)?;
        }
        let line = entry.replace('\\', r"\\").replace('\n', r"\n").replace('\r', r"\r");
        file.write_all(format!("{}{line}\n", if last == *b"\n" { "" } else { "\n" }).as_bytes())
    }
}

fn unescape(line: &str) -> String {
    line.split(r"\\").map(|part| part.replace(r"\n", "\n").replace(r"\r", "\r")).collect::<Vec<_>>().join("\\")
}
