//! Every member has a line of help and an example, and the example prints what it says.

use std::collections::HashSet;

use leat::library::system::Permissions;
use leat::{Engine, Value, library};

#[test]
fn every_example_gives_its_stated_value() {
    let (mut seen, mut failures) = (HashSet::new(), Vec::new());
    for class in library::classes() {
        for member in class.own_members() {
            let name = format!("{}.{}", super::written_name(class), member.name);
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

fn run(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut engine = Engine::new();
    engine.allow_write(folder.path()).unwrap().set_working_folder(folder.path()).unwrap();
    engine.set_service(Permissions { exit: true, environment: true });
    engine.set_stdin(std::io::empty()).on_print(|_| ()).on_print_error(|_| ());
    engine.on_warning(|warning| panic!("an example leaks: {warning}"));
    engine.eval::<Value>(script).map_or_else(|error| format!("{error:?}"), |value| value.to_string())
}
