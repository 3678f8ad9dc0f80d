//! Each public method of a listed JDK class is declared, or stands in docs/omitted.md with its reason.
//! `tools/jdk_methods` writes the list of names.

use std::collections::BTreeSet;

use leat::internal::library::{self, OBJECT, class_named};
use leat::internal::value::Role;

const JDK_METHODS: &str = include_str!("jdk_methods.txt");
const OMITTED: &str = include_str!("../../../docs/omitted.md");

/// Each class with one of its method names, and whether that is static.
fn jdk_methods() -> impl Iterator<Item = (&'static str, &'static str, bool)> {
    JDK_METHODS.lines().flat_map(|line| {
        let (heading, names) = line.split_once(':').unwrap();
        let (class, role) = heading.split_once(' ').unwrap();
        names.split_whitespace().map(move |name| (class, name, role == "static"))
    })
}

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

fn is_declared(class: &str, name: &str, is_static: bool) -> bool {
    let class = class_named(&class.replace('.', "$")).unwrap_or_else(|| panic!("there is no class {class}"));
    let role = if is_static { Role::Static } else { Role::Method };
    let is_functional = class.is_a(&library::ANY_FUNCTION) && !is_static;
    [class, &OBJECT].iter().flat_map(|class| class.all_members()).any(|it| it.name == name && it.role == role)
        || is_functional && library::FUNCTIONAL_METHODS.contains(&name)
}

#[test]
fn every_jdk_method_is_declared_or_explained() {
    let omitted = omitted();
    let missing: Vec<_> = jdk_methods()
        .filter(|&(class, name, is_static)| !is_declared(class, name, is_static) && !omitted.contains(&(class, name)))
        .collect();
    assert_eq!(missing, []);
}

#[test]
fn only_missing_methods_are_listed_as_omitted() {
    let missing = jdk_methods().filter(|&(class, name, is_static)| !is_declared(class, name, is_static));
    let missing: BTreeSet<_> = missing.map(|(class, name, _)| (class, name)).collect();
    assert_eq!(omitted().difference(&missing).collect::<Vec<_>>(), Vec::<&(&str, &str)>::new());
}
