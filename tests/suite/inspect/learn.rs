//! The course that comes with leat.

use std::fs;
use std::path::Path;

use insta::assert_snapshot;
use leat::inspect::course::{Course, Task};

use super::run;
use crate::support::{entries_under, leat_with};

/// Each lesson's number, its script and the output that its text gives.
fn lessons() -> Vec<(String, String, String)> {
    let lesson = |unit: leat::inspect::course::Unit| match unit.task {
        Task::Predict(it) => Some((unit.id, it.script + "\n", it.output.unwrap())),
        Task::Write(_) => None,
    };
    Course::built_in().units.into_iter().filter_map(lesson).collect()
}

#[test]
fn every_file_is_in_the_course() {
    let files = entries_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lessons"));
    assert_eq!(files.iter().filter(|file| file.is_file()).count(), Course::built_in().units.len());
}

#[test]
fn every_solution_passes_and_every_wrong_answer_fails() {
    let course = Course::built_in();
    for (unit, exercise) in course.units.iter().filter_map(|unit| Some((unit, unit.exercise()?))) {
        let is_whole = exercise.solution.is_some() && !exercise.wrong_answers.is_empty();
        assert!(is_whole && exercise.checks.len() > 1 && exercise.hints.len() > 1, "{}", unit.name);
    }
    for unit in &course.units {
        let outcome = run(&["learn", &unit.id, "--verify"], "");
        assert_eq!(outcome.stdout, "0 faults in 1 file.\n", "{}: {}", unit.name, outcome.stderr);
    }
}

#[test]
fn the_first_thirteen_scripts_print_the_same_in_the_leat_dialect() {
    for (id, script, output) in lessons().into_iter().filter(|(id, ..)| id.parse().is_ok_and(|n: u8| n <= 13)) {
        assert_eq!(run(&["learn", &id, "--script"], "").stdout, script);
        for options in [&["run", "-"][..], &["run", "--no-opt", "-"]] {
            assert_eq!(run(options, &script).stdout, output, "lesson {id}");
        }
    }
}

#[test]
fn right_predictions_count_on_one_line_or_on_many() {
    for separator in [" ", "\r\n"] {
        let numbered = lessons().into_iter().filter(|(id, ..)| id.parse::<u8>().is_ok());
        let answers: String = numbered.map(|(.., output)| output.trim().replace('\n', separator) + "\n").collect();
        let outcome = run(&["learn", "1"], &answers);
        assert!(outcome.stdout.contains("You predicted 15 of 15."), "{}", outcome.stdout);
    }
}

#[test]
fn a_wrong_answer_is_shown_where_it_went_wrong() {
    assert_snapshot!(run(&["learn", "barriers"], "c C a A b B\nq\n").stdout);
}

#[test]
fn the_end_of_input_ends_the_course() {
    let outcome = run(&["learn", "11"], "\n");
    assert_eq!(outcome.code, Some(0));
    assert!(outcome.stdout.ends_with("You predicted 0 of 1. `leat learn 12` goes on from here.\n"), "{outcome:?}");
}

#[test]
fn lessons_are_listed_and_an_unknown_one_is_refused() {
    assert_snapshot!(run(&["learn", "--list"], "").stdout);
    let outcome = run(&["learn", "99"], "");
    assert_eq!(outcome.code, Some(2));
    assert!(outcome.stderr.contains("there is no lesson `99`"), "{outcome:?}");
}

#[test]
fn an_exercise_shows_the_first_difference_and_gives_hints_one_at_a_time() {
    let answers = "numbers.stream().filter(n -> n % 2 != 1).toList()\nhint\n\
                   numbers.stream().filter(n ->\nn % 2 == 0).toList()\nq\n";
    assert_snapshot!(run(&["learn", "evens"], answers).stdout);
}

#[test]
fn a_right_result_is_not_always_enough() {
    let eager = "numbers.toList().stream().filter(n -> n % 2 != 0).limit(count).map(n -> n * n).toList()";
    let looping =
        "var all = new ArrayList<Integer>(); for (int n : numbers) { if (n % 2 == 0) all.add(n); } return all;";
    for (exercise, answer, verdict) in [
        ("first-squares", eager, "where 4 would do"),
        ("first-error", "log.get().filter(it -> it.startsWith(\"ERROR\")).findFirst()", "should close 1 stream"),
        ("balance", "opening + payments.mapToInt(n -> n).sum()", "this exercise is about `reduce`"),
        ("evens", "numbers.stream().filter(n -> n % 2 == 0)", "end the stream with `.toList()`"),
        ("evens", looping, "no stream runs"),
        ("evens", "numbers.stream().filter(n -> n % 2 == ).toList()", "It does not compile."),
    ] {
        let shown = run(&["learn", exercise], &format!("{answer}\n")).stdout;
        assert!(shown.contains("Not yet.") && shown.contains(verdict), "{shown}");
    }
}

#[test]
fn an_exercise_is_answered_in_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let learn = |arguments: &[&str]| leat_with(folder.path(), &[&["learn"], arguments].concat(), "", &[]);
    let check = |text: &str| {
        fs::write(folder.path().join("mine.java"), text).unwrap();
        learn(&["--check", "mine.java"])
    };
    let starter = learn(&["e4", "--script"]).stdout;
    assert!(check(&starter).stdout.contains("There is no answer yet"));
    let answer = "employees.stream().filter(e -> e.salary() > limit).map(Employee::name).toList()";
    assert_eq!(check(&starter.replace("...", answer)).code, Some(0));
    let wrong = check(&starter.replace("...", &answer.replace("> limit", ">= limit")));
    assert!(wrong.code == Some(1) && wrong.stdout.contains("Element 2 should be Di, not Cy."), "{wrong:?}");
}

#[test]
fn one_answer_in_a_file_does_not_fail_another() {
    let course = Course::built_in();
    let solved = |id: &str| {
        let exercise = course.units.iter().find(|unit| unit.id == id).unwrap().exercise().unwrap();
        exercise.file_with(exercise.solution.as_ref().unwrap()).unwrap()
    };
    let record = "record Note(String text) {}";
    let methods = format!("{record}\n{}\n{record}\n{}\nint broken() {{ return \"é\"; }}", solved("e4"), solved("e1"));
    let folder = tempfile::tempdir().unwrap();
    for text in [format!("class Mine {{ final int n; public Mine() {{ n = 1; }}\n{methods} }}"), methods] {
        fs::write(folder.path().join("mine.java"), text).unwrap();
        let outcome = leat_with(folder.path(), &["learn", "--check", "mine.java"], "", &[]);
        assert_eq!(outcome.code, Some(0), "{outcome:?}");
    }
}

#[test]
fn the_file_of_every_exercise_passes_with_its_solution_even_in_a_class() {
    for unit in Course::built_in().units {
        let Some(exercise) = unit.exercise() else { continue };
        let method = exercise.file_with(exercise.solution.as_ref().unwrap()).unwrap();
        let given = exercise.given.join("\n");
        for file in [format!("{given}\n{method}"), format!("public class Answer {{ {given}\n{method} }}")] {
            let verdict = unit.judge(exercise, &leat::Engine::new(), "answer", &file);
            assert_eq!(verdict.mistake.map(|mistake| mistake.message), None, "{file}");
        }
    }
}

#[test]
fn progress_and_hints_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let learn = |arguments: &[&str], input: &str| {
        leat_with(folder.path(), &[&["learn"], arguments].concat(), input, &[("LEAT_PROGRESS", "state/progress")])
            .stdout
    };
    assert!(learn(&[], "\nhint\nq\n").contains("Hint 1 of 2"));
    assert!(learn(&["e1", "--hint"], "").contains("Hint 2 of 2"));
    let resumed = learn(&[], "q\n");
    assert!(resumed.contains("You have done 1 of") && resumed.contains("Exercise e1") && !resumed.contains("Lesson"));
    assert!(learn(&["--list"], "").starts_with("✓  b1"));
    let stored = fs::read_to_string(folder.path().join("state/progress")).unwrap();
    assert_eq!(stored, "done\tleat\tfilter\nhint\tleat\tevens\nhint\tleat\tevens\n");
}
