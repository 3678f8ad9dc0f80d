//! Waiting on a pipe or a terminal without going deaf to limits and Ctrl-C.

use std::io::{self, Read};
use std::path::Path;

use crate::platform::fs::{self, File};

/// A source whose `read` fails with `WouldBlock` when nothing has come for a few milliseconds.
pub struct Interruptible<R>(pub R);

#[cfg(unix)]
impl<R: Read + std::os::fd::AsFd> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if wait_for_input(self.0.as_fd())? { self.0.read(buffer) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }
}

/// Whether there is something to read, or the end, within a few milliseconds.
#[cfg(unix)]
fn wait_for_input(source: std::os::fd::BorrowedFd) -> io::Result<bool> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    const MILLISECONDS: i32 = 5;
    // There, `poll` refuses `/dev/tty` and some other devices. `select` takes them, but only under a low number.
    #[cfg(target_vendor = "apple")]
    if (std::os::fd::AsRawFd::as_raw_fd(&source) as usize) < nix::sys::select::FD_SETSIZE {
        let (mut readable, mut wait) =
            (nix::sys::select::FdSet::new(), nix::sys::time::TimeVal::new(0, MILLISECONDS * 1000));
        readable.insert(source);
        return Ok(nix::sys::select::select(None, &mut readable, None, None, &mut wait)? > 0);
    }
    let wait = Timespec { tv_sec: 0, tv_nsec: (MILLISECONDS * 1_000_000).into() };
    Ok(poll(&mut [PollFd::new(&source, PollFlags::IN)], Some(&wait))? > 0)
}

#[cfg(not(unix))]
impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

/// Opens a file for reading, interruptibly unless it is an ordinary one.
pub fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, fs::Metadata)> {
    let file = open_file(path)?;
    let metadata = file.metadata()?;
    Ok((if metadata.is_file() { Box::new(file) } else { Box::new(Interruptible(file)) }, metadata))
}

/// Opens a file for reading, without waiting for the other end of a named pipe.
pub fn open_file(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, rustix::fs::OFlags::NONBLOCK.bits() as i32);
    options.read(true).open(path)
}
