//! Globs for one file name: `*`, `?`, `[a-z]`, `[!a-z]`, `{csv,txt}` and `\` before any of these.

use super::Path;
use crate::library::declare::Argument;
use crate::library::text::regex::{Anchor, Pattern};
use crate::value::{Callable, Ctx, Error, Function, Result, Value};

/// A test of paths, from a function or from a glob for their last name.
pub fn name_filter(cx: &mut Ctx, filter: &Value) -> Result<Callable> {
    let Value::Str(glob) = filter else { return Callable::new(filter) };
    let invalid = || Error::new("PatternSyntaxException", format!("{glob} is not a valid glob"));
    cx.reserve(8 * glob.len())?;
    cx.spend(glob.len())?;
    let pattern = Pattern::compile(cx, &translate(glob), 0)
        .map_err(|error| if error.halt().is_some() { error } else { invalid() })?;
    let test = Function::native(1, move |cx, args| {
        let path = Path::take(cx, &mut &*args)?;
        Ok(pattern.is_match(cx, path.last_name().unwrap_or_default(), Anchor::Both)?.into())
    });
    Ok(test.into())
}

fn translate(glob: &str) -> String {
    let (mut regex, mut chars) = (String::from("(?s)"), glob.chars().peekable());
    let (mut in_class, mut in_group) = (false, false);
    let literal = |char: char| format!("\\x{{{:x}}}", u32::from(char));
    while let Some(char) = chars.next() {
        match char {
            ']' | '-' if in_class => {
                in_class = char == '-';
                regex.push(char);
            }
            _ if in_class => regex += &literal(char),
            '[' => {
                in_class = true;
                regex += if chars.next_if_eq(&'!').is_some() { "[^" } else { "[" };
            }
            '{' | '}' if char == '{' || in_group => {
                in_group = char == '{';
                regex += if in_group { "(?:" } else { ")" };
            }
            ',' if in_group => regex.push('|'),
            '*' => regex += ".*",
            '?' => regex.push('.'),
            '\\' => regex += &literal(chars.next().unwrap_or(char)),
            _ => regex += &literal(char),
        }
    }
    regex
}
