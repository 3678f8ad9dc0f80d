//! The steps of a trace as they come, from any thread, in bounded memory.
//!
//! The recorder is used under a lock that a dropped file may ask for, so it handles text and never a script's values.

use std::thread::{self, ThreadId};

use foldhash::HashMap;

use super::board::Board;
use super::drops::Drops;
use super::parts::Tree;
use super::records::Known;
use super::runs::{Run, Seen};
use super::walks::Walk;
use super::{Kind, Pipeline, Step, Trace, differences, labels, rows};
use crate::inspect::text::counted;
use crate::source::Sources;

/// How many prints and remarks outside any table are kept, for each row that a table may have.
const LOOSE_PER_ROW: usize = 40;
/// How many bytes of a printed line are kept.
const LONGEST_PRINT: usize = 2000;
/// About how many bytes of the output as a whole are kept.
const LONGEST_OUTPUT: usize = 1 << 16;

#[derive(Default)]
pub struct Recorder {
    pub tables: Vec<Table>,
    /// The runs that are shown. The others leave nothing behind.
    pub runs: Vec<Run>,
    pub steps: Vec<Step>,
    threads: Vec<Thread>,
    /// The room for what happens outside any table.
    loose: Room,
    pub rows: usize,
    pub walks: usize,
    /// How many outermost runs got no table.
    pub untraced: u64,
    /// Each pipeline of the script that has run, by [`super::runs::identity`].
    pub seen: HashMap<u64, Seen>,
    /// Whether any run or element has been left out.
    pub has_left_out: bool,
    pub has_given_up: bool,
    output: String,
    pub pulled: u64,
    pub handlers_run: u64,
}

pub struct Table {
    pub board: Board,
    pub room: Room,
    /// Whether an iterator may still ask it for more.
    pub is_being_read: bool,
    /// The elements that wait at a barrier or in a queue: the barrier's column, their text and their number.
    pub waiting: Vec<(Option<usize>, String, usize)>,
    /// The latest elements, if they were dropped.
    pub drops: Option<Drops>,
    pub folds_left: usize,
    pub tree: Tree,
}

#[derive(Default)]
pub struct Room {
    pub rows: usize,
    /// The step that stands for what is being left out, and how many elements and printed lines that is.
    gap: Option<(usize, u64, u64)>,
}

pub struct Thread {
    /// One thread may stand for several workers.
    id: (ThreadId, usize),
    name: String,
    pub chunk: Option<usize>,
    /// The elements of that chunk that have been shown.
    pub chunk_elements: Vec<String>,
    /// The walks under way, outermost first.
    pub walks: Vec<Walk>,
    /// The terminal operations under way, outermost first.
    pub running: Vec<Watched>,
}

/// A run, as far as it is shown.
#[derive(Clone, Copy, Default)]
pub struct Watched {
    pub table: Option<usize>,
    pub run: Option<usize>,
}

/// What does not fit in a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Omitted {
    Element,
    Line,
    Other,
}

impl Recorder {
    pub fn new(rows: usize) -> Recorder {
        Recorder { rows, loose: Room::new(rows.saturating_mul(LOOSE_PER_ROW)), ..Recorder::default() }
    }

    pub fn trace(&self, sources: &Sources, records: &Known) -> Trace {
        let mut steps = self.steps.clone();
        for room in self.tables.iter().map(|table| &table.room).chain([&self.loose]) {
            room.describe_gap(&mut steps);
        }
        for step in &mut steps {
            let order = step.pipeline.map_or(&[][..], |table| &self.tables[table].board.order);
            let position = |column| order.iter().position(|it| *it == column);
            (step.column, step.target) = (step.column.and_then(position), step.target.and_then(position));
        }
        if self.untraced > 0 {
            let text = format!("not traced: {} of pipelines", counted(self.untraced, "later run"));
            steps.push(Step { text, ..blank(Kind::Cut, None) });
        }
        let pipeline = |(index, Table { board, tree, room, .. }): (usize, &Table)| {
            let columns = board.order.iter().map(|column| board.columns[*column].clone()).collect();
            let parts = tree.finish(steps.iter_mut().filter(|step| step.pipeline == Some(index)), !room.has_gap());
            Pipeline { outline: board.lanes[0].outline.clone(), columns, parts, is_halved: tree.is_halved() }
        };
        let pipelines = self.tables.iter().enumerate().map(pipeline).collect();
        let (sources, legend, output) = (sources.clone(), Vec::new(), self.output.clone());
        let Recorder { pulled, handlers_run, .. } = *self;
        let mut trace = Trace { sources, pipelines, steps, legend, output, pulled, handlers_run };
        labels::apply(&mut trace, records);
        differences::add(&mut trace);
        rows::assign(&mut trace.steps);
        trace
    }

    /// Records a line of output, or part of one.
    pub fn print(&mut self, kind: Kind, line: &str) {
        self.output += &line[..line.floor_char_boundary(LONGEST_OUTPUT.saturating_sub(self.output.len()))];
        let table = self.current_table();
        let walk = self.thread().walks.last().and_then(|walk| Some((walk.number?, walk.at)));
        if !self.has_room(table, if line.ends_with('\n') { Omitted::Line } else { Omitted::Other }) {
            return;
        }
        let end = line.floor_char_boundary(LONGEST_PRINT);
        let text = if end < line.len() { format!("{}…\n", &line[..end]) } else { line.to_owned() };
        let column = walk.and_then(|(_, at)| at).map(|(run, stage)| self.column(run, stage));
        let step = self.push(kind, table, text);
        (step.walk, step.column) = (walk.map(|(number, _)| number), column);
    }

    /// Records that something opens or closes.
    pub fn notice(&mut self, kind: Kind, text: String) {
        let table = self.current_table();
        if self.has_room(table, Omitted::Other) {
            self.push(kind, table, text);
        }
    }

    /// The table in which this thread is at work, or else that of an iterator whose loop may be running.
    fn current_table(&mut self) -> Option<usize> {
        let thread = self.thread();
        let active = thread.walks.last().map(|walk| walk.table).or(thread.running.last().map(|watched| watched.table));
        active.unwrap_or_else(|| self.steps.last()?.pipeline.filter(|table| self.tables[*table].is_being_read))
    }

    /// Takes a row of a table, or else counts what is left out.
    pub fn has_room(&mut self, table: Option<usize>, omitted: Omitted) -> bool {
        // An element that is shown is shown to the end of its walk, with the little that it may print on the way.
        let is_owed = omitted != Omitted::Element && self.thread().walks.last_mut().is_some_and(Walk::take_spare_row);
        let room = self.room(table);
        if is_owed || room.rows > 0 {
            room.rows -= usize::from(!is_owed);
            return true;
        }
        self.omit(table, omitted);
        false
    }

    pub fn omit(&mut self, table: Option<usize>, omitted: Omitted) {
        self.omit_many(table, omitted, 1);
    }

    pub fn omit_many(&mut self, table: Option<usize>, omitted: Omitted, count: u64) {
        self.has_left_out = true;
        let next_step = self.steps.len();
        let (at, elements, lines) = self.room(table).gap.get_or_insert((next_step, 0, 0));
        *elements += if omitted == Omitted::Element { count } else { 0 };
        *lines += if omitted == Omitted::Line { count } else { 0 };
        if *at == next_step {
            self.steps.push(blank(Kind::Cut, table));
        }
    }

    /// Lets a table that is full show a few more rows.
    pub fn make_room(&mut self, table: usize) {
        let room = &mut self.tables[table].room;
        room.describe_gap(&mut self.steps);
        *room = Room::new(room.rows.max(self.rows.div_ceil(5)));
    }

    fn room(&mut self, table: Option<usize>) -> &mut Room {
        table.map_or(&mut self.loose, |table| &mut self.tables[table].room)
    }

    pub fn push(&mut self, kind: Kind, table: Option<usize>, text: String) -> &mut Step {
        let thread = self.thread();
        let step = Step { text, worker: thread.name.clone(), chunk: thread.chunk, ..blank(kind, table) };
        let at = self.steps.len();
        self.steps.push(step);
        &mut self.steps[at]
    }

    pub fn thread(&mut self) -> &mut Thread {
        let id = (thread::current().id(), crate::platform::worker_number());
        let at = self.threads.iter().position(|thread| thread.id == id).unwrap_or_else(|| {
            let name = if id.1 == 0 { "main".to_owned() } else { format!("worker-{}", id.1) };
            let (chunk_elements, walks, running) = Default::default();
            self.threads.push(Thread { id, name, chunk: None, chunk_elements, walks, running });
            self.threads.len() - 1
        });
        &mut self.threads[at]
    }
}

impl Room {
    pub fn new(rows: usize) -> Room {
        Room { rows, gap: None }
    }

    pub fn has_gap(&self) -> bool {
        self.gap.is_some()
    }

    fn describe_gap(&self, steps: &mut [Step]) {
        let Some((at, elements, lines)) = self.gap else { return };
        let parts = [(elements, "more element"), (lines, "printed line")];
        let parts: Vec<_> = parts.iter().filter(|(count, _)| *count > 0).map(|(n, noun)| counted(*n, noun)).collect();
        steps[at].text = match parts.join(" and ") {
            nothing if nothing.is_empty() => "cut off here".into(),
            missing => format!("cut off here: {missing} not shown"),
        };
    }
}

fn blank(kind: Kind, pipeline: Option<usize>) -> Step {
    Step { kind, pipeline, worker: "main".into(), ..Step::default() }
}
