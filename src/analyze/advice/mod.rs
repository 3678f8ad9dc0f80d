//! What to say about a mistake, in words that a learner can act on.

mod members;
mod values;

use super::error;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::Name;
use crate::value::NativeClass;

/// For a static method that only the leat dialect lets stand alone.
pub fn needs_prefix(class: &NativeClass, name: &Name) -> Diagnostic {
    let help = match (class.simple_name(), name.text.as_str()) {
        ("Globals", "print") => "write `System.out.println(...)` or `IO.println(...)`".to_owned(),
        ("Globals", "lines") => "write `Files.lines(Path.of(...))`".to_owned(),
        ("Globals", "range" | "rangeClosed") => format!("write `IntStream.{}(...)`", name.text),
        ("Globals", _) => "it is a short form of the leat dialect".to_owned(),
        (class_name, name) => format!("write `{class_name}.{name}(...)`, or `import static {}.{name};`", class.name),
    };
    error(format!("unknown function `{}`", name.text), name.span, "not declared or imported").help(help)
}

pub fn changes_when_captured(name: &str, captured: Span, changed: Span) -> Diagnostic {
    let message = format!("a lambda or an inner class cannot use `{name}`, because it changes");
    let mut diagnostic = error(message, captured, "used here");
    if changed != captured {
        diagnostic = diagnostic.label(changed, "changed here");
    }
    diagnostic.help(
        "copy it to a variable that does not change, or let the stream compute the result, as `sum` and `count` do",
    )
}
