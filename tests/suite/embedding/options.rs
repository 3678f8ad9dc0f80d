//! Options for one run or call.

use std::time::Duration;

use leat::{CancelToken, Engine, ErrorKind, Function, RunOptions, Stream, Value, Variables};

use super::Log;

#[test]
fn each_limit_holds_for_one_run_or_call_alone() {
    let cases = [
        (RunOptions::new().max_steps(1000), "range(0, 100_000).forEach(n -> {})", ErrorKind::StepLimit),
        (RunOptions::new().max_memory(1 << 16), "range(0, 100_000).boxed().toList()", ErrorKind::MemoryLimit),
        (RunOptions::new().max_depth(20), "down(100)", ErrorKind::DepthLimit),
        (RunOptions::new().timeout(Duration::from_millis(1)), "Thread.sleep(50)", ErrorKind::Timeout),
    ];
    for (options, work, kind) in cases {
        let text = format!("int down(int n) {{ return n == 0 ? 0 : down(n - 1) + 1; }} void f() {{ {work}; }}");
        let (script, function) = (Engine::new().compile(&format!("{text} f()")).unwrap(), Engine::new().compile(&text));
        let function = function.unwrap().function("f").unwrap();
        assert_eq!(script.run_with_options::<()>(&options).unwrap_err().kind(), kind);
        assert_eq!(function.call_with_options::<()>((), &options).unwrap_err().kind(), kind);
        script.run::<()>().and(function.call::<()>(())).unwrap();
    }
}

#[test]
fn options_replace_only_the_limits_that_they_name() {
    let script = Engine::new().set_max_steps(1000).compile("range(0, 100_000).forEach(n -> {})").unwrap();
    assert_eq!(
        script.run_with_options::<()>(&RunOptions::new().max_depth(99)).unwrap_err().kind(),
        ErrorKind::StepLimit
    );
    script.run_with_options::<()>(&RunOptions::new().max_steps(u64::MAX)).unwrap();
}

#[test]
fn a_token_stops_its_own_runs_whenever_it_is_cancelled() {
    let (mut engine, token) = (Engine::new(), CancelToken::new());
    let (options, own) = (RunOptions::new().cancel_token(&token), token.clone());
    engine.register_function("stop", move || own.cancel());
    let numbers = engine.compile("Stream.iterate(0, n -> n + 1)").unwrap();
    let mut stopped: Stream<i64> = numbers.run_with_options(&options).unwrap();
    let mut other: Stream<i64> =
        numbers.run_with_options(&RunOptions::new().cancel_token(&CancelToken::new())).unwrap();
    let function: Function = engine.eval("() -> 1").unwrap();
    assert_eq!((stopped.next().unwrap().unwrap(), other.next().unwrap().unwrap()), (0, 0));

    let errors = [
        engine.compile("stop(); while (true) {}").unwrap().run_with_options::<()>(&options).unwrap_err(),
        engine.compile("1").unwrap().run_with_options::<()>(&options).unwrap_err(),
        function.call_with_options::<()>((), &options).unwrap_err(),
        engine.session().eval_with_options::<()>("1", &options).unwrap_err(),
        stopped.next().unwrap().unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::Cancelled; 5]);
    assert_eq!((other.next().unwrap().unwrap(), function.call::<i64>(()).unwrap()), (1, 1));
}

#[test]
fn requests_on_many_threads_keep_their_variables_and_output_apart() {
    let mut engine = Engine::new();
    engine.declare::<i64>("user").declare::<String>("unused");
    let script = engine.compile("print(user); user * 2").unwrap();
    let function = engine.compile("long f() { print(user); return user * 2; }").unwrap().function("f").unwrap();
    std::thread::scope(|scope| {
        for user in 0..4 {
            let (script, function) = (&script, &function);
            scope.spawn(move || {
                let log = Log::default();
                let sink = log.clone();
                let options = RunOptions::new().variable("user", user).on_print(move |text| sink.add(text));
                for _ in 0..100 {
                    assert_eq!(script.run_with_options::<i64>(&options).unwrap(), user * 2);
                    assert_eq!(function.call_with_options::<i64>((), &options).unwrap(), user * 2);
                }
                assert_eq!(log.take(), vec![format!("{user}\n"); 200]);
            });
        }
    });
    assert_eq!(script.run::<i64>().unwrap_err().to_string(), "there is no variable `user`");
    let (mut variables, kept) = (Variables::new(), engine.compile_with("kept", "var twice = user * 2;", &[]).unwrap());
    kept.run_with::<()>(variables.set("user", 4).unwrap()).unwrap();
    assert_eq!(format!("{variables:?}"), r#"Variables({"twice": 8, "user": 4})"#);
    let too_large = RunOptions::new().variable("user", u64::MAX);
    assert_eq!(script.run_with_options::<i64>(&too_large).unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn a_call_with_options_shares_the_state_of_its_script() {
    let text = "var seen = []; int f(x) { seen.add(x); var cycle = [\"x\".repeat(50_000)]; cycle.add(cycle); return seen.size(); }";
    let function = Engine::new().compile(text).unwrap().function("f").unwrap();
    let options = RunOptions::new().max_memory(1 << 20);
    for count in 1..100 {
        assert_eq!(function.call_with_options::<i64>((1,), &options).unwrap(), count);
    }
    let grow = || function.call_with_options::<Value>(("x".repeat(100_000),), &options).err();
    assert_eq!((0..100).find_map(|_| grow()).unwrap().kind(), ErrorKind::MemoryLimit);
}
