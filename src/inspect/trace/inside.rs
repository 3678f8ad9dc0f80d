//! Recording what a collector, a reduction or a gatherer does with an element.

use super::board::Detail;
use super::recorder::{Omitted, Recorder};
use super::records::{self, Records, Shown};
use super::{Kind, Step};
use crate::exec::{Duty, Note};
use crate::optimize::Handling;
use crate::pipeline::Contents;
use crate::source::Span;
use crate::value::{Callable, Ctx, Value};

/// A [`Note`] as text, which the recorder can take under its lock.
pub enum Entry {
    Started(Shown),
    Key(Span, Shown),
    Side(&'static str),
    Added(Option<Shown>),
    Mapped(Span, Shown),
    Tested(Span, bool),
    Merged(Span, [Shown; 3]),
    Duplicate(Shown),
    Accumulated(Span, Shown),
    Called(Duty, Span, Shown),
    Gathered(Shown),
}

/// How far an element has come inside the terminal operation.
#[derive(Default)]
pub struct Inside {
    /// The groups and sides that it is in, outermost first.
    levels: Vec<Level>,
    /// The element, if a function of the collector has mapped it.
    mapped: Option<Shown>,
    /// The column of the latest step.
    column: Option<usize>,
    /// Whether the trace already says what became of it on the current level.
    is_told: bool,
}

struct Level {
    key: String,
    side: Option<&'static str>,
    /// What `mapped` was outside it.
    outside: Option<Shown>,
}

impl Entry {
    /// `None` if there is nothing to show.
    pub fn of(cx: &Ctx, records: &Records, note: Note) -> Option<Entry> {
        let state = |contents: Contents| (!matches!(contents, Contents::Nothing)).then(|| records.state(cx, &contents));
        let value = |value: &Value| records.state(cx, &Contents::Value(value.clone()));
        let is_users = |function: &Callable| function.span().is_shown();
        Some(match note {
            Note::Started(contents) => Entry::Started(state(contents)?),
            Note::Key(function, key) => Entry::Key(function.span(), records.element(cx, key)),
            Note::Side(name) => Entry::Side(name),
            Note::Added(contents) => Entry::Added(state(contents)),
            Note::Mapped(function, mapped) => Entry::Mapped(function.span(), records.element(cx, mapped)),
            Note::Tested(function, passes) => Entry::Tested(function.span(), passes),
            Note::Merged(function, values) => Entry::Merged(function.span(), values.map(value)),
            Note::Duplicate(old) => Entry::Duplicate(value(old)),
            Note::Accumulated(function, container) => Entry::Accumulated(function.span(), value(container)),
            Note::Called(duty, function, result) if is_users(function) => {
                Entry::Called(duty, function.span(), value(result))
            }
            Note::Called(..) => return None,
            Note::Gathered(contents) => Entry::Gathered(state(contents)?),
        })
    }
}

impl Recorder {
    /// `false` means that the table has no room for more.
    pub fn note(&mut self, entry: Entry) -> bool {
        match entry {
            Entry::Started(identity) => self.tell_identity(identity),
            Entry::Called(duty, function, result) => return self.tell_call(duty, function, result),
            _ => self.note_element(entry),
        }
        true
    }

    fn tell_identity(&mut self, identity: Shown) {
        let Some(run) = self.thread().running.last().and_then(|watched| watched.run) else { return };
        let (table, last) = (self.runs[run].table, self.lane(run).outline.written.len());
        if self.label(run, last) == "reduce" && self.has_room(Some(table), Omitted::Other) {
            let text = format!("reduce starts from {}", identity.brief);
            self.remark(Kind::Supply, run, last, text).show(identity);
        }
    }

    fn tell_call(&mut self, duty: Duty, function: Span, result: Shown) -> bool {
        let Some(run) = self.thread().running.last().and_then(|watched| watched.run) else { return true };
        let table = self.runs[run].table;
        let is_first_ending = duty == Duty::Finisher
            && self.steps.last().is_some_and(|last| matches!(last.kind, Kind::Exhausted | Kind::Join));
        if !is_first_ending && !self.has_room(Some(table), Omitted::Other) {
            return false;
        }
        let (kind, name) = match duty {
            Duty::Supplier => (Kind::Supply, "supplier"),
            Duty::Initializer => (Kind::Supply, "initializer"),
            Duty::Combiner => (Kind::Combine, "combiner"),
            Duty::Finisher => (Kind::Finish, "finisher"),
        };
        let stages = &self.lane(run).outline.written;
        let gatherer = stages.iter().rposition(|line| line.handling == Handling::Gathers);
        let stage = gatherer.filter(|_| duty == Duty::Initializer).unwrap_or(stages.len());
        let step = self.remark(kind, run, stage, format!("the {name} gives {}", result.brief));
        step.function = Some(function);
        step.show(result);
        true
    }

    fn note_element(&mut self, entry: Entry) {
        let Some(walk) = self.thread().walks.last_mut().filter(|walk| walk.number.is_some()) else { return };
        let (Some((run, stage)), element) = (walk.at, walk.value.clone()) else { return };
        let mut inside = std::mem::take(&mut walk.inside);
        let element = inside.mapped.clone().unwrap_or(element);
        // A script may also call a collector's functions itself, from any stage.
        let is_expected = match self.lane(run).handling(stage) {
            None => !matches!(entry, Entry::Gathered(_)),
            Some(handling) => handling == Handling::Gathers && matches!(entry, Entry::Gathered(_)),
        };
        if is_expected && let Some(mark) = inside.take(entry, self.label(run, stage), &element.brief) {
            let (table, owner) = (self.runs[run].table, self.column(run, stage));
            let Mark { kind, heading, function, value, text, route, keys } = mark;
            let detail = Detail { owner, heading, function, route };
            if let Some(column) = self.tables[table].board.detail(detail, inside.column.unwrap_or(owner)) {
                inside.column = Some(column);
                let step = self.walk_step(kind, run, stage, text);
                (step.column, step.keys, step.subject) = (Some(column), keys, records::number(&element.brief));
                step.show(value);
            }
        }
        if let Some(walk) = self.thread().walks.last_mut() {
            walk.inside = inside;
        }
    }
}

/// A step in the column of a detail.
struct Mark {
    kind: Kind,
    heading: &'static str,
    function: Span,
    value: Shown,
    text: String,
    route: Vec<Option<&'static str>>,
    keys: Vec<String>,
}

impl Inside {
    /// Follows the element `it` through the operation `who`, and gives the step that says so.
    fn take(&mut self, entry: Entry, who: &str, it: &str) -> Option<Mark> {
        let holder = match self.levels.last() {
            Some(Level { side: Some(side), .. }) => format!("the {side} collector"),
            Some(_) => format!("the key {}", self.keys().join(" › ")),
            None => who.to_owned(),
        };
        match entry {
            Entry::Key(function, key) => {
                self.enter(key.brief.clone(), None);
                Some(self.mark(Kind::Key, "key", function, format!("the key of {it} is {}", key.brief), key))
            }
            Entry::Side(side) => {
                self.enter(side.to_owned(), Some(side));
                None
            }
            // A function that gives its argument back, as in `toMap(key, x -> x)`, has nothing to show.
            Entry::Mapped(function, mapped) if !function.is_shown() && mapped.brief == it => None,
            Entry::Mapped(function, mapped) => {
                self.mapped = Some(mapped.clone());
                Some(self.mark(Kind::Map, "value", function, format!("the collector takes {}", mapped.brief), mapped))
            }
            Entry::Tested(function, passes) => {
                let text = format!("{it} {} the test", if passes { "passes" } else { "fails" });
                let value = Shown { whole: passes.to_string(), brief: passes.to_string() };
                Some(self.mark(Kind::Test, "test", function, text, value))
            }
            Entry::Merged(function, [old, new, merged]) => {
                let text = format!("{holder} has {} already, so the merger joins it with {}", old.brief, new.brief);
                let pair = Shown {
                    whole: format!("{}, {}", old.whole, new.whole),
                    brief: format!("{}, {}", old.brief, new.brief),
                };
                Some(self.mark(Kind::Merge, "merge", function, format!("{text} and gives {}", merged.brief), pair))
            }
            Entry::Duplicate(old) => {
                let text = format!("{holder} has {} already, and there is no merger", old.brief);
                Some(self.mark(Kind::Duplicate, "so far", Span::NONE, text, old))
            }
            Entry::Accumulated(function, container) => {
                self.is_told = true;
                let text = format!("the accumulator takes in {it}, and the container is {}", container.brief);
                Some(self.mark(Kind::Accumulate, "accumulator", function, text, container))
            }
            Entry::Added(state) => {
                let is_told = std::mem::replace(&mut self.is_told, true) || self.levels.is_empty() && is_plain(who);
                let heading = self.levels.last().and_then(|level| level.side).unwrap_or("so far");
                let mark = state.filter(|_| !is_told).map(|state| {
                    self.mark(
                        Kind::Accumulate,
                        heading,
                        Span::NONE,
                        format!("{holder} now holds {}", state.brief),
                        state,
                    )
                });
                self.mapped = self.levels.pop().and_then(|level| level.outside);
                mark
            }
            Entry::Gathered(state) => Some(self.mark(
                Kind::State,
                "state",
                Span::NONE,
                format!("the state of {who} is {}", state.brief),
                state,
            )),
            Entry::Started(_) | Entry::Called(..) => None,
        }
    }

    fn enter(&mut self, key: String, side: Option<&'static str>) {
        self.levels.push(Level { key, side, outside: self.mapped.clone() });
        self.is_told = false;
    }

    fn keys(&self) -> Vec<String> {
        self.levels.iter().map(|level| level.key.clone()).collect()
    }

    fn mark(&self, kind: Kind, heading: &'static str, function: Span, text: String, value: Shown) -> Mark {
        let route = self.levels.iter().map(|level| level.side).collect();
        Mark { kind, heading, function, value, text, route, keys: self.keys() }
    }
}

/// Whether the elements that reach a terminal operation say all there is to say about its state.
fn is_plain(terminal: &str) -> bool {
    matches!(terminal, "toList" | "toArray") || terminal.starts_with("find") || terminal.ends_with("Match")
}

impl Step {
    pub(super) fn show(&mut self, Shown { whole, brief }: Shown) {
        (self.value, self.label) = (Some(whole), Some(brief));
    }
}
