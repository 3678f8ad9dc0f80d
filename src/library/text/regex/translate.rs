//! Rewrites a Java pattern in the syntax of `fancy-regex`.
//!
//! The result has no flags, names or shorthand: every class is spelled out as ranges, and every anchor as
//! look-around. So nothing depends on the two syntaxes meaning the same by `\w`, `$` or `(?i)`.

use std::fmt::Write;

use super::class::{self, Atom};
use super::reader::{self, CASE_INSENSITIVE, DOTALL, MULTILINE, Reader, UNICODE_CHARACTER_CLASS, UNIX_LINES};
use crate::value::{Ctx, Result};

/// Compiling cannot be interrupted, so this bounds how long it takes.
const LONGEST: usize = 1 << 19;

const END_OF_INPUT: &str = r"(?:\z|(?=(?:\r\n|[\r\x{85}\x{2028}\x{2029}])\z)|(?=\n\z)(?<!\r))";

#[derive(Default)]
pub struct Translation {
    pub pattern: String,
    /// Those given, as the pattern's own `(?i)` and the like leave them.
    pub flags: i64,
    pub group_count: usize,
    pub names: Vec<(String, usize)>,
    /// Whether it has `\G`.
    pub continues: bool,
    /// Whether it may need the backtracking matcher, whose time is not linear.
    pub backtracks: bool,
}

impl Translation {
    /// For a match of the whole text, where a final `$` adds nothing but the need to backtrack.
    pub fn without_last_anchor(&self) -> &str {
        self.pattern.strip_suffix(END_OF_INPUT).unwrap_or(&self.pattern)
    }

    pub fn group_named(&self, name: &str) -> Option<usize> {
        self.names.iter().find(|(known, _)| known == name).map(|(_, number)| *number)
    }
}

pub fn translate(cx: &mut Ctx, source: &str, flags: i64) -> Result<Translation> {
    let too_large = || reader::syntax_error(source, None, "Pattern is too large");
    if source.len() > LONGEST {
        return Err(too_large());
    }
    let mut translator =
        Translator { reader: Reader::new(source, flags), open: Vec::new(), out: Translation::default() };
    let mut repeatable = false;
    while let Some(char) = translator.reader.token() {
        cx.tick()?;
        repeatable = translator.item(cx, char, repeatable)?;
        if translator.out.pattern.len() > LONGEST {
            return Err(too_large());
        }
    }
    if !translator.open.is_empty() {
        return Err(translator.reader.error("Unclosed group"));
    }
    // Literal punctuation is written in hexadecimal, so these can only be syntax.
    let marks = ["(?=", "(?!", "(?<", "(?>", "*+", "++", "?+", "}+", r"\b", r"\B"];
    let backtracks = translator.out.backtracks || marks.iter().any(|mark| translator.out.pattern.contains(mark));
    Ok(Translation { flags: translator.reader.flags, backtracks, ..translator.out })
}

struct Translator<'a> {
    reader: Reader<'a>,
    /// The flags to go back to at the end of each open group.
    open: Vec<i64>,
    out: Translation,
}

impl Translator<'_> {
    /// Translates what starts with `char`, and tells whether a quantifier may follow it.
    fn item(&mut self, cx: &mut Ctx, char: char, repeatable: bool) -> Result<bool> {
        match char {
            '*' | '+' | '?' | '{' => self.quantifier(char, repeatable)?,
            '(' => self.open_group()?,
            '|' => self.emit("|"),
            ')' => {
                let unmatched = || self.reader.error_at(self.reader.at.checked_sub(2), "Unmatched closing ')'");
                self.reader.flags = self.open.pop().ok_or_else(unmatched)?;
                self.emit(")");
            }
            '[' => {
                let set = class::bracketed(cx, &mut self.reader, 0)?;
                self.atom(Atom::Set(set));
            }
            '\\' => self.escape()?,
            '.' if self.reader.has(DOTALL) => self.emit("(?s:.)"),
            '.' => self.by_line_ends(r"[^\n]", r"[^\n\r\x{85}\x{2028}\x{2029}]"),
            '^' if self.reader.has(MULTILINE) => self.by_line_ends(
                r"(?:(?:\A|(?<=\n))(?!\z))",
                r"(?:(?:\A|(?<=[\n\x{85}\x{2028}\x{2029}])|(?<=\r)(?!\n))(?!\z))",
            ),
            '^' => self.emit(r"\A"),
            '$' if self.reader.has(MULTILINE) => {
                self.by_line_ends(r"(?:\z|(?=\n))", r"(?:\z|(?=[\r\x{85}\x{2028}\x{2029}])|(?<!\r)(?=\n))");
            }
            '$' => self.end_of_input(),
            _ => self.atom(Atom::Char(char)),
        }
        Ok(!"*+?{(|".contains(char))
    }

    fn emit(&mut self, text: &str) {
        self.out.pattern.push_str(text);
    }

    fn atom(&mut self, atom: Atom) {
        class::write(&mut self.out.pattern, &atom.into_set(&self.reader));
    }

    fn by_line_ends(&mut self, unix: &str, any: &str) {
        self.emit(if self.reader.has(UNIX_LINES) { unix } else { any });
    }

    /// At the end, or before a last line end.
    fn end_of_input(&mut self) {
        self.by_line_ends(r"(?:\z|(?=\n\z))", END_OF_INPUT);
    }

    fn quantifier(&mut self, first: char, repeatable: bool) -> Result<()> {
        let written = if first == '{' { self.counts()? } else { first.into() };
        if !repeatable {
            return Err(self.reader.error(&format!("Dangling meta character '{first}'")));
        }
        self.emit(&written);
        self.out.pattern.extend(self.reader.take_if(|mode| matches!(mode, '?' | '+')));
        Ok(())
    }

    /// `{n}`, `{n,}` or `{n,m}`, after the brace.
    fn counts(&mut self) -> Result<String> {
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
            (Ok(low), Ok(high)) if low <= high => Ok(format!("{{{least},{most}}}")),
            _ => Err(reader.error("Illegal repetition range")),
        }
    }

    fn open_group(&mut self) -> Result<()> {
        self.open.push(self.reader.flags);
        if self.reader.eat('?') {
            if let Some(kind) = self.reader.take_if(|kind| ":=!>".contains(kind)) {
                _ = write!(self.out.pattern, "(?{kind}");
                return Ok(());
            }
            if !self.reader.eat('<') {
                return self.inline_flags();
            }
            if let Some(kind) = self.reader.take_if(|kind| "=!".contains(kind)) {
                _ = write!(self.out.pattern, "(?<{kind}");
                return Ok(());
            }
            let name = self.group_name()?;
            if self.out.group_named(&name).is_some() {
                return Err(self.reader.error(&format!("Named capturing group <{name}> is already defined")));
            }
            self.out.names.push((name, self.out.group_count + 1));
        }
        self.out.group_count += 1;
        self.emit("(");
        Ok(())
    }

    /// `(?i-s)` or `(?i-s:`, after the question mark.
    fn inline_flags(&mut self) -> Result<()> {
        let mut on = true;
        loop {
            let flag = match self.reader.take() {
                Some('i') => CASE_INSENSITIVE,
                Some('d') => UNIX_LINES,
                Some('m') => MULTILINE,
                Some('s') => DOTALL,
                Some('u') => reader::UNICODE_CASE,
                Some('x') => reader::COMMENTS,
                Some('U') => UNICODE_CHARACTER_CLASS | reader::UNICODE_CASE,
                Some('-') if on => {
                    on = false;
                    continue;
                }
                Some(':') => {
                    self.emit("(?:");
                    return Ok(());
                }
                Some(')') => {
                    self.open.pop();
                    return Ok(());
                }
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
    fn escape(&mut self) -> Result<()> {
        match self.reader.take_if(|letter| "AzZGbBRk123456789".contains(letter)) {
            None => class::escape(&mut self.reader).map(|atom| self.atom(atom))?,
            Some('A') => self.emit(r"\A"),
            Some('z') => self.emit(r"\z"),
            Some('Z') => self.end_of_input(),
            Some('R') => self.emit(r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])"),
            Some('G') => {
                (self.out.continues, self.out.backtracks) = (true, true);
                // A bare `\G` makes the engine give up at the first place that fails, even inside a look-behind.
                self.emit(r"(?:\G|(?!))");
            }
            Some(letter @ ('b' | 'B')) => self.word_boundary(letter),
            Some('k') => {
                let name = if self.reader.eat('<') { self.group_name()? } else { String::new() };
                let unknown = || self.reader.error(&format!("named capturing group <{name}> does not exist"));
                self.back_reference(self.out.group_named(&name).ok_or_else(unknown)?);
            }
            Some(first) => {
                // Further digits belong to the number only while that names a group.
                let longer = |number: usize, digit: char| Some(number * 10 + digit.to_digit(10)? as usize);
                let mut number = longer(0, first).unwrap_or(0);
                while let Some(next) =
                    self.reader.peek(0).and_then(|digit| longer(number, digit)).filter(|&n| n <= self.out.group_count)
                {
                    (number, self.reader.at) = (next, self.reader.at + 1);
                }
                self.back_reference(number);
            }
        }
        Ok(())
    }

    fn word_boundary(&mut self, letter: char) {
        const WORD: &str = "[0-9A-Z_a-z]";
        let (after_word, after_other) = if letter == 'b' { ('!', '=') } else { ('=', '!') };
        _ = if self.reader.has(UNICODE_CHARACTER_CLASS) {
            write!(self.out.pattern, r"\{letter}")
        } else {
            write!(self.out.pattern, "(?:(?<={WORD})(?{after_word}{WORD})|(?<!{WORD})(?{after_other}{WORD}))")
        };
    }

    fn back_reference(&mut self, number: usize) {
        self.out.backtracks = true;
        let flag = if self.reader.has(CASE_INSENSITIVE) { "i" } else { "" };
        _ = write!(self.out.pattern, r"(?{flag}:\{number})");
    }
}
