//! Compiling is under the limits, and a session's past does not weigh on it.

use std::time::Duration;

use leat::{CancelToken, Engine, ErrorKind, RunOptions};

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn time_and_cancelling_stop_the_parser() {
    // The mistake at the end is what a parser would report that ran to it.
    let texts =
        [numbered(200_000, |n| format!("var v{n} = 1;")), format!("class A {{ int[] a = {{{}", "1,".repeat(500_000))];
    for text in texts.map(|text| text + ")") {
        let mut engine = Engine::new();
        assert_eq!(
            engine.clone().set_timeout(Duration::from_millis(5)).compile(&text).unwrap_err().kind(),
            ErrorKind::Timeout
        );
        let token = CancelToken::new();
        token.cancel();
        let cancelled = engine.session().eval_with_options::<()>(&text, &RunOptions::new().cancel_token(&token));
        assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(engine.set_timeout(Duration::from_secs(60)).eval::<i64>("1 + 1").unwrap(), 2);
    }
}

#[test]
fn a_parser_that_is_stopped_at_any_point_ends_cleanly() {
    let text = numbered(60, |n| {
        format!(
            "class C{n} {{ int f(int a) {{ for (;;) try {{ if (a > 1) break; switch (a) {{ case 1 -> a++; default -> {{ continue; }} }} }} finally {{ a += List.of(1).stream().map(x -> x * a0()).toList().size(); }} return a; }} int a0() {{ return 1; }} }}"
        )
    });
    let mut session = Engine::new().session();
    let mut time = Duration::from_micros(100);
    while let Err(error) = session.eval_with_options::<()>(&text, &RunOptions::new().timeout(time)) {
        assert_eq!(error.kind(), ErrorKind::Timeout, "{error:?}");
        time = time * 11 / 10;
    }
    assert_eq!(session.eval::<i64>("new C59().f(2)").unwrap(), 3);
}

#[test]
fn what_compiling_takes_counts_as_memory() {
    let inherited = format!("class B {{ {} }}", numbered(500, |n| format!("void m{n}() {{}}")));
    let texts = [
        numbered(20_000, |n| format!("int f{n}() {{ return 1; }}")),
        numbered(2_000, |n| format!("enum E{n} {{ A }}")),
        inherited + &numbered(500, |n| format!("class C{n} extends B {{}}")),
        format!("\"{}\"", "x".repeat(8 << 20)),
    ];
    let mut engine = Engine::new();
    engine.set_max_memory(1 << 20);
    for text in texts {
        assert_eq!(engine.compile(&text).unwrap_err().kind(), ErrorKind::MemoryLimit, "{text:.30}");
        assert!(engine.check(&text)[0].message().contains("memory limit"));
        let mut session = engine.session();
        assert_eq!(session.eval::<()>(&text).unwrap_err().kind(), ErrorKind::MemoryLimit);
        assert_eq!(session.eval::<i64>("class D { int n() { return 2; } } new D().n()").unwrap(), 2);
        let mut importer = engine.clone();
        let imported = importer.set_modules(move |_| Ok(Some(text.clone()))).compile("import large.*;");
        assert_eq!(imported.unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
    engine.compile(&numbered(1000, |n| format!("int f{n}() {{ return 1; }}"))).unwrap();
}

#[test]
fn earlier_code_sees_each_later_declaration() {
    let mut session = Engine::new().session();
    session.eval::<()>("int f(int n) { return 0; } int g() { return f(1); }").unwrap();
    for round in 1..40 {
        // A stream that is being read keeps its revision in use.
        let mut held: Option<leat::Stream> =
            (round % 5 == 0).then(|| session.eval("Stream.generate(() -> g())").unwrap());
        held.as_mut().map(Iterator::next);
        session.eval::<()>(&format!("var v{round} = {round}; record R{round}() {{}}")).unwrap();
        if round % 3 > 0 {
            session.eval::<()>(&format!("int f(int n) {{ return v{round}; }}")).unwrap();
        }
        let expected = round - i64::from(round % 3 == 0);
        assert_eq!(session.eval::<i64>("g()").unwrap(), expected);
    }
}
