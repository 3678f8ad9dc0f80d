//! The library's declarations, held against their examples, the JDK's names and signatures, and the reference pages.

mod effects;
mod examples;
mod jdk;
mod jdk_names;
mod reference;
mod run_state;
mod signatures;
