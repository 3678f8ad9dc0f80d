//! What is open, and what was released without being closed.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::access::Need;
use super::{Access, Sink, entries};
use crate::closing::{Notice, ResourceObserver};
use crate::memory::Weight;
use crate::source::{Diagnostic, Label, Sources, Span};
use crate::value::{Ctx, Error, Str, Value, exception};

/// The service that watches the files of one run or session. Without it they are still released, but in silence.
#[derive(Default)]
pub struct Leaks(Mutex<State>, AtomicBool);

#[derive(Default)]
struct State {
    next_id: u64,
    open: BTreeMap<u64, Watched>,
    /// One for each opening call.
    leaked: Vec<Leak>,
    /// What `deleteOnExit` has named, with the grants that must still allow it at the end.
    doomed: Vec<(Arc<Access>, PathBuf, Weight)>,
}

struct Watched {
    resource: OpenResource,
    writer: Option<Weak<dyn Sink>>,
    resource_observer: Option<ResourceObserver>,
}

#[derive(Clone, Debug)]
pub struct OpenResource {
    pub kind: ResourceKind,
    pub path: Str,
    /// The call that opened it.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResourceKind {
    Stream,
    Reader,
    Writer,
    /// A stream of the host's that has a close handler.
    HostStream,
}

struct Leak {
    first: OpenResource,
    count: u64,
    /// Why the last of a writer's text could not be written.
    loss: Option<String>,
}

impl Leaks {
    /// Whether anything was ever opened. It takes no lock.
    pub fn has_seen_any(&self) -> bool {
        self.1.load(Relaxed)
    }

    /// Whether [`Leaks::take_warnings`] would give any.
    #[inline]
    pub fn has_warnings(&self) -> bool {
        self.has_seen_any() && !self.0.lock().leaked.is_empty()
    }

    /// What is open now, oldest first.
    pub fn open_resources(&self) -> Vec<OpenResource> {
        self.0.lock().open.values().map(|watched| watched.resource.clone()).collect()
    }

    pub(super) fn remove_at_end(&self, access: Arc<Access>, path: PathBuf) {
        self.1.store(true, Relaxed);
        let weight = Weight::new(path.capacity() + 2 * size_of::<(Arc<Access>, PathBuf, Weight)>());
        self.0.lock().doomed.push((access, path, weight));
    }

    /// Ends a run or session: whatever is still open counts as leaked, writers are flushed, and doomed files go.
    pub fn finish(&self) {
        let open = std::mem::take(&mut self.0.lock().open);
        for Watched { resource, writer, resource_observer } in open.into_values() {
            resource_observer.inspect(|observer| observer.tell(Notice::Leaked(&resource.path)));
            let flushed = writer.and_then(|writer| writer.upgrade()).map_or(Ok(()), |writer| writer.flush());
            self.0.lock().record(resource, flushed.err().map(|error| message_of(&error)));
        }
        let doomed = std::mem::take(&mut self.0.lock().doomed);
        for (access, path, _) in doomed.into_iter().rev() {
            _ = access.admit(&path, Need::ChangeEntry).and_then(|real| entries::remove(&real));
        }
    }

    /// One warning for each line that opened something which has leaked since the last call.
    pub fn take_warnings(&self, sources: &Sources) -> Vec<Diagnostic> {
        let mut by_line: BTreeMap<_, Vec<Leak>> = BTreeMap::new();
        for leak in std::mem::take(&mut self.0.lock().leaked) {
            let Span { source, start, .. } = leak.first.span;
            let line = (source.0, sources.get(source).map(|source| source.line_of(start)));
            by_line.entry(line).or_default().push(leak);
        }
        by_line.into_values().filter_map(warning).collect()
    }
}

impl State {
    fn record(&mut self, resource: OpenResource, loss: Option<String>) {
        match self.leaked.iter_mut().find(|leak| leak.first.span == resource.span) {
            Some(known) => (known.count, known.loss) = (known.count + 1, known.loss.take().or(loss)),
            None => self.leaked.push(Leak { first: resource, count: 1, loss }),
        }
    }
}

/// The warning for the calls of one line. It has a label for each, and the fix for the one that leaked most.
fn warning(mut leaks: Vec<Leak>) -> Option<Diagnostic> {
    leaks.sort_by_key(|leak| std::cmp::Reverse(leak.count));
    let worst = leaks.first()?;
    let is_one_kind = leaks.iter().all(|leak| leak.first.kind == worst.first.kind);
    let noun = if is_one_kind { worst.first.kind.noun() } else { "file" };
    let place = if worst.first.span.is_shown() { " opened here" } else { "" };
    let mut message = match leaks.iter().map(|leak| leak.count).sum::<u64>() {
        1 => format!("1 {noun}{place} was never closed"),
        count => format!("{count} {noun}s{place} were never closed"),
    };
    if let Some(loss) = leaks.iter().find_map(|leak| leak.loss.as_ref()) {
        message += &format!(", and text was lost ({})", loss.escape_debug());
    }
    let fix = match worst.first.kind {
        ResourceKind::Stream if worst.count > 1 => {
            "open each inside flatMap, which closes it, or end its pipeline with .consumeAndClose(s -> ...)"
        }
        ResourceKind::Stream => "open it in try (var s = ...) { ... }, or end it with .consumeAndClose(s -> ...)",
        ResourceKind::HostStream => "use it in try (stream) { ... }, or end it with .consumeAndClose(s -> ...)",
        ResourceKind::Reader => {
            "open it in try (var reader = ...) { ... }; closing the stream of its lines() leaves it open"
        }
        ResourceKind::Writer => "open it in try (var writer = ...) { ... }",
    };
    let labels = leaks.iter().map(|Leak { first, count, .. }| {
        let text = match count {
            _ if first.kind == ResourceKind::HostStream => "the host gives it here".into(),
            1 => format!("opened {:?}", first.path),
            _ => format!("opened {count}, the first being {:?}", first.path),
        };
        Label { span: first.span, text }
    });
    Some(Diagnostic { message, labels: labels.collect(), help: Some(fix.into()) })
}

impl ResourceKind {
    pub fn noun(self) -> &'static str {
        match self {
            ResourceKind::Stream => "file stream",
            ResourceKind::Reader => "reader",
            ResourceKind::Writer => "writer",
            ResourceKind::HostStream => "host stream",
        }
    }
}

/// Stands for one open resource. Dropping it without [`Ticket::close`] is a leak.
#[derive(Default)]
pub struct Ticket(Option<(Arc<Leaks>, u64)>);

impl Ticket {
    /// Registers what the current call opens.
    pub fn new(cx: &Ctx, kind: ResourceKind, path: &Str, writer: Option<Weak<dyn Sink>>) -> Ticket {
        let resource_observer = ResourceObserver::of(cx).inspect(|observer| observer.tell(Notice::Opened(path)));
        Ticket(cx.services.shared::<Leaks>().map(|leaks| {
            leaks.1.store(true, Relaxed);
            let mut state = leaks.0.lock();
            let id = state.next_id;
            state.next_id += 1;
            state.open.insert(
                id,
                Watched {
                    resource: OpenResource { kind, path: path.clone(), span: cx.site },
                    writer,
                    resource_observer,
                },
            );
            drop(state);
            (leaks, id)
        }))
    }

    pub fn close(&mut self) {
        if let Some((leaks, id)) = self.0.take()
            && let Some(Watched { resource, resource_observer: Some(resource_observer), .. }) =
                leaks.0.lock().open.remove(&id)
        {
            resource_observer.tell(Notice::Closed(&resource.path));
        }
    }

    /// Reports the leak, with the failure of a writer's last flush.
    pub fn leak(&mut self, loss: Option<&Error>) {
        if let Some((leaks, id)) = self.0.take() {
            let mut state = leaks.0.lock();
            if let Some(watched) = state.open.remove(&id) {
                watched.resource_observer.inspect(|observer| observer.tell(Notice::Leaked(&watched.resource.path)));
                state.record(watched.resource, loss.map(message_of));
            }
        }
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.leak(None);
    }
}

fn message_of(error: &Error) -> String {
    match error.exception().and_then(exception::as_exception).map(|thrown| thrown.get(exception::MESSAGE)) {
        Some(Value::Str(message)) => message.to_string(),
        _ => "the write failed".into(),
    }
}
