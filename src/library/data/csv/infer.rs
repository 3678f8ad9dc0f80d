//! Choosing each column's type and notation from the rows of the sample.

use super::layout::Layout;
use crate::library::data::cells::{CellType, DateOrder, Kind, Mark, Notation, Number, Stamp, boolean, unbounded};
use crate::library::data::options::Options;
use crate::library::data::read::{Extent, Index};

/// What people and spreadsheets write in place of a value. It stays text, and says nothing about its column.
const PLACEHOLDERS: [&str; 10] = ["na", "n/a", "n.a.", "null", "none", "nil", "-", "--", "?", "\\n"];

/// How many cells of a column are of each sort.
#[derive(Clone, Default)]
struct Tally {
    cells: usize,
    numbers: usize,
    /// By the decimal mark: the numbers that need it, and those that are no integers under it.
    marks: [usize; 2],
    fractions: [usize; 2],
    /// The numbers with two readings, by whether they have a comma.
    ambiguous: [usize; 2],
    unbounded: usize,
    /// Whether a number would lose digits: as any number, and as a double.
    has_code: bool,
    has_long: bool,
    booleans: usize,
    dates: usize,
    times: usize,
    date_times: usize,
    instants: usize,
    /// The dates that need the day first, and the month.
    orders: [usize; 2],
}

impl Tally {
    fn add(&mut self, text: &str) {
        if PLACEHOLDERS.iter().any(|known| known.eq_ignore_ascii_case(text)) || is_spreadsheet_error(text) {
            return;
        }
        self.cells += 1;
        let readings = [Mark::Point, Mark::Comma].map(|mark| Number::scan(text, mark));
        if readings.iter().flatten().any(|number| !number.is_doubtful) {
            self.add_number(text, &readings);
        } else if let Some(stamp) = Stamp::scan(text) {
            *match stamp.kind() {
                Kind::Date => &mut self.dates,
                Kind::Time => &mut self.times,
                Kind::DateTime => &mut self.date_times,
                _ => &mut self.instants,
            } += 1;
            stamp.order().inspect(|order| self.orders[*order as usize] += 1);
        } else {
            self.booleans += usize::from(boolean(text, false).is_some());
            self.unbounded += usize::from(unbounded(text).is_some());
        }
    }

    fn add_number(&mut self, text: &str, readings: &[Option<Number>; 2]) {
        self.numbers += 1;
        match readings {
            [Some(point), Some(comma)] if point != comma => self.ambiguous[usize::from(text.contains(','))] += 1,
            [Some(_), Some(_)] => {}
            [point, _] => self.marks[usize::from(point.is_none())] += 1,
        }
        for (fractions, number) in self.fractions.iter_mut().zip(readings) {
            let Some(number) = number else { continue };
            *fractions += usize::from(!number.is_integer);
            self.has_code |= number.is_code;
            if number.is_integer && text.len() > 15 {
                self.has_code |= number.integer(false).is_none();
                self.has_long |= number.double(false).is_none();
            }
        }
    }

    /// The type that most cells have.
    fn kind(&self, decimal: Option<Mark>) -> Kind {
        let is_most = |count: usize| count * 2 > self.cells;
        let fractions = decimal.map_or(self.fractions[0] + self.fractions[1], |mark| self.fractions[mark as usize]);
        match () {
            () if self.numbers > 0 && is_most(self.numbers + self.unbounded) && !self.has_code => match () {
                () if fractions + self.unbounded == 0 => Kind::Integer,
                () if self.has_long => Kind::Decimal,
                () => Kind::Double,
            },
            () if is_most(self.booleans) => Kind::Boolean,
            () if is_most(self.dates + self.date_times) && self.date_times > 0 => Kind::DateTime,
            () if is_most(self.dates) => Kind::Date,
            () if is_most(self.times) => Kind::Time,
            () if is_most(self.instants) => Kind::Instant,
            () => Kind::Text,
        }
    }
}

fn is_spreadsheet_error(text: &str) -> bool {
    text == "#N/A" || text.starts_with('#') && text.ends_with(['!', '?'])
}

/// The choice that has more votes.
fn winner<T>(votes: [usize; 2], choices: [T; 2]) -> Option<T> {
    let [first, second] = choices;
    (votes[0] != votes[1]).then_some(if votes[0] > votes[1] { first } else { second })
}

/// The type of each column, from the rows that `index` has found in `text`.
pub fn infer(text: &str, index: &Index, layout: &Layout, options: &Options) -> Vec<CellType> {
    let mut tallies = vec![Tally::default(); layout.width];
    for cells in (0..index.rows.len()).map(|row| index.cells_of(row)) {
        if layout.totals_label(text, cells).is_some() {
            continue;
        }
        for (tally, cell) in tallies.iter_mut().zip(cells) {
            let cell = layout.dialect.text(cell.of(text)).unwrap_or_default();
            if !cell.trim().is_empty() && !options.nulls.iter().any(|null| **null == *cell) {
                tally.add(cell.trim());
            }
        }
    }
    // A column that proves nothing follows the others, if those agree.
    let agreed = |votes: fn(&Tally) -> [usize; 2]| {
        let typed = || tallies.iter().filter(|tally| tally.kind(None) != Kind::Text);
        [0, 1].map(|choice| usize::from(typed().any(|tally| winner(votes(tally), [0, 1]) == Some(choice))))
    };
    let (marks, orders) = (agreed(|tally| tally.marks), agreed(|tally| tally.orders));
    let cell_type = |tally: &Tally| {
        let usual = match layout.dialect.separator {
            b',' => Some(Mark::Point),
            b';' => None,
            _ => (tally.ambiguous[1] == 0).then_some(Mark::Point),
        };
        let mark_of = |votes| winner(votes, [Mark::Point, Mark::Comma]);
        let order_of = |votes| winner(votes, [DateOrder::DayFirst, DateOrder::MonthFirst]);
        let others = match mark_of(marks) {
            // Taking the point of `48.137` for a mark between thousands needs more proof than another column is.
            Some(Mark::Comma) if tally.ambiguous[0] > 0 && layout.dialect.separator == b',' => usual,
            Some(Mark::Comma) if tally.ambiguous[0] > 1 && tally.ambiguous[0] == tally.numbers => None,
            others => others.or(usual),
        };
        let decimal = options.decimal.or(mark_of(tally.marks)).or(others);
        let dates = options.dates.or(order_of(tally.orders)).or(order_of(orders));
        CellType { kind: tally.kind(decimal), notation: Notation { decimal, dates }, is_declared: false }
    };
    tallies.iter().map(cell_type).collect()
}

/// The text of the last row, if each of its numbers is the sum of those above it, and its first cell is empty or says so.
pub fn row_of_sums(text: &str, index: &Index, layout: &Layout, types: &[CellType]) -> Option<String> {
    let last = index.rows.len().checked_sub(1).filter(|last| *last >= 2)?;
    let cells = index.cells_of(last);
    let number = |row: usize, column: usize| {
        let cell = layout.dialect.text(index.cells_of(row).get(column)?.of(text))?;
        CellType { kind: Kind::Double, ..types[column] }.parse(&cell).ok()?.to_double().ok()
    };
    let is_sum = |column: usize| {
        let sum: f64 = (0..last).filter_map(|row| number(row, column)).sum();
        number(last, column).is_some_and(|own| own != 0.0 && (own - sum).abs() <= 1e-9 * own.abs())
    };
    let is_filled = |column: &usize| layout.dialect.text(cells[*column].of(text)).is_some();
    let label = layout.dialect.text(cells[0].of(text)).unwrap_or_default().to_lowercase();
    let says_so =
        ["total", "sum", "gesamt"].iter().any(|word| label.contains(word)) || ["", "all", "overall"].contains(&&*label);
    let holds_sums =
        says_so && (1..cells.len()).any(|column| is_filled(&column)) && (1..cells.len()).filter(is_filled).all(is_sum);
    holds_sums.then(|| Extent { start: cells[0].start, end: cells[cells.len() - 1].end }.of(text).to_owned())
}
