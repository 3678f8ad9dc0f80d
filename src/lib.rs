//! leat: a small scripting language for stream pipelines.

pub mod compile;
pub mod exec;
pub mod inspect;
pub mod library;
pub mod optimize;
pub mod pipeline;
pub mod source;
pub mod syntax;
pub mod value;
pub mod vm;
