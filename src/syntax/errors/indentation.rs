//! Where a `}` was left out, going by how the lines are indented.
//!
//! By count alone it is always the outermost block that stays open, since each `}` after the gap closes the block
//! inside its own.

use crate::syntax::scanner::{Scanner, Token, TokenKind};

/// A block that the indentation ends with no `}`.
pub struct Gap<'t> {
    pub opener: Token<'t>,
    /// The last token that is indented as part of it.
    pub last: Token<'t>,
}

struct OpenBlock<'t> {
    opener: Token<'t>,
    indent: usize,
    /// The token before the first line that is not indented further than the opener's.
    last: Option<Token<'t>>,
}

/// The first block whose `}` stands to the left of the line that opens it, and so belongs to an outer one.
pub fn find_gap(text: &str) -> Option<Gap<'_>> {
    let mut blocks: Vec<OpenBlock> = Vec::new();
    let (mut previous, mut indent, mut parentheses) = (None::<Token>, 0, 0usize);
    for token in Scanner::new(text).filter(|token| token.kind != TokenKind::Comment) {
        let before = &text[previous.map_or(0, |previous| previous.end())..token.start];
        let column = before.rfind(['\n', '\r']).map(|line_end| before.len() - line_end - 1);
        // A header that runs over several lines is indented as its first.
        let starts_statement =
            parentheses == 0 && previous.is_none_or(|previous| matches!(previous.text, ";" | "{" | "}"));
        indent = column.filter(|&column| starts_statement || column < indent).unwrap_or(indent);
        if let Some(block) = blocks.last_mut().filter(|block| column.is_some_and(|column| column <= block.indent)) {
            block.last = block.last.or(previous);
        }
        match token.text {
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            "{" => blocks.push(OpenBlock { opener: token, indent, last: None }),
            "}" => {
                let block = blocks.pop()?;
                if column.is_some_and(|column| column < block.indent) {
                    return Some(Gap { opener: block.opener, last: block.last? });
                }
            }
            _ => {}
        }
        previous = Some(token);
    }
    let block = blocks.pop()?;
    Some(Gap { opener: block.opener, last: block.last? })
}
