//! Waiting on a pipe or a terminal without going deaf to limits and Ctrl-C.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

/// A source whose `read` fails with `WouldBlock` when nothing has come for a few milliseconds.
pub struct Interruptible<R>(pub R);

#[cfg(unix)]
impl<R: Read + std::os::fd::AsFd> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};

        const WAIT: Timespec = Timespec { tv_sec: 0, tv_nsec: 5_000_000 };
        match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&WAIT))? {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            _ => self.0.read(buffer),
        }
    }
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
