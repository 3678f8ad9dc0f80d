//! The public face of the library: what a Rust program sees. `lib.rs` exports it.

#[cfg(browser)]
pub mod browser;
mod caller;
mod check;
mod class;
mod compilation;
mod containers;
mod convert;
mod engine;
mod error;
mod events;
mod excerpt;
mod field;
mod frozen;
mod function;
#[cfg(feature = "inspect")]
mod inspect;
mod memory_account;
mod modules;
mod object;
mod options;
mod overloads;
mod reference;
mod run;
mod script;
mod serde;
mod session;
mod source;
mod stdio;
mod stream;
#[cfg(feature = "time")]
mod time;
mod value;

pub use self::serde::Serde;
pub use check::{Problem, Severity};
pub use class::{HostType, Members};
pub use convert::{FromValue, IntoValue, Number};
pub use engine::{CancelHandle, Engine};
pub use error::{BoxError, Error, ErrorKind, Result};
pub use events::Events;
pub use field::{Field, Plain};
pub use function::{Arguments, Function, HostFunction, HostMethod};
pub use options::{CancelToken, RunOptions};
pub use reference::Ref;
pub use script::{Script, Variables};
pub use session::Session;
pub use source::{Characteristics, Slice, Source};
pub use stream::Stream;
pub use value::Value;
