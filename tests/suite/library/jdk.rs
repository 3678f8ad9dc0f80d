//! Reads the list that `tools/jdk_signatures` records, and takes Java's headers and signatures apart.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

/// The texts of one kind of fact about a class: `class`, `header`, `function`, or a kind of member.
pub fn facts(class: &str, kind: &str) -> Vec<&'static str> {
    static FACTS: LazyLock<HashMap<(&str, &str), Vec<&str>>> = LazyLock::new(|| {
        let mut facts = HashMap::<_, Vec<_>>::new();
        for line in include_str!("jdk_signatures.txt").lines() {
            let [class, kind, text] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("bad line: {line}") };
            facts.entry((class, kind)).or_default().push(text);
        }
        facts
    });
    let all: &HashMap<(&str, &str), _> = &FACTS;
    all.get(&(class, kind)).cloned().unwrap_or_default()
}

pub struct Header<'a> {
    /// `final class`, `interface`.
    pub kind: String,
    /// The name with its type parameters.
    pub own: &'a str,
    pub supertypes: Vec<&'a str>,
}

impl<'a> Header<'a> {
    pub fn parse(text: &'a str) -> Header<'a> {
        let words = split(text, ' ');
        let at = words.iter().position(|word| word.starts_with(char::is_uppercase)).expect(text);
        let supertypes = words[at + 1..].iter().filter(|word| !["extends", "implements"].contains(word));
        let supertypes = supertypes.map(|word| word.trim_end_matches(',')).collect();
        Header { kind: words[..at].join(" "), own: words[at], supertypes }
    }

    pub fn recorded(class: &str) -> Option<Header<'static>> {
        facts(class, "header").first().map(|text| Header::parse(text))
    }
}

/// A type without its type arguments.
pub fn raw(written: &str) -> &str {
    written.split('<').next().unwrap()
}

/// All the supertypes of a type, with their type arguments.
pub fn supertypes(written: &str) -> BTreeSet<String> {
    let direct = Header::recorded(raw(written)).into_iter().flat_map(|header| header.supertypes);
    let direct = direct.map(|supertype| as_seen_from(written, supertype));
    direct.flat_map(|supertype| supertypes(&supertype).into_iter().chain([supertype])).collect()
}

/// The members of one kind that a class declares or inherits, in its own type variables.
pub fn members(class: &str, kind: &str) -> Vec<String> {
    let mut members: Vec<_> = facts(class, kind).into_iter().map(String::from).collect();
    if kind == "constructor" {
        return members;
    }
    for supertype in supertypes(class).iter().map(String::as_str).chain(["Object"]) {
        if kind != "static" || Header::recorded(raw(supertype)).is_some_and(|header| header.kind != "interface") {
            members.extend(facts(raw(supertype), kind).iter().map(|text| as_seen_from(supertype, text)));
        }
    }
    members
}

/// Puts the type arguments of `written` in the place of its class's variables.
fn as_seen_from(written: &str, text: &str) -> String {
    let variables = type_arguments(Header::recorded(raw(written)).unwrap().own);
    let variables = variables.into_iter().map(|variable| variable.split(' ').next().unwrap());
    let given: HashMap<_, _> = variables.zip(type_arguments(written)).collect();
    let is_mark = |char: char| !char.is_alphanumeric() && char != '_';
    let pieces = text.split_inclusive(is_mark).flat_map(|piece| {
        let word = piece.trim_end_matches(is_mark);
        [given.get(word).copied().unwrap_or(word), &piece[word.len()..]]
    });
    pieces.collect()
}

fn type_arguments(written: &str) -> Vec<&str> {
    written.split_once('<').map_or(Vec::new(), |(_, rest)| split(&rest[..rest.len() - 1], ','))
}

/// The name in a signature, and its parameters.
pub fn name_and_parameters(signature: &str) -> (&str, Vec<&str>) {
    let (before, after) = signature.split_once('(').unwrap_or((signature, ")"));
    (before.rsplit(' ').next().unwrap(), split(after.split(')').next().unwrap(), ','))
}

/// Splits at each separator that stands outside angle brackets.
fn split(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|char| {
        depth += i32::from(char == '<') - i32::from(char == '>');
        char == separator && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).collect()
}
