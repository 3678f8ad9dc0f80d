//! Why the library lacks a method of one of its classes. The page that users read is the only list.

const PAGE: &str = include_str!("../../docs/omitted.md");

/// The reason for leaving out a method that the JDK's class of this simple name has, itself or from one above it.
pub fn reason(class: &str, method: &str) -> Option<&'static str> {
    let above = super::class_named(class).map_or(&[][..], |class| class.supertypes);
    own_reason(class, method).or_else(|| above.iter().find_map(|supertype| reason(supertype.simple_name(), method)))
}

fn own_reason(class: &str, method: &str) -> Option<&'static str> {
    let names = |cell: &str, name: &str| cell.split('`').skip(1).step_by(2).any(|quoted| quoted == name);
    PAGE.lines().find_map(|row| match row.split('|').collect::<Vec<_>>()[..] {
        [_, classes, methods, reason, _] if names(classes, class) && names(methods, method) => Some(reason.trim()),
        _ => None,
    })
}
