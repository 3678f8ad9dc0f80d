//! Checking a folder of students' answers, and printing a table of them.

use std::path::{Path, PathBuf};

use leat::inspect::course::{Exercise, Unit, Verdict};
use leat::internal::inspect::{Ink, fit, inert, padding, width};
use miette::miette;

use super::material::{entries, has_extension};
use super::{Result, School};
use crate::run::read_script;

const EXTENSIONS: [&str; 4] = ["java", "leat", "jsh", "txt"];
/// How far below a student's folder answers are looked for.
const DEEPEST: usize = 4;

struct Student {
    name: String,
    /// Each file's path and text.
    files: Vec<(PathBuf, String)>,
}

/// Whether a file is meant for an exercise: it holds the method, or it has the exercise's name or number.
pub fn answers(unit: &Unit, exercise: &Exercise, file: &Path, text: &str) -> bool {
    exercise.is_answered_in(text) || is_named_for(unit, file)
}

fn is_named_for(unit: &Unit, file: &Path) -> bool {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    unit.is_called(&stem) || stem.split_once('-').is_some_and(|(id, name)| unit.is_called(id) && unit.is_called(name))
}

/// If the exercises are `optional`, only those that someone has answered get a column. Says whether all is right.
pub fn grade(school: &mut School, units: &[Unit], folder: &Path, optional: bool) -> Result<bool> {
    let mut remarks = Vec::new();
    let students = students(folder, &mut remarks)?;
    let mut exercises: Vec<_> = units.iter().filter_map(|unit| Some((unit, unit.exercise()?))).collect();
    let is_only = exercises.len() == 1;
    exercises
        .retain(|(unit, it)| !optional || students.iter().any(|student| student.answer(unit, it, false).is_some()));
    if exercises.is_empty() || students.is_empty() {
        let help = "give each student a file or a folder, which holds the methods that `--script` prints";
        return Err(miette!(help = help, "{folder:?} holds no answers to these exercises").into());
    }
    let headings = exercises.iter().map(|(unit, _)| (inert(&unit.id).into_owned(), Ink::Bold));
    let ends = ["student", "solved"].map(|heading| (heading.to_owned(), Ink::Bold));
    let mut rows = vec![Vec::from_iter(ends[..1].iter().cloned().chain(headings).chain([ends[1].clone()]))];
    let mut is_all_right = remarks.is_empty();
    for student in &students {
        let mut row = vec![(student.name.clone(), Ink::Plain)];
        for (unit, exercise) in &exercises {
            let answer = student.answer(unit, exercise, is_only);
            let verdict =
                answer.map(|(file, text)| unit.judge(exercise, &school.answers, &file.to_string_lossy(), text));
            row.push(cell(exercise, verdict.as_ref()));
            if let Some(((file, _), mistake)) = answer.zip(verdict.and_then(|verdict| verdict.mistake)) {
                let error = mistake.failure.filter(|_| mistake.check.is_none()).map(|it| format!(" {}", it.report));
                let check = mistake.check.map(|at| format!(", check {}", at + 1)).unwrap_or_default();
                let (file, message) = (file.display(), mistake.message + &error.unwrap_or_default());
                remarks.push(format!("{file} ({}{check}): {}", unit.id, fit(&message, 160)));
            }
        }
        let solved = row.iter().filter(|(_, ink)| *ink == Ink::Green).count();
        is_all_right &= solved == exercises.len();
        row.push((format!("{solved}/{}", exercises.len()), Ink::Plain));
        rows.push(row);
    }
    write_table(school, &rows)?;
    let names: Vec<_> = exercises.iter().map(|(unit, _)| format!("{} is {}", unit.id, unit.name)).collect();
    school.page.say(&format!("Exercise {}. A wrong answer shows how many checks it passes.", names.join(", ")))?;
    if !remarks.is_empty() {
        school.page.line("")?;
    }
    remarks.iter().try_for_each(|remark| school.page.line(&inert(remark)))?;
    Ok(is_all_right)
}

fn cell(exercise: &Exercise, verdict: Option<&Verdict>) -> (String, Ink) {
    match verdict {
        None => ("none".into(), Ink::Faint),
        Some(Verdict { mistake: None, .. }) => ("✓".into(), Ink::Green),
        Some(Verdict { mistake: Some(it), .. }) if it.check.is_none() && it.failure.is_some() => {
            ("error".into(), Ink::Red)
        }
        Some(Verdict { passed, .. }) => (format!("{passed}/{}", exercise.checks.len()), Ink::Yellow),
    }
}

fn write_table(school: &School, rows: &[Vec<(String, Ink)>]) -> Result {
    let widest = |column: usize| rows.iter().map(|row| width(&row[column].0)).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(widest).collect();
    let cell =
        |((text, ink), most): (&(String, Ink), &usize)| school.page.look.paint(*ink, text) + &padding(text, most + 2);
    rows.iter().try_for_each(|row| school.page.line(row.iter().zip(&widths).map(cell).collect::<String>().trim_end()))
}

/// One for each folder and each script in `folder`. What cannot be read is added to the `remarks`.
fn students(folder: &Path, remarks: &mut Vec<String>) -> Result<Vec<Student>> {
    let mut students = Vec::new();
    for path in entries(folder)?.into_iter().filter(|path| path.is_dir() || has_extension(path, &EXTENSIONS)) {
        let name = if path.is_dir() { path.file_name() } else { path.file_stem() }.unwrap_or_default();
        let mut student = Student { name: inert(&name.to_string_lossy()).into_owned(), files: Vec::new() };
        student.read(&path, 0, remarks);
        students.push(student);
    }
    Ok(students)
}

impl Student {
    fn read(&mut self, path: &Path, depth: usize, remarks: &mut Vec<String>) {
        // A link in a student's folder could lead to a solution, or to another student's answer.
        let outcome = if depth > 0 && path.is_symlink() {
            Err(miette!("{} is a link, and is left out", path.display()))
        } else if path.is_dir() && depth < DEEPEST {
            entries(path).map(|paths| paths.iter().for_each(|inner| self.read(inner, depth + 1, remarks)))
        } else if path.is_file() && has_extension(path, &EXTENSIONS) {
            read_script(&path.to_string_lossy()).map(|text| self.files.push((path.to_owned(), text)))
        } else {
            Ok(())
        };
        remarks.extend(outcome.err().map(|error| error.to_string()));
    }

    /// The file that answers an exercise. If that `is_only` one, so does a student's only file.
    fn answer(&self, unit: &Unit, exercise: &Exercise, is_only: bool) -> Option<&(PathBuf, String)> {
        let written = || self.files.iter().filter(|(_, text)| !exercise.is_blank(text));
        let named = written().find(|(file, _)| is_named_for(unit, file));
        let only = || written().next().filter(|_| is_only && self.files.len() == 1);
        named.or_else(|| written().find(|(_, text)| exercise.is_answered_in(text))).or_else(only)
    }
}
