//! `IO`, the console of compact source files.

use super::Console;
use crate::library::declare::members;
use crate::value::{Ctx, NativeClass, Result, Value};

pub static IO: NativeClass =
    NativeClass::new("java.lang.IO", "Lines to and from the console.", &[], &[MEMBERS]).declared_as("final class IO");

members! {
    static MEMBERS;

    /// Prints a value and a line end.
    /// IO.println("mill") => mill
    /// java IO: void println()
    /// java IO: void println(Object)
    Static println(cx, value: Option<&Value>) {
        let text = value.map(|value| cx.show(value)).transpose()?.unwrap_or_default();
        Console::println(cx, &text)?
    }

    /// Prints a value.
    /// IO.print("mill"); IO.println("race") => millrace
    /// java IO: void print(Object)
    Static print(cx, value: &Value) { print(cx, value)? }

    /// Prints any prompt, and reads a line. It gives `null` at the end of the input.
    /// IO.readln() => null
    /// java IO: String readln()
    /// java IO: String readln(String)
    Static readln(cx, prompt: Option<&Value>) {
        prompt.map_or(Ok(()), |prompt| print(cx, prompt))?;
        let input = Console::of(cx).input()?;
        input.text()?.line(cx)?
    }
}

fn print(cx: &mut Ctx, value: &Value) -> Result<()> {
    let text = cx.show(value)?;
    Console::print(cx, &text)
}
