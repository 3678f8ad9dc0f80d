//! Each public method that the JDK gives a class of the library is declared, or stands in docs/omitted.md with its reason.

use std::collections::{BTreeMap, BTreeSet};

use leat::internal::library::{self, OBJECT, classes};
use leat::internal::value::{NativeClass, Role};

use super::jdk::{self, name_and_parameters, raw};

const OMITTED: &str = include_str!("../../../docs/omitted.md");

fn omitted() -> BTreeSet<(&'static str, &'static str)> {
    let quoted = |cell: &'static str| cell.split('`').skip(1).step_by(2);
    let mut omitted = BTreeSet::new();
    for row in OMITTED.lines().filter(|line| line.starts_with("| `")) {
        let [_, classes, names, reason, _] = row.split('|').collect::<Vec<_>>()[..] else { panic!("bad row: {row}") };
        assert!(!reason.trim().is_empty(), "no reason in {row}");
        omitted.extend(quoted(classes).flat_map(|class| quoted(names).map(move |name| (class, name))));
    }
    omitted
}

fn is_declared(class: &NativeClass, name: &str, role: Role) -> bool {
    let has = |class: &NativeClass| class.all_members().iter().any(|it| it.name == name && it.role == role);
    if role == Role::Static {
        return has(class);
    }
    has(class) || has(&OBJECT) || class.declaration.contains('\n') && library::FUNCTIONAL_METHODS.contains(&name)
}

/// The names of the methods that each class lacks.
fn missing() -> BTreeSet<(String, String)> {
    let mut missing = BTreeSet::new();
    for class in classes().filter(|class| jdk::facts(&class.written_name(), "class").contains(&class.name)) {
        for (kind, role) in [("static", Role::Static), ("method", Role::Method)] {
            let signatures = jdk::members(&class.written_name(), kind);
            let names = BTreeSet::from_iter(signatures.iter().map(|signature| name_and_parameters(signature).0));
            let lacking = names.into_iter().filter(|name| !is_declared(class, name, role));
            missing.extend(lacking.map(|name| (class.written_name(), name.to_owned())));
        }
    }
    missing
}

#[test]
fn every_jdk_method_is_declared_or_explained() {
    let (omitted, mut unexplained) = (omitted(), BTreeMap::<_, Vec<_>>::new());
    for (class, name) in missing() {
        // A row holds for the classes below its own too.
        let above = jdk::supertypes(&class);
        if !above.iter().map(|it| raw(it)).chain([&*class]).any(|owner| omitted.contains(&(owner, &name))) {
            unexplained.entry(class).or_default().push(name);
        }
    }
    let rows = unexplained.iter().map(|(class, names)| format!("| `{class}` | `{}` |\n", names.join("`, `")));
    assert!(unexplained.is_empty(), "declare these, or add them to docs/omitted.md:\n{}", rows.collect::<String>());
}

#[test]
fn only_missing_methods_are_listed_as_omitted() {
    let missing = missing();
    let declared =
        omitted().into_iter().filter(|(class, name)| !missing.contains(&(class.to_string(), name.to_string())));
    assert_eq!(Vec::from_iter(declared), []);
}
