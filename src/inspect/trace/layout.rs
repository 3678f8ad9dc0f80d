//! The cells of a table, and widths that fit them into the terminal.

use foldhash::HashSet;

use super::{Column, Kind, Step};
use crate::inspect::text::{Ink, width};

/// The room between two columns, for an arrow.
pub const GUTTER: usize = 3;
const WIDEST_CELL: usize = 40;
/// Before cells are cut shorter than this, the table turns tight.
const NARROWEST_ROOMY: usize = 16;
const NARROWEST_TIGHT: usize = 4;

pub struct Layout {
    pub widths: Vec<usize>,
    /// Whether headings may reach over the next column, on lines of their own, and `✗` stands alone.
    pub is_tight: bool,
    /// Whether what the script prints has room beside the rows. If not, it goes below them.
    pub has_margin: bool,
}

impl Layout {
    /// The roomiest layout for a pipeline's steps that fits into `room` columns.
    pub fn new(columns: &[Column], steps: &[&Step], room: usize) -> Layout {
        let prints = steps.iter().filter(|step| step.kind.is_print()).map(|step| width(step.text.trim_end())).max();
        let margin = prints.map_or(0, |widest| widest.clamp(6, 24) + 2 + GUTTER);
        let attempt = |is_tight: bool, has_margin: bool, narrowest: usize| {
            let wanted = wanted(columns, steps, is_tight);
            let widths = |most: usize| {
                let least = |at: usize, column: &Column| match is_tight && at + 1 < columns.len() {
                    true => 1,
                    false => width(&heading(column)).max(width(&column.reads.join(", ")).min(most)),
                };
                Vec::from_iter(columns.iter().enumerate().map(|(at, it)| wanted[at].min(most).max(least(at, it))))
            };
            let room = room.saturating_sub(if has_margin { margin } else { 0 });
            let fits = |widths: &Vec<usize>| widths.iter().map(|it| it + GUTTER).sum::<usize>() <= room + GUTTER;
            let mut found = (narrowest..=WIDEST_CELL).rev().map(widths).find(fits);
            // What room is left goes to the headings, so that fewer of them need a second line.
            for at in (0..WIDEST_CELL).flat_map(|_| 0..columns.len()) {
                if let Some(widths) = found.as_mut().filter(|widths| widths[at] + 1 < width(&heading(&columns[at]))) {
                    widths[at] += 1;
                    widths[at] -= usize::from(!fits(widths));
                }
            }
            let layout = |widths| Layout { widths, is_tight, has_margin: has_margin && prints.is_some() };
            found.map(layout).ok_or_else(|| layout(widths(narrowest)))
        };
        let outcome = attempt(false, true, NARROWEST_ROOMY)
            .or_else(|_| attempt(true, true, NARROWEST_ROOMY / 2))
            .or_else(|_| attempt(true, false, NARROWEST_TIGHT));
        outcome.unwrap_or_else(|too_wide| too_wide)
    }
}

/// The width that each column's widest cell has.
fn wanted(columns: &[Column], steps: &[&Step], is_tight: bool) -> Vec<usize> {
    let (mut wanted, mut rows) = (vec![0; columns.len()], HashSet::default());
    for step in steps.iter().filter(|step| !step.kind.is_remark() && !step.kind.is_print()) {
        let (text, _) = cell(step, rows.insert(step.row), is_tight);
        step.column.into_iter().for_each(|at| wanted[at] = wanted[at].max(width(&text)));
    }
    wanted
}

pub fn heading(column: &Column) -> String {
    format!("{}{}", "›".repeat(column.depth - usize::from(column.is_detail)), column.label)
}

/// What stands in a step's column. At the start of a row, it says which element is meant.
pub fn cell(step: &Step, starts_row: bool, is_tight: bool) -> (String, Ink) {
    let value = step.label.as_deref().unwrap_or_default();
    let reads = Vec::from_iter(step.reads.iter().map(|(_, value)| value.as_str())).join(", ");
    let (text, ink) = match step.kind {
        Kind::Pass => ("✓".into(), Ink::Green),
        Kind::Test if value == "true" => ("✓".into(), Ink::Green),
        Kind::Drop if reads.is_empty() && !is_tight => ("✗ dropped".into(), Ink::Red),
        Kind::Drop | Kind::Test => ("✗".into(), Ink::Red),
        Kind::Hold => ("held".into(), Ink::Yellow),
        Kind::Queue => ("waits".into(), Ink::Yellow),
        Kind::Take => ("taken".into(), Ink::Yellow),
        Kind::Open => ("opens".into(), Ink::Cyan),
        Kind::Close => ("closes".into(), Ink::Cyan),
        Kind::Exhausted => ("end".into(), Ink::Faint),
        Kind::Throw => ("! throws".into(), Ink::Red),
        Kind::Duplicate => (format!("! has {value}"), Ink::Red),
        Kind::Answer => (format!("= {value}"), Ink::Bold),
        Kind::Merge => (value.to_owned(), Ink::Yellow),
        Kind::Accumulate | Kind::State => (value.to_owned(), Ink::Cyan),
        _ => (value.to_owned(), Ink::Plain),
    };
    let text = match step.kind {
        Kind::Pass | Kind::Drop | Kind::Hold | Kind::Queue if starts_row => format!("{text} {value}"),
        Kind::Pass | Kind::Drop | Kind::Hold | Kind::Test if !reads.is_empty() => format!("{text} {reads}"),
        Kind::Arrive | Kind::Release if !reads.is_empty() => format!("{text} ({reads})"),
        _ => text,
    };
    (text, ink)
}
