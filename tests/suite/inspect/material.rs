//! A lecturer's own lessons and exercises, and a folder of students' answers.

use std::fs;

use crate::support::{Outcome, leat};

const LESSON: &str = include_str!("../../../examples/class/week1/1-peek.md");
const LENGTHS: &str = include_str!("../../../examples/class/week1/2-lengths.md");
const TOTAL: &str = include_str!("../../../examples/class/week1/3-total.md");

/// Runs `leat learn ARGUMENTS` in a folder that holds these files.
fn learn(files: &[(&str, &str)], arguments: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    leat(folder.path(), &[&["learn"], arguments].concat(), input)
}

fn total(body: &str) -> String {
    format!("int total(List<String> words) {{ {body} }}")
}

#[test]
fn a_folder_is_taken_in_the_order_of_its_numbers() {
    let windows = format!("\u{feff}{}", TOTAL.replace('\n', "\r\n").replace(' ', "\u{a0}"));
    let files = [("w/2-peek.md", LESSON), ("w/10-total.md", &windows), ("w/README.md", "Welcome")];
    let outcome = learn(&files, &["w"], "2\nwords.stream().mapToInt(w -> w.length()).sum()\n");
    assert!(outcome.stdout.contains("You predicted 1 of 1. You solved 1 of 1."), "{outcome:?}");
}

#[test]
fn a_file_that_cannot_be_used_says_what_it_lacks() {
    for (text, reason) in [
        ("no heading".to_owned(), "it needs a title"),
        ("# Title\n\nNo code.".to_owned(), "it needs a block of code"),
        (TOTAL.replace("## Checks", "## Tests"), "needs a section `## Checks`"),
        (TOTAL.replace("## Solution", "## Notes"), "needs a `// gives`"),
        (LENGTHS.replace("at most 3", "few"), "needs a number"),
    ] {
        let outcome = learn(&[("a.md", &text)], &["a.md"], "");
        assert!(
            outcome.code == Some(1) && outcome.stderr.contains("a.md: ") && outcome.stderr.contains(reason),
            "{outcome:?}"
        );
    }
}

#[test]
fn verify_finds_faults_in_the_material() {
    let lax =
        LENGTHS.replace("words.limit(2).filter(w -> w.length() > 3)", "words.filter(w -> w.length() > 3).limit(2)");
    for (text, fault) in [
        (LESSON.replace("```text\n2", "```text\na"), "its script prints something else: 2"),
        (LENGTHS.replace("[4, 5]", "[4, 4]"), "its solution fails on"),
        (lax, "this wrong answer passes"),
    ] {
        let outcome = learn(&[("a.md", &text)], &["a.md", "--verify"], "");
        assert!(outcome.code == Some(1) && outcome.stdout.contains(fault), "{outcome:?}");
    }
}

#[test]
fn no_answer_can_harm_the_table_or_the_lecturers_files() {
    let files = [
        ("w/1-total.md", TOTAL.to_owned()),
        ("in/right/src/Total.java", total("return words.stream().mapToInt(String::length).sum();")),
        ("in/broken.java", total("return words.stream(.sum();")),
        ("in/endless.java", total("return (int) Stream.generate(() -> 1).filter(n -> n > 0).count();")),
        ("in/exits.java", total("System.exit(0); return 0;")),
        (
            "in/reads.java",
            total(
                "try { return Files.readString(Path.of(\"w/1-total.md\")).length(); } catch (IOException e) { return -1; }",
            ),
        ),
        ("in/absent/notes.pdf", String::new()),
    ];
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_str())).collect();
    let outcome = learn(&files, &["w", "--check", "in"], "");
    assert_eq!(outcome.code, Some(1));
    insta::assert_snapshot!(outcome.stdout);
}

#[test]
fn an_answer_may_stand_among_whatever_else_students_write() {
    let right = total("return words.stream().mapToInt(String::length).sum();");
    let own_helper = total("return words.stream().mapToInt(this::size).sum();");
    for file in [
        format!(
            "package week1; import java.util.*;\npublic class A {{ static {right} public static void main(String[] a) {{}} }}"
        ),
        format!("class A {{ {own_helper} private int size(String word) {{ return word.length(); }} }}"),
        format!("{right}\nvoid main() {{ IO.println(total(List.of())); }}"),
        format!("{right}\ntotal(List.of()) // as in jshell"),
        format!("int later(int n) {{ return ...; }}\n{right}\nvoid last() {{ ... }}"),
    ] {
        let outcome = learn(&[("total.md", TOTAL), ("a.java", &file)], &["total.md", "--check", "a.java"], "");
        assert_eq!(outcome.code, Some(0), "{file}\n{}", outcome.stdout);
    }
    let unclosed = learn(
        &[("total.md", TOTAL), ("a.java", &format!("class A {{ {right}"))],
        &["total.md", "--check", "a.java"],
        "",
    );
    assert!(unclosed.stdout.contains("It does not compile.") && unclosed.stdout.contains("class A"), "{unclosed:?}");
}

#[test]
fn an_answer_in_the_leat_dialect_is_told_when_it_is_still_a_stream() {
    let exercise = LENGTHS.replace("```java", "```leat");
    let shown = learn(&[("a.md", &exercise)], &["a.md"], "words.map(String::length)\n").stdout;
    assert!(shown.contains("The result is still a stream"), "{shown}");
}

#[test]
fn answers_may_read_the_data_folder_and_must_close_it() {
    let exercise = "# Lines\n\n```java\nlong size(Path file) throws IOException { ... }\n```\n\n## Checks\n\n\
                    ```java\nsize(Path.of(\"data/a.txt\")) // gives 2\n```\n";
    let answers = "Files.lines(file).count()\ntry (var lines = Files.lines(file)) { return lines.count(); }\n";
    let shown = learn(&[("w/size.md", exercise), ("w/data/a.txt", "a\nb\n")], &["w"], answers).stdout;
    assert!(shown.contains("It leaves a file open") && shown.contains("You solved 1 of 1."), "{shown}");
}
