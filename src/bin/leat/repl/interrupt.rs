//! Ctrl-C, outside the line editor.

use std::sync::Arc;
use std::time::{Duration, Instant};

use leat::CancelHandle;
use parking_lot::Mutex;

use crate::report::INTERRUPTED;
use crate::termination;

/// After this long, a run that has not stopped is stuck, and another Ctrl-C ends the process. It is longer than close
/// handlers may take, so that pressing twice loses no session.
const STUCK: Duration = Duration::from_secs(3);

pub struct Interrupts(Arc<Mutex<State>>);

#[derive(Clone, Copy)]
enum State {
    Idle,
    /// Ctrl-C came while nothing ran.
    Ignored,
    Running,
    Stopping(Instant),
}

/// While this is kept, Ctrl-C belongs to the run.
pub struct Running<'a>(&'a Interrupts);

impl Interrupts {
    pub fn catch(run: CancelHandle) -> Interrupts {
        let shared = Arc::new(Mutex::new(State::Idle));
        let state = shared.clone();
        // Without a handler, Ctrl-C ends the process.
        drop(ctrlc::set_handler(move || {
            let mut state = state.lock();
            *state = match *state {
                State::Idle | State::Ignored => State::Ignored,
                State::Running => State::Stopping(Instant::now()),
                State::Stopping(since) if since.elapsed() > STUCK => {
                    std::process::exit(termination::status().unwrap_or(INTERRUPTED).into())
                }
                stopping @ State::Stopping(_) => stopping,
            };
            run.cancel();
        }));
        termination::catch(termination::interrupt_self);
        Interrupts(shared)
    }

    pub fn allow(&self) -> Running<'_> {
        *self.0.lock() = State::Running;
        Running(self)
    }

    /// Whether Ctrl-C has come since the last run ended.
    pub fn came_while_idle(&self) -> bool {
        matches!(*self.0.lock(), State::Ignored)
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        *self.0.0.lock() = State::Idle;
    }
}
