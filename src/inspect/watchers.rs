//! What looks on while a script runs, and reports afterwards.

use std::io::{self, Write};
use std::sync::Arc;

use parking_lot::Mutex;

use super::{Bounds, Look, Trace, explain, trace};
use crate::exec::{Observer, Settings};
use crate::library::system::{Console, Diversion};
use crate::source::Sources;
use crate::value::Services;

/// Notes what the optimizer makes of each pipeline, in the runs of one script or session. The runs go as they would
/// without it. Give it to [`RunOptions::explain`](crate::RunOptions::explain).
///
/// ```
/// use leat::inspect::{Explainer, Look};
///
/// let (script, explainer) = (leat::Engine::new().compile("range(0, 9).sorted().sum()")?, Explainer::default());
/// script.run_with_options::<()>(&leat::RunOptions::new().explain(&explainer))?;
/// assert!(explainer.report(Look::default()).contains("elide-sorted"));
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Explainer(explain::Explainer, Arc<Mutex<Sources>>);

/// Records what happens to each element, in the runs of one script or session. What they print goes into the trace, and
/// otherwise only to an [`on_print`](crate::RunOptions::on_print) of the same options. Give it to [`RunOptions::trace`](crate::RunOptions::trace).
#[derive(Clone)]
pub struct Tracer(trace::Tracer, Arc<Mutex<Sources>>);

impl Explainer {
    /// The pipelines so far, each with its characteristics, the rules that fired, and the plan that ran.
    pub fn report(&self, look: Look) -> String {
        self.0.render(&self.1.lock(), look)
    }
}

impl Tracer {
    /// A tracer that cuts its tables off at these bounds.
    pub fn new(bounds: Bounds) -> Tracer {
        Tracer(trace::Tracer::new(bounds), Arc::default())
    }

    /// What has been recorded so far, also by a run that failed.
    pub fn trace(&self) -> Trace {
        self.0.trace(&self.1.lock())
    }

    /// Whether the tracer itself stopped a run, at a pipeline that seemed endless. That run ends as if cancelled.
    pub fn has_stopped_script(&self) -> bool {
        self.0.has_stopped_script()
    }
}

impl Default for Tracer {
    fn default() -> Tracer {
        Tracer::new(Bounds::default())
    }
}

#[derive(Clone)]
pub(crate) enum Watcher {
    Plans(Explainer),
    Elements(Tracer),
}

impl Watcher {
    /// Joins the services of a run of these sources. A trace passes what is printed on to the `echoes`.
    pub fn attach(&self, services: &mut Services, sources: Sources, echoes: [Box<dyn Write + Send>; 2]) {
        let (observer, own_sources): (Arc<dyn Observer>, _) = match self {
            Watcher::Plans(Explainer(explainer, sources)) => (Arc::new(explainer.clone()), sources),
            Watcher::Elements(Tracer(tracer, sources)) => {
                let ((out, err), [out_echo, err_echo]) = (tracer.sinks(), echoes);
                services
                    .set(Arc::new(Console::new(Tee(out, out_echo), Tee(err, err_echo)).with_input_of(services.get())));
                services.set(Arc::new(tracer.resource_observer()));
                (Arc::new(tracer.clone()), sources)
            }
        };
        *own_sources.lock() = sources;
        let mut settings = services.get::<Settings>().cloned().unwrap_or_default();
        settings.observer = Some(observer);
        services.set(Arc::new(settings));
    }

    /// Makes a trace take what is printed to another console too, for as long as the result is kept.
    pub fn divert(&self, console: &Console) -> Option<Diversion> {
        let Watcher::Elements(Tracer(tracer, _)) = self else { return None };
        let (out, err) = tracer.sinks();
        Some(console.divert(out, err))
    }
}

struct Tee<A, B>(A, B);

impl<A: Write, B: Write> Write for Tee<A, B> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(bytes).and_then(|()| self.1.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().and_then(|()| self.1.flush())
    }
}

impl std::fmt::Debug for Explainer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Explainer").finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Tracer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Tracer").finish_non_exhaustive()
    }
}
