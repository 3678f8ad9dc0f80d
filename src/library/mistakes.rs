//! Advice for a method that learners expect of the wrong class.

use super::streams;
use crate::source::suggest;

/// `is` says whether the receiver is of a class, and `methods` gives the name and signature of each that it has.
pub fn usual_mistake(is: &dyn Fn(&str) -> bool, name: &str, methods: &[(&str, String)]) -> Option<&'static str> {
    let is_stream_operation = streams::STREAM.all_members().iter().any(|it| it.name == name) || name == "stream";
    Some(match name {
        _ if methods.iter().any(|(own, _)| *own == name) => return None,
        "size" | "length" if is("BaseStream") => "`count()` counts a stream; `toList()` makes it a list",
        "get" | "add" | "contains" | "isEmpty" if is("BaseStream") => {
            "a stream stores nothing; `toList()` makes it a list"
        }
        "size" | "length" if is("Array") => "write `length`, without parentheses",
        "length" if is("Collection") => "write `size()`",
        _ if is_stream_operation && is("Map") => "stream its `entrySet()`, `keySet()` or `values()`",
        _ if is_stream_operation && is("String") => "stream its `chars()` or `lines()`, or `split` it first",
        _ if is("Optional") && suggest(name, methods.iter().map(|it| it.0)).is_none() => {
            "take the value out first, with `orElse` or `get`, or work on it with `map`"
        }
        _ => return None,
    })
}
