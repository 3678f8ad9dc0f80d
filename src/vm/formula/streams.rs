//! The stream methods that can be inlined in a formula.

use super::calls::unknown;
use crate::formula::{InnerStage, InnerStream, Integer, NONE, Term, Traced, Tracer};
use crate::library::class_named;
use crate::library::system::GLOBALS;
use crate::value::Word;
use crate::value::{ElementType, Member, Primitive, Value};

/// A static method that starts a stream.
pub fn source(tracer: &mut Tracer, member: &'static Member, args: &[Term]) -> Traced {
    let is_of = |class| class_named(class).is_some_and(|class| class.declares(member));
    let sample = args.first().and_then(Term::sample);
    let kind = match &sample {
        Some(Value::Array(array)) => match array.element {
            ElementType::Primitive(Primitive::Int | Primitive::Long) => Some(Primitive::Long),
            ElementType::Primitive(Primitive::Double) => Some(Primitive::Double),
            _ => None,
        },
        _ => None,
    };
    let is_of_ints = is_of("IntStream") || is_of("LongStream");
    match (member.name, args) {
        ("range" | "rangeClosed", [start, end]) if is_of_ints || GLOBALS.declares(member) => {
            let (start, mut end) = (tracer.int(start)?, tracer.int(end)?);
            if member.name == "rangeClosed" {
                let one = tracer.constant(1);
                end = tracer.integer(Integer::Add, end, one);
            }
            Ok(tracer.stream(start, end, None, Some(Primitive::Long)))
        }
        ("stream", [array]) if is_of("Arrays") && matches!(sample, Some(Value::Array(_))) => over(tracer, array, kind),
        ("of", [array]) if is_of_ints && kind == Some(Primitive::Long) => over(tracer, array, kind),
        ("of", [array]) if is_of("DoubleStream") && kind == Some(Primitive::Double) => over(tracer, array, kind),
        _ => Err(unknown(member.name)),
    }
}

/// A stream over a whole array or list.
pub fn over(tracer: &mut Tracer, container: &Term, kind: Option<Primitive>) -> Traced {
    let length = tracer.length(container).and_then(|length| tracer.int(&length))?;
    Ok(tracer.stream(NONE, length, Some(container.clone()), kind))
}

pub fn operation(tracer: &mut Tracer, stream: &InnerStream, name: &str, args: &[Term]) -> Traced {
    let kind = match name {
        "mapToInt" | "mapToLong" | "asLongStream" => Some(Primitive::Long),
        "mapToDouble" | "asDoubleStream" => Some(Primitive::Double),
        "mapToObj" | "boxed" => None,
        _ => stream.kind,
    };
    // Anything else is refused by the stream even if it has no elements.
    let is_function = |term: &Term| {
        matches!(term, Term::Closure(..)) || matches!(tracer.known_input(term), Some((_, Value::Function(_))))
    };
    if !args.iter().all(is_function) {
        return Err(unknown(name));
    }
    match (name, args) {
        ("map" | "mapToInt" | "mapToLong" | "mapToDouble" | "mapToObj", [function]) => {
            tracer.extend(stream, Some(InnerStage::Map(function.clone())), kind)
        }
        ("filter", [function]) => tracer.extend(stream, Some(InnerStage::Filter(function.clone())), kind),
        ("boxed" | "asLongStream" | "asDoubleStream", []) => tracer.extend(stream, None, kind),
        // A sum that overflows only on the way is left to the element machine.
        ("count" | "sum", []) if name == "count" || kind == Some(Primitive::Long) => {
            let total = tracer.fold(stream, |tracer, total, element| {
                let more = if name == "count" { tracer.constant(1) } else { tracer.int(&element)? };
                Ok((tracer.integer(Integer::Add, total, more), NONE))
            })?;
            Ok(Term::Word(Word::Int, total))
        }
        ("anyMatch" | "allMatch" | "noneMatch", [predicate]) => {
            let found = tracer.fold(stream, |tracer, _, element| {
                let holds = tracer.holds(predicate, &element)?;
                let is_sought = if name == "allMatch" { tracer.not(holds) } else { holds };
                Ok((is_sought, is_sought))
            })?;
            Ok(Term::Word(Word::Bool, if name == "anyMatch" { found } else { tracer.not(found) }))
        }
        _ => Err(unknown(name)),
    }
}
