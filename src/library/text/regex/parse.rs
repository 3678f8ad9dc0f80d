//! Reads a pattern in Java's syntax.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::class::{self, Atom};
use super::reader::{
    self, CASE_INSENSITIVE, DOTALL, MULTILINE, Reader, UNICODE_CASE, UNICODE_CHARACTER_CLASS, UNIX_LINES,
};
use super::tree::{Assertion, Case, LineEnds, Node, UNBOUNDED};
use crate::memory::Weight;
use crate::value::{Ctx, Result};

const LONGEST: usize = 1 << 19;

/// How deeply groups may nest. Everything that walks the tree recurses.
const DEEPEST: usize = 100;

/// What a script can ask of a pattern.
#[derive(Default)]
pub struct Outline {
    /// Those given, as the pattern's own `(?i)` and the like leave them.
    pub flags: i64,
    pub group_count: usize,
    pub names: Vec<(String, usize)>,
}

impl Outline {
    pub fn group_named(&self, name: &str) -> Option<usize> {
        self.names.iter().find(|(known, _)| known == name).map(|(_, number)| *number)
    }
}

pub struct Parsed {
    pub tree: Node,
    pub outline: Outline,
    pub has_references: bool,
    /// The memory of the tree.
    pub weight: Weight,
}

pub fn parse(cx: &mut Ctx, source: &str, flags: i64) -> Result<Parsed> {
    if source.len() > LONGEST {
        return Err(reader::syntax_error(source, None, "Pattern is too large"));
    }
    cx.reserve(source.len() * size_of::<char>())?;
    let reader = Reader::new(source, flags);
    let mut parser = Parser { reader, outline: Outline::default(), has_references: false, weight: Weight::default() };
    let tree = parser.choice(cx, 0)?;
    let Parser { reader, outline, has_references, weight } = parser;
    Ok(Parsed { tree, outline: Outline { flags: reader.flags, ..outline }, has_references, weight })
}

struct Parser<'a> {
    reader: Reader<'a>,
    outline: Outline,
    has_references: bool,
    weight: Weight,
}

impl Parser<'_> {
    /// Alternatives, up to the end of the pattern or, inside a group, past its `)`.
    fn choice(&mut self, cx: &mut Ctx, depth: usize) -> Result<Node> {
        let (mut choices, mut parts, mut is_repeatable) = (Vec::new(), Vec::new(), false);
        loop {
            cx.tick()?;
            self.weight.add(2 * size_of::<Node>());
            let part = match self.reader.token() {
                None if depth > 0 => return Err(self.reader.error("Unclosed group")),
                Some(')') if depth == 0 => {
                    return Err(self.reader.error_at(self.reader.at.checked_sub(2), "Unmatched closing ')'"));
                }
                None | Some(')') => break,
                Some('|') => {
                    choices.push(only_or(std::mem::take(&mut parts), Node::Sequence));
                    None
                }
                Some(first @ ('*' | '+' | '?' | '{')) => {
                    let body = parts.pop_if(|_| is_repeatable);
                    parts.push(self.repetition(first, body)?);
                    None
                }
                Some('(') => self.group(cx, depth + 1)?,
                Some(char) => Some(self.single(cx, char)?),
            };
            is_repeatable = part.is_some();
            parts.extend(part);
        }
        choices.push(only_or(parts, Node::Sequence));
        Ok(only_or(choices, Node::Choice))
    }

    /// What starts with `char` and has no parts.
    fn single(&mut self, cx: &mut Ctx, char: char) -> Result<Node> {
        let ends = self.line_ends();
        let node = match char {
            '[' => Node::Set(class::bracketed(cx, &mut self.reader, 0)?),
            '\\' => self.escape()?,
            '.' => {
                let mut set = set_of(if self.reader.has(DOTALL) { &[] } else { ends.chars() });
                set.negate();
                Node::Set(set)
            }
            '^' if self.reader.has(MULTILINE) => Node::Assert(Assertion::LineStart(ends)),
            '^' => Node::Assert(Assertion::TextStart),
            '$' if self.reader.has(MULTILINE) => Node::Assert(Assertion::LineEnd(ends)),
            '$' => Node::Assert(Assertion::LastLineEnd(ends)),
            _ => self.atom(Atom::Char(char)),
        };
        if let Node::Set(set) = &node {
            self.weight.add(2 * size_of_val(set.ranges()));
            class::pay_for(cx, &self.reader, set)?;
        }
        Ok(node)
    }

    fn line_ends(&self) -> LineEnds {
        if self.reader.has(UNIX_LINES) { LineEnds::Unix } else { LineEnds::Any }
    }

    fn atom(&self, atom: Atom) -> Node {
        match atom {
            Atom::Char(char) if !self.reader.has(CASE_INSENSITIVE) => Node::Char(char),
            atom => Node::Set(atom.into_set(&self.reader)),
        }
    }

    fn repetition(&mut self, first: char, body: Option<Node>) -> Result<Node> {
        let (least, most) = match first {
            '*' => (0, UNBOUNDED),
            '+' => (1, UNBOUNDED),
            '?' => (0, 1),
            _ => self.counts()?,
        };
        let body = body.ok_or_else(|| self.reader.error(&format!("Dangling meta character '{first}'")))?;
        let mode = self.reader.take_if(|mode| matches!(mode, '?' | '+'));
        // In Java, a possessive repetition does not go back into one turn even to reach its least count.
        let is_each_atomic = mode == Some('+') && least > 1 && !body.children().is_empty();
        let body = if is_each_atomic { Node::Atomic(Box::new(body)) } else { body };
        let repeat = Node::Repeat { body: Box::new(body), least, most, is_lazy: mode == Some('?') };
        Ok(if mode == Some('+') { Node::Atomic(Box::new(repeat)) } else { repeat })
    }

    /// `{n}`, `{n,}` or `{n,m}`, after the brace.
    fn counts(&mut self) -> Result<(usize, usize)> {
        let reader = &mut self.reader;
        let least = reader.take_while(|char| char.is_ascii_digit());
        if least.is_empty() {
            return Err(reader.error_at(Some(reader.at), "Illegal repetition"));
        }
        let most = if reader.eat(',') { reader.take_while(|char| char.is_ascii_digit()) } else { least.clone() };
        if reader.take() != Some('}') {
            return Err(reader.error("Unclosed counted closure"));
        }
        match (least.parse::<i32>(), if most.is_empty() { Ok(i32::MAX) } else { most.parse() }) {
            (Ok(low), Ok(i32::MAX)) => Ok((low as usize, UNBOUNDED)),
            (Ok(low), Ok(high)) if low <= high => Ok((low as usize, high as usize)),
            _ => Err(reader.error("Illegal repetition range")),
        }
    }

    /// A group, after its `(`. It is `None` if it only sets flags.
    fn group(&mut self, cx: &mut Ctx, depth: usize) -> Result<Option<Node>> {
        if depth > DEEPEST {
            return Err(self.reader.error("Groups are nested too deeply"));
        }
        let outer_flags = self.reader.flags;
        let body = |parser: &mut Self, cx: &mut Ctx| {
            let body = parser.choice(cx, depth);
            parser.reader.flags = outer_flags;
            body.map(Box::new)
        };
        if self.reader.eat('?') {
            let is_behind = self.reader.eat('<');
            if let Some(kind) = self.reader.take_if(|kind| matches!(kind, '=' | '!')) {
                return Ok(Some(Node::Look { body: body(self, cx)?, is_behind, is_negated: kind == '!' }));
            } else if is_behind {
                self.name_next_group(cx)?;
            } else if self.reader.eat('>') {
                return Ok(Some(Node::Atomic(body(self, cx)?)));
            } else {
                return self.inline_flags()?.then(|| body(self, cx).map(|body| *body)).transpose();
            }
        }
        self.outline.group_count += 1;
        Ok(Some(Node::Group(self.outline.group_count, body(self, cx)?)))
    }

    fn name_next_group(&mut self, cx: &mut Ctx) -> Result<()> {
        let name = self.group_name()?;
        cx.spend(self.outline.names.len() / 16)?;
        if self.outline.group_named(&name).is_some() {
            return Err(self.reader.error(&format!("Named capturing group <{name}> is already defined")));
        }
        self.outline.names.push((name, self.outline.group_count + 1));
        Ok(())
    }

    /// `(?i-s)` or `(?i-s:`, after the question mark. Tells whether a body follows.
    fn inline_flags(&mut self) -> Result<bool> {
        let mut on = true;
        loop {
            let flag = match self.reader.take() {
                Some('i') => CASE_INSENSITIVE,
                Some('d') => UNIX_LINES,
                Some('m') => MULTILINE,
                Some('s') => DOTALL,
                Some('u') => UNICODE_CASE,
                Some('x') => reader::COMMENTS,
                Some('U') => UNICODE_CHARACTER_CLASS | UNICODE_CASE,
                Some('-') if on => {
                    on = false;
                    continue;
                }
                Some(end @ (':' | ')')) => return Ok(end == ':'),
                _ => return Err(self.reader.error("Unknown inline modifier")),
            };
            self.reader.flags = if on { self.reader.flags | flag } else { self.reader.flags & !flag };
        }
    }

    /// A name and its `>`.
    fn group_name(&mut self) -> Result<String> {
        let start = self.reader.at;
        let name = self.reader.take_while(|char| char.is_ascii_alphanumeric());
        if !name.starts_with(|char: char| char.is_ascii_alphabetic()) {
            return Err(self.reader.error_at(Some(start), "capturing group name does not start with a Latin letter"));
        }
        match self.reader.take() {
            Some('>') => Ok(name),
            _ => Err(self.reader.error("named capturing group is missing trailing '>'")),
        }
    }

    /// The escapes that mean something only outside brackets, and then the rest.
    fn escape(&mut self) -> Result<Node> {
        Ok(match self.reader.take_if(|letter| "AzZGbBRk123456789".contains(letter)) {
            None => class::escape(&mut self.reader).map(|atom| self.atom(atom))?,
            Some('A') => Node::Assert(Assertion::TextStart),
            Some('z') => Node::Assert(Assertion::TextEnd),
            Some('Z') => Node::Assert(Assertion::LastLineEnd(self.line_ends())),
            Some('G') => Node::Assert(Assertion::SearchStart),
            Some('R') => {
                self.weight.add(8 * size_of::<Node>());
                let single = set_of(&[LineEnds::Any.chars(), &['\x0B', '\x0C']].concat());
                Node::Choice(vec![Node::Sequence(vec![Node::Char('\r'), Node::Char('\n')]), Node::Set(single)])
            }
            Some(letter @ ('b' | 'B')) => Node::Assert(Assertion::Boundary {
                is_unicode: self.reader.has(UNICODE_CHARACTER_CLASS),
                is_negated: letter == 'B',
            }),
            Some('k') => {
                let name = if self.reader.eat('<') { self.group_name()? } else { String::new() };
                let unknown = || self.reader.error(&format!("named capturing group <{name}> does not exist"));
                self.reference(self.outline.group_named(&name).ok_or_else(unknown)?)
            }
            Some(first) => {
                // Further digits belong to the number only while that names a group.
                let longer = |number: usize, digit: char| Some(number * 10 + digit.to_digit(10)? as usize);
                let (mut number, groups) = (longer(0, first).unwrap_or(0), self.outline.group_count);
                while let Some(next) = self.reader.peek(0).and_then(|it| longer(number, it)).filter(|&n| n <= groups) {
                    (number, self.reader.at) = (next, self.reader.at + 1);
                }
                self.reference(number)
            }
        })
    }

    fn reference(&mut self, number: usize) -> Node {
        self.has_references = true;
        let case = match (self.reader.has(CASE_INSENSITIVE), self.reader.has(UNICODE_CASE | UNICODE_CHARACTER_CLASS)) {
            (false, _) => Case::Exact,
            (true, false) => Case::Ascii,
            (true, true) => Case::Unicode,
        };
        Node::Reference(number, case)
    }
}

fn only_or(mut parts: Vec<Node>, join: fn(Vec<Node>) -> Node) -> Node {
    parts.shrink_to_fit();
    <[Node; 1]>::try_from(parts).map_or_else(join, |[only]| only)
}

fn set_of(chars: &[char]) -> ClassUnicode {
    ClassUnicode::new(chars.iter().map(|&char| ClassUnicodeRange::new(char, char)))
}
