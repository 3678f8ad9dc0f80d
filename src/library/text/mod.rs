//! Strings, characters, formatting and regular expressions.

mod charset;
mod format;
mod locale;
pub(super) mod unicode;

pub use charset::Charset;
pub use format::{format, format_arguments};

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] =
    &[&STRING, &CHARACTER, &charset::CHARSET, &charset::STANDARD_CHARSETS, &locale::LOCALE];

pub static STRING: NativeClass = NativeClass::new("java.lang.String", "", &[], &[]);
pub static CHARACTER: NativeClass = NativeClass::new("java.lang.Character", "", &[], &[]);
