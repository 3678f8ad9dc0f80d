//! Putting steps on rows, so that time runs to the right along a row and down in every column.
//!
//! A walk keeps to one row until its thread does something else, another thread overtakes it, or a second stage prints.

use foldhash::{HashMap, HashSet};

use super::{Kind, Step};

/// The row on which a thread is.
#[derive(Clone, Copy)]
struct Current {
    row: usize,
    walk: Option<usize>,
    last_mark: Option<usize>,
    /// The column whose prints the row has.
    printer: Option<usize>,
}

pub fn assign(steps: &mut [Step]) {
    let printers: HashSet<_> = steps.iter().filter(|it| it.kind.is_print()).map(|it| (it.walk, it.column)).collect();
    let mut threads: HashMap<String, Current> = HashMap::default();
    // The lowest row so far in each column, and under `None` among the prints.
    let mut lowest: HashMap<Option<usize>, usize> = HashMap::default();
    // The row on which a gatherer took each walk's element in.
    let mut taken: HashMap<Option<usize>, usize> = HashMap::default();
    let mut rows = 0;
    for step in steps {
        // A gatherer's state is known only after what it has sent on, but belongs beside the element that changed it.
        if let Some(row) = taken.get(&step.walk).filter(|_| step.kind == Kind::State) {
            step.row = *row;
            continue;
        }
        let mark = step.column.filter(|_| !step.kind.is_print());
        let printer = step.column.filter(|_| printers.contains(&(step.walk, step.column)));
        let fits = |current: &Current| {
            let is_overtaken = lowest.get(&mark).is_some_and(|row| *row > current.row);
            let is_rightward = mark.is_none() || current.last_mark < mark;
            let is_other_printer = printer.is_some() && current.printer.is_some() && printer != current.printer;
            step.walk.is_some() && step.walk == current.walk && is_rightward && !is_overtaken && !is_other_printer
        };
        let mut current = threads.get(&step.worker).copied().filter(fits).unwrap_or_else(|| {
            rows += 1;
            Current { row: rows - 1, walk: step.walk, last_mark: None, printer: None }
        });
        (current.printer, current.last_mark) = (current.printer.or(printer), mark.or(current.last_mark));
        step.row = current.row;
        taken.extend((step.kind == Kind::Take).then_some((step.walk, step.row)));
        lowest.insert(mark, current.row);
        threads.insert(step.worker.clone(), current);
    }
}
