use std::fs;
use std::path::Path;

use insta::assert_snapshot;

use super::run;

/// Each lesson's script and the output that its text gives, which was checked against JDK 25.
fn lessons() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("lessons");
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let block = |text: &str, fence| text.split_once(fence).unwrap().1.split_once("```").unwrap().0.to_owned();
    let texts = files.iter().map(|file| fs::read_to_string(file).unwrap());
    texts.map(|text| (block(&text, "```java\n"), block(&text, "```text\n"))).collect()
}

#[test]
fn every_script_prints_what_its_lesson_says() {
    for (number, (script, output)) in (1..).zip(lessons()) {
        assert_eq!(run(&["learn", &number.to_string(), "--script"], "").stdout, script);
        for options in [&["run", "-"][..], &["run", "--no-opt", "-"]] {
            assert_eq!(run(options, &script).stdout, output, "lesson {number}");
        }
    }
}

#[test]
fn right_answers_count_on_one_line_or_on_many() {
    for separator in [" ", "\r\n"] {
        let answers: String =
            lessons().iter().map(|(_, output)| output.trim().replace('\n', separator) + "\n").collect();
        let outcome = run(&["learn"], &answers);
        assert!(outcome.stdout.contains("You predicted 13 of 13. That was the last lesson."), "{}", outcome.stdout);
    }
}

#[test]
fn a_wrong_answer_is_shown_where_it_went_wrong() {
    assert_snapshot!(run(&["learn", "barriers"], "c C a A b B\nq\n").stdout);
}

#[test]
fn the_end_of_input_ends_the_course() {
    let outcome = run(&["learn", "12"], "\n");
    assert_eq!(outcome.code, Some(0));
    assert!(outcome.stdout.ends_with("You predicted 0 of 1. `leat learn 13` goes on from here.\n"), "{outcome:?}");
}

#[test]
fn lessons_are_listed_and_an_unknown_one_is_refused() {
    assert_snapshot!(run(&["learn", "--list"], "").stdout);
    let outcome = run(&["learn", "14"], "");
    assert_eq!(outcome.code, Some(2));
    assert!(outcome.stderr.contains("there is no lesson `14`"), "{outcome:?}");
}
