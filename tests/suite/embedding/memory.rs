//! A session's count of its memory follows what it holds, and nothing outlives its run.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use leat::{Engine, Error, ErrorKind, Function, HostType, Members, Serde, Session, Stream, Value};

#[derive(serde::Serialize, serde::Deserialize)]
struct Row {
    name: String,
}

struct Token;

impl HostType for Token {
    const NAME: &'static str = "Token";

    fn describe(_: &mut Members<Self>) {}
}

fn text() -> String {
    "x".repeat(100)
}

fn session() -> Session {
    let (mut engine, kept) = (Engine::new(), Mutex::new(Value::default()));
    engine
        .set_threads(3)
        .register_function("echo", |texts: Vec<String>| texts)
        .register_function("hold", move |value: Value| std::mem::replace(&mut *kept.lock().unwrap(), value).is_null())
        .register_function("fail", || Err::<(), _>(Error::exception("IOException", text())))
        .register_function("rows", || Stream::new([text(), text()]).on_close(|| ()))
        .register_function("apply", |f: Function| f.call::<Value>((text(),)));
    let mut session = engine.session();
    let declarations = r#"
        var ballast = new long[100_000]; Object kept = null;
        void ignore(x) {}
        void keep(x) { kept = x; }
        void grow(list) { list.add("x".repeat(100)); }
        long count(s) { return s.count(); }
        var make() { return range(0, 5).mapToObj(n -> "x".repeat(100)).toList(); }
        void raise() { throw new IllegalStateException("x".repeat(100)); }"#;
    session.eval::<()>(declarations).unwrap();
    session
}

type Round = fn(&mut Session) -> leat::Result<()>;

const ROUNDS: &[(&str, Round)] = &[
    ("arguments", |s| s.call("ignore", (vec![text()],))),
    ("kept arguments", |s| s.call("keep", (BTreeMap::from([(text(), Serde(Row { name: text() }))]),))),
    ("values made beforehand", |s| s.call("keep", (Value::array(&[0; 100]),))),
    ("lent values", |s| s.call("ignore", (&Value::new(vec![text()])?,))),
    ("lent values that are kept", |s| s.call("keep", (&Value::new(vec![text()])?,))),
    ("lent values that grow", |s| s.call("grow", (&Value::new(vec![text()])?,))),
    ("lent parts", |s| s.call("ignore", (Value::new(vec![&Value::new(text())?])?,))),
    ("values changed by the host", |s| {
        let list = Value::new(vec![text()])?;
        list.call_method::<()>("add", (text(),))?;
        s.call("keep", (list,))
    }),
    ("host objects", |s| s.call("keep", (Value::new(Token)?,))),
    ("host streams", |s| s.call("count", (Stream::new([text()]).on_close(|| ()),))),
    ("variables", |s| s.set("kept", Value::new(text())?)?.get::<String>("kept").map(drop)),
    ("copied results", |s| s.call::<Vec<String>>("make", ()).map(drop)),
    ("held results", |s| s.call::<Vec<Value>>("make", ()).map(drop)),
    ("results dropped elsewhere", |s| {
        s.call::<Value>("make", ()).map(|all| std::thread::spawn(|| drop(all)).join().unwrap())
    }),
    ("results passed back", |s| s.call("keep", (s.call::<Value>("make", ())?,))),
    ("results of another script", |s| s.call("ignore", (Engine::new().eval::<Value>("[\"x\".repeat(100)]")?,))),
    ("streams read", |s| s.call::<Stream<String>>("make", ())?.take(2).try_for_each(|item| item.map(drop))),
    ("serde", |s| s.eval::<Serde<Row>>("Map.of(\"name\", \"x\".repeat(100))").map(drop)),
    ("exceptions", |s| s.call::<()>("raise", ()).or(Ok(()))),
    ("host errors", |s| s.eval::<()>("fail()").or(Ok(()))),
    ("compile errors", |s| s.eval::<()>("\"some text\" + missing").or(Ok(()))),
    ("constants", |s| s.eval("kept = \"a constant that outlives its code\"")),
    ("closures", |s| s.eval::<Function>("var all = make(); n -> all.get(n)")?.call((0,))),
    ("host functions", |s| s.eval("echo(make()); apply(t -> t + t); hold(\"x\".repeat(100));")),
    ("host iterators", |s| s.eval("rows().autoClose().toList()")),
    ("workers", |s| s.eval("range(0, 300).parallel().mapToObj(n -> echo([\"x\" + n])).collect(toSet())")),
    ("regexes", |s| s.eval("\"a b\".replaceAll(\"\\\\s+\", \"-\").split(\"-\")")),
];

#[test]
fn the_count_does_not_drift() {
    let mut drifts = Vec::new();
    for (name, round) in ROUNDS {
        let mut session = session();
        let mut after = |rounds| {
            (0..rounds).for_each(|_| round(&mut session).expect(name));
            session.memory()
        };
        let (early, late) = (after(3), after(20));
        if early != late || early < 800_000 {
            drifts.push(format!("{name}: {early} then {late}"));
        }
    }
    assert!(drifts.is_empty(), "{drifts:#?}");
}

#[test]
fn many_short_calls_add_up_to_the_limit_and_the_session_recovers() {
    let mut session = Engine::new().set_max_memory(100_000).session();
    session.eval::<()>("Object chain = null; void link(text) { chain = [chain, text]; }").unwrap();
    let error = (0..1000).find_map(|_| session.call::<()>("link", (text(),)).err()).unwrap();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);

    session.eval::<()>("chain = null").unwrap();
    assert!(session.memory() < 1000, "{}", session.memory());
    assert!((0..100).all(|_| session.call::<()>("link", (text(),)).is_ok()));
}

#[test]
fn memory_that_is_let_go_does_not_count() {
    let mut engine = Engine::new();
    let churn = "range(0, 2000).mapToObj(n -> \"x\".repeat(10_000)).filter(s -> s.isEmpty()).count()";
    assert_eq!(engine.set_max_memory(100_000).eval::<i64>(churn).unwrap(), 0);
}

#[test]
fn closures_and_recursive_functions_are_freed_with_their_run() {
    let (mut engine, token) = (Engine::new(), Arc::new(Token));
    let handed = Arc::downgrade(&token);
    engine.register_function("token", move || handed.upgrade());
    for script in [
        "var t = token(); int f(int n) { return n == 0 || t == null ? 0 : f(n - 1); } f(3); n -> f(n)",
        "var t = token(); Function<Integer, Object> f = n -> n == 0 ? t : f.apply(n - 1); f.apply(3); f",
        "var make(t) { var f(n) { return n == 0 ? t : f(n - 1); } return n -> f(n); } make(token())",
        "class A { static Object t = token(); static A self = new A(); Object get() { return t; } } A.self::get",
        "var t = token(); record R(t) {} throw new RuntimeException(new R(t).toString());",
    ] {
        let held = engine.eval::<Value>(script);
        assert_eq!(Arc::strong_count(&token) > 1, held.is_ok(), "{script}: {held:?}");
        drop(held);
        assert_eq!(Arc::strong_count(&token), 1, "{script}");
    }
}
