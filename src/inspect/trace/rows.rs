//! Putting steps on rows, so that time runs to the right and then down.
//!
//! A walk keeps to one row until its thread does something else, or a second stage prints. Prints keep their order.

use foldhash::{HashMap, HashSet};

use super::Step;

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
    let (mut rows, mut last_print) = (0, 0);
    for step in steps {
        let printer = step.column.filter(|_| printers.contains(&(step.walk, step.column)));
        let fits = |current: &Current| {
            let is_in_order =
                if step.kind.is_print() { current.row >= last_print } else { current.last_mark < step.column };
            let is_other_printer = printer.is_some() && current.printer.is_some() && printer != current.printer;
            step.walk.is_some() && step.walk == current.walk && is_in_order && !is_other_printer
        };
        let mut current = threads.get(&step.worker).copied().filter(fits).unwrap_or_else(|| {
            rows += 1;
            Current { row: rows - 1, walk: step.walk, last_mark: None, printer: None }
        });
        current.printer = current.printer.or(printer);
        if step.kind.is_print() {
            last_print = current.row;
        } else {
            current.last_mark = step.column;
        }
        step.row = current.row;
        threads.insert(step.worker.clone(), current);
    }
}
