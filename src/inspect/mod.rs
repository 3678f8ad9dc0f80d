//! Tools that show what a script does.

mod call;
mod explain;
#[cfg(feature = "trace")]
mod glimpse;
pub mod lint;
mod observe;
mod text;
#[cfg(feature = "trace")]
pub mod trace;

pub use explain::Explainer;
pub use text::{Ink, Look, counted, fit, inert};
#[cfg(feature = "trace")]
pub use trace::Tracer;

mod show;

pub use show::show_value;
