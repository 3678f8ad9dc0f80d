//! What users wrote against version 0.1.0, or stored with it, keeps working. No file in tests/released is edited to fit.
//! The host program there is a test of its own, `released_host`.

use std::fs;
use std::path::Path;

use crate::support::leat;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");
const SESSION_OUTPUT: &str = include_str!("../released/session.out");

#[test]
fn a_saved_session_runs() {
    for command in [&["run", "session.leat"][..], &["run", "--no-opt", "session.leat"]] {
        let outcome = leat(Path::new(RELEASED), command, "");
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(0), SESSION_OUTPUT), "{}", outcome.stderr);
    }
}

#[test]
fn a_saved_session_loads_and_saves_again() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(Path::new(RELEASED).join("session.leat"), folder.path().join("session.leat")).unwrap();
    let loaded = leat(folder.path(), &[], ":load session.leat\n:save again.leat\nprint(bonus(2) + \" \" + $3)\n");
    assert_eq!(loaded.code, Some(0), "{}", loaded.stderr);
    assert!(loaded.stdout.starts_with(SESSION_OUTPUT), "{}", loaded.stdout);
    assert!(loaded.stdout.ends_with("40 [Cai, Dev, Eva, Fay]\n"), "{}", loaded.stdout);
    assert_eq!(leat(folder.path(), &["run", "again.leat"], "").stdout, SESSION_OUTPUT);
}

#[cfg(unix)]
#[test]
fn a_history_file_is_recalled_and_kept() {
    use crate::terminal::{Terminal, UP};

    let (home, stored) = (tempfile::tempdir().unwrap(), include_str!("../released/history"));
    let path = home.path().join("history");
    fs::write(&path, stored).unwrap();
    let mut terminal = Terminal::repl(home.path(), &[("LEAT_HISTORY", path.to_str().unwrap())]);
    // The newest entry has two lines and a backslash. An old one is found by a search backwards.
    terminal.ask(UP, "C:\\tmp café 42");
    terminal
        .ask("\x12new Employee(\"Fay\"", "Fay   Sales        Austin       55   70000.0")
        .ask("staff.size()", " = 6");
    let kept = fs::read_to_string(&path).unwrap();
    assert!(kept.starts_with(stored) && kept.ends_with("staff.size()\n"), "{kept}");
}
