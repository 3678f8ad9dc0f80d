//! Recording what happens to a stream as a whole: it begins, is stopped, passes a barrier and ends.

use std::hash::{BuildHasher, Hash, Hasher};

use super::board::{Anchor, Board, Lane, Slice};
use super::drops::FOLDS_PER_ROW;
use super::recorder::{Omitted, Recorder, Room, Table, Watched};
use super::records::Shown;
use super::{Kind, Step};
use crate::inspect::call::places;
use crate::inspect::text::counted;
use crate::optimize::{Handling, Outline, Rule};
use crate::pipeline::Place;
use crate::source::Span;

const MOST_TABLES: usize = 40;
/// How many runs of one pipeline get a table.
const MOST_REPEATS: usize = 3;

pub struct Run {
    pub table: usize,
    lane: usize,
    role: Role,
    /// The run that its elements go on to.
    outer: Option<usize>,
    /// The barrier that is emptying, and how many elements it still has.
    pub releasing: Option<(usize, u64)>,
    /// Whether its source is being cut into chunks.
    pub is_chunked: bool,
    has_stopped: bool,
    has_ended: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Outermost,
    /// The `flatMap` at this stage of the outer run opened it.
    Inner(usize),
    Part,
    /// It has a reader of its own, inside a function of another pipeline.
    Nested,
}

/// What a thread is busy with when another stream starts on it.
#[derive(Clone, Copy)]
enum Host {
    /// A stage has an element. `at` is that stage's run and position, if the element is shown.
    Element { table: Option<usize>, at: Option<(usize, usize)> },
    /// A pipeline is between two elements, as when its source runs a stream of its own.
    Source(Watched),
}

/// How the earlier runs of one pipeline went.
#[derive(Default)]
pub struct Seen {
    tables: usize,
    is_inner: bool,
}

/// What all runs of one pipeline in the script's text have in common.
pub fn identity(calls: impl Iterator<Item = Span>) -> u64 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    calls.for_each(|span| span.hash(&mut hasher));
    hasher.finish()
}

/// The elements that a source still has.
pub struct Rest {
    pub count: u64,
    pub first: Vec<String>,
}

impl Recorder {
    /// Whether a pipeline that is about to run could be shown. A run that is turned away here costs next to nothing.
    pub fn wants(&mut self, identity: u64) -> bool {
        let thread = self.thread();
        let is_inside = !thread.walks.is_empty() || !thread.running.is_empty();
        match self.seen.get(&identity) {
            _ if is_inside => true,
            // It runs inside a pipeline that nobody watches.
            Some(Seen { is_inner: true, tables: 0 }) => !self.has_left_out,
            Some(seen) if seen.tables == MOST_REPEATS || self.tables.len() == MOST_TABLES => {
                self.leave_untraced();
                false
            }
            _ => true,
        }
    }

    fn leave_untraced(&mut self) {
        (self.untraced, self.has_left_out) = (self.untraced + 1, true);
    }

    /// Gives a stream that starts a table of its own, or columns in the table of the pipeline that it runs inside.
    pub fn begin(&mut self, outline: Outline) -> Watched {
        let identity = identity(places(&outline).map(|place| place.span));
        let is_terminal = outline.terminal.is_some();
        let host = self.host();
        let table = host.map(|(Host::Element { table, .. } | Host::Source(Watched { table, .. }))| table);
        self.seen.entry(identity).or_default().is_inner |= host.is_some() || outline.outer.is_some();

        let run = match host {
            Some(Host::Element { at: Some((run, stage)), .. }) if self.is_call(run, stage, outline.outer) => {
                self.open_inner();
                self.join(outline, run, Anchor::After(self.column(run, stage)), Role::Inner(stage))
            }
            // What has an outer call, and is not that of the element's `flatMap`, is a part of a `concat`.
            _ if outline.outer.is_some() => self
                .open_concat(outline.outer)
                .and_then(|run| self.join(outline, run, Anchor::Before(self.column(run, 0)), Role::Part)),
            Some(Host::Element { at, .. }) => {
                self.open_nested();
                at.and_then(|(run, stage)| {
                    self.join(outline, run, Anchor::After(self.column(run, stage)), Role::Nested)
                })
            }
            Some(Host::Source(Watched { run, .. })) => {
                run.and_then(|run| self.join(outline, run, Anchor::Before(self.column(run, 0)), Role::Nested))
            }
            None => self.add_table(outline, identity),
        };
        let watched = Watched { run, table: run.map(|run| self.runs[run].table).or(table.flatten()) };
        if is_terminal {
            self.thread().running.push(watched);
        }
        watched
    }

    fn host(&mut self) -> Option<Host> {
        let thread = self.thread();
        match thread.walks.last() {
            Some(walk) => Some(Host::Element { table: walk.table, at: walk.at.filter(|_| walk.number.is_some()) }),
            None => thread.running.last().copied().map(Host::Source),
        }
    }

    /// The latest run of the `concat` at `call` that has not ended.
    fn open_concat(&self, call: Option<Span>) -> Option<usize> {
        (0..self.runs.len()).rev().find(|run| !self.runs[*run].has_ended && self.is_call(*run, 0, call))
    }

    fn add_table(&mut self, outline: Outline, identity: u64) -> Option<usize> {
        let seen = self.seen.entry(identity).or_default();
        if self.tables.len() == MOST_TABLES || seen.tables == MOST_REPEATS {
            self.leave_untraced();
            return None;
        }
        seen.tables += 1;
        let text = match outline.terminal {
            Some(terminal) => format!("{} starts the pipeline; until now, nothing has run", terminal.name),
            None => "the iterator is asked for its first element; until now, nothing has run".into(),
        };
        let (mut board, is_being_read) = (Board::default(), outline.terminal.is_none());
        let lane = board.lane(outline, None)?;
        let last = board.columns.len() - 1;
        let (room, folds_left) = (Room::new(self.rows), self.rows.saturating_mul(FOLDS_PER_ROW));
        let (waiting, drops, tree) = Default::default();
        self.tables.push(Table { board, room, is_being_read, waiting, drops, folds_left, tree });
        let run = self.add_run(self.tables.len() - 1, lane, Role::Outermost, None);
        self.remark(Kind::Begin, run, last, text);
        self.tell_skipped(run);
        Some(run)
    }

    /// Shows a stream in the table of the run `host`, if there is room.
    fn join(&mut self, outline: Outline, host: usize, anchor: Anchor, role: Role) -> Option<usize> {
        let table = self.runs[host].table;
        if self.tables[table].room.rows == 0 {
            return None;
        }
        let known = self.tables[table].board.lanes.len();
        let lane = self.tables[table].board.lane(outline, Some(anchor))?;
        self.tables[table].room.rows -= 1;
        let run = self.add_run(table, lane, role, Some(host).filter(|_| role != Role::Nested));
        if lane == known {
            self.tell_skipped(run);
        }
        Some(run)
    }

    fn add_run(&mut self, table: usize, lane: usize, role: Role, outer: Option<usize>) -> usize {
        let (is_chunked, has_stopped, has_ended) = (false, false, false);
        self.runs.push(Run { table, lane, role, outer, releasing: None, is_chunked, has_stopped, has_ended });
        self.runs.len() - 1
    }

    fn tell_skipped(&mut self, run: usize) {
        let stages = 0..self.lane(run).outline.written.len();
        let skipped: Vec<_> = stages.filter_map(|stage| Some((stage, self.skipper(run, stage)?))).collect();
        for group in skipped.chunk_by(|(_, left), (_, right)| left.name == right.name) {
            let (stage, rule) = group[0];
            let labels: Vec<_> = group.iter().map(|(stage, _)| self.label(run, *stage)).collect();
            let verb = if labels.len() == 1 { "is" } else { "are" };
            let fate = if self.is_folded(run, stage) { "settled in advance" } else { "skipped" };
            let mut text = format!("{} {verb} {fate}: {} ({})", labels.join(", "), rule.reason, rule.name);
            let jumped = Slice::of(&self.lane(run).outline).skip;
            if self.is_folded(run, stage) && jumped > 0 {
                text += &format!("; it jumps over {}", counted(jumped, "element"));
            }
            self.remark(Kind::Skip, run, stage, text);
        }
    }

    pub fn exhausted(&mut self, run: usize) {
        let Run { role, is_chunked, .. } = self.runs[run];
        if !is_chunked && (role == Role::Outermost || role == Role::Part && self.is_showing(run)) {
            self.remark(Kind::Exhausted, run, 0, format!("{} has no more elements", self.label(run, 0)));
        }
    }

    /// The stage at `place`, in this run or one around it, wants no more.
    pub fn stopped(&mut self, run: usize, place: &Place, rest: Option<Rest>) {
        let outers = std::iter::successors(Some(run), |run| self.runs[*run].outer);
        let stopper = outers.filter_map(|run| Some((run, self.lane(run).find(place)?))).next();
        let Some((owner, stage)) = stopper.filter(|_| self.is_showing(run)) else { return };
        let has_stopped = std::mem::replace(&mut self.runs[run].has_stopped, true);
        let (who, source) = (self.label(owner, stage), self.label(run, 0));
        let source = if source == "stream" { "the source" } else { source };
        let text = match (&self.runs[run], rest) {
            (Run { is_chunked: true, .. }, _) if has_stopped => return,
            (Run { is_chunked: true, .. }, _) => {
                let is_halved = self.tables[self.runs[run].table].tree.is_halved();
                format!(
                    "{who} has what it needs, so {} chunks are abandoned",
                    if is_halved && who != "findFirst" { "the other" } else { "later" }
                )
            }
            (Run { releasing: Some((_, 0)), .. }, _) => return,
            (Run { releasing: Some((barrier, left)), .. }, _) => {
                format!("{who} stops {}; never let go: {}", self.label(run, *barrier), counted(*left, "element"))
            }
            (_, Some(Rest { count: 0, .. })) => format!("{who} stops {source}, which had no more anyway"),
            (_, Some(rest)) => format!("{who} stops {source}; never pulled: {}", rest.listed()),
            (_, None) => format!("{who} stops {source}; whatever else it has is never pulled"),
        };
        let target = self.column(run, self.runs[run].releasing.map_or(0, |(barrier, _)| barrier));
        self.remark(Kind::Stop, owner, stage, text).target = Some(target);
    }

    pub fn released(&mut self, run: usize, place: &Place, held: u64) {
        let stage = place.index as usize;
        (self.runs[run].releasing, self.runs[run].has_stopped) = (Some((stage, held)), false);
        self.runs[run].is_chunked = false;
        if self.runs[run].role == Role::Outermost {
            self.make_room(self.runs[run].table);
        }
        if self.is_showing(run) {
            let text =
                format!("{} has all its input ({}), and only now lets any go", place.name, counted(held, "element"));
            self.remark(Kind::Barrier, run, stage, text);
        }
    }

    /// Counts elements that have left the source or the barrier at `place` since the table was full.
    pub fn unseen(&mut self, Watched { table, run }: Watched, place: &Place, count: u64) {
        if let Some((barrier, left)) = run.and_then(|run| self.runs[run].releasing.as_mut())
            && *barrier == place.index as usize
        {
            *left = left.saturating_sub(count);
        }
        if table.is_some() && count > 0 {
            let is_own = run.is_some_and(|run| self.is_outermost(run)) && !place.is_relay();
            self.omit_many(table, if is_own { Omitted::Element } else { Omitted::Other }, count);
        }
    }

    pub fn is_outermost(&self, run: usize) -> bool {
        self.runs[run].role == Role::Outermost
    }

    /// `outcome` has the result, if there is one, or the failure.
    pub fn ended(&mut self, run: usize, outcome: Result<Option<Shown>, String>) {
        self.runs[run].has_ended = true;
        let Run { table, role, outer, .. } = self.runs[run];
        let last = self.lane(run).outline.written.len();
        let has_terminal = self.lane(run).outline.terminal.is_some();
        match (role, outer) {
            (Role::Inner(stage), Some(outer)) if self.is_showing(run) => {
                self.remark(Kind::Close, outer, stage, format!("{} closes the inner stream", self.label(outer, stage)));
            }
            (Role::Outermost | Role::Nested, _) if self.is_showing(run) => {
                let who = self.label(run, last);
                let (kind, text) = match &outcome {
                    Err(failure) => (Kind::Failed, format!("the pipeline ends early: {failure}")),
                    Ok(Some(result)) if role == Role::Nested => (Kind::Answer, format!("{who} gives {}", result.brief)),
                    Ok(Some(result)) => (Kind::End, format!("{who} gives {}", result.brief)),
                    Ok(None) if role == Role::Nested => return,
                    Ok(None) if has_terminal => (Kind::End, format!("{who} is done")),
                    Ok(None) => (Kind::End, "the iterator is done".into()),
                };
                self.tables[table].is_being_read &= role == Role::Nested;
                let step = self.remark(kind, run, last, text);
                outcome.into_iter().flatten().for_each(|result| step.show(result));
            }
            _ => {}
        }
    }

    /// Says how much of a parallel run's source no chunk took.
    pub fn left_unread(&mut self, run: usize, count: u64) {
        if count > 0 && self.runs[run].is_chunked && self.is_showing(run) {
            self.remark(Kind::Stop, run, 0, format!("never pulled: {}", counted(count, "element")));
        }
    }

    pub fn give_up(&mut self, table: Option<usize>, text: String) {
        if !std::mem::replace(&mut self.has_given_up, true) {
            self.omit(table, Omitted::Other);
            self.push(Kind::Cut, table, text);
        }
    }

    /// The ending of an outermost run is shown even in a full table.
    fn is_showing(&self, run: usize) -> bool {
        let Run { role, table, .. } = self.runs[run];
        role == Role::Outermost || !self.tables[table].room.has_gap()
    }

    pub fn remark(&mut self, kind: Kind, run: usize, stage: usize, text: String) -> &mut Step {
        let column = self.column(run, stage);
        let step = self.push(kind, Some(self.runs[run].table), text);
        step.column = Some(column);
        step
    }

    pub fn lane(&self, run: usize) -> &Lane {
        &self.tables[self.runs[run].table].board.lanes[self.runs[run].lane]
    }

    /// The column of a stage. An inner stream has none past its last stage.
    pub fn column(&self, run: usize, stage: usize) -> usize {
        let Lane { outline, first_column, .. } = self.lane(run);
        first_column + stage.min(outline.written.len() - usize::from(outline.outer.is_some()))
    }

    pub fn label(&self, run: usize, stage: usize) -> &str {
        &self.tables[self.runs[run].table].board.columns[self.column(run, stage)].label
    }

    pub fn skipper(&self, run: usize, stage: usize) -> Option<&'static Rule> {
        self.lane(run).handling(stage)?;
        self.tables[self.runs[run].table].board.columns[self.column(run, stage)].skipped
    }

    /// Whether a stage is a `skip` or a `limit` that the source has taken over.
    pub fn is_folded(&self, run: usize, stage: usize) -> bool {
        matches!(self.lane(run).handling(stage), Some(Handling::Skips(_) | Handling::Limits(_)))
            && self.skipper(run, stage).is_some_and(|rule| rule.name == "slice-source")
    }

    fn is_call(&self, run: usize, stage: usize, span: Option<Span>) -> bool {
        self.lane(run).outline.written.get(stage).is_some_and(|line| Some(line.place.span) == span)
    }
}

impl Rest {
    fn listed(&self) -> String {
        let more = self.count.saturating_sub(self.first.len() as u64);
        let first = self.first.join(", ");
        if more == 0 { first } else { format!("{first} and {}", counted(more, "more element")) }
    }
}
