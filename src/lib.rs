#![doc = include_str!("../docs/embedding.md")]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "much is there for the binary alone"))]

#[warn(missing_docs)]
mod host;

// The internals are open to the `leat` binary and the tests. They are no part of the interface, and change freely.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod compile;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod exec;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod inspect;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod library;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod optimize;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod pipeline;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod source;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod syntax;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod value;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod vm;

#[cfg(not(feature = "cli"))]
mod compile;
#[cfg(not(feature = "cli"))]
mod exec;
#[cfg(not(feature = "cli"))]
mod inspect;
#[cfg(not(feature = "cli"))]
mod library;
#[cfg(not(feature = "cli"))]
mod optimize;
#[cfg(not(feature = "cli"))]
mod pipeline;
#[cfg(not(feature = "cli"))]
mod source;
#[cfg(not(feature = "cli"))]
mod syntax;
#[cfg(not(feature = "cli"))]
mod value;
#[cfg(not(feature = "cli"))]
mod vm;

pub use host::{
    Arguments, BoxError, CancelHandle, Characteristics, Engine, Error, ErrorKind, FromValue, Function, HostFunction,
    HostMethod, HostType, IntoValue, Members, Number, Result, Script, Serde, Session, Slice, Source, Stream, Value,
    Variables,
};
