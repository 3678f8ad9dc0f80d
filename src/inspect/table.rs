//! Rows, records and maps as a table with aligned columns.

use foldhash::HashMap;

use super::text::{Ink, Look, counted, fit, inert, padding, width};
use crate::library::data::{ElementSink, NamedValue, drain, is_number, rows_of, unwrapped};
use crate::library::system::Console;
use crate::memory::Weight;
use crate::value::{Ctx, Result, Str, Value};

const GAP: &str = "  ";
/// Text is cut down to this width before a column is left out.
const NARROWEST: usize = 12;
/// A longer cell overflows its column, so that it does not widen every line of a file.
const WIDEST: usize = 200;
/// How many rows of a long result are aligned together.
const PAGE_ROWS: usize = 1000;

#[derive(Default)]
pub struct Table {
    columns: Vec<Column>,
    positions: HashMap<Str, usize>,
    /// Each cell with the position of its column, in the order of those.
    rows: Vec<Vec<(usize, Cell)>>,
    bytes: usize,
    weight: Weight,
}

#[derive(Clone, Default, PartialEq)]
struct Column {
    name: String,
    has_numbers: bool,
    has_text: bool,
    widest: usize,
    /// The most that its numbers have before their decimal point, and from there on.
    whole: usize,
    fraction: usize,
}

enum Cell {
    Null,
    Number(String),
    Text(String),
}

impl Table {
    /// Adds the rows that one element of a result makes, while it has fewer than `most`. Gives the number left out.
    pub fn add(&mut self, cx: &mut Ctx, element: &Value, most: usize) -> Result<u64> {
        let mut left_out = 0;
        rows_of(cx, element, |cx, row| {
            left_out += u64::from(self.rows.len() >= most);
            if left_out == 0 { self.add_row(cx, row) } else { cx.tick() }
        })?;
        Ok(left_out)
    }

    fn add_row(&mut self, cx: &mut Ctx, row: Vec<NamedValue>) -> Result<()> {
        let mut cells = Vec::with_capacity(row.len());
        for (name, value) in &row {
            cx.tick()?;
            let cell = match unwrapped(value) {
                Value::Null => Cell::Null,
                value if is_number(value) => Cell::Number(cx.show(value)?.to_string()),
                value => Cell::Text(inert(&super::show_value(cx, value)?).into()),
            };
            let at = *self.positions.entry(name.clone()).or_insert(self.columns.len());
            if at == self.columns.len() {
                self.columns.push(Column { name: inert(name).into(), ..Column::default() });
            }
            self.columns[at].admit(&cell);
            self.bytes += size_of::<(usize, Cell)>() + cell.text().len();
            self.weight.set(self.bytes);
            cells.push((at, cell));
        }
        cells.sort_by_key(|(at, _)| *at);
        self.rows.push(cells);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// All its lines, each with its line end. One row that is too wide for the terminal is shown downwards.
    pub fn render(&self, look: Look) -> String {
        let widths = self.widths(look.width);
        match &*self.rows {
            [row] if !widths.iter().copied().eq(self.columns.iter().map(Column::width)) => self.downwards(row, look),
            _ => self.heading(&widths, look) + &self.body(&widths, look) + &self.left_out(widths.len(), look),
        }
    }

    /// The widths of the columns that fit in `room`. The widest texts are cut first, and a number never is.
    fn widths(&self, room: usize) -> Vec<usize> {
        let capped = |cap: usize| self.columns.iter().map(move |it| it.width().min(cap.max(it.least_width())));
        let mut used = 0;
        let fits = |width: &usize| {
            used += width + GAP.len();
            used - GAP.len() <= room
        };
        let shown = capped(NARROWEST).take_while(fits).count().max(1);
        let total = |cap| capped(cap).take(shown).sum::<usize>() + GAP.len() * (shown - 1);
        let cap = (NARROWEST..=WIDEST).rev().find(|cap| total(*cap) <= room).unwrap_or(room.min(NARROWEST));
        capped(cap).take(shown).collect()
    }

    fn heading(&self, widths: &[usize], look: Look) -> String {
        let name = |(column, width): (&Column, &usize)| column.place(&column.name, *width, Ink::Bold, look);
        let rule = widths.iter().map(|width| "─".repeat(*width)).collect::<Vec<_>>().join(GAP);
        line(self.columns.iter().zip(widths).map(name)) + &look.paint(Ink::Faint, &rule) + "\n"
    }

    fn body(&self, widths: &[usize], look: Look) -> String {
        let of_row = |row: &Vec<(usize, Cell)>| {
            line(self.columns.iter().zip(widths).enumerate().map(|(at, (column, width))| {
                match row.binary_search_by_key(&at, |(at, _)| *at).map(|found| &row[found].1) {
                    Ok(Cell::Number(text)) if column.is_numeric() => {
                        let after = " ".repeat(column.fraction - (text.len() - point_of(text)));
                        column.place(&(text.clone() + &after), *width, Ink::Plain, look)
                    }
                    Ok(cell) => column.place(cell.text(), *width, cell.ink(), look),
                    Err(_) => " ".repeat(*width),
                }
            }))
        };
        self.rows.iter().map(of_row).collect()
    }

    /// Names the columns after the first `shown`.
    fn left_out(&self, shown: usize, look: Look) -> String {
        let names: Vec<_> = self.columns.iter().skip(shown).map(|column| &*column.name).collect();
        let note = format!("… {}: {}", counted(names.len() as u64, "more column"), names.join(", "));
        if names.is_empty() { String::new() } else { look.paint(Ink::Faint, &fit(&note, look.width)) + "\n" }
    }

    fn downwards(&self, row: &[(usize, Cell)], look: Look) -> String {
        let left = self.columns.iter().map(|column| width(&column.name)).max().unwrap_or(0).min(look.width / 2);
        let right = look.width.saturating_sub(left + GAP.len());
        let of_cell = |(at, cell): &(usize, Cell)| {
            let name = fit(&self.columns[*at].name, left);
            line([
                look.paint(Ink::Bold, &name) + &padding(&name, left),
                look.paint(cell.ink(), &fit(cell.text(), right)),
            ])
        };
        row.iter().map(of_cell).collect()
    }
}

fn line(cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().collect::<Vec<_>>().join(GAP).trim_end_matches(' ').to_owned() + "\n"
}

fn point_of(number: &str) -> usize {
    number.find('.').unwrap_or(number.len())
}

impl Column {
    fn admit(&mut self, cell: &Cell) {
        self.widest = self.widest.max(width(cell.text()));
        match cell {
            Cell::Null => {}
            Cell::Text(_) => self.has_text = true,
            Cell::Number(text) => {
                self.has_numbers = true;
                self.whole = self.whole.max(point_of(text));
                self.fraction = self.fraction.max(text.len() - point_of(text));
            }
        }
    }

    /// Such a column is aligned on its decimal points.
    fn is_numeric(&self) -> bool {
        self.has_numbers && !self.has_text && self.whole + self.fraction <= WIDEST
    }

    fn width(&self) -> usize {
        self.widest.max(self.least_width()).max(width(&self.name))
    }

    fn least_width(&self) -> usize {
        if self.is_numeric() { self.whole + self.fraction } else { 0 }
    }

    /// `text` in `columns`. Where lines may have any width, nothing is cut.
    fn place(&self, text: &str, columns: usize, ink: Ink, look: Look) -> String {
        let text = if look.width == usize::MAX { text.to_owned() } else { fit(text, columns) };
        let (painted, spaces) = (look.paint(ink, &text), padding(&text, columns));
        if self.is_numeric() { spaces + &painted } else { painted + &spaces }
    }
}

impl Cell {
    fn text(&self) -> &str {
        match self {
            Cell::Null => "null",
            Cell::Number(text) | Cell::Text(text) => text,
        }
    }

    fn ink(&self) -> Ink {
        if matches!(self, Cell::Null) { Ink::Faint } else { Ink::Plain }
    }
}

/// Prints all of a result, and runs it if it is a stream. It keeps only a page of rows at a time.
pub fn print_table(cx: &mut Ctx, value: &Value, look: Look) -> Result<()> {
    drain(cx, value, "output", Pages { table: Table::default(), look, heading: None })
}

struct Pages {
    table: Table,
    look: Look,
    /// The last one printed. It is printed again only when the columns have changed.
    heading: Option<String>,
}

impl Pages {
    fn print(&mut self, cx: &mut Ctx) -> Result<()> {
        let table = &mut self.table;
        let widths = table.widths(self.look.width);
        let heading = table.heading(&widths, self.look);
        if self.heading.as_ref() != Some(&heading) {
            Console::print(cx, if self.heading.is_some() { "\n" } else { "" })?;
            Console::print(cx, self.heading.insert(heading))?;
        }
        Console::print(cx, &table.body(&widths, self.look))?;
        (table.rows, table.bytes) = Default::default();
        Ok(())
    }
}

impl ElementSink for Pages {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        rows_of(cx, element, |cx, row| {
            if self.table.len() == PAGE_ROWS {
                self.print(cx)?;
            }
            self.table.add_row(cx, row)
        })
    }

    fn finish(mut self, cx: &mut Ctx) -> Result<()> {
        match self.heading {
            None if self.table.columns.is_empty() => Ok(()),
            None => Console::print(cx, &self.table.render(self.look)),
            Some(_) => {
                self.print(cx)?;
                Console::print(cx, &self.table.left_out(self.table.widths(self.look.width).len(), self.look))
            }
        }
    }
}
