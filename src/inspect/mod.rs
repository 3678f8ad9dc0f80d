//! Tools that show what a script does.

mod call;
mod explain;
mod glimpse;
pub mod lint;
mod observe;
mod show;
mod text;
pub mod trace;

pub use explain::Explainer;
pub use show::show_value;
pub use text::{Ink, Look, counted, fit, inert};
pub use trace::Tracer;
