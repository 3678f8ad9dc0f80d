//! The integration tests, as one binary so that they link once.

mod closing;
mod collections;
mod conformance;
mod files;
mod inspect;
mod library;
mod support;
mod syntax;
