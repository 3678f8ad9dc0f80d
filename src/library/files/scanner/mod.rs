//! `Scanner`: tokens, numbers and matches from any text.

mod members;
mod numbers;
mod search;

use std::sync::Arc;

use parking_lot::Mutex;

pub use members::SCANNER;

use super::errors::unchecked;
use super::{Input, TextReader};
use crate::library::text::regex::{Matcher, Pattern};
use crate::value::{Ctx, Error, Native, NativeClass, Result, Str};

/// It looks ahead in its input's own buffer, so what it has not handed out is still there for any other reader.
struct Scanner {
    input: Arc<Input>,
    state: Mutex<State>,
}

struct State {
    /// `None` stands for white space, which needs no regex.
    delimiter: Option<Arc<Pattern>>,
    radix: u32,
    last: Last,
    /// A matcher on a copy of the input's window, and how many fills the input had had by then.
    window: Option<(u64, Matcher)>,
}

/// What `match()` describes.
enum Last {
    Nothing,
    Token(Str),
    /// The match in `State::window`.
    Search,
}

/// One call's hold on a scanner. No script code runs while it lasts.
struct Scan<'a> {
    state: &'a mut State,
    text: &'a mut TextReader,
    is_interactive: bool,
}

impl Scanner {
    fn new(input: Arc<Input>) -> Scanner {
        Scanner { input, state: Mutex::new(State { delimiter: None, radix: 10, last: Last::Nothing, window: None }) }
    }

    /// Java's scanner takes a failure to read for the end of its input. This one throws it.
    fn scan<T>(&self, cx: &mut Ctx, step: impl FnOnce(&mut Scan, &mut Ctx) -> Result<T>) -> Result<T> {
        let text = &mut *self.input.text().map_err(|_| Error::new("IllegalStateException", "Scanner closed"))?;
        step(&mut Scan { state: &mut self.state.lock(), text, is_interactive: self.input.is_borrowed() }, cx)
            .map_err(unchecked)
    }
}

impl Native for Scanner {
    fn class(&self) -> &'static NativeClass {
        &SCANNER
    }
}
