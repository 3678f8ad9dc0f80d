//! The character encodings that leat reads and writes.

use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static CHARSET: NativeClass =
    NativeClass::new("java.nio.charset.Charset", "An encoding of text as bytes.", &[&COMPARABLE], &[MEMBERS])
        .declared_as("abstract class Charset implements Comparable<Charset>");
pub static STANDARD_CHARSETS: NativeClass =
    NativeClass::new("java.nio.charset.StandardCharsets", "The common encodings.", &[], &[STANDARD])
        .declared_as("final class StandardCharsets");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Utf8,
    /// Read in the order that a byte-order mark gives, or else big-endian. Written big-endian, with a mark.
    Utf16,
    Utf16Le,
    Utf16Be,
    Latin1,
    Windows1252,
    Ascii,
}

/// What Windows-1252 has at 0x80 to 0x9F, where it differs from Latin-1. A zero marks an unused byte.
const WINDOWS_1252: [char; 32] = [
    '€', '\0', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\0', 'Ž', '\0', '\0', '‘', '’', '“', '”', '•',
    '–', '—', '˜', '™', 'š', '›', 'œ', '\0', 'ž', 'Ÿ',
];

impl Charset {
    const ALL: [Charset; 7] = {
        use Charset::*;
        [Utf8, Utf16, Utf16Le, Utf16Be, Latin1, Windows1252, Ascii]
    };

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// Its name, and then its aliases.
    fn names(self) -> &'static [&'static str] {
        match self {
            Charset::Utf8 => &["UTF-8", "UTF8"],
            Charset::Utf16 => &["UTF-16", "UTF_16", "utf16", "unicode"],
            Charset::Utf16Le => &["UTF-16LE", "UTF_16LE"],
            Charset::Utf16Be => &["UTF-16BE", "UTF_16BE"],
            Charset::Latin1 => &["ISO-8859-1", "latin1", "l1", "ISO8859_1", "ISO8859-1", "ISO_8859_1", "8859_1"],
            Charset::Windows1252 => &["windows-1252", "cp1252"],
            Charset::Ascii => &["US-ASCII", "ASCII", "us"],
        }
    }

    pub fn named(name: &str) -> Option<Charset> {
        Charset::ALL.into_iter().find(|charset| charset.names().iter().any(|known| known.eq_ignore_ascii_case(name)))
    }

    /// The charset that an argument is, or names.
    pub fn of(value: &Value) -> Result<Charset> {
        match value {
            Value::Str(name) => Charset::named(name).ok_or_else(|| unknown("UnsupportedEncodingException", name)),
            _ => value.native().copied().ok_or_else(|| Error::wrong_type("Charset", value)),
        }
    }

    /// The character that a byte stands for by itself, if there is one.
    #[inline]
    pub fn decode_byte(self, byte: u8) -> Option<char> {
        match (self, byte) {
            (Charset::Utf16 | Charset::Utf16Le | Charset::Utf16Be, _) | (Charset::Utf8 | Charset::Ascii, 0x80..) => {
                None
            }
            (Charset::Windows1252, 0x80..0xA0) => Some(WINDOWS_1252[usize::from(byte - 0x80)]).filter(|&c| c != '\0'),
            _ => Some(byte.into()),
        }
    }

    /// The one byte that stands for a character, if there is one.
    pub fn encode_char(self, char: char) -> Option<u8> {
        u8::try_from(char).into_iter().chain(0x80..0xA0).find(|&byte| self.decode_byte(byte) == Some(char))
    }

    /// The bytes of `text`, with `?` for each character that this encoding lacks.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = text.encode_utf16();
        match self {
            Charset::Utf8 => text.into(),
            Charset::Utf16 if !text.is_empty() => {
                [0xFEFF].into_iter().chain(units).flat_map(u16::to_be_bytes).collect()
            }
            Charset::Utf16 | Charset::Utf16Be => units.flat_map(u16::to_be_bytes).collect(),
            Charset::Utf16Le => units.flat_map(u16::to_le_bytes).collect(),
            _ => text.chars().map(|char| self.encode_char(char).unwrap_or(b'?')).collect(),
        }
    }

    /// The text of `bytes`, with U+FFFD for what cannot be decoded.
    pub fn decode_lossy(self, bytes: &[u8]) -> String {
        const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;
        let (bytes, unit): (_, fn([u8; 2]) -> u16) = match (self, bytes) {
            (Charset::Utf8, _) => return String::from_utf8_lossy(bytes).into_owned(),
            (Charset::Utf16, [0xFF, 0xFE, rest @ ..]) | (Charset::Utf16Le, rest) => (rest, u16::from_le_bytes),
            (Charset::Utf16, [0xFE, 0xFF, rest @ ..] | rest) | (Charset::Utf16Be, rest) => (rest, u16::from_be_bytes),
            _ => return bytes.iter().map(|&byte| self.decode_byte(byte).unwrap_or(REPLACEMENT)).collect(),
        };
        let (pairs, odd) = bytes.as_chunks();
        let chars = char::decode_utf16(pairs.iter().copied().map(unit)).map(|char| char.unwrap_or(REPLACEMENT));
        chars.chain(odd.iter().map(|_| REPLACEMENT)).collect()
    }

    pub fn is_unicode(self) -> bool {
        !matches!(self, Charset::Latin1 | Charset::Windows1252 | Charset::Ascii)
    }
}

/// A `Charset`, or the name of one.
impl crate::library::declare::Argument<'_> for Charset {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        Charset::of(value)
    }
}

impl Native for Charset {
    fn class(&self) -> &'static NativeClass {
        &CHARSET
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(self.name());
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        cx.hash_code(&self.name().into())
    }

    fn compare(&self, _: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native::<Charset>().map(|other| super::unicode::compare_ignoring_case(self.name(), other.name())))
    }
}

fn unknown(exception: &'static str, name: &str) -> Error {
    Error::new(exception, name).help(format!("the encodings are {}", Charset::ALL.map(Charset::name).join(", ")))
}

members! {
    static MEMBERS;

    /// The encoding of this name. If there is none, the fallback.
    /// Charset.forName("latin1") => ISO-8859-1
    /// java Charset: Charset forName(String)
    /// java Charset: Charset forName(String, Charset)
    Static forName(_cx, name: &str, fallback: Option<&Value>): Pure {
        let found = Charset::named(name).map(Value::from).or(fallback.cloned());
        found.ok_or_else(|| unknown("UnsupportedCharsetException", name))?
    }

    /// UTF-8, on every system.
    /// Charset.defaultCharset() => UTF-8
    /// java Charset: Charset defaultCharset()
    Static defaultCharset(_cx): Pure { Charset::Utf8 }

    /// Whether there is an encoding of this name.
    /// Charset.isSupported("cp1252") => true
    /// java Charset: boolean isSupported(String)
    Static isSupported(_cx, name: &str): Pure { Charset::named(name).is_some() }

    /// Its standard name.
    /// StandardCharsets.UTF_8.name() => UTF-8
    /// java Charset: String name()
    Method name(_cx, this: &Charset): Pure { this.name() }

    /// Its standard name.
    /// StandardCharsets.US_ASCII.displayName() => US-ASCII
    /// java Charset: String displayName()
    Method displayName(_cx, this: &Charset): Pure { this.name() }

    /// True: every encoding here can be written.
    /// StandardCharsets.UTF_16.canEncode() => true
    /// java Charset: boolean canEncode()
    Method canEncode(_cx, _this: &Charset): Pure { true }

    /// True: every encoding here has a name from IANA.
    /// StandardCharsets.UTF_16.isRegistered() => true
    /// java Charset: boolean isRegistered()
    Method isRegistered(_cx, _this: &Charset): Pure { true }

    /// Whether it has every character of the other.
    /// StandardCharsets.US_ASCII.contains(StandardCharsets.UTF_8) => false
    /// java Charset: boolean contains(Charset)
    Method contains(_cx, this: &Charset, other: &Charset): Pure {
        this.is_unicode() || this == other || *other == Charset::Ascii
    }
}

members! {
    static STANDARD;

    /// UTF-8, the default.
    /// StandardCharsets.UTF_8 => UTF-8
    /// java StandardCharsets: Charset UTF_8
    Constant UTF_8(_cx): Pure { Charset::Utf8 }

    /// UTF-16 with a byte-order mark.
    /// StandardCharsets.UTF_16 => UTF-16
    /// java StandardCharsets: Charset UTF_16
    Constant UTF_16(_cx): Pure { Charset::Utf16 }

    /// UTF-16, low byte first.
    /// StandardCharsets.UTF_16LE => UTF-16LE
    /// java StandardCharsets: Charset UTF_16LE
    Constant UTF_16LE(_cx): Pure { Charset::Utf16Le }

    /// UTF-16, high byte first.
    /// StandardCharsets.UTF_16BE => UTF-16BE
    /// java StandardCharsets: Charset UTF_16BE
    Constant UTF_16BE(_cx): Pure { Charset::Utf16Be }

    /// Latin-1.
    /// StandardCharsets.ISO_8859_1 => ISO-8859-1
    /// java StandardCharsets: Charset ISO_8859_1
    Constant ISO_8859_1(_cx): Pure { Charset::Latin1 }

    /// Seven-bit ASCII.
    /// StandardCharsets.US_ASCII => US-ASCII
    /// java StandardCharsets: Charset US_ASCII
    Constant US_ASCII(_cx): Pure { Charset::Ascii }
}
