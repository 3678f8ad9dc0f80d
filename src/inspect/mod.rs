//! Tools that show what a script does.

mod call;
pub mod complete;
pub mod course;
mod explain;
pub mod lint;
mod observe;
mod preview;
mod show;
mod table;
mod text;
pub mod trace;

pub use explain::Explainer;
pub use show::show_value;
pub use table::{Table, print_table};
pub use text::{Ink, Look, counted, fit, inert, padding, width};
pub use trace::Tracer;
