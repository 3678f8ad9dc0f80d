//! The methods of every exception.

use crate::library::declare::members;
use crate::library::read_constant;
use crate::value::exception::{self, CAUSE, MESSAGE};
use crate::value::{Array, Ctx, Error, NativeClass, Object, Result, Value};

pub static THROWABLE: NativeClass =
    NativeClass::new("java.lang.Throwable", "What can be thrown and caught.", &[], &[MEMBERS])
        .declared_as("class Throwable implements Serializable");

members! {
    static MEMBERS;

    /// The message, or null.
    /// new IllegalStateException("late").getMessage() => late
    /// java Throwable: String getMessage()
    Method getMessage(_cx, this: &Value): Reads { fields(this)?.get(MESSAGE) }

    /// The same as `getMessage`.
    /// new IllegalStateException("late").getLocalizedMessage() => late
    /// java Throwable: String getLocalizedMessage()
    Method getLocalizedMessage(cx, this: &Value): Reads { cx.call_method(this, "getMessage", &[])? }

    /// The exception that led to this one, or null.
    /// new RuntimeException(new IOException("full")).getCause() => java.io.IOException: full
    /// java Throwable: Throwable getCause()
    Method getCause(_cx, this: &Value): Reads { fields(this)?.get(CAUSE) }

    /// Sets the cause, if there is none yet, and returns this exception.
    /// new Exception().initCause(new IOException()).getCause() => java.io.IOException
    /// java Throwable: Throwable initCause(Throwable)
    Method initCause(cx, this: &Value, cause: &Value): Writes {
        if !fields(this)?.get(CAUSE).is_null() {
            let cause = if cause.is_null() { "a null".into() } else { cx.show(cause)? };
            return Err(Error::new("IllegalStateException", format!("Can't overwrite cause with {cause}")));
        }
        if !cause.is_null() {
            check_other(this, cause, "Self-causation not permitted")?;
        }
        fields(this)?.set(CAUSE, cause.clone());
        this
    }

    /// Keeps an exception that could not be thrown because this one was.
    /// var e = new Exception(); e.addSuppressed(new Error()); e.getSuppressed()[0] => java.lang.Error
    /// java Throwable: void addSuppressed(Throwable)
    Method addSuppressed(_cx, this: &Value, other: &Value): Writes {
        if other.is_null() {
            return Err(Error::new("NullPointerException", "Cannot suppress a null exception."));
        }
        check_other(this, other, "Self-suppression not permitted")?;
        exception::add_suppressed(fields(this)?, other);
    }

    /// The suppressed exceptions, oldest first.
    /// new Exception().getSuppressed().length => 0
    /// java Throwable: Throwable[] getSuppressed()
    Method getSuppressed(_cx, this: &Value): Reads {
        Array::of_objects("Throwable", exception::suppressed(fields(this)?))
    }

    /// Returns this exception, which holds no stack frames.
    /// new Exception("a").fillInStackTrace() => java.lang.Exception: a
    /// java Throwable: Throwable fillInStackTrace()
    Method fillInStackTrace(_cx, this: &Value): Pure { this }

    /// Prints the exception, those it suppressed and its causes, to `System.err` or to `out`. There are no frames.
    /// new Exception("a").printStackTrace(); "printed" => printed
    /// java Throwable: void printStackTrace()
    /// java Throwable: void printStackTrace(PrintStream)
    /// java Throwable: void printStackTrace(PrintWriter)
    Method printStackTrace(cx, this: &Value, out: Option<&Value>) {
        let out = out.cloned().map_or_else(|| read_constant(cx, "System", "err"), Ok)?;
        Trace { out, seen: foldhash::HashMap::default() }.print(cx, this, "", "")?;
    }
}

fn fields(value: &Value) -> Result<&Object> {
    exception::as_exception(value).map(|object| &**object).ok_or_else(|| Error::wrong_type("Throwable", value))
}

fn check_other(this: &Value, other: &Value, complaint: &str) -> Result<()> {
    fields(other)?;
    if this.identity() != other.identity() {
        return Ok(());
    }
    let refusal = exception::create("IllegalArgumentException", complaint.into());
    fields(&refusal)?.set(CAUSE, this.clone());
    Err(Error::thrown(refusal))
}

struct Trace {
    out: Value,
    /// What has been printed, by identity. Holding each one keeps its identity from being reused.
    seen: foldhash::HashMap<Option<usize>, Value>,
}

impl Trace {
    fn print(&mut self, cx: &mut Ctx, thrown: &Value, indent: &str, caption: &str) -> Result<()> {
        let is_new = self.seen.insert(thrown.identity(), thrown.clone()).is_none();
        let text = cx.show(thrown)?;
        let (open, close) = if is_new { ("", "") } else { ("[CIRCULAR REFERENCE: ", "]") };
        cx.call_method(&self.out, "println", &[format!("{indent}{caption}{open}{text}{close}").into()])?;
        if !is_new {
            return Ok(());
        }
        for suppressed in exception::suppressed(fields(thrown)?).iter() {
            cx.nested(|cx| self.print(cx, suppressed, &format!("{indent}\t"), "Suppressed: "))?;
        }
        match cx.call_method(thrown, "getCause", &[])? {
            Value::Null => Ok(()),
            cause => cx.nested(|cx| self.print(cx, &cause, indent, "Caused by: ")),
        }
    }
}
