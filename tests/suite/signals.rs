//! SIGTERM and SIGHUP lose nothing that a script has written.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::terminal::Terminal;

const WRITING: &str = r#"try (var out = Files.newBufferedWriter(Path.of("out.txt"))) {
    out.write("kept"); print(42); Files.createFile(Path.of("began")); while (!Files.exists(Path.of("done"))) {} }"#;

fn start(folder: &Path, command: &[&str], input: &str) -> Child {
    let mut child = Command::new(command[0]);
    child.args(&command[1..]).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let child = child.spawn().unwrap();
    writeln!(child.stdin.as_ref().unwrap(), "{input}").unwrap();
    assert!((0..3000).any(|_| folder.join("began").exists() || sleep_a_little()), "the script did not begin");
    child
}

fn sleep_a_little() -> bool {
    std::thread::sleep(Duration::from_millis(10));
    false
}

fn send(signal: Signal, process: u32) {
    kill_process(Pid::from_raw(process as i32).unwrap(), signal).unwrap();
}

#[test]
fn a_script_or_a_piped_session_closes_its_files_and_shows_its_output() {
    let leat = env!("CARGO_BIN_EXE_leat");
    for command in [&[leat, "-e", WRITING][..], &[leat]] {
        let folder = tempfile::tempdir().unwrap();
        let mut child = start(folder.path(), command, WRITING);
        let _open_input = child.stdin.take();
        send(Signal::TERM, child.id());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stdout), (Some(143), &b"42\n"[..]), "{command:?}");
        assert_eq!(fs::read_to_string(folder.path().join("out.txt")).unwrap(), "kept");
    }
}

#[test]
fn a_repl_at_its_prompt_flushes_what_the_session_has_open() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::repl(home.path(), &[]);
    terminal.ask("var out = new FileWriter(\"out.txt\"); out.write(\"kept\"); 6 * 7", "42");
    send(Signal::TERM, terminal.process_id());
    assert_eq!(terminal.finish(), Some(143));
    assert_eq!(fs::read_to_string(home.path().join("out.txt")).unwrap(), "kept");
}

#[cfg(target_os = "linux")]
#[test]
fn a_hangup_stops_a_script_unless_it_runs_under_nohup() {
    for (launcher, status) in [(&["env", "--default-signal=HUP"][..], 129), (&["nohup"], 0)] {
        let folder = tempfile::tempdir().unwrap();
        let mut child = start(folder.path(), &[launcher, &[env!("CARGO_BIN_EXE_leat"), "-e", WRITING]].concat(), "");
        send(Signal::HUP, child.id());
        if status == 0 {
            (0..20).for_each(|_| _ = sleep_a_little());
            fs::write(folder.path().join("done"), "").unwrap();
        }
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert_eq!(fs::read_to_string(folder.path().join("out.txt")).unwrap(), "kept");
    }
}
