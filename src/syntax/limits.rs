//! How large, deep and long a script may be, and the guard that checks it before parsing.

use super::angles::Angles;
use super::ast::BinaryOperator;
use super::scanner::{Token, TokenKind};
use crate::source::{Diagnostic, SourceId, Span};

/// The size of the largest script.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// How deep brackets may nest, and apart from them how deep forms without brackets may: `!!a`, `a = b = c`,
/// `x -> y -> z`, casts, type arguments, and the bodies of `if` and loops.
pub const MAX_NESTING: usize = 256;

/// How many calls, or operators of one precedence, may follow one another.
pub const MAX_CHAIN: usize = 10_000;

/// Allowed on top of each limit, for what stands around a nest or a chain: a class, a method, a source, a terminal.
const MARGIN: usize = 16;

/// The depth past which a script is refused. The grammar's `at_limit` rule holds the same number.
pub(super) const DEEPEST: usize = MAX_NESTING + MARGIN;

pub(super) fn check_size(text: &str, source: SourceId) -> Result<(), Diagnostic> {
    if text.len() <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    Err(Diagnostic::new(format!("the script is too large: the limit is {} MB", MAX_SOURCE_BYTES >> 20))
        .label(Span { source, start: 0, end: 0 }, format!("this script has {} bytes", text.len()))
        .help("keep data in a file of its own, and read it with `Files.lines`"))
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(format!("the code is nested too deeply: the limit is {MAX_NESTING} levels"))
        .label(span, "this is past the limit")
        .help("move the inner parts into variables or functions")
}

/// Measures brackets and chains, a token at a time.
pub(super) struct Guard<'t> {
    source: SourceId,
    previous: Option<Token<'t>>,
    chains: Chains,
    /// The chains that each open bracket interrupted.
    outer_chains: Vec<Chains>,
    /// The grammar stops reading `<` as a bracket at the limit, but leaves it to the guard to say so.
    angles: Angles<'t>,
}

/// The length so far of the chain at each precedence: `?:` first, then the binary operators, then links.
type Chains = [u16; LINKS + 1];
const CONDITIONALS: usize = 0;
const LINKS: usize = BinaryOperator::HIGHEST_PRECEDENCE + 1;

impl<'t> Guard<'t> {
    pub fn new(source: SourceId) -> Self {
        Guard { source, previous: None, chains: Chains::default(), outer_chains: Vec::new(), angles: Angles::default() }
    }

    pub fn admit(&mut self, token: Token<'t>) -> Result<(), Diagnostic> {
        if token.kind == TokenKind::Comment {
            return Ok(());
        }
        let previous = self.previous.replace(token).unwrap_or(token);
        self.measure_chain(previous, token)?;
        self.angles.track(previous, token);
        match token.kind {
            TokenKind::Open => self.outer_chains.push(std::mem::take(&mut self.chains)),
            TokenKind::Close => self.chains = self.outer_chains.pop().unwrap_or_default(),
            _ => {}
        }
        if self.outer_chains.len().max(self.angles.open().len()) > DEEPEST {
            return Err(too_deep(token.span(self.source)));
        }
        Ok(())
    }

    fn measure_chain(&mut self, previous: Token, token: Token) -> Result<(), Diagnostic> {
        let follows_operand = !matches!(previous.kind, TokenKind::Operator | TokenKind::Open | TokenKind::Punctuation);
        let precedence = match token.text {
            "," | ";" => return self.end_chains(CONDITIONALS),
            ":" => return self.end_chains(CONDITIONALS + 1),
            "?" => CONDITIONALS,
            "." | "::" | "++" | "--" | "[" => LINKS,
            "(" if previous.kind == TokenKind::Close => LINKS,
            _ if token.kind == TokenKind::Name && previous.kind != TokenKind::Punctuation => {
                return self.end_chains(LINKS);
            }
            symbol => match BinaryOperator::from_symbol(symbol) {
                Some(operator) if follows_operand => operator.precedence(),
                _ => return Ok(()),
            },
        };
        self.chains[precedence] += 1;
        if usize::from(self.chains[precedence]) > MAX_CHAIN + MARGIN {
            let items = if precedence == LINKS { "calls" } else { "operators" };
            return Err(Diagnostic::new(format!("the chain is too long: the limit is {MAX_CHAIN} {items}"))
                .label(token.span(self.source), "this is past the limit")
                .help("split it over several statements, or use a loop"));
        }
        self.end_chains(precedence + 1)
    }

    fn end_chains(&mut self, lowest_precedence: usize) -> Result<(), Diagnostic> {
        self.chains[lowest_precedence..].fill(0);
        Ok(())
    }
}
