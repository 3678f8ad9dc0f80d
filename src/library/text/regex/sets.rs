//! Sets of characters and of bytes, in the form in which a search tests them.

use regex_syntax::hir::ClassUnicodeRange;

use super::tree::Node;

#[derive(Clone, Copy, Default)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    /// The bytes that a match of `node` can start with, or `None` if it can be empty.
    pub fn starting(node: &Node) -> Option<ByteSet> {
        let mut set = ByteSet::default();
        (!set.add_starts(node)).then_some(set)
    }

    /// Tells whether `node` can be empty, so that what follows it can come first too.
    fn add_starts(&mut self, node: &Node) -> bool {
        match node {
            Node::Char(char) => self.add_range(*char, *char),
            Node::Set(set) => set.ranges().iter().for_each(|range| self.add_range(range.start(), range.end())),
            Node::Look { .. } | Node::Assert(_) => return true,
            Node::Reference(..) => {
                self.add_range('\0', char::MAX);
                return true;
            }
            Node::Choice(choices) => return choices.iter().filter(|choice| self.add_starts(choice)).count() > 0,
            Node::Repeat { body, least, .. } => return self.add_starts(body) || *least == 0,
            Node::Sequence(_) | Node::Group(..) | Node::Atomic(_) => {
                return node.children().iter().all(|part| self.add_starts(part));
            }
        }
        false
    }

    /// Adds the first bytes of a range of characters, and none that continues a character.
    fn add_range(&mut self, first: char, last: char) {
        let lead = |char: char| char.encode_utf8(&mut [0; 4]).as_bytes()[0];
        for byte in (lead(first)..=lead(last)).filter(|byte| !is_continuation(*byte)) {
            self.0[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    /// Its one byte, if it has no other.
    pub fn only(&self) -> Option<u8> {
        let count: u32 = self.0.iter().map(|word| word.count_ones()).sum();
        if count == 1 { (0..=u8::MAX).find(|byte| self.has(*byte)) } else { None }
    }
}

#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

pub struct CharSet {
    first_bytes: ByteSet,
    ranges: Box<[ClassUnicodeRange]>,
}

impl CharSet {
    /// The set of a node that matches just one character.
    pub fn of(node: &Node) -> Option<CharSet> {
        let ranges = match node {
            Node::Char(char) => [ClassUnicodeRange::new(*char, *char)].into(),
            Node::Set(set) => set.ranges().into(),
            _ => return None,
        };
        Some(CharSet { first_bytes: ByteSet::starting(node)?, ranges })
    }

    /// The place after the character at `at`, if that is a member.
    #[inline(always)]
    pub fn step(&self, text: &str, at: usize) -> Option<usize> {
        let byte = *text.as_bytes().get(at).filter(|byte| self.first_bytes.has(**byte))?;
        if byte.is_ascii() { Some(at + 1) } else { self.step_wide(text, at) }
    }

    fn step_wide(&self, text: &str, at: usize) -> Option<usize> {
        let char = text[at..].chars().next()?;
        let range = self.ranges.get(self.ranges.partition_point(|range| range.end() < char))?;
        (range.start() <= char).then_some(at + char.len_utf8())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ranges)
    }
}
