//! What Java keeps for a whole process, and leat for one run or session.

use parking_lot::Mutex;

use super::logging::Loggers;
use super::properties::SystemProperties;
use crate::library::text::DefaultLocales;
use crate::value::{Ctx, Error, Result};

/// A service. It holds no value that can lead back to a script, so the cycle collector need not see it.
#[derive(Default)]
pub struct RunState {
    pub(super) properties: Mutex<SystemProperties>,
    pub(super) loggers: Mutex<Loggers>,
    pub(in crate::library) locales: Mutex<DefaultLocales>,
}

impl RunState {
    pub(in crate::library) fn of(cx: &Ctx) -> Result<&RunState> {
        cx.services.get().ok_or_else(|| Error::new("IllegalStateException", "no script is running"))
    }
}
