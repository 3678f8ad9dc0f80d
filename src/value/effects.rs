//! What running some code may do besides giving a result, and how a caller forbids that.

use super::{Ctx, Result};
use crate::limits::Halt;

/// Each level includes those before it. What the functions and objects passed to the code do is not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    /// It reads nothing that can change, so the same arguments always give an equal result, or a like new object.
    #[default]
    Pure,
    /// It also reads what can change, such as a list, a field or a global, and changes nothing. A library member at
    /// this level reads only through its receiver and arguments, so it is as good as `Pure` on strings and numbers.
    Reads,
    /// It changes a variable, its receiver or an argument.
    Writes,
    /// It may also print, use a file, the clock or chance, use up a stream, or run a host's code.
    Any,
}

impl Ctx {
    /// Called before code with these effects runs.
    #[inline(always)]
    pub fn admit(&self, effects: Effects) -> Result<()> {
        if self.allows(effects) { Ok(()) } else { Err(Halt::Abandoned.into()) }
    }

    #[inline(always)]
    pub fn allows(&self, effects: Effects) -> bool {
        effects <= self.allowed
    }

    /// Runs `body` only as far as it keeps to the `allowed` effects. `None` means that it would go further, or fails.
    /// So a sort may take its keys when and as often as it likes, and no script can tell.
    #[inline]
    pub fn speculate<T>(&mut self, allowed: Effects, body: impl FnOnce(&mut Ctx) -> Result<T>) -> Option<T> {
        let outer = self.allowed;
        self.allowed = allowed.min(outer);
        let result = body(self);
        self.allowed = outer;
        result.ok()
    }
}
