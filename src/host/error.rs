//! The one error type of the public interface.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use miette::{LabeledSpan, Severity, SourceCode};

use super::excerpt::{Excerpt, inert};
use super::memory_account::MemoryAccount;
use crate::compile::Failure;
use crate::limits::{Budget, Halt};
use crate::source::{Diagnostic, Label, Sources, Span};
use crate::value::{self, Cause, Ctx, exception};

/// A result whose error is leat's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Any error of the host's.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// How many causes and suppressed exceptions a report follows.
const MOST_RELATED: usize = 8;
/// The longest message, in characters, that an exception shows.
const LONGEST_MESSAGE: usize = 2000;
/// Past this many bytes, the outer steps of a path into a value are left out.
const LONGEST_PATH: usize = 200;

/// Why a script could not be compiled or run. It prints as one line; as a [`miette::Diagnostic`] it has the source,
/// labels and help too.
///
/// ```
/// let error = leat::Engine::new().eval::<i64>("Stream.of(1, 0).map(n -> 6 / n).sum()").unwrap_err();
/// assert_eq!(error.kind(), leat::ErrorKind::Exception);
/// assert_eq!(error.exception_class(), Some("ArithmeticException"));
/// assert_eq!(error.line(), Some(1));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// How many bytes at the start of the message say which part of a value could not be converted.
    path: usize,
    help: Option<String>,
    excerpt: Option<Excerpt>,
    class: Option<String>,
    /// What a script sees again, if host code passes this error back to it.
    thrown: Option<Thrown>,
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
    /// Suppressed exceptions, and places in other sources.
    related: Vec<Error>,
    severity: Severity,
}

#[derive(Clone)]
enum Thrown {
    /// An exception to make, by its class and message.
    New(&'static str, String),
    Raised(Arc<Raised>),
}

/// What ended a run. Its exception counts as that run's memory.
struct Raised(Option<value::Error>, Arc<MemoryAccount>);

impl Drop for Raised {
    fn drop(&mut self) {
        self.1.count(|| self.0 = None);
    }
}

/// What went wrong, to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The script is not valid, and none of it has run.
    Compile,
    /// The script threw an exception and did not catch it.
    Exception,
    /// A value does not fit the Rust type that was asked for, or the other way round.
    Conversion,
    /// There is no variable or function of that name.
    NotFound,
    /// The run passed [`Engine::set_max_steps`](crate::Engine::set_max_steps).
    StepLimit,
    /// The run passed [`Engine::set_max_memory`](crate::Engine::set_max_memory), or asked for more than there is.
    MemoryLimit,
    /// The run passed [`Engine::set_max_depth`](crate::Engine::set_max_depth).
    DepthLimit,
    /// The run passed [`Engine::set_timeout`](crate::Engine::set_timeout).
    Timeout,
    /// A [`CancelHandle`](crate::CancelHandle) or a [`CancelToken`](crate::CancelToken) stopped the run.
    Cancelled,
    /// The script called `System.exit` with this status.
    Exit(i32),
    /// Nobody reads the script's output any more.
    OutputClosed,
    /// Host code that the script called has panicked.
    HostPanic,
    /// A file or a host's stream was never closed. This reaches only [`Engine::on_warning`](crate::Engine::on_warning).
    Leak,
    /// A data file may not hold what it seems to. This too reaches only [`Engine::on_warning`](crate::Engine::on_warning).
    Data,
}

impl Error {
    /// An error for a host function to return, which scripts catch as the built-in exception of this simple name.
    /// Any other error of a host's, and an unknown name, is a `RuntimeException`.
    ///
    /// ```
    /// use leat::{Engine, Error};
    ///
    /// let mut engine = Engine::new();
    /// engine.register_function("fetch", || Err::<(), _>(Error::exception("IOException", "offline")));
    /// let script = "try { fetch(); } catch (IOException e) { return e.getMessage(); }";
    /// assert_eq!(engine.eval::<String>(script)?, "offline");
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn exception(class: &str, message: impl Into<String>) -> Error {
        let class = exception::names().find(|name| *name == class).unwrap_or("RuntimeException");
        let message = message.into();
        let mut error = Error::plain(ErrorKind::Exception, format!("{class}: {message}"));
        (error.0.class, error.0.thrown) = (Some(class.into()), Some(Thrown::New(class, message)));
        error
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The simple name of the exception's class, for [`ErrorKind::Exception`].
    pub fn exception_class(&self) -> Option<&str> {
        self.0.class.as_deref()
    }

    /// The line of the script where it happened, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(Excerpt::line)
    }

    /// The column where it happened, in characters and counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(Excerpt::column)
    }

    /// Where it happened, in bytes of the text that [`Error::source_name`] names.
    pub fn range(&self) -> Option<Range<usize>> {
        self.0.excerpt.as_ref().map(Excerpt::range)
    }

    /// The text in which it happened: a module's name, the name given to
    /// [`Engine::compile_with`](crate::Engine::compile_with), `input 3` in a session, or else `script`.
    pub fn source_name(&self) -> Option<&str> {
        self.0.excerpt.as_ref().map(Excerpt::name)
    }

    pub(super) fn message(&self) -> &str {
        &self.0.message
    }

    pub(super) fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    fn plain(kind: ErrorKind, message: String) -> Error {
        let (help, excerpt, class, thrown, cause, related) = Default::default();
        Error(Box::new(Details {
            kind,
            message,
            path: 0,
            help,
            excerpt,
            class,
            thrown,
            cause,
            related,
            severity: Severity::Error,
        }))
    }

    #[cold]
    pub(super) fn conversion(message: String) -> Error {
        Error::plain(ErrorKind::Conversion, message)
    }

    /// The error of a conversion that no path would explain.
    pub(super) fn without_path(mut self) -> Error {
        self.0.path = usize::MAX;
        self
    }

    /// The error of a conversion, as one of the value that has the failing one in this field.
    pub(super) fn at_field(self, name: &str) -> Error {
        self.within(inert(name))
    }

    pub(super) fn at_index(self, index: usize) -> Error {
        self.within(format!("[{index}]"))
    }

    pub(super) fn at_key(self, key: &super::Value) -> Error {
        match &key.inner {
            value::Value::Str(name) if name.len() <= LONGEST_PATH => self.at_field(name),
            other => self.within(format!("[{}]", inert(&other.sketch()))),
        }
    }

    fn within(mut self, mut step: String) -> Error {
        let Details { kind: ErrorKind::Conversion, message, path: path @ ..LONGEST_PATH, .. } = &mut *self.0 else {
            return self;
        };
        step += match *path {
            0 => ": ",
            _ if message.starts_with('[') => "",
            _ => ".",
        };
        message.insert_str(0, &step);
        *path += step.len();
        self
    }

    pub(super) fn too_large_to_copy() -> Error {
        Error::plain(ErrorKind::MemoryLimit, "a copy of the value would pass the memory limit".into())
    }

    pub(super) fn not_found(what: &str, name: &str) -> Error {
        Error::plain(ErrorKind::NotFound, format!("there is no {what} `{name}`"))
    }

    /// The first refusal, with the others as its relatives.
    pub(super) fn compile(failure: Failure, budget: &Budget, sources: &Sources) -> Error {
        let refusals = match failure {
            Failure::Refused(refusals) => refusals,
            Failure::Halted(halt) => {
                let (kind, message) = describe_halt(budget, halt);
                return Error::plain(kind, message);
            }
        };
        let mut errors = refusals.into_iter().map(|refusal| Error::mistake(refusal, sources));
        let mut first =
            errors.next().unwrap_or_else(|| Error::plain(ErrorKind::Compile, "the script is refused".into()));
        first.0.related.extend(errors);
        first
    }

    pub(super) fn mistake(diagnostic: Diagnostic, sources: &Sources) -> Error {
        Error::placed(ErrorKind::Compile, diagnostic, sources)
    }

    /// A diagnostic as a warning: a leak, or on the command line a lint.
    #[doc(hidden)]
    pub fn warning(diagnostic: Diagnostic, sources: &Sources) -> Error {
        Error::placed(ErrorKind::Leak, diagnostic, sources).into_warning()
    }

    #[cfg(feature = "data")]
    pub(super) fn data_warning(diagnostic: Diagnostic, sources: &Sources) -> Error {
        Error::placed(ErrorKind::Data, diagnostic, sources).into_warning()
    }

    /// The same report, for a mistake that does not stop the script.
    #[doc(hidden)]
    pub fn into_warning(mut self) -> Error {
        self.0.severity = Severity::Warning;
        self.0.related = std::mem::take(&mut self.0.related)
            .into_iter()
            .map(|related| if related.0.severity == Severity::Error { related.into_warning() } else { related })
            .collect();
        self
    }

    fn placed(kind: ErrorKind, Diagnostic { message, mut labels, help }: Diagnostic, sources: &Sources) -> Error {
        let mut error = Error::plain(kind, inert(&message));
        error.0.help = help.as_deref().map(inert);
        labels.retain(|label| sources.get(label.span.source).is_some());
        while let Some(id) = labels.first().map(|label| label.span.source) {
            let here: Vec<_> = labels.extract_if(.., |label| label.span.source == id).collect();
            let excerpt = sources.get(id).map(|source| Excerpt::new(source, &here));
            if error.0.excerpt.is_none() {
                error.0.excerpt = excerpt;
            } else {
                let mut elsewhere = Error::plain(kind, "see also".into());
                (elsewhere.0.excerpt, elsewhere.0.severity) = (excerpt, Severity::Advice);
                error.0.related.push(elsewhere);
            }
        }
        error
    }

    /// Describes what ended a run. It may call the exception's `getMessage`.
    #[cold]
    pub(super) fn from_run(
        cx: &mut Ctx,
        raised: value::Error,
        sources: &Sources,
        account: &Arc<MemoryAccount>,
    ) -> Error {
        let (kind, message) = match &raised.cause {
            Cause::Thrown(thrown) => (ErrorKind::Exception, describe(cx, thrown)),
            Cause::Halted(halt) => describe_halt(&cx.budget, *halt),
        };
        let own = raised.labels.iter().find(|label| label.span == Span::NONE || label.span == raised.span);
        let fallback = if kind == ErrorKind::Exception { "thrown here" } else { "stopped here" };
        let own = Label { span: raised.span, text: own.map_or(fallback.into(), |label| label.text.clone()) };
        let others = raised.labels.iter().filter(|label| label.span != raised.span).cloned();
        let labels = std::iter::once(own).chain(others).collect();
        let mut error = Error::placed(kind, Diagnostic { message, labels, help: raised.help.clone() }, sources);
        if kind == ErrorKind::HostPanic {
            error.0.message += &error.0.help.take().map_or(String::new(), |panic| format!(": {panic}"));
        }
        if let Some(thrown) = raised.exception() {
            error.add_relatives(cx, thrown, &mut { MOST_RELATED });
        }
        error.0.cause = raised.host_cause.clone().or(error.0.cause.take());
        error.0.thrown = Some(Thrown::Raised(Arc::new(Raised(Some(raised), account.clone()))));
        error
    }

    /// Adds an exception's class, its cause and what it suppressed, until `left` of them have been added.
    fn add_relatives(&mut self, cx: &mut Ctx, thrown: &value::Value, left: &mut usize) {
        self.0.class = Some(thrown.type_name());
        let Some(object) = exception::as_exception(thrown) else { return };
        let mut relative = |prefix: &str, other: &value::Value| {
            *left = left.checked_sub(1).filter(|_| !other.is_null())?;
            let mut error = Error::plain(ErrorKind::Exception, inert(&format!("{prefix}{}", describe(cx, other))));
            error.add_relatives(cx, other, left);
            Some(error)
        };
        self.0.cause = relative("caused by ", &object.get(exception::CAUSE)).map(|cause| Arc::new(cause) as _);
        self.0.related.extend(exception::suppressed(object).iter().filter_map(|other| relative("suppressed ", other)));
    }

    /// What host code has returned.
    #[cold]
    pub(super) fn from_host(error: BoxError) -> Error {
        error.downcast().map(|own| *own).unwrap_or_else(|foreign| {
            let mut error = Error::exception("RuntimeException", foreign.to_string());
            error.0.cause = Some(foreign.into());
            error
        })
    }

    /// This error as a script sees it.
    #[cold]
    pub(super) fn into_thrown(self) -> value::Error {
        let class = if self.0.kind == ErrorKind::Conversion { "ClassCastException" } else { "RuntimeException" };
        let Details { thrown, message, cause, .. } = *self.0;
        let mut error = match thrown {
            Some(Thrown::Raised(raised)) => return raised.0.clone().unwrap_or_else(value::Error::null),
            Some(Thrown::New(class, message)) => value::Error::new(class, message),
            None => value::Error::new(class, message),
        };
        error.host_cause = cause;
        error
    }

    /// This error of another engine's run. What halted that run is only an exception to the script that called it.
    pub(super) fn without_halt(mut self) -> Error {
        if self.0.kind != ErrorKind::Exception {
            self.0.thrown = None;
        }
        self
    }
}

/// `Class: message`.
fn describe(cx: &mut Ctx, thrown: &value::Value) -> String {
    let message = cx.call_method(thrown, "getMessage", &[]).ok().filter(|message| !message.is_null());
    match message.and_then(|message| cx.show(&message).ok()) {
        Some(message) => {
            let cut = message.char_indices().nth(LONGEST_MESSAGE).map_or(message.len(), |(cut, _)| cut);
            format!("{}: {}{}", thrown.type_name(), &message[..cut], if cut < message.len() { "..." } else { "" })
        }
        None => thrown.type_name(),
    }
}

fn describe_halt(budget: &Budget, halt: Halt) -> (ErrorKind, String) {
    let limits = budget.limits_in_force();
    let passed = |what: &str, limit: String| format!("the script passed its {what} limit of {limit}");
    match halt {
        Halt::Steps => (ErrorKind::StepLimit, passed("step", limits.steps.unwrap_or(0).to_string())),
        Halt::Memory => (
            ErrorKind::MemoryLimit,
            limits.memory.map_or("the script asked for more memory than there is".into(), |bytes| {
                passed("memory", if bytes < 1 << 20 { format!("{bytes} bytes") } else { format!("{} MB", bytes >> 20) })
            }),
        ),
        Halt::Depth => (ErrorKind::DepthLimit, passed("call depth", limits.depth.to_string())),
        Halt::Time => (ErrorKind::Timeout, passed("time", format!("{:?}", limits.time.unwrap_or_default()))),
        Halt::Cancelled | Halt::Abandoned => (ErrorKind::Cancelled, "the script was stopped".into()),
        Halt::Exit(status) => (ErrorKind::Exit(status), format!("the script exited with status {status}")),
        Halt::OutputClosed => (ErrorKind::OutputClosed, "the script's output was closed".into()),
        Halt::HostPanic => (ErrorKind::HostPanic, "the host panicked".into()),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(excerpt) = &self.0.excerpt {
            write!(out, "{}:{}: ", excerpt.name(), excerpt.line())?;
        }
        write!(out, "{self} ({:?})", self.0.kind)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

impl miette::Diagnostic for Error {
    fn severity(&self) -> Option<Severity> {
        Some(self.0.severity)
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        self.0.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.0.excerpt.as_ref().map(|excerpt| Box::new(excerpt.labels()) as _)
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        (!self.0.related.is_empty())
            .then(|| Box::new(self.0.related.iter().map(|error| error as &dyn miette::Diagnostic)) as _)
    }
}
