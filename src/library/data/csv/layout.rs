//! Which rows belong to the table: empty ones do not, and uneven ones and totals are doubtful.

use memchr::memrchr2;

use super::LONGEST_ROW;
use super::dialect::{Dialect, NewRow};
use crate::library::data::options::Treatment;
use crate::library::data::read::{Extent, Index, Splitter};
use crate::library::data::report::{Finding, quoted};

const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "totale",
    "totaal",
    "totalt",
    "total général",
    "grand total",
    "subtotal",
    "sum",
    "summe",
    "suma",
    "gesamt",
];

#[derive(Clone)]
pub struct Layout {
    pub dialect: Dialect,
    /// The number of columns.
    pub width: usize,
    /// How many cells a row may have if those beyond the columns are empty, as after a separator at the end of each row.
    pub padded_width: usize,
    pub uneven: Option<Treatment>,
    pub totals: Option<Treatment>,
    /// The text of a last row that holds the sums of the others.
    pub row_of_sums: Option<String>,
}

/// Why a row looks like totals.
pub struct TotalsLabel {
    reason: String,
    /// Whether its label only starts like one.
    is_doubtful: bool,
}

impl Layout {
    /// Whether a row is part of the table. It leaves it with no more cells than there are columns.
    #[inline]
    fn accept(&self, text: &str, index: &mut Index, row: NewRow) -> Result<bool, Finding> {
        let first = index.cells[row.first];
        // A first cell that starts past `"` is neither empty, blank nor quoted. The letters are the initials of `TOTALS`.
        let is_usual = index.cells.len() - row.first == self.width
            && self.row_of_sums.is_none()
            && matches!(first.of(text).as_bytes(), [(b'#'..), ..])
            && !matches!(text.as_bytes()[first.start as usize] | 0x20, b't' | b's' | b'g');
        if is_usual { Ok(true) } else { self.judge(text, index, row) }
    }

    fn judge(&self, text: &str, index: &mut Index, NewRow { first, line }: NewRow) -> Result<bool, Finding> {
        let cells = &index.cells[first..];
        let is_empty = |cell: &Extent| self.dialect.text(cell.of(text)).is_none();
        if cells.iter().all(is_empty) {
            return Ok(false);
        }
        let mut warn = |finding: Finding| {
            if index.warnings.iter().all(|(.., known)| known.advice != finding.advice) {
                index.warnings.push((index.rows.len(), line, finding));
            }
        };
        let label = self.totals_label(text, cells);
        if let Some(label) = label.as_ref().filter(|_| self.totals == Some(Treatment::Skip)) {
            if label.is_doubtful {
                let cause = format!("this row is skipped as totals ({})", label.reason);
                warn(Finding::new(cause, "if it is none, pass \"keep\" and leave the totals out with `filter`"));
            }
            return Ok(false);
        }
        let count = cells.len();
        let is_even = (self.width..=self.padded_width).contains(&count) && cells[self.width..].iter().all(is_empty);
        if !is_even {
            let cause = format!(
                "this row has {count} cell{} where the header has {}",
                if count == 1 { "" } else { "s" },
                self.width
            );
            match self.uneven {
                None => return Err(Finding::new(cause, UNEVEN_ADVICE)),
                Some(Treatment::Skip) => {
                    warn(Finding::new(cause + ", and is skipped", "later rows like it are skipped without a warning"));
                    return Ok(false);
                }
                Some(Treatment::Keep) => {}
            }
        }
        if let Some(label) = label.filter(|_| self.totals.is_none()) {
            warn(Finding::new(
                format!("this row looks like totals ({}), and is read like any other", label.reason),
                "leave such rows out with the option Map.of(\"totals\", \"skip\"), or accept them with \"keep\"",
            ));
        }
        if count > self.width {
            // The last column takes whatever lies beyond it.
            let last = cells[self.width..].iter().rfind(|cell| !is_empty(cell)).unwrap_or(&cells[self.width - 1]);
            index.cells[first + self.width - 1].end = last.end;
            index.cells.truncate(first + self.width);
        }
        Ok(true)
    }

    pub fn totals_label(&self, text: &str, cells: &[Extent]) -> Option<TotalsLabel> {
        let whole = Extent { start: cells.first()?.start, end: cells.last()?.end };
        if self.row_of_sums.as_deref() == Some(whole.of(text)) {
            return Some(TotalsLabel { reason: "it holds the sums of the rows above".into(), is_doubtful: false });
        }
        let texts = || cells.iter().map(|cell| self.dialect.text(cell.of(text)));
        let label = texts().flatten().next().filter(|_| cells.len() > 1)?;
        let word = label.trim_matches([' ', ':']);
        let is_total = |word: &str| TOTALS.iter().any(|known| known.eq_ignore_ascii_case(word));
        // "Total sales" is a label only beside empty cells, since "Total Recall" is a film.
        let starts_so =
            || word.split_once(' ').is_some_and(|(first, _)| is_total(first)) && texts().any(|it| it.is_none());
        (is_total(word) || starts_so()).then(|| TotalsLabel { reason: quoted(&label), is_doubtful: !is_total(word) })
    }
}

const UNEVEN_ADVICE: &str = "a cell that holds the separator needs quotes; the option Map.of(\"uneven\", \"keep\") reads \
    missing cells as null and leaves extra ones in the last column, and \"skip\" leaves such rows out; if \
    a title was taken for the header, the option Map.of(\"skip\", 1) passes over it";

impl Splitter for Layout {
    fn guess_boundary(&self, text: &str) -> Option<usize> {
        memrchr2(b'\n', b'\r', text.as_bytes()).map(|end| end + 1)
    }

    fn split(&self, text: &str, is_last: bool, _is_closed: bool) -> Index {
        self.dialect.split(text, is_last, |index, row| self.accept(text, index, row))
    }

    fn refuse_length(&self, bytes: usize) -> Option<Finding> {
        (bytes > LONGEST_ROW).then(too_long)
    }
}

pub fn too_long() -> Finding {
    Finding::new(
        format!("this row is longer than {} MB, which is the limit for a row and its cells", LONGEST_ROW >> 20),
        "look for a quote that is never closed; the option Map.of(\"quotes\", false) makes quotes plain text",
    )
}
