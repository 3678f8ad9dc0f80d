//! What happens to each element, recorded inside the one real run.
//!
//! A [`watch::Watch`] turns one plan's events into text, and the [`recorder::Recorder`] puts them in order. The
//! resulting [`Trace`] is shown as a table, as JSON or as a page.

mod board;
mod differences;
mod drops;
mod inside;
mod json;
mod labels;
mod layout;
mod model;
mod page;
mod parts;
mod reads;
mod recorder;
mod records;
mod rows;
mod runs;
mod table;
mod tree;
mod walks;
mod watch;

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::{Mutex, MutexGuard};

pub use model::{Column, Kind, Part, Pipeline, Step, Trace};
pub use page::{VIEW_SCRIPT, VIEW_STYLE};

use super::preview::{failure, preview};
use super::text::inert;
use crate::closing::{Notice, ResourceObserver};
use crate::exec::{Note, Observer, Probe};
use crate::library::streams::Stream;
use crate::optimize::Outline;
use crate::pipeline::{Op, Place, Plan, Source};
use crate::source::Sources;
use crate::value::{Ctx, Value};
use recorder::Recorder;
use records::Records;

/// An observer that follows elements. A run also needs its [`Tracer::resource_observer`], and its [`Tracer::sinks`].
#[derive(Clone)]
pub struct Tracer(Arc<Shared>);

struct Shared {
    recorder: Mutex<Recorder>,
    records: Records,
    bounds: Bounds,
    /// Whether the pipeline that is running has filled its table, so that nothing inside it can be shown.
    is_full: AtomicBool,
}

/// Where a trace is cut off.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// About how many rows a pipeline's table may have. The pipeline runs on unseen.
    pub rows: usize,
    /// After how many elements a pipeline that may be infinite stops the script. `None` lets it run.
    pub stop_after: Option<u64>,
}

impl Default for Bounds {
    fn default() -> Bounds {
        Bounds { rows: 50, stop_after: Some(1_000_000) }
    }
}

impl Tracer {
    pub fn new(bounds: Bounds) -> Tracer {
        let recorder = Mutex::new(Recorder::new(bounds.rows));
        Tracer(Arc::new(Shared { recorder, records: Records::default(), bounds, is_full: false.into() }))
    }

    /// A standard output and a standard error that put what the script prints into the trace.
    pub fn sinks(&self) -> (impl Write + Send + use<>, impl Write + Send + use<>) {
        (Printed(self.clone(), Kind::Print), Printed(self.clone(), Kind::PrintError))
    }

    /// The service that puts opening and closing into the trace.
    pub fn resource_observer(&self) -> ResourceObserver {
        let tracer = self.clone();
        ResourceObserver(Arc::new(move |notice| {
            if let Some((kind, text)) = describe(notice) {
                let mut recorder = tracer.recorder();
                recorder.handlers_run += u64::from(text == HANDLER_RUNS);
                recorder.notice(kind, text);
            }
        }))
    }

    /// Whether the tracer itself stopped the script, at a pipeline that seemed endless.
    pub fn has_stopped_script(&self) -> bool {
        self.recorder().has_given_up
    }

    /// What has been recorded so far.
    pub fn trace(&self, sources: &Sources) -> Trace {
        let records = self.records().known();
        self.recorder().trace(sources, &records)
    }

    fn recorder(&self) -> MutexGuard<'_, Recorder> {
        self.0.recorder.lock()
    }

    fn records(&self) -> &Records {
        &self.0.records
    }

    fn give_up(&self, table: Option<usize>, after: &str) {
        let advice = if cfg!(feature = "cli") { " (--stop-after 0 lets it run)" } else { "" };
        let text = format!("no end in sight after {after}, so the trace stops the script{advice}");
        self.recorder().give_up(table, text);
    }
}

impl Observer for Tracer {
    fn wants(&self, plan: &Plan, terminal: Option<&Place>) -> bool {
        // A stream that may never end is watched even if it is not shown, so that it can be stopped.
        let is_endless = matches!(&plan.source, Source::Feed(feed) if feed.is_endless());
        let mut ops = plan.stages.iter().map(|stage| &stage.op);
        if is_endless && !matches!(ops.find(|op| !matches!(op, Op::Map(_) | Op::Peek(_))), Some(Op::Limit(_))) {
            return true;
        }
        let calls = [&plan.origin].into_iter().chain(plan.stages.iter().map(|stage| &stage.place)).chain(terminal);
        self.wants_chain(&calls.map(|place| place.span).collect::<smallvec::SmallVec<[_; 8]>>())
    }

    fn wants_chain(&self, calls: &[crate::source::Span]) -> bool {
        !self.0.is_full.load(Relaxed) && self.recorder().wants(runs::identity(calls.iter().copied()))
    }

    /// An inner stream is shown only as a part of an element's walk, and that needs probes.
    fn wants_all_inner_streams(&self) -> bool {
        false
    }

    fn begin(&self, cx: &mut Ctx, outline: Outline, elements: Option<Source>) -> Option<Arc<dyn Probe>> {
        cx.takes_notes = !self.0.is_full.load(Relaxed);
        Some(Arc::new(watch::Watch::new(self, outline, elements)))
    }

    fn note(&self, cx: &mut Ctx, note: Note) {
        if let Some(entry) = inside::Entry::of(cx, self.records(), note) {
            cx.takes_notes = self.recorder().note(entry);
        }
    }
}

const HANDLER_RUNS: &str = "a close handler runs";

fn describe(notice: Notice) -> Option<(Kind, String)> {
    let is_stream = |resource: &Value| resource.native::<Stream>().is_some();
    Some(match notice {
        Notice::Opened(path) => (Kind::Opened, format!("{} is opened", inert(path))),
        Notice::Closed(path) => (Kind::Closed, format!("{} is closed", inert(path))),
        Notice::Leaked(path) => (Kind::Failed, format!("{} is released, but nothing closed it", inert(path))),
        Notice::Closing(_, Value::Function(handler)) if handler.code.span().is_shown() => {
            (Kind::Closed, HANDLER_RUNS.into())
        }
        Notice::Closing(_, resource) if is_stream(resource) => (Kind::Closed, "the stream is closed".into()),
        Notice::Closing(cx, resource) if resource.class().is_some() => {
            (Kind::Closed, format!("{} is closed", preview(cx, resource)))
        }
        Notice::Closing(..) => return None,
        // The handler that failed has been named already.
        Notice::CloseFailed { resource, error, is_later } if is_stream(resource) => {
            let thrown = error.exception().filter(|_| is_later)?;
            (Kind::Failed, format!("the earlier exception suppresses the {}", thrown.type_name()))
        }
        Notice::CloseFailed { error, is_later, .. } => {
            let fate = if is_later { "; the earlier exception suppresses it" } else { "" };
            (Kind::Failed, format!("closing throws {}{fate}", error.exception().map(|_| failure(error))?))
        }
    })
}

struct Printed(Tracer, Kind);

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut recorder = self.0.recorder();
        String::from_utf8_lossy(bytes).split_inclusive('\n').for_each(|line| recorder.print(self.1, line));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
