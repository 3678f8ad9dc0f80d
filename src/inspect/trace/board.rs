//! The columns of one table, which grow as inner streams turn up.

use super::Column;
use crate::inspect::explain::Shape;
use crate::optimize::{Firing, Handling, Outline, Rule};
use crate::pipeline::Place;
use crate::source::Span;

/// How many columns inner streams may add to a table.
const MOST_INNER_COLUMNS: usize = 24;
const MOST_DETAILS: usize = 16;

#[derive(Default)]
pub struct Board {
    /// The outermost stream comes first.
    pub lanes: Vec<Lane>,
    /// In the order they were added, which is how steps refer to them until the trace is finished.
    pub columns: Vec<Column>,
    /// The columns from left to right.
    pub order: Vec<usize>,
    details: Vec<(Detail, usize)>,
}

/// The columns that all streams of one shape share.
pub struct Lane {
    pub outline: Outline,
    pub first_column: usize,
    shape: Shape,
}

/// Something inside a collector or a gatherer that has a column.
#[derive(PartialEq, Eq)]
pub struct Detail {
    /// The column of the collector or the gatherer.
    pub owner: usize,
    pub heading: &'static str,
    pub function: Span,
    /// The way to it: the side of each `teeing` that it lies in, and `None` for each level of grouping.
    pub route: Vec<Option<&'static str>>,
}

/// Where an inner stream's columns go.
#[derive(Clone, Copy)]
pub enum Anchor {
    /// It feeds this source.
    Before(usize),
    /// This stage runs it.
    After(usize),
}

impl Board {
    /// The lane for a stream, if there is room for it.
    pub fn lane(&mut self, outline: Outline, anchor: Option<Anchor>) -> Option<usize> {
        let shape = Shape::of(&outline);
        let has_labels =
            |lane: &Lane| lane.outline.written.iter().zip(&outline.written).all(|(a, b)| a.label == b.label);
        if let Some(known) = self.lanes.iter().skip(1).position(|lane| lane.shape == shape && has_labels(lane)) {
            return Some(known + 1);
        }
        let (position, depth) = anchor.map_or((0, 0), |anchor| self.position(anchor));
        let (first_column, added) = (self.columns.len(), columns(&outline, depth));
        if depth > 0 && self.columns.iter().chain(&added).filter(|column| column.depth > 0).count() > MOST_INNER_COLUMNS
        {
            return None;
        }
        self.columns.extend(added);
        self.order.splice(position..position, first_column..self.columns.len());
        self.lanes.push(Lane { outline, first_column, shape });
        Some(self.lanes.len() - 1)
    }

    /// The column for a detail, if there is room for it. A new one goes right after the column `previous`.
    pub fn detail(&mut self, detail: Detail, previous: usize) -> Option<usize> {
        if let Some((_, column)) = self.details.iter().find(|(known, _)| *known == detail) {
            return Some(*column);
        }
        let position =
            self.order.iter().position(|it| *it == previous).filter(|_| self.details.len() < MOST_DETAILS)?;
        let Column { place, depth, .. } = self.columns[detail.owner];
        let place = Place { name: detail.heading, span: detail.function, ..place };
        self.columns.push(Column { is_detail: true, ..Column::new(place, detail.heading, depth + 1) });
        self.order.insert(position + 1, self.columns.len() - 1);
        self.details.push((detail, self.columns.len() - 1));
        Some(self.columns.len() - 1)
    }

    /// The position and the depth of new columns.
    fn position(&self, anchor: Anchor) -> (usize, usize) {
        let (Anchor::Before(column) | Anchor::After(column)) = anchor;
        let (at, depth) = (self.order.iter().position(|it| *it == column).unwrap_or(0), self.columns[column].depth);
        let inner = self.order[at + 1..].iter().take_while(|later| self.columns[**later].depth > depth).count();
        (if matches!(anchor, Anchor::Before(_)) { at } else { at + 1 + inner }, depth + 1)
    }
}

impl Lane {
    /// The position of a stage or of the terminal operation.
    pub fn find(&self, place: &Place) -> Option<usize> {
        let is_it = |known: &Place| (known.span, known.name, known.index) == (place.span, place.name, place.index);
        match self.outline.written.get(place.index as usize) {
            Some(line) if is_it(&line.place) => Some(place.index as usize),
            _ => self.outline.terminal.filter(is_it).map(|_| self.outline.written.len()),
        }
    }

    /// What the stage at a position does. The terminal operation has none.
    pub fn handling(&self, stage: usize) -> Option<Handling> {
        self.outline.written.get(stage).map(|line| line.handling)
    }
}

fn columns(outline: &Outline, depth: usize) -> Vec<Column> {
    let stages = outline.written.iter().map(|line| Column {
        flags: line.flags,
        skipped: remover(outline, &line.place),
        functions: line.functions.clone(),
        ..Column::new(line.place, &line.label, depth)
    });
    let reader = outline.outer.is_none().then_some(Place { name: "iterator", ..Place::RELAY });
    stages.chain(outline.terminal.or(reader).map(|place| Column::new(place, place.name, depth))).collect()
}

/// The rule that took a stage out of the plan.
fn remover(outline: &Outline, stage: &Place) -> Option<&'static Rule> {
    let is_gone = || outline.optimized.iter().all(|line| line.place.index != stage.index);
    let removes = |Firing { rule, place }: &&Firing| match rule.name {
        "count-from-size" => true,
        // A fused stage goes by the place of its last part.
        "fuse-maps" | "fuse-filters" => false,
        _ => place.index == stage.index && is_gone(),
    };
    outline.fired.iter().find(removes).map(|firing| firing.rule)
}

/// The `skip` and `limit` stages that a source has taken over.
#[derive(Clone, Copy, Default)]
pub struct Slice {
    pub skip: u64,
    /// How many elements are wanted, and the stage that wants no more than that.
    pub limit: Option<(u64, Place)>,
}

impl Slice {
    pub fn of(outline: &Outline) -> Slice {
        let mut slice = Slice::default();
        for Firing { place, .. } in outline.fired.iter().filter(|firing| firing.rule.name == "slice-source") {
            match outline.written.get(place.index as usize).map(|line| line.handling) {
                Some(Handling::Skips(count)) => {
                    slice.skip = slice.skip.saturating_add(slice.limit.map_or(count, |(most, _)| most.min(count)));
                    slice.limit = slice.limit.map(|(most, place)| (most.saturating_sub(count), place));
                }
                Some(Handling::Limits(most)) if slice.limit.is_none_or(|(known, _)| most < known) => {
                    slice.limit = Some((most, *place));
                }
                _ => {}
            }
        }
        slice
    }
}
