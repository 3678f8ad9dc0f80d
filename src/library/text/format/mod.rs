//! `String.format`.

pub mod decimal;
mod number;
mod specifier;

use std::borrow::Cow;

use self::specifier::{Position, Specifier};
use super::locale::Locale;
use crate::library::declare::{Argument, Varargs};
use crate::library::numbers::unsigned;
use crate::value::{Ctx, Error, Result, Value};

const SPACES: &str = "                                ";

/// `template` with its `%` specifiers filled from `args`.
pub fn format(cx: &mut Ctx, template: &str, args: &[Value]) -> Result<String> {
    let mut out = String::with_capacity(template.len() + 16 * args.len().min(8));
    let (mut rest, mut next, mut previous) = (template, 0, None);
    while let Some(at) = rest.bytes().position(|byte| byte == b'%') {
        let (plain, after) = (&rest[..at], &rest[at + 1..]);
        cx.tick()?;
        out.push_str(plain);
        let specifier = Specifier::parse(after)?;
        rest = &after[specifier.written.len()..];
        let start = out.len();
        cx.reserve(start.saturating_add(specifier.width).saturating_add(specifier.precision.unwrap_or(0)))?;
        match specifier.conversion {
            'n' => out.push('\n'),
            '%' => out.push('%'),
            _ => {
                previous = match specifier.position {
                    Position::Next => {
                        next += 1;
                        args.get(next - 1)
                    }
                    Position::Previous => previous,
                    Position::At(index) => args.get(index),
                };
                convert(cx, &mut out, &specifier, previous.ok_or_else(|| missing(&specifier, args.len()))?)?;
            }
        }
        if specifier.upper_case {
            let converted = out.split_off(start);
            out.push_str(&converted.to_uppercase());
        }
        pad(&mut out, start, &specifier);
    }
    out.push_str(rest);
    Ok(out)
}

/// [`format`] for the arguments of a call like `printf`: an optional locale, the template, and its `Object...`.
pub fn format_arguments(cx: &mut Ctx, args: &[Value]) -> Result<String> {
    let mut rest = match args {
        [locale, rest @ ..] if locale.native::<Locale>().is_some() => rest,
        _ => args,
    };
    let template = <&str>::take(cx, &mut rest)?;
    let values = Varargs::take(cx, &mut rest)?;
    format(cx, template, &values)
}

fn convert(cx: &mut Ctx, out: &mut String, specifier: &Specifier, value: &Value) -> Result<()> {
    let start = out.len();
    match (specifier.conversion, value) {
        ('b', _) => cx.write(out, &Value::Bool(!matches!(value, Value::Null | Value::Bool(false))))?,
        ('s', _) | (_, Value::Null) | ('c', Value::Char(_)) => cx.write(out, value)?,
        ('h', _) => out.push_str(&format!("{:x}", cx.hash_code(value)?)),
        ('c', Value::Int(code @ 0..=0x10_FFFF)) => crate::value::write_char(out, *code as u32),
        ('c', Value::Int(code)) => {
            return Err(Error::new("IllegalFormatCodePointException", format!("Code point = {:#x}", *code as i32)));
        }
        ('d' | 'o' | 'x', Value::Int(int)) => return number::write_integer(out, specifier, *int, unsigned(*int)),
        ('d' | 'o' | 'x', Value::Long(long)) => return number::write_integer(out, specifier, *long, *long as u64),
        ('e' | 'f' | 'g' | 'a', Value::Double(_) | Value::Float(_)) => {
            number::write_double(out, specifier, value.to_double()?);
            return Ok(());
        }
        #[cfg(feature = "big-numbers")]
        _ if number::write_big(cx, out, specifier, value)? => return Ok(()),
        #[cfg(feature = "time")]
        ('t', _) => {
            let letter = specifier.written.chars().next_back().unwrap_or_default();
            out.push_str(
                &crate::library::time::write_conversion(cx, letter, value)?.ok_or_else(|| wrong_type(letter, value))?,
            );
        }
        _ => return Err(wrong_type(specifier.conversion, value)),
    }
    if let Some((cut, _)) = specifier.precision.and_then(|most| out[start..].char_indices().nth(most)) {
        out.truncate(start + cut);
    }
    Ok(())
}

/// Widens what was written from `start` on with spaces.
fn pad(out: &mut String, start: usize, specifier: &Specifier) {
    let count = if specifier.width > 0 { specifier.width.saturating_sub(out[start..].chars().count()) } else { 0 };
    if count > 0 {
        let spaces = SPACES.get(..count).map_or_else(|| Cow::Owned(" ".repeat(count)), Cow::Borrowed);
        out.insert_str(if specifier.has('-') { out.len() } else { start }, &spaces);
    }
}

fn missing(specifier: &Specifier, given: usize) -> Error {
    Error::new("MissingFormatArgumentException", format!("Format specifier '%{}'", specifier.written))
        .help(format!("each specifier needs an argument, and this call has {given}; `%%` writes a percent sign"))
}

fn wrong_type(conversion: char, value: &Value) -> Error {
    let class = value.class().map_or(crate::library::class_of(value).name, |class| &class.name);
    let error = Error::new("IllegalFormatConversionException", format!("{conversion} != {class}"));
    error.help(match value {
        Value::Int(_) | Value::Long(_) => "an integer takes `%d`; for decimals, pass `(double) n`",
        Value::Double(_) | Value::Float(_) => "a double takes `%f`, or `%.0f` for no decimals",
        _ => "`%s` takes any value",
    })
}
