//! Runs bytecode.
//!
//! A [`Routine`] owns its lambdas and constants, and reaches named functions, classes and globals by index through the
//! running [`Instance`]. So code never owns itself, and recursion makes no reference cycle. Calls and blocks (`try`,
//! for-each) nest on the native stack, which grows on demand: whatever ends a block passes through its Rust frame.

mod blocks;
pub mod bytecode;
mod cache;
mod calls;
mod comparators;
mod constants;
mod fields;
mod formula;
mod forwarding;
mod frame;
mod instance;
mod interpreter;
pub mod intrinsics;
mod methods;
pub mod missing;
mod operand;
mod overloads;
mod pure;
mod references;
mod routine;
mod types;
mod unboxed;

pub use constants::Constants;
pub use fields::FieldSite;
pub use instance::{Home, Instance, Program};
pub use intrinsics::ScriptArguments;
pub use methods::{Method, MethodSite};
pub use overloads::Overloads;
pub use references::{BoundReference, ClassReference, ConstructorReference, ExceptionConstructor, Statics};
pub use routine::{Parameter, Routine};
pub use types::{TypeTest, convert};
pub use unboxed::Unboxed;

/// The hidden field in which an interface's wrapper keeps the function that implements it.
pub const WRAPPED_FUNCTION: &str = "$function";
