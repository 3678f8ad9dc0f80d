//! Regular expressions: Java's syntax is translated, and `fancy-regex` does the matching.

mod class;
mod engine;
mod matcher;
mod pattern;
mod property;
mod reader;
mod replace;
mod result;
mod search_thread;
mod split;
mod string;
mod translate;

pub use engine::{Anchor, Groups};
pub use matcher::MATCHER;
pub use pattern::{PATTERN, Pattern};
pub use result::{MATCH_RESULT, Matcher};
pub use string::MEMBERS as STRING_MEMBERS;
