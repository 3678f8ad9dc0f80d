//! `Handler` and `ConsoleHandler`: a second threshold, between a logger and standard error.

use parking_lot::Mutex;

use super::level::Level;
use crate::library::declare::members;
use crate::value::{Native, NativeClass};

pub static HANDLER: NativeClass =
    NativeClass::new("java.util.logging.Handler", "Where a logger's messages go.", &[], &[MEMBERS])
        .declared_as("abstract class Handler");
pub static CONSOLE_HANDLER: NativeClass =
    NativeClass::new("java.util.logging.ConsoleHandler", "A handler for standard error.", &[&HANDLER], &[NEW])
        .declared_as("class ConsoleHandler extends Handler");

pub struct Handler(Mutex<Level>);

impl Handler {
    pub fn new() -> Handler {
        Handler(Mutex::new(Level::INFO))
    }

    pub fn level(&self) -> Level {
        *self.0.lock()
    }
}

impl Native for Handler {
    fn class(&self) -> &'static NativeClass {
        &CONSOLE_HANDLER
    }
}

members! {
    static NEW;

    /// One that shows `INFO` and above.
    /// new ConsoleHandler().getLevel() => INFO
    /// java ConsoleHandler: new()
    Constructor new(_cx): Pure { Handler::new() }
}

members! {
    static MEMBERS;

    /// The lowest level that it shows.
    /// new ConsoleHandler().getLevel() => INFO
    /// java Handler: Level getLevel()
    Method getLevel(_cx, this: &Handler): Reads { this.level() }

    /// Sets the lowest level that it shows.
    /// var h = new ConsoleHandler(); h.setLevel(Level.ALL); h.getLevel() => ALL
    /// java Handler: void setLevel(Level)
    Method setLevel(_cx, this: &Handler, level: &Level): Writes { *this.0.lock() = *level; }

    /// Does nothing, since no message is held back.
    /// new ConsoleHandler().flush(); "done" => done
    /// java Handler: void flush()
    Method flush(_cx, _this: &Handler): Pure {}

    /// Does nothing, since standard error belongs to the host.
    /// new ConsoleHandler().close(); "done" => done
    /// java Handler: void close()
    Method close(_cx, _this: &Handler): Pure {}
}
