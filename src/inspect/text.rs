//! Text for a terminal: colour, widths, and keeping a script's control characters from acting.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// What the terminal can do.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    /// Whether to colour text with escape sequences.
    pub color: bool,
    /// How many columns a line should fit in.
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Bold,
    Faint,
    Red,
    Green,
    Yellow,
    Magenta,
    Cyan,
}

impl Default for Look {
    fn default() -> Look {
        Look { color: false, width: 120 }
    }
}

impl Look {
    #[doc(hidden)]
    pub fn paint(self, ink: Ink, text: &str) -> String {
        let code = match ink {
            _ if !self.color || text.is_empty() => return text.to_owned(),
            Ink::Plain => return text.to_owned(),
            Ink::Bold => 1,
            Ink::Faint => 2,
            Ink::Red => 31,
            Ink::Green => 32,
            Ink::Yellow => 33,
            Ink::Magenta => 35,
            Ink::Cyan => 36,
        };
        format!("\x1b[{code}m{text}\x1b[0m")
    }

    /// Joins `words` into lines that fit, all but the first after `indent` spaces. The first starts there too.
    #[doc(hidden)]
    pub fn wrap<'a>(self, words: impl IntoIterator<Item = &'a str>, between: &str, indent: usize) -> String {
        let (mut out, mut column) = (String::new(), indent);
        for word in words {
            if column > indent && column + width(between) + width(word) > self.width {
                out += &format!("\n{:indent$}", "");
                column = indent;
            } else if column > indent {
                out += between;
                column += width(between);
            }
            out += word;
            column += width(word);
        }
        out
    }
}

/// `text` with an escape in place of each character that would move the cursor, or reorder what is shown.
pub fn inert(text: &str) -> Cow<'_, str> {
    let acts = |char: char| char.is_control() || matches!(char, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(acts) {
        return text.into();
    }
    let escape = |char| match char {
        '\n' | '\r' | '\t' => char.escape_default().to_string(),
        _ if acts(char) => format!("\\u{:04x}", u32::from(char)),
        _ => char.to_string(),
    };
    text.chars().map(escape).collect()
}

pub fn width(text: &str) -> usize {
    text.width()
}

/// `text`, ending in an ellipsis if it is wider than `most`.
pub fn fit(text: &str, most: usize) -> String {
    if width(text) <= most {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |char: &char| {
        used += char.width().unwrap_or(0);
        used < most
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// [`fit`], except that a list keeps its end, where its latest items are.
pub fn fit_list(text: &str, most: usize) -> String {
    let mut tails = text.match_indices(", ").map(|(at, _)| format!("[…{}", &text[at..]));
    let is_long_list = width(text) > most && text.starts_with('[') && text.ends_with(']') && !text[1..].contains('[');
    is_long_list.then(|| tails.find(|tail| width(tail) <= most)).flatten().unwrap_or_else(|| fit(text, most))
}

/// The spaces that bring `text` to `columns`.
pub fn padding(text: &str, columns: usize) -> String {
    " ".repeat(columns.saturating_sub(width(text)))
}

/// `1 element`, `12,000 elements`.
pub fn counted(count: u64, noun: &str) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_in_thousands() {
        let shown = [1, 999, 1000, 123_456, 1_234_567].map(|count| counted(count, "row"));
        assert_eq!(shown, ["1 row", "999 rows", "1,000 rows", "123,456 rows", "1,234,567 rows"]);
    }

    #[test]
    fn wide_characters_count_twice() {
        assert_eq!(fit("日本語のテキスト", 7), "日本語…");
        assert_eq!(padding("日本", 6), "  ");
    }
}
