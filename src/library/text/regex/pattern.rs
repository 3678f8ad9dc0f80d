//! `Pattern`.

use std::sync::Arc;

use super::engine::Regex;
use super::reader;
use super::result::{Matcher, named_groups};
use super::search::Anchor;
use super::split::Split;
use crate::library::declare::{Argument, members};
use crate::library::streams::Stream;
use crate::library::text::argument::{Text, push, string_array};
use crate::memory::Weight;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Ctx, Effects, Error, Function, Native, NativeClass, Result};

pub static PATTERN: NativeClass =
    NativeClass::new("java.util.regex.Pattern", "A compiled regular expression.", &[], &[MEMBERS, FLAGS])
        .declared_as("final class Pattern implements Serializable");

pub struct Pattern {
    pub regex: Arc<Regex>,
    _weight: Weight,
}

impl Pattern {
    pub fn compile(cx: &mut Ctx, source: &str, flags: i64) -> Result<Pattern> {
        const KNOWN: i64 = 0x17F;
        if flags & !KNOWN != 0 {
            return Err(Error::new("IllegalArgumentException", format!("Unknown flag {flags:#x}")));
        }
        let regex = Regex::compile(cx, source, flags)?;
        Ok(Pattern { _weight: Weight::new(regex.bytes()), regex })
    }

    pub fn is_match(&self, cx: &mut Ctx, text: &str, anchor: Anchor) -> Result<bool> {
        self.regex.is_match(cx, text, anchor)
    }

    fn predicate(self: Arc<Self>, anchor: Anchor) -> Function {
        Function::native_with(Effects::Reads, 1, move |cx, mut args| {
            let text = Text::take(cx, &mut args)?;
            Ok(self.is_match(cx, &text, anchor)?.into())
        })
    }
}

impl Native for Pattern {
    fn class(&self) -> &'static NativeClass {
        &PATTERN
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        push(cx, out, &self.regex.source)
    }
}

members! {
    static MEMBERS;

    /// Compiles a regex, with flags joined by `|`.
    /// Pattern.compile("a+").matcher("caat").find() => true
    /// java Pattern: Pattern compile(String)
    /// java Pattern: Pattern compile(String, int)
    Static compile(cx, regex: &str, flags: Option<i64>): Pure { Pattern::compile(cx, regex, flags.unwrap_or(0))? }

    /// Whether a regex matches all of a text.
    /// Pattern.matches("\\d+", "42") => true
    /// java Pattern: boolean matches(String, CharSequence)
    Static matches(cx, regex: &str, text: Text): Reads {
        Regex::compile(cx, regex, 0)?.is_match(cx, &text, Anchor::Both)?
    }

    /// A regex that matches just this text.
    /// "1+2".split(Pattern.quote("+")).length => 2
    /// java Pattern: String quote(String)
    Static quote(_cx, text: &str): Pure { format!(r"\Q{}\E", text.replace(r"\E", r"\E\\E\Q")) }

    /// A matcher that searches a text.
    /// Pattern.compile("\\d").matcher("a1b2").results().count() => 2
    /// java Pattern: Matcher matcher(CharSequence)
    Method matcher(_cx, this: Arc<Pattern>, text: Text): Reads { Matcher::new(this, text.to_shared()) }

    /// The pieces between the matches. Without a limit, empty pieces at the end are dropped.
    /// Arrays.toString(Pattern.compile("-").split("a-b-c", 2)) => [a, b-c]
    /// java Pattern: String[] split(CharSequence)
    /// java Pattern: String[] split(CharSequence, int)
    Method split(cx, this: &Pattern, text: Text, limit: Option<i64>): Reads {
        let split = Split { limit: limit.unwrap_or(0), keep_delimiters: false };
        string_array(split.at_regex(cx, &text.to_shared(), &this.regex)?)
    }

    /// As `split`, with each match between its two pieces.
    /// Arrays.toString(Pattern.compile("-").splitWithDelimiters("a-b", 0)) => [a, -, b]
    /// java Pattern: String[] splitWithDelimiters(CharSequence, int)
    Method splitWithDelimiters(cx, this: &Pattern, text: Text, limit: i64): Reads {
        string_array(Split { limit, keep_delimiters: true }.at_regex(cx, &text.to_shared(), &this.regex)?)
    }

    /// The pieces of `split`, as a stream.
    /// Pattern.compile("\\s+").splitAsStream("a  b").toList() => [a, b]
    /// java Pattern: Stream<String> splitAsStream(CharSequence)
    Method splitAsStream(cx, this: &Pattern, text: Text): Reads {
        let pieces = Split::default().at_regex(cx, &text.to_shared(), &this.regex)?;
        Stream::new(cx, "splitAsStream", Kind::Object, Source::items(pieces), Flags::PIECES)
    }

    /// A test of whether a string holds a match.
    /// Stream.of("a1", "b").filter(Pattern.compile("\\d").asPredicate()).toList() => [a1]
    /// java Pattern: Predicate<String> asPredicate()
    Method asPredicate(_cx, this: Arc<Pattern>): Pure { this.predicate(Anchor::Neither) }

    /// A test of whether all of a string is a match.
    /// Stream.of("a1", "2").filter(Pattern.compile("\\d").asMatchPredicate()).toList() => [2]
    /// java Pattern: Predicate<String> asMatchPredicate()
    Method asMatchPredicate(_cx, this: Arc<Pattern>): Pure { this.predicate(Anchor::Both) }

    /// The regex as it was written.
    /// Pattern.compile("a+").pattern() => a+
    /// java Pattern: String pattern()
    Method pattern(_cx, this: &Pattern): Pure { this.regex.source.as_str() }

    /// Its flags.
    /// Pattern.compile("(?i)a").flags() => 2
    /// java Pattern: int flags()
    Method flags(_cx, this: &Pattern): Pure { this.regex.outline.flags }

    /// The number of each named group.
    /// Pattern.compile("(a)(?<second>b)").namedGroups() => {second=2}
    /// java Pattern: Map<String, Integer> namedGroups()
    Method namedGroups(cx, this: &Pattern): Pure { named_groups(cx, &this.regex)? }
}

members! {
    static FLAGS;

    /// Letters match in either case: ASCII ones, unless `UNICODE_CASE` is set too.
    /// Pattern.compile("a", Pattern.CASE_INSENSITIVE).matcher("A").matches() => true
    /// java Pattern: int CASE_INSENSITIVE
    Constant CASE_INSENSITIVE(_cx): Pure { reader::CASE_INSENSITIVE }

    /// `CASE_INSENSITIVE` covers all letters.
    /// Pattern.compile("(?i)é", Pattern.UNICODE_CASE).matcher("É").matches() => true
    /// java Pattern: int UNICODE_CASE
    Constant UNICODE_CASE(_cx): Pure { reader::UNICODE_CASE }

    /// `\w`, `\d`, `\s` and `\b` cover all of Unicode, and not ASCII alone.
    /// Pattern.compile("\\w", Pattern.UNICODE_CHARACTER_CLASS).matcher("é").matches() => true
    /// java Pattern: int UNICODE_CHARACTER_CLASS
    Constant UNICODE_CHARACTER_CLASS(_cx): Pure { reader::UNICODE_CHARACTER_CLASS }

    /// `^` and `$` match at each line.
    /// Pattern.compile("^b$", Pattern.MULTILINE).matcher("a\nb\nc").find() => true
    /// java Pattern: int MULTILINE
    Constant MULTILINE(_cx): Pure { reader::MULTILINE }

    /// `.` matches line ends too.
    /// Pattern.compile(".", Pattern.DOTALL).matcher("\n").matches() => true
    /// java Pattern: int DOTALL
    Constant DOTALL(_cx): Pure { reader::DOTALL }

    /// Only LF ends a line.
    /// Pattern.compile(".", Pattern.UNIX_LINES).matcher("\r").matches() => true
    /// java Pattern: int UNIX_LINES
    Constant UNIX_LINES(_cx): Pure { reader::UNIX_LINES }

    /// White space in the pattern is skipped, and `#` starts a comment.
    /// Pattern.compile("a b # two letters", Pattern.COMMENTS).matcher("ab").matches() => true
    /// java Pattern: int COMMENTS
    Constant COMMENTS(_cx): Pure { reader::COMMENTS }

    /// No character in the pattern is special.
    /// Pattern.compile("a+", Pattern.LITERAL).matcher("a+").matches() => true
    /// java Pattern: int LITERAL
    Constant LITERAL(_cx): Pure { reader::LITERAL }
}
