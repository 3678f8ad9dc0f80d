//! Handing a finished batch to a sink or a sort.

use super::eval::{LANES, Objects, Registers, fits};
use super::program::Output;
use super::run::{Outcome, Stretch};
use crate::exec::machine::Sink;
use crate::exec::step::Action;
use crate::formula::Recipe;
use crate::pipeline::{Batch, Column, Need};
use crate::value::Word;
use crate::value::{Result, Value};

/// What a [`Column`] borrows.
#[derive(Default)]
struct Buffer {
    words: Vec<i64>,
    values: Vec<Value>,
}

impl Stretch<'_> {
    pub fn deliver(&mut self, registers: &mut Registers) -> Result<Outcome> {
        let exit = &self.program.exit;
        let mut len = registers.count(exit.mask);
        if len == 0 {
            return Ok(Outcome::Done);
        }
        if let Some(fold) = &self.program.fold {
            let first = match &exit.values {
                Some(Output { recipe: Recipe::Word(word), columns }) => Some((*word, columns[0])),
                _ => None,
            };
            let folded = self.machine.sink.so_far().and_then(|so_far| fold.run(registers, exit.mask, first, so_far));
            return Ok(folded.map_or(Outcome::Failed, |()| Outcome::Done));
        }
        let needed = matches!(self.machine.sink, Sink::Search(_)).then(|| registers.first(exit.mask)).flatten();
        if exit.need == Some(Need::First) {
            registers.shorten(needed.map_or(LANES, |lane| lane + 1));
            len = registers.count(exit.mask);
        }
        let (mut for_values, mut for_keys) = (Buffer::default(), Buffer::default());
        let values = match (&exit.values, exit.need, &exit.keys) {
            (Some(Output { recipe: Recipe::Word(Word::Int), columns }), Some(Need::Sum(_)), None) => {
                Some(Column::Sum(registers.sum(columns[0], exit.mask)))
            }
            (values, ..) => self.column(registers, values.as_ref(), &mut for_values),
        };
        let (objects, cells) = (Objects::new(&self.elements, self.inputs), &mut None);
        let keys = match &exit.keys {
            Some(Output { recipe: Recipe::Path(path, shape), columns }) if objects.has_column(path) => {
                *cells = objects.cells(path, registers, columns[0], exit.mask);
                cells.as_deref().filter(|cells| cells.iter().all(|cell| fits(shape, cell))).map(Column::Cells)
            }
            keys => self.column(registers, keys.as_ref(), &mut for_keys),
        };
        let Some((values, keys)) = values.zip(keys) else {
            return Ok(Outcome::Failed);
        };
        let batch = Batch { len, values, keys };
        match (&mut self.machine.steps[self.steps[exit.link]].action, &mut self.machine.sink) {
            (Action::Sort(buffer), _) => buffer.add_batch(self.cx, batch)?,
            (_, Sink::Accumulator(accumulator)) => accumulator.add_batch(self.cx, batch)?,
            (_, Sink::Search(accumulator)) => {
                accumulator.add_batch(self.cx, batch)?;
                if accumulator.is_done() {
                    self.machine.stop(0);
                    return Ok(Outcome::Last(needed.map_or(0, |lane| lane + 1)));
                }
            }
            (_, Sink::Buffer(items)) => items.edit(|items| values.append_to(items)),
            (_, Sink::Gone | Sink::Queue(..)) => return Ok(Outcome::Failed),
        }
        Ok(Outcome::Done)
    }

    /// The lanes of an output that passed the filters, side by side.
    fn column<'a>(
        &self,
        registers: &'a Registers,
        output: Option<&Output>,
        buffer: &'a mut Buffer,
    ) -> Option<Column<'a>> {
        let mask = self.program.exit.mask;
        Some(match output {
            None => Column::Absent,
            Some(Output { recipe: Recipe::Word(word), columns }) => {
                Column::Words(*word, registers.compact(columns[0], mask, &mut buffer.words))
            }
            Some(Output { recipe, columns }) => {
                registers.values(self.objects(), recipe, columns, mask, &mut buffer.values)?;
                Column::Values(&buffer.values)
            }
        })
    }

    /// The elements that leave the program, boxed.
    pub fn values(&self, registers: &Registers, values: &mut Vec<Value>) -> Option<()> {
        let Output { recipe, columns } = self.program.exit.values.as_ref()?;
        registers.values(self.objects(), recipe, columns, self.program.exit.mask, values)
    }

    fn objects(&self) -> Objects<'_> {
        Objects::new(&self.elements, self.inputs)
    }
}
