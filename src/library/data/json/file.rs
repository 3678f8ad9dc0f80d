//! An open JSON file, or a text: the keys that its objects have, and its elements as values.

use std::sync::Arc;

use foldhash::HashMap;
use jiter::JiterError;
use memchr::{memchr_iter, memrchr};
use parking_lot::Mutex;

use super::LONGEST_ELEMENT;
use super::split::{Elements, NO_KEYS, describe, parser, skip};
use super::value::{JsonObject, JsonText, scalar, unescaped};
use crate::library::data::cells::DateOrder;
use crate::library::data::header::{Header, Key, key_of};
use crate::library::data::options::Options;
use crate::library::data::read::{Block, Blocks, Extent, Location, Opened, Rows, SAMPLE_BYTES, Text, line_ends};
use crate::library::data::report::listed;
use crate::library::data::row::Row;
use crate::library::files::Path;
use crate::library::text::Charset;
use crate::pipeline::Notes;
use crate::value::{Cell, Columns, Ctx, Error, Result, Str, Value};

/// How many lists of keys, and how many answers about absent keys, are remembered.
const MOST_REMEMBERED: usize = 256;
/// A longer list of keys is a map's, and is unlikely to come again.
const LONGEST_SHARED: usize = 4096;

#[derive(Default)]
pub struct JsonFile {
    /// For messages: `an object of orders.json`.
    pub object_name: String,
    pub dates: Option<DateOrder>,
    description: String,
    sample: Str,
    /// How to read more than the sample.
    again: Option<(Path, Option<Charset>)>,
    /// By their keys as written, each followed by a line end.
    headers: Mutex<HashMap<String, Arc<Header>>>,
    /// The names that a script has read of objects that lack them, and whether any other object has them.
    absent: Mutex<HashMap<Key, bool>>,
}

pub fn open(cx: &mut Ctx, mut text: Text, options: &Options) -> Result<Opened> {
    let (mut sample, mut is_whole) = (String::new(), false);
    while !is_whole && sample.trim_ascii().is_empty() && sample.len() < SAMPLE_BYTES {
        is_whole = text.sample(cx, &mut sample, SAMPLE_BYTES)?;
    }
    let first = sample.trim_ascii_start();
    let mut jiter = parser(first);
    let is_followed = || jiter.next_skip().is_ok() && jiter.finish().is_err();
    let are_in_array = first.starts_with('[') && !options.lines.unwrap_or_else(is_followed);
    let start = if are_in_array { sample.len() - first.len() + 1 } else { 0 };
    let form = if are_in_array { "one array" } else { "JSON Lines" };
    let file = Arc::new(JsonFile {
        object_name: format!("an object of {}", text.file.name),
        dates: options.dates,
        description: format!("{}: {}, {form}", text.file.name, text.encoding()),
        sample: sample.as_str().into(),
        again: text.path.clone().filter(|_| !is_whole).map(|path| (path, options.charset)),
        ..JsonFile::default()
    });
    let line = 1 + u64::from(line_ends(sample.drain(..start).as_str().as_bytes()));
    let elements = Elements { are_in_array, landmark: landmark(&sample, are_in_array) };
    let (blocks, notes) = (Blocks::new(text, Arc::new(elements), sample, line, is_whole), file.clone());
    let rows_of = move |block: Block| {
        let headers = block.index.key_lists.iter().map(|keys| file.header(&block.text, keys)).collect();
        let has_columns = block.index.rows.iter().all(|row| row.tag != NO_KEYS);
        Arc::new(JsonRows { file: file.clone(), block, headers, has_columns }) as _
    };
    Ok(Opened { blocks, notes, rows_of: Box::new(rows_of) })
}

/// What stands between the first two elements, up to the end of the second one's first key: `,\n  {\n    "id"`.
fn landmark(text: &str, are_in_array: bool) -> (String, usize) {
    let (mut jiter, gap) = (parser(text), |char: char| char == ',' || char.is_ascii_whitespace());
    let between = jiter.next_skip().ok().map(|()| &text[jiter.current_index()..]).and_then(|rest| {
        let second = rest.trim_start_matches(gap);
        let through_key = second.match_indices('"').nth(1).filter(|_| are_in_array && second.starts_with('{'));
        let (before, length) =
            (rest.len() - second.len(), through_key.map_or(usize::from(second.starts_with('{')), |it| it.0 + 1));
        (1..200).contains(&(before + length)).then(|| (rest[..before + length].to_owned(), before))
    });
    between.unwrap_or_else(|| ("\n{".into(), 1))
}

/// Checks a text that holds one value, and hands that to `take`.
pub fn parse<T>(
    cx: &mut Ctx,
    text: &Str,
    dates: Option<DateOrder>,
    take: impl FnOnce(&mut Ctx, JsonText) -> Result<T>,
) -> Result<T> {
    if text.len() > LONGEST_ELEMENT {
        return Err(Error::new("IllegalArgumentException", "a JSON text may be up to 1 GB long"));
    }
    cx.spend(text.len() / 64)?;
    let start = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut jiter = parser(&text[start..]);
    let checked =
        jiter.peek().and_then(|first| skip(&mut jiter, first, start)).and_then(|it| jiter.finish().map(|()| it));
    let extent = checked.map_err(|JiterError { error_type, index }| {
        let (lines, finding) = describe(text, start + index, &error_type);
        Error::new("IllegalArgumentException", format!("line {}: {}", lines + 1, finding.cause)).help(finding.advice)
    })?;
    let file = JsonFile { object_name: "this JSON object".into(), dates, sample: text.clone(), ..JsonFile::default() };
    take(cx, JsonText { file: &Arc::new(file), text, extent })
}

impl JsonFile {
    /// The header for these keys, which objects with the same keys share.
    pub fn header(&self, text: &str, keys: &[Extent]) -> Arc<Header> {
        let written: String = keys.iter().flat_map(|key| [key.of(text), "\n"]).collect();
        let mut headers = self.headers.lock();
        if let Some(known) = headers.get(&written) {
            return known.clone();
        }
        let header = Arc::new(Header::new(keys.iter().map(|key| Str::from(&*unescaped(key.of(text))))));
        if headers.len() < MOST_REMEMBERED && written.len() <= LONGEST_SHARED {
            headers.insert(written, header.clone());
        }
        header
    }

    /// Whether some object is known to have a key like this, so that it is `null` in one that lacks it.
    pub fn is_known_key(&self, name: &str) -> bool {
        self.absent.lock().get(&key_of(name)) == Some(&true)
    }

    /// Whether a key like this has been seen only within the members of one object, as in `{"data": [...]}`.
    pub fn is_only_within<'a>(&self, name: &str, mut members: impl Iterator<Item = &'a str>) -> bool {
        let has_it = |header: &Arc<Header>| !header.alike(name).is_empty();
        !self.headers.lock().values().any(has_it)
            && self.again.is_none()
            && members.any(|member| has_key(member, &key_of(name)))
    }

    /// Finds out whether any object has a key like this. Of a pipe, only the sample can be searched.
    pub fn search_key(&self, cx: &mut Ctx, name: &str) -> Result<bool> {
        let key = key_of(name);
        if let Some(known) = self.absent.lock().get(&key) {
            return Ok(*known);
        }
        cx.spend(self.sample.len() / 16)?;
        let mut is_found = has_key(&self.sample, &key);
        if let Some((path, charset)) = self.again.as_ref().filter(|_| !is_found) {
            let (mut text, mut piece) = (Text::open(cx, &Location::File(path.clone()), *charset)?, String::new());
            let mut is_last = false;
            while !is_found && !is_last {
                // The pieces overlap, so that none cuts a key in two.
                piece.drain(..piece.floor_char_boundary(piece.len().saturating_sub(LONGEST_SHARED)));
                is_last = text.sample(cx, &mut piece, SAMPLE_BYTES)?;
                cx.spend(piece.len() / 16)?;
                is_found = has_key(&piece, &key);
            }
        }
        let mut absent = self.absent.lock();
        if absent.len() < MOST_REMEMBERED {
            absent.insert(key, is_found);
        }
        Ok(is_found)
    }
}

/// Whether a string that is like `key` stands in front of a colon.
fn has_key(text: &str, key: &Key) -> bool {
    memchr_iter(b':', text.as_bytes()).any(|colon| {
        let Some(before) = text[..colon].trim_ascii_end().strip_suffix('"') else { return false };
        memrchr(b'"', before.as_bytes()).is_some_and(|quote| key_of(&unescaped(&before[quote + 1..])) == *key)
    })
}

impl Notes for JsonFile {
    fn lines(&self) -> Vec<(&'static str, String)> {
        let headers = self.headers.lock();
        let mut read: Vec<&str> = headers.values().flat_map(|header| header.names_read()).map(|name| &**name).collect();
        read.sort_unstable();
        read.dedup();
        let reads = (!read.is_empty()).then(|| ("reads", listed(read)));
        [("file", self.description.clone())].into_iter().chain(reads).collect()
    }
}

struct JsonRows {
    file: Arc<JsonFile>,
    block: Block,
    /// One for each of the block's lists of keys.
    headers: Vec<Arc<Header>>,
    has_columns: bool,
}

impl Columns for JsonRows {
    fn row(&self, row: usize) -> Value {
        let (index, file) = (&self.block.index, self.file.clone());
        let Some(header) = self.headers.get(index.rows[row].tag as usize) else { return Value::Null };
        let cells = index.cells_of(row);
        let whole = cells.first().zip(cells.last()).map(|(first, last)| Extent { start: first.start, end: last.end });
        let whole = whole.unwrap_or_default();
        let values = cells.iter().map(|cell| Extent { start: cell.start - whole.start, end: cell.end - whole.start });
        Row::Json(JsonObject::new(file, header.clone(), whole.of(&self.block.text).into(), values.collect())).into()
    }

    fn read<'a>(&'a self, name: &str, rows: &[usize], cells: &mut Vec<Cell<'a>>) -> Option<()> {
        let (Block { text, index, .. }, mut latest) = (&self.block, (NO_KEYS, None));
        for row in rows.iter().map(|row| index.rows[*row]) {
            if row.tag != latest.0 {
                let header = self.headers.get(row.tag as usize)?;
                latest = (row.tag, header.find(name).inspect(|at| header.mark_read(*at)));
                (latest.1.is_some() || header.alike(name).is_empty() && self.file.is_known_key(name)).then_some(())?;
            }
            cells.push(latest.1.map_or(Some(Cell::NULL), |at| scalar(index.cells[row.cell as usize + at].of(text)))?);
        }
        Some(())
    }
}

impl Rows for JsonRows {
    fn block(&self) -> &Block {
        &self.block
    }

    fn line(&self, row: usize) -> u64 {
        self.block.line + u64::from(line_ends(&self.block.text.as_bytes()[..self.block.index.starts[row] as usize]))
    }

    fn has_columns(&self) -> bool {
        self.has_columns
    }

    fn element(&self, cx: &mut Ctx, row: usize) -> Result<Value> {
        let Block { text, index, .. } = &self.block;
        if index.rows[row].tag != NO_KEYS {
            return Ok(self.row(row));
        }
        let text = Str::from(index.cells_of(row)[0].of(text));
        JsonText { file: &self.file, text: &text, extent: Extent::new(0, text.len()) }.value(cx)
    }
}
