//! The methods of `String` that take a pattern.

use super::engine::Regex;
use super::replace::replace;
use super::search::Anchor;
use super::split::Split;
use crate::library::declare::members;
use crate::library::text::argument::string_array;
use crate::value::Str;

members! {
    pub static MEMBERS;

    /// The pieces between the matches of a regex. Without a limit, empty pieces at the end are dropped.
    /// Arrays.toString("a, b,c".split(",\\s*")) => [a, b, c]
    /// java String: String[] split(String)
    /// java String: String[] split(String, int)
    Method split(cx, this: &Str, regex: &str, limit: Option<i64>): Pure {
        string_array(Split { limit: limit.unwrap_or(0), keep_delimiters: false }.at_source(cx, this, regex)?)
    }

    /// As `split`, with each match between its two pieces.
    /// Arrays.toString("1+2-3".splitWithDelimiters("[+-]", 0)) => [1, +, 2, -, 3]
    /// java String: String[] splitWithDelimiters(String, int)
    Method splitWithDelimiters(cx, this: &Str, regex: &str, limit: i64): Pure {
        string_array(Split { limit, keep_delimiters: true }.at_source(cx, this, regex)?)
    }

    /// Whether a regex matches all of it.
    /// "a12".matches("[a-z]\\d+") => true
    /// java String: boolean matches(String)
    Method matches(cx, this: &str, regex: &str): Pure {
        Regex::compile(cx, regex, 0)?.is_match(cx, this, Anchor::Both)?
    }

    /// With every match of a regex replaced. `$1` stands for the first group.
    /// "a1b22".replaceAll("(\\d+)", "<$1>") => a<1>b<22>
    /// java String: String replaceAll(String, String)
    Method replaceAll(cx, this: &Str, regex: &str, replacement: &str): Pure {
        let regex = Regex::compile(cx, regex, 0)?;
        replace(cx, &regex, this, usize::MAX, replacement)?
    }

    /// With the first match of a regex replaced.
    /// "a1b22".replaceFirst("\\d", "#") => a#b22
    /// java String: String replaceFirst(String, String)
    Method replaceFirst(cx, this: &Str, regex: &str, replacement: &str): Pure {
        let regex = Regex::compile(cx, regex, 0)?;
        replace(cx, &regex, this, 1, replacement)?
    }
}
