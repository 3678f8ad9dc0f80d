//! Text to syntax tree.
//!
//! One pass over the [tokens] refuses what is malformed or past the [limits]. pest then reads the text by
//! `grammar/leat.pest`, which marks an error with a node rather than failing, and `build` makes the [tree](ast).

mod angles;
pub mod ast;
mod build;
mod errors;
mod grammar;
pub mod limits;
mod literal;
mod mend;
mod meter;
mod nesting_guard;
mod operator;
mod recover;
mod scanner;

pub use mend::{Mended, mend};
pub use meter::{Meter, weight_of};
pub use recover::{Recovery, recover};
pub use scanner::{Token, TokenKind, tokens};

use crate::source::{Diagnostic, SourceId};
use errors::Brackets;
use nesting_guard::NestingGuard;
use scanner::Scanner;

/// Reads a script, or says what the first thing wrong with it is.
pub fn parse(text: &str, source: SourceId) -> Result<ast::Script, Diagnostic> {
    read(text, source).map_err(|(error, _)| error)
}

/// [`parse`], with what the grammar lacked if that is the error.
fn read(text: &str, source: SourceId) -> Result<ast::Script, (Diagnostic, Option<grammar::Failure>)> {
    check_tokens(text, source).map_err(|error| (error, None))?;
    let explain = |failure| if meter::goes_on() { errors::explain(text, source, failure) } else { stopped() };
    let nodes = grammar::parse(text).map_err(|failure| (explain(failure), Some(failure)))?;
    build::script(nodes, source).map_err(|error| (error, None))
}

fn check_tokens(text: &str, source: SourceId) -> Result<(), Diagnostic> {
    limits::check_size(text, source)?;
    let mut guard = limits::Guard::new(source);
    let mut nesting_guard = NestingGuard::new(text, source);
    Scanner::new(text).take_while(|_| meter::goes_on()).try_for_each(|token| {
        errors::check_token(token, source)?;
        guard.admit(token)?;
        nesting_guard.admit(token)
    })
}

/// [`parse`], which fails as soon as the meter refuses.
pub fn parse_within(text: &str, source: SourceId, meter: Meter) -> Result<ast::Script, Diagnostic> {
    limits::check_size(text, source)?;
    meter::metered(text, meter, || parse(text, source)).unwrap_or_else(|| Err(stopped()))
}

fn stopped() -> Diagnostic {
    Diagnostic::new("a limit has stopped the parser")
}

/// Whether the text is the start of something, so that a REPL should read another line before it runs it.
///
/// While a bracket is open the answer is yes even after a mistake, so that a pasted program fails as a whole.
pub fn is_unfinished(text: &str) -> bool {
    let mut guard = limits::Guard::new(SourceId::LIBRARY);
    let mut brackets = Brackets::default();
    let mut end = 0;
    for token in Scanner::new(text) {
        if !token.is_closed {
            return token.kind == TokenKind::Comment || token.text.starts_with(scanner::TEXT_BLOCK_QUOTES);
        }
        if guard.admit(token).is_err() || !brackets.track(token) {
            return false;
        }
        if token.kind != TokenKind::Comment {
            end = token.end();
        }
    }
    brackets.innermost().is_some() || grammar::parse(text).is_err_and(|failure| failure.offset >= end)
}

/// The words of a text that could be names, in order.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    Scanner::new(text).filter(|token| token.kind == TokenKind::Name).map(|token| token.text)
}

/// Runs a derived operation, such as `clone`, on a tree that may be as deep as the limits allow.
pub(crate) fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(4 << 20, 16 << 20, work)
}

/// Runs one level of a recursive walk over a tree, on a new piece of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, walk)
}
