//! What is known of the library's types, and of the streams, collections and open files that its members give.

use super::{Call, Fact, Facts, Flow};
use crate::analyze::Declarations;
use crate::analyze::tree::ExpressionKind;
use crate::analyze::types::{ClassRef, Type};

/// Whether a type is this class of the library, or one of the library's below it.
pub fn is_library(known: &Declarations, ty: &Type, class: &str) -> bool {
    matches!(ty.class(), Some(ClassRef::Native(_))) && known.as_named(ty, class).is_some()
}

pub fn of_type(known: &Declarations, ty: &Type) -> Fact {
    let Some(name) = ty.class().and_then(ClassRef::library_name) else { return Fact::Unknown };
    match name {
        "ArrayList" | "LinkedList" | "ArrayDeque" | "PriorityQueue" | "HashSet" | "LinkedHashSet" | "TreeSet" => {
            Fact::Collection { is_sized: true, is_unsynchronized: true }
        }
        "HashMap" | "LinkedHashMap" | "TreeMap" | "StringBuilder" | "StringJoiner" => Fact::Unsynchronized,
        _ if is_library(known, ty, "BaseStream") => Fact::Stream(Flow::default()),
        _ if is_library(known, ty, "Collection") => {
            Fact::Collection { is_sized: is_library(known, ty, "List"), is_unsynchronized: false }
        }
        _ => Fact::Unknown,
    }
}

/// The result of a call that is no stream operation.
pub fn of_call(facts: &Facts, call: &Call) -> Fact {
    let (ty, whole) = (&facts.tree[call.id].ty, facts.tree[call.id].span);
    let receiver = call.receiver.map_or(Fact::Unknown, |receiver| facts.of(receiver));
    match (receiver, call.name) {
        _ if facts.is_stream(call.id) => of_source(facts, call, receiver),
        (_, "of" | "copyOf") if call.is_of("Set") => Fact::Collection { is_sized: true, is_unsynchronized: false },
        (Fact::File(_), "append" | "printf" | "format" | "useDelimiter" | "useLocale") => receiver,
        _ if call.receiver.is_none() && is_library(facts.known, ty, "AutoCloseable") && opens_file(facts, call) => {
            Fact::File(whole)
        }
        _ => Fact::Unknown,
    }
}

/// Whether a constructor or a static method that gives something to close opens a file for it.
fn opens_file(facts: &Facts, call: &Call) -> bool {
    const OPENERS: [&str; 5] = ["Files", "FileReader", "FileWriter", "FileInputStream", "FileOutputStream"];
    // A wrapper is left to close its file only if nothing else has a name for that.
    let is_unnamed_file = |inner: Call| inner.receiver.is_none() && matches!(facts.of(inner.id), Fact::File(_));
    OPENERS.iter().any(|class| call.is_of(class))
        || call.arguments.first().and_then(|first| facts.call(*first)).is_some_and(is_unnamed_file)
}

/// The stream that a call starts.
fn of_source(facts: &Facts, call: &Call, receiver: Fact) -> Fact {
    let (plain, whole, count) = (Flow::default(), facts.tree[call.id].span, call.arguments.len());
    let endless_source = Some(whole).filter(|_| !facts.use_of(call.id).may_abort);
    let is_distinct = call.receiver.is_some_and(|it| is_library(facts.known, &facts.tree[it].ty, "Set"));
    Fact::Stream(match (receiver, call.name) {
        (Fact::File(opened), "tokens" | "findAll") => Flow { opened_at: Some(opened), ..plain },
        (Fact::Collection { is_sized, .. }, "stream") => Flow { is_sized, is_distinct, ..plain },
        (Fact::Collection { is_sized, .. }, "parallelStream") => {
            Flow { is_sized, is_distinct, is_parallel: true, ..plain }
        }
        // With no count these are sized all the same, at the largest long.
        (_, "ints" | "longs" | "doubles") if call.is_of("RandomGenerator") => {
            Flow { is_sized: true, endless_source: endless_source.filter(|_| count.is_multiple_of(2)), ..plain }
        }
        (_, "parallelStream") if call.is_of("Collection") => Flow { is_parallel: true, ..plain },
        _ if let Some(receiver) = call.receiver => {
            let ty = &facts.tree[receiver].ty;
            let may_be_single =
                ["Optional", "OptionalInt", "OptionalLong", "OptionalDouble"].iter().any(|it| ty.is(it));
            Flow { may_be_single, ..plain }
        }
        // What is left is a static method of the library.
        (_, "lines" | "list" | "walk" | "find") if !may_take_over(facts, call) => {
            Flow { opened_at: Some(whole), ..plain }
        }
        (_, "of" | "ofNullable" | "empty") => {
            Flow { is_sized: true, may_be_single: elements(facts, call) < 2, ..plain }
        }
        (_, "range" | "rangeClosed") => Flow { is_sized: true, is_distinct: true, ..plain },
        (_, "stream") if call.is_of("Arrays") => Flow { is_sized: true, ..plain },
        (_, "generate" | "iterate") if count < 3 => Flow { endless_source, ..plain },
        (_, "concat") => call.arguments.iter().fold(plain, |joined, part| match facts.of(*part) {
            Fact::Stream(part) => Flow {
                is_parallel: joined.is_parallel || part.is_parallel,
                endless_source: joined.endless_source.or(part.endless_source),
                ..joined
            },
            _ => joined,
        }),
        _ => plain,
    })
}

/// Whether a call that opens a file may be given a function, which the stream is closed after.
fn may_take_over(facts: &Facts, call: &Call) -> bool {
    let last = call.arguments.iter().skip(1).next_back().map(|last| &facts.tree[*last].ty);
    call.name != "find" && last.is_some_and(|ty| ty.is_open() || matches!(ty, Type::Function(_)) || ty.is("Function"))
}

/// How many are written out. The Java dialect has gathered them in an array.
fn elements(facts: &Facts, call: &Call) -> usize {
    match call.arguments {
        [only] if matches!(facts.tree[*only].kind, ExpressionKind::Array(..)) => facts.tree.operands(*only).len(),
        all => all.len(),
    }
}
