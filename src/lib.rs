//! leat: a small scripting language for stream pipelines.

pub mod compile;
pub mod exec;
mod host;
pub mod inspect;
pub mod library;
pub mod optimize;
pub mod pipeline;
pub mod source;
pub mod syntax;
pub mod value;
pub mod vm;

pub use host::{
    Arguments, BoxError, CancelHandle, Characteristics, Engine, Error, ErrorKind, FromValue, Function, HostFunction,
    HostMethod, HostType, IntoValue, Members, Number, Result, Script, Serde, Session, Slice, Source, Stream, Value,
    Variables,
};
