//! Tools that show what a script does.

mod call;
mod explain;
pub mod lint;
mod observe;
mod preview;
mod show;
mod text;
pub mod trace;

pub use explain::Explainer;
pub use show::show_value;
pub use text::{Ink, Look, counted, fit, inert};
pub use trace::Tracer;
