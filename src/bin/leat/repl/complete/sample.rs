//! What a library member gives, found by running its own example. The library declares no result types.

use std::time::Duration;

use leat::Engine;
use leat::internal::syntax::{Token, TokenKind, tokens};
use leat::internal::value::Member;

use super::shape::Shape;

pub struct Sample {
    pub receiver: Option<Shape>,
    pub result: Shape,
}

impl Sample {
    /// The first use of `name` in a member's example.
    pub fn of(member: &Member, name: &str) -> Option<Sample> {
        let (script, _) = member.example()?;
        let tokens: Vec<_> = tokens(script).collect();
        let at = tokens.iter().position(|token| token.text == name)?;
        let (setup_end, start) = starts(&tokens[..at]);
        let up_to = |end: usize| run(&format!("{}{}", &script[..setup_end], script.get(start..end)?));
        let dot = at.checked_sub(1).map(|before| tokens[before]).filter(|token| token.text == ".");
        Some(Sample { receiver: dot.and_then(|dot| up_to(dot.start)), result: up_to(end_of_use(&tokens[at..])?)? })
    }
}

/// Where the last whole statement ends, and where the chain that the tokens end in starts.
fn starts(tokens: &[Token]) -> (usize, usize) {
    let (mut setup_end, mut start, mut outer) = (0, 0, Vec::new());
    for token in tokens {
        let end = token.range().end;
        match (token.kind, token.text) {
            (TokenKind::Open, _) => outer.push(std::mem::replace(&mut start, end)),
            (TokenKind::Close, _) => start = outer.pop().unwrap_or(0),
            (_, ";") if outer.is_empty() => (setup_end, start) = (end, end),
            (_, "<" | ">") => {}
            (TokenKind::Operator, _) | (_, "," | ";") => start = end,
            _ => {}
        }
    }
    (setup_end, start)
}

/// The end of the name that the tokens start with, or of its arguments.
fn end_of_use(tokens: &[Token]) -> Option<usize> {
    let is_call = tokens.get(1).is_some_and(|token| token.text == "(");
    let mut depth = 0;
    let last = tokens.iter().skip(is_call.into()).find(|token| {
        depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
        depth == 0
    });
    last.map(|token| token.range().end)
}

/// Runs a script in an engine of its own, which has no files, input or output.
fn run(script: &str) -> Option<Shape> {
    let mut engine = Engine::new();
    engine.on_print(|_| {}).on_print_error(|_| {}).on_warning(drop).set_threads(1).set_timeout(Duration::from_secs(1));
    let mut session = engine.session();
    let code = session.prepare("example", script).ok()?;
    session.enter(|cx| code.run(cx, &[]).map(|value| Shape::of(cx, &value))).ok()?
}
