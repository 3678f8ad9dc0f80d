//! Tools that show what a script does.

pub mod lint;
