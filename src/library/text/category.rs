//! `Character`'s tests of what kind a character is.

use super::argument::char_of;
use super::unicode::{self, CharSet};
use crate::library::declare::members;

static EMOJI: CharSet = CharSet::new(r"\p{Emoji}");
static EMOJI_PRESENTATION: CharSet = CharSet::new(r"\p{Emoji_Presentation}");
static EMOJI_MODIFIER: CharSet = CharSet::new(r"\p{Emoji_Modifier}");
static EMOJI_MODIFIER_BASE: CharSet = CharSet::new(r"\p{Emoji_Modifier_Base}");
static EMOJI_COMPONENT: CharSet = CharSet::new(r"\p{Emoji_Component}");
static EXTENDED_PICTOGRAPHIC: CharSet = CharSet::new(r"\p{Extended_Pictographic}");

#[inline]
fn is(code: i64, test: impl FnOnce(char) -> bool) -> bool {
    char_of(code).is_some_and(test)
}

fn is_in(code: i64, set: &CharSet) -> bool {
    is(code, |char| set.contains(char))
}

members! {
    pub static MEMBERS;

    /// Whether it is a letter.
    /// Character.isLetter('é') => true
    /// java Character: boolean isLetter(char)
    /// java Character: boolean isLetter(int)
    Static isLetter(_cx, code: i64): Pure { is(code, unicode::is_letter) }

    /// Whether it is a decimal digit, of any script.
    /// Character.isDigit('7') => true
    /// java Character: boolean isDigit(char)
    /// java Character: boolean isDigit(int)
    Static isDigit(_cx, code: i64): Pure { is(code, unicode::is_digit) }

    /// Whether it is a letter or a digit.
    /// Character.isLetterOrDigit('7') => true
    /// java Character: boolean isLetterOrDigit(char)
    /// java Character: boolean isLetterOrDigit(int)
    Static isLetterOrDigit(_cx, code: i64): Pure {
        is(code, |char| unicode::is_letter(char) || unicode::is_digit(char))
    }

    /// Whether it is a letter, or a mark or numeral that is used as one.
    /// Character.isAlphabetic('a') => true
    /// java Character: boolean isAlphabetic(int)
    Static isAlphabetic(_cx, code: i64): Pure { is(code, char::is_alphabetic) }

    /// Whether it is in upper case.
    /// Character.isUpperCase('A') => true
    /// java Character: boolean isUpperCase(char)
    /// java Character: boolean isUpperCase(int)
    Static isUpperCase(_cx, code: i64): Pure { is(code, char::is_uppercase) }

    /// Whether it is in lower case.
    /// Character.isLowerCase('a') => true
    /// java Character: boolean isLowerCase(char)
    /// java Character: boolean isLowerCase(int)
    Static isLowerCase(_cx, code: i64): Pure { is(code, char::is_lowercase) }

    /// Whether it is a pair of letters with a capital first.
    /// Character.isTitleCase('ǅ') => true
    /// java Character: boolean isTitleCase(char)
    /// java Character: boolean isTitleCase(int)
    Static isTitleCase(_cx, code: i64): Pure { is_in(code, &unicode::TITLE_CASE) }

    /// Whether it is white space at which a line may break.
    /// Character.isWhitespace('\t') => true
    /// java Character: boolean isWhitespace(char)
    /// java Character: boolean isWhitespace(int)
    Static isWhitespace(_cx, code: i64): Pure { is(code, unicode::is_whitespace) }

    /// Whether it is a space, or separates lines or paragraphs.
    /// Character.isSpaceChar(' ') => true
    /// java Character: boolean isSpaceChar(char)
    /// java Character: boolean isSpaceChar(int)
    Static isSpaceChar(_cx, code: i64): Pure { is_in(code, &unicode::SPACE) }

    /// Whether it is an ASCII space, tab, line end or form feed.
    /// Character.isSpace(' ') => true
    /// java Character: boolean isSpace(char)
    Static isSpace(_cx, code: i64): Pure { is(code, |char| char.is_ascii_whitespace()) }

    /// Whether it is a control character.
    /// Character.isISOControl('\n') => true
    /// java Character: boolean isISOControl(char)
    /// java Character: boolean isISOControl(int)
    Static isISOControl(_cx, code: i64): Pure { is(code, char::is_control) }

    /// Whether it has a meaning in Unicode.
    /// Character.isDefined('a') => true
    /// java Character: boolean isDefined(char)
    /// java Character: boolean isDefined(int)
    Static isDefined(_cx, code: i64): Pure { is_in(code, &unicode::ASSIGNED) }

    /// Whether it is an ideograph.
    /// Character.isIdeographic('水') => true
    /// java Character: boolean isIdeographic(int)
    Static isIdeographic(_cx, code: i64): Pure { is_in(code, &unicode::IDEOGRAPHIC) }

    /// Whether it is drawn mirrored in right-to-left text.
    /// Character.isMirrored('(') => true
    /// java Character: boolean isMirrored(char)
    /// java Character: boolean isMirrored(int)
    Static isMirrored(_cx, code: i64): Pure { is_in(code, &unicode::MIRRORED) }

    /// Whether it may start a name in Java.
    /// Character.isJavaIdentifierStart('$') => true
    /// java Character: boolean isJavaIdentifierStart(char)
    /// java Character: boolean isJavaIdentifierStart(int)
    Static isJavaIdentifierStart(_cx, code: i64): Pure { is_in(code, &unicode::JAVA_START) }

    /// Whether it may continue a name in Java.
    /// Character.isJavaIdentifierPart('7') => true
    /// java Character: boolean isJavaIdentifierPart(char)
    /// java Character: boolean isJavaIdentifierPart(int)
    Static isJavaIdentifierPart(_cx, code: i64): Pure { is_in(code, &unicode::JAVA_PART) }

    /// Whether it may start a name in Java.
    /// Character.isJavaLetter('_') => true
    /// java Character: boolean isJavaLetter(char)
    Static isJavaLetter(_cx, code: i64): Pure { is_in(code, &unicode::JAVA_START) }

    /// Whether it may continue a name in Java.
    /// Character.isJavaLetterOrDigit('_') => true
    /// java Character: boolean isJavaLetterOrDigit(char)
    Static isJavaLetterOrDigit(_cx, code: i64): Pure { is_in(code, &unicode::JAVA_PART) }

    /// Whether it may start a name by Unicode's rules.
    /// Character.isUnicodeIdentifierStart('a') => true
    /// java Character: boolean isUnicodeIdentifierStart(char)
    /// java Character: boolean isUnicodeIdentifierStart(int)
    Static isUnicodeIdentifierStart(_cx, code: i64): Pure { is_in(code, &unicode::IDENTIFIER_START) }

    /// Whether it may continue a name by Unicode's rules.
    /// Character.isUnicodeIdentifierPart('_') => true
    /// java Character: boolean isUnicodeIdentifierPart(char)
    /// java Character: boolean isUnicodeIdentifierPart(int)
    Static isUnicodeIdentifierPart(_cx, code: i64): Pure { is_in(code, &unicode::IDENTIFIER_PART) }

    /// Whether it is skipped inside a name.
    /// Character.isIdentifierIgnorable(0xAD) => true
    /// java Character: boolean isIdentifierIgnorable(char)
    /// java Character: boolean isIdentifierIgnorable(int)
    Static isIdentifierIgnorable(_cx, code: i64): Pure { is_in(code, &unicode::IGNORABLE) }

    /// Whether it can be an emoji.
    /// Character.isEmoji(0x1F600) => true
    /// java Character: boolean isEmoji(int)
    Static isEmoji(_cx, code: i64): Pure { is_in(code, &EMOJI) }

    /// Whether it is drawn as an emoji by default.
    /// Character.isEmojiPresentation(0x1F600) => true
    /// java Character: boolean isEmojiPresentation(int)
    Static isEmojiPresentation(_cx, code: i64): Pure { is_in(code, &EMOJI_PRESENTATION) }

    /// Whether it is a skin tone.
    /// Character.isEmojiModifier(0x1F3FB) => true
    /// java Character: boolean isEmojiModifier(int)
    Static isEmojiModifier(_cx, code: i64): Pure { is_in(code, &EMOJI_MODIFIER) }

    /// Whether it can take a skin tone.
    /// Character.isEmojiModifierBase(0x1F44D) => true
    /// java Character: boolean isEmojiModifierBase(int)
    Static isEmojiModifierBase(_cx, code: i64): Pure { is_in(code, &EMOJI_MODIFIER_BASE) }

    /// Whether it can be part of a longer emoji.
    /// Character.isEmojiComponent('#') => true
    /// java Character: boolean isEmojiComponent(int)
    Static isEmojiComponent(_cx, code: i64): Pure { is_in(code, &EMOJI_COMPONENT) }

    /// Whether it is a pictograph.
    /// Character.isExtendedPictographic(0x1F600) => true
    /// java Character: boolean isExtendedPictographic(int)
    Static isExtendedPictographic(_cx, code: i64): Pure { is_in(code, &EXTENDED_PICTOGRAPHIC) }
}
