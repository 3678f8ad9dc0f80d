//! The host's callbacks and reader, as a console's streams.

use std::io::{self, Read, Write};
use std::sync::Arc;

use parking_lot::Mutex;

use super::caller::shielded;
use crate::library::system::{Console, SinkPanic};

pub type Print = Arc<dyn Fn(&str) + Send + Sync>;

/// What the host has put in place of the defaults.
#[derive(Clone, Default)]
pub struct Stdio {
    pub out: Option<Print>,
    pub err: Option<Print>,
    pub input: Option<Arc<Mutex<dyn Read + Send>>>,
}

impl Stdio {
    pub fn console(&self) -> Console {
        let console = self.output_to(None, None);
        match &self.input {
            Some(input) => console.with_input(SharedInput(input.clone())),
            None => console,
        }
    }

    /// A console without input, in which these take the place of its own callbacks.
    pub fn output_to(&self, out: Option<&Print>, err: Option<&Print>) -> Console {
        Console::new(sink(out.or(self.out.as_ref()), io::stdout()), sink(err.or(self.err.as_ref()), io::stderr()))
    }
}

pub fn sink(print: Option<&Print>, default: impl Write + Send + 'static) -> Box<dyn Write + Send> {
    match print {
        Some(print) => Box::new(Callback(print.clone())),
        None => Box::new(default),
    }
}

struct Callback(Print);

impl Write for Callback {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        shielded(|| self.0(&String::from_utf8_lossy(bytes))).map_err(|message| io::Error::other(SinkPanic(message)))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct SharedInput(Arc<Mutex<dyn Read + Send>>);

impl Read for SharedInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        shielded(|| self.0.lock().read(buffer)).map_err(io::Error::other)?
    }
}
