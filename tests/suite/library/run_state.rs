//! What Java keeps for a whole process belongs to one run: properties, loggers, and files to remove at the end.

use std::sync::{Arc, Mutex};

use leat::Engine;

use crate::support;

#[test]
fn a_run_does_not_see_what_an_earlier_one_set() {
    let engine = Engine::new();
    let read = r#"System.getProperty("a") + " " + Logger.getGlobal().getLevel()"#;
    let set = format!(r#"System.setProperty("a", "b"); Logger.getGlobal().setLevel(Level.OFF); {read}"#);
    assert_eq!([&set, read].map(|script| engine.eval::<String>(script).unwrap()), ["b OFF", "null null"]);
}

#[test]
fn a_logger_writes_to_standard_error_once_for_each_handler() {
    let (mut engine, printed) = (Engine::new(), Arc::new(Mutex::new(String::new())));
    let sink = printed.clone();
    engine.on_print(|text| panic!("{text}")).on_print_error(move |text| sink.lock().unwrap().push_str(text));
    let script = r#"
        var log = Logger.getLogger("quay");
        log.fine("hidden");
        log.log(Level.INFO, "{0} of {1}", new Object[] {1500, "all"});
        log.log(Level.SEVERE, "failed {0}", new IOException("full"));
        var handler = new ConsoleHandler(); handler.setLevel(Level.ALL); log.addHandler(handler); log.setLevel(Level.ALL);
        log.fine(() -> "once");
        log.warning("twice");"#;
    engine.eval::<leat::Value>(script).unwrap();
    let printed = printed.lock().unwrap();
    let (stamps, messages): (Vec<_>, Vec<_>) = printed.lines().partition(|line| line.ends_with("M quay"));
    let failure = ["SEVERE: failed {0}", "java.io.IOException: full", ""];
    assert_eq!(
        messages,
        [&["INFO: 1,500 of all"], &failure[..], &["FINE: once", "WARNING: twice", "WARNING: twice"]].concat()
    );
    assert_eq!(stamps.len(), 5);
}

#[test]
fn delete_on_exit_removes_a_file_at_the_end_and_no_sooner() {
    let folder = tempfile::tempdir().unwrap();
    let script =
        r#"var file = new File("a"); file.createNewFile(); file.deleteOnExit(); print(file.exists()); System.exit(0)"#;
    assert_eq!(support::leat(folder.path(), &["-e", script], "").stdout, "true\n");
    assert!(!folder.path().join("a").exists());
}

#[test]
fn a_hosts_name_hides_the_librarys() {
    let mut engine = Engine::new();
    engine.register_function("Duration", |seconds: i64| seconds * 2);
    assert_eq!(
        engine
            .eval::<i64>("enum Level { LOW } record Month(n) {} Duration(new Month(2).n) + Level.LOW.ordinal()")
            .unwrap(),
        4
    );
}
