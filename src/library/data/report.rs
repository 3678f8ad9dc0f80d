//! Errors and warnings that name a place in a data file.

use crate::library::system::Console;
use crate::source::{Diagnostic, Span};
use crate::value::{Ctx, Error, Str};

/// The service that hands a warning to the host. Without it, warnings are dropped.
pub struct Warnings(pub fn(&Ctx, Diagnostic));

/// Something wrong or doubtful in a file, before it is given its place.
#[derive(Clone, Debug)]
pub struct Finding {
    pub cause: String,
    pub advice: String,
}

impl Finding {
    pub fn new(cause: impl Into<String>, advice: impl Into<String>) -> Finding {
        Finding { cause: cause.into(), advice: advice.into() }
    }
}

/// What messages call a file, and the call that named it.
#[derive(Clone)]
pub struct FileName {
    pub name: Str,
    pub site: Span,
}

impl FileName {
    #[cold]
    pub fn error(&self, line: u64, finding: Finding) -> Error {
        Error::new("UncheckedIOException", self.placed(line, &finding)).help(finding.advice)
    }

    #[cold]
    pub fn warn(&self, cx: &mut Ctx, line: u64, finding: Finding) {
        let mut warning = Diagnostic::new(self.placed(line, &finding)).help(finding.advice);
        if self.site.is_shown() {
            warning = warning.label(self.site, "read here");
        }
        if let Some(&Warnings(warn)) = cx.services.get() {
            // The output so far comes first. The script's next print meets the same failure.
            drop(Console::flush(cx));
            warn(cx, warning);
        }
    }

    pub fn origin(&self, line: u64) -> String {
        format!("line {line} of {}", inert(&self.name, usize::MAX))
    }

    fn placed(&self, line: u64, finding: &Finding) -> String {
        format!("{}, line {line}: {}", inert(&self.name, usize::MAX), finding.cause)
    }
}

/// The start of a file's text, in quotes.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", inert(text, 60))
}

/// A name from a file, in backquotes.
pub fn named(name: &str) -> String {
    format!("`{}`", inert(name, 60))
}

/// The first names of a list.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 50;
    let mut names = names.into_iter();
    let list = names.by_ref().take(MOST).map(|name| inert(name, 60)).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}

/// Up to `most` characters, of which none can act on a terminal.
fn inert(text: &str, most: usize) -> String {
    let (mut chars, mut out) = (text.chars(), String::new());
    for char in chars.by_ref().take(most) {
        if acts_on_terminal(char) { out.extend(char.escape_default()) } else { out.push(char) }
    }
    out.extend(chars.next().map(|_| '…'));
    out
}

/// Whether a character would move the cursor, or reorder what is shown.
pub fn acts_on_terminal(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
