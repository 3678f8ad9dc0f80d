//! `java.util.logging`, which writes to standard error.

mod handler;
mod level;
mod logger;

pub use handler::{CONSOLE_HANDLER, HANDLER};
pub use level::LEVEL;
pub use logger::{LOGGER, Loggers};
