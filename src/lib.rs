#![doc = include_str!("../docs/embedding.md")]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "parts are there for the binary alone"))]

mod analyze;
mod closing;
mod compile;
mod cycles;
mod exec;
mod formula;
#[warn(missing_docs)]
mod host;
#[cfg(feature = "inspect")]
pub mod inspect;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal;
mod library;
mod limits;
mod lint;
mod memory;
mod optimize;
mod pipeline;
mod platform;
mod sort;
mod source;
mod syntax;
mod value;
mod vector;
mod vm;

#[doc(hidden)]
pub use host::Plain;
#[cfg(browser)]
pub use host::browser;
pub use host::{
    Arguments, BoxError, CancelHandle, CancelToken, Characteristics, Engine, Error, ErrorKind, Events, Field,
    FromValue, Function, HostFunction, HostMethod, HostType, IntoValue, Members, Number, Problem, Ref, Result,
    RunOptions, Script, Serde, Session, Severity, Slice, Source, Stream, Value, Variables,
};
#[cfg(feature = "derive")]
pub use leat_derive::{Field, HostType};
pub use source::Dialect;
