//! leat: a small scripting language for stream pipelines.

pub mod source;
pub mod syntax;
