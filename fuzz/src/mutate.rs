//! Changes a script by whole operands, calls and statements, so that most results still compile.

use std::ops::Range;
use std::sync::LazyLock;

use fastrand::Rng;
use leat::internal::library;
use leat::internal::syntax::{self, Token, TokenKind};
use leat::internal::value::{Member, Role};

/// The values that the test of every library member passes too, one to a line.
static AWKWARD: LazyLock<Vec<&str>> =
    LazyLock::new(|| include_str!("../../tests/suite/robustness/awkward.txt").lines().collect());

static METHODS: LazyLock<Vec<&Member>> = LazyLock::new(|| {
    library::classes().flat_map(|class| class.own_members()).filter(|member| member.role == Role::Method).collect()
});

const OPERATORS: [&str; 16] = ["+", "-", "*", "/", "%", "<<", ">>>", "&", "^", "==", "<", "&&", "=", "+=", "*=", "<<="];

/// Changes the first `size` bytes of `data`, and gives the new size. Of 100 changes, `blind` are libFuzzer's own.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32, blind: u8) -> usize {
    let random = &mut Rng::with_seed(seed.into());
    let text = String::from_utf8_lossy(&data[..size]).into_owned();
    match change(&Tokens::of(&text), random) {
        Some((range, new)) if random.u8(..100) >= blind => store(&text, range, &new, &mut data[..most]),
        _ => libfuzzer_sys::fuzzer_mutate(data, size, most),
    }
}

/// Puts an operand or a line of `second` into `first`, and gives the size of the result in `out`.
pub fn cross(first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
    let random = &mut Rng::with_seed(seed.into());
    let (first, second) = (String::from_utf8_lossy(first), String::from_utf8_lossy(second));
    match (Tokens::of(&first).operand(random), Tokens::of(&second).operand(random)) {
        (Some(old), Some(new)) if random.u8(..4) > 0 => store(&first, old, &second[new], out),
        _ => {
            let start = line(&first, random).start;
            store(&first, start..start, &second[line(&second, random)], out)
        }
    }
}

/// A part of the text, and what takes its place.
fn change(tokens: &Tokens, random: &mut Rng) -> Option<(Range<usize>, String)> {
    let operand = tokens.operand(random)?;
    let (old, end) = (&tokens.text[operand.clone()], operand.end..operand.end);
    Some(match random.u8(..12) {
        0..=2 => (operand, argument(tokens, random)?),
        3 | 4 => (end, call(&METHODS, tokens, random)?),
        5 | 6 => {
            // A method that shares a class with one which is called here is likely to exist.
            let name = tokens.all[random.choice(tokens.find(Tokens::is_method))?];
            let classes = library::classes().filter(|class| class.own_members().any(|m| m.name == name.text));
            let mut methods = random.choice(Vec::from_iter(classes))?.all_members();
            methods.retain(|member| member.role == Role::Method);
            let at = tokens.text[..name.start].rfind('.')?;
            let call = call(&methods, tokens, random)?;
            (at..at, if random.bool() { call } else { format!("{call}; {old}") })
        }
        7 => (operand, format!("({old} {} {})", random.choice(OPERATORS)?, argument(tokens, random)?)),
        8 => (operand, format!("(() -> {{ {old}; return {}; }})()", argument(tokens, random)?)),
        9 => (line(tokens.text, random), String::new()),
        wrapper => {
            let range = line(tokens.text, random);
            let head = if wrapper == 10 { "for (;;) try" } else { "try" };
            (range.clone(), format!("{head} {{ {}; }} catch (Throwable _) {{}}\n", tokens.text[range].trim_end()))
        }
    })
}

fn call(methods: &[&Member], tokens: &Tokens, random: &mut Rng) -> Option<String> {
    let method = random.choice(methods)?;
    let count = random.choice(Vec::from_iter((0..5).filter(|&count| method.accepts(count))))?;
    let arguments: Option<Vec<_>> = (0..count).map(|_| argument(tokens, random)).collect();
    Some(format!(".{}({})", method.name, arguments?.join(", ")))
}

fn argument(tokens: &Tokens, random: &mut Rng) -> Option<String> {
    let text = if random.bool() { *random.choice(&*AWKWARD)? } else { &tokens.text[tokens.operand(random)?] };
    Some(format!("({text})"))
}

fn line(text: &str, random: &mut Rng) -> Range<usize> {
    let mut end = 0;
    let lines = text.split_inclusive('\n').map(|line| {
        end += line.len();
        end - line.len()..end
    });
    random.choice(Vec::from_iter(lines)).unwrap_or_default()
}

fn store(text: &str, range: Range<usize>, new: &str, out: &mut [u8]) -> usize {
    let changed = [&text[..range.start], new, &text[range.end..]].concat();
    let size = changed.len().min(out.len());
    out[..size].copy_from_slice(&changed.as_bytes()[..size]);
    size
}

struct Tokens<'t> {
    text: &'t str,
    all: Vec<Token<'t>>,
}

impl<'t> Tokens<'t> {
    fn of(text: &'t str) -> Self {
        Tokens { text, all: syntax::tokens(text).collect() }
    }

    fn find(&self, test: fn(&Self, usize) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|&index| test(self, index)).collect()
    }

    fn before(&self, index: usize) -> &str {
        index.checked_sub(1).map_or(";", |index| self.all[index].text)
    }

    fn is_method(&self, index: usize) -> bool {
        self.before(index) == "." && self.all.get(index + 1).is_some_and(|next| next.text == "(")
    }

    fn starts_operand(&self, index: usize) -> bool {
        let is_in_place = matches!(self.before(index), "(" | "[" | "," | "->" | "return")
            || OPERATORS.contains(&self.before(index)) && self.before(index) != "<";
        let is_literal = matches!(self.all[index].kind, TokenKind::Number | TokenKind::String | TokenKind::Char);
        is_literal || (is_in_place || index == 0) && self.all[index].kind != TokenKind::Close
    }

    /// An expression, or the start of a chain of calls.
    fn operand(&self, random: &mut Rng) -> Option<Range<usize>> {
        let first = random.choice(self.find(Tokens::starts_operand))?;
        let (mut depth, mut range) = (0, self.all[first].range());
        for (index, token) in self.all.iter().enumerate().skip(first) {
            let is_link = token.text == "." && self.before(index) == ")";
            let is_end = token.kind == TokenKind::Close || matches!(token.text, "," | ";");
            if depth == 0 && (is_end || is_link && random.u8(..3) == 0) {
                break;
            }
            depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
            range.end = token.range().end;
        }
        Some(range)
    }
}
