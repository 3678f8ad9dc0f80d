//! Names of files: `Path`, the older `File`, and globs.

mod file;
mod file_settings;
mod glob;
mod members;
mod path;
mod spelling;

pub use file::{FILE, FILE_FILTER, FILENAME_FILTER, File};
pub use glob::name_filter;
pub use members::{PATH, PATHS};
pub use path::Path;
