//! The values of literals.

mod number;
mod text;

pub(super) use number::number;
pub(super) use text::{character, string, text_block};
