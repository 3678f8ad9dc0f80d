//! The functions that a script calls without naming a class.

use std::sync::Arc;

use super::Console;
use crate::library::declare::members;
use crate::library::files;
use crate::library::streams::Stream;
use crate::library::text::Charset;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{NativeClass, Value};

pub static GLOBALS: NativeClass = NativeClass::new(
    "Globals",
    "Functions that need no class.",
    &[],
    &[
        MEMBERS,
        #[cfg(feature = "data")]
        crate::library::data::SOURCES,
    ],
)
.declared_as("leat final class Globals");

members! {
    static MEMBERS;

    /// Prints a value and a line end, as `System.out.println` does.
    /// print(6 * 7) => 42
    /// leat Globals: void print()
    /// leat Globals: void print(Object)
    Static print(cx, value: Option<&Value>) {
        let text = value.map(|value| files::printed(cx, value)).transpose()?.unwrap_or_default();
        Console::println(cx, &text)?
    }

    /// The integers from `start` up to but not including `end`, as `IntStream.range` gives them.
    /// range(0, 5).sum() => 10
    /// leat Globals: IntStream range(int, int)
    Static range(cx, start: i64, end: i64): Pure {
        let count = if start < end { end.abs_diff(start) } else { 0 };
        Stream::new(cx, "range", Kind::Int, Source::Range { start, count, are_longs: false }, Flags::ALL)
    }

    /// The lines of a file, as `Files.lines` gives them: a charset and a function may follow.
    /// lines("data/poem.txt", Stream::count) => 7
    /// leat Globals: Stream<String> lines(Path)
    /// leat Globals: Stream<String> lines(String)
    /// leat Globals: Stream<String> lines(File)
    /// leat Globals: Stream<String> lines(Path, Charset)
    /// leat Globals: <R> R lines(Path, Function<? super Stream<String>, ? extends R>)
    /// leat Globals: Stream<String> lines(String, Charset)
    /// leat Globals: Stream<String> lines(File, Charset)
    /// leat Globals: Stream<String> lines(dynamic, String)
    /// leat Globals: <R> R lines(String, Function<? super Stream<String>, ? extends R>)
    /// leat Globals: <R> R lines(File, Function<? super Stream<String>, ? extends R>)
    /// leat Globals: <R> R lines(Path, Charset, Function<? super Stream<String>, ? extends R>)
    /// leat Globals: <R> R lines(String, Charset, Function<? super Stream<String>, ? extends R>)
    /// leat Globals: <R> R lines(File, Charset, Function<? super Stream<String>, ? extends R>)
    /// leat Globals: <R> R lines(dynamic, String, Function<? super Stream<String>, ? extends R>)
    Static lines(cx, path: files::Path, options: &[Value]) { files::lines(cx, "lines", &path, options)? }

    /// The lines of standard input. It needs no closing.
    /// stdin().limit(0).toList() => []
    /// leat Globals: Stream<String> stdin()
    /// leat Globals: Stream<String> stdin(Charset)
    /// leat Globals: Stream<String> stdin(String)
    Static stdin(cx, charset: Option<Charset>) {
        let input = Console::of(cx).input()?;
        input.decode_as(charset);
        files::line_stream(cx, "stdin", Arc::new(input))
    }
}
