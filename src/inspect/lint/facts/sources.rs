//! Which types, constructors and calls give streams, collections and open files.

use super::{Analysis, Call, Fact, Flow};
use crate::inspect::lint::survey::Survey;
use crate::source::Span;
use crate::syntax::ast::{Expression, ExpressionKind, New, Type};

const SIZED_COLLECTION: Fact = Fact::Collection { is_sized: true, is_unsynchronized: false };

pub fn of_type(survey: &Survey, declared: Option<&Type>) -> Fact<'static> {
    match library_name(survey, declared) {
        Some(name) if is_stream_class(name) => Fact::Stream(Flow { is_boxed: name == "Stream", ..Flow::default() }),
        Some("List" | "ArrayList" | "LinkedList") => SIZED_COLLECTION,
        Some("Collection" | "Set" | "Queue" | "Deque") => {
            Fact::Collection { is_sized: false, is_unsynchronized: false }
        }
        Some("Random") => Fact::Random,
        _ => Fact::Unknown,
    }
}

pub fn of_new(analysis: &Analysis, new: &New, span: Span) -> Fact<'static> {
    // A wrapper is left to close its file only if nothing else has a name for that.
    let wraps_file = || {
        let inner = new.arguments.first().and_then(|argument| analysis.chain_of(argument));
        inner.is_some_and(|inner| inner.site.variable.is_none() && matches!(inner.result, Fact::File(_)))
    };
    match library_name(analysis.survey, Some(&new.class)).filter(|_| new.body.is_none()) {
        Some("ArrayList" | "LinkedList" | "ArrayDeque" | "PriorityQueue" | "HashSet" | "LinkedHashSet" | "TreeSet") => {
            Fact::Collection { is_sized: true, is_unsynchronized: true }
        }
        Some("HashMap" | "LinkedHashMap" | "TreeMap" | "StringBuilder" | "StringJoiner") => Fact::Unsynchronized,
        Some("Random") => Fact::Random,
        Some("FileReader" | "FileWriter") => Fact::File(span),
        Some("BufferedReader" | "BufferedWriter" | "PrintWriter" | "Scanner") if wraps_file() => Fact::File(span),
        _ => Fact::Unknown,
    }
}

/// The result of a call that is no stream operation. `whole` takes in its receiver.
pub fn of_call<'a>(analysis: &Analysis<'a>, call: &Call<'a>, whole: Span) -> Fact<'a> {
    let survey = analysis.survey;
    let objects = Flow { is_boxed: true, ..Flow::default() };
    if let (Fact::Script | Fact::Unknown, Some(results)) = (call.receiver, survey.functions.get(call.name)) {
        let is_stream = |result: &Option<&Type>| matches!(of_type(survey, *result), Fact::Stream(_));
        let is_certain = matches!(call.receiver, Fact::Script) && results.iter().take(MOST_OVERLOADS).all(is_stream);
        return if is_certain && results.len() <= MOST_OVERLOADS {
            Fact::Stream(Flow::default())
        } else {
            Fact::Unknown
        };
    }
    Fact::Stream(match (call.receiver, call.name) {
        (Fact::Class(class), _) if is_stream_class(class) => return of_factory(analysis, class, call, whole),
        (Fact::Class("List" | "Set"), "of" | "copyOf") | (Fact::Class("Arrays"), "asList") => return SIZED_COLLECTION,
        (Fact::Class("ThreadLocalRandom"), "current") => return Fact::Random,
        (Fact::Class("Files"), "newBufferedReader" | "newBufferedWriter") => return Fact::File(whole),
        (Fact::File(_), "append" | "printf" | "format" | "useDelimiter" | "useLocale") => return call.receiver,
        (Fact::File(opened), "tokens" | "findAll") => Flow { opened_at: Some(opened), ..objects },
        (Fact::File(_), "lines") | (Fact::Script, "csv" | "json") => objects,
        (Fact::Class("Files"), "find") => Flow { opened_at: Some(whole), ..objects },
        (Fact::Class("Files"), "lines" | "list" | "walk") | (Fact::Script, "lines")
            if call.arguments.iter().skip(1).all(|argument| is_option(analysis, argument)) =>
        {
            Flow { opened_at: Some(whole), ..objects }
        }
        (Fact::Script, "range") | (Fact::Class("Arrays"), "stream") => Flow { is_sized: true, ..Flow::default() },
        (Fact::Random, "ints" | "longs" | "doubles") => {
            // With no count these are sized all the same, at the largest long.
            let endless_source = call.arguments.len().is_multiple_of(2).then_some(whole);
            Flow { is_sized: true, endless_source, ..Flow::default() }
        }
        (Fact::Collection { .. } | Fact::Unknown, "stream" | "parallelStream") if call.arguments.is_empty() => Flow {
            is_sized: matches!(call.receiver, Fact::Collection { is_sized: true, .. }),
            is_parallel: call.name == "parallelStream",
            ..objects
        },
        (Fact::Unknown, "chars" | "codePoints") | (Fact::Script, "stdin") => Flow::default(),
        _ => return Fact::Unknown,
    })
}

/// Bounds the work for each call, whatever a script declares.
const MOST_OVERLOADS: usize = 16;

/// The result of a static method of `Stream` or one of its siblings.
fn of_factory(analysis: &Analysis, class: &str, call: &Call, whole: Span) -> Fact<'static> {
    let plain = Flow { is_boxed: class == "Stream", ..Flow::default() };
    Fact::Stream(match (call.name, call.arguments) {
        ("of" | "ofNullable" | "empty", elements) => {
            Flow { is_sized: true, may_be_single: elements.len() < 2, ..plain }
        }
        ("range" | "rangeClosed", _) => Flow { is_sized: true, ..plain },
        ("generate", [_]) | ("iterate", [_, _]) => Flow { endless_source: Some(whole), ..plain },
        ("iterate" | "defer", _) => plain,
        ("concat", parts) => parts.iter().fold(plain, |joined, part| match analysis.fact_of(part) {
            Fact::Stream(part) => Flow {
                is_parallel: joined.is_parallel || part.is_parallel,
                endless_source: joined.endless_source.or(part.endless_source),
                ..joined
            },
            _ => joined,
        }),
        _ => return Fact::Unknown,
    })
}

/// Whether an argument is a depth, a charset or an option, rather than a function that the stream is closed after.
fn is_option(analysis: &Analysis, argument: &Expression) -> bool {
    let start = analysis.chain_of(argument).map(|chain| chain.start);
    matches!(argument.kind, ExpressionKind::Literal(_))
        || matches!(start, Some(Fact::Class("StandardCharsets" | "Charset" | "FileVisitOption" | "UTF_8")))
}

fn is_stream_class(name: &str) -> bool {
    matches!(name, "Stream" | "IntStream" | "LongStream" | "DoubleStream")
}

fn library_name<'a>(survey: &Survey, written: Option<&'a Type>) -> Option<&'a str> {
    written?.simple_name().filter(|name| !survey.types.contains(name))
}
