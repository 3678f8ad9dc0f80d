//! What the operating system reports, as Java's exceptions. Each names its path.

use std::fmt::Display;
use std::io::{self, ErrorKind};

use super::descriptors::TooManyFiles;
use crate::limits::Halt;
use crate::value::{Cause, Error, Value, exception};

/// A failure to open, find, make or remove `path`.
pub fn path_error(error: &io::Error, path: impl Display) -> Error {
    let named = |class| Error::new(class, path.to_string());
    let failure = match error.kind() {
        ErrorKind::NotFound => named("NoSuchFileException"),
        ErrorKind::PermissionDenied => named("AccessDeniedException"),
        ErrorKind::AlreadyExists => named("FileAlreadyExistsException"),
        ErrorKind::DirectoryNotEmpty => named("DirectoryNotEmptyException"),
        _ => Error::new("FileSystemException", format!("{path}: {}", io_reason(error))),
    };
    with_advice(failure, error)
}

/// A failure to open `path`, as the constructors of `java.io` report it.
pub fn constructor_error(error: &io::Error, path: impl Display) -> Error {
    with_advice(Error::new("FileNotFoundException", format!("{path} ({})", io_reason(error))), error)
}

/// A failure to read or write something that is open.
pub fn transfer_error(error: &io::Error, name: impl Display) -> Error {
    with_advice(Error::new("IOException", format!("{name}: {}", io_reason(error))), error)
}

/// Like [`transfer_error`]. A read meets a broken pipe only when it first shows the output that waits.
pub fn read_error(error: &io::Error, name: impl Display) -> Error {
    if error.kind() == ErrorKind::BrokenPipe { Halt::OutputClosed.into() } else { transfer_error(error, name) }
}

fn with_advice(failure: Error, error: &io::Error) -> Error {
    const TOO_MANY_OPEN_FILES: i32 = 24;
    let is_past_limit = error.get_ref().is_some_and(|cause| cause.is::<TooManyFiles>());
    match error.kind() {
        ErrorKind::NotFound => {
            failure.help("check the name; a relative path starts from the folder the script is run in")
        }
        ErrorKind::PermissionDenied if error.raw_os_error().is_none() => failure.help(error.to_string()),
        ErrorKind::IsADirectory => failure.help("this is a folder: Files.list and Files.walk give the files in it"),
        _ if is_past_limit || cfg!(unix) && error.raw_os_error() == Some(TOO_MANY_OPEN_FILES) => {
            failure.help("open one file at a time: flatMap closes each stream before it asks for the next")
        }
        _ => failure,
    }
}

/// The system's words for an error, without its number.
pub fn io_reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or(&text).to_owned()
}

pub fn stream_closed() -> Error {
    Error::new("IOException", "Stream closed").help("it was used after its close, perhaps outside its try block")
}

/// An `IOException` as a stream throws it: inside an `UncheckedIOException`.
#[cold]
pub fn unchecked(mut error: Error) -> Error {
    let Some(cause) = error.exception().and_then(exception::as_exception).filter(|_| error.is("IOException")) else {
        return error;
    };
    let message = match cause.get(exception::MESSAGE) {
        Value::Str(message) => format!("{}: {message}", cause.class.name),
        _ => cause.class.name.clone(),
    };
    error.cause = Error::new("UncheckedIOException", message).caused_by(&error.exception().into()).cause.clone();
    error
}

/// The reverse of [`unchecked`]. What the wrapper suppressed moves to its cause.
#[cold]
pub fn checked(mut error: Error) -> Error {
    let wrapper = error.exception().and_then(exception::as_exception).filter(|_| error.is("UncheckedIOException"));
    let Some(wrapper) = wrapper else { return error };
    let cause = wrapper.get(exception::CAUSE);
    let Some(unwrapped) = exception::as_exception(&cause) else { return error };
    for other in exception::suppressed(wrapper).iter().filter(|other| other.identity() != cause.identity()) {
        exception::add_suppressed(unwrapped, other);
    }
    error.cause = Cause::Thrown(cause);
    error
}
