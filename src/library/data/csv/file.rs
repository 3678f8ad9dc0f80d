//! An open CSV file: what its cells mean, and its rows as values.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::LONGEST_ROW;
use super::infer::{infer, row_of_sums};
use super::layout::{Layout, too_long};
use super::sniff::{Table, find_table};
use crate::library::data::cells::{CellType, Kind, Mark, Notation, Problem};
use crate::library::data::header::Header;
use crate::library::data::options::Options;
use crate::library::data::read::{Block, Blocks, Extent, Location, Opened, Rows, SAMPLE_BYTES, Splitter, Text};
use crate::library::data::report::{FileName, Finding, listed, named, quoted};
use crate::library::data::row::Row;
use crate::library::files::Path;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::pipeline::Notes;
use crate::value::{Cell, Columns, Ctx, Result, Str, Value};

pub struct CsvFile {
    pub name: FileName,
    pub header: Header,
    columns: Box<[Column]>,
    layout: Arc<Layout>,
    nulls: Vec<Str>,
    /// How to read its rows again: the file, its charset, and where they start.
    again: Option<(Path, Option<Charset>, usize)>,
    description: String,
    _weight: Weight,
}

struct Column {
    inferred: CellType,
    /// The notation, once an ambiguous cell has made it worth a search of the whole file.
    searched: OnceLock<Notation>,
    has_warned: AtomicBool,
}

impl Column {
    #[inline]
    fn cell_type(&self) -> CellType {
        self.searched.get().map_or(self.inferred, |notation| CellType { notation: *notation, ..self.inferred })
    }
}

pub fn open(cx: &mut Ctx, mut text: Text, options: &Options) -> Result<Opened> {
    let (mut sample, mut length, mut weight) = (String::new(), SAMPLE_BYTES, Weight::default());
    let (table, is_whole) = loop {
        let is_whole = text.sample(cx, &mut sample, length)?;
        weight.set(sample.capacity());
        cx.spend(sample.len() / 16)?;
        match find_table(&sample, is_whole, options).map_err(|(line, finding)| text.file.error(line, finding))? {
            Some(table) => break (table, is_whole),
            None if sample.len() > LONGEST_ROW => return Err(text.file.error(1, too_long())),
            None => length = (2 * sample.len()).clamp(SAMPLE_BYTES, LONGEST_ROW + 1),
        }
    };
    let Table { mut layout, names, header_line, start, line, warnings } = table;
    sample.drain(..start);
    let header = Header::new(names.into_iter().map(Str::from));
    let index = layout.split(&sample, is_whole, false);
    let mut types = infer(&sample, &index, &layout, options);
    layout.row_of_sums = is_whole.then(|| row_of_sums(&sample, &index, &layout, &types)).flatten();
    declare_types(&mut types, &header, options, &text.file)?;
    warnings.into_iter().for_each(|(line, finding)| text.file.warn(cx, line, finding));

    let column = |inferred| Column { inferred, searched: OnceLock::new(), has_warned: AtomicBool::new(false) };
    let header_note = header_line.map_or("no header".into(), |line| format!("header in line {line}"));
    let separator = quoted(&char::from(layout.dialect.separator).to_string());
    let file = Arc::new(CsvFile {
        name: text.file.clone(),
        _weight: Weight::new(types.len() * size_of::<Column>()),
        columns: types.into_iter().take(header.names().len()).map(column).collect(),
        header,
        layout: Arc::new(layout),
        nulls: options.nulls.clone(),
        again: text.path.clone().filter(|_| !is_whole).map(|path| (path, options.charset, start)),
        description: format!("{}: {}, separator {separator}, {header_note}", text.file.name, text.encoding()),
    });
    let blocks = Blocks::new(text, file.layout.clone(), sample, line, is_whole);
    let notes = file.clone();
    Ok(Opened { blocks, notes, rows_of: Box::new(move |block| Arc::new(CsvRows { file: file.clone(), block })) })
}

fn declare_types(types: &mut [CellType], header: &Header, options: &Options, file: &FileName) -> Result<()> {
    let declare = |own: &mut CellType, kind| *own = CellType { kind, is_declared: true, ..*own };
    options.every_type.inspect(|kind| types.iter_mut().for_each(|own| declare(own, *kind)));
    for (name, kind) in options.types.iter().filter(|_| !header.names().is_empty()) {
        declare(&mut types[header.find(name).ok_or_else(|| header.missing(&file.name, "column", name))?], *kind);
    }
    Ok(())
}

impl CsvFile {
    /// The text of a cell, or `None` for one that is `null`.
    #[inline]
    fn text<'a>(&self, written: &'a str) -> Option<Cow<'a, str>> {
        self.layout.dialect.text(written).filter(|text| !self.nulls.iter().any(|null| **null == **text))
    }

    #[inline]
    fn cell<'a>(&self, written: &'a str, cell_type: CellType) -> Result<Cell<'a>, Problem> {
        match (self.text(written), cell_type.kind) {
            (None, _) => Ok(Cell::NULL),
            (Some(Cow::Borrowed(text)), Kind::Text) => Ok(Cell::Text(text)),
            (Some(text), kind) => match cell_type.parse(&text) {
                Ok(value) => Ok(Cell::Value(value)),
                Err(_) if kind != Kind::Text && text.trim().is_empty() => Ok(Cell::NULL),
                Err(_) if written.trim_ascii_start().starts_with('\'') => Ok(Cell::Value((*text).into())),
                Err(problem) => Err(problem),
            },
        }
    }

    /// Searches the whole file for a cell that shows how a column writes its dates or numbers.
    #[cold]
    fn search_notation(&self, cx: &mut Ctx, at: usize, kind: Kind) -> Result<()> {
        let column = &self.columns[at];
        let Some((path, charset, start)) = self.again.as_ref().filter(|_| column.searched.get().is_none()) else {
            return Ok(());
        };
        let mut search = || {
            let (mut text, mut sample) = (Text::open(cx, &Location::File(path.clone()), *charset)?, String::new());
            let is_whole = text.sample(cx, &mut sample, start + 1)?;
            let rest = sample.get(*start..).unwrap_or_default().to_owned();
            let mut blocks = Blocks::new(text, self.layout.clone(), rest, 1, is_whole);
            while let Some(Block { text, index, .. }) = blocks.next(cx)? {
                let cells = (0..index.rows.len()).filter_map(|row| self.text(index.cells_of(row).get(at)?.of(&text)));
                let mut shown = cells.map(|cell| Notation::shown_by(cell.trim()));
                let found = shown.find(|it| if kind.is_number() { it.decimal.is_some() } else { it.dates.is_some() });
                if found.is_some() {
                    return Ok(found);
                }
            }
            Ok(None)
        };
        let found = match search() {
            Ok(found) => found.unwrap_or_default(),
            // The stream reports what is wrong further on when it gets there.
            Err::<_, crate::value::Error>(error) if error.halt().is_none() => Notation::default(),
            Err(halt) => return Err(halt),
        };
        let known = column.inferred.notation;
        _ = column
            .searched
            .set(Notation { decimal: known.decimal.or(found.decimal), dates: known.dates.or(found.dates) });
        Ok(())
    }
}

impl Notes for CsvFile {
    fn lines(&self) -> Vec<(&'static str, String)> {
        let describe = |(name, column): (&Str, &Column)| {
            let CellType { kind, notation, .. } = column.cell_type();
            let remark = match notation {
                Notation { decimal: Some(Mark::Comma), .. } if matches!(kind, Kind::Double | Kind::Decimal) => {
                    Some("decimal comma")
                }
                Notation { dates: Some(order), .. } if kind.has_date() => Some(order.name()),
                _ => None,
            };
            format!("{name}: {}{}", kind.name(), remark.map(|remark| format!(" ({remark})")).unwrap_or_default())
        };
        let columns: Vec<_> = self.header.names().iter().zip(&self.columns).map(describe).collect();
        let mut lines =
            vec![("file", self.description.clone()), ("columns", listed(columns.iter().map(String::as_str)))];
        let read = listed(self.header.names_read().map(|name| &**name));
        lines.extend((!read.is_empty()).then_some(("reads", read)));
        lines
    }
}

struct CsvRows {
    file: Arc<CsvFile>,
    block: Block,
}

impl Columns for CsvRows {
    fn row(&self, row: usize) -> Value {
        let cells = self.block.index.cells_of(row);
        let whole = Extent { start: cells[0].start, end: cells[cells.len() - 1].end };
        let (text, line) = (whole.of(&self.block.text).into(), self.line(row));
        let _weight = Weight::new(if cells.len() > INLINE_CELLS { size_of_val(cells) } else { 0 });
        Row::Csv(CsvRow { file: self.file.clone(), line, text, cells: SmallVec::from_slice(cells), _weight }).into()
    }

    fn read<'a>(&'a self, name: &str, rows: &[usize], cells: &mut Vec<Cell<'a>>) -> Option<()> {
        let (at, Block { text, index, .. }) = (self.file.header.find(name)?, &self.block);
        let cell_type = self.file.columns[at].cell_type();
        self.file.header.mark_read(at);
        for row in rows {
            cells.push(self.file.cell(index.cells_of(*row).get(at).map_or("", |cell| cell.of(text)), cell_type).ok()?);
        }
        Some(())
    }
}

impl Rows for CsvRows {
    fn block(&self) -> &Block {
        &self.block
    }

    fn line(&self, row: usize) -> u64 {
        self.block.line + u64::from(self.block.index.rows[row].tag)
    }
}

const INLINE_CELLS: usize = 10;

/// A row has its own copy of its text, so that one which a script keeps does not keep its whole block.
pub struct CsvRow {
    pub file: Arc<CsvFile>,
    pub line: u64,
    text: Str,
    /// As they lay in the block.
    cells: SmallVec<[Extent; INLINE_CELLS]>,
    _weight: Weight,
}

impl CsvRow {
    #[inline]
    fn written(&self, at: usize) -> &str {
        let base = self.cells[0].start;
        self.cells.get(at).map_or("", |cell| Extent { start: cell.start - base, end: cell.end - base }.of(&self.text))
    }

    pub fn text(&self, at: usize) -> Option<Cow<'_, str>> {
        self.file.text(self.written(at))
    }

    #[inline]
    pub fn peek(&self, at: usize) -> Option<Value> {
        self.file.cell(self.written(at), self.file.columns[at].cell_type()).ok().map(Cell::into_value)
    }

    /// A cell that does not fit its column stays text, with a warning for the first in each column.
    #[inline]
    pub fn get(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        self.peek(at).map_or_else(|| self.get_doubtful(cx, at), Ok)
    }

    #[cold]
    fn get_doubtful(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        if let Some(value) = self.get_as(cx, at, None)? {
            return Ok(value);
        }
        let (column, name, text) =
            (&self.file.columns[at], &self.file.header.names()[at], self.text(at).unwrap_or_default());
        if !column.has_warned.swap(true, Relaxed) {
            let (cell, kind) = (quoted(&text), column.inferred.kind.with_article());
            let cause = format!("{cell} in the column {} is not {kind}, so it stays text", named(name));
            let wider = if column.inferred.kind == Kind::Integer && Mark::shown_by(&text).is_some() {
                "double"
            } else {
                "text"
            };
            let advice = format!(
                "choose the column's type with the option Map.of(\"types\", Map.of({}, \"{wider}\")), or read such cells \
                 as null with Map.of(\"nulls\", {cell}); later ones in this column get no warning",
                quoted(name)
            );
            self.file.name.warn(cx, self.line, Finding::new(cause, advice));
        }
        Ok((*text).into())
    }

    /// A cell as its column's type, or as the `declared` one. `None` if it is no such thing.
    pub fn get_as(&self, cx: &mut Ctx, at: usize, declared: Option<Kind>) -> Result<Option<Value>> {
        let cell_type = || {
            let own = self.file.columns[at].cell_type();
            declared.map_or(own, |kind| CellType { kind, is_declared: true, ..own })
        };
        let mut cell = self.file.cell(self.written(at), cell_type());
        if let Err(Problem::Ambiguous) = cell {
            self.file.search_notation(cx, at, cell_type().kind)?;
            cell = self.file.cell(self.written(at), cell_type());
        }
        if let Err(Problem::Ambiguous) = cell {
            let finding = cell_type().ambiguity(&self.text(at).unwrap_or_default(), &self.file.header.names()[at]);
            return Err(self.file.name.error(self.line, finding));
        }
        Ok(cell.ok().map(Cell::into_value))
    }

    /// A cell for printing, comparing or writing out, where one with two readings can stay text.
    pub fn get_or_text(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        let column = &self.file.columns[at];
        let read = || self.file.cell(self.written(at), column.cell_type());
        match read() {
            Ok(cell) => return Ok(cell.into_value()),
            Err(Problem::Ambiguous) => self.file.search_notation(cx, at, column.inferred.kind)?,
            Err(Problem::Misfit) => {}
        }
        if !matches!(read(), Err(Problem::Ambiguous)) {
            return self.get(cx, at);
        }
        let text = self.text(at).unwrap_or_default();
        if !column.has_warned.swap(true, Relaxed) {
            let Finding { cause, advice } = column.cell_type().ambiguity(&text, &self.file.header.names()[at]);
            self.file.name.warn(cx, self.line, Finding::new(cause + ", so it stays text", advice));
        }
        Ok((*text).into())
    }
}
