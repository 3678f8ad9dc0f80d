//! Recording one element's walk along the stages.
//!
//! The runner says only which stages an element leaves. Where the walk ends, the next stage has kept or dropped it.

use super::inside::Inside;
use super::recorder::{Omitted, Recorder, Watched};
use super::records::{self, Shown};
use super::{Kind, Step};
use crate::optimize::Handling;
use crate::pipeline::Place;

/// How many prints and remarks go with a walk without taking rows of their own from the table.
const SPARE_ROWS: u8 = 8;

#[derive(Default)]
pub struct Walk {
    pub table: Option<usize>,
    /// `None` if the walk is not shown.
    pub number: Option<usize>,
    /// The run and the stage that have the element now.
    pub at: Option<(usize, usize)>,
    element: usize,
    pub value: Shown,
    /// The record that the stage was given, if the element is one.
    subject: Option<usize>,
    pub inside: Inside,
    /// The position of its first step.
    start: usize,
    /// Whether the trace already says what that stage does with it.
    is_settled: bool,
    /// Whether a walk inside this one has shown a failure.
    has_failed: bool,
    spare_rows: u8,
}

/// How a walk ended.
pub enum Ending {
    Normal,
    Threw {
        class: String,
        headline: String,
    },
    /// A limit or Ctrl-C stopped the script.
    Halted,
}

impl Walk {
    pub fn take_spare_row(&mut self) -> bool {
        self.spare_rows.checked_sub(1).map(|left| self.spare_rows = left).is_some()
    }
}

impl Recorder {
    /// Begins a walk, and says whether it is shown.
    pub fn add_walk(&mut self, Watched { table, run }: Watched) -> bool {
        let is_shown = run.is_some() && self.has_room(table, Omitted::Element);
        if run.is_none() && table.is_some() {
            self.omit(table, Omitted::Element);
        }
        let (number, spare_rows) = if is_shown { (Some(self.walks), SPARE_ROWS) } else { (None, 0) };
        self.walks += usize::from(is_shown);
        let walk = Walk {
            table,
            number,
            element: number.unwrap_or(0),
            spare_rows,
            start: self.steps.len(),
            ..Walk::default()
        };
        self.thread().walks.push(walk);
        is_shown
    }

    pub fn is_walk_shown(&mut self) -> bool {
        self.thread().walks.last().is_some_and(|walk| walk.number.is_some())
    }

    /// The element comes out of a source, a barrier or a gatherer.
    pub fn started(&mut self, run: usize, place: &Place, value: Shown) {
        let stage = place.index as usize;
        let handling = self.lane(run).handling(stage);
        if let (Some(Handling::Holds), Some((_, left))) = (handling, &mut self.runs[run].releasing) {
            *left = left.saturating_sub(1);
        }
        self.stand(run, stage, value);
        match handling {
            Some(Handling::Holds) => self.mark(Kind::Release, |who, it| format!("{who} lets {it} go")),
            Some(Handling::Gathers) => self.mark(Kind::Emit, |who, it| format!("{who} sends on {it}")),
            _ => self.mark(Kind::Pull, |who, it| format!("{it} is pulled from {who}")),
        }
        self.advance(run, stage + 1);
    }

    /// The stage at `place`, if elements wait in a queue for it. Those that wait for a barrier count as held by it.
    pub fn queued_stage(&self, run: usize, place: &Place) -> Option<usize> {
        self.lane(run).find(place).filter(|stage| self.lane(run).handling(*stage) != Some(Handling::Holds))
    }

    /// Begins a walk that has nothing to show.
    pub fn add_idle_walk(&mut self, table: Option<usize>) {
        self.thread().walks.push(Walk { table, ..Walk::default() });
    }

    /// The element has waited in a queue for this stage. It is shown leaving the one before.
    pub fn resumed(&mut self, run: usize, stage: usize, value: Shown) {
        let next = self.label(run, stage).to_owned();
        self.stand(run, stage.saturating_sub(1), value);
        self.mark(Kind::Resume, |_, it| format!("it is the turn of {it} at {next}"));
        self.advance(run, stage);
    }

    pub fn left(&mut self, run: usize, place: &Place, value: Shown) {
        let stage = place.index as usize;
        let before = self.stand(run, stage, value);
        match self.lane(run).handling(stage) {
            Some(Handling::Opens) => {}
            Some(Handling::Changes) => {
                self.thread().walks.last_mut().into_iter().for_each(|walk| walk.subject = records::number(&before));
                self.mark(Kind::Change, |who, it| format!("{who} turns {before} into {it}"));
            }
            _ => self.mark_pass(),
        }
        self.advance(run, stage + 1);
    }

    pub fn reached(&mut self, run: usize, place: &Place) {
        let Some((_, stage)) = self.thread().walks.last().and_then(|walk| walk.at) else { return };
        if !place.is_relay() || self.lane(run).outline.terminal.is_none() {
            self.settle(Kind::Arrive, |who, it| format!("{who} receives {it}"));
        } else if self.lane(run).handling(stage) != Some(Handling::Holds) {
            self.settle(Kind::Queue, |who, it| format!("{it} waits for its turn at {who}"));
        }
    }

    /// Ends the walk, and says what became of an element that no step has accounted for.
    pub fn rested(&mut self, ending: Ending) {
        let Some(&Walk { at, is_settled, has_failed, number, start, .. }) = self.thread().walks.last() else { return };
        match (at, &ending) {
            // An exception passes through every walk around the one that threw it, and is shown only there.
            (_, Ending::Threw { class, headline }) if !has_failed => {
                self.mark(Kind::Throw, |who, it| format!("{who} throws on {it}: {headline}"));
                if self.is_walk_shown()
                    && let Some(step) = self.steps.last_mut()
                {
                    (step.value, step.label) = (Some(class.clone()), None);
                }
            }
            (Some((run, stage)), Ending::Normal) if self.lane(run).handling(stage) == Some(Handling::Holds) => {
                self.mark(Kind::Hold, |who, it| format!("{who} holds {it} back"));
            }
            (Some((run, _)), Ending::Normal) if !is_settled && number.is_some() => {
                self.mark(Kind::Drop, |who, it| format!("{who} drops {it}"));
                self.fold_drop(self.runs[run].table, start);
            }
            _ => {}
        }
        let walks = &mut self.thread().walks;
        walks.pop();
        if let Some(outer) = walks.last_mut() {
            outer.has_failed = !matches!(ending, Ending::Normal);
        }
    }

    /// The stage that has the element has opened a stream for it.
    pub fn open_inner(&mut self) {
        self.settle(Kind::Open, |who, it| format!("{who} opens an inner stream for {it}"));
    }

    /// A function of the stage that has the element runs a pipeline of its own.
    pub fn open_nested(&mut self) {
        if self.thread().walks.last().is_some_and(|walk| !walk.is_settled) {
            self.mark(Kind::Open, |who, it| format!("{who} runs another pipeline for {it}"));
        }
    }

    /// Puts the element at a stage, and gives what it was before.
    fn stand(&mut self, run: usize, stage: usize, value: Shown) -> String {
        let Some(walk) = self.thread().walks.last_mut() else { return String::new() };
        (walk.at, walk.is_settled) = (Some((run, stage)), false);
        std::mem::replace(&mut walk.value, value).brief
    }

    /// Hands the element to the first stage from `stage` on that runs.
    fn advance(&mut self, run: usize, mut stage: usize) {
        loop {
            if let Some(walk) = self.thread().walks.last_mut() {
                (walk.at, walk.subject) = (Some((run, stage)), records::number(&walk.value.brief));
            }
            match self.skipper(run, stage) {
                Some(_) if self.is_folded(run, stage) => self.mark_pass(),
                Some(_) => {}
                None => break,
            }
            stage += 1;
        }
        // What a gatherer sends on comes before this walk ends.
        if self.lane(run).handling(stage) == Some(Handling::Gathers) {
            self.settle(Kind::Take, |who, it| format!("{who} takes in {it}"));
        }
    }

    fn mark_pass(&mut self) {
        self.mark(Kind::Pass, |who, it| format!("{who} lets {it} through"));
    }

    fn settle(&mut self, kind: Kind, sentence: impl FnOnce(&str, &str) -> String) {
        self.mark(kind, sentence);
        self.thread().walks.last_mut().into_iter().for_each(|walk| walk.is_settled = true);
    }

    /// Records a step of a walk that is shown. `sentence` gets the stage's label and the element.
    fn mark(&mut self, kind: Kind, sentence: impl FnOnce(&str, &str) -> String) {
        let Some(Walk { number: Some(_), at: Some((run, stage)), element, value, .. }) = self.thread().walks.last()
        else {
            return;
        };
        let (run, stage, element, value) = (*run, *stage, *element, value.clone());
        let is_fresh = matches!(kind, Kind::Pull | Kind::Release | Kind::Resume) && self.is_outermost(run);
        if is_fresh && self.thread().chunk.is_some() {
            self.thread().chunk_elements.push(value.brief.clone());
        }
        let text = sentence(self.label(run, stage), &value.brief);
        let barrier = matches!(kind, Kind::Hold | Kind::Release).then(|| self.column(run, stage));
        let waiting = &mut self.tables[self.runs[run].table].waiting;
        if matches!(kind, Kind::Hold | Kind::Queue) {
            waiting.push((barrier, value.whole.clone(), element));
        } else if matches!(kind, Kind::Release | Kind::Resume)
            && let Some(at) = waiting.iter().position(|(place, known, _)| *place == barrier && *known == value.whole)
        {
            let element = waiting.remove(at).2;
            self.thread().walks.last_mut().into_iter().for_each(|walk| walk.element = element);
        }
        self.walk_step(kind, run, stage, text).show(value);
    }

    /// A step of the current walk.
    pub fn walk_step(&mut self, kind: Kind, run: usize, stage: usize, text: String) -> &mut Step {
        let walk = self.thread().walks.last().map(|walk| (walk.number, Some(walk.element), walk.subject));
        let step = self.remark(kind, run, stage, text);
        (step.walk, step.element, step.subject) = walk.unwrap_or_default();
        step
    }
}
