//! One test for each `.cases` file, and one for the mistakes. tests/conformance/README.md gives their format.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use test_each_file::test_each_path;

use crate::support::{self, CONFORMANCE, copy_data, entries_under};

test_each_path! { for ["cases"] in "tests/conformance/cases" as cases => check_file }

/// The files are listed when this module is compiled, and Cargo does not notice a new one.
#[test]
fn every_file_has_a_test() {
    let listing = Command::new(env::current_exe().unwrap()).arg("--list").output().unwrap().stdout;
    let is_generated = |name: &&str| name.strip_prefix("conformance::").is_some_and(|rest| rest.contains("::"));
    let tests = String::from_utf8(listing).unwrap().lines().filter(is_generated).count();
    let entries = entries_under(Path::new(CONFORMANCE));
    let files = entries.iter().filter(|path| path.extension().is_some_and(|ending| ending == "cases")).count();
    assert_eq!(tests, files, "the list of .cases files is stale: run `touch {}`", file!());
}

#[test]
fn the_java_dialect_refuses_each_mistake_on_its_line() {
    let folder = Path::new(CONFORMANCE).join("mistakes");
    let programs = entries_under(&folder).split_off(1);
    assert!(!programs.is_empty());
    for path in programs {
        let name = path.file_name().unwrap().to_str().unwrap();
        let marked = fs::read_to_string(&path).unwrap().lines().position(|line| line.ends_with("// <-")).unwrap() + 1;
        for command in ["check", "run"] {
            let outcome = support::leat(&folder, &[command, "--java", name], "");
            let report = format!("{}{}", outcome.stdout, outcome.stderr);
            let first = report.split(&format!("{name}:")).nth(1).and_then(|rest| rest.split(':').next()?.parse().ok());
            assert_eq!((outcome.code, first), (Some(1), Some(marked)), "leat {command} {name}\n{report}");
            assert!(command == "check" || outcome.stdout.is_empty(), "{name} ran\n{report}");
        }
    }
}

fn check_file([path]: [&Path; 1]) {
    let text = with_plain_line_ends(&fs::read_to_string(path).unwrap());
    let cases = parse(&text);
    assert!(!cases.is_empty(), "{} has no cases", path.display());
    let mut failures = Vec::new();
    let dialects: &[&[&str]] = match path.file_name().unwrap().to_str().unwrap().split_once('-') {
        Some(("leat", _)) => &[&[]],
        Some(("java", _)) => &[&["--java"]],
        _ => &[&[], &["--java"]],
    };
    for (case, dialect) in cases.iter().flat_map(|case| dialects.iter().map(move |dialect| (case, *dialect))) {
        for optimizer in [&[][..], &["--no-opt"]] {
            let command = [&["run"], dialect, optimizer, &["case.leat"]].concat();
            if let Some(problem) = case.problem(&command) {
                failures.push(format!("=== {} (leat {})\n{problem}", case.name, command.join(" ")));
            }
        }
    }
    assert!(failures.is_empty(), "{} runs failed in {}\n\n{}", failures.len(), path.display(), failures.join("\n\n"));
}

struct Case<'a> {
    name: &'a str,
    script: String,
    output: String,
}

fn parse(text: &str) -> Vec<Case<'_>> {
    let mut bodies: Vec<(&str, String)> = Vec::new();
    for line in text.split_inclusive('\n') {
        if let Some(name) = line.strip_prefix("=== ") {
            bodies.push((name.trim_end(), String::new()));
        } else if let Some((_, body)) = bodies.last_mut() {
            body.push_str(line);
        }
    }
    bodies.into_iter().map(|(name, body)| Case::new(name, &body)).collect()
}

impl<'a> Case<'a> {
    fn new(name: &'a str, body: &str) -> Self {
        let (script, output) = body.split_once("--- output\n").unwrap_or_else(|| panic!("{name} is not recorded"));
        Self { name, script: format!("{}\n", script.trim_end_matches('\n')), output: output.to_owned() }
    }

    fn problem(&self, command: &[&str]) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        copy_data(folder.path());
        fs::write(folder.path().join("case.leat"), &self.script).unwrap();
        let outcome = support::leat(folder.path(), command, "");
        match outcome.code {
            Some(0) => first_difference(&self.output, &with_plain_line_ends(&outcome.stdout)),
            Some(code) => Some(format!("exit {code}\n{}", outcome.stderr)),
            None => Some(outcome.stderr),
        }
    }
}

fn first_difference(expected: &str, printed: &str) -> Option<String> {
    let [expected, printed] = [expected, printed].map(|text| Vec::from_iter(text.trim_end_matches('\n').lines()));
    let index = (0..expected.len().max(printed.len())).find(|&index| expected.get(index) != printed.get(index))?;
    let show = |lines: &[&str]| lines.get(index).map_or("no more lines".to_owned(), |line| format!("{line:?}"));
    Some(format!("line {}\nexpected {}\n printed {}", index + 1, show(&expected), show(&printed)))
}

fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
