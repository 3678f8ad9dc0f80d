//! Reading fields and elements, and calling the library, one lane at a time.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::Bounds;
use super::Lanes;
use super::columns::fits;
use super::real::double;
use super::registers::File;
use crate::exec::batch::source::Elements;
use crate::formula::{Application, Path, PathStep, Recipe, Root, Shape};
use crate::value::Word;
use crate::value::{Cell, Columns, Ctx, Value, prefetch};
use crate::vector::{copy_runs, fill};

/// Where paths begin.
#[derive(Clone, Copy)]
pub struct Objects<'a> {
    pub elements: &'a [Value],
    /// In place of the elements, for a source that has them.
    pub columns: Option<&'a dyn Columns>,
    pub inputs: &'a [Value],
}

/// What is left of a path after the steps that are the same in all lanes.
struct Rest<'a> {
    /// Where those lead, if the root is the same in all lanes.
    from: Option<Value>,
    root: &'a [Value],
    steps: &'a [PathStep],
    columns: &'a [usize],
}

impl<'a> Objects<'a> {
    pub fn new(elements: &'a Elements, inputs: &'a [Value]) -> Self {
        Objects { elements: elements.boxed(), columns: elements.next_rows().map(|(columns, _)| columns), inputs }
    }

    pub fn load(self, path: &Path, word: Word, file: &File, args: &[usize], out: &mut [i64]) -> Option<Bounds> {
        if self.has_column(path) {
            return self.map_cells(path, file, args, out, |cell| cell.bits(word)).map(|()| Bounds::ANY);
        }
        let (mask, columns) = args.split_last()?;
        let Some(rest) = self.rest(path, file, columns) else {
            return (file.count(*mask) == 0).then_some(Bounds::point(0));
        };
        match (&rest.from, rest.steps) {
            (Some(value), []) => return word.bits(value).or((file.count(*mask) == 0).then_some(0)).map(Bounds::point),
            (Some(Value::Array(array)), [PathStep::Index])
                if let (Some((_, cells)), Lanes::Each(indexes)) = (array.words(), file.get(rest.columns[0]))
                    && array.word() == Some(word) =>
            {
                return gather(cells, indexes, file.get(*mask), out).then_some(Bounds::ANY);
            }
            _ => {}
        }
        // What a lane outside the mask is left with would widen the bounds.
        if !matches!(file.get(*mask), Lanes::Same(-1)) {
            fill(out, 0);
        }
        match word {
            Word::Int => rest.visit(file, *mask, |lane, value| Word::Int.bits(value).map(|bits| out[lane] = bits))?,
            _ => rest.visit(file, *mask, |lane, value| word.bits(value).map(|bits| out[lane] = bits))?,
        }
        Some(Bounds::ANY)
    }

    pub fn check(self, path: &Path, shape: &Shape, file: &File, args: &[usize]) -> Option<()> {
        let (mask, columns) = args.split_last()?;
        if self.has_column(path) {
            return self.cells(path, file, columns[0], *mask)?.iter().all(|cell| fits(shape, cell)).then_some(());
        }
        self.visit(path, file, columns, *mask, |_, value| shape.fits(value).then_some(()))
    }

    pub fn apply(
        self,
        cx: &mut Ctx,
        application: &Application,
        file: &File,
        args: &[usize],
        out: &mut [i64],
    ) -> Option<Bounds> {
        let (mask, mut columns) = args.split_last()?;
        let mut call = |args: &[Value]| application.result.bits(&(application.run)(cx, args).ok()?);
        // An argument that is the same in all lanes is made once.
        let (mut values, mut varying) = (SmallVec::<[Value; 4]>::new(), SmallVec::<[_; 4]>::new());
        let lanes = file.lanes_of(*mask);
        let Some(first) = lanes.first() else { return Some(Bounds::point(0)) };
        for (index, recipe) in application.arguments.iter().enumerate() {
            let own = columns.split_off(..recipe.columns())?;
            values.push(self.make(recipe, file, own, usize::from(*first))?);
            if own.iter().any(|column| matches!(file.get(*column), Lanes::Each(_))) {
                let mut cells = Vec::new();
                if matches!(recipe, Recipe::Path(path, _) if self.has_column(path)) {
                    file.values(self, recipe, own, *mask, &mut cells)?;
                }
                varying.push((index, recipe, own, cells.into_iter()));
            }
        }
        if varying.is_empty() {
            return call(&values).map(Bounds::point);
        }
        fill(out, 0);
        for lane in lanes.iter().map(|lane| usize::from(*lane)) {
            for (index, recipe, own, cells) in &mut varying {
                match (&mut values[*index], &**recipe) {
                    (Value::Int(int), Recipe::Word(_)) => *int = file.get(own[0]).at(lane),
                    (Value::Double(real), Recipe::Word(_)) => *real = double(file.get(own[0]).at(lane)),
                    (value, _) => *value = cells.next().or_else(|| self.make(recipe, file, own, lane))?,
                }
            }
            out[lane] = call(&values)?;
        }
        Some(Bounds::ANY)
    }

    #[inline]
    fn make(self, recipe: &Recipe, file: &File, columns: &[usize], lane: usize) -> Option<Value> {
        let first = file.get(columns[0]).at(lane);
        match recipe {
            Recipe::Word(word) => Some(word.value(first)),
            Recipe::Path(path, shape) => {
                let row = self.columns.filter(|_| path.root == Root::Element).map(|it| it.row(first as usize));
                let root = row.as_ref().or_else(|| self.root(path).get(first as usize))?;
                follow(root, &path.steps, file, &columns[1..], lane, |value| shape.fits(value).then(|| value.clone()))
            }
        }
    }

    fn root(self, path: &Path) -> &'a [Value] {
        if path.root == Root::Element { self.elements } else { self.inputs }
    }

    fn visit(
        self,
        path: &Path,
        file: &File,
        columns: &[usize],
        mask: usize,
        mut visitor: impl FnMut(usize, &Value) -> Option<()>,
    ) -> Option<()> {
        if let Some(rows) = self.columns.filter(|_| path.root == Root::Element) {
            return file.lanes_of(mask).iter().map(|lane| usize::from(*lane)).try_for_each(|lane| {
                let row = rows.row(file.get(columns[0]).at(lane) as usize);
                follow(&row, &path.steps, file, &columns[1..], lane, |value| visitor(lane, value))
            });
        }
        match self.rest(path, file, columns) {
            Some(rest) => rest.visit(file, mask, visitor),
            None => (file.count(mask) == 0).then_some(()),
        }
    }

    fn rest(self, path: &'a Path, file: &File, columns: &'a [usize]) -> Option<Rest<'a>> {
        let mut rest = Rest { from: None, root: self.root(path), steps: &path.steps, columns };
        let Lanes::Same(position) = file.get(columns[0]) else { return Some(rest) };
        let mut value = rest.root.get(position as usize)?.clone();
        rest.columns = &columns[1..];
        while let Some((step, later)) = rest.steps.split_first() {
            let mut index = 0;
            if *step == PathStep::Index {
                let Lanes::Same(same) = file.get(rest.columns[0]) else { break };
                (index, rest.columns) = (same, &rest.columns[1..]);
            }
            (value, rest.steps) = (step.take(&value, index)?, later);
        }
        rest.from = Some(value);
        Some(rest)
    }
}

impl File {
    /// Adds the value of each lane in the mask to `values`.
    pub fn values(
        &self,
        objects: Objects,
        recipe: &Recipe,
        columns: &[usize],
        mask: usize,
        values: &mut Vec<Value>,
    ) -> Option<()> {
        values.reserve(self.count(mask));
        if matches!(recipe, Recipe::Path(path, _) if path.root == Root::Element && path.steps.is_empty()) {
            let (positions, lanes) = (self.get(columns[0]), self.lanes_of(mask));
            prefetch(lanes.iter().filter_map(|lane| objects.elements.get(positions.at(usize::from(*lane)) as usize)));
        }
        match recipe {
            Recipe::Word(word) => {
                let words = self.get(columns[0]);
                values.extend(self.lanes_of(mask).iter().map(|lane| word.value(words.at(usize::from(*lane)))));
                Some(())
            }
            Recipe::Path(path, shape) if objects.has_column(path) => {
                let cells = objects.cells(path, self, columns[0], mask)?;
                cells
                    .iter()
                    .all(|cell| fits(shape, cell))
                    .then(|| values.extend(cells.into_iter().map(Cell::into_value)))
            }
            Recipe::Path(path, shape) => objects
                .visit(path, self, columns, mask, |_, value| shape.fits(value).then(|| values.push(value.clone()))),
        }
    }
}

impl Rest<'_> {
    /// Calls `visitor` with what the path leads to in each lane of the mask, in order.
    #[inline]
    fn visit(&self, file: &File, mask: usize, mut visitor: impl FnMut(usize, &Value) -> Option<()>) -> Option<()> {
        // A list is locked once, and not for each lane.
        let snapshot =
            self.from.as_ref().filter(|_| !self.steps.is_empty()).and_then(Value::sequence).map(|it| it.snapshot());
        let (items, positions, steps, columns): (&[Value], _, _, _) = match (&self.from, &snapshot) {
            (None, _) => (self.root, file.get(self.columns[0]), self.steps, &self.columns[1..]),
            (_, Some(items)) => (items, file.get(self.columns[0]), &self.steps[1..], &self.columns[1..]),
            (Some(from), None) => (std::slice::from_ref(from), Lanes::Same(0), self.steps, self.columns),
        };
        if let ([], Lanes::Each(positions), Lanes::Same(-1)) = (steps, positions, file.get(mask)) {
            return positions.iter().enumerate().try_for_each(|(lane, at)| visitor(lane, items.get(*at as usize)?));
        }
        let lanes = file.lanes_of(mask);
        let mut roots =
            lanes.iter().map(|lane| (usize::from(*lane), items.get(positions.at(usize::from(*lane)) as usize)));
        match steps {
            [PathStep::Field(Shape::Instance(class), field)] => roots.try_for_each(|(lane, root)| match root? {
                Value::Record(record) if std::ptr::eq(&*record.class, class.as_ptr()) => {
                    visitor(lane, record.fields().get(*field)?)
                }
                other => visitor(lane, &steps[0].take(other, 0)?),
            }),
            [PathStep::Index] => {
                let indexes = file.get(columns[0]);
                roots.try_for_each(|(lane, root)| match (root?, indexes.at(lane)) {
                    (Value::Array(row), index) if let Some((of, cells)) = row.words() => {
                        visitor(lane, &of.value(cells.get(index as usize)?.load(Relaxed)))
                    }
                    (other, index) => visitor(lane, &PathStep::Index.take(other, index)?),
                })
            }
            _ => roots
                .try_for_each(|(lane, root)| follow(root?, steps, file, columns, lane, |value| visitor(lane, value))),
        }
    }
}

#[inline]
fn follow<T>(
    root: &Value,
    steps: &[PathStep],
    file: &File,
    mut columns: &[usize],
    lane: usize,
    arrive: impl FnOnce(&Value) -> Option<T>,
) -> Option<T> {
    let mut value = root;
    let mut held;
    for step in steps {
        value = match (step, value) {
            (PathStep::Field(shape, field), Value::Record(record)) if shape.fits(value) => {
                record.fields().get(*field)?
            }
            _ => {
                let index = if let PathStep::Index = step { file.get(*columns.split_off_first()?).at(lane) } else { 0 };
                held = step.take(value, index)?;
                &held
            }
        };
    }
    arrive(value)
}

/// `false` means that an index in the mask is out of bounds.
fn gather(cells: &[AtomicI64], indexes: &[i64], mask: Lanes, out: &mut [i64]) -> bool {
    let done = copy_runs(out, cells, indexes);
    for (lane, (out, index)) in (done..).zip(out[done..].iter_mut().zip(&indexes[done..])) {
        *out = match cells.get(*index as usize) {
            Some(cell) => cell.load(Relaxed),
            None if mask.at(lane) == 0 => 0,
            None => return false,
        };
    }
    true
}
