//! What one run has in place of its engine's settings.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use smallvec::SmallVec;

use super::engine::{Setup, Warn};
use super::stdio::Print;
use super::{Error, IntoValue, Result, Value};
#[cfg(feature = "inspect")]
use crate::inspect::{Explainer, Tracer, Watcher};
use crate::limits::Limits;
use crate::source::Sources;
use crate::value::Services;

/// The limits, cancel token, variables and output of one run or call. What it leaves out is as the engine has it.
///
/// A stream or function that the run gives back stays under the same options.
///
/// ```
/// use std::time::Duration;
/// use leat::{Engine, ErrorKind, RunOptions};
///
/// let script = Engine::new().declare::<i64>("most").compile("range(0, most).map(n -> n % 7).sum()")?;
/// let request = |most: i64| RunOptions::new().variable("most", most).timeout(Duration::from_millis(200));
/// assert_eq!(script.run_with_options::<i64>(&request(4))?, 6);
/// assert_eq!(script.run_with_options::<i64>(&request(i64::MAX)).unwrap_err().kind(), ErrorKind::Timeout);
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use = "options do nothing until a run is given them"]
pub struct RunOptions {
    steps: Option<u64>,
    memory: Option<usize>,
    depth: Option<u32>,
    time: Option<Duration>,
    threads: Option<usize>,
    open_files: Option<usize>,
    token: Option<CancelToken>,
    variables: SmallVec<[(Box<str>, Result<Value>); 2]>,
    out: Option<Print>,
    err: Option<Print>,
    warn: Option<Warn>,
    #[cfg(feature = "inspect")]
    pub(super) watcher: Option<Watcher>,
}

/// Stops the runs that were [given it](RunOptions::cancel_token), from any thread. Its clones are the same token.
///
/// ```
/// let (script, token) = (leat::Engine::new().compile("1 + 1")?, leat::CancelToken::new());
/// token.cancel();
/// let error = script.run_with_options::<i64>(&leat::RunOptions::new().cancel_token(&token)).unwrap_err();
/// assert_eq!(error.kind(), leat::ErrorKind::Cancelled);
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

/// What a run is held to.
pub(super) struct Terms {
    pub limits: Limits,
    pub token: Option<Arc<AtomicBool>>,
    /// In place of the engine's.
    pub warn: Option<Warn>,
}

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> CancelToken {
        CancelToken::default()
    }

    /// Stops its runs, and those that start later. This cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`CancelToken::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl RunOptions {
    /// Options that change nothing.
    pub fn new() -> RunOptions {
        RunOptions::default()
    }

    /// In place of [`Engine::set_timeout`](crate::Engine::set_timeout).
    pub fn timeout(self, time: Duration) -> RunOptions {
        RunOptions { time: Some(time), ..self }
    }

    /// In place of [`Engine::set_max_steps`](crate::Engine::set_max_steps).
    pub fn max_steps(self, steps: u64) -> RunOptions {
        RunOptions { steps: Some(steps), ..self }
    }

    /// In place of [`Engine::set_max_memory`](crate::Engine::set_max_memory). For a call, what the function's script
    /// holds already counts too.
    pub fn max_memory(self, bytes: usize) -> RunOptions {
        RunOptions { memory: Some(bytes), ..self }
    }

    /// In place of [`Engine::set_max_depth`](crate::Engine::set_max_depth).
    pub fn max_depth(self, calls: u32) -> RunOptions {
        RunOptions { depth: Some(calls), ..self }
    }

    /// In place of [`Engine::set_max_threads`](crate::Engine::set_max_threads).
    pub fn max_threads(self, threads: usize) -> RunOptions {
        RunOptions { threads: Some(threads), ..self }
    }

    /// In place of [`Engine::set_max_open_files`](crate::Engine::set_max_open_files).
    pub fn max_open_files(self, files: usize) -> RunOptions {
        RunOptions { open_files: Some(files), ..self }
    }

    /// Stops the run when this token is cancelled, even if that was before it began. The engine's
    /// [`CancelHandle`](crate::CancelHandle) still stops it too.
    pub fn cancel_token(self, token: &CancelToken) -> RunOptions {
        RunOptions { token: Some(token.clone()), ..self }
    }

    /// Gives a value to a variable that the engine [declares](crate::Engine::declare), or to an input of
    /// [`Engine::compile_with`](crate::Engine::compile_with). A value that cannot be converted fails the run.
    ///
    /// In a call, the script's named functions see this value in place of that of the top-level variable, and other
    /// calls do not. A lambda keeps what it has captured.
    pub fn variable(mut self, name: &str, value: impl IntoValue) -> RunOptions {
        self.variables.retain(|(known, _)| **known != *name);
        self.variables.push((name.into(), value.into_value()));
        self
    }

    /// In place of [`Engine::on_print`](crate::Engine::on_print).
    pub fn on_print(self, print: impl Fn(&str) + Send + Sync + 'static) -> RunOptions {
        RunOptions { out: Some(Arc::new(print)), ..self }
    }

    /// In place of [`Engine::on_print_error`](crate::Engine::on_print_error).
    pub fn on_print_error(self, print: impl Fn(&str) + Send + Sync + 'static) -> RunOptions {
        RunOptions { err: Some(Arc::new(print)), ..self }
    }

    /// In place of [`Engine::on_warning`](crate::Engine::on_warning). Calls into one script share its resources, so
    /// the first to end is told of what any of them has leaked.
    pub fn on_warning(self, warn: impl Fn(Error) + Send + Sync + 'static) -> RunOptions {
        RunOptions { warn: Some(Arc::new(warn)), ..self }
    }

    /// Shows the run's pipelines to an explainer, in place of any tracer.
    #[cfg(feature = "inspect")]
    pub fn explain(self, explainer: &Explainer) -> RunOptions {
        RunOptions { watcher: Some(Watcher::Plans(explainer.clone())), ..self }
    }

    /// Shows the run's elements and output to a tracer, in place of any explainer.
    #[cfg(feature = "inspect")]
    pub fn trace(self, tracer: &Tracer) -> RunOptions {
        RunOptions { watcher: Some(Watcher::Elements(tracer.clone())), ..self }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = Result<(&str, &Value)>> {
        self.variables.iter().map(|(name, value)| Ok((&**name, value.as_ref().map_err(Error::clone)?)))
    }

    pub(super) fn terms(&self, usual: &Terms) -> Terms {
        let limits = usual.limits;
        let limits = Limits {
            steps: self.steps.or(limits.steps),
            memory: self.memory.or(limits.memory),
            time: self.time.or(limits.time),
            threads: self.threads.or(limits.threads),
            open_files: self.open_files.or(limits.open_files),
            depth: self.depth.unwrap_or(limits.depth),
            depth_halts: self.depth.is_some() || limits.depth_halts,
            ..limits
        };
        let token = self.token.as_ref().map(|token| &token.0).or(usual.token.as_ref()).cloned();
        Terms { limits, token, warn: self.warn.clone().or_else(|| usual.warn.clone()) }
    }

    /// Puts in the services that it replaces.
    #[cfg_attr(not(feature = "inspect"), expect(unused_variables))]
    pub(super) fn serve(&self, setup: &Setup, services: &mut Services, sources: impl FnOnce() -> Sources) {
        if self.out.is_some() || self.err.is_some() {
            let console = setup.stdio.output_to(self.out.as_ref(), self.err.as_ref());
            services.set(Arc::new(console.with_input_of(services.get())));
        }
        #[cfg(feature = "inspect")]
        if let Some(watcher) = &self.watcher {
            let echoes = [&self.out, &self.err].map(|print| super::stdio::sink(print.as_ref(), std::io::sink()));
            watcher.attach(services, sources(), echoes);
        }
    }
}

impl std::fmt::Debug for RunOptions {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("RunOptions").field("variables", &self.variables).finish_non_exhaustive()
    }
}
