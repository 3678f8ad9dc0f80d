//! `StringTokenizer`.

use std::ops::Range;

use parking_lot::Mutex;

use super::argument::share;
use crate::library::collections::ENUMERATION;
use crate::library::declare::members;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Str};

pub static STRING_TOKENIZER: NativeClass = NativeClass::new(
    "java.util.StringTokenizer",
    "Cuts text at any of a set of characters.",
    &[&ENUMERATION],
    &[MEMBERS],
)
.declared_as("class StringTokenizer implements Enumeration<Object>");

struct Tokenizer(Mutex<Rest>);

struct Rest {
    text: Str,
    position: usize,
    delimiters: Str,
    keeps_delimiters: bool,
}

impl Rest {
    /// The first token from a position on.
    fn token(&self, cx: &mut Ctx, from: usize) -> Result<Option<Range<usize>>> {
        let mut start = None;
        for (offset, char) in self.text[from..].char_indices() {
            cx.spend(1 + self.delimiters.len() / 64)?;
            let at = from + offset;
            match (self.delimiters.contains(char), start) {
                (true, Some(start)) => return Ok(Some(start..at)),
                (true, None) if self.keeps_delimiters => return Ok(Some(at..at + char.len_utf8())),
                (false, None) => start = Some(at),
                _ => {}
            }
        }
        Ok(start.map(|start| start..self.text.len()))
    }

    fn has_next(&self, cx: &mut Ctx) -> Result<bool> {
        Ok(self.token(cx, self.position)?.is_some())
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Str> {
        let token = self.token(cx, self.position)?.ok_or_else(|| Error::bare("NoSuchElementException"))?;
        self.position = token.end;
        Ok(share(&self.text, &self.text[token]))
    }
}

impl Native for Tokenizer {
    fn class(&self) -> &'static NativeClass {
        &STRING_TOKENIZER
    }
}

members! {
    static MEMBERS;

    /// Cuts at white space, or at these characters, which may themselves count as tokens.
    /// Collections.list(new StringTokenizer("1+2", "+", true)) => [1, +, 2]
    /// java StringTokenizer: new(String)
    /// java StringTokenizer: new(String, String)
    /// java StringTokenizer: new(String, String, boolean)
    Constructor new(_cx, text: &Str, delimiters: Option<&Str>, keeps_delimiters: Option<bool>): Pure {
        let delimiters = delimiters.cloned().unwrap_or_else(|| " \t\n\r\x0c".into());
        let keeps_delimiters = keeps_delimiters == Some(true);
        Tokenizer(Mutex::new(Rest { text: text.clone(), position: 0, delimiters, keeps_delimiters }))
    }

    /// Whether a token is left.
    /// new StringTokenizer(" ").hasMoreTokens() => false
    /// java StringTokenizer: boolean hasMoreTokens()
    Method hasMoreTokens(cx, this: &Tokenizer): Writes { this.0.lock().has_next(cx)? }

    /// The same as `hasMoreTokens`.
    /// new StringTokenizer("a").hasMoreElements() => true
    /// java StringTokenizer: boolean hasMoreElements()
    Method hasMoreElements(cx, this: &Tokenizer): Writes { this.0.lock().has_next(cx)? }

    /// The next token. New delimiters hold from here on.
    /// new StringTokenizer("a b").nextToken() => a
    /// java StringTokenizer: String nextToken()
    /// java StringTokenizer: String nextToken(String)
    Method nextToken(cx, this: &Tokenizer, delimiters: Option<&Str>): Writes {
        let mut rest = this.0.lock();
        if let Some(delimiters) = delimiters {
            rest.delimiters = delimiters.clone();
        }
        rest.next(cx)?
    }

    /// The same as `nextToken`.
    /// new StringTokenizer("a b").nextElement() => a
    /// java StringTokenizer: Object nextElement()
    Method nextElement(cx, this: &Tokenizer): Writes { this.0.lock().next(cx)? }

    /// How many tokens are left.
    /// new StringTokenizer("a b  c").countTokens() => 3
    /// java StringTokenizer: int countTokens()
    Method countTokens(cx, this: &Tokenizer): Reads {
        let rest = this.0.lock();
        let (mut position, mut count) = (rest.position, 0usize);
        while let Some(token) = rest.token(cx, position)? {
            (position, count) = (token.end, count + 1);
        }
        count
    }
}
