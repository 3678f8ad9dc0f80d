//! Scripts that are known to be valid.

use std::fs;
use std::path::Path;

/// The name and text of every conformance case and workload.
pub fn scripts() -> Vec<(String, String)> {
    let mut scripts = files("benches/workloads", "leat");
    for (file, text) in files("tests/conformance/cases", "cases") {
        for case in format!("\n{text}").split("\n=== ").skip(1) {
            let (name, rest) = case.split_once('\n').unwrap();
            let (script, _output) = rest.split_once("\n--- ").unwrap_or((rest, ""));
            scripts.push((format!("{file}/{name}"), script.to_owned()));
        }
    }
    scripts
}

fn files(folder: &str, extension: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut files: Vec<_> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .map(|path| (path.file_stem().unwrap().to_string_lossy().into_owned(), fs::read_to_string(&path).unwrap()))
        .collect();
    files.sort();
    files
}
