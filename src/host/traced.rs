//! Running a script under a tracer, for the command line and for lessons.

use std::sync::Arc;

use super::{Engine, Error, ErrorKind, Script};
use crate::exec::Settings;
use crate::inspect::course::{Failure, Outcome, Run, Runner};
use crate::inspect::trace::{Bounds, Tracer};
use crate::library::system::{Console, Diversion};
use crate::source::Dialect;

#[doc(hidden)]
impl Engine {
    /// Sends its runs into `tracer`. What they print goes there too, in place of `console`, while the result is kept.
    pub fn set_tracer(&mut self, tracer: &Tracer, console: Console) -> Diversion {
        let diversion = tracer.divert(&console);
        self.set_service(console).set_service(tracer.resource_observer());
        self.change_service(|settings: &mut Settings| settings.observer = Some(Arc::new(tracer.clone())));
        diversion
    }
}

impl Runner for Engine {
    fn run(&self, dialect: Dialect, name: &str, text: &str) -> Result<Run, Failure> {
        let (mut engine, tracer) =
            (self.clone(), Tracer::new(Bounds { stop_after: Some(100_000), ..Bounds::default() }));
        // The trace names a leak itself.
        engine.set_dialect(dialect).on_warning(drop);
        let _diversion = engine.set_tracer(&tracer, Console::new(std::io::sink(), std::io::sink()));
        let failure = |error: Error| Failure {
            exception: error.exception_class().map(str::to_owned),
            is_endless: tracer.has_stopped_script()
                || matches!(error.kind(), ErrorKind::StepLimit | ErrorKind::Timeout),
            report: Box::new(error),
        };
        let script = Script::named(&engine, name, text).map_err(failure)?;
        let mut result = None;
        let ended = script.run_and_show(|cx, value| Outcome::of(cx, value).map(|it| result = Some(it)));
        Ok(Run { result: ended.map(|()| result).map_err(failure), trace: tracer.trace(script.sources()) })
    }
}
