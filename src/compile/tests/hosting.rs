//! Compiling once and running often, sessions, and limits.

use std::sync::Arc;

use super::{compile, context, parse, run};
use crate::analyze::Environment;
use crate::compile::{Options, Script, Session};
use crate::limits::Limits;
use crate::value::{Function, Value};

#[test]
fn variables_go_in_and_out_of_each_run() {
    let mut environment = Environment::default();
    environment.values.insert("half".into(), Function::native(1, |_, args| Ok((args[0].to_int()? / 2).into())).into());
    let options = Options { inputs: vec!["n".into()], keeps_variables: true };
    let tree = parse("var before = n; n = half(n); int plus(int k) { return n + k; } n > 3");
    let script = Script::compile(&tree, &environment, &options).unwrap();
    std::thread::scope(|threads| {
        for input in [6, 8] {
            let script = &script;
            threads.spawn(move || {
                let instance = script.instantiate();
                let cx = &mut context(instance.clone(), Limits::default());
                assert_eq!(script.run(cx, &[Value::Int(input)]).unwrap().to_bool().unwrap(), input == 8);
                assert_eq!(script.variable(&instance, "before").unwrap().to_int().unwrap(), input);
                assert_eq!(script.variable(&instance, "n").unwrap().to_int().unwrap(), input / 2);
                let plus = script.function("plus").unwrap();
                assert_eq!(cx.call(&plus, &[Value::Int(10)]).unwrap().to_int().unwrap(), input / 2 + 10);
            });
        }
    });
}

#[test]
fn a_function_refuses_the_globals_of_another_script() {
    let function = compile("var n = 1; var get() { return n; }").unwrap().function("get").unwrap();
    let cx = &mut context(compile("1").unwrap().instantiate(), Limits::default());
    assert!(cx.call(&function, &[]).unwrap_err().is("IllegalStateException"));
}

#[test]
fn a_session_sees_and_redefines_what_came_before() {
    let mut session = Session::default();
    session.set("$1", Value::Int(2));
    let inputs = [
        ("double rate = $1; var scale(n) { return n * rate; } var twice(n) { return scale(scale(n)); }", "void"),
        ("var kept = n -> twice(n); kept(1)", "4.0"),
        ("var rate = 3; kept(1)", "9"),
        ("var scale(n) { return n + 1; } var scale(a, b) { return a * b; }", "void"),
        ("kept(1) + scale(2, 5)", "13"),
        ("var broken = 1; nothing", "unknown name `nothing`"),
        ("broken", "unknown name `broken`"),
        ("import static java.lang.Math.*; record P(x) {} enum Grade { A } var old = new P(abs(-1));", "void"),
        ("record P(x, y) {} [old, new P(1, abs(-2)), old instanceof P, Grade.A]", "[P[x=1], P[x=1, y=2], false, A]"),
        ("void main() { rate = 0; }", "void"),
        ("rate", "3"),
    ];
    for (input, expected) in inputs {
        let script = session.compile(&parse(input), &Environment::default());
        assert_eq!(script.map_or_else(|error| error.message, |script| run(&script, Limits::default())), expected);
    }
    assert_eq!(Vec::from_iter(session.variables().into_iter().map(|(name, _)| name)), ["$1", "rate", "kept", "old"]);
    let signatures = Vec::from_iter(session.functions().into_iter().map(|(_, signature)| signature));
    assert_eq!(signatures, ["dynamic scale(n)", "dynamic scale(a, b)", "dynamic twice(n)", "void main()"]);
    assert_eq!(Vec::from_iter(session.types().iter().map(|class| class.name.clone())), ["Grade", "P"]);
}

#[test]
fn a_halt_skips_catch_and_finally_but_closes_resources() {
    let mut session = Session::default();
    let text = "var log = []; try (var r = () -> log.add(\"closed\")) { while (true) {} } catch (e) { log.add(\"caught\"); } finally { log.add(\"finally\"); }";
    let script = session.compile(&parse(text), &Environment::default()).unwrap();
    assert_eq!(run(&script, Limits { steps: Some(10_000), ..Limits::default() }), "Steps");
    assert_eq!(run(&session.compile(&parse("log"), &Environment::default()).unwrap(), Limits::default()), "[closed]");
}

#[test]
fn closures_and_recursion_leave_nothing_behind() {
    let token = Value::from(Function::native(0, |_, _| Ok(Value::Null)));
    let mut environment = Environment::default();
    environment.values.insert("token".into(), token.clone());
    let text = "
        var global; global = n -> n == 0 ? token : global(n - 1);
        var top(n) { return n == 0 ? token : top(n - 1); }
        class Node { static Node FIRST = new Node(); var next(other) { return other == null ? token : other.next(null); } }
        var outer(held) {
            var local(n) { return n == 0 ? held : local(n - 1); }
            var lambda = n -> n == 0 ? held : [n].map(k -> lambda(k - 1)).toList();
            return [local(2), lambda(2)];
        }
        [global(2), top(2), Node.FIRST.next(new Node()), outer(token)].size()";
    let script = Script::compile(&parse(text), &environment, &Options::default()).unwrap();
    assert_eq!(run(&script, Limits::default()), "4");
    drop((script, environment));
    assert!(matches!(&token, Value::Function(function) if Arc::strong_count(function) == 1));
}
