//! Every member has a line of help and an example, and the example prints what it says.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use leat::internal::library;
use leat::internal::library::Access;
use leat::internal::library::Permissions;
use leat::{Engine, Value};

#[test]
fn every_example_gives_its_stated_value() {
    let (mut seen, mut failures) = (HashSet::new(), Vec::new());
    for class in library::classes() {
        for member in class.own_members() {
            let name = format!("{}.{}", class.written_name(), member.name);
            assert!(!member.help().is_empty(), "{name} has no help");
            let (script, expected) = member.example().unwrap_or_else(|| panic!("{name} has no example"));
            if seen.insert((script, expected)) {
                let found = run(script);
                if found.trim() != expected {
                    failures.push(format!("{name}: {script}\n  stated {expected}\n  found  {found}"));
                }
            }
        }
    }
    assert!(seen.len() > 1000, "only {} examples were found", seen.len());
    assert!(failures.is_empty(), "{} examples failed\n{}", failures.len(), failures.join("\n"));
}

/// What the script prints, or else its value.
fn run(script: &str) -> String {
    let (folder, mut access, mut engine) = (tempfile::tempdir().unwrap(), Access::everything(), Engine::new());
    if script.contains("\"data") {
        crate::support::copy_data(folder.path());
    }
    access.set_working_folder(folder.path()).unwrap();
    engine.set_service(access).set_service(Permissions { exit: true, environment: true });
    let printed = Arc::new(Mutex::new(String::new()));
    let sink = printed.clone();
    engine.set_stdin(std::io::empty()).on_print(move |text| sink.lock().unwrap().push_str(text));
    engine.on_print_error(|_| ()).on_warning(move |warning| panic!("an example leaks: {warning}"));
    let value = engine.eval::<Value>(script).map_or_else(|error| format!("{error:?}"), |value| value.to_string());
    Some(printed.lock().unwrap().clone()).filter(|printed| !printed.is_empty()).unwrap_or(value)
}
