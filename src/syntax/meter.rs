//! Holding a parse to its limits. The generated parser has no place for a context, so the meter is the thread's.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Takes the bytes that will be needed from now on, and says whether the work may go on.
pub type Meter = Rc<dyn Fn(usize) -> bool>;

/// What a token and a byte of text come to, from the parser's nodes to the bytecode. The allocator sees 300 to 600
/// bytes for each token.
const TOKEN_BYTES: usize = 512;
const TEXT_COPIES: usize = 4;

const BETWEEN_LOOKS: u32 = 4096;

thread_local! {
    static METER: RefCell<Option<Meter>> = const { RefCell::new(None) };
    /// The steps until the meter is asked again. It stays at zero once that has refused.
    static FUEL: Cell<u32> = const { Cell::new(BETWEEN_LOOKS) };
}

/// About how much memory compiling a text takes, apart from the tables of its functions and classes.
pub fn weight_of(text: &str) -> usize {
    let tokens = super::tokens(text).take_while(|_| goes_on()).count();
    tokens.saturating_mul(TOKEN_BYTES).saturating_add(text.len().saturating_mul(TEXT_COPIES))
}

/// Runs `parse` on a text under a meter. `None` means that the meter has refused.
pub(super) fn metered<T>(text: &str, meter: Meter, parse: impl FnOnce() -> T) -> Option<T> {
    struct Remove;

    impl Drop for Remove {
        fn drop(&mut self) {
            _ = METER.try_with(RefCell::take);
            FUEL.set(BETWEEN_LOOKS);
        }
    }

    _ = METER.try_with(|own| own.replace(Some(meter.clone())));
    let _remove = Remove;
    meter(weight_of(text)).then(parse).filter(|_| meter(0))
}

/// Counts a step.
#[inline]
pub(super) fn goes_on() -> bool {
    FUEL.get().checked_sub(1).map_or_else(refuel, |left| {
        FUEL.set(left);
        true
    })
}

#[cold]
fn refuel() -> bool {
    let goes_on = METER.try_with(|meter| meter.borrow().as_ref().is_none_or(|meter| meter(0))).unwrap_or(true);
    FUEL.set(if goes_on { BETWEEN_LOOKS } else { 0 });
    goes_on
}
