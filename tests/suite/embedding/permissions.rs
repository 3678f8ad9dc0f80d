//! What a script may touch, and where its output goes.

use std::fs;

use leat::{Engine, ErrorKind};
use miette::Diagnostic;
use tempfile::TempDir;

use super::{Log, failure, show};

/// `read/`, `write/` and `secret/`, each with an `a.txt`.
fn folders() -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for folder in ["read", "write", "secret"] {
        fs::create_dir(root.path().join(folder)).unwrap();
        fs::write(root.path().join(folder).join("a.txt"), folder).unwrap();
    }
    root
}

fn granted(root: &TempDir) -> Engine {
    let mut engine = Engine::new();
    engine.set_working_folder(root.path()).unwrap();
    engine.allow_read(root.path().join("read")).unwrap().allow_write(root.path().join("write")).unwrap();
    engine
}

#[track_caller]
fn assert_refused(engine: &Engine, script: &str) {
    let error = failure(engine, script);
    let reason = format!("{error} {}", error.help().map_or(String::new(), |help| help.to_string()));
    assert!(error.kind() == ErrorKind::Exception && reason.contains("the host"), "{script}: {reason}");
}

#[test]
fn a_new_engine_has_no_files_no_input_and_no_exit() {
    let (root, mut engine) = (folders(), Engine::new());
    engine.set_working_folder(root.path()).unwrap();
    for script in [
        "lines(\"read/a.txt\").count()",
        "Files.readString(\"read/a.txt\")",
        "new FileReader(\"read/a.txt\")",
        "Files.list(\".\").count()",
        "new ZipFile(\"read/a.txt\")",
        "new FileOutputStream(\"write/b.txt\")",
        "Files.copy(InputStream.nullInputStream(), \"write/b.txt\")",
        "new File(\"write/a.txt\").deleteOnExit()",
        "new File(\"read/a.txt\").getCanonicalPath()",
        "Files.writeString(\"write/b.txt\", \"\")",
        "Files.delete(\"write/a.txt\")",
        "stdin().count()",
        "new Scanner(System.in).nextLine()",
        "System.exit(0)",
    ] {
        assert_refused(&engine, script);
    }
    assert_eq!(fs::read_dir(root.path().join("write")).unwrap().count(), 1);
}

#[test]
fn grants_end_at_their_folders() {
    let root = folders();
    let engine = granted(&root);
    let copy = r#"Files.writeString("write/b.txt", Files.readString("write/../read/a.txt")); lines("write/b.txt").autoClose()"#;
    assert_eq!(engine.eval::<Vec<String>>(copy).unwrap(), ["read"]);
    for script in [
        r#"Files.readString("secret/a.txt")"#,
        r#"Files.readString("read/../secret/a.txt")"#,
        r#"Files.list("read/..").count()"#,
        r#"Files.writeString("read/a.txt", "")"#,
        r#"Files.copy("secret/a.txt", "write/c.txt")"#,
        r#"Files.move("write/a.txt", "secret/b.txt")"#,
        r#"Files.createDirectories("write/../new")"#,
    ] {
        assert_refused(&engine, script);
    }
    assert!(Engine::new().allow_read(root.path().join("missing")).is_err());
}

#[cfg(unix)]
#[test]
fn links_do_not_lead_out() {
    let root = folders();
    for (link, target) in [("out", "../secret"), ("new.txt", "../secret/new.txt"), ("in.txt", "../read/a.txt")] {
        std::os::unix::fs::symlink(target, root.path().join("write").join(link)).unwrap();
    }
    let engine = granted(&root);
    assert_eq!(show(&engine, r#"Files.readString("write/in.txt")"#), "read");
    for script in [
        r#"Files.readString("write/out/a.txt")"#,
        r#"Files.list("write/out").count()"#,
        r#"Files.writeString("write/new.txt", "")"#,
        r#"Files.writeString("write/in.txt", "")"#,
    ] {
        assert_refused(&engine, script);
    }
    assert!(!root.path().join("secret/new.txt").exists());
}

#[test]
fn input_output_and_exit_go_through_the_host() {
    let (mut engine, log) = (Engine::new(), Log::default());
    let (out, err) = (log.clone(), log.clone());
    engine.set_stdin(&b"one\ntwo\n"[..]).set_args(["x"]).allow_exit();
    engine.on_print(move |text| out.add(text)).on_print_error(move |text| err.add(format!("! {text}")));
    let error = failure(&engine, "stdin().forEach(System.out::println); System.err.print(args[0]); System.exit(3);");
    assert_eq!(error.kind(), ErrorKind::Exit(3));
    assert_eq!(log.take(), ["one\n", "two\n", "! x"]);
}

#[test]
fn an_unclosed_file_is_reported_to_the_host() {
    let (root, log) = (folders(), Log::default());
    let (mut engine, warned) = (granted(&root), log.clone());
    engine.on_warning(move |warning| warned.add(format!("{warning:?}")));
    let text = "long size() {\n return lines(\"read/a.txt\").count(); } size() + size()";
    assert_eq!(engine.eval::<i64>(text).unwrap(), 2);
    assert_eq!(log.take(), ["script:2: 2 file streams opened here were never closed (Leak)"]);

    let mut session = engine.session();
    session.eval::<()>(text).unwrap();
    assert_eq!(log.take().len(), 1);
    session.call::<()>("size", ()).unwrap();
    assert_eq!(log.take(), ["input 1:2: 1 file stream opened here was never closed (Leak)"]);
    assert_eq!(engine.eval::<Vec<String>>("lines(\"read/a.txt\")").unwrap(), ["read"]);
    assert!(log.take().is_empty());
}
