//! Reading the cells of a source that has columns, a column at a time.

use super::registers::File;
use super::{Bounds, Objects};
use crate::formula::{Path, Pattern, Shape};
use crate::value::{Cell, Value, Word};
use crate::vector::fill;

impl<'a> Objects<'a> {
    /// Whether [`Objects::cells`] reads this path.
    pub fn has_column(self, path: &Path) -> bool {
        self.columns.is_some() && path.column().is_some()
    }

    /// The cell of each lane in the mask. The register `rows` has the lanes' positions.
    pub fn cells(self, path: &Path, file: &File, rows: usize, mask: usize) -> Option<Vec<Cell<'a>>> {
        let (name, positions) = (path.column()?, file.get(rows));
        let rows: Vec<_> = file.lanes_of(mask).iter().map(|lane| positions.at(usize::from(*lane)) as usize).collect();
        let mut cells = Vec::with_capacity(rows.len());
        match self.columns {
            Some(columns) => columns.read(name, &rows, &mut cells)?,
            None => {
                for row in rows {
                    cells.push(Cell::Value(self.elements.get(row)?.fields()?.peek(name)?));
                }
            }
        }
        Some(cells)
    }

    /// Writes a word for the cell of each lane in the mask, and zero for the others.
    pub(super) fn map_cells(
        self,
        path: &Path,
        file: &File,
        args: &[usize],
        out: &mut [i64],
        word_of: impl Fn(&Cell) -> Option<i64>,
    ) -> Option<()> {
        let &[rows, mask] = args else { return None };
        fill(out, 0);
        for (lane, cell) in file.lanes_of(mask).iter().zip(&self.cells(path, file, rows, mask)?) {
            out[usize::from(*lane)] = word_of(cell)?;
        }
        Some(())
    }

    pub(super) fn is(
        self,
        path: &Path,
        pattern: Pattern,
        file: &File,
        args: &[usize],
        out: &mut [i64],
    ) -> Option<Bounds> {
        let mask = |holds| Word::Bool.bits(&Value::Bool(holds));
        match pattern {
            Pattern::Null => self.map_cells(path, file, args, out, |it| mask(matches!(it, Cell::Value(Value::Null)))),
            Pattern::Word(word) => self.map_cells(path, file, args, out, |cell| mask(cell.bits(word).is_some())),
            Pattern::Text(input) => {
                let Value::Str(text) = self.inputs.get(input)? else { return None };
                self.map_cells(path, file, args, out, |cell| mask(cell.text() == Some(text)))
            }
        }
        .map(|()| Bounds::MASK)
    }
}

#[inline]
pub fn fits(shape: &Shape, cell: &Cell) -> bool {
    match cell {
        Cell::Text(_) => matches!(shape, Shape::Any | Shape::Text),
        Cell::Value(value) => shape.fits(value),
    }
}
