//! Runs the parser that pest generates from the grammar.

use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pairs;
use pest::{ParseResult, Parser, ParserState};

use super::{errors, meter};
pub(super) use generated::Rule;

#[allow(clippy::all, unused, reason = "build.rs writes it")]
mod generated {
    pub struct Grammar;

    include!(concat!(env!("OUT_DIR"), "/grammar.rs"));
}

/// The generated parser calls this between any two tokens. Once it fails it goes on failing, so parsing soon ends.
#[inline]
fn check(state: Box<ParserState<'_, Rule>>) -> ParseResult<Box<ParserState<'_, Rule>>> {
    if meter::goes_on() { state.check_stack_limit() } else { Err(state) }
}

/// Holds the deepest script within the limits in a debug build. Only the part in use takes up memory.
const DEEP_STACK_BYTES: usize = 64 << 20;

/// The first of the grammar's error rules that matched.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub rule: Rule,
    pub offset: usize,
}

/// The top-level nodes of a script whose brackets are within the limits.
pub(super) fn parse(text: &str) -> Result<Pairs<'_, Rule>, Failure> {
    let attempt = || generated::Grammar::parse(Rule::script, text.trim_end()).map_err(failure_of);
    // The grammar matches any text, so pest fails only when it finds the native stack nearly full.
    let nodes = attempt().or_else(|_| stacker::grow(DEEP_STACK_BYTES, attempt))?;
    match nodes.clone().flatten().find(|node| errors::is_error(node.as_rule()) || !meter::goes_on()) {
        Some(node) => Err(Failure { rule: node.as_rule(), offset: node.as_span().start() }),
        None => Ok(nodes),
    }
}

fn failure_of(error: Error<Rule>) -> Failure {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let is_out_of_stack = matches!(error.variant, ErrorVariant::CustomError { .. });
    Failure { rule: if is_out_of_stack { Rule::too_deep } else { Rule::missing_statement }, offset }
}

/// Whether a word is reserved, and so cannot be a name.
pub(super) fn is_keyword(word: &str) -> bool {
    generated::Grammar::parse(Rule::keyword, word).is_ok()
}
