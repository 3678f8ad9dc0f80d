//! Why a script stopped: an exception on its way up, or a halt that it cannot catch.

use std::sync::Arc;

use super::{Value, exception};
use crate::limits::Halt;
use crate::source::{Label, Span};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Boxed, so that a `Result<Value>` is no larger than a value.
#[derive(Clone, Debug)]
pub struct Error(Box<Failure>);

#[derive(Clone, Debug)]
pub struct Failure {
    pub cause: Cause,
    /// The innermost place in a user's text that the error has passed.
    pub span: Span,
    /// Other places that explain it.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// The host's own error that this exception stands for.
    pub host_cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Thrown(Value),
    Halted(Halt),
}

impl Error {
    /// A new exception of a built-in class, by its simple name.
    #[cold]
    pub fn new(class: &'static str, message: impl AsRef<str>) -> Error {
        Error::thrown(exception::create(class, message.as_ref().into()))
    }

    /// A new exception whose message is `null`.
    #[cold]
    pub fn bare(class: &'static str) -> Error {
        Error::thrown(exception::create(class, Value::Null))
    }

    #[cold]
    pub fn thrown(exception: Value) -> Error {
        Error::with_cause(Cause::Thrown(exception))
    }

    fn with_cause(cause: Cause) -> Error {
        Error(Box::new(Failure { cause, span: Span::NONE, labels: Vec::new(), help: None, host_cause: None }))
    }

    #[cold]
    pub fn null() -> Error {
        Error::bare("NullPointerException")
    }

    /// A `ClassCastException`, or a `NullPointerException` if `found` is `null`.
    #[cold]
    pub fn wrong_type(expected: &str, found: &Value) -> Error {
        if found.is_null() {
            return Error::null().label(Span::NONE, format!("expected {expected}, found null"));
        }
        let found = found.type_name();
        let error = Error::new("ClassCastException", format!("expected {expected}, found {found}"));
        if found.starts_with("Optional") {
            error.help("take the value out with `orElse` or `orElseThrow`")
        } else {
            error
        }
    }

    #[cold]
    pub fn wrong_count(expected: usize, found: usize) -> Error {
        let plural = if expected == 1 { "" } else { "s" };
        let message = format!("this function takes {expected} argument{plural}, but is called with {found}");
        Error::new("IllegalArgumentException", message)
    }

    /// Says where it happened, unless a place further in is known.
    pub fn at(mut self, span: Span) -> Error {
        if !self.span.is_shown() {
            self.span = span;
        }
        self
    }

    /// Adds a remark on another place, or with [`Span::NONE`] on the error's own place.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Error {
        // An error that climbs a deep recursion passes the same places many times.
        const MOST: usize = 6;
        if self.labels.len() < MOST && self.labels.iter().all(|label| label.span != span) {
            self.labels.push(Label { span, text: text.into() });
        }
        self
    }

    /// Sets the cause of a new exception.
    pub fn caused_by(self, cause: &Value) -> Error {
        if let Some(thrown) = self.exception().and_then(exception::as_exception) {
            thrown.set(exception::CAUSE, cause.clone());
        }
        self
    }

    /// Adds advice, unless there is some from further in.
    pub fn help(mut self, help: impl Into<String>) -> Error {
        self.help.get_or_insert_with(|| help.into());
        self
    }

    /// The exception, if a script may catch this.
    pub fn exception(&self) -> Option<&Value> {
        match &self.cause {
            Cause::Thrown(exception) => Some(exception),
            Cause::Halted(_) => None,
        }
    }

    /// Whether this is an exception of a built-in class, or of one below it.
    pub fn is(&self, class: &str) -> bool {
        self.exception().is_some_and(|thrown| exception::is_instance(thrown, class))
    }

    pub fn halt(&self) -> Option<Halt> {
        match self.cause {
            Cause::Halted(halt) => Some(halt),
            Cause::Thrown(_) => None,
        }
    }
}

impl From<Halt> for Error {
    #[cold]
    fn from(halt: Halt) -> Error {
        Error::with_cause(Cause::Halted(halt))
    }
}

impl std::ops::Deref for Error {
    type Target = Failure;

    fn deref(&self) -> &Failure {
        &self.0
    }
}

impl std::ops::DerefMut for Error {
    fn deref_mut(&mut self) -> &mut Failure {
        &mut self.0
    }
}
