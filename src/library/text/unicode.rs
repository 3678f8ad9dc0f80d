//! Java's classes and cases of characters, from the Unicode tables that the regex engine already carries.

use std::sync::OnceLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// A set of characters, looked up the first time it is needed.
pub struct CharSet {
    /// In the syntax of the `regex` crate.
    expression: &'static str,
    class: OnceLock<ClassUnicode>,
}

pub static LETTER: CharSet = CharSet::new(r"\p{L}");
pub static DIGIT: CharSet = CharSet::new(r"\p{Nd}");
pub static SPACE: CharSet = CharSet::new(r"\p{Z}");
pub static TITLE_CASE: CharSet = CharSet::new(r"\p{Lt}");
pub static ASSIGNED: CharSet = CharSet::new(r"\P{Cn}");
pub static IDEOGRAPHIC: CharSet = CharSet::new(r"\p{Ideographic}");
pub static MIRRORED: CharSet = CharSet::new(r"\p{Bidi_Mirrored}");
pub static IGNORABLE: CharSet = CharSet::new(r"[\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}]");
pub static JAVA_START: CharSet = CharSet::new(r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]");
pub static JAVA_PART: CharSet =
    CharSet::new(r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}]");
pub static IDENTIFIER_START: CharSet = CharSet::new(r"\p{ID_Start}");
pub static IDENTIFIER_PART: CharSet = CharSet::new(r"[\p{ID_Continue}\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}]");

impl CharSet {
    pub const fn new(expression: &'static str) -> CharSet {
        CharSet { expression, class: OnceLock::new() }
    }

    pub fn class(&self) -> &ClassUnicode {
        self.class.get_or_init(|| class_of(self.expression).unwrap_or_else(ClassUnicode::empty))
    }

    pub fn contains(&self, char: char) -> bool {
        self.range_start(char).is_some()
    }

    /// Where the run of members that holds `char` starts.
    fn range_start(&self, char: char) -> Option<char> {
        let ranges = self.class().ranges();
        let range = ranges.get(ranges.partition_point(|range| range.end() < char))?;
        Some(range.start()).filter(|&start| start <= char)
    }
}

/// The characters of a class that is written in the syntax of the `regex` crate.
pub fn class_of(expression: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(expression).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(only) => {
            Some(ClassUnicode::new(str::from_utf8(&only.0).ok()?.chars().map(|c| ClassUnicodeRange::new(c, c))))
        }
        _ => None,
    }
}

#[inline]
pub fn is_letter(char: char) -> bool {
    if char.is_ascii() { char.is_ascii_alphabetic() } else { LETTER.contains(char) }
}

#[inline]
pub fn is_digit(char: char) -> bool {
    if char.is_ascii() { char.is_ascii_digit() } else { DIGIT.contains(char) }
}

/// Java's white space has the four ASCII separators, and leaves out the spaces that forbid a line break.
#[inline]
pub fn is_whitespace(char: char) -> bool {
    match char {
        '\x1C'..='\x1F' => true,
        '\u{85}' | '\u{A0}' | '\u{2007}' | '\u{202F}' => false,
        _ => char.is_whitespace(),
    }
}

/// The value of a decimal digit of any script, or of a Latin letter as a digit from 10 to 35.
#[inline]
pub fn digit_value(char: char) -> Option<u32> {
    match char {
        '\0'..='\x7F' => char.to_digit(36),
        'Ａ'..='Ｚ' => Some(char as u32 - 'Ａ' as u32 + 10),
        'ａ'..='ｚ' => Some(char as u32 - 'ａ' as u32 + 10),
        // Unicode encodes digits in runs from zero to nine.
        _ => DIGIT.range_start(char).map(|zero| (char as u32 - zero as u32) % 10),
    }
}

/// The one character that is the upper case, or `char` itself if that takes several.
#[inline]
pub fn to_upper(char: char) -> char {
    let mut upper = char.to_uppercase();
    if upper.len() == 1 { upper.next().unwrap_or(char) } else { char }
}

#[inline]
pub fn to_lower(char: char) -> char {
    char.to_lowercase().next().unwrap_or(char)
}

pub fn to_title(char: char) -> char {
    match char {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        'Ǳ'..='ǳ' => 'ǲ',
        _ => to_upper(char),
    }
}

/// `a.compareToIgnoreCase(b)`.
pub fn compare_ignoring_case(a: &str, b: &str) -> i64 {
    let fold = |char: char| if char.is_ascii() { char.to_ascii_lowercase() } else { to_lower(to_upper(char)) };
    let (mut a, mut b) = (a.chars(), b.chars());
    loop {
        match (a.next().map(fold), b.next().map(fold)) {
            (Some(a), Some(b)) if a == b => {}
            (Some(a), Some(b)) => return a as i64 - b as i64,
            (Some(_), None) => return 1 + a.count() as i64,
            (None, Some(_)) => return -1 - b.count() as i64,
            (None, None) => return 0,
        }
    }
}
