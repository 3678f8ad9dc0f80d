//! The sets of characters that a pattern can name.

use regex_syntax::hir::ClassUnicode;

use crate::library::text::unicode::{self, class_of};

/// Each name's meaning, and its meaning under `UNICODE_CHARACTER_CLASS` or after `Is`.
const NARROW_AND_WIDE: &[(&str, &str, &str)] = &[
    (r"\d", "[0-9]", r"\d"),
    (r"\s", "[[:space:]]", r"\s"),
    (r"\w", "[[:word:]]", r"\w"),
    ("Lower", "[a-z]", r"\p{Lowercase}"),
    ("Upper", "[A-Z]", r"\p{Uppercase}"),
    ("Alpha", "[[:alpha:]]", r"\p{Alphabetic}"),
    ("Digit", "[0-9]", r"\d"),
    ("Alnum", "[[:alnum:]]", r"[\p{Alphabetic}\d]"),
    ("Punct", "[[:punct:]]", r"\p{P}"),
    ("Graph", "[[:graph:]]", r"[^\s\p{Cc}\p{Cn}]"),
    ("Print", "[[:print:]]", r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]"),
    ("Blank", r"[ \t]", r"[\p{Zs}\t]"),
    ("Cntrl", "[[:cntrl:]]", r"\p{Cc}"),
    ("XDigit", "[[:xdigit:]]", r"[\d\p{Hex_Digit}]"),
    ("Space", "[[:space:]]", r"\s"),
];

/// The Unicode blocks that patterns commonly name, without spaces or case.
const BLOCKS: &[(&str, &str)] = &[
    ("basiclatin", r"[\x00-\x7F]"),
    ("latin1supplement", r"[\x80-\xFF]"),
    ("combiningdiacriticalmarks", r"[\u0300-\u036F]"),
    ("greek", r"[\u0370-\u03FF]"),
    ("cyrillic", r"[\u0400-\u04FF]"),
    ("hebrew", r"[\u0590-\u05FF]"),
    ("arabic", r"[\u0600-\u06FF]"),
    ("hiragana", r"[\u3040-\u309F]"),
    ("katakana", r"[\u30A0-\u30FF]"),
    ("cjkunifiedideographs", r"[\u4E00-\u9FFF]"),
];

/// The set for a shorthand such as `\d`, or for what stands in `\p{...}`.
pub fn named(name: &str, wide: bool) -> Option<ClassUnicode> {
    let bare = name.strip_prefix("Is").unwrap_or(name);
    if let Some((_, ascii, unicode)) = NARROW_AND_WIDE.iter().find(|(known, ..)| *known == bare) {
        return class_of(if wide || bare != name { unicode } else { ascii });
    }
    if let Some(block) = ["In", "blk=", "block="].iter().find_map(|prefix| name.strip_prefix(prefix)) {
        let block = block.replace([' ', '_', '-'], "").to_ascii_lowercase();
        return class_of(BLOCKS.iter().find(|(known, _)| *known == block)?.1);
    }
    class_of(match bare {
        r"\h" => r"[\t\u180E\p{Zs}]",
        r"\v" => r"[\n-\r\x85\u2028\u2029]",
        "ASCII" => "[[:ascii:]]",
        "all" => r"\p{Any}",
        "javaLowerCase" => r"\p{Lowercase}",
        "javaUpperCase" => r"\p{Uppercase}",
        "javaTitleCase" | "Titlecase" => r"\p{Lt}",
        "javaAlphabetic" => r"\p{Alphabetic}",
        "javaLetter" => r"\p{L}",
        "javaDigit" => r"\d",
        "javaLetterOrDigit" | "LD" => r"[\p{L}\d]",
        "javaSpaceChar" => r"\p{Z}",
        "javaISOControl" => r"\p{Cc}",
        "javaWhitespace" => r"[\s\x1C-\x1F--[\x85\xA0\u2007\u202F]]",
        "javaJavaIdentifierStart" => return Some(unicode::JAVA_START.class().clone()),
        "javaJavaIdentifierPart" => return Some(unicode::JAVA_PART.class().clone()),
        _ => return class_of(&format!(r"\p{{{bare}}}")),
    })
}
