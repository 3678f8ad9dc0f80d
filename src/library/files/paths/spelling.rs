//! A path as a string that loses nothing, so that all the work on names is work on text.
//!
//! Separators are `/`. No path holds a NUL, so a NUL marks what is not Unicode: the character after it stands for one
//! byte, or on Windows for one lone surrogate.

use std::ffi::{OsStr, OsString};

pub const ESCAPE: char = '\0';

/// How a system writes the start of an absolute path.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Unix,
    Windows,
}

impl Syntax {
    pub const NATIVE: Syntax = if cfg!(windows) { Syntax::Windows } else { Syntax::Unix };

    fn is_separator(self, char: char) -> bool {
        char == '/' || self == Syntax::Windows && char == '\\'
    }

    /// The same path with no doubled separator but in its root, and none at the end but the root's.
    pub fn tidy(self, written: &str) -> String {
        let (root, rest) = self.split_root(written);
        let mut root = root.replace(|char| self.is_separator(char), "/");
        if root.starts_with("//") && !root.ends_with('/') {
            root.push('/');
        }
        join(&root, rest.split(|char| self.is_separator(char)))
    }

    /// The root, which may be empty, and the rest. On Windows a root is `/`, `C:`, `C:/`, `//server/share/`,
    /// `//?/C:/` or `//?/UNC/server/share/`.
    pub fn split_root(self, path: &str) -> (&str, &str) {
        let starts_at = |at: usize| path[at..].starts_with(|char| self.is_separator(char));
        let mut names = path.split_inclusive(|char| self.is_separator(char));
        let length = match path.as_bytes() {
            _ if self == Syntax::Unix => usize::from(starts_at(0)),
            [drive, b':', ..] if drive.is_ascii_alphabetic() => 2 + usize::from(starts_at(2)),
            [_, _, _, ..] if starts_at(0) && starts_at(1) && !starts_at(2) => {
                let is_verbatim = path[2..].starts_with('?');
                let is_share = is_verbatim && names.clone().nth(3).is_some_and(|name| name.starts_with("UNC"));
                names.by_ref().take(if is_share { 6 } else { 4 }).map(str::len).sum()
            }
            _ => usize::from(starts_at(0)),
        };
        path.split_at(length)
    }
}

pub fn join<'a>(root: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let mut path = root.to_owned();
    for name in names.into_iter().filter(|name| !name.is_empty()) {
        if path.len() > root.len() {
            path.push('/');
        }
        path.push_str(name);
    }
    path
}

/// Whether the system must be given something other than the spelling itself.
pub fn is_special(spelling: &str) -> bool {
    spelling.contains(ESCAPE) || is_verbatim(spelling)
}

/// Windows takes what follows `\\?\` as it is, so its separators must be backslashes.
fn is_verbatim(spelling: &str) -> bool {
    cfg!(windows) && spelling.starts_with("//?/")
}

/// The characters of a spelling, with an `Err` for each that is escaped.
#[cfg(any(unix, windows))]
fn units(spelling: &str) -> impl Iterator<Item = Result<char, u32>> {
    let mut chars = spelling.chars();
    std::iter::from_fn(move || match chars.next()? {
        ESCAPE => chars.next().map(|unit| Err(unit.into())),
        char => Some(Ok(char)),
    })
}

#[cfg(unix)]
pub fn from_os(path: &OsStr) -> String {
    let mut spelling = String::new();
    for chunk in path.as_encoded_bytes().utf8_chunks() {
        spelling.push_str(chunk.valid());
        spelling.extend(chunk.invalid().iter().flat_map(|byte| [ESCAPE, char::from(*byte)]));
    }
    spelling
}

#[cfg(unix)]
pub fn to_os(spelling: &str) -> OsString {
    let mut bytes = Vec::new();
    for unit in units(spelling) {
        match unit {
            Ok(char) => bytes.extend(char.encode_utf8(&mut [0; 4]).bytes()),
            Err(byte) => bytes.push(byte as u8),
        }
    }
    std::os::unix::ffi::OsStringExt::from_vec(bytes)
}

/// A surrogate is no character, so it is escaped as the one this far above it.
#[cfg(windows)]
const SURROGATE_SHIFT: u32 = 0x800;

#[cfg(windows)]
pub fn from_os(path: &OsStr) -> String {
    let mut spelling = String::new();
    for unit in char::decode_utf16(std::os::windows::ffi::OsStrExt::encode_wide(path)) {
        match unit {
            Ok(char) => spelling.push(char),
            Err(lone) => {
                spelling.push(ESCAPE);
                spelling.extend(char::from_u32(u32::from(lone.unpaired_surrogate()) + SURROGATE_SHIFT));
            }
        }
    }
    spelling
}

#[cfg(windows)]
pub fn to_os(spelling: &str) -> OsString {
    let mut wide = Vec::new();
    for unit in units(spelling) {
        match unit {
            Ok('/') if is_verbatim(spelling) => wide.push(u16::from(b'\\')),
            Ok(char) => wide.extend_from_slice(char.encode_utf16(&mut [0; 2])),
            Err(shifted) => wide.push((shifted - SURROGATE_SHIFT) as u16),
        }
    }
    std::os::windows::ffi::OsStringExt::from_wide(&wide)
}

#[cfg(not(any(unix, windows)))]
pub fn from_os(path: &OsStr) -> String {
    path.to_string_lossy().into_owned()
}

#[cfg(not(any(unix, windows)))]
pub fn to_os(spelling: &str) -> OsString {
    spelling.into()
}

#[cfg(test)]
mod tests {
    use super::Syntax;

    #[test]
    fn a_root_is_kept_whole() {
        for (syntax, written, root, rest) in [
            (Syntax::Unix, r"//a//b\c/", "/", r"a/b\c"),
            (Syntax::Unix, "C:/a", "", "C:/a"),
            (Syntax::Windows, r"a\\b/", "", "a/b"),
            (Syntax::Windows, r"\a", "/", "a"),
            (Syntax::Windows, r"\\\a", "/", "a"),
            (Syntax::Windows, "C:a", "C:", "a"),
            (Syntax::Windows, r"C:\", "C:/", ""),
            (Syntax::Windows, r"C:\\a\b", "C:/", "a/b"),
            (Syntax::Windows, r"\\server\share", "//server/share/", ""),
            (Syntax::Windows, r"\\server\share\a\\b", "//server/share/", "a/b"),
            (Syntax::Windows, r"\\?\C:\a", "//?/C:/", "a"),
            (Syntax::Windows, r"\\?\UNC\server\share\a", "//?/UNC/server/share/", "a"),
            (Syntax::Windows, "é:é", "", "é:é"),
        ] {
            assert_eq!(syntax.split_root(&syntax.tidy(written)), (root, rest), "{written}");
        }
    }
}
