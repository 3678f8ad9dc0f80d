//! Regular expressions: Java's syntax, and matchers that the limits can stop at any point.

mod automaton;
mod backtrack;
mod class;
mod engine;
mod matcher;
mod parse;
mod pattern;
mod program;
mod property;
mod reader;
mod replace;
mod result;
mod search;
mod sets;
mod split;
mod string;
mod tree;

pub use matcher::MATCHER;
pub use pattern::{PATTERN, Pattern};
pub use result::{MATCH_RESULT, Matcher};
pub use search::{Anchor, Groups};
pub use string::MEMBERS as STRING_MEMBERS;
