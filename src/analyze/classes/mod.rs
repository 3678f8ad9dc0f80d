//! Classes, records, enums and interfaces.
//!
//! Those of one scope are named first, then given their supertypes, then their members. Only then is their code read.

mod constructors;
mod declare;
mod define;
mod enums;
mod members;
mod overriding;
mod promises;
mod rules;
mod supertypes;

pub use members::counts;

/// How many classes and interfaces one may have above it.
pub const MOST_SUPERTYPES: usize = 256;
/// How many instance fields one class may declare. Each use of a name searches them all.
const MOST_FIELDS: usize = 1000;
