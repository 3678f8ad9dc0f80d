//! Resources close once and in order, and what is never closed is reported.

mod leaks;
mod pipelines;
mod property;
