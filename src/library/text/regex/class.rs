//! The parts of a pattern that match one character: literals, escapes and bracketed classes.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::property;
use super::reader::{CASE_INSENSITIVE, Reader, UNICODE_CASE, UNICODE_CHARACTER_CLASS};
use crate::value::{Ctx, Result};

const DEEPEST: usize = 64;

pub enum Atom {
    Char(char),
    Set(ClassUnicode),
}

impl Atom {
    pub fn into_set(self, reader: &Reader) -> ClassUnicode {
        match self {
            Atom::Char(char) => range(reader, char, char),
            Atom::Set(set) => set,
        }
    }
}

fn range(reader: &Reader, first: char, last: char) -> ClassUnicode {
    with_other_cases(reader, ClassUnicode::new([ClassUnicodeRange::new(first, last)]))
}

/// The set as the flags about case widen it. Unless they ask for Unicode, only ASCII letters have cases.
fn with_other_cases(reader: &Reader, mut set: ClassUnicode) -> ClassUnicode {
    if !reader.has(CASE_INSENSITIVE) {
        return set;
    }
    let last = if reader.has(UNICODE_CASE | UNICODE_CHARACTER_CLASS) { char::MAX } else { '\x7F' };
    let cased = ClassUnicode::new([ClassUnicodeRange::new('\0', last)]);
    let mut folded = set.clone();
    folded.intersect(&cased);
    folded.case_fold_simple();
    folded.intersect(&cased);
    set.union(&folded);
    set
}

/// A class, after its `[`.
pub fn bracketed(cx: &mut Ctx, reader: &mut Reader, depth: usize) -> Result<ClassUnicode> {
    if depth > DEEPEST {
        return Err(reader.error("Character classes are nested too deeply"));
    }
    let negated = reader.eat('^');
    let mut set = ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
    // What stands since the last `&&`.
    let mut operand: Option<ClassUnicode> = None;
    let mut first = true;
    loop {
        let member = match reader.token() {
            None => return Err(reader.error_at(reader.at.checked_sub(2), "Unclosed character class")),
            Some(']') if !first => break,
            Some('&') if reader.eat('&') => {
                operand.take().inspect(|operand| set.intersect(operand));
                continue;
            }
            Some('[') => bracketed(cx, reader, depth + 1)?,
            Some(char) => member(reader, char)?,
        };
        let operand = operand.get_or_insert_with(ClassUnicode::empty);
        operand.union(&member);
        pay_for(cx, reader, operand)?;
        first = false;
    }
    operand.inspect(|operand| set.intersect(operand));
    if negated {
        set.negate();
    }
    Ok(set)
}

/// A character, a range or an escape inside brackets.
fn member(reader: &mut Reader, char: char) -> Result<ClassUnicode> {
    let atom = |reader: &mut Reader, char| if char == '\\' { escape(reader) } else { Ok(Atom::Char(char)) };
    match (atom(reader, char)?, reader.peek(0), reader.peek(1)) {
        (Atom::Char(first), Some('-'), Some(next)) if !matches!(next, '[' | ']') => {
            reader.at += 2;
            match atom(reader, next)? {
                Atom::Char(last) if first <= last => Ok(range(reader, first, last)),
                _ => Err(reader.error("Illegal character range")),
            }
        }
        (only, ..) => Ok(only.into_set(reader)),
    }
}

/// An escape, after its backslash.
pub fn escape(reader: &mut Reader) -> Result<Atom> {
    let letter = reader.take().ok_or_else(|| reader.error("Unescaped trailing backslash"))?;
    let code = match letter {
        'a' => 0x07,
        't' => 0x09,
        'n' => 0x0A,
        'f' => 0x0C,
        'r' => 0x0D,
        'e' => 0x1B,
        'c' => reader.take().ok_or_else(|| reader.error("Illegal control escape sequence"))? as u32 ^ 0x40,
        '0' => {
            let most = if reader.peek(0).is_some_and(|first| first <= '3') { 3 } else { 2 };
            number(reader, 8, 1, most, "Illegal octal escape sequence")?
        }
        'x' => hexadecimal(reader)?,
        'u' => utf16(reader)?,
        'd' | 'D' | 's' | 'S' | 'w' | 'W' | 'h' | 'H' | 'v' | 'V' | 'p' | 'P' => {
            return named_set(reader, letter).map(Atom::Set);
        }
        _ if letter.is_ascii_alphanumeric() => return Err(reader.error("Illegal/unsupported escape sequence")),
        _ => letter.into(),
    };
    // No text holds a lone surrogate, so it matches nothing.
    Ok(char::from_u32(code).map_or(Atom::Set(ClassUnicode::empty()), Atom::Char))
}

fn number(reader: &mut Reader, radix: u32, least: usize, most: usize, fault: &str) -> Result<u32> {
    let digits: String = std::iter::from_fn(|| reader.take_if(|char| char.is_digit(radix))).take(most).collect();
    let number = u32::from_str_radix(&digits, radix).ok().filter(|_| digits.len() >= least);
    number.ok_or_else(|| reader.error_at(Some(reader.at), fault))
}

fn hexadecimal(reader: &mut Reader) -> Result<u32> {
    const FAULT: &str = "Illegal hexadecimal escape sequence";
    if !reader.eat('{') {
        return number(reader, 16, 2, 2, FAULT);
    }
    let code = number(reader, 16, 1, 8, FAULT)?;
    if reader.take() == Some('}') && code <= char::MAX as u32 { Ok(code) } else { Err(reader.error(FAULT)) }
}

/// Four digits, and if they start a surrogate pair, the escape that ends it.
fn utf16(reader: &mut Reader) -> Result<u32> {
    let unit = |reader: &mut Reader| number(reader, 16, 4, 4, "Illegal Unicode escape sequence");
    let (first, after) = (unit(reader)?, reader.at);
    if reader.eat('\\')
        && reader.eat('u')
        && let Some(Ok(pair @ '\u{10000}'..)) = char::decode_utf16([first as u16, unit(reader)? as u16]).next()
    {
        return Ok(pair.into());
    }
    reader.at = after;
    Ok(first)
}

/// `\d`, `\p{Lu}` and their like. A capital letter negates.
fn named_set(reader: &mut Reader, letter: char) -> Result<ClassUnicode> {
    let name = match letter.to_ascii_lowercase() {
        'p' if reader.eat('{') => {
            let name = reader.take_while(|char| char != '}');
            reader.take().ok_or_else(|| reader.error("Unclosed character family")).map(|_| name)?
        }
        'p' => reader.take().into_iter().collect(),
        shorthand => format!(r"\{shorthand}"),
    };
    let set = property::named(&name, reader.has(UNICODE_CHARACTER_CLASS));
    let set = set.ok_or_else(|| reader.error(&format!("Unknown character property name {{{name}}}")))?;
    let mut set = with_other_cases(reader, set);
    if letter.is_ascii_uppercase() {
        set.negate();
    }
    Ok(set)
}

/// Takes the steps for building a set. Folding the case of a wide one visits every character in it.
pub fn pay_for(cx: &mut Ctx, reader: &Reader, set: &ClassUnicode) -> Result<()> {
    let is_folded = reader.has(CASE_INSENSITIVE) && reader.has(UNICODE_CASE | UNICODE_CHARACTER_CLASS);
    cx.spend(set.ranges().len())?;
    if is_folded { cx.poll() } else { Ok(()) }
}
