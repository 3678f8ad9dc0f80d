//! The examples in the README and the manual run, and print what they say. Rust examples run as doctests.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::support::{self, entries_under};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<(PathBuf, String)> {
    let paths = entries_under(&Path::new(ROOT).join("docs")).into_iter().chain([Path::new(ROOT).join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn blocks(language: &str) -> Vec<String> {
    let fence = format!("```{language}\n");
    let of_page =
        |text: &str| Vec::from_iter(text.split(&fence).skip(1).map(|it| it.split("```").next().unwrap().into()));
    let blocks: Vec<String> = pages().iter().flat_map(|(_, text)| of_page(text)).collect();
    assert!(!blocks.is_empty(), "there are no {language} examples");
    blocks
}

#[test]
fn scripts_print_what_their_comments_say() {
    for script in blocks("java") {
        let folder = tempfile::tempdir().unwrap();
        support::copy_data(folder.path());
        let outcome = support::leat(folder.path(), &["run", "-"], &script);
        let stated: Vec<_> = script.lines().filter_map(|line| Some(line.split_once("// prints ")?.1)).collect();
        assert_eq!((outcome.code, outcome.stdout.lines().collect()), (Some(0), stated), "{script}{}", outcome.stderr);
    }
}

#[test]
#[cfg(unix)]
fn commands_print_what_follows_them() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_leat")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    for block in blocks("console") {
        for exchange in format!("\n{block}").split("\n$ ").skip(1) {
            let (command, stated) = exchange.split_once('\n').unwrap();
            let output = Command::new("sh")
                .args(["-c", command])
                .envs([("PATH", &*path), ("LEAT_PROGRESS", ""), ("COLUMNS", "")])
                .current_dir(ROOT)
                .output()
                .unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), stated.trim_end(), "{command}");
        }
    }
}

#[test]
fn the_repl_answers_as_shown() {
    let session = blocks("text").into_iter().find(|block| block.starts_with("leat> ")).unwrap();
    let (typed, shown): (Vec<_>, Vec<_>) = session.lines().partition(|line| line.starts_with("leat> "));
    let outcome = support::leat(Path::new(ROOT), &[], &typed.join("\n").replace("leat> ", ""));
    assert_eq!(outcome.stdout.lines().collect::<Vec<_>>(), shown);
}

#[test]
fn the_readme_shows_the_start_example() {
    assert!(blocks("rust").contains(&include_str!("../../examples/start.rs").to_owned()));
}

#[test]
fn the_word_frequency_example_counts_a_real_file() {
    let outcome = support::leat(Path::new(ROOT), &["run", "examples/word-frequency.leat", "LICENSE-APACHE"], "");
    let text = include_str!("../../LICENSE-APACHE").to_lowercase();
    let licenses = text.split(|character: char| !character.is_alphabetic()).filter(|word| *word == "license").count();
    assert_eq!(outcome.stdout.lines().next(), Some(&*format!("{licenses:5} license")));
    assert_eq!((outcome.stdout.lines().count(), &*outcome.stderr), (10, ""));
}

#[test]
fn links_lead_to_files_and_headings() {
    for (page, text) in pages() {
        let prose = text.split('`').step_by(2).collect::<String>();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(link.starts_with("https:") || target.exists(), "{} links to {link}", page.display());
            if !anchor.is_empty() && target.exists() {
                let headings = fs::read_to_string(target).unwrap().to_lowercase().replace(' ', "-");
                assert!(headings.contains(&format!("#-{anchor}\n")), "{} links to {link}", page.display());
            }
        }
    }
}
