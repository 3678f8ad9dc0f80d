//! Tools that show what a script means and does: completion, help, `explain`, `trace`, and a course.
//!
//! | To | Use |
//! |---|---|
//! | Complete a word | [`Engine::complete`](crate::Engine::complete), [`Session::complete`](crate::Session::complete) |
//! | Show the type and help at a position | [`Engine::describe`](crate::Engine::describe), [`Session::describe`](crate::Session::describe) |
//! | Show a script's value as the REPL does | [`Script::show`](crate::Script::show) |
//! | Show each pipeline's plan | [`Explainer`] |
//! | Follow each element, as a table, JSON or a page | [`Tracer`] |
//! | Teach, and judge answers | [`course`] |
//!
//! ```
//! use leat::inspect::{Look, Tracer};
//! use leat::{Engine, RunOptions};
//!
//! let engine = Engine::new();
//! assert_eq!(engine.complete("range(0, 3).su", 14).offers[0].text(), "sum()");
//!
//! let (script, tracer) = (engine.compile("range(0, 3).map(n -> n * 7).sum()")?, Tracer::default());
//! assert_eq!(script.run_with_options::<i64>(&RunOptions::new().trace(&tracer))?, 21);
//! assert!(tracer.trace().table(Look::default()).contains("14"));
//! # Ok::<(), leat::Error>(())
//! ```

mod call;
pub(crate) mod complete;
pub mod course;
mod explain;
mod preview;
pub(crate) mod show;
#[cfg(feature = "cli")]
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod trace;
mod watchers;

pub use complete::{Completion, Description, Offer, OfferKind};
pub(crate) use show::show_value;
pub use text::Look;
pub use trace::{Bounds, Trace, VIEW_SCRIPT, VIEW_STYLE};
pub(crate) use watchers::Watcher;
pub use watchers::{Explainer, Tracer};

use crate::lint;
