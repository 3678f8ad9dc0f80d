//! The methods of `Scanner`.

use std::sync::Arc;

use super::numbers::{boolean, double, integer, mismatch};
use super::search::Reach;
use super::{Last, Scan, Scanner};
use crate::library::collections::ITERATOR;
use crate::library::declare::{Argument, Held, members};
use crate::library::files::contents::hand_over;
use crate::library::files::paths::File;
use crate::library::files::read::Style;
use crate::library::files::{Input, Path, Reader, ResourceKind, TextReader};
use crate::library::lang::CLOSEABLE;
use crate::library::streams::Stream;
use crate::library::text::regex::{Anchor, Pattern};
use crate::library::text::{Charset, Locale};
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Ctx, Error, NativeClass, Result, Value, cursor_from_fn};

const WHITE_SPACE: &str = r"\p{javaWhitespace}+";

pub static SCANNER: NativeClass = NativeClass::new(
    "java.util.Scanner",
    "Splits text into tokens, at white space unless told otherwise.",
    &[&CLOSEABLE, &ITERATOR],
    &[
        TOKENS,
        NUMBERS,
        #[cfg(feature = "big-numbers")]
        BIG_NUMBERS,
        SEARCHES,
        SETTINGS,
    ],
)
.declared_as("final class Scanner implements Iterator<String>, Closeable");

members! {
    static TOKENS;

    /// Scans a string itself; or a `Path`, a `File`, a reader or `System.in`, with a charset if one follows.
    /// new Scanner("a b").next() => a
    /// java Scanner: new(File) throws FileNotFoundException
    /// java Scanner: new(InputStream)
    /// java Scanner: new(Path) throws IOException
    /// java Scanner: new(Readable)
    /// java Scanner: new(String)
    /// java Scanner: new(File, Charset) throws IOException
    /// java Scanner: new(File, String) throws FileNotFoundException
    /// java Scanner: new(InputStream, Charset)
    /// java Scanner: new(InputStream, String)
    /// java Scanner: new(Path, Charset) throws IOException
    /// java Scanner: new(Path, String) throws IOException
    Constructor new(cx, source: &Value, charset: Option<Charset>) { Scanner::new(open(cx, source, charset)?) }

    /// Whether there is another token, and it matches the regex if one is given.
    /// new Scanner("a1").hasNext("\\d+") => false
    /// java Scanner: boolean hasNext()
    /// java Scanner: boolean hasNext(Pattern)
    /// java Scanner: boolean hasNext(String)
    Method hasNext(cx, scanner: &Scanner, regex: Option<Regex>) {
        scanner.scan(cx, |scan, cx| scan.peek(cx, |cx, token| matching(cx, token, regex)))?
    }

    /// The next token, which must match the regex if one is given.
    /// new Scanner(" a b").next() => a
    /// java Scanner: String next()
    /// java Scanner: String next(Pattern)
    /// java Scanner: String next(String)
    Method next(cx, scanner: &Scanner, regex: Option<Regex>) {
        scanner.scan(cx, |scan, cx| scan.take(cx, |cx, token| matching(cx, token, regex)))?
    }

    /// Whether any text is left.
    /// new Scanner("").hasNextLine() => false
    /// java Scanner: boolean hasNextLine()
    Method hasNextLine(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.text.has_more(cx))? }

    /// The rest of the current line, which may be empty after a token.
    /// new Scanner("a b\nc").nextLine() => a b
    /// java Scanner: String nextLine()
    Method nextLine(cx, scanner: &Scanner) {
        scanner.scan(cx, |scan, cx| {
            let line = scan.text.line(cx)?.ok_or_else(|| Error::new("NoSuchElementException", "No line found"))?;
            scan.state.last = Last::Token(cx.show(&line)?);
            Ok(line)
        })?
    }

    /// The remaining tokens as a stream. Closing it closes the scanner.
    /// new Scanner("a b c").tokens().toList() => [a, b, c]
    /// java Scanner: Stream<String> tokens()
    Method tokens(cx, scanner: Arc<Scanner>) {
        stream(cx, "tokens", scanner, |scan, cx| match scan.take(cx, |_, token| Ok(token.into())) {
            Err(error) if error.is("NoSuchElementException") => Ok(None),
            token => token.map(Some),
        })?
    }

    /// Always `null`: a failure to read is thrown, as an `UncheckedIOException`.
    /// new Scanner("").ioException() => null
    /// java Scanner: IOException ioException()
    Method ioException(_cx, _scanner: &Scanner) { Value::Null }

    /// Closes it and what it reads.
    /// try (var in = new Scanner(Path.of("data/crlf.txt"))) { IO.println(in.next()); } => one
    /// java Scanner: void close()
    Method close(_cx, scanner: &Scanner) { scanner.input.close() }
}

members! {
    static NUMBERS;

    /// Whether the next token is an integer of 32 bits.
    /// new Scanner("3000000000").hasNextInt() => false
    /// java Scanner: boolean hasNextInt()
    /// java Scanner: boolean hasNextInt(int)
    Method hasNextInt(cx, scanner: &Scanner, radix: Option<Radix>) { has_integer(cx, scanner, 32, radix)? }

    /// The next token, as an integer of 32 bits.
    /// new Scanner("ff").nextInt(16) => 255
    /// java Scanner: int nextInt()
    /// java Scanner: int nextInt(int)
    Method nextInt(cx, scanner: &Scanner, radix: Option<Radix>) { next_integer(cx, scanner, 32, radix)? }

    /// Whether the next token is an integer of 64 bits.
    /// new Scanner("3000000000").hasNextLong() => true
    /// java Scanner: boolean hasNextLong()
    /// java Scanner: boolean hasNextLong(int)
    Method hasNextLong(cx, scanner: &Scanner, radix: Option<Radix>) { has_integer(cx, scanner, 64, radix)? }

    /// The next token, as an integer of 64 bits.
    /// new Scanner("-1,000").nextLong() => -1000
    /// java Scanner: long nextLong()
    /// java Scanner: long nextLong(int)
    Method nextLong(cx, scanner: &Scanner, radix: Option<Radix>) { next_integer(cx, scanner, 64, radix)? }

    /// Whether the next token is an integer of 16 bits.
    /// new Scanner("40000").hasNextShort() => false
    /// java Scanner: boolean hasNextShort()
    /// java Scanner: boolean hasNextShort(int)
    Method hasNextShort(cx, scanner: &Scanner, radix: Option<Radix>) { has_integer(cx, scanner, 16, radix)? }

    /// The next token, as an integer of 16 bits.
    /// new Scanner("300").nextShort() => 300
    /// java Scanner: short nextShort()
    /// java Scanner: short nextShort(int)
    Method nextShort(cx, scanner: &Scanner, radix: Option<Radix>) { next_integer(cx, scanner, 16, radix)? }

    /// Whether the next token is an integer of 8 bits.
    /// new Scanner("128").hasNextByte() => false
    /// java Scanner: boolean hasNextByte()
    /// java Scanner: boolean hasNextByte(int)
    Method hasNextByte(cx, scanner: &Scanner, radix: Option<Radix>) { has_integer(cx, scanner, 8, radix)? }

    /// The next token, as an integer of 8 bits.
    /// new Scanner("-128").nextByte() => -128
    /// java Scanner: byte nextByte()
    /// java Scanner: byte nextByte(int)
    Method nextByte(cx, scanner: &Scanner, radix: Option<Radix>) { next_integer(cx, scanner, 8, radix)? }

    /// Whether the next token is a number.
    /// new Scanner("1e3").hasNextDouble() => true
    /// java Scanner: boolean hasNextDouble()
    Method hasNextDouble(cx, scanner: &Scanner) {
        scanner.scan(cx, |scan, cx| scan.peek(cx, |_, token| double(token)))?
    }

    /// The next token, as a double.
    /// new Scanner("2").nextDouble() => 2.0
    /// java Scanner: double nextDouble()
    Method nextDouble(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.take(cx, |_, token| double(token)))? }

    /// The same as `hasNextDouble`.
    /// new Scanner("one").hasNextFloat() => false
    /// java Scanner: boolean hasNextFloat()
    Method hasNextFloat(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.peek(cx, |_, token| double(token)))? }

    /// The same as `nextDouble`.
    /// new Scanner(".5").nextFloat() => 0.5
    /// java Scanner: float nextFloat()
    Method nextFloat(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.take(cx, |_, token| double(token)))? }

    /// Whether the next token is `true` or `false`, in any case.
    /// new Scanner("yes").hasNextBoolean() => false
    /// java Scanner: boolean hasNextBoolean()
    Method hasNextBoolean(cx, scanner: &Scanner) {
        scanner.scan(cx, |scan, cx| scan.peek(cx, |_, token| boolean(token)))?
    }

    /// The next token, as a boolean.
    /// new Scanner("TRUE").nextBoolean() => true
    /// java Scanner: boolean nextBoolean()
    Method nextBoolean(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.take(cx, |_, token| boolean(token)))? }
}

members! {
    static SEARCHES;

    /// Moves past the next match in the current line and gives it, or `null`.
    /// new Scanner("id=17").findInLine("\\d+") => 17
    /// java Scanner: String findInLine(Pattern)
    /// java Scanner: String findInLine(String)
    Method findInLine(cx, scanner: &Scanner, regex: Regex) {
        scanner.scan(cx, |scan, cx| match scan.text.line_length(cx)? {
            Some(length @ 1..) => scan.search(cx, &regex.0, 0, Anchor::Neither, Reach::To(length)),
            _ => Ok(None),
        })?
    }

    /// Like `findInLine`, within so many characters; with 0, within all that is left.
    /// new Scanner("a\n17").findWithinHorizon("\\d+", 0) => 17
    /// java Scanner: String findWithinHorizon(Pattern, int)
    /// java Scanner: String findWithinHorizon(String, int)
    Method findWithinHorizon(cx, scanner: &Scanner, regex: Regex, horizon: i64) {
        let horizon = crate::platform::size(horizon).ok_or_else(|| Error::new("IllegalArgumentException", "horizon < 0"))?;
        scanner.scan(cx, |scan, cx| {
            let reach = if horizon == 0 { Reach::End } else { scan.horizon(cx, horizon)? };
            scan.search(cx, &regex.0, 0, Anchor::Neither, reach)
        })?
    }

    /// The remaining matches, as a stream of `MatchResult`. Closing it closes the scanner.
    /// new Scanner("a1 b22").findAll("\\d+").map(MatchResult::group).toList() => [1, 22]
    /// java Scanner: Stream<MatchResult> findAll(Pattern)
    /// java Scanner: Stream<MatchResult> findAll(String)
    Method findAll(cx, scanner: Arc<Scanner>, regex: Regex) {
        let mut was_empty = false;
        stream(cx, "findAll", scanner, move |scan, cx| {
            // An empty match is not found twice.
            if was_empty && !scan.text.has_more(cx)? {
                return Ok(None);
            }
            let from = scan.text.unread().ceil_char_boundary(usize::from(was_empty));
            let Some(found) = scan.search(cx, &regex.0, from, Anchor::Neither, Reach::End)? else { return Ok(None) };
            was_empty = found.is_empty();
            scan.last_match(cx).map(Some)
        })?
    }

    /// Moves past a match that starts just here, and gives this scanner.
    /// new Scanner("#7").skip("#").nextInt() => 7
    /// java Scanner: Scanner skip(Pattern)
    /// java Scanner: Scanner skip(String)
    Method skip(cx, scanner: Held<Scanner>, regex: Regex) {
        let skipped = scanner.scan(cx, |scan, cx| scan.search(cx, &regex.0, 0, Anchor::Start, Reach::End))?;
        skipped.and(Some(scanner.value)).ok_or_else(|| Error::bare("NoSuchElementException"))?
    }

    /// The last token or match, as a `MatchResult`.
    /// var in = new Scanner("id=17"); in.findInLine("(\\w+)="); in.match().group(1) => id
    /// java Scanner: MatchResult match()
    Method match(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.last_match(cx))? }
}

members! {
    static SETTINGS;

    /// Splits at a regex from now on, and gives this scanner.
    /// new Scanner("a, b").useDelimiter(",\\s*").tokens().toList() => [a, b]
    /// java Scanner: Scanner useDelimiter(Pattern)
    /// java Scanner: Scanner useDelimiter(String)
    Method useDelimiter(_cx, scanner: Held<Scanner>, regex: Regex) {
        scanner.state.lock().delimiter = Some(regex.0);
        scanner.value
    }

    /// The pattern that it splits at.
    /// new Scanner("").useDelimiter(";").delimiter() => ;
    /// java Scanner: Pattern delimiter()
    Method delimiter(cx, scanner: &Scanner) {
        let delimiter = scanner.state.lock().delimiter.clone();
        delimiter.map_or_else(|| Pattern::compile(cx, WHITE_SPACE, 0).map(Arc::new), Ok)?
    }

    /// Reads integers in another base from now on, and gives this scanner.
    /// new Scanner("101").useRadix(2).nextInt() => 5
    /// java Scanner: Scanner useRadix(int)
    Method useRadix(_cx, scanner: Held<Scanner>, radix: Radix) {
        scanner.state.lock().radix = radix.0;
        scanner.value
    }

    /// The base that it reads integers in.
    /// new Scanner("").radix() => 10
    /// java Scanner: int radix()
    Method radix(_cx, scanner: &Scanner) { i64::from(scanner.state.lock().radix) }

    /// Gives this scanner. All of leat's locales write numbers alike.
    /// new Scanner("0.5").useLocale(Locale.US).nextDouble() => 0.5
    /// java Scanner: Scanner useLocale(Locale)
    Method useLocale(_cx, scanner: Held<Scanner>, _locale: &Locale) { scanner.value }

    /// The locale whose numbers it reads.
    /// new Scanner("").locale() => en_US
    /// java Scanner: Locale locale()
    Method locale(_cx, _scanner: &Scanner) { Locale::US }

    /// Goes back to white space and base 10, and gives this scanner.
    /// new Scanner("").useRadix(2).reset().radix() => 10
    /// java Scanner: Scanner reset()
    Method reset(_cx, scanner: Held<Scanner>) {
        let state = &mut *scanner.state.lock();
        (state.delimiter, state.radix) = (None, 10);
        scanner.value
    }
}

/// A `Pattern`, or the text of one.
struct Regex(Arc<Pattern>);

impl Argument<'_> for Regex {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        match value {
            Value::Str(source) => Pattern::compile(cx, source, 0).map(Arc::new),
            _ => Arc::from_value(cx, value),
        }
        .map(Regex)
    }
}

struct Radix(u32);

impl Argument<'_> for Radix {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        match value.to_int()? {
            radix @ 2..=36 => Ok(Radix(radix as u32)),
            radix => Err(Error::new("IllegalArgumentException", format!("radix:{radix}"))),
        }
    }
}

#[cfg(feature = "big-numbers")]
members! {
    static BIG_NUMBERS;

    /// Whether the next token is an integer of any size.
    /// new Scanner("123456789012345678901").hasNextBigInteger() => true
    /// java Scanner: boolean hasNextBigInteger()
    /// java Scanner: boolean hasNextBigInteger(int)
    Method hasNextBigInteger(cx, scanner: &Scanner, radix: Option<Radix>) {
        let radix = radix.map_or_else(|| scanner.state.lock().radix, |radix| radix.0);
        scanner.scan(cx, |scan, cx| scan.peek(cx, |cx, token| super::numbers::big_integer(cx, token, radix)))?
    }

    /// The next token, as a `BigInteger`.
    /// new Scanner("1,000").nextBigInteger() => 1000
    /// java Scanner: BigInteger nextBigInteger()
    /// java Scanner: BigInteger nextBigInteger(int)
    Method nextBigInteger(cx, scanner: &Scanner, radix: Option<Radix>) {
        let radix = radix.map_or_else(|| scanner.state.lock().radix, |radix| radix.0);
        scanner.scan(cx, |scan, cx| scan.take(cx, |cx, token| super::numbers::big_integer(cx, token, radix)))?
    }

    /// Whether the next token is a finite number.
    /// new Scanner("NaN").hasNextBigDecimal() => false
    /// java Scanner: boolean hasNextBigDecimal()
    Method hasNextBigDecimal(cx, scanner: &Scanner) {
        scanner.scan(cx, |scan, cx| scan.peek(cx, super::numbers::big_decimal))?
    }

    /// The next token, as a `BigDecimal`.
    /// new Scanner("2.50").nextBigDecimal() => 2.50
    /// java Scanner: BigDecimal nextBigDecimal()
    Method nextBigDecimal(cx, scanner: &Scanner) { scanner.scan(cx, |scan, cx| scan.take(cx, super::numbers::big_decimal))? }
}

fn open(cx: &mut Ctx, source: &Value, charset: Option<Charset>) -> Result<Arc<Input>> {
    if let Value::Str(text) = source {
        cx.reserve(text.len())?;
        return Ok(Arc::new(Input::owned(TextReader::of_text(text))));
    }
    if let Some(reader) = source.native::<Reader>() {
        reader.input.decode_as(charset);
        return Ok(reader.input.clone());
    }
    let style = if source.native::<File>().is_some() { Style::Constructor } else { Style::Files };
    let path = Path::from_value(cx, source)?;
    let input = Input::open_watched(cx, &path, charset.unwrap_or_default(), style, ResourceKind::Reader)?;
    input.set_strict(true)?;
    Ok(input)
}

fn matching(cx: &mut Ctx, token: &str, regex: Option<Regex>) -> Result<Value> {
    match regex {
        Some(Regex(pattern)) if !pattern.regex.is_match(cx, token, Anchor::Both)? => Err(mismatch(token, "a match")),
        _ => Ok(token.into()),
    }
}

fn has_integer(cx: &mut Ctx, scanner: &Scanner, bits: u32, radix: Option<Radix>) -> Result<bool> {
    let radix = radix.map_or_else(|| scanner.state.lock().radix, |radix| radix.0);
    scanner.scan(cx, |scan, cx| scan.peek(cx, |_, token| integer(token, bits, radix)))
}

fn next_integer(cx: &mut Ctx, scanner: &Scanner, bits: u32, radix: Option<Radix>) -> Result<i64> {
    let radix = radix.map_or_else(|| scanner.state.lock().radix, |radix| radix.0);
    scanner.scan(cx, |scan, cx| scan.take(cx, |_, token| integer(token, bits, radix)))
}

fn stream(
    cx: &mut Ctx,
    name: &'static str,
    scanner: Arc<Scanner>,
    mut next: impl FnMut(&mut Scan, &mut Ctx) -> Result<Option<Value>> + Send + 'static,
) -> Result<Value> {
    let input = scanner.input.clone();
    let elements = Source::feed(cursor_from_fn(move |cx| scanner.scan(cx, &mut next)));
    let stream = Stream::new(cx, name, Kind::Object, elements, Flags::PIECES.with(Flags::IMMUTABLE));
    hand_over(cx, stream, move || input.close(), None)
}
