//! Strings, characters, formatting and regular expressions.

mod argument;
mod builder;
mod category;
mod character;
mod charset;
mod conversion;
mod editing;
mod format;
mod indexed;
mod joiner;
mod layout;
mod locale;
mod message_format;
mod number_format;
pub mod regex;
mod sequence;
mod string;
#[cfg(test)]
mod tests;
mod tokenizer;
pub(super) mod unicode;

pub(super) use argument::Text;
pub use character::CHARACTER;
pub use charset::Charset;
pub use format::{format, format_arguments};
pub(super) use indexed::Indexed;
pub use locale::{DefaultLocales, Locale};
pub use message_format::format_message;
pub use string::STRING;

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[
    &STRING,
    &sequence::CHAR_SEQUENCE,
    &builder::STRING_BUILDER,
    &builder::STRING_BUFFER,
    &joiner::STRING_JOINER,
    &tokenizer::STRING_TOKENIZER,
    &CHARACTER,
    &regex::PATTERN,
    &regex::MATCHER,
    &regex::MATCH_RESULT,
    &charset::CHARSET,
    &charset::STANDARD_CHARSETS,
    &locale::LOCALE,
    &locale::CATEGORY,
    &number_format::NUMBER_FORMAT,
    &number_format::DECIMAL_FORMAT,
    &message_format::MESSAGE_FORMAT,
];
