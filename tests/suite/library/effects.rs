//! A call under `speculate` goes through only if it keeps to the allowed effects, whatever it is given.

use std::sync::Arc;

use leat::internal::compile::{Environment, Options, Script};
use leat::internal::library::{class_named, find_method};
use leat::internal::limits::{Budget, Limits};
use leat::internal::source::SourceId;
use leat::internal::value::{Ctx, Effects, Role};

/// The least effects under which a call gives an answer. `values` is a list of its receiver and arguments.
fn least_effects(name: &str, values: &str) -> Option<Effects> {
    [Effects::Pure, Effects::Reads, Effects::Writes, Effects::Any].into_iter().find(|&allowed| {
        let tree = leat::internal::syntax::parse(values, SourceId(0)).unwrap();
        let script = Script::compile(&tree, &Environment::default(), &Options::default()).unwrap();
        let budget = Arc::new(Budget::new(Limits::default(), Arc::default(), 0));
        let mut cx = Ctx::new(script.instantiate(), Arc::default(), budget);
        let args = script.run(&mut cx, &[]).and_then(|list| cx.elements(&list)).unwrap();
        let member = match name.split_once('.') {
            Some((class, name)) => class_named(class).unwrap().find(Role::Static, name, args.len()),
            None => find_method(&args[0], name, args.len() - 1),
        };
        cx.speculate(allowed, |cx| (member.unwrap().run)(cx, &args)).is_some()
    })
}

#[test]
fn a_call_needs_the_effects_that_it_has() {
    for (name, values, expected) in [
        ("Math.max", "[1, 2]", Effects::Pure),
        ("toUpperCase", r#"["a"]"#, Effects::Pure),
        ("length", r#"[new StringBuilder("a")]"#, Effects::Reads),
        ("contains", r#"["a", new StringBuilder("a")]"#, Effects::Reads),
        ("get", "[new HashMap<>(Map.of(1, 2)), 1]", Effects::Reads),
        ("get", "[new LinkedHashMap<>(4, 0.75, true), 1]", Effects::Writes),
        ("add", "[[], 1]", Effects::Writes),
        ("List.copyOf", "[[1]]", Effects::Reads),
        ("List.copyOf", "[Stream.of(1)]", Effects::Any),
        ("filter", "[Stream.of(1), x -> true]", Effects::Any),
        ("Math.random", "[]", Effects::Any),
    ] {
        assert_eq!(least_effects(name, values), Some(expected), "{name} on {values}");
    }
}

#[test]
fn functions_of_the_library_guard_themselves() {
    for (name, values, expected) in [
        ("compare", r#"[String.CASE_INSENSITIVE_ORDER, "a", "B"]"#, Effects::Pure),
        ("test", "[Predicate.isEqual([1]), [1]]", Effects::Reads),
        ("compare", "[Map.Entry.comparingByValue(), Map.entry(1, 2), Map.entry(3, 4)]", Effects::Reads),
        ("ifPresent", "[Optional.of(1), new IntSummaryStatistics()]", Effects::Writes),
        ("ifPresent", "[Optional.of(1), Stream.builder()]", Effects::Writes),
        ("accept", "[Collectors.toList().accumulator(), [], 1]", Effects::Any),
    ] {
        assert_eq!(least_effects(name, values), Some(expected), "{name} on {values}");
    }
}
