//! `Matcher`.

use std::sync::Arc;

use super::pattern::Pattern;
use super::replace::{expand, replace, replace_with};
use super::result::{MATCH_RESULT, Matcher, Search};
use super::search::{Anchor, Groups};
use crate::library::declare::{Argument, Held, members};
use crate::library::streams::Stream;
use crate::library::text::argument::{Text, push};
use crate::library::text::builder::Builder;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Callable, Ctx, Error, NativeClass, Positions, Result, Str, Value, cursor_from_fn};

pub static MATCHER: NativeClass =
    NativeClass::new("java.util.regex.Matcher", "A search for a pattern in one text.", &[&MATCH_RESULT], &[MEMBERS])
        .declared_as("final class Matcher implements MatchResult");

impl Search {
    fn reset(&mut self) {
        (self.region, self.last, self.matched, self.appended) = (0..self.text.len(), None, false, 0);
    }

    fn find(&mut self, cx: &mut Ctx) -> Result<bool> {
        let found = self.pattern.regex.next(cx, self.searched(), self.last.as_ref(), true)?;
        Ok(self.record(found))
    }

    fn search(&mut self, cx: &mut Ctx, from: usize, anchor: Anchor) -> Result<bool> {
        let found = self.pattern.regex.search(cx, self.searched(), from, anchor, true)?;
        Ok(self.record(found))
    }

    fn record(&mut self, found: Option<Groups>) -> bool {
        self.matched = found.is_some();
        self.last = found.or(self.last.take());
        self.matched
    }

    /// The byte offset of an index, or an exception with this message.
    fn offset(&mut self, index: i64, fault: &str) -> Result<usize> {
        match usize::try_from(index) {
            Ok(index) if index <= self.positions.length => Ok(self.positions.offset(&self.text, index)),
            _ => Err(Error::new("IndexOutOfBoundsException", fault)),
        }
    }

    /// The text since the last call, and then the replacement for the present match.
    fn replacement(&mut self, cx: &mut Ctx, template: &str) -> Result<String> {
        let (found, mut out) = (self.found()?, String::new());
        let passed = self.text.get(self.appended..self.region.start + found.whole.start);
        let twice = || Error::new("IndexOutOfBoundsException", "this match has been appended already");
        push(cx, &mut out, passed.ok_or_else(twice)?)?;
        expand(cx, &mut out, template, &self.pattern.regex, self.searched(), found)?;
        self.appended = self.region.start + found.whole.end;
        Ok(out)
    }
}

/// `replaceAll` and `replaceFirst`, with a template or a function that gives one for each match.
fn replace_matches(cx: &mut Ctx, matcher: &Matcher, most: usize, replacement: &Value) -> Result<Str> {
    let mut search = {
        let mut search = matcher.search.lock();
        search.reset();
        search.clone()
    };
    let (regex, text) = (search.pattern.regex.clone(), search.text.clone());
    if let Value::Str(template) = replacement {
        return replace(cx, &regex, &text, most, template);
    }
    let function = Callable::new(replacement)?;
    replace_with(cx, &regex, &text, most, true, |cx, out, found| {
        search.record(Some(found.clone()));
        let template = function.apply(cx, &search.result().into())?;
        let template = Text::from_value(cx, &template)?;
        expand(cx, out, &template, &regex, &text, found)
    })
}

members! {
    static MEMBERS;

    /// Looks for the next match, or for the first from an index on.
    /// var m = Pattern.compile("\\d").matcher("a1b2"); m.find(); m.find(); m.group() => 2
    /// java Matcher: boolean find()
    /// java Matcher: boolean find(int)
    Method find(cx, this: &Matcher, from: Option<i64>): Writes {
        let mut search = this.search.lock();
        match from.map(|from| search.offset(from, "Illegal start index")).transpose()? {
            None => search.find(cx)?,
            Some(from) => {
                search.reset();
                search.search(cx, from, Anchor::Neither)?
            }
        }
    }

    /// Whether the pattern matches all of the text.
    /// Pattern.compile("a|ab").matcher("ab").matches() => true
    /// java Matcher: boolean matches()
    Method matches(cx, this: &Matcher): Writes { this.search.lock().search(cx, 0, Anchor::Both)? }

    /// Whether the pattern matches at the start of the text.
    /// Pattern.compile("a").matcher("ab").lookingAt() => true
    /// java Matcher: boolean lookingAt()
    Method lookingAt(cx, this: &Matcher): Writes { this.search.lock().search(cx, 0, Anchor::Start)? }

    /// A lazy stream of the matches that are left.
    /// Pattern.compile("\\d+").matcher("1, 22").results().map(MatchResult::group).toList() => [1, 22]
    /// java Matcher: Stream<MatchResult> results()
    Method results(cx, this: Arc<Matcher>): Pure {
        let results = cursor_from_fn(move |cx| {
            let mut search = this.search.lock();
            Ok(search.find(cx)?.then(|| search.result().into()))
        });
        Stream::new(cx, "results", Kind::Object, Source::feed(results), Flags::PIECES)
    }

    /// The present match, which later searches leave as it is.
    /// var m = Pattern.compile(".").matcher("ab"); m.find(); var r = m.toMatchResult(); m.find(); r.group() => a
    /// java Matcher: MatchResult toMatchResult()
    Method toMatchResult(_cx, this: &Matcher): Reads { this.search.lock().result() }

    /// The text with every match replaced by a template, or by what a function gives for the match.
    /// Pattern.compile("[aeiou]").matcher("weir").replaceAll(r -> r.group().toUpperCase()) => wEIr
    /// java Matcher: String replaceAll(Function<MatchResult, String>)
    /// java Matcher: String replaceAll(String)
    Method replaceAll(cx, this: &Matcher, replacement: &Value): Writes {
        replace_matches(cx, this, usize::MAX, replacement)?
    }

    /// As `replaceAll`, for the first match alone.
    /// Pattern.compile("[aeiou]").matcher("weir").replaceFirst("_") => w_ir
    /// java Matcher: String replaceFirst(Function<MatchResult, String>)
    /// java Matcher: String replaceFirst(String)
    Method replaceFirst(cx, this: &Matcher, replacement: &Value): Writes { replace_matches(cx, this, 1, replacement)? }

    /// Appends the text up to the present match, and its replacement.
    /// var m = Pattern.compile("b").matcher("ab"); m.find(); m.appendReplacement(new StringBuilder(), "-").end() => 2
    /// java Matcher: Matcher appendReplacement(StringBuffer, String)
    /// java Matcher: Matcher appendReplacement(StringBuilder, String)
    Method appendReplacement(cx, this: Held<Matcher>, target: &Builder, replacement: &str): Writes {
        let text = this.search.lock().replacement(cx, replacement)?;
        target.append(cx, &text).map(|()| this.value)?
    }

    /// Appends the text that `appendReplacement` has not passed.
    /// Pattern.compile("x").matcher("bc").appendTail(new StringBuilder("a")) => abc
    /// java Matcher: StringBuffer appendTail(StringBuffer)
    /// java Matcher: StringBuilder appendTail(StringBuilder)
    Method appendTail(cx, this: &Matcher, target: Held<Builder>): Writes {
        let search = this.search.lock();
        target.append(cx, &search.text[search.appended..]).map(|()| target.value)?
    }

    /// A replacement that stands for just this text.
    /// "cost".replaceAll("s", Matcher.quoteReplacement("$")) => co$t
    /// java Matcher: String quoteReplacement(String)
    Static quoteReplacement(_cx, text: &str): Pure { text.replace('\\', r"\\").replace('$', r"\$") }

    /// Starts again, on the same text or on another.
    /// Pattern.compile("b").matcher("a").reset("b").find() => true
    /// java Matcher: Matcher reset()
    /// java Matcher: Matcher reset(CharSequence)
    Method reset(_cx, this: Held<Matcher>, text: Option<Text>): Writes {
        let mut search = this.search.lock();
        if let Some(text) = text {
            (search.text, search.positions) = (text.to_shared(), Positions::of(&text));
        }
        search.reset();
        this.value
    }

    /// Starts again, on the text between two indexes alone.
    /// Pattern.compile("b+").matcher("abbc").region(1, 3).matches() => true
    /// java Matcher: Matcher region(int, int)
    Method region(_cx, this: Held<Matcher>, start: i64, end: i64): Writes {
        let mut search = this.search.lock();
        let region = search.offset(start, "start")?..search.offset(end, "end")?;
        if start > end {
            return Err(Error::new("IndexOutOfBoundsException", "start > end"));
        }
        search.reset();
        search.region = region;
        this.value
    }

    /// Where the region starts.
    /// Pattern.compile("b").matcher("abc").region(1, 2).regionStart() => 1
    /// java Matcher: int regionStart()
    Method regionStart(_cx, this: &Matcher): Reads {
        let search = &mut *this.search.lock();
        search.index(search.region.start)
    }

    /// Where the region ends.
    /// Pattern.compile("b").matcher("abc").regionEnd() => 3
    /// java Matcher: int regionEnd()
    Method regionEnd(_cx, this: &Matcher): Reads {
        let search = &mut *this.search.lock();
        search.index(search.region.end)
    }

    /// True: `^` and `$` match at the ends of the region.
    /// Pattern.compile("b").matcher("b").hasAnchoringBounds() => true
    /// java Matcher: boolean hasAnchoringBounds()
    Method hasAnchoringBounds(_cx, _this: &Matcher): Pure { true }

    /// False: look-around sees nothing outside the region.
    /// Pattern.compile("b").matcher("b").hasTransparentBounds() => false
    /// java Matcher: boolean hasTransparentBounds()
    Method hasTransparentBounds(_cx, _this: &Matcher): Pure { false }

    /// Its pattern.
    /// Pattern.compile("b+").matcher("").pattern() => b+
    /// java Matcher: Pattern pattern()
    Method pattern(_cx, this: &Matcher): Reads { this.search.lock().pattern.clone() }

    /// Goes on from the same place with another pattern.
    /// Pattern.compile("a").matcher("b").usePattern(Pattern.compile("b")).find() => true
    /// java Matcher: Matcher usePattern(Pattern)
    Method usePattern(_cx, this: Held<Matcher>, pattern: Arc<Pattern>): Writes {
        let mut search = this.search.lock();
        (search.pattern, search.matched) = (pattern, false);
        this.value
    }
}
