//! Tables, `--output` and progress on the command line.

use super::Desk;
use crate::support::{self, Outcome};

const ORDERS: &str = "city,price,note\nGraz,18.5,\nPorto,1340.25,\"a \x1b[2J, b\"\n";

fn run(arguments: &[&str], input: &str) -> Outcome {
    support::leat(Desk::with(ORDERS).folder.path(), arguments, input)
}

fn printed(format: &str, code: &str) -> String {
    let outcome = run(&["--output", format, "-e", code], "");
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
    outcome.stdout
}

#[test]
fn output_runs_a_stream_and_prints_it() {
    assert_eq!(
        printed("table", "csv(\"t\")"),
        "city     price  note\n─────  ───────  ──────────────\nGraz     18.5   null\nPorto  1340.25  a \\u001b[2J, b\n"
    );
    assert_eq!(printed("csv", "csv(\"t\")"), ORDERS);
    assert_eq!(
        printed("json", "csv(\"t\").map(r -> r.select(\"city\"))"),
        "[\n{\"city\":\"Graz\"},\n{\"city\":\"Porto\"}\n]\n"
    );
    assert_eq!(printed("jsonl", "csv(\"t\").map(r -> r.price)"), "18.5\n1340.25\n");
    assert_eq!(
        printed("table", "csv(\"t\").groupingBy(r -> r.city, counting())"),
        "key    value\n─────  ─────\nGraz       1\nPorto      1\n"
    );
    assert_eq!(printed("table", "Stream.empty()"), "");
}

#[test]
fn without_output_a_value_prints_on_its_line() {
    assert_eq!(run(&["-e", "csv(\"t\").groupingBy(r -> r.city, counting())"], "").stdout, "{Graz=1, Porto=1}\n");
    assert!(run(&["-e", "csv(\"missing\")"], "").stdout.starts_with("Stream, not run yet"));
}

#[test]
fn a_long_table_repeats_its_heading_only_when_its_columns_change() {
    let text = printed("table", "range(0, 3500).mapToObj(n -> Row.of(\"n\", n % 1000 + (n < 3000 ? 0 : 5000)))");
    assert_eq!((text.lines().count(), text.matches('n').count()), (3500 + 2 + 3, 2));
}

#[test]
fn a_warning_about_data_is_no_leak() {
    let outcome = run(&["--deny-leaks", "-e", "csv(\"-\").count()"], "a,b\nx,1\nTotal,1\n");
    assert_eq!((outcome.code, &*outcome.stdout), (Some(0), "2\n"));
    assert!(outcome.stderr.contains("standard input, line 3"), "{}", outcome.stderr);
}

#[test]
fn a_piped_repl_shows_only_rows_as_tables_unless_it_is_asked() {
    let typed = "csv(\"t\").map(r -> r.select(\"city\")).toList()\nMap.of(1, 2, 3, 4)\n";
    let rows = "$1 = 2 rows\ncity\n─────\nGraz\nPorto\n";
    assert_eq!(run(&[], typed).stdout, format!("{rows}$2 = {{1=2, 3=4}}\n"));
    assert_eq!(
        run(&["--output", "table"], typed).stdout,
        format!("{rows}$2 = 2 keys\nkey  value\n───  ─────\n  1      2\n  3      4\n")
    );
}

#[cfg(unix)]
mod on_a_terminal {
    use std::io::Write;

    use super::{Desk, ORDERS};
    use crate::terminal::Terminal;

    #[test]
    fn the_repl_shows_records_and_groups_as_tables() {
        let desk = Desk::with(ORDERS);
        let mut terminal = Terminal::repl(desk.folder.path(), &[]);
        terminal.ask("record R(String city, double price) {}", "declared record R");
        terminal.ask(
            "csv(\"t\", R.class).toList()",
            "$1 = 2 rows\ncity     price\n─────  ───────\nGraz     18.5\nPorto  1340.25",
        );
        terminal.ask("$1.get(0)", "$2 = R[city=Graz, price=18.5]");
        terminal.ask("$1.stream().groupingBy(r -> r.price > 20)", "false  Graz     18.5\ntrue   Porto  1340.25");
        terminal.ask("range(0, 500).mapToObj(n -> Row.of(\"n\", n)).toList()", "39\n… (the first 40 rows)");
    }

    #[test]
    fn a_table_fits_the_width() {
        let names = Vec::from_iter((0..12).map(|at| format!("c{at}"))).join(",");
        let desk = Desk::with(format!(
            "{names}\n{}",
            format!("{}123456789012345\n", "long text in a cell,".repeat(11)).repeat(2)
        ));
        let mut terminal = Terminal::repl(desk.folder.path(), &[]);
        let cut = ["long text in…"; 8].join("  ");
        terminal.ask("csv(\"t\").toList()", &format!("{cut}\n… 4 more columns: c8, c9, c10, c11"));
        terminal.ask("$1.get(0)", "c10  long text in a cell\nc11  123456789012345");
    }

    #[test]
    fn a_long_read_shows_its_progress_and_erases_it() {
        let desk = Desk::new();
        let pipe = desk.folder.path().join("slow");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let mut terminal = Terminal::start(desk.folder.path(), &["-e", "csv(\"slow\").count()"], &[]);
        let mut writer = std::fs::File::options().write(true).open(pipe).unwrap();
        writer.write_all(ORDERS.as_bytes()).unwrap();
        terminal.wait_for("slow 0 MB, ");
        drop(writer);
        assert_eq!((terminal.finish(), &*terminal.text()), (Some(0), "2"));
    }
}
