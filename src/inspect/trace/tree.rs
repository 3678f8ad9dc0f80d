//! The tree of a parallel reduction, drawn for the terminal with a line for each part.

use std::fmt::Write;

use super::{Kind, Part, Step};
use crate::inspect::text::{Ink, Look, fit, fit_list, padding, width};

const INDENT: &str = "  ";
const GAP: usize = 3;
const WIDEST_LABEL: usize = 28;
/// The least room that results get, even if the line then grows too long.
const NARROWEST_RESULT: usize = 16;

/// Writes nothing if there are no parts. `steps` are those of their pipeline.
pub fn write(out: &mut String, parts: &[Part], steps: &[&Step], look: Look) {
    if parts.is_empty() {
        return;
    }
    let endings: Vec<_> = (0..parts.len()).map(|at| ending(parts, steps, at)).collect();
    let names: Vec<_> = (0..parts.len()).map(|at| branches(parts, at) + &fit(&parts[at].label, WIDEST_LABEL)).collect();
    let worker = |ending: &Option<&Step>| ending.filter(|it| it.kind == Kind::Leaf).map(super::table::worker);
    let workers: Vec<_> = endings.iter().map(|ending| worker(ending).unwrap_or_default()).collect();
    let [first, second] = [&names, &workers].map(|texts| texts.iter().map(|it| width(it)).fold(6, usize::max) + GAP);
    let room = look.width.saturating_sub(INDENT.len() + first + second).max(NARROWEST_RESULT);
    let results: Vec<_> = (0..parts.len()).map(|at| result(parts, &endings, at, room)).collect();

    let line = |out: &mut String, [name, worker, result]: [&str; 3], inks: [Ink; 3]| {
        let [name, worker] = [(name, first, inks[0]), (worker, second, inks[1])]
            .map(|(text, columns, ink)| look.paint(ink, text) + &padding(text, columns));
        _ = writeln!(out, "{}", format!("{INDENT}{name}{worker}{}", look.paint(inks[2], result)).trim_end());
    };
    let widest = results.iter().map(|result| width(result)).max().filter(|widest| *widest > 0);
    out.push('\n');
    line(out, ["parts", "thread", widest.map_or("", |_| "gives")], [Ink::Bold; 3]);
    let rule = "─".repeat(first + second - GAP + widest.map_or(0, |widest| GAP + widest.max(5)));
    _ = writeln!(out, "{INDENT}{}", look.paint(Ink::Faint, &rule));
    for ((name, worker), result) in names.iter().zip(&workers).zip(&results) {
        line(out, [name, worker, result], [Ink::Plain, Ink::Plain, Ink::Cyan]);
    }
    // Only `reduce` starts from a value that no function supplies.
    let identity =
        steps.iter().find(|step| step.kind == Kind::Supply && step.function.is_none() && step.chunk.is_some());
    if let Some(identity) = identity.and_then(|step| step.label.as_ref()).filter(|_| parts.len() > 2) {
        let text = format!("every part starts from {identity}, so that must be a value which changes no result");
        _ = writeln!(out, "{INDENT}{}", look.paint(Ink::Cyan, &format!("◆ {}", look.wrap(text.split(' '), " ", 4))));
    }
    if let Some(whole) = parts.iter().find(|part| part.is_cut) {
        let text = if whole.depth == 0 { "later chunks are not shown" } else { "smaller parts are not shown" };
        _ = writeln!(out, "{INDENT}{}", look.paint(Ink::Yellow, &format!("⋮ {text}")));
    }
}

/// The step that has a part's final result.
fn ending<'a>(parts: &[Part], steps: &[&'a Step], at: usize) -> Option<&'a Step> {
    let has_result = |step: &&Step| step.kind != Kind::Split && step.parts == [at];
    steps.iter().copied().rfind(has_result).filter(|_| at > 0 || !parts[0].is_cut)
}

/// A part's result, after those that it was combined from if there is room for them.
fn result(parts: &[Part], endings: &[Option<&Step>], at: usize, room: usize) -> String {
    let label = |at: usize| endings[at]?.label.as_deref();
    let Some(own) = label(at) else { return String::new() };
    let operands: Option<Vec<_>> = (0..parts.len()).filter(|it| parts[*it].whole == Some(at)).map(label).collect();
    let in_full = match operands.as_deref() {
        Some([earlier @ .., last]) if !earlier.is_empty() => format!("{own} from {} and {last}", earlier.join(", ")),
        _ => own.to_owned(),
    };
    if width(&in_full) <= room { in_full } else { fit_list(own, room) }
}

/// The lines that lead to a part from the root.
fn branches(parts: &[Part], at: usize) -> String {
    let is_last = |at: usize| parts[at + 1..].iter().all(|later| later.whole != parts[at].whole);
    let path = std::iter::successors(Some(at), |it| parts[*it].whole).filter(|it| *it > 0);
    let mut pieces = Vec::from_iter(path.map(|it| match (it == at, is_last(it)) {
        (true, true) => "└─ ",
        (true, false) => "├─ ",
        (false, true) => "   ",
        (false, false) => "│  ",
    }));
    pieces.reverse();
    pieces.concat()
}
