//! A pattern as a tree. The flags have been applied: every class is spelled out, and every anchor is of one kind.

use regex_syntax::hir::ClassUnicode;

/// The `most` of a repetition that has no bound.
pub const UNBOUNDED: usize = usize::MAX;

pub enum Node {
    Char(char),
    Set(ClassUnicode),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Group(usize, Box<Node>),
    /// A possessive repetition is a greedy one inside [`Node::Atomic`].
    Repeat {
        body: Box<Node>,
        least: usize,
        most: usize,
        is_lazy: bool,
    },
    Atomic(Box<Node>),
    Look {
        body: Box<Node>,
        is_behind: bool,
        is_negated: bool,
    },
    Reference(usize, Case),
    Assert(Assertion),
}

/// Which letters a back-reference matches in either case.
#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Exact,
    Ascii,
    Unicode,
}

#[derive(Clone, Copy)]
pub enum Assertion {
    TextStart,
    TextEnd,
    /// `\G`.
    SearchStart,
    LineStart(LineEnds),
    LineEnd(LineEnds),
    /// At the end, or before a line end that is the last of the text.
    LastLineEnd(LineEnds),
    Boundary {
        is_unicode: bool,
        is_negated: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum LineEnds {
    Unix,
    Any,
}

impl Node {
    pub fn children(&self) -> &[Node] {
        match self {
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Group(_, body) | Node::Repeat { body, .. } | Node::Atomic(body) | Node::Look { body, .. } => {
                std::slice::from_ref(body)
            }
            _ => &[],
        }
    }

    /// The fewest and the most characters that it can match.
    pub fn lengths(&self) -> (usize, usize) {
        let parts = self.children().iter().map(Node::lengths);
        match self {
            Node::Char(_) | Node::Set(_) => (1, 1),
            Node::Look { .. } | Node::Assert(_) => (0, 0),
            Node::Reference(..) => (0, UNBOUNDED),
            Node::Choice(_) => parts.fold((UNBOUNDED, 0), |all, part| (all.0.min(part.0), all.1.max(part.1))),
            Node::Repeat { body, least, most, .. } => {
                let (shortest, longest) = body.lengths();
                (shortest.saturating_mul(*least), longest.saturating_mul(*most))
            }
            _ => parts.fold((0, 0), |all, part| (part.0.saturating_add(all.0), part.1.saturating_add(all.1))),
        }
    }
}

impl Assertion {
    pub fn holds(self, text: &str, at: usize, search_start: Option<usize>) -> bool {
        let (before, after) = text.split_at(at);
        let splits_line_end = |ends| ends == LineEnds::Any && before.ends_with('\r') && after.starts_with('\n');
        match self {
            Assertion::TextStart => at == 0,
            Assertion::TextEnd => after.is_empty(),
            Assertion::SearchStart => search_start == Some(at),
            Assertion::LineStart(ends) => {
                !after.is_empty() && before.chars().next_back().is_none_or(|it| ends.has(it)) && !splits_line_end(ends)
            }
            Assertion::LineEnd(ends) => after.chars().next().is_none_or(|it| ends.has(it)) && !splits_line_end(ends),
            Assertion::LastLineEnd(ends) => {
                let is_last = after.chars().nth(1).is_none() || after == "\r\n";
                is_last && Assertion::LineEnd(ends).holds(text, at, None)
            }
            Assertion::Boundary { is_unicode, is_negated } => {
                let is_word = |char: char| match char.is_ascii() {
                    true => char.is_ascii_alphanumeric() || char == '_',
                    false => is_unicode && regex_syntax::is_word_character(char),
                };
                let sides = [before.chars().next_back(), after.chars().next()].map(|char| char.is_some_and(is_word));
                (sides[0] != sides[1]) != is_negated
            }
        }
    }
}

impl LineEnds {
    pub fn chars(self) -> &'static [char] {
        if self == LineEnds::Unix { &['\n'] } else { &['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'] }
    }

    fn has(self, char: char) -> bool {
        self.chars().contains(&char)
    }
}
