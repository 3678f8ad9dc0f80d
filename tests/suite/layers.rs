//! Each folder of `src` names only those that docs/architecture.md lists above it.

use std::fs;
use std::path::{Path, PathBuf};

/// The modules of the crate, in the order of the map's rows.
fn layers() -> Vec<&'static str> {
    let rows = include_str!("../../docs/architecture.md").lines().filter(|line| line.starts_with("| `"));
    let folders = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`'));
    folders.filter_map(|folder| folder.strip_prefix("src/")).map(|name| name.trim_end_matches(".rs")).collect()
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter((path.extension() == Some("rs".as_ref())).then(|| path.to_owned())),
    }
}

#[test]
fn imports_point_one_way() {
    let (source, layers) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), layers());
    let mut faults = Vec::new();
    for file in rust_files(&source) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let own = path.iter().next().unwrap().to_str().unwrap();
        if ["lib", "internal", "bin"].contains(&own) || path.iter().any(|part| part == "tests") {
            continue;
        }
        let level = layers.iter().position(|layer| *layer == own).unwrap_or_else(|| panic!("the map lacks src/{own}"));
        let text = fs::read_to_string(&file).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for rest in line.split("crate::").skip(1) {
                let names = rest.strip_prefix('{').map_or_else(|| vec![rest], |list| list.split(", ").collect());
                let used =
                    names.iter().filter_map(|name| name.split(|c: char| !c.is_alphanumeric() && c != '_').next());
                let above = used.filter(|used| layers[level + 1..].contains(used));
                faults.extend(above.map(|used| format!("{} uses {used}", path.display())));
            }
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}
