//! The records and objects that a trace has met.
//!
//! What tells a record from the others is known only when the run is over. Until then the text of a step holds the
//! record's number between two control characters, which no preview contains.

use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::inspect::preview::preview_with;
use crate::pipeline::Contents;
use crate::source::Span;
use crate::value::{Class, Ctx, Value};

const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';
/// Later records are written out in full.
const MOST_RECORDS: usize = 50_000;

/// A value as text.
#[derive(Clone, Default)]
pub struct Shown {
    pub whole: String,
    /// With a number in place of each record.
    pub brief: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Record {
    pub class: String,
    /// Each field's name and preview.
    pub fields: Vec<(String, String)>,
}

#[derive(Default)]
pub struct Records(Mutex<Known>);

#[derive(Clone, Default)]
pub struct Known {
    numbers: HashMap<Arc<Record>, usize>,
    pub records: Vec<Arc<Record>>,
    /// The name and the place of each method of a class.
    pub methods: HashMap<String, Vec<(String, Span)>>,
}

impl Records {
    /// An element or a key. The records in it get labels.
    pub fn element(&self, cx: &Ctx, value: &Value) -> Shown {
        self.show(cx, &Contents::Value(value.clone()), true)
    }

    /// A result or a state. Only records that were elements get labels: any other is news, and is written out.
    pub fn state(&self, cx: &Ctx, contents: &Contents) -> Shown {
        self.show(cx, contents, false)
    }

    pub fn known(&self) -> Known {
        self.0.lock().clone()
    }

    fn show(&self, cx: &Ctx, contents: &Contents, learns: bool) -> Shown {
        let namer = |class: &Arc<Class>, fields| {
            self.0.lock().number(class, fields, learns).map(|number| format!("{OPEN}{number}{CLOSE}"))
        };
        let brief = preview_with(cx, contents, Some(&namer));
        Shown { whole: if brief.contains(OPEN) { preview_with(cx, contents, None) } else { brief.clone() }, brief }
    }
}

impl Known {
    fn number(&mut self, class: &Class, fields: Vec<(String, String)>, learns: bool) -> Option<usize> {
        let record = Record { class: class.simple_name.clone(), fields };
        let known = self.numbers.get(&record).copied();
        if known.is_some() || !learns || record.fields.is_empty() || self.records.len() == MOST_RECORDS {
            return known;
        }
        // An accessor that the compiler has made has no body to read.
        let written = class.methods.iter().filter(|(name, _)| class.field_index(name).is_none());
        let methods = || written.map(|(name, method)| (name.to_string(), method.code.span())).collect();
        self.methods.entry(record.class.clone()).or_insert_with(methods);
        let record = Arc::new(record);
        self.numbers.insert(record.clone(), self.records.len());
        self.records.push(record);
        Some(self.records.len() - 1)
    }
}

/// The numbers of the records in a text.
pub fn numbers(text: &str) -> impl Iterator<Item = usize> {
    text.split(OPEN).skip(1).filter_map(|rest| rest.split_once(CLOSE)?.0.parse().ok())
}

/// The number of the record that a text stands for, if that is all it is.
pub fn number(text: &str) -> Option<usize> {
    text.strip_prefix(OPEN)?.strip_suffix(CLOSE)?.parse().ok()
}

/// The text with each record's number replaced.
pub fn replace(text: &str, mut label: impl FnMut(usize) -> String) -> String {
    let mut pieces = text.split([OPEN, CLOSE]);
    let mut out = pieces.next().unwrap_or_default().to_owned();
    while let Some(number) = pieces.next() {
        out.extend(number.parse().map(&mut label));
        out.extend(pieces.next());
    }
    out
}
