//! Searches that could outlast a deadline. The regex crates cannot be interrupted, so such a search runs on a thread
//! of its own, and the script's thread watches the limits. If one ends the run, that thread is left to finish the
//! attempt that it is in.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use fancy_regex::Expr;

use crate::value::{Ctx, Error, Result};

/// Whether one attempt can read the text again and again: through a back-reference to a repetition, or a look-around
/// or possessive part that has no bound.
pub fn rescans(pattern: &str) -> bool {
    let repeats = |part: &Expr| matches!(part, Expr::Repeat { hi, .. } if *hi > 16);
    let Ok(tree) = Expr::parse_tree(pattern) else { return false };
    let has_repetition = tree.expr.has_descendant_or_self(repeats);
    tree.expr.has_descendant_or_self(|part| match part {
        Expr::LookAround(..) | Expr::AtomicGroup(_) => part.has_descendant(repeats),
        Expr::Backref { .. } => has_repetition,
        _ => false,
    })
}

/// Runs `search` on a copy of the text.
pub fn run<T: Send + 'static>(
    cx: &mut Ctx,
    text: &str,
    search: impl FnOnce(&mut Ctx, &str) -> Result<T> + Send + 'static,
) -> Result<T> {
    cx.reserve(text.len())?;
    let (mut worker, text, (sender, receiver)) = (cx.worker(Default::default()), text.to_owned(), channel());
    let failure = |reason: &str| Error::new("IllegalStateException", format!("a regex search failed: {reason}"));
    let thread = std::thread::Builder::new().spawn(move || {
        let outcome = search(&mut worker, &text);
        worker.report();
        drop(worker);
        drop(sender.send(outcome));
    });
    thread.map_err(|error| failure(&error.to_string()))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(2)) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) => cx.poll()?,
            Err(RecvTimeoutError::Disconnected) => return Err(failure("its thread ended")),
        }
    }
}
