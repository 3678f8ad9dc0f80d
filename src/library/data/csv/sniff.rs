//! Finding a table in the start of a file: its separator, its header, and what stands above that.

use std::borrow::Cow;
use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use memchr::memchr2;

use super::MOST_COLUMNS;
use super::dialect::{Dialect, too_wide};
use super::layout::Layout;
use crate::library::data::cells::{Mark, Number, Stamp, plain_integer};
use crate::library::data::options::{Options, may_separate};
use crate::library::data::read::{Index, line_ends};
use crate::library::data::report::Finding;

/// Of two that fit equally well, the earlier is less likely to be there by chance.
const SEPARATORS: [u8; 4] = *b"\t;,|";
/// How many rows are looked at, and among how many of them the header must be.
const LOOKED_AT: usize = 200;
const MOST_TITLES: usize = 30;

pub struct Table {
    pub layout: Layout,
    pub names: Vec<String>,
    pub header_line: Option<u64>,
    /// Where the rows start, in bytes and as a line.
    pub start: usize,
    pub line: u64,
    pub warnings: Vec<(u64, Finding)>,
}

/// A row that is not empty.
struct Line<'a> {
    cells: Vec<Option<Cow<'a, str>>>,
    start: usize,
    /// Where the next row starts.
    end: usize,
    follows_gap: bool,
    is_all_quoted: bool,
}

impl Line<'_> {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().flatten().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    fn has_values(&self) -> bool {
        self.filled().any(is_value)
    }

    fn cell(&self, column: usize) -> Option<&str> {
        self.cells.get(column)?.as_deref().filter(|cell| !cell.is_empty())
    }
}

fn is_value(text: &str) -> bool {
    let text = text.trim();
    [Mark::Point, Mark::Comma].iter().any(|mark| Number::scan(text, *mark).is_some()) || Stamp::scan(text).is_some()
}

/// `None` means that the sample ends before its second row. A failure comes with its line.
pub fn find_table(sample: &str, is_whole: bool, options: &Options) -> Result<Option<Table>, (u64, Finding)> {
    let Some((top, stated)) = skip_top(sample, is_whole, options) else { return Ok(None) };
    let line_at = |offset: usize| 1 + u64::from(line_ends(&sample.as_bytes()[..top + offset]));
    let text = &sample[top..];
    if options.separator.is_none() && is_json(text) {
        return Err((
            line_at(0),
            Finding::new("this is JSON", "read it with `json`; if it is a table, name its \"separator\""),
        ));
    }
    let dialect_of = |separator| Dialect {
        separator,
        has_quotes: options.quotes != Some(false),
        quotes_all: false,
        is_raw: options.raw,
    };
    let separator = options.separator.or(stated).unwrap_or_else(|| {
        let scored =
            SEPARATORS.iter().filter_map(|it| Some((score(&first_rows(text, is_whole, dialect_of(*it)).0)?, *it)));
        scored.min_by_key(|(score, _)| Reverse(*score)).map_or(b',', |(_, separator)| separator)
    });
    let (rows, failure) = first_rows(text, is_whole, dialect_of(separator));
    match failure {
        Some((lines, finding)) if rows.is_empty() => return Err((line_at(0) + u64::from(lines), finding)),
        None if rows.len() < 2 && !is_whole => return Ok(None),
        _ => {}
    }
    let is_placed = options.skip.is_some() || options.names.is_some() || options.header == Some(false);
    let titles = if is_placed { 0 } else { count_titles(&rows) };
    let (first, body) = rows[titles..].split_first().unzip();
    let (body, mut warnings) = (body.unwrap_or_default(), Vec::new());
    if are_titles_doubtful(&rows, titles) {
        let above = if titles == 1 {
            "the row above it for a title".into()
        } else {
            format!("the {titles} rows above it for titles")
        };
        let cause = format!("this is taken for the header, and {above}");
        warnings.push((line_at(rows[titles].start), Finding::new(cause, SKIP_ADVICE)));
    }
    let is_data = options.header.is_none() && options.names.is_none() && first.is_some_and(|it| is_data(it, body));
    if let Some(first) = first.filter(|_| is_data) {
        let cause = "this row looks like data, so the columns are named column1, column2 and so on";
        warnings.push((line_at(first.start), Finding::new(cause, HEADER_ADVICE)));
    }
    let header = first.filter(|_| options.names.is_none() && options.header.unwrap_or(!is_data));

    let table = &rows[titles..];
    let mut names: Vec<Option<&str>> = match (&options.names, header) {
        (Some(names), _) => names.iter().map(|name| Some(&**name)).collect(),
        (_, Some(header)) => (0..header.cells.len()).map(|at| header.cell(at).map(str::trim)).collect(),
        _ => vec![None; first.map_or(0, |first| first.cells.len())],
    };
    if names.len() > MOST_COLUMNS {
        return Err((line_at(first.map_or(0, |first| first.start)), too_wide()));
    }
    let padded_width = names.len().max(usual_count(body));
    while header.is_some() && names.last() == Some(&None) && body.iter().all(|row| row.cell(names.len() - 1).is_none())
    {
        names.pop();
    }
    let dialect =
        Dialect { quotes_all: !body.is_empty() && table.iter().all(|row| row.is_all_quoted), ..dialect_of(separator) };
    let (uneven, totals) = (options.uneven, options.totals);
    let layout = Layout { dialect, width: names.len().max(1), padded_width, uneven, totals, row_of_sums: None };
    let start = header.map(|header| header.end).or(first.map(|first| first.start)).unwrap_or(0);
    let header_line = header.map(|header| line_at(header.start));
    Ok(Some(Table {
        layout,
        names: distinct_names(&names),
        header_line,
        start: top + start,
        line: line_at(start),
        warnings,
    }))
}

/// Whether it starts as an object does, or an array of objects.
fn is_json(text: &str) -> bool {
    let first = text.trim_ascii_start().trim_start_matches('[').trim_ascii_start();
    first.strip_prefix('{').is_some_and(|keys| keys.trim_ascii_start().starts_with('"'))
}

const SKIP_ADVICE: &str = "the option Map.of(\"skip\", 0) says how many lines stand above the header";
const HEADER_ADVICE: &str =
    "say whether it is the header with the option Map.of(\"header\", true) or false, or pass a list of names";

/// Passes over the lines that are to be skipped, and over Excel's `sep=;`, whose separator it gives.
fn skip_top(sample: &str, is_whole: bool, options: &Options) -> Option<(usize, Option<u8>)> {
    let after_line = |start: usize| match memchr2(b'\n', b'\r', &sample.as_bytes()[start..]) {
        Some(end) => Some(start + end + 1 + usize::from(sample[start + end..].starts_with("\r\n"))),
        None => is_whole.then_some(sample.len()),
    };
    let first = sample[..after_line(0)?].trim_end_matches(['\r', '\n']);
    let stated = match first.trim_matches('"').as_bytes().split_at_checked("sep=".len()) {
        Some((word, [separator])) if word.eq_ignore_ascii_case(b"sep=") && may_separate(*separator) => Some(*separator),
        _ => None,
    };
    let lines = options.skip.unwrap_or(0).max(stated.is_some().into()).min(sample.len() + 1);
    Some(((0..lines).try_fold(0, |start, _| after_line(start))?, stated))
}

/// The first rows that are not empty, and the failure that ends them early.
fn first_rows(text: &str, is_whole: bool, dialect: Dialect) -> (Vec<Line<'_>>, Option<(u32, Finding)>) {
    let (mut rows, mut follows_gap) = (Vec::<Line>::new(), false);
    let Index { failure, .. } = dialect.split(text, is_whole, |index, row| {
        if rows.len() == LOOKED_AT {
            return Err(Finding::new("", ""));
        }
        let extents = &index.cells[row.first..];
        let end = extents.last().map_or(0, |last| last.end as usize);
        let line = Line {
            cells: extents.iter().map(|cell| dialect.text(cell.of(text))).collect(),
            start: extents[0].start as usize,
            end: text.len().min(end + 1 + usize::from(text[end..].starts_with("\r\n"))),
            follows_gap,
            is_all_quoted: extents.iter().all(|cell| cell.of(text).trim_ascii_start().starts_with('"')),
        };
        follows_gap = line.filled().next().is_none();
        rows.extend((!follows_gap).then_some(line));
        Ok(false)
    });
    let failure = failure.filter(|_| rows.len() < LOOKED_AT);
    (rows, failure)
}

/// The number of cells in the rows that hold most of the cells.
fn usual_count(rows: &[Line]) -> usize {
    let mut cells = HashMap::<usize, usize>::default();
    rows.iter().for_each(|row| *cells.entry(row.cells.len()).or_default() += row.cells.len());
    cells.into_iter().max_by_key(|&(count, cells)| (cells, Reverse(count))).map_or(0, |(count, _)| count)
}

/// How well rows that were split by one separator make a table: whether they begin with a clean header, and how many
/// of their cells are free of the other separators.
fn score(rows: &[Line]) -> Option<(bool, usize)> {
    let count = usual_count(rows);
    let first =
        rows.iter().take(MOST_TITLES).position(|row| row.cells.len() > 1 && row.cells.len().abs_diff(count) <= 1)?;
    let table = || rows[first..].iter().filter(|row| row.cells.len() == count);
    let is_clean = |cell: &&str| !cell.bytes().any(|byte| SEPARATORS.contains(&byte) || byte == b'"') || is_value(cell);
    let split = rows[first..].iter().filter(|row| row.cells.len() > 1).count();
    if split * 2 < rows.len() - first || split < 2 && first > 0 {
        return None;
    }
    let has_header = !rows[first].has_values() && rows[first].filled().all(|cell| is_clean(&cell));
    Some((has_header, table().map(|row| row.filled().filter(is_clean).count()).sum()))
}

/// How many rows stand above the header.
fn count_titles(rows: &[Line]) -> usize {
    let count = usual_count(rows);
    let used = |row: &Line| (0..row.cells.len()).rfind(|at| row.cell(*at).is_some()).map_or(0, |last| last + 1);
    let width = rows.iter().filter(|row| row.cells.len() == count).map(used).max().unwrap_or(0);
    // The first column of a data frame has no name.
    let names =
        |row: &Line| row.filled().count() + usize::from(row.cell(0).is_none() && row.filled().count() + 1 == width);
    let top = &rows[..rows.len().min(MOST_TITLES)];
    let Some(first) = top.iter().position(|row| names(row) * 2 > width) else { return 0 };

    // Details of an export may be nearly as wide as the table. A whole row of names further down then shows itself by
    // the values in those details, or by the gap above it and the rows that fit under it.
    let is_whole = |row: &Line| names(row) >= width && !row.has_values();
    let is_header = |at: &usize| {
        let below = &rows[at + 1..];
        let are_full = || below.iter().filter(|row| names(row) >= width).count() * 2 > below.len();
        let is_set_off = top[*at].follows_gap && (!value_columns(below).is_empty() || are_full());
        is_whole(&top[*at]) && (top[first].has_values() || is_set_off)
    };
    // A title may have as many separators as the header has.
    let is_under_title = top.get(first + 1).is_some_and(|row| row.follows_gap && is_whole(row));
    if is_under_title && !value_columns(&rows[first + 2..]).is_empty() {
        return first + 1;
    }
    let is_narrow = |at: &usize| *at == first || names(&top[at - 1]) < width;
    match (first..top.len()).take_while(is_narrow).find(is_header) {
        Some(header) => header,
        // Values directly under a short row are not a header. That row is, and theirs is the one that does not fit.
        None if first > 0
            && top[first].filled().all(is_value)
            && !top[first].follows_gap
            && top[first - 1].cells.len() < count =>
        {
            first - 1
        }
        None => first,
    }
}

/// Whether the rows that are passed over could as well be the start of the table.
fn are_titles_doubtful(rows: &[Line], titles: usize) -> bool {
    let (above, Some((header, body))) = (&rows[..titles], rows[titles..].split_first()) else { return false };
    let width = header.filled().count();
    let widest = above.iter().map(|row| row.filled().count()).max().unwrap_or(0);
    match (header.follows_gap, value_columns(body).is_empty()) {
        _ if titles == 0 => false,
        (_, false) if widest >= width => !above.iter().any(Line::has_values),
        (false, false) => titles > 2 && titles > body.len(),
        (true, false) => false,
        // Where all is text, only a gap under short rows sets the header off.
        (has_gap, true) => !has_gap || widest * 2 > width,
    }
}

/// The columns in which most cells are numbers, dates or times.
fn value_columns(rows: &[Line]) -> Vec<usize> {
    let rows = &rows[..rows.len().min(20)];
    let has_values = |column: &usize| {
        let cells = || rows.iter().filter_map(|row| row.cell(*column));
        cells().filter(|cell| is_value(cell)).count() * 2 > cells().count()
    };
    (0..rows.first().map_or(0, |row| row.cells.len())).filter(has_values).collect()
}

/// Whether a first row has values wherever the rows below it do. Years, and dates over numbers, are usual as names.
fn is_data(first: &Line, body: &[Line]) -> bool {
    let is_year = |cell: &str| plain_integer(cell.as_bytes()).is_some_and(|year| (1900..=2100).contains(&year));
    let is_stamp = |cell: &str| Stamp::scan(cell).is_some();
    let is_like_below = |column: usize, cell: &str| {
        is_value(cell)
            && body.iter().find_map(|row| row.cell(column)).is_none_or(|below| is_stamp(below) == is_stamp(cell))
    };
    let above = || value_columns(body).into_iter().filter_map(|column| Some((column, first.cell(column)?)));
    // A data frame without names numbers its columns.
    let is_numbered = first.filled().count() > 1
        && first.filled().zip(0..).all(|(cell, at)| plain_integer(cell.as_bytes()) == Some(at));
    !is_numbered && above().all(|(column, cell)| is_like_below(column, cell)) && above().any(|(_, cell)| !is_year(cell))
}

/// A column without a name is `column3`, and two of one name are `price_1` and `price_2`.
fn distinct_names(names: &[Option<&str>]) -> Vec<String> {
    let mut uses = HashMap::<&str, (usize, usize)>::default();
    names.iter().flatten().for_each(|name| uses.entry(name).or_default().0 += 1);
    let mut taken: HashSet<String> = uses.keys().map(|name| (*name).to_owned()).collect();
    let distinct = |(name, position): (&Option<&str>, usize)| {
        let mut made = match name.and_then(|name| Some((name, uses.get_mut(name)?))) {
            Some((name, (1, _))) => return name.to_owned(),
            Some((name, (_, seen))) => {
                *seen += 1;
                format!("{name}_{seen}")
            }
            None => format!("column{position}"),
        };
        while !taken.insert(made.clone()) {
            made += "_1";
        }
        made
    };
    names.iter().zip(1..).map(distinct).collect()
}
