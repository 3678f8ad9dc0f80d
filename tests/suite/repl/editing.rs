//! Editing, pasting, history and Ctrl-C, on a terminal.

use std::fs;

use tempfile::{TempDir, tempdir};

use crate::terminal::{CTRL_C, CTRL_D, Terminal, UP};

fn start() -> (TempDir, Terminal) {
    let home = tempdir().unwrap();
    let terminal = Terminal::repl(home.path(), &[]);
    (home, terminal)
}

fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

#[test]
fn a_line_can_be_edited_and_errors_do_not_change_the_exit_code() {
    let (_home, mut terminal) = start();
    terminal.ask("2 + 4x\x7f\x1b[D3\x011", "$1 = 46");
    terminal.ask("nope", "╰────").press(CTRL_D);
    assert_eq!(terminal.finish(), Some(0));
}

#[test]
fn an_unfinished_input_takes_more_lines_or_is_discarded() {
    let (_home, mut terminal) = start();
    terminal.press("List.of(1,\r").wait_for("Ctrl-C discards").ask("2)", "leat> List.of(1,\n2)\n$1 = [1, 2]");
    terminal.press("foo(\r").wait_for_end("discards)").press(CTRL_C).wait_for_end("leat>");
    terminal.ask("$1\x1b\r.size()", "$2 = 2");
}

#[test]
fn a_pasted_program_is_one_input() {
    let (_home, mut terminal) = start();
    let program = "import java.util.*;\r\n\r\npublic class Demo {\r\n\tpublic static void main(String[] args) {\r\n\
        \t\tSystem.out.println(new Pet(\"Rex\"));\r\n\t}\r\n}\r\nrecord Pet(String name) {}\r\n";
    terminal.ask(&pasted(program), "running Demo.main(new String[0])\nPet[name=Rex]");
    terminal.ask(
        &pasted("var a = twice(2);\nint twice(int n) { return 2 * n; }\na + 1"),
        "a = 4\ndeclared twice(n)\n$1 = 5",
    );
}

#[test]
fn pasted_lines_run_one_by_one_if_they_are_no_program() {
    let (_home, mut terminal) = start();
    terminal.ask(&pasted("var b = 1\nb + 1\n:vars"), "b = 1\n$1 = 2\nint b = 1\nint $1 = 2");
}

#[test]
fn lines_that_are_typed_ahead_are_not_lost() {
    let (_home, mut terminal) = start();
    terminal.ask(
        "var r = Stream.of(1, 2, 3)\r    .skip(1)\r    .toList();\rr.size()",
        "r = [2, 3]\nleat> r.size()\n$1 = 2",
    );
}

#[test]
fn output_without_a_line_end_stays_on_the_screen() {
    let (_home, mut terminal) = start();
    terminal.ask("System.out.print(6 * 7)", "\n42");
}

#[test]
fn a_script_can_read_the_terminal() {
    let (_home, mut terminal) = start();
    terminal.press("print(6 * 7); new Scanner(System.in).nextLine()\r").wait_for("42").ask("Ada", "$1 = \"Ada\"");
}

#[test]
fn code_is_coloured_unless_no_color_is_set() {
    let is_coloured = |terminal: &Terminal| {
        let cells = (0..12).flat_map(|row| (0..40).filter_map(move |column| terminal.screen().cell(row, column)));
        cells.into_iter().any(|cell| cell.fgcolor() != vt100::Color::Default || cell.bold())
    };
    let (home, mut terminal) = start();
    terminal.press("var s = \"a\"").wait_until("a green string", |terminal| {
        terminal.screen().cell(1, 15).is_some_and(|cell| cell.fgcolor() == vt100::Color::Idx(2))
    });
    assert!(is_coloured(&terminal));
    let mut plain = Terminal::repl(home.path(), &[("NO_COLOR", "1")]);
    assert!(!is_coloured(plain.ask("var s = \"a\"", "s = \"a\"").ask("nope", "╰────")));
}

#[test]
fn ctrl_c_stops_a_pipeline_closes_its_resources_and_keeps_the_session() {
    let (home, mut terminal) = start();
    fs::write(home.path().join("a.txt"), "a\n").unwrap();
    terminal.ask("var closed = 0", "closed = 0");
    terminal.press("try (var s = lines(\"a.txt\").onClose(() -> closed++)) { s.flatMap(l -> Stream.generate(() -> l)).count(); }\r");
    terminal.wait_for("elements pulled; Ctrl-C stops").press(CTRL_C).wait_for("stopped").wait_for_end("leat>");
    assert!(!terminal.text().contains("Ctrl-C stops"), "{}", terminal.text());
    terminal.ask("closed", "closed = 1").ask(":resources", "nothing is open");
    terminal.press("Thread.sleep(100000)\r").wait_for("Ctrl-C stops").press(CTRL_C).wait_for_end("leat>");
    terminal.ask("range(0, 5000).sum()", "$1 = 12497500");
}

#[test]
fn history_keeps_whole_entries_from_sessions_that_overlap() {
    let (home, mut first) = start();
    let mut second = Terminal::repl(home.path(), &[]);
    first.ask("(\"\\\\n\" +\r1)", "$1 = \"\\\\n1\"");
    second.ask("22", "$1 = 22");
    first.ask("33", "$2 = 33");
    let saved = fs::read_to_string(home.path().join(".local/state/leat/history")).unwrap();
    assert_eq!(saved, r#"("\\\\n" +\n1)"#.to_owned() + "\n22\n33\n");
    Terminal::repl(home.path(), &[]).ask(&UP.repeat(3), "leat> (\"\\\\n\" +\n1)\n$1 = \"\\\\n1\"");
}

#[test]
fn the_environment_chooses_the_history_file() {
    let home = tempdir().unwrap();
    let [state, own] = ["state", "own"].map(|name| home.path().join(name).to_str().unwrap().to_owned());
    fs::write(&own, b"\xff\n7").unwrap();
    Terminal::repl(home.path(), &[("XDG_STATE_HOME", &state)]).ask("1", "$1 = 1");
    Terminal::repl(home.path(), &[("LEAT_HISTORY", &own)]).ask(&format!("{UP}0"), "$1 = 70");
    Terminal::repl(home.path(), &[("LEAT_HISTORY", "")]).ask("3", "$1 = 3");
    Terminal::repl(home.path(), &[("LEAT_HISTORY", &state)]).wait_for("history is not kept").ask("4", "$1 = 4");
    assert_eq!(fs::read_to_string(format!("{state}/leat/history")).unwrap(), "1\n");
    assert_eq!(fs::read(&own).unwrap(), b"\xff\n7\n70\n");
    assert!(!home.path().join(".local").exists());
}
