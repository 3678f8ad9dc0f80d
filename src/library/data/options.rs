//! The map of options that the readers and writers take.

use super::cells::{DateOrder, Kind, Mark};
use super::report::{named, quoted};
use crate::library::collections::map_entries;
use crate::library::text::Charset;
use crate::source::nearest;
use crate::value::{Ctx, Error, Result, Str, Value};

pub const OF_CSV: &[&str] = &[
    "charset",
    "separator",
    "quotes",
    "skip",
    "header",
    "types",
    "decimal",
    "dates",
    "nulls",
    "uneven",
    "totals",
    "raw",
];
pub const OF_JSON: &[&str] = &["charset", "lines", "dates"];
pub const OF_TO_CSV: &[&str] = &["charset", "separator", "header", "columns", "decimal", "bom", "raw"];
pub const OF_TO_JSON: &[&str] = &["lines"];
pub const OF_JSON_WRITE: &[&str] = &["indent"];

/// What is `None` is inferred, or has its default.
#[derive(Clone, Default)]
pub struct Options {
    pub charset: Option<Charset>,
    pub separator: Option<u8>,
    pub quotes: Option<bool>,
    /// The number of lines above the table.
    pub skip: Option<usize>,
    pub header: Option<bool>,
    /// From `header` when reading, and from `columns` when writing.
    pub names: Option<Vec<Str>>,
    /// The type of every column that `types` does not name.
    pub every_type: Option<Kind>,
    pub types: Vec<(Str, Kind)>,
    pub decimal: Option<Mark>,
    pub dates: Option<DateOrder>,
    pub nulls: Vec<Str>,
    pub uneven: Option<Treatment>,
    pub totals: Option<Treatment>,
    pub raw: bool,
    pub bom: bool,
    pub lines: Option<bool>,
    pub indent: usize,
}

/// What becomes of a doubtful row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    Keep,
    Skip,
}

impl Options {
    /// Reads a map that may have the `known` options.
    pub fn of(cx: &mut Ctx, map: Option<&Value>, known: &[&str]) -> Result<Options> {
        let mut options = Options::default();
        let Some(map) = map else { return Ok(options) };
        let not_a_map =
            || Error::wrong_type("Map", map).help("options go in a map, as in Map.of(\"separator\", \";\")");
        for (name, value) in map_entries(cx, map)?.ok_or_else(not_a_map)? {
            let name = cx.show(&name)?;
            if !known.contains(&&*name) {
                let error =
                    illegal(format!("there is no option {}; the options are {}", named(&name), known.join(", ")));
                return Err(match nearest(&name, known.iter().copied()) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error,
                });
            }
            options.set(cx, &name, &value).map_err(|error| error.help(format!("check the option `{name}`")))?;
        }
        Ok(options)
    }

    fn set(&mut self, cx: &mut Ctx, name: &str, value: &Value) -> Result<()> {
        const TREATMENTS: &[(&str, Treatment)] = &[("keep", Treatment::Keep), ("skip", Treatment::Skip)];
        match name {
            "charset" => self.charset = Some(Charset::of(value)?),
            "separator" => self.separator = Some(separator(&cx.show(value)?)?),
            "quotes" => self.quotes = Some(value.to_bool()?),
            "skip" => self.skip = Some(count(name, value, i64::MAX)?),
            "header" if let Value::Bool(has_header) = value => self.header = Some(*has_header),
            "header" | "columns" => self.names = Some(texts(cx, value)?),
            "types" => match map_entries(cx, value)? {
                Some(types) => {
                    for (column, kind) in types {
                        self.types.push((cx.show(&column)?, choice(cx, name, &kind, Kind::NAMES)?));
                    }
                }
                None => self.every_type = Some(choice(cx, name, value, Kind::NAMES)?),
            },
            "decimal" => self.decimal = Some(choice(cx, name, value, &[(".", Mark::Point), (",", Mark::Comma)])?),
            "dates" => self.dates = Some(choice(cx, name, value, DateOrder::NAMES)?),
            "nulls" => self.nulls = texts(cx, value)?,
            "uneven" => self.uneven = Some(choice(cx, name, value, TREATMENTS)?),
            "totals" => self.totals = Some(choice(cx, name, value, TREATMENTS)?),
            "raw" => self.raw = value.to_bool()?,
            "bom" => self.bom = value.to_bool()?,
            "lines" => self.lines = Some(value.to_bool()?),
            _ => self.indent = count(name, value, 16)?,
        }
        Ok(())
    }
}

fn illegal(message: String) -> Error {
    Error::new("IllegalArgumentException", message)
}

pub fn may_separate(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte)
}

fn separator(text: &str) -> Result<u8> {
    match text.as_bytes() {
        [byte] if may_separate(*byte) => Ok(*byte),
        _ => Err(illegal(format!("a separator is one ASCII sign, a tab or a space, and not {}", quoted(text)))),
    }
}

fn count(name: &str, value: &Value, most: i64) -> Result<usize> {
    let count = value.to_int()?;
    let fitting = usize::try_from(count).ok().filter(|_| count <= most);
    fitting.ok_or_else(|| illegal(format!("the option `{name}` cannot be {count}")))
}

/// The texts of a list, or one text.
fn texts(cx: &mut Ctx, value: &Value) -> Result<Vec<Str>> {
    match value {
        Value::Str(text) => Ok(vec![text.clone()]),
        _ => cx.elements(value)?.iter().map(|element| cx.show(element)).collect(),
    }
}

fn choice<T: Copy>(cx: &mut Ctx, name: &str, value: &Value, choices: &[(&str, T)]) -> Result<T> {
    let text = cx.show(value)?;
    choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&text)).map(|(_, choice)| *choice).ok_or_else(|| {
        let words = choices.iter().map(|(word, _)| quoted(word)).collect::<Vec<_>>().join(", ");
        illegal(format!("the option `{name}` takes one of {words}, and not {}", quoted(&text)))
    })
}
