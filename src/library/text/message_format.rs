//! `MessageFormat`: patterns such as `{0} has {1,number,integer} parts`.

use super::Locale;
use crate::library::declare::{Varargs, members};
use crate::library::numbers::NUMBER;
use crate::library::{call_static, construct, is_instance};
use crate::value::{Ctx, Error, Native, NativeClass, Result, Str, Value};

pub static MESSAGE_FORMAT: NativeClass = NativeClass::new(
    "java.text.MessageFormat",
    "Fills numbered gaps in a text. A gap may name a format for numbers, but none for dates or choices.",
    &[],
    &[MEMBERS],
)
.declared_as("class MessageFormat implements Serializable, Cloneable");

struct MessageFormat(Str);

impl Native for MessageFormat {
    fn class(&self) -> &'static NativeClass {
        &MESSAGE_FORMAT
    }
}

members! {
    static MEMBERS;

    /// A format to use again.
    /// new MessageFormat("<{0}>").format(new Object[] {"a"}) => <a>
    /// java MessageFormat: new(String)
    /// java MessageFormat: new(String, Locale)
    Constructor new(cx, pattern: &Str, _locale: Option<&Locale>): Pure {
        format_message(cx, pattern, &[]).map(|_| MessageFormat(pattern.clone()))?
    }

    /// The pattern with each `{n}` replaced by that argument. Text in single quotes stays as it is.
    /// MessageFormat.format("{1} of {0}", 1500, "half") => half of 1,500
    /// java MessageFormat: String format(String, Object...)
    Static format(cx, pattern: &str, values: Varargs): Reads { format_message(cx, pattern, &values)? }

    /// Its pattern, filled from an array.
    /// new MessageFormat("{0,number,percent}").format(new Object[] {0.5}) => 50%
    /// java MessageFormat: String format(Object)
    Method format(cx, this: &MessageFormat, values: Varargs): Reads { format_message(cx, &this.0, &values)? }

    /// Its pattern.
    /// new MessageFormat("<{0}>").toPattern() => <{0}>
    /// java MessageFormat: String toPattern()
    Method toPattern(_cx, this: &MessageFormat): Pure { this.0.clone() }
}

pub fn format_message(cx: &mut Ctx, pattern: &str, values: &[Value]) -> Result<String> {
    let (mut out, mut rest, mut is_quoted) = (String::new(), pattern, false);
    while let Some(at) = rest.find(|char| char == '\'' || char == '{' && !is_quoted) {
        cx.tick()?;
        out.push_str(&rest[..at]);
        let (mark, after) = rest[at..].split_at(1);
        rest = if mark == "{" {
            let (gap, after) = after.split_once('}').ok_or_else(|| illegal("Unmatched braces in the pattern."))?;
            let filling = fill(cx, gap, values)?;
            cx.reserve(out.len() + filling.len())?;
            out.push_str(&filling);
            after
        } else if let Some(after) = after.strip_prefix('\'') {
            out.push('\'');
            after
        } else {
            is_quoted = !is_quoted;
            after
        };
    }
    Ok(out + rest)
}

/// The text for what stands between two braces.
fn fill(cx: &mut Ctx, gap: &str, values: &[Value]) -> Result<Str> {
    let mut parts = gap.splitn(3, ',');
    let [index, kind, style] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let index: usize = index.parse().map_err(|_| illegal(&format!("can't parse argument number: {index}")))?;
    match kind.trim() {
        "" | "number" => {}
        kind @ ("date" | "time" | "choice" | "list") => {
            return Err(Error::new(
                "UnsupportedOperationException",
                format!("the format type `{kind}` is not supported"),
            ));
        }
        _ => return Err(illegal(&format!("unknown format type: {kind}"))),
    }
    let Some(value) = values.get(index) else { return Ok(format!("{{{index}}}").into()) };
    if value.is_null() || kind.trim().is_empty() && !is_instance(value, &NUMBER) {
        return cx.show(value);
    }
    let format = match style.trim() {
        "" => call_static(cx, "NumberFormat", "getInstance", &[]),
        "integer" => call_static(cx, "NumberFormat", "getIntegerInstance", &[]),
        "percent" => call_static(cx, "NumberFormat", "getPercentInstance", &[]),
        "currency" => call_static(cx, "NumberFormat", "getCurrencyInstance", &[]),
        _ => construct(cx, "DecimalFormat", &[style.into()]),
    }?;
    let text = cx.call_method(&format, "format", std::slice::from_ref(value))?;
    cx.show(&text)
}

fn illegal(message: &str) -> Error {
    Error::new("IllegalArgumentException", message)
}
