//! Reading and checking one `%[index$][flags][width][.precision]conversion`.

use crate::value::{Error, Result};

/// In the order in which messages list them.
const FLAGS: &str = "-#+ 0,(<";

pub struct Specifier<'a> {
    /// All that follows the `%`.
    pub written: &'a str,
    pub position: Position,
    flags: &'a str,
    /// Zero if there is none.
    pub width: usize,
    pub precision: Option<usize>,
    /// In lower case.
    pub conversion: char,
    pub upper_case: bool,
}

/// Which argument a specifier takes.
pub enum Position {
    Next,
    Previous,
    At(usize),
}

impl<'a> Specifier<'a> {
    /// Reads the specifier at the start of `text`, which follows a `%`.
    pub fn parse(text: &'a str) -> Result<Self> {
        let malformed = || unknown_conversion(text.chars().next().unwrap_or('%'));
        let (index, rest) = match split_digits(text) {
            (digits, rest) if !digits.is_empty() && rest.starts_with('$') => (Some(digits), &rest[1..]),
            _ => (None, text),
        };
        let (flags, rest) = rest.split_at(rest.find(|char| !FLAGS.contains(char)).unwrap_or(rest.len()));
        let (width, rest) = split_digits(rest);
        let (precision, rest) = match rest.strip_prefix('.').map(split_digits) {
            Some(("", _)) => return Err(malformed()),
            Some((digits, rest)) => (Some(number(digits, "IllegalFormatPrecisionException")?), rest),
            None => (None, rest),
        };
        let letter = rest.chars().next().filter(|&c| c.is_ascii_alphabetic() || c == '%').ok_or_else(malformed)?;
        let is_time = cfg!(feature = "time") && matches!(letter, 't' | 'T');
        match rest[1..].chars().next().filter(|c| c.is_ascii_alphabetic() || *c == '%') {
            Some(field) if is_time && !"HIklMSLNpzZsQBbhAaCYyjmdeRTrDFc".contains(field) => {
                return Err(Error::new("UnknownFormatConversionException", format!("Conversion = 't{field}'")));
            }
            Some(_) if is_time => {}
            _ if "sdfn%xcbegohaSXCBEGHA".contains(letter) => {}
            _ => return Err(unknown_conversion(letter)),
        }
        let position = match index.map(|digits| digits.parse::<usize>().unwrap_or(usize::MAX)) {
            Some(0) => return Err(Error::new("IllegalFormatException", "Illegal format argument index = 0")),
            _ if flags.contains('<') => Position::Previous,
            Some(index) => Position::At(index - 1),
            None => Position::Next,
        };
        let specifier = Specifier {
            written: &text[..=text.len() - rest.len() + usize::from(is_time)],
            position,
            flags,
            width: if width.is_empty() { 0 } else { number(width, "IllegalFormatWidthException")? },
            precision,
            conversion: letter.to_ascii_lowercase(),
            upper_case: letter.is_ascii_uppercase(),
        };
        specifier.check().map(|()| specifier)
    }

    pub fn has(&self, flag: char) -> bool {
        !self.flags.is_empty() && self.flags.contains(flag)
    }

    /// Fails if it has any of these flags.
    pub fn refuse(&self, flags: &str) -> Result<()> {
        let found: String = flags.chars().filter(|&flag| self.has(flag)).collect();
        if found.is_empty() {
            return Ok(());
        }
        let message = format!("Conversion = {}, Flags = {found}", self.conversion);
        Err(Error::new("FormatFlagsConversionMismatchException", message))
    }

    fn check(&self) -> Result<()> {
        if let Some(precision) = self.precision.filter(|_| "cdoxnt%".contains(self.conversion)) {
            return Err(Error::new("IllegalFormatPrecisionException", precision.to_string()));
        }
        if self.conversion == 'n' && self.width > 0 {
            return Err(Error::new("IllegalFormatWidthException", self.width.to_string()));
        }
        if self.flags.is_empty() { Ok(()) } else { self.check_flags() }
    }

    fn check_flags(&self) -> Result<()> {
        if let Some((_, flag)) = self.flags.char_indices().find(|&(at, flag)| self.flags[..at].contains(flag)) {
            return Err(Error::new("DuplicateFormatFlagsException", format!("Flags = '{flag}'")));
        }
        let numeric = "doxefga".contains(self.conversion);
        let illegal = match self.conversion {
            'n' => true,
            '%' => self.flags != "-",
            _ => numeric && (self.has('+') && self.has(' ') || self.has('-') && self.has('0')),
        };
        if illegal {
            let flags: String = FLAGS.chars().filter(|&flag| self.has(flag)).collect();
            return Err(Error::new("IllegalFormatFlagsException", format!("Flags = '{flags}'")));
        }
        if self.width == 0 && (self.has('-') || numeric && self.has('0')) {
            return Err(Error::new("MissingFormatWidthException", format!("%{}", self.written)));
        }
        self.refuse(match self.conversion {
            'd' | 'g' => "#",
            'o' | 'x' | 'e' => ",",
            'a' => ",(",
            'f' => "",
            _ => "#+ 0,(",
        })
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn number(digits: &str, exception: &'static str) -> Result<usize> {
    digits.parse::<i32>().map(|number| number as usize).map_err(|_| Error::new(exception, i32::MIN.to_string()))
}

fn unknown_conversion(letter: char) -> Error {
    Error::new("UnknownFormatConversionException", format!("Conversion = '{letter}'")).help(match letter {
        't' | 'T' if cfg!(feature = "time") => "a letter must follow, as in `%tF` for a date",
        't' | 'T' => "this build of leat lacks the `time` feature",
        _ => "`%s` takes any value, `%d` an integer and `%.2f` a double; `%%` writes a percent sign",
    })
}
