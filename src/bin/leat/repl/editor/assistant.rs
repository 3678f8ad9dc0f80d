//! What the line editor asks while the user types.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use leat::internal::inspect::{Ink, fit};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter, HistoryHinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::discard::Discard;
use super::highlight::highlight;
use crate::inspect::look;
use crate::repl::commands::{Invocation, Takes};
use crate::repl::shell::Shell;
use crate::repl::{complete, pieces};

const INDENT: &str = "    ";

pub struct Assistant<'a> {
    shell: &'a RefCell<Shell>,
    discard: Discard,
    /// Whether the text is being drawn for the last time, with no brackets marked.
    is_final: Cell<bool>,
}

/// Faint text after the cursor.
pub enum Suggestion {
    /// The rest of an earlier entry, which the right arrow accepts.
    Recalled(String),
    Remark(String),
}

impl Assistant<'_> {
    pub fn new(shell: &RefCell<Shell>, discard: Discard) -> Assistant<'_> {
        Assistant { shell, discard, is_final: Cell::new(false) }
    }
}

impl Helper for Assistant<'_> {}

impl Completer for Assistant<'_> {
    type Candidate = Pair;

    fn complete(&self, text: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |text: String| Pair { display: text.clone(), replacement: text };
        let before = &text[..cursor];
        if before.rsplit('\n').next().is_some_and(|line| line.trim().is_empty()) {
            return Ok((cursor, vec![pair(INDENT.into())]));
        }
        let takes_file = Invocation::of(before).is_some_and(|it| it.takes() == Some(Takes::File));
        if takes_file && before.trim_start().contains(' ') {
            return FilenameCompleter::new().complete_path(text, cursor);
        }
        let (start, words) = complete::complete(&self.shell.borrow(), text, cursor);
        if words.is_empty() && complete::is_in_string(before) {
            return FilenameCompleter::new().complete_path(text, cursor);
        }
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Hinter for Assistant<'_> {
    type Hint = Suggestion;

    fn hint(&self, text: &str, cursor: usize, context: &Context) -> Option<Suggestion> {
        // Editing goes on, so an earlier Ctrl-C went to a question such as "display all?".
        self.discard.take();
        let look = look();
        if cursor < text.len() {
            return None;
        } else if text.ends_with('\n') {
            return pieces::awaits_more(text).then(|| Suggestion::Remark("  … (Ctrl-C discards)".into()));
        } else if !look.color {
            // Without colour, the others would look like typed text.
            return None;
        }
        let used = super::PROMPT.len() + text.rsplit('\n').next().map_or(0, str::len);
        let signature = text.ends_with('(').then(|| complete::signature(&self.shell.borrow(), text)).flatten();
        let room = look.width.saturating_sub(used + 1);
        signature.filter(|_| room > 8).map(|signature| Suggestion::Remark(fit(&signature, room))).or_else(|| {
            let rest = HistoryHinter::new().hint(text, cursor, context);
            rest.filter(|rest| !rest.contains(char::is_control)).map(Suggestion::Recalled)
        })
    }
}

impl Hint for Suggestion {
    fn display(&self) -> &str {
        let (Suggestion::Recalled(text) | Suggestion::Remark(text)) = self;
        text
    }

    fn completion(&self) -> Option<&str> {
        if let Suggestion::Recalled(text) = self { Some(text) } else { None }
    }
}

impl Highlighter for Assistant<'_> {
    fn highlight<'l>(&self, text: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight(text, (!self.is_final.get()).then_some(cursor)).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        look().paint(Ink::Faint, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Assistant<'_> {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let awaits_more = pieces::awaits_more(context.input());
        Ok(if awaits_more { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
