//! leat: a small scripting language for stream pipelines.

pub mod library;
pub mod pipeline;
pub mod source;
pub mod syntax;
pub mod value;
