//! Bytes to text and back, a piece at a time, never garbled.

use std::fmt;
use std::io::{self, Read};

use crate::library::text::Charset;
use crate::syntax::limits::MAX_SOURCE_BYTES;
use crate::syntax::{TokenKind, tokens};
use crate::value::{Error, Result};

/// Reads a script's text. Bytes that are no text give an error of the kind `InvalidData`, which holds an [`Undecodable`].
pub fn read_script(input: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    // Twice the longest source leaves room for UTF-16. The parser refuses what is over its own limit.
    input.take(2 * MAX_SOURCE_BYTES as u64 + 4).read_to_end(&mut bytes)?;
    decode_script(&bytes).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))
}

/// The text of a script file: UTF-8, or UTF-16 with a byte-order mark. Every line end becomes `\n`. Only a comment may
/// hold bytes that are not UTF-8.
fn decode_script(bytes: &[u8]) -> Result<String, Undecodable> {
    let (charset, mark) = marked_charset(bytes).unwrap_or((Charset::Utf8, 0));
    let mut text = String::with_capacity(bytes.len());
    let mut stop = decode(charset, &bytes[mark..], true, &mut text);
    if stop.bad > 0 && charset == Charset::Utf8 {
        // Older editors on Windows save an author's name in their own encoding, and Java runs such a file.
        let lossy = String::from_utf8_lossy(&bytes[mark..]);
        if tokens(&lossy).all(|it| it.kind == TokenKind::Comment || !it.text.contains(char::REPLACEMENT_CHARACTER)) {
            (text, stop.bad) = (lossy.into_owned(), 0);
        }
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let undecodable = |before: &str, byte| Undecodable { charset, line: before.matches('\n').count() as u64 + 1, byte };
    match (stop.bad, text.find('\0')) {
        // No script holds a zero byte, and UTF-16 without its mark is full of them.
        (_, Some(zero)) => Err(undecodable(&text[..zero], 0)),
        (1.., None) => Err(undecodable(&text, bytes[mark + stop.used])),
        (0, None) => Ok(text),
    }
}

/// The first place where bytes are not text.
#[derive(Clone, Copy, Debug)]
pub struct Undecodable {
    pub charset: Charset,
    /// Counted from 1.
    pub line: u64,
    pub byte: u8,
}

impl Undecodable {
    /// The exception for reading `name`, with the argument that would read it.
    pub(super) fn into_error(self, name: &str) -> Error {
        let advice = match self.charset {
            Charset::Utf8 | Charset::Ascii => {
                "if it is Latin-1, pass StandardCharsets.ISO_8859_1; if Windows-1252, Charset.forName(\"windows-1252\")"
            }
            Charset::Windows1252 => "pass StandardCharsets.UTF_8 or StandardCharsets.ISO_8859_1 instead",
            _ => "it is cut short, or is not UTF-16: then pass StandardCharsets.UTF_8 or StandardCharsets.ISO_8859_1",
        };
        let is_unassigned = self.charset == Charset::Windows1252;
        let class = if is_unassigned { "UnmappableCharacterException" } else { "MalformedInputException" };
        Error::new(class, format!("{name}, {self}; {advice}"))
    }
}

impl fmt::Display for Undecodable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: byte 0x{:02X} is not {} text", self.line, self.byte, self.charset.name())
    }
}

impl std::error::Error for Undecodable {}

const MARKS: [(&[u8], Charset); 3] =
    [(b"\xEF\xBB\xBF", Charset::Utf8), (b"\xFF\xFE", Charset::Utf16Le), (b"\xFE\xFF", Charset::Utf16Be)];

/// The charset that a byte-order mark at the start selects, and the mark's length.
pub fn marked_charset(start: &[u8]) -> Option<(Charset, usize)> {
    // The mark of UTF-32 begins like that of UTF-16, which would read it as garbage.
    if start.starts_with(b"\xFF\xFE\0\0") {
        return None;
    }
    MARKS.iter().find(|(mark, _)| start.starts_with(mark)).map(|(mark, charset)| (*charset, mark.len()))
}

/// Whether more bytes could change what [`marked_charset`] says.
pub fn may_become_mark(start: &[u8]) -> bool {
    start.len() < 4 && MARKS.iter().any(|(mark, _)| mark.iter().zip(start).all(|(a, b)| a == b))
}

/// Where decoding stopped.
pub struct Stop {
    pub used: usize,
    /// How many undecodable bytes follow those. With 0, what is left is the start of a character.
    pub bad: usize,
}

/// Appends the text of `bytes`, as far as they are whole and valid.
pub fn decode(charset: Charset, bytes: &[u8], is_last: bool, out: &mut String) -> Stop {
    let stop = match charset {
        Charset::Utf8 => decode_utf8(bytes, out),
        Charset::Utf16 | Charset::Utf16Be => decode_utf16(bytes, u16::from_be_bytes, out),
        Charset::Utf16Le => decode_utf16(bytes, u16::from_le_bytes, out),
        _ if bytes.is_ascii() => decode_utf8(bytes, out),
        _ => {
            let chars = bytes.iter().map_while(|byte| charset.decode_byte(*byte));
            let used = chars.map(|char| out.push(char)).count();
            Stop { used, bad: usize::from(used < bytes.len()) }
        }
    };
    if is_last && stop.bad == 0 { Stop { bad: bytes.len() - stop.used, ..stop } } else { stop }
}

fn decode_utf8(bytes: &[u8], out: &mut String) -> Stop {
    let (valid, bad) = match str::from_utf8(bytes) {
        Ok(all) => (all, 0),
        Err(error) => {
            (str::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default(), error.error_len().unwrap_or(0))
        }
    };
    out.push_str(valid);
    Stop { used: valid.len(), bad }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, out: &mut String) -> Stop {
    let mut used = 0;
    for char in char::decode_utf16(bytes.as_chunks().0.iter().map(|pair| unit(*pair))) {
        match char {
            Ok(char) => {
                out.push(char);
                used += 2 * char.len_utf16();
            }
            Err(half) if half.unpaired_surrogate() < 0xDC00 && bytes.len() < used + 4 => break,
            Err(_) => return Stop { used, bad: 2 },
        }
    }
    Stop { used, bad: 0 }
}

/// Turns the pieces of one text into bytes.
pub struct Encoder {
    charset: Charset,
    /// Whether a character that the charset lacks is an error. Otherwise it becomes `?`.
    strict: bool,
}

impl Encoder {
    pub fn new(charset: Charset, strict: bool) -> Encoder {
        Encoder { charset, strict }
    }

    pub fn charset(&self) -> Charset {
        self.charset
    }

    /// Appends the bytes of `text`, which is bound for the file `name`.
    pub fn encode(&mut self, text: &str, out: &mut Vec<u8>, name: &str) -> Result<()> {
        let lacks = |char: &char| self.charset.encode_char(*char).is_none();
        match self.charset {
            Charset::Utf8 => out.extend_from_slice(text.as_bytes()),
            charset
                if self.strict
                    && !charset.is_unicode()
                    && let Some(char) = text.chars().find(lacks) =>
            {
                return Err(unmappable(char, charset, name));
            }
            charset => out.append(&mut charset.encode(text)),
        }
        // Only the first piece carries the byte-order mark.
        if self.charset == Charset::Utf16 && !text.is_empty() {
            self.charset = Charset::Utf16Be;
        }
        Ok(())
    }
}

fn unmappable(char: char, charset: Charset, name: &str) -> Error {
    Error::new("UnmappableCharacterException", format!("{name}: {} has no {char:?}", charset.name()))
        .help("StandardCharsets.UTF_8 can hold any text")
}

#[cfg(test)]
mod tests {
    use super::decode_script;

    #[test]
    fn scripts_decode_however_they_were_saved() {
        let utf16 = |order: fn(u16) -> [u8; 2]| "\u{FEFF}é\r\n𝄞".encode_utf16().flat_map(order).collect::<Vec<_>>();
        for bytes in ["é\n𝄞".into(), "\u{FEFF}é\r𝄞".into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(decode_script(&bytes).unwrap(), "é\n𝄞");
        }
    }

    #[test]
    fn a_script_that_is_not_text_names_the_line() {
        let message = |bytes: &[u8]| decode_script(bytes).unwrap_err().to_string();
        assert_eq!(message(b"a\rb\r\ncaf\xE9"), "line 3: byte 0xE9 is not UTF-8 text");
        assert_eq!(message(b"a\0b\0"), "line 1: byte 0x00 is not UTF-8 text");
        assert_eq!(message(b"\xFF\xFEa\0b"), "line 1: byte 0x62 is not UTF-16LE text");
    }
}
