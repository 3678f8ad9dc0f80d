//! Every class's header and every member's signatures, held against those recorded from JDK 25.

use std::collections::BTreeSet;

use leat::internal::library::{ARRAY, classes};
use leat::internal::value::{Member, NativeClass, Role, TypeLine};

use super::jdk::{self, Header, name_and_parameters, raw};

fn is_java(class: &NativeClass) -> bool {
    !class.declaration.starts_with("leat ")
}

fn is_recorded(class: &NativeClass) -> bool {
    jdk::facts(&class.written_name(), "class").contains(&class.name)
}

fn report(faults: BTreeSet<String>) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), Vec::from_iter(faults).join("\n"));
}

#[test]
fn every_class_of_the_jdk_is_recorded() {
    let missing = classes().filter(|class| is_java(class) && !is_recorded(class));
    let missing: String = missing.map(|class| format!(" '{}'", class.name)).collect();
    assert!(
        missing.is_empty(),
        "jdk_signatures.txt lacks classes. With JDK 25, run\n    tools/jdk_signatures{missing}\n\
         If Java has no such class, start its header with `leat `."
    );
}

#[test]
fn headers_are_those_of_the_jdk() {
    let library: BTreeSet<_> = classes().filter(|class| is_java(class)).map(NativeClass::written_name).collect();
    let mut faults = BTreeSet::new();
    for class in classes() {
        let (name, mut lines) = (class.written_name(), class.declaration.lines());
        let mut fault = |text: String| faults.insert(format!("{name}: {text}"));
        let Some(header) = lines.next().map(Header::parse) else {
            fault(format!("it needs `.declared_as(...)`; the JDK has {:?}", jdk::facts(&name, "header")));
            continue;
        };
        if raw(header.own) != name {
            fault(format!("its header names `{}`", header.own));
        }
        if !is_recorded(class) {
            continue;
        }
        let recorded = Header::recorded(&name).unwrap();
        if (&header.kind, header.own) != (&recorded.kind, recorded.own) {
            fault(format!("its header should start with `{} {}`", recorded.kind, recorded.own));
        }
        let function = jdk::facts(&name, "function");
        if !lines.eq(function.iter().copied()) {
            fault(format!("the lines after its header should be {function:?}"));
        }
        let mut expected = jdk::supertypes(&name);
        expected.retain(|supertype| library.contains(raw(supertype)));
        for wrong in header.supertypes.iter().filter(|supertype| !expected.contains(**supertype)) {
            fault(format!("`{wrong}` is none of its supertypes in the library, which are {expected:?}"));
        }
        let implied = (header.kind == "enum").then(|| format!("Enum<{name}>"));
        for stated in header.supertypes.iter().copied().chain(implied.as_deref()) {
            let above = jdk::supertypes(stated);
            expected.retain(|supertype| supertype != stated && !above.contains(supertype));
        }
        if !expected.is_empty() {
            fault(format!("its header leaves out {expected:?}"));
        }
    }
    report(faults);
}

#[test]
fn every_member_has_signatures_that_fit_it() {
    let names: BTreeSet<_> = classes().map(NativeClass::written_name).collect();
    let mut faults = BTreeSet::new();
    for class in classes() {
        for member in class.own_members() {
            if member.type_lines().next().is_none() {
                let (owner, recorded) = (class.written_name(), namesakes(&class.written_name(), member));
                faults.insert(format!("{owner}.{} has no signature; the JDK has {recorded:?}", member.name));
            }
            for line in member.type_lines() {
                let (name, parameters) = name_and_parameters(line.text);
                let repeats = parameters.last().is_some_and(|last| last.ends_with("..."));
                let mut counts = parameters.len() - usize::from(repeats)..=parameters.len();
                if name != member.name || !counts.any(|count| member.accepts(count)) {
                    faults.insert(format!("`{}` does not fit `{}`", line.text, member.signature()));
                }
                for owner in line.owners().filter(|owner| !names.contains(*owner)) {
                    faults.insert(format!("{owner}: {}: the owner is no class of the library", line.text));
                }
            }
        }
    }
    report(faults);
}

#[test]
fn java_lines_are_in_the_jdk_and_leat_lines_are_not() {
    // Reflection does not show the `clone` that the language gives arrays.
    let unrecorded = classes().filter(|class| is_java(class) && !is_recorded(class)).chain([&ARRAY]);
    let unrecorded: BTreeSet<_> = unrecorded.map(NativeClass::written_name).collect();
    let (mut faults, mut count) = (BTreeSet::new(), 0);
    for member in classes().flat_map(|class| class.own_members()) {
        for line in member.type_lines() {
            for owner in line.owners().filter(|owner| !unrecorded.contains(*owner)) {
                faults.extend(fault_of(member, line, owner).map(|fault| format!("{owner}: {}\n  {fault}", line.text)));
                count += 1;
            }
        }
    }
    assert!(count > 2000, "only {count} signatures were found");
    report(faults);
}

fn fault_of(member: &Member, line: TypeLine, owner: &str) -> Option<String> {
    let recorded = namesakes(owner, member);
    if line.is_java {
        return (!recorded.iter().any(|text| text == line.text)).then(|| format!("the JDK has {recorded:?}"));
    }
    // Beside Java's own line, leat may give the same overload wider type arguments.
    let is_declared = |text: &str| member.type_lines().any(|other| other.is_java && other.text == text);
    let same = recorded.iter().find(|text| erased(text) == erased(line.text))?;
    (same == line.text || !is_declared(same)).then(|| format!("it is marked `leat`, but the JDK has `{same}`"))
}

fn erased(signature: &str) -> Vec<&str> {
    name_and_parameters(signature).1.into_iter().map(raw).collect()
}

/// The signatures that the JDK's class has under a member's name and role.
fn namesakes(class: &str, member: &Member) -> Vec<String> {
    let kind = match member.role {
        Role::Method => "method",
        Role::Static => "static",
        Role::Constructor => "constructor",
        Role::Constant => "constant",
    };
    let mut recorded = jdk::members(class, kind);
    recorded.retain(|text| name_and_parameters(text).0 == member.name);
    recorded
}
