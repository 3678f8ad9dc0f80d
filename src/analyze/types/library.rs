//! The types of the library's classes and members. Each is read when a script first needs it, and kept.

use std::cmp::Reverse;
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use parking_lot::RwLock;

use super::parse::Reader;
use super::{ClassRef, Header, Signature, Type};
use crate::library::{class_named, lang};
use crate::value::{Member, NativeClass, Role, TypeLine, exception};

/// One signature of a member.
pub struct Line {
    pub member: &'static Member,
    /// The class in terms of whose type parameters it is written.
    pub owner: ClassRef,
    pub signature: Signature,
    pub is_java: bool,
    pub is_hosts: bool,
}

/// A class by the name that scripts write: `List`, `Map.Entry`, `IOException`.
pub fn class(name: &str) -> Option<ClassRef> {
    let native = || if name.contains('.') { class_named(&name.replace('.', "$")) } else { class_named(name) };
    exception::class_named(name).map(ClassRef::Exception).or_else(|| native().map(ClassRef::Native))
}

/// The name that scripts write for a class: `Map.Entry`.
pub fn written_name(class: &NativeClass) -> String {
    class.name.rsplit('.').next().unwrap_or(class.name).replace('$', ".")
}

/// Whether the JDK has this class.
pub fn is_java(class: &NativeClass) -> bool {
    !class.declaration.starts_with("leat ")
}

/// A script's own classes have none here.
pub fn header(class: ClassRef) -> &'static Header {
    static HEADERS: LazyLock<RwLock<HashMap<usize, &Header>>> = LazyLock::new(RwLock::default);
    if let Some(header) = HEADERS.read().get(&class.address()) {
        return header;
    }
    let mut read = direct_header(class);
    read.ancestors = all_ancestors(&read.ancestors, header);
    HEADERS.write().entry(class.address()).or_insert_with(|| Box::leak(Box::new(read)))
}

fn direct_header(class: ClassRef) -> Header {
    let only = |ancestors| Header { ancestors, ..Header::default() };
    match class {
        ClassRef::Script(_) => Header::default(),
        ClassRef::Exception(class) => {
            let parent = class.supertypes.first().and_then(|parent| self::class(&parent.simple_name));
            only(vec![Type::of(parent.unwrap_or(ClassRef::Native(&lang::THROWABLE)))])
        }
        ClassRef::Native(class) if class.declaration.is_empty() => {
            only(class.supertypes.iter().map(|it| Type::of(ClassRef::Native(it))).collect())
        }
        ClassRef::Native(native) => {
            let mut reader = Reader::new(native.declaration.lines().next().unwrap_or_default());
            let mut header = reader.header();
            header.function = native.declaration.lines().nth(1).map(|method| reader.then(method).signature());
            if header.is_enum && !header.ancestors.iter().any(|it| it.is("Enum")) {
                header.ancestors.insert(0, Type::Class(ClassRef::Native(&lang::ENUM), [Type::of(class)].into()));
            }
            header
        }
    }
}

/// The direct supertypes with all of theirs, in the order of [`Header::ancestors`].
pub fn all_ancestors<'h>(direct: &[Type], header_of: impl Fn(ClassRef) -> &'h Header) -> Vec<Type> {
    let mut all: Vec<Type> = Vec::new();
    for above in direct {
        let Type::Class(class, arguments) = above else { continue };
        let header = header_of(*class);
        for (position, ancestor) in [above].into_iter().chain(&header.ancestors).enumerate() {
            if !ancestor.is("Object") && all.iter().all(|known| known.class() != ancestor.class()) {
                all.push(ancestor.substitute(if position == 0 { &[] } else { &header.parameters }, arguments));
            }
        }
    }
    all.sort_by_cached_key(|it| it.class().map(&header_of).map(|it| (it.is_interface, Reverse(it.ancestors.len()))));
    all
}

/// The signatures that values of this class have under one name, whichever of its supertypes declares them.
pub fn lines(class: &'static NativeClass, role: Role, name: &str) -> &'static [Line] {
    lines_with(class, role, name, true)
}

/// [`lines`], in which a host's members are untyped unless `host_types` is set.
pub fn lines_with(class: &'static NativeClass, role: Role, name: &str, host_types: bool) -> &'static [Line] {
    type Key = (usize, u8, &'static str, bool);
    static LINES: LazyLock<RwLock<HashMap<Key, &[Line]>>> = LazyLock::new(RwLock::default);
    let mut members = Vec::new();
    find_members(class, role, name, &mut members);
    let Some(first) = members.first() else { return &[] };
    let key = (std::ptr::from_ref(class).addr(), role as u8, first.name, host_types);
    if let Some(lines) = LINES.read().get(&key) {
        return lines;
    }
    let mut owners = vec![class];
    if role != Role::Constructor {
        let natives = header(ClassRef::Native(class)).ancestors.iter().filter_map(|it| match it.class() {
            Some(ClassRef::Native(above)) => Some(above),
            _ => None,
        });
        owners.extend(natives.chain([&lang::OBJECT]));
    }
    let mut lines: Vec<_> = owners.iter().flat_map(|owner| members.iter().flat_map(|it| read(it, owner))).collect();
    lines.retain(|line| host_types || !line.is_hosts);
    let is_typed = |member: &Member| member.type_lines().any(|line| host_types || !line.is_hosts);
    lines.extend(members.iter().filter(|member| !is_typed(member)).flat_map(|it| untyped(it, class)));
    LINES.write().entry(key).or_insert_with(|| lines.leak())
}

fn find_members(class: &NativeClass, role: Role, name: &str, found: &mut Vec<&'static Member>) {
    for member in class.own_members().filter(|member| member.role == role && member.name == name) {
        if !found.iter().any(|known| std::ptr::eq(*known, member)) {
            found.push(member);
        }
    }
    if role != Role::Constructor {
        class.supertypes.iter().for_each(|above| find_members(above, role, name, found));
    }
}

fn read(member: &'static Member, owner: &'static NativeClass) -> Vec<Line> {
    let name = written_name(owner);
    let is_owners = |line: &TypeLine| line.is_hosts && owner.declares(member) || line.owners().any(|own| own == name);
    let lines = member.type_lines().filter(is_owners).map(|line| {
        let mut reader = Reader::new(owner.declaration.lines().next().unwrap_or_default());
        reader.header();
        let (_, signature) = reader.then(line.text).signature();
        Line { member, owner: ClassRef::Native(owner), signature, is_java: line.is_java, is_hosts: line.is_hosts }
    });
    lines.collect()
}

/// A member that declares no types takes anything, in any number that it accepts.
fn untyped(member: &'static Member, class: &'static NativeClass) -> impl Iterator<Item = Line> {
    const MOST_LISTED: usize = 8;
    (0..=MOST_LISTED).filter(|count| member.accepts(*count)).map(move |count| {
        let mut signature = Signature { parameters: vec![Type::Dynamic; count], ..Signature::default() };
        if count == MOST_LISTED {
            signature.parameters.push(Type::Array(Arc::default()));
            signature.is_variadic = true;
        }
        Line { member, owner: ClassRef::Native(class), signature, is_java: true, is_hosts: false }
    })
}
