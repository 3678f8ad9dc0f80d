//! `DateTimeFormatter`.

mod members;
mod pattern;
mod read;
mod resolve;
mod write;
mod zone_names;

use std::sync::OnceLock;

pub use members::{DATE_TIME_FORMATTER, FORMAT_STYLE, RESOLVER_STYLE};
pub use write::write_conversion;

use self::pattern::Item;
use self::read::{Fields, Reader};
use self::resolve::Strictness;
use super::temporal::{INSTANT, Kind, Temporal};
use super::zone::Zone;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Native, NativeClass, Result, exception};

#[derive(Clone)]
pub struct Formatter {
    items: Vec<Item>,
    /// The zone in which moments are written, and in which a text without one is read.
    zone: Option<Zone>,
    strictness: Strictness,
    ignores_case: bool,
    _weight: Weight,
}

impl Formatter {
    fn copy(&self, cx: &mut Ctx) -> Result<Formatter> {
        cx.spend(self.items.len()).map(|()| self.clone())
    }

    fn of_pattern(cx: &mut Ctx, pattern: &str) -> Result<Formatter> {
        let bytes = pattern.len() * 2 * size_of::<Item>();
        cx.reserve(bytes)?;
        cx.spend(pattern.len())?;
        let items = pattern::parse(pattern, false)?;
        Ok(Formatter {
            items,
            zone: None,
            strictness: Strictness::Smart,
            ignores_case: false,
            _weight: Weight::new(bytes),
        })
    }

    fn iso(pattern: &str) -> Formatter {
        let items = pattern::parse(pattern, true).unwrap_or_default();
        Formatter { items, zone: None, strictness: Strictness::Strict, ignores_case: true, _weight: Weight::default() }
    }

    /// The formatter that reads what a kind prints.
    pub(super) fn standard(kind: Kind) -> &'static Formatter {
        static STANDARD: [OnceLock<Formatter>; 9] = [const { OnceLock::new() }; 9];
        let (index, pattern) = match kind {
            Kind::Date => (0, "uuuu-MM-dd"),
            Kind::Time => (1, "HH:mm[:ss{]"),
            Kind::DateTime => (2, "uuuu-MM-dd'T'HH:mm[:ss{]"),
            Kind::Offset => (3, "uuuu-MM-dd'T'HH:mm[:ss{]XXXXX"),
            Kind::Instant => (4, "uuuu-MM-dd'T'HH:mm:ss}XXXXX"),
            Kind::Year => (5, "u"),
            Kind::YearMonth => (6, "uuuu-MM"),
            Kind::MonthDay => (7, "--MM-dd"),
            Kind::Zoned | Kind::Partial(_) => (8, "uuuu-MM-dd'T'HH:mm[:ss{]XXXXX['['#']']"),
        };
        STANDARD[index]
            .get_or_init(|| Formatter { zone: (kind == Kind::Instant).then_some(Zone::UTC), ..Formatter::iso(pattern) })
    }

    pub(super) fn format(&self, cx: &mut Ctx, temporal: &Temporal) -> Result<String> {
        let zone = self.zone.as_ref().filter(|_| temporal.has(INSTANT));
        let moved = zone.map(|zone| Temporal::at_moment(Kind::Zoned, temporal.moment(), zone)).transpose()?;
        let mut out = String::new();
        write::write(cx, &mut out, &self.items, moved.as_ref().unwrap_or(temporal)).map(|()| out)
    }

    fn read(&self, cx: &mut Ctx, text: &str) -> Result<Fields> {
        cx.spend(self.items.len())?;
        let fields = Fields { zone: self.zone.clone(), ..Fields::default() };
        let mut reader = Reader { text, at: 0, ignores_case: self.ignores_case, fields };
        let (fault, at) = match reader.read(&self.items) {
            Ok(()) if reader.at == text.len() => return Ok(reader.fields),
            Ok(()) => (", unparsed text found at", reader.at),
            Err(at) => (" at", at),
        };
        Err(unparsed(text, &format!("{fault} index {}", text[..at].chars().count())))
    }

    /// Reads a text, and gives what `finish` makes of it. Any exception becomes a `DateTimeParseException`.
    fn parse<T>(&self, cx: &mut Ctx, text: &str, finish: impl FnOnce(&mut Ctx, Temporal) -> Result<T>) -> Result<T> {
        let mut fields = self.read(cx, text)?;
        resolve::resolve(&mut fields, self.strictness).and_then(|parsed| finish(cx, parsed)).map_err(|error| {
            let Some(thrown) = error.exception().and_then(exception::as_exception) else { return error };
            let message = cx.show(&thrown.get(exception::MESSAGE)).unwrap_or_default();
            unparsed(text, &format!(": {message}")).caused_by(&crate::value::Value::Object(thrown.clone()))
        })
    }

    pub(super) fn parse_as(&self, cx: &mut Ctx, text: &str, kind: Kind) -> Result<Temporal> {
        self.parse(cx, text, |_, parsed| match kind {
            Kind::Offset if parsed.has(INSTANT) => Temporal::zoned(kind, parsed.local, &parsed.offset.into(), None),
            _ => parsed.convert(kind),
        })
    }
}

fn unparsed(text: &str, fault: &str) -> Error {
    let shown = text.char_indices().nth(64).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}...", &text[..cut]));
    Error::new("DateTimeParseException", format!("Text '{shown}' could not be parsed{fault}"))
}

impl Native for Formatter {
    fn class(&self) -> &'static NativeClass {
        &DATE_TIME_FORMATTER
    }
}
