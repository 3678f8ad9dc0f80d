//! Mistakes that show in a single token.

use crate::source::{Diagnostic, SourceId, Span};
use crate::syntax::scanner::{TEXT_BLOCK_QUOTES, Token, TokenKind};

/// Refuses a token that no script can hold. These come before other errors, since they derail what follows.
pub fn check_token(token: Token, source: SourceId) -> Result<(), Diagnostic> {
    let span = token.span(source);
    if !token.is_closed {
        return Err(unterminated(token, span));
    }
    let Some((message, replacement)) = replacement(token) else { return Ok(()) };
    let error = Diagnostic::new(message).label(span, format!("write `{replacement}` here"));
    Err(match token.kind {
        TokenKind::Unknown => error.help("word processors and web pages often swap these characters in"),
        _ => error,
    })
}

/// For a token from another language or a word processor: what is wrong with it, and what was meant.
pub fn replacement(token: Token) -> Option<(&'static str, &'static str)> {
    Some(match (token.kind, token.text) {
        (TokenKind::Operator, "=>") => ("the arrow is written `->`, not `=>`", "->"),
        (TokenKind::Operator, "===") => ("equality is written `==`, not `===`", "=="),
        (TokenKind::Operator, "!==") => ("inequality is written `!=`, not `!==`", "!="),
        (TokenKind::Unknown, "“" | "”" | "„") => ("a curly quote cannot start or end a string", "\""),
        (TokenKind::Unknown, "‘" | "’") => ("a curly quote cannot start or end a character", "'"),
        (TokenKind::Unknown, "–" | "—" | "−") => ("a dash is not a minus sign", "-"),
        (TokenKind::Unknown, "→") => ("the arrow is written `->`, not `→`", "->"),
        _ => return None,
    })
}

fn unterminated(token: Token, span: Span) -> Diagnostic {
    let (what, opener, help) = match token.kind {
        TokenKind::Comment => ("comment", "/*", "end it with `*/`"),
        TokenKind::Char => ("character", "'", r"end it with `'`; the quote itself is written `'\''`"),
        _ if token.text.starts_with(TEXT_BLOCK_QUOTES) => ("text block", TEXT_BLOCK_QUOTES, r#"end it with `"""`"#),
        _ => ("string", "\"", r#"end it with `"` on the same line; text of several lines goes between `"""`"#),
    };
    Diagnostic::new(format!("unterminated {what}"))
        .label(Span { end: span.start + opener.len() as u32, ..span }, format!("this {what} never ends"))
        .help(help)
}

pub fn unknown_character(token: Token, source: SourceId) -> Diagnostic {
    let character = token.text.chars().next().unwrap_or_default();
    let shown =
        if character.is_ascii_graphic() { format!("`{character}`") } else { format!("U+{:04X}", character as u32) };
    let error = Diagnostic::new(format!("unexpected character {shown}"))
        .label(token.span(source), "this can only stand in a string or a comment");
    match character {
        '#' => error.help("a comment starts with `//`"),
        '`' => error.help("put a string in double quotes"),
        _ => error,
    }
}
