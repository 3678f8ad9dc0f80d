//! `Files`, gathered from the files that declare its methods.

use super::{contents, entries, queries, walk};
use crate::value::NativeClass;

pub static FILES: NativeClass = NativeClass::new(
    "java.nio.file.Files",
    "Reads, writes, lists and manages files. A string serves as a path.",
    &[],
    &[contents::MEMBERS, walk::MEMBERS, entries::MEMBERS, queries::MEMBERS],
)
.declared_as("final class Files");
