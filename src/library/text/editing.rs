//! The methods of `String` that make a changed copy.

use super::argument::{Text, push, repeat, share};
use super::locale::Locale;
use super::unicode::is_whitespace;
use crate::library::declare::members;
use crate::value::{Ctx, Result, Str};

#[inline]
fn change_case(text: &Str, byte: impl Fn(&u8) -> u8, unicode: fn(&str) -> String) -> Str {
    if !text.is_ascii() {
        return unicode(text).into();
    }
    if text.bytes().all(|old| byte(&old) == old) {
        return text.clone();
    }
    Str::filled(text.len(), |new| new.iter_mut().zip(text.bytes()).for_each(|(new, old)| *new = byte(&old)))
}

fn replace(cx: &mut Ctx, text: &Str, old: &str, new: &str) -> Result<Str> {
    let (mut out, mut copied) = (String::new(), None);
    for (at, _) in text.match_indices(old) {
        cx.tick()?;
        push(cx, &mut out, &text[copied.unwrap_or(0)..at])?;
        push(cx, &mut out, new)?;
        copied = Some(at + old.len());
    }
    Ok(copied.map_or_else(|| text.clone(), |copied| (out + &text[copied..]).into()))
}

members! {
    pub static MEMBERS;

    /// In lower case.
    /// "Mill Race".toLowerCase() => mill race
    /// java String: String toLowerCase()
    /// java String: String toLowerCase(Locale)
    Method toLowerCase(_cx, this: &Str, _locale: Option<&Locale>): Pure {
        change_case(this, u8::to_ascii_lowercase, str::to_lowercase)
    }

    /// In upper case.
    /// "straße".toUpperCase() => STRASSE
    /// java String: String toUpperCase()
    /// java String: String toUpperCase(Locale)
    Method toUpperCase(_cx, this: &Str, _locale: Option<&Locale>): Pure {
        change_case(this, u8::to_ascii_uppercase, str::to_uppercase)
    }

    /// Without spaces and control characters at its ends.
    /// " a b ".trim() => a b
    /// java String: String trim()
    Method trim(_cx, this: &Str): Pure { share(this, this.trim_matches(|char| char <= ' ')) }

    /// Without white space at its ends.
    /// " a b ".strip() => a b
    /// java String: String strip()
    Method strip(_cx, this: &Str): Pure { share(this, this.trim_matches(is_whitespace)) }

    /// Without white space at its start.
    /// " a ".stripLeading() + "|" => a |
    /// java String: String stripLeading()
    Method stripLeading(_cx, this: &Str): Pure { share(this, this.trim_start_matches(is_whitespace)) }

    /// Without white space at its end.
    /// "|" + " a ".stripTrailing() => | a
    /// java String: String stripTrailing()
    Method stripTrailing(_cx, this: &Str): Pure { share(this, this.trim_end_matches(is_whitespace)) }

    /// With every occurrence of a character or a text replaced. This takes no regex.
    /// "a.b.c".replace(".", "/") => a/b/c
    /// java String: String replace(CharSequence, CharSequence)
    /// java String: String replace(char, char)
    /// leat String: String replace(char, CharSequence)
    /// leat String: String replace(CharSequence, char)
    Method replace(cx, this: &Str, old: Text, new: Text): Reads { replace(cx, this, &old, &new)? }

    /// With another string after it.
    /// "mill".concat("race") => millrace
    /// java String: String concat(String)
    Method concat(cx, this: &str, other: &str): Pure {
        cx.reserve(this.len() + other.len())?;
        [this, other].concat()
    }

    /// So many times in a row.
    /// "ab".repeat(3) => ababab
    /// java String: String repeat(int)
    Method repeat(cx, this: &str, count: i64): Pure { repeat(cx, this, count)? }
}
