//! Searching a table with no effects, as batches must. A string or a record need not be made into a value for that.

use std::hint::select_unpredictable;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use super::table::{Lookup, Row, Table};
use crate::pipeline::{Column, Records};
use crate::value::{
    Borrowed, ClassKind, Ctx, Effects, Value, Word, are_equal, hash_integer, hash_text, prefetch, record_hash,
};

/// The keys of a table with more rows than this are unlikely to be in the processor's cache.
const CACHED_ROWS: usize = 8192;
const FEW_ROWS: usize = 8;

/// What [`Table::find_all`] has learnt about one key, in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Finding(usize);

impl Finding {
    const ABSENT: Finding = Finding(usize::MAX - 1);
    /// The key is not plain, and has not been looked for.
    pub const UNSURE: Finding = Finding(usize::MAX);

    #[inline(always)]
    pub fn index(self) -> Option<usize> {
        (self.0 < Finding::ABSENT.0).then_some(self.0)
    }
}

impl From<Option<Lookup>> for Finding {
    #[inline(always)]
    fn from(lookup: Option<Lookup>) -> Finding {
        lookup.map_or(Finding::UNSURE, |lookup| lookup.found().map_or(Finding::ABSENT, Finding))
    }
}

impl<V> Table<V> {
    /// Finds a key that has a [`Borrowed::plain_hash`]. Each common kind of key has code of its own.
    #[inline(always)]
    pub fn find_plain(&self, key: Borrowed) -> Option<Lookup> {
        let text = match key {
            Borrowed::Value(Value::Str(text)) => match text.word() {
                Some(word) => {
                    let is_key = move |other: &Value| matches!(other, Value::Str(other) if other.word() == Some(word));
                    return Some(self.probe(hash_integer(word), is_key));
                }
                None => text,
            },
            Borrowed::Value(&Value::Int(int)) => {
                return Some(self.probe(hash_integer(int), move |other| match *other {
                    Value::Int(other) => int == other,
                    // The Java dialect takes a host's larger integer for a `long`.
                    Value::Long(other) => int == other && i32::try_from(int).is_err(),
                    _ => false,
                }));
            }
            Borrowed::Value(other) => return self.find_other(other),
            Borrowed::Text(text) => text,
        };
        Some(self.probe(hash_text(text), move |other| matches!(other, Value::Str(other) if are_equal(other, text))))
    }

    #[inline(never)]
    fn find_other(&self, key: &Value) -> Option<Lookup> {
        // Among a few enum constants, looking for the same object is quicker than hashing.
        if let (Value::Object(object), ..=FEW_ROWS) = (key, self.rows.len())
            && object.class.kind == ClassKind::Enum
        {
            let is_same = |row: &Row<V>| matches!(&row.key, Value::Object(it) if Arc::ptr_eq(it, object));
            let found =
                (1..).zip(&self.rows).fold(0, |found, (place, row)| select_unpredictable(is_same(row), place, found));
            if found > 0 {
                return Some(Lookup::Found(found - 1));
            }
        }
        let key = Borrowed::Value(key);
        Some(self.probe(key.plain_hash()?, move |other| key.is_key(other)))
    }

    /// [`Table::find`], if that has no effects and does not fail.
    #[inline(always)]
    pub fn find_without_effects(&self, cx: &mut Ctx, key: Borrowed) -> Option<Lookup> {
        self.find_plain(key).or_else(|| self.find_by_speculating(cx, key.value()?))
    }

    #[inline(never)]
    fn find_by_speculating(&self, cx: &mut Ctx, key: &Value) -> Option<Lookup> {
        cx.speculate(Effects::Reads, |cx| self.find(cx, key))
    }

    /// Finds the key of each lane, if it is plain.
    pub fn find_all(&self, keys: &Column, len: usize) -> Vec<Finding> {
        if self.rows.len() > CACHED_ROWS {
            self.prefetch(keys, len);
        }
        let mut findings = vec![Finding::UNSURE; len];
        match *keys {
            Column::Words(word, words) => self.find_words(word, words, &mut findings),
            Column::Objects(keys) => self.find_objects(keys, &mut findings),
            Column::Records(records) => self.find_records(records, &mut findings),
            Column::Absent | Column::Sum(_) => {}
        }
        findings
    }

    #[inline(never)]
    fn find_words(&self, word: Word, words: &[i64], findings: &mut [Finding]) {
        // Numbers as keys are often few, so the latest are kept, each at the place of its last bits.
        let mut latest = [(0, Finding::UNSURE); 128];
        for (finding, bits) in findings.iter_mut().zip(words) {
            let known = &mut latest[*bits as usize % 128];
            if known.0 != *bits || known.1 == Finding::UNSURE {
                *known = (*bits, self.find_plain(Borrowed::Value(&ManuallyDrop::new(word.value(*bits)))).into());
            }
            *finding = known.1;
        }
    }

    #[inline(never)]
    fn find_objects(&self, keys: &[Borrowed], findings: &mut [Finding]) {
        for (finding, key) in findings.iter_mut().zip(keys) {
            *finding = self.find_plain(*key).into();
        }
    }

    #[inline(never)]
    fn find_records(&self, records: &Records, findings: &mut [Finding]) {
        let Records { class, fields } = records;
        for (lane, finding) in findings.iter_mut().enumerate() {
            let is_key = move |other: &Value| {
                matches!(other, Value::Record(other) if Arc::ptr_eq(class, &other.class)
                    && fields.iter().zip(other.fields()).all(|(own, other)| is_field(own, lane, other)))
            };
            *finding = hash_of_record(records, lane).map(|hash| self.probe(hash, is_key)).into();
        }
    }

    /// Loads the way to each key, one link at a time, so that the processor waits for the memory of many at once.
    fn prefetch(&self, keys: &Column, len: usize) {
        let hash =
            |lane| if let Column::Records(it) = keys { hash_of_record(it, lane) } else { field_hash(keys, lane) };
        let hashes: Vec<_> = (0..len).filter_map(hash).collect();
        let candidates: Vec<_> = hashes.iter().filter_map(|hash| self.candidate(*hash)).collect();
        prefetch(candidates.iter().map(|index| &self.rows[*index].key));
    }

    #[inline(always)]
    fn probe(&self, hash: u64, is_key: impl Fn(&Value) -> bool) -> Lookup {
        match self.candidate(hash) {
            None => Lookup::Vacant(hash),
            Some(index) if is_key(&self.rows[index].key) => Lookup::Found(index),
            Some(_) => self.probe_further(hash, is_key),
        }
    }

    /// The first row whose hash is like this one. That is nearly always the only one.
    #[inline(always)]
    fn candidate(&self, hash: u64) -> Option<usize> {
        self.indexes.find(hash, |_| true).copied()
    }

    #[cold]
    #[inline(never)]
    fn probe_further(&self, hash: u64, is_key: impl Fn(&Value) -> bool) -> Lookup {
        let found = self.indexes.find(hash, |index| self.rows[*index].hash == hash && is_key(&self.rows[*index].key));
        found.map_or(Lookup::Vacant(hash), |index| Lookup::Found(*index))
    }
}

#[inline(always)]
fn hash_of_record(records: &Records, lane: usize) -> Option<u64> {
    record_hash(&records.class, records.fields.iter().map(|field| field_hash(field, lane)))
}

#[inline(always)]
fn field_hash(column: &Column, lane: usize) -> Option<u64> {
    match *column {
        Column::Words(Word::Int | Word::Long, ints) => Some(hash_integer(ints[lane])),
        Column::Words(word, words) => Borrowed::Value(&word.value(words[lane])).plain_hash(),
        Column::Objects(objects) => objects[lane].field_hash(),
        _ => None,
    }
}

#[inline(always)]
fn is_field(column: &Column, lane: usize, other: &Value) -> bool {
    match *column {
        Column::Words(word, words) if word.bits(other) == Some(words[lane]) => true,
        // Two NaNs are equal although their bits may differ.
        Column::Words(word, words) => Borrowed::Value(&word.value(words[lane])).is_key(other),
        Column::Objects(objects) => objects[lane].is_key(other),
        _ => false,
    }
}
